"""The values that the stages of tracing hand on, in metres, and the tolerances that they share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from dxf_bridge.reading.entity_geometry import Point
from engine.text import Text

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Shapes = NDArray[np.object_]
Box = tuple[float, float, float, float]

MIN_THICKNESS = 0.07
MAX_THICKNESS = 0.60
TOLERANCE = 0.012
"""How far apart two lines may be drawn and still be meant as one."""
PARALLEL_SINE = math.sin(math.radians(2.5))
_MAX_WALLS_FOR_BUFFER = 200


class Wall(NamedTuple):
    """A straight axis with its thickness. Openings and doubtful strips take the same shape."""

    x0: float
    y0: float
    x1: float
    y1: float
    thickness: float
    length: float
    ux: float
    uy: float
    layered: bool = False
    """A face is drawn with several lines, as finishes are."""
    glazed: bool = False
    """Lines run along its middle, as in a window."""

    @classmethod
    def between(cls, start: Point, end: Point, thickness: float, layered: bool = False, glazed: bool = False) -> "Wall":
        dx, dy = end[0] - start[0], end[1] - start[1]
        length = math.hypot(dx, dy) or 1e-12
        return cls(*start, *end, thickness, length, dx / length, dy / length, layered, glazed)

    @property
    def start(self) -> Point:
        return (self.x0, self.y0)

    @property
    def end(self) -> Point:
        return (self.x1, self.y1)

    def at(self, along: float, across: float = 0.0) -> Point:
        return (self.x0 + self.ux * along - self.uy * across, self.y0 + self.uy * along + self.ux * across)

    def local(self, x: float, y: float) -> Point:
        """A point's distance along the axis from its start, and to the left of it."""
        dx, dy = x - self.x0, y - self.y0
        return (dx * self.ux + dy * self.uy, dy * self.ux - dx * self.uy)

    def part(self, first: float, last: float) -> "Wall":
        (x0, y0), (x1, y1) = self.at(first), self.at(last)
        return Wall(x0, y0, x1, y1, self.thickness, last - first, self.ux, self.uy, self.layered, self.glazed)

    def sine(self, other: "Wall") -> float:
        return self.ux * other.uy - self.uy * other.ux

    def project(self, other: "Wall") -> tuple[float, float, float]:
        """Where another axis begins and ends along this one, and how far to the side it lies where they meet."""
        (first, left), (last, right) = sorted((self.local(other.x0, other.y0), self.local(other.x1, other.y1)))
        middle = (max(first, 0.0) + min(last, self.length)) / 2
        share = min(1.0, max(0.0, (middle - first) / (last - first or 1.0)))
        return first, last, left + (right - left) * share

    def without(self, spans: Iterable[tuple[float, float]], min_length: float) -> list["Wall"]:
        """What is left of the axis once these stretches are taken out."""
        parts, reached = [], 0.0
        for first, last in (*sorted(spans), (self.length, self.length)):
            if min(first, self.length) - reached >= min_length:
                parts.append(self.part(reached, min(first, self.length)))
            reached = max(reached, last)
        return parts


