"""Finds storeys that were drawn over one another in 3D, which would be read as one plan with the walls of all."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import shapely

from dxf_bridge.conventions import Kind, LayerName
from dxf_bridge.reading.items import MarkupItem
from engine.messages import Message
from engine.model.geometry import CONTACT
from engine.text import _

MIN_STOREY_HEIGHT = 2.0
_MIN_DIFFERENCE = 0.4
"""The length of wall, in metres, by which two levels must differ. A shorter wall is not structural."""
_MIN_SHARED = 0.25
"""The share of the fuller level's walls that both levels must have. Lines snapped to a stray Z share none."""


def report_superimposed_storeys(items: list[MarkupItem], metres_per_unit: float) -> Iterator[Message]:
    """An error for each wall layer that holds different plans at different Z elevations."""
    by_layer: dict[LayerName, list[MarkupItem]] = defaultdict(list)
    for item in items:
        if item.kind is Kind.WALL and item.points[0] != item.points[1]:
            by_layer[item.layer].append(item)
    for walls in by_layer.values():
        walls.sort(key=lambda wall: wall.elevation)
        levels = [[walls[0]]]
        for lower, upper in pairwise(walls):
            levels += [[]] if (upper.elevation - lower.elevation) * metres_per_unit >= MIN_STOREY_HEIGHT else []
            levels[-1].append(upper)
        if wall := next(filter(None, (_unmatched_wall(*pair) for pair in pairwise(levels))), None):
            text = _(
                "This layer has different plans at several heights in Z, which were read as one, so this wall counts "
                "in storeys that lack it. Put each storey's walls on a layer of its own, such as AP-MURO-P2."
            )
            middle = shapely.LineString(wall.points).centroid
            yield Message("error", "three-dimensional", text, (middle.x, middle.y), wall.handle)


def _unmatched_wall(lower: list[MarkupItem], upper: list[MarkupItem]) -> MarkupItem | None:
    """A wall that only one of two levels has, if they are plans of one building."""
    lines = [shapely.linestrings([wall.points for wall in walls]) for walls in (lower, upper)]
    first, second = map(shapely.union_all, lines)
    if first.intersection(second.buffer(CONTACT / 2)).length < _MIN_SHARED * max(first.length, second.length):
        return None
    for walls, own, other in ((upper, lines[1], first), (lower, lines[0], second)):
        alone = shapely.length(shapely.difference(own, other.buffer(CONTACT)))
        if alone.max() >= _MIN_DIFFERENCE:
            return walls[int(alone.argmax())]
    return None
