"""Columns drawn within the walls, on any layer. A wall continues through them."""

from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.tracing.geometry import Floats, Wall
from dxf_bridge.tracing.line_arrays import LineIndex, Shapes, end_points, lengths_of, segments
from dxf_bridge.tracing.tolerances import TOLERANCE

_MIN_SIDE, _MAX_SIDE = 0.095, 0.46
_CORNER_DECIMALS = 3
"""Corners are the same if they agree to this many decimals of a metre."""


def find_columns(rows: Floats, walls: Sequence[Wall]) -> Shapes:
    """Rectangles of a column's size at the ends of walls, less the small windows, which have glass along them."""
    lengths = lengths_of(rows)
    short = LineIndex(rows[(lengths > _MIN_SIDE) & (lengths < _MAX_SIDE)])
    ends = end_points(walls)
    near = short.rows[np.unique(short.tree.query(shapely.box(*(ends - _MAX_SIDE).T, *(ends + _MAX_SIDE).T))[1])]
    boxes = np.asarray(shapely.get_parts(shapely.polygonize(segments(near.round(_CORNER_DECIMALS)))))
    boxes = boxes[shapely.get_num_coordinates(boxes) == 5]
    box, line = short.tree.query(shapely.buffer(boxes, -TOLERANCE, join_style="mitre"), predicate="intersects")
    sides = shapely.get_coordinates(boxes).reshape(-1, 5, 2)[box]
    inside = short.rows[line, 2:] - short.rows[line, :2]
    edge = sides[:, 1] - sides[:, 0]
    turn = np.arctan2(*inside.T) - np.arctan2(*edge.T)
    return np.delete(boxes, box[np.abs(np.sin(2 * turn)) < 0.1])


def edges_of(columns: Shapes) -> Floats:
    """The four sides of each column, as rows of x0, y0, x1, y1."""
    corners = shapely.get_coordinates(columns).reshape(-1, 5, 2)
    return np.concatenate([corners[:, :-1], corners[:, 1:]], axis=2).reshape(-1, 4)


def extend_into_columns(walls: Sequence[Wall], columns: Shapes) -> list[Wall]:
    """Lengthens each wall that stops at a column to the column's middle."""
    result = list(walls)
    if not len(columns):
        return result
    tips = shapely.points([wall.at(along) for wall in walls for along in (-2 * TOLERANCE, wall.length + 2 * TOLERANCE)])
    centres = shapely.get_coordinates(shapely.centroid(columns)).tolist()
    for end, column in zip(*shapely.STRtree(columns).query(tips.reshape(-1), predicate="within").tolist(), strict=True):
        wall = result[end // 2]
        along = wall.local(*centres[column])[0]
        result[end // 2] = wall.part(0, max(along, wall.length)) if end % 2 else wall.part(min(along, 0), wall.length)
    return result
