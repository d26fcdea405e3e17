"""Doors and windows: those drawn over an unbroken wall, and the gaps left between walls."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from dxf_bridge.tracing.door_arcs import DoorArc, door_leaves
from dxf_bridge.tracing.geometry import Span, Wall, covered_length, merge_spans
from dxf_bridge.tracing.junctions import free_ends, oriented_to_end
from dxf_bridge.tracing.line_arrays import LineIndex, lengths_of, midpoints, rows_of, segments, wall_rectangles
from dxf_bridge.tracing.symbols import Symbols
from dxf_bridge.tracing.tolerances import (
    MAX_DOORWAY_WIDTH,
    MAX_OPENING_WIDTH,
    MAX_THICKNESS,
    MIN_OPENING_WIDTH,
    PARALLEL_SINE,
    TOLERANCE,
)

_MAX_UNMARKED_WIDTH = 3.0
_MAX_CORNER_WINDOW_WIDTH = 4.5
_MIN_PIER_LENGTH = 0.03
_MAX_FRAME_WIDTH = 0.07
"""How far short of its jamb a pane or a leaf may stop."""


_Hit = tuple[float, int, bool]
"""How far ahead of a wall's end another lies, which one, and whether they are in line."""
_Cut = tuple[int, Span]
"""A wall's index, and the stretch of it that an opening takes."""


class Gap(NamedTuple):
    """The span from the end of one wall to the next wall ahead, with the indices of both."""

    span: Wall
    walls: tuple[int, int]
    in_line: bool
    window: bool
    door: bool

    @property
    def marked(self) -> bool:
        """Whether a door or window symbol is drawn in the gap."""
        return self.window or self.door


def capped_ends(walls: Sequence[Wall], faces: LineIndex) -> list[tuple[bool, bool]]:
    """Whether a line closes each wall's start and its end."""
    ends = [(wall, along) for wall in walls for along in (0.0, wall.length)]
    probes = [wall.probe_along(along - 0.025, along + 0.025, wall.thickness / 9) for wall, along in ends]
    return [(start, end) for start, end in faces.crossed_by(probes).reshape(-1, 2).tolist()]


def cut_openings(walls: Sequence[Wall], symbols: Symbols, faces: LineIndex) -> list[Wall]:
    """The walls, less the doors and windows that are drawn over them."""
    spans = _symbol_spans(walls, symbols.windows)
    for index, drawn in enumerate(_symbol_spans(walls, symbols.doors)):
        spans[index] += drawn
    for index, span in _door_cuts(walls, symbols.door_arcs, faces) + _window_cuts(walls, symbols.unnamed, faces):
        spans[index].append(span)
    return [part for wall, cuts in zip(walls, spans, strict=True) for part in wall.without(cuts, _MIN_PIER_LENGTH)]


def _symbol_spans(walls: Sequence[Wall], lines: LineIndex) -> list[list[Span]]:
    """Where a symbol's lines run inside a wall, or along both of its faces."""
    found = lines.along(walls, 0.3)
    if len(lines.rows):
        sides = (
            [Wall.between(w.at(0, side * w.thickness), w.at(w.length, side * w.thickness), 0.0) for w in walls]
            for side in (0.5, -0.5)
        )
        for spans, lefts, rights in zip(found, *(lines.along(side, 0.0, 0.03) for side in sides), strict=True):
            spans += [(max(a, c), min(b, d)) for a, b in lefts for c, d in rights if max(a, c) < min(b, d)]
    return [[span for span in merge_spans(spans) if span[1] - span[0] >= MIN_OPENING_WIDTH] for spans in found]


