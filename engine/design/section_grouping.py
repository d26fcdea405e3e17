"""Chooses a few types to serve many members cheaply."""

import numpy as np

from engine.arrays import Floats, Ints

TYPE_PENALTY = 0.04
"""A type is kept only if it saves this share of the whole cost."""


def group_sections(costs: Floats) -> Ints:
    """For costs as [member, type], infinite where a type does not serve, the type of each member.

    Each member needs one finite cost. The answer does not depend on the members' order.
    """
    (useful,) = np.nonzero(np.isfinite(costs).any(axis=0))
    return np.asarray(useful[_few_of(costs[:, useful])])


def _few_of(costs: Floats) -> Ints:
    best = costs.min(axis=1)
    penalty = TYPE_PENALTY * best.sum()
    paid = np.full(len(costs), np.inf)
    chosen: list[int] = []
    serves, saved = np.isfinite(costs), np.empty_like(costs)
    while True:
        unserved = np.isinf(paid)
        np.subtract(np.where(unserved, 2 * best, paid)[:, None], costs, out=saved)
        savings = np.maximum(saved, 0.0, out=saved).sum(axis=0)
        if unserved.any():
            savings[~serves[unserved].any(axis=0)] = -1.0
        elif savings.max() <= penalty:
            break
        chosen.append(int(np.round(savings, 6).argmax()))
        paid = np.minimum(paid, costs[:, chosen[-1]])
    while len(chosen) > 1:
        without = [costs[:, [other for other in chosen if other != kind]].min(axis=1).sum() for kind in chosen]
        if min(without) - costs[:, chosen].min(axis=1).sum() > penalty:
            break
        del chosen[int(np.round(without, 6).argmin())]
    chosen.sort()
    return np.asarray(np.array(chosen)[np.round(costs[:, chosen], 9).argmin(axis=1)])
