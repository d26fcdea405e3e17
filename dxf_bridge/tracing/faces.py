"""The lines of the wall layers that may be a wall's face."""

from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.tracing.door_arcs import Swing, leaves_of
from dxf_bridge.tracing.geometry import SLOP, THICKEST, THINNEST, Box, Floats, Indices, Lines, bodies, lengths_of
from dxf_bridge.tracing.linework import Linework

_SPECK = 0.004
_GRID_LINE = 4.0
_LEAF = 0.06


def read_faces(drawn: Linework, scale: float, windows: Sequence[Box]) -> Lines:
    rows = drawn.rows(scale, THINNEST - _SPECK)
    return Lines(distinct(clipped(rows[lengths_of(rows) > _SPECK], windows, scale)))


def distinct(rows: Floats) -> Floats:
    """Each line once, in an order and direction that do not depend on how it was drawn."""
    backwards = (rows[:, 2] - rows[:, 0]) + 0.618 * (rows[:, 3] - rows[:, 1]) < 0
    rows = np.where(backwards[:, None], rows[:, [2, 3, 0, 1]], rows)
    return rows[np.unique(rows.round(4), axis=0, return_index=True)[1]]


def clipped(rows: Floats, windows: Sequence[Box], scale: float) -> Floats:
    if not windows:
        return rows
    lines = shapely.linestrings(rows.reshape(-1, 2, 2))
    parts = np.concatenate([shapely.intersection(lines, shapely.box(*np.multiply(box, scale))) for box in windows])
    return np.asarray(shapely.get_coordinates(parts[shapely.length(parts) > _SPECK * scale]).reshape(-1, 4))


def without_grid(lines: Lines) -> Lines:
    """A face ends on another line or abreast of the other face. An axis or a section's line ends in the open."""
    long = np.flatnonzero(lengths_of(lines.rows) > _GRID_LINE)
    ends = shapely.points(lines.rows[long].reshape(-1, 2))
    end, line = lines.tree.query(ends, predicate="dwithin", distance=THICKEST + SLOP)
    return _without(lines, np.delete(long, end[line != long[end // 2]] // 2))


def without_leaves(lines: Lines, swings: Sequence[Swing]) -> Lines:
    leaves = leaves_of(swings)
    leaf, line = lines.tree.query(bodies(leaves, _LEAF, _LEAF), predicate="contains")
    widths = np.array([each.length for each in leaves])
    return _without(lines, line[lengths_of(lines.rows[line]) > widths[leaf] - _LEAF])


def _without(lines: Lines, dropped: Indices) -> Lines:
    return Lines(np.delete(lines.rows, dropped, axis=0)) if len(dropped) else lines
