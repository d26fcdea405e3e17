"""Merges the collinear pieces of a wall into one axis, and resolves pieces that overlap."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.tracing.connectivity import connected_groups
from dxf_bridge.tracing.geometry import Wall
from dxf_bridge.tracing.line_arrays import LineIndex, table_of, wall_rectangles
from dxf_bridge.tracing.tolerances import MAX_THICKNESS, MIN_THICKNESS, PARALLEL_SINE, TOLERANCE

_MAX_GAP = 0.04
_MAX_COLUMN_WIDTH = 0.45
"""The widest column that may break a wall's faces."""
_MAX_COLUMN_PROJECTION = 0.15
"""How far a column may stand out of a wall, over and above the wall's thickness."""
_MAX_ABSORBED_LENGTH = 0.45
_MAX_FACE_STEP = 0.06
_MAX_STUB_ASPECT = 1.25


def in_line(walls: Sequence[Wall], reach: float, within: float) -> list[tuple[int, int, float, float]]:
    """The pairs of collinear walls up to `reach` apart, whose faces agree `within` a distance.

    Each is the longer wall's index, the shorter one's, and where the shorter begins and ends along the longer.
    """
    shapes = wall_rectangles(walls, end_margin=reach)
    first, second = shapely.STRtree(wall_rectangles(walls)).query(shapes)
    table = table_of(walls)
    one, other = table[first], table[second]
    longer = (one[:, 5] > other[:, 5]) | ((one[:, 5] == other[:, 5]) & (first < second))
    kept = longer & (np.abs(one[:, 6] * other[:, 7] - one[:, 7] * other[:, 6]) < 2 * PARALLEL_SINE)
    found = []
    for index, partner in sorted(zip(first[kept].tolist(), second[kept].tolist(), strict=True)):
        wall, piece = walls[index], walls[partner]
        begin, finish, lateral = wall.project(piece)
        near = begin <= wall.length + reach and finish >= -reach
        if near and abs(lateral) + abs(wall.thickness - piece.thickness) / 2 <= within:
            found.append((index, partner, begin, finish))
    return found


def is_between_lines(outlines: LineIndex, places: Sequence[tuple[Wall, float]]) -> list[bool]:
    """Whether there is a line on each side of these points along these axes, as inside a column or a wall's end."""
    probes = [
        wall.probe_across(along, side * wall.thickness / 4, side * (wall.thickness * 1.5 + _MAX_COLUMN_PROJECTION))
        for wall, along in places
        for side in (1, -1)
    ]
    return [left and right for left, right in outlines.crossed_by(probes).reshape(-1, 2).tolist()]


def merge(walls: Sequence[Wall], outlines: LineIndex | None = None) -> list[Wall]:
    """The walls, with collinear pieces joined where they touch, or where a column or a break in one face separates
    them.
    """
    links, separated, breaks = [], [], []
    for index, partner, begin, finish in in_line(walls, _MAX_GAP if outlines is None else _MAX_COLUMN_WIDTH, TOLERANCE):
        wall = walls[index]
        if max(begin - wall.length, -finish) <= _MAX_GAP:
            links.append((index, partner))
        else:
            separated.append((index, partner))
            breaks.append(wall.part(finish, 0.0) if finish < 0 else wall.part(wall.length, begin))
    if outlines is not None:
        in_column = is_between_lines(outlines, [(gap, gap.length / 2) for gap in breaks])
        solid = zip(separated, in_column, _one_face_continues(breaks, outlines), strict=True)
        links += [link for link, is_column, is_drafting_gap in solid if is_column or is_drafting_gap]
    return [wall for pieces in connected_groups(walls, links) for wall in _fit_axis(pieces)]


def _one_face_continues(breaks: Sequence[Wall], outlines: LineIndex) -> list[bool]:
    """Whether a face passes each break and no line crosses it. A narrow window would have jambs."""
    sides = [
        gap.probe_across(gap.length / 2, side - TOLERANCE, side + TOLERANCE)
        for gap in breaks
        for side in (gap.thickness / 2, -gap.thickness / 2)
    ]
    through = [gap.probe_along(-TOLERANCE, gap.length + TOLERANCE, gap.thickness / 9) for gap in breaks]
    continues = outlines.crossed_by(sides).reshape(-1, 2).any(axis=1) & ~outlines.crossed_by(through)
    return list(continues.tolist())


