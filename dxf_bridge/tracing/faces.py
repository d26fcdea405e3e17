"""The lines of the wall layers that may be a wall's face."""

from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.tracing.door_arcs import DoorArc, door_leaves
from dxf_bridge.tracing.geometry import Box, Floats
from dxf_bridge.tracing.line_arrays import Indices, LineIndex, lengths_of, segments, wall_rectangles
from dxf_bridge.tracing.linework import Linework
from dxf_bridge.tracing.tolerances import MAX_THICKNESS, MIN_THICKNESS, TOLERANCE

_MIN_LINE_LENGTH = 0.004
_MIN_GRID_LINE_LENGTH = 4.0
_DOOR_LEAF_MARGIN = 0.06


def read_faces(drawn: Linework, scale: float, windows: Sequence[Box]) -> LineIndex:
    """The distinct straight lines of the wall layers within the windows, in metres."""
    rows = drawn.rows(scale, MIN_THICKNESS - _MIN_LINE_LENGTH)
    return LineIndex(unique_lines(clip_to_windows(rows[lengths_of(rows) > _MIN_LINE_LENGTH], windows, scale)))


def unique_lines(rows: Floats) -> Floats:
    """Each line once, in an order and direction that do not depend on how it was drawn."""
    backwards = (rows[:, 2] - rows[:, 0]) + 0.618 * (rows[:, 3] - rows[:, 1]) < 0
    rows = np.where(backwards[:, None], rows[:, [2, 3, 0, 1]], rows)
    return rows[np.unique(rows.round(4), axis=0, return_index=True)[1]]


def clip_to_windows(rows: Floats, windows: Sequence[Box], scale: float) -> Floats:
    """The parts of the lines inside the windows, whose corners are multiplied by `scale`. With none, all of them."""
    if not windows:
        return rows
    lines = segments(rows)
    parts = np.concatenate([shapely.intersection(lines, shapely.box(*np.multiply(box, scale))) for box in windows])
    return np.asarray(shapely.get_coordinates(parts[shapely.length(parts) > _MIN_LINE_LENGTH * scale]).reshape(-1, 4))


def without_grid_lines(lines: LineIndex) -> LineIndex:
    """The lines, less grid and section lines: long ones with an end that is near no other line."""
    long = np.flatnonzero(lengths_of(lines.rows) > _MIN_GRID_LINE_LENGTH)
    ends = shapely.points(lines.rows[long].reshape(-1, 2))
    end, line = lines.tree.query(ends, predicate="dwithin", distance=MAX_THICKNESS + TOLERANCE)
    return _without(lines, np.delete(long, end[line != long[end // 2]] // 2))


def without_door_leaves(lines: LineIndex, door_arcs: Sequence[DoorArc]) -> LineIndex:
    """The lines, less those that draw the leaf of one of these doors."""
    leaves = door_leaves(door_arcs)
    leaf, line = lines.tree.query(wall_rectangles(leaves, _DOOR_LEAF_MARGIN, _DOOR_LEAF_MARGIN), predicate="contains")
    widths = np.array([each.length for each in leaves])
    return _without(lines, line[lengths_of(lines.rows[line]) > widths[leaf] - _DOOR_LEAF_MARGIN])


def _without(lines: LineIndex, dropped: Indices) -> LineIndex:
    return LineIndex(np.delete(lines.rows, dropped, axis=0)) if len(dropped) else lines