@dataclass(frozen=True)
class ReviewNote:
    """Something for the drafter to decide: the axes or lines in question, and one note for them all."""

    note: Text
    walls: tuple[Wall, ...] = ()
    lines: tuple[tuple[Point, ...], ...] = ()
    at: Point | None = None

    @property
    def place(self) -> Point:
        if self.at is not None:
            return self.at
        if not self.walls:
            return self.lines[0][len(self.lines[0]) // 2]
        longest = max(self.walls, key=lambda wall: wall.length)
        return longest.at(longest.length / 2)


class LineIndex:
    """Straight segments, as rows of x0, y0, x1, y1, indexed by place."""

    def __init__(self, rows: Floats) -> None:
        self.rows = rows
        self.shapes = segments(rows)
        self.tree = shapely.STRtree(self.shapes)

    def crossed_by(self, probes: Sequence[tuple[float, ...]]) -> NDArray[np.bool_]:
        crossed = np.zeros(len(probes), dtype=bool)
        crossed[self.tree.query(segments(rows_of(probes)), predicate="intersects")[0]] = True
        return crossed

    def along(self, walls: Sequence[Wall], share: float, margin: float = 0.0) -> list[list[tuple[float, float]]]:
        """For each axis, the stretches that parallel lines cover within `share` of its thickness to either side."""
        found: list[list[tuple[float, float]]] = [[] for _wall in walls]
        if not len(self.rows) or not walls:
            return found
        which, lines = self.tree.query(wall_rectangles(walls, side_margin=margin))
        table = table_of(walls)[which]
        (first, left), (last, right) = _local(table, self.rows[lines, :2]), _local(table, self.rows[lines, 2:])
        low, high = np.maximum(np.minimum(first, last), 0), np.minimum(np.maximum(first, last), table[:, 5])
        slope = (right - left) / np.where(last == first, 1e-12, last - first)
        lateral = np.abs(left + slope * ((low + high) / 2 - first))
        kept = (np.abs(slope) < 2 * PARALLEL_SINE) & (high > low) & (lateral <= share * table[:, 4] + margin)
        for index, begin, finish in zip(which[kept].tolist(), low[kept].tolist(), high[kept].tolist(), strict=True):
            found[index].append((begin, finish))
        return [merge_spans(spans) for spans in found]


def _local(table: Floats, points: Floats) -> tuple[Floats, Floats]:
    dx, dy = (points - table[:, :2]).T
    return dx * table[:, 6] + dy * table[:, 7], dy * table[:, 6] - dx * table[:, 7]


def merge_spans(spans: Iterable[tuple[float, float]], gap: float = TOLERANCE) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for first, last in sorted(spans):
        if merged and first <= merged[-1][1] + gap:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return merged


def covered_length(spans: Iterable[tuple[float, float]]) -> float:
    return sum(last - first for first, last in spans)


def total_length(walls: Iterable[Wall]) -> float:
    return sum(wall.length for wall in walls)


def rows_of(items: Sequence[tuple[float, ...]]) -> Floats:
    return np.fromiter(chain.from_iterable([item[:4] for item in items]), float, 4 * len(items)).reshape(-1, 4)


def table_of(walls: Sequence[Wall]) -> Floats:
    return np.fromiter(chain.from_iterable(walls), float, len(walls) * len(Wall._fields)).reshape(-1, len(Wall._fields))


def lengths_of(rows: Floats) -> Floats:
    return np.asarray(np.hypot(rows[:, 2] - rows[:, 0], rows[:, 3] - rows[:, 1]))


def segments(rows: Floats) -> Shapes:
    return np.asarray(shapely.linestrings(rows.reshape(-1, 2, 2)))


def midpoints(walls: Sequence[Wall]) -> Shapes:
    rows = rows_of(walls)
    return np.asarray(shapely.points((rows[:, :2] + rows[:, 2:]) / 2))


def wall_rectangles(walls: Sequence[Wall], end_margin: float | Floats = 0.0, side_margin: float = 0.0) -> Shapes:
    """Each wall's rectangle, grown by these margins."""
    table = table_of(walls)
    along = table[:, 6:8] * np.reshape(end_margin, (-1, 1))
    across = table[:, [7, 6]] * [-1, 1] * (table[:, 4:5] / 2 + side_margin)
    start, end = table[:, :2] - along, table[:, 2:4] + along
    corners = np.hstack([start - across, end - across, end + across, start + across]).reshape(-1, 4, 2)
    return np.asarray(shapely.polygons(corners))


def wall_union(walls: Sequence[Wall]) -> BaseGeometry:
    """The walls as one shape, with their corners filled."""
    shapes = wall_rectangles(walls, np.array([wall.thickness / 2 for wall in walls]))
    # A buffer nodes all the rectangles at once, which for a house is twice as fast as uniting them in pairs.
    return (
        shapely.geometrycollections(shapes).buffer(0)
        if 0 < len(walls) < _MAX_WALLS_FOR_BUFFER
        else shapely.union_all(shapes)
    )


def convex_hull_of(points: Sequence[Point] | Floats) -> BaseGeometry:
    # A line through the points has the same hull, and is made far faster than as many points.
    return shapely.LineString(np.vstack([points, points[:1]])).convex_hull


def close_pairs(shapes: Shapes, within: float) -> list[tuple[int, int]]:
    """Each pair of shapes that lie this close, once."""
    first, second = shapely.STRtree(shapes).query(shapes, predicate="dwithin", distance=within)
    return sorted(zip(first[first < second].tolist(), second[first < second].tolist(), strict=True))


def connected_components(count: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Connected components. Importing networkx for this would take longer than tracing a house."""
    parent = list(range(count))

    def root(item: int) -> int:
        while parent[item] != item:
            parent[item] = item = parent[parent[item]]
        return item

    for first, second in links:
        parent[root(first)] = root(second)
    found: dict[int, list[int]] = {}
    for item in range(count):
        found.setdefault(root(item), []).append(item)
    return list(found.values())


def touching_groups(walls: Sequence[Wall], within: float = 0.05) -> list[list[Wall]]:
    return [
        [walls[index] for index in group]
        for group in connected_components(len(walls), close_pairs(wall_rectangles(walls), within))
    ]


def weighted_median(values: Sequence[float] | Floats, weights: Sequence[float] | Floats) -> float:
    order = np.argsort(values)
    running = np.cumsum(np.asarray(weights)[order])
    return float(np.asarray(values)[order][np.searchsorted(running, running[-1] / 2)])


def typical_thickness(walls: Sequence[Wall]) -> float:
    """Slender strips count for more, so that wardrobes and counters do not set the norm."""
    return weighted_median([wall.thickness for wall in walls], [wall.length / wall.thickness for wall in walls])
