"""Groups of walls or lines that touch, directly or through others."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

import shapely

from dxf_bridge.tracing.geometry import Wall
from dxf_bridge.tracing.line_arrays import Shapes, wall_rectangles
from dxf_bridge.tracing.tolerances import CONTACT_DISTANCE

_Item = TypeVar("_Item")


def close_pairs(shapes: Shapes, within: float) -> list[tuple[int, int]]:
    """The index pairs of the shapes that lie within this distance of each other, each pair once."""
    first, second = shapely.STRtree(shapes).query(shapes, predicate="dwithin", distance=within)
    return sorted(zip(first[first < second].tolist(), second[first < second].tolist(), strict=True))


def connected_groups(items: Sequence[_Item], links: Iterable[tuple[int, int]]) -> list[list[_Item]]:
    """The connected components of items that are linked by index. Importing networkx would cost more than a trace."""
    parent = list(range(len(items)))

    def root(index: int) -> int:
        while parent[index] != index:
            parent[index] = index = parent[parent[index]]
        return index

    for first, second in links:
        parent[root(first)] = root(second)
    groups: dict[int, list[_Item]] = {}
    for index, item in enumerate(items):
        groups.setdefault(root(index), []).append(item)
    return list(groups.values())


def touching_groups(walls: Sequence[Wall], links: Iterable[tuple[int, int]] = ()) -> list[list[Wall]]:
    """The groups of walls that touch, or that `links` joins by index, as across an opening."""
    return connected_groups(walls, [*close_pairs(wall_rectangles(walls), CONTACT_DISTANCE), *links])
