"""Lines and walls as arrays and shapely shapes, for spatial queries on many of them at once."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.geometry import Floats, Span, Wall, merge_spans
from dxf_bridge.tracing.tolerances import PARALLEL_SINE

Indices = NDArray[np.intp]
Shapes = NDArray[np.object_]
_MAX_WALLS_FOR_BUFFER = 200


class LineIndex:
    """Straight lines, as rows of x0, y0, x1, y1, with a spatial index."""

    def __init__(self, rows: Floats) -> None:
        self.rows = rows
        self.shapes = segments(rows)
        self.tree = shapely.STRtree(self.shapes)

    def crossings(self, probes: Sequence[tuple[float, ...]]) -> Indices:
        """Every crossing of a probe with a line, as two rows: the probes' indices and the lines'."""
        return np.asarray(self.tree.query(segments(rows_of(probes)), predicate="intersects"))

    def crossed_by(self, probes: Sequence[tuple[float, ...]]) -> NDArray[np.bool_]:
        """For each probe, whether it crosses any of the lines."""
        crossed = np.zeros(len(probes), dtype=bool)
        crossed[self.crossings(probes)[0]] = True
        return crossed

    def along(self, walls: Sequence[Wall], share: float, margin: float = 0.0) -> list[list[Span]]:
        """For each axis, the stretches that parallel lines cover within `share` of its thickness to either side."""
        found: list[list[Span]] = [[] for _wall in walls]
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


def rows_of(items: Sequence[tuple[float, ...]]) -> Floats:
    """The end points of walls or probes, as rows of x0, y0, x1, y1."""
    return np.fromiter(chain.from_iterable([item[:4] for item in items]), float, 4 * len(items)).reshape(-1, 4)


def table_of(walls: Sequence[Wall]) -> Floats:
    """The walls as an array, with a column for each field of `Wall`."""
    return np.fromiter(chain.from_iterable(walls), float, len(walls) * len(Wall._fields)).reshape(-1, len(Wall._fields))


def lengths_of(rows: Floats) -> Floats:
    """The length of each row of x0, y0, x1, y1."""
    return np.asarray(np.hypot(rows[:, 2] - rows[:, 0], rows[:, 3] - rows[:, 1]))


def directions_of(rows: Floats) -> Floats:
    """The unit vector along each row of x0, y0, x1, y1."""
    return np.asarray((rows[:, 2:] - rows[:, :2]) / lengths_of(rows)[:, None])


def end_points(walls: Sequence[Wall]) -> Floats:
    """The start and the end of each wall in turn, as rows of x, y. End `n` belongs to wall `n // 2`."""
    return rows_of(walls).reshape(-1, 2)


def sample_evenly(weights: Floats, count: int) -> tuple[Indices, Floats]:
    """Samples spread evenly over weighted lines: the line of each, and the share of that line which lies beyond it."""
    running = np.cumsum(weights)
    marks = (np.arange(count) + 0.5) / count * running[-1]
    chosen = np.searchsorted(running, marks)
    return chosen, (running[chosen] - marks) / weights[chosen]


def segments(rows: Floats) -> Shapes:
    """A shapely line for each row of x0, y0, x1, y1."""
    return np.asarray(shapely.linestrings(rows.reshape(-1, 2, 2)))


def midpoints(walls: Sequence[Wall]) -> Shapes:
    """A shapely point at the middle of each wall's axis."""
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
    is_small = 0 < len(walls) < _MAX_WALLS_FOR_BUFFER
    return shapely.geometrycollections(shapes).buffer(0) if is_small else shapely.union_all(shapes)


def convex_hull_of(points: Sequence[Point] | Floats) -> BaseGeometry:
    """The smallest convex shape that holds the points."""
    # A line through the points has the same hull, and is made far faster than as many points.
    return shapely.LineString(np.vstack([points, points[:1]])).convex_hull
