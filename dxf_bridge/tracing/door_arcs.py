"""The arcs that doors sweep."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf.entities import Arc, Ellipse

from dxf_bridge.reading.entity_geometry import Point, strokes, world
from dxf_bridge.tracing.geometry import Floats, Wall, rows_of
from dxf_bridge.tracing.linework import Curve, Linework, is_finite

DOOR_LEAF = (0.55, 1.25)
_QUARTER = (2 * math.sin(math.radians(65 / 2)), 2 * math.sin(math.radians(100 / 2)))
"""The chord of about a quarter circle, over its radius."""


class Swing(NamedTuple):
    """An arc that may be a door's: its hinge and its two ends."""

    hinge: Point
    first: Point
    last: Point

    @property
    def radius(self) -> float:
        return math.dist(self.hinge, self.first)

    @property
    def is_quarter(self) -> bool:
        return _QUARTER[0] * self.radius < math.dist(self.first, self.last) < _QUARTER[1] * self.radius

    def scaled(self, factor: float) -> "Swing":
        return Swing(*((x * factor, y * factor) for x, y in self))


def leaves_of(swings: Sequence[Swing]) -> list[Wall]:
    """Two for each swing. The door stands open along one, and shuts along the other."""
    return [Wall.between(swing.hinge, tip, 0.0) for swing in swings for tip in (swing.first, swing.last)]


def swings_in(drawn: Linework) -> list[Swing]:
    return [swing for curve in (*drawn.bulges, *_arcs(drawn)) if is_finite(curve) and (swing := swing_of(curve))]


def _arcs(drawn: Linework) -> Iterator[Curve]:
    for placed in drawn.curved:
        arc = placed.entity
        if isinstance(arc, Arc):
            yield tuple(world(placed, point) for point in arc.vertices(arc.angles(3)))
        elif isinstance(arc, Ellipse):
            yield from (stroke.points for stroke in strokes(placed))


def swing_of(curve: Curve) -> Swing | None:
    """The circle through a curve's ends and middle, if the curve sweeps as a door leaf does."""
    first, middle, last = (complex(*point) for point in (curve[0], curve[len(curve) // 2], curve[-1]))
    ratio = (last - first) / (middle - first) if middle != first else 0j
    if abs(ratio.imag) < 1e-6:
        return None
    hinge = first + (middle - first) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    chord = abs(last - first) / abs(first - hinge)
    is_minor = abs(middle - first) < abs(last - first)
    return Swing((hinge.real, hinge.imag), curve[0], curve[-1]) if is_minor and 0.45 < chord < 1.6 else None


def with_a_leaf(swings: Sequence[Swing], rows: Floats) -> list[Swing]:
    """The arcs with a line from the hinge to one end, which tells a door from a rounded corner in any unit."""
    if not swings:
        return []
    leaves = rows_of(leaves_of(swings))
    slack = np.repeat([swing.radius for swing in swings], 2) / 8
    both_ways = np.vstack([rows, rows[:, [2, 3, 0, 1]]])
    starts = shapely.STRtree(shapely.points(both_ways[:, :2]))
    leaf, line = starts.query(shapely.points(leaves[:, :2]), predicate="dwithin", distance=slack)
    drawn = np.hypot(*(both_ways[line, 2:] - leaves[leaf, 2:]).T) < slack[leaf]
    return [swings[index] for index in np.unique(leaf[drawn] // 2).tolist()]
