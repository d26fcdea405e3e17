"""Groups many members under a few cross-sections, at a small increase in cost."""

import numpy as np

from engine.arrays import Floats, Ints

TYPE_PENALTY = 0.04
"""A section is kept only if it saves this fraction of the total cost."""


def group_sections(costs: Floats) -> Ints:
    """The index of the section that each member takes.

    `costs` is [member, section], and is infinite where a section is inadequate. Each member needs one finite cost. The
    result does not depend on the order of the members.
    """
    (usable,) = np.nonzero(np.isfinite(costs).any(axis=0))
    return np.asarray(usable[_greedy_groups(costs[:, usable])])


def _greedy_groups(costs: Floats) -> Ints:
    """Adds the section that saves the most until every member is served and no other is worth its penalty."""
    best = costs.min(axis=1)
    penalty = TYPE_PENALTY * best.sum()
    current = np.full(len(costs), np.inf)
    chosen: list[int] = []
    serves, saved = np.isfinite(costs), np.empty_like(costs)
    while True:
        unserved = np.isinf(current)
        np.subtract(np.where(unserved, 2 * best, current)[:, None], costs, out=saved)
        savings = np.maximum(saved, 0.0, out=saved).sum(axis=0)
        if unserved.any():
            savings[~serves[unserved].any(axis=0)] = -1.0
        elif savings.max() <= penalty:
            break
        chosen.append(int(np.round(savings, 6).argmax()))
        current = np.minimum(current, costs[:, chosen[-1]])
    # A section that was chosen early may save too little once the later ones are there.
    while len(chosen) > 1:
        without = [costs[:, [other for other in chosen if other != section]].min(axis=1).sum() for section in chosen]
        if min(without) - costs[:, chosen].min(axis=1).sum() > penalty:
            break
        del chosen[int(np.round(without, 6).argmin())]
    chosen.sort()
    return np.asarray(np.array(chosen)[np.round(costs[:, chosen], 9).argmin(axis=1)])