def _window_cuts(walls: Sequence[Wall], unnamed: LineIndex, faces: LineIndex) -> list[_Cut]:
    """Where lines of unnamed layers run inside a wall from jamb to jamb, as no grid line, pipe or cable does."""
    panes = [
        (index, (first, last))
        for index, spans in enumerate(unnamed.along(walls, 0.3))
        for first, last in merge_spans(spans, 2 * _MAX_FRAME_WIDTH)
        if MIN_OPENING_WIDTH <= last - first <= MAX_OPENING_WIDTH
        and first > _MAX_FRAME_WIDTH
        and last < walls[index].length - _MAX_FRAME_WIDTH
    ]
    if not panes:
        return []
    jambs = LineIndex(np.vstack([faces.rows, unnamed.rows[lengths_of(unnamed.rows) < MAX_THICKNESS]]))
    framed = _has_jambs([walls[index].part(*span) for index, span in panes], jambs)
    return [pane for pane, is_window in zip(panes, framed, strict=True) if is_window]


def _has_jambs(openings: Sequence[Wall], lines: LineIndex) -> list[bool]:
    """Whether a line runs from face to face near each end."""
    probes = [
        span.probe_along(along - _MAX_FRAME_WIDTH, along + _MAX_FRAME_WIDTH, side * span.thickness)
        for span in openings
        for along in (0.0, span.length)
        for side in (0.38, -0.38)
    ]
    return [all(crossed) for crossed in lines.crossed_by(probes).reshape(-1, 4).tolist()]


def _door_cuts(walls: Sequence[Wall], door_arcs: Sequence[DoorArc], faces: LineIndex) -> list[_Cut]:
    """Doors whose leaf shuts inside a wall. One that has a gap to shut in is only standing open against that wall."""
    if not door_arcs or not walls:
        return []
    leaves = door_leaves(door_arcs)
    near = shapely.STRtree(wall_rectangles(walls)).query(segments(rows_of(leaves)), predicate="dwithin", distance=0.2)
    inside: dict[int, _Cut] = {}
    shuts_on_jamb = set()
    for leaf, index in near.T.tolist():
        wall, door = walls[index], leaves[leaf]
        is_parallel = abs(wall.sine(door)) < 4 * PARALLEL_SINE
        if is_parallel and wall.contains(door.start, 0.03) and wall.contains(door.end, 0.03):
            inside[leaf] = (index, wall.project(door)[:2])
        elif wall.contains(door.end, 0.15) and not (is_parallel and wall.contains(door.middle, 0.15)):
            shuts_on_jamb.add(leaf)
    framed = _has_jambs([walls[index].part(*span) for index, span in inside.values()], faces)
    # Leaves come in pairs, open and shut, so `leaf ^ 1` is the same door's other position.
    return [
        cut
        for (leaf, cut), has_jambs in zip(inside.items(), framed, strict=True)
        if leaf ^ 1 not in shuts_on_jamb and (has_jambs or leaf ^ 1 not in inside)
    ]


