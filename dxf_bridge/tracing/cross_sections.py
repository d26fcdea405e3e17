"""Cross-sections through groups of parallel lines.

Each lists the faces that lie within a wall's thickness of the next.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from dxf_bridge.tracing.connectivity import connected_groups
from dxf_bridge.tracing.geometry import Floats, Wall
from dxf_bridge.tracing.line_arrays import LineIndex, directions_of, lengths_of
from dxf_bridge.tracing.tolerances import MAX_THICKNESS, MIN_THICKNESS, PARALLEL_SINE, TOLERANCE

_MAX_FINISH_THICKNESS = MIN_THICKNESS - TOLERANCE
"""Lines closer than this are one face: a doubled line, or plaster."""
_MAX_FACE_SPACING = MAX_THICKNESS + TOLERANCE
_MAX_PARALLEL_LINES = 150
"""More parallel lines side by side than this are a hatch pattern."""


class Face(NamedTuple):
    """One or more lines too close to hold a wall: the offset and slope of the outermost two."""

    low: float
    high: float
    low_slope: float
    high_slope: float


class CrossSection(NamedTuple):
    """The faces that run side by side from `first` to `last` along a group of parallel lines."""

    first: float
    last: float
    faces: list[Face]
    """The faces in order across the group, with their offsets taken half way between `first` and `last`."""


class ParallelGroup(NamedTuple):
    """Nearby parallel lines, as cross-sections measured along and across the line `frame`."""

    frame: Wall
    sections: list[CrossSection]


def parallel_groups(lines: LineIndex) -> list[ParallelGroup]:
    """The groups of parallel lines that lie within a wall's thickness of one another."""
    rows = lines.rows
    lengths, directions = lengths_of(rows), directions_of(rows)
    reach = shapely.box(*(shapely.bounds(lines.shapes) + np.array([-1, -1, 1, 1]) * _MAX_FACE_SPACING).T)
    first, second = lines.tree.query(reach)
    sines = directions[first, 0] * directions[second, 1] - directions[first, 1] * directions[second, 0]
    kept = (first < second) & (np.abs(sines) < PARALLEL_SINE)
    first, second = first[kept], second[kept]
    near = shapely.distance(lines.shapes[first], lines.shapes[second]) <= _MAX_FACE_SPACING
    table = np.column_stack([rows, np.zeros(len(rows)), lengths, directions])
    clusters = connected_groups(range(len(rows)), zip(first[near].tolist(), second[near].tolist(), strict=True))
    return [group for members in clusters if len(members) > 1 for group in _split_by_direction(table[members])]


def _split_by_direction(table: Floats) -> Iterator[ParallelGroup]:
    """A group for each direction among these lines, since the facets of a curve are each parallel to the next."""
    rest = [Wall(*row) for row in table.tolist()]
    while len(rest) > 1:
        frame = max(rest, key=lambda line: line.length)
        aligned = [line for line in rest if abs(frame.sine(line)) < 1.5 * PARALLEL_SINE]
        rest = [line for line in rest if abs(frame.sine(line)) >= 1.5 * PARALLEL_SINE]
        # The same choices must follow whichever way a line was drawn.
        if frame.ux + 0.618 * frame.uy < 0:
            frame = Wall.between(frame.end, frame.start, 0.0)
        yield ParallelGroup(frame, list(_sweep(frame, aligned)))


def _sweep(frame: Wall, lines: list[Wall]) -> Iterator[CrossSection]:
    events = []
    for index, line in enumerate(lines):
        (first, left), (last, right) = sorted((frame.local(line.x0, line.y0), frame.local(line.x1, line.y1)))
        slope = (right - left) / (last - first)
        events += [(first, index, left - slope * first, slope), (last, index, 0.0, 0.0)]
    events.sort()
    active: dict[int, tuple[float, float]] = {}
    for (first, index, offset, slope), (last, _next, _offset, _slope) in pairwise(events):
        if active.pop(index, None) is None:
            active[index] = (offset, slope)
        if last - first > 1e-4 and 1 < len(active) <= _MAX_PARALLEL_LINES:
            middle = (first + last) / 2
            cut = sorted([(offset + slope * middle, slope) for offset, slope in active.values()])
            for faces in _group_faces(cut):
                yield CrossSection(first, last, faces)


def _group_faces(cut: list[tuple[float, float]]) -> Iterator[list[Face]]:
    faces: list[Face] = []
    for offset, slope in cut:
        gap = offset - faces[-1].high if faces else 0.0
        if faces and gap < _MAX_FINISH_THICKNESS:
            faces[-1] = Face(faces[-1].low, offset, faces[-1].low_slope, slope)
            continue
        if gap > _MAX_FACE_SPACING:
            yield faces
            faces = []
        faces.append(Face(offset, offset, slope, slope))
    yield faces
