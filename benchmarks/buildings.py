"""Generated buildings for the benchmarks."""

import random
from itertools import accumulate, pairwise

import aparejo

ELASTIC_MODULUS = 5e6
SETTINGS = {
    "code": "nsr-10",
    "site": {"aa": 0.25, "av": 0.25, "soil": "D", "use_group": "I"},
    "walls": {"fm": 8, "elastic_modulus": ELASTIC_MODULUS / 1000},
    "beams.depth": 0.4,
    "analysis": {"method": "modal", "self_weight": False, "scaling": False},
}


def rooms(seed: int, across: int, deep: int, skew: bool = False) -> list:
    """A grid of rooms. Each side of a room has a wall from one of its corners; some have a door with a lintel."""
    rng = random.Random(seed)
    xs, ys = (
        list(accumulate((round(rng.uniform(3, 4.5), 1) for _room in range(count)), initial=0.0))
        for count in (across, deep)
    )
    marks = [aparejo.Slab([(0, 0), (xs[-1], 0), (xs[-1], ys[-1]), (0, ys[-1])])]
    for lines, crossings, order in ((ys, xs, 1), (xs, ys, -1)):
        for line in lines:
            for first, last in pairwise(crossings):
                ends = [(along, line)[::order] for along in (first, last - 0.7, first + 0.8, first + 1.6)]
                marks.append(aparejo.Wall(ends[0], ends[1], rng.choice((0.12, 0.15, 0.2))))
                marks += [aparejo.Opening(ends[2], ends[3])] if skew and rng.random() < 0.4 else []
    return marks + ([aparejo.Wall((0.7, 0.9), (2.3, 2.1), 0.15)] if skew else [])


def project(marks: list, storeys: int, model: str, **overrides: object) -> aparejo.Project:
    """The marks as a building of so many storeys, under one lateral model."""
    return aparejo.build(marks, {**SETTINGS, "storeys.count": storeys, "analysis.model": model, **overrides})