def _fit_axis(pieces: list[Wall]) -> list[Wall]:
    """The one axis through the pieces, or the pieces themselves if they bend."""
    if len(pieces) == 1:
        return pieces
    frame = max(pieces, key=lambda piece: piece.length)
    points = [(*frame.local(*end), piece.length) for piece in pieces for end in (piece.start, piece.end)]
    weight = sum(length for _u, _v, length in points)
    along = sum(u * length for u, _v, length in points) / weight
    lateral = sum(v * length for _u, v, length in points) / weight
    spread = sum((u - along) ** 2 * length for u, _v, length in points)
    slope = sum((u - along) * (v - lateral) * length for u, v, length in points) / (spread or 1.0)
    if any(abs(lateral + slope * (u - along) - v) > 2 * TOLERANCE for u, v, _length in points):
        return pieces
    # Steps of a few millimetres between pieces must not turn a wall that is drawn square.
    if all(abs(frame.sine(piece)) < 1e-6 for piece in pieces):
        slope = 0.0
    ends = [frame.at(u, lateral + slope * (u - along)) for u in (min(points)[0], max(points)[0])]
    thickness = 2 * sum(piece.thickness * piece.length for piece in pieces) / weight
    return [Wall.between(ends[0], ends[1], thickness, frame.layered)]


def absorb_short_pieces(walls: Sequence[Wall]) -> list[Wall]:
    """Gives a short piece the axis and thickness of the wall that it ends: a rebate or a trim is no new wall."""
    result = list(walls)
    hosts: dict[int, float] = {}
    for index, partner, begin, finish in in_line(walls, _MAX_GAP, _MAX_FACE_STEP):
        host, piece = walls[index], walls[partner]
        if piece.length < min(_MAX_ABSORBED_LENGTH, host.length / 2) and host.length > hosts.get(partner, 0.0):
            hosts[partner] = host.length
            result[partner] = host.part(begin, finish)
    return result


def is_stub(wall: Wall) -> bool:
    """Whether a piece is hardly longer than it is thick."""
    return wall.length < _MAX_STUB_ASPECT * wall.thickness


def without_overlaps(walls: Sequence[Wall]) -> list[Wall]:
    """The walls, with the more slender of two overlapping pieces kept whole.

    A parallel piece is cut back. A short one that lies inside another, or between two, is dropped.
    """
    ranked = sorted(walls, key=lambda wall: (-round(wall.length / wall.thickness, 6), wall[:4]))
    near = shapely.STRtree(wall_rectangles(ranked)).query(wall_rectangles(ranked, side_margin=0.03))
    overlapping = defaultdict(list)
    for index, other in near.T.tolist():
        if other < index:
            overlapping[index].append(other)
    kept: list[list[Wall]] = []
    for index, wall in enumerate(ranked):
        preferred = [part for other in overlapping[index] for part in kept[other]]
        taken = []
        for other in preferred:
            if abs(wall.sine(other)) < 4 * PARALLEL_SINE:
                begin, finish, lateral = wall.project(other)
                overlaps = abs(lateral) < (wall.thickness + other.thickness) / 2 - 1e-4
                if overlaps and begin < wall.length - 1e-6 and finish > 1e-6:
                    taken.append((begin, finish))
        kept.append([] if wall.length < 1.0 and _is_covered(wall, preferred) else wall.without(taken, MIN_THICKNESS))
    return [part for parts in kept for part in parts]


def _is_covered(wall: Wall, preferred: Sequence[Wall]) -> bool:
    def covering(along: float, across: float) -> set[Wall]:
        return {other for other in preferred if other.contains(wall.at(along * wall.length, across))}

    left, right = (covering(0.5, side * (wall.thickness / 2 + 0.02)) for side in (1, -1))
    # The same wall on both sides only crosses it.
    return bool((covering(0.2, 0) and covering(0.8, 0)) or (left and right and (left != right or is_stub(wall))))


def with_rounded_thicknesses(walls: Sequence[Wall], step: float) -> list[Wall]:
    """The walls, with nearly equal thicknesses made equal and rounded to a multiple of `step`."""
    lengths: dict[float, float] = defaultdict(float)
    for wall in walls:
        lengths[round(wall.thickness, 3)] += wall.length
    rounded: dict[float, float] = {}
    for common in sorted(lengths, key=lambda thickness: (-lengths[thickness], thickness)):
        if common not in rounded:
            near = [size for size in lengths if size not in rounded and abs(size - common) < 0.0075]
            mean = sum(size * lengths[size] for size in near) / sum(lengths[size] for size in near)
            rounded |= dict.fromkeys(near, min(MAX_THICKNESS, max(MIN_THICKNESS, round(mean / step) * step)))
    return [wall._replace(thickness=rounded[round(wall.thickness, 3)]) for wall in walls]
