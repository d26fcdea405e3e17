"""Seeded houses with nothing unusual in them."""

import random

from aparejo import Beam, Opening, Partition, Slab, Void, Wall
from tests.support import corners, ring

SETTINGS = {
    "storeys.count": 2,
    "storeys.dead": 4.0,
    "storeys.live": 1.8,
    "site.municipality": "Ibagué",
    "site.soil": "B",
    "walls.fm": 12,
    "slab_types.ROOF.dead": 0.6,
    "slab_types.ROOF.live": 0.5,
    "slab_types.ROOF.roof": True,
    "slab_types.ROOF.diaphragm": "flexible",
}


def ordinary_house(seed):
    """Six rooms with doors and windows that differ by storey, a stair well, a balcony, eaves and a partition."""
    chance = random.Random(seed)

    def between(low, high):
        return round(chance.uniform(low, high), 2)

    x, y1 = between(3, 4), between(3, 4)
    width, y2 = round(x + between(3, 4), 2), round(y1 + between(3, 4), 2)
    depth, eave, face = round(y2 + between(3, 4), 2), between(0.2, 1.0), chance.choice([0, 0.075])
    marks = [*ring(corners(width, depth)), Wall((x, 0), (x, y1)), Wall((x, y2), (x, depth))]
    for y in (y1, y2):
        marks += [Wall((0, y), (x - 0.9, y)), Wall((x + chance.choice([0, 0.9]), y), (width, y))]
        marks += chance.choice([[], [Opening((x - 0.9, y), (x, y), height=2.1)], [Beam((0, y), (width, y))]])
    for left in (0, x):
        for y in (0, depth):
            start, size = left + between(0.6, 0.9), between(0.9, 1.4)
            for storey in chance.choice([[None], [1], [2], [1, 2]]):
                shift = between(0, 0.1)
                marks.append(Opening((start + shift, y), (start + shift + size, y), storeys=storey))
    well = between(0.9, 2.0)
    roof = corners(width + 2 * eave, depth + 2 * eave, -eave, -eave)
    balcony = between(0.6, 1.4)
    return [
        *marks,
        Slab(corners(width + 2 * face, depth + 2 * face, -face, -face), storeys=1),
        Slab(corners(between(2, 3), balcony, between(0, 3), -balcony), storeys=1),
        Void(corners(well, y2 - y1 - between(0.15, 1), 0.075, y1 + 0.075), storeys=1),
        Slab(roof, chance.choice([None, "ROOF"]), storeys=2),
        Partition((width - 1.4, y1), (width - 1.4, y2 - 0.8), 0.1),
    ]
