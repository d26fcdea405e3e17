"""The arcs that show the swing of doors."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf.entities import Arc, Ellipse

from dxf_bridge.reading.entity_geometry import Point, strokes, world
from dxf_bridge.tracing.geometry import Floats, Wall
from dxf_bridge.tracing.line_arrays import rows_of
from dxf_bridge.tracing.linework import Curve, Linework, is_finite

_MIN_LEAF_WIDTH, _MAX_LEAF_WIDTH = 0.55, 1.25
_MIN_CHORD, _MAX_CHORD = 2 * math.sin(math.radians(65 / 2)), 2 * math.sin(math.radians(100 / 2))
"""The chord of about a quarter circle, divided by its radius."""


class DoorArc(NamedTuple):
    """An arc that may be a door's: its hinge and its two ends."""

    hinge: Point
    first: Point
    last: Point

    @property
    def radius(self) -> float:
        """The distance from the hinge to the arc, which is the width of the door leaf."""
        return math.dist(self.hinge, self.first)

    @property
    def is_quarter(self) -> bool:
        """Whether the arc sweeps about a quarter circle: 65° to 100°."""
        return _MIN_CHORD * self.radius < math.dist(self.first, self.last) < _MAX_CHORD * self.radius

    def has_door_width(self, scale: float) -> bool:
        """Whether the radius is that of an ordinary door leaf, at `scale` metres per drawing unit."""
        return _MIN_LEAF_WIDTH <= self.radius * scale <= _MAX_LEAF_WIDTH

    def scaled(self, factor: float) -> "DoorArc":
        """The arc with its coordinates multiplied by this factor."""
        return DoorArc(*((x * factor, y * factor) for x, y in self))


def door_leaves(door_arcs: Sequence[DoorArc]) -> list[Wall]:
    """The two positions of each door's leaf, open and shut in either order, as lines from the hinge."""
    return [Wall.between(arc.hinge, tip, 0.0) for arc in door_arcs for tip in (arc.first, arc.last)]


def door_arcs_in(drawn: Linework) -> list[DoorArc]:
    """The arcs, ellipses and polyline bulges that may show a door's swing."""
    return [arc for curve in (*drawn.bulges, *_arcs(drawn)) if is_finite(curve) and (arc := door_arc_of(curve))]


def _arcs(drawn: Linework) -> Iterator[Curve]:
    for placed in drawn.curved:
        arc = placed.entity
        if isinstance(arc, Arc):
            yield tuple(world(placed, point) for point in arc.vertices(arc.angles(3)))
        elif isinstance(arc, Ellipse):
            yield from (stroke.points for stroke in strokes(placed))


def door_arc_of(curve: Curve) -> DoorArc | None:
    """The circle through a curve's ends and middle, if the curve sweeps as a door leaf does."""
    first, middle, last = (complex(*point) for point in (curve[0], curve[len(curve) // 2], curve[-1]))
    ratio = (last - first) / (middle - first) if middle != first else 0j
    if abs(ratio.imag) < 1e-6:
        return None
    hinge = first + (middle - first) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    chord = abs(last - first) / abs(first - hinge)
    is_minor = abs(middle - first) < abs(last - first)
    return DoorArc((hinge.real, hinge.imag), curve[0], curve[-1]) if is_minor and 0.45 < chord < 1.6 else None


def arcs_with_leaf(door_arcs: Sequence[DoorArc], rows: Floats) -> list[DoorArc]:
    """The arcs with a line from the hinge to one end, which tells a door from a rounded corner in any unit."""
    if not door_arcs:
        return []
    leaves = rows_of(door_leaves(door_arcs))
    slack = np.repeat([arc.radius for arc in door_arcs], 2) / 8
    both_ways = np.vstack([rows, rows[:, [2, 3, 0, 1]]])
    starts = shapely.STRtree(shapely.points(both_ways[:, :2]))
    leaf, line = starts.query(shapely.points(leaves[:, :2]), predicate="dwithin", distance=slack)
    drawn = np.hypot(*(both_ways[line, 2:] - leaves[leaf, 2:]).T) < slack[leaf]
    return [door_arcs[index] for index in np.unique(leaf[drawn] // 2).tolist()]