def find_gaps(walls: Sequence[Wall], symbols: Symbols, faces: LineIndex) -> list[Gap]:
    """The gaps ahead of the walls' ends that hold a door or window, or are narrow enough to be an opening."""
    turned = [oriented_to_end(wall, side) for wall in walls for side in (0, 1)]
    rays = rows_of([wall.probe_along(wall.length + TOLERANCE, wall.length + MAX_OPENING_WIDTH) for wall in turned])
    hits = shapely.STRtree(wall_rectangles(walls, TOLERANCE, 0.03)).query(segments(rays), predicate="intersects")
    nearest: dict[int, _Hit] = {}
    for end, index in hits[:, hits[0] // 2 != hits[1]].T.tolist():
        hit = _distance_ahead(turned[end], walls[index])
        if hit and (end not in nearest or hit[0] < nearest[end][0] - 1e-6):
            nearest[end] = (hit[0], index, hit[1])
    free = free_ends(walls)
    nearest |= _open_corners(turned, free, nearest)
    ends = [end for end in sorted(nearest) if nearest[end][0] > 0.1]
    spans = [turned[end].part(turned[end].length, turned[end].length + nearest[end][0]) for end in ends]
    windows, unnamed, doors, sills = (
        _covered(spans, lines, 0.5, 0.03) for lines in (symbols.windows, symbols.unnamed, symbols.doors, symbols.sills)
    )
    face_panes, unnamed_panes = (_covered(spans, lines, 0.35, 0.0) for lines in (faces, symbols.unnamed))
    hinged = _spans_with_door(spans, symbols.door_arcs)
    gaps = []
    for number, (end, span) in enumerate(zip(ends, spans, strict=True)):
        _distance, index, collinear = nearest[end]
        door = doors[number] or number in hinged
        on_sill = sills[number] and collinear and span.length <= _MAX_UNMARKED_WIDTH
        window = not door and (
            windows[number] or on_sill or ((face_panes[number] or unnamed_panes[number]) and free[end])
        )
        window = window and span.length >= MIN_OPENING_WIDTH / 2
        max_width = MAX_OPENING_WIDTH if unnamed[number] else _MAX_UNMARKED_WIDTH if collinear else MAX_DOORWAY_WIDTH
        if door or window or (free[end] and span.length <= max_width):
            gaps.append(Gap(span, (end // 2, index), collinear, window, door))
    return _unique_gaps(gaps)


def _open_corners(turned: Sequence[Wall], free: Sequence[bool], nearest: dict[int, _Hit]) -> dict[int, _Hit]:
    """Free ends that point at no wall but at each other, as where a window turns a corner."""
    ends = [end for end in range(len(turned)) if free[end] and end not in nearest]
    walls = (turned[end] for end in ends)
    rays = segments(rows_of([(*wall.end, *wall.at(wall.length + _MAX_CORNER_WINDOW_WIDTH)) for wall in walls]))
    found: dict[int, _Hit] = {}
    for one, other in shapely.STRtree(rays).query(rays, predicate="crosses").T.tolist():
        end, partner = ends[one], ends[other]
        hit = _distance_ahead(turned[end], turned[partner]) if abs(turned[end].sine(turned[partner])) > 0.5 else None
        if hit and (end not in found or hit[0] < found[end][0]):
            found[end] = (hit[0], partner // 2, False)
    return found


def _covered(spans: Sequence[Wall], lines: LineIndex, share: float, margin: float) -> list[bool]:
    """Whether parallel lines cover more than half of each span."""
    covers = zip(spans, lines.along(spans, share, margin), strict=True)
    return [bool(cover) and covered_length(cover) > 0.5 * span.length for span, cover in covers]


def _distance_ahead(wall: Wall, other: Wall) -> tuple[float, bool] | None:
    """How far past the wall's end the other's axis lies, and whether they are in line."""
    sine = wall.sine(other)
    if abs(sine) < 4 * PARALLEL_SINE:
        begin, finish, _lateral = wall.project(other)
        return (max(0.0, begin - wall.length), True) if finish > wall.length + TOLERANCE else None
    distance = ((other.x0 - wall.x1) * other.uy - (other.y0 - wall.y1) * other.ux) / sine
    # A corner of the wall in line ahead is as near as that wall itself, which should win.
    return (distance + 1e-4, False) if distance > max(other.thickness / 2, 0.1) else None


def _spans_with_door(spans: Sequence[Wall], door_arcs: Sequence[DoorArc]) -> set[int]:
    """The spans in which a door leaf shuts."""
    leaves = door_leaves(door_arcs)
    shut: dict[int, float] = defaultdict(float)
    near = shapely.STRtree(wall_rectangles(spans, side_margin=0.08)).query(midpoints(leaves), predicate="intersects")
    for leaf, index in near.T.tolist():
        shut[index] += leaves[leaf].length * (abs(leaves[leaf].sine(spans[index])) < 0.2)
    return {index for index, length in shut.items() if length > 0.4 * spans[index].length}


def _unique_gaps(gaps: Sequence[Gap]) -> list[Gap]:
    """The gaps, each once, since a gap between collinear walls is found from both."""
    seen: dict[frozenset[int], list[Wall]] = defaultdict(list)
    kept = []
    for gap in sorted(gaps, key=lambda gap: (not gap.marked, gap.span.thickness)):
        known = seen[frozenset(gap.walls)]
        if not any(math.dist(gap.span.middle, span.middle) < 0.35 for span in known):
            known.append(gap.span)
            kept.append(gap)
    return kept
