"""The ids of a building's elements. Each is carried up through the storeys."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable

from dxf_bridge.graph.axes import Axis
from dxf_bridge.graph.continuity import Pier
from engine.model.geometry import ANGLE_TOLERANCE


def _sort_key(axis: Axis) -> tuple[str, float, float]:
    dx, dy = axis.direction
    x, y = (round(value, 2) for value in axis.middle)
    if abs(dy) <= math.sin(ANGLE_TOLERANCE):
        return ("MX", y, x)
    return ("MY", x, y) if abs(dx) <= math.sin(ANGLE_TOLERANCE) else ("MD", y, x)


def name_walls(storeys: list[list[Pier]]) -> list[list[str]]:
    """The longest pier on a wall takes that wall's name, and any other a new one."""
    counts: Counter[str] = Counter()
    names: list[list[str]] = []
    for piers in storeys:
        order = sorted(range(len(piers)), key=lambda index: _sort_key(piers[index].axis))
        heirs: dict[int | None, int] = {}
        for index in sorted(order, key=lambda index: -round(piers[index].axis.length, 4)):
            heirs.setdefault(piers[index].below, index)
        found = [""] * len(piers)
        for index in order:
            below = piers[index].below
            if below is not None and heirs[below] == index:
                found[index] = names[-1][below]
            else:
                prefix = _sort_key(piers[index].axis)[0]
                counts[prefix] += 1
                found[index] = f"{prefix}{counts[prefix]}"
        names.append(found)
    return names


class Numbering:
    """Ids for wall lines, openings, slabs and beams. One that repeats in another storey gets the same id."""

    def __init__(self) -> None:
        self._known: dict[str, dict[Hashable, str]] = defaultdict(dict)

    def id_of(self, prefix: str, geometry: Hashable) -> str:
        """The prefix with the next free number, or the id that this geometry has already."""
        known = self._known[prefix]
        return known.setdefault(geometry, f"{prefix}{len(known) + 1}")
