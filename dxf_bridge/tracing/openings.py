"""Doors and windows: those drawn over an unbroken wall, and the gaps left between walls."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from dxf_bridge.tracing.door_arcs import Swing, leaves_of
from dxf_bridge.tracing.geometry import (
    PARALLEL,
    SLOP,
    THICKEST,
    Lines,
    Wall,
    bodies,
    extent,
    lengths_of,
    middles,
    rows_of,
    segments,
    united,
)
from dxf_bridge.tracing.junctions import free_ends, outward
from dxf_bridge.tracing.merging import holds
from dxf_bridge.tracing.symbols import Symbols

NARROWEST = 0.4
WIDEST = 6.0
_WIDEST_UNMARKED = 3.0
_DOORWAY = 1.5
_CORNER_WINDOW = 4.5
_SHORTEST_PIER = 0.03
_FRAME = 0.07
"""How far short of its jamb a pane or a leaf may stop."""


_Hit = tuple[float, int, bool]
"""How far ahead of a wall's end another lies, which one, and whether they are in line."""


class Gap(NamedTuple):
    """A span from the end of one wall to the next wall ahead."""

    span: Wall
    walls: tuple[int, int]
    in_line: bool
    window: bool
    door: bool

    @property
    def marked(self) -> bool:
        return self.window or self.door


def capped(walls: Sequence[Wall], faces: Lines) -> list[tuple[bool, bool]]:
    """Whether a line closes each wall's start and its end."""
    probes = [
        (*wall.at(along - 0.025, wall.thickness / 9), *wall.at(along + 0.025, wall.thickness / 9))
        for wall in walls
        for along in (0.0, wall.length)
    ]
    return [(start, end) for start, end in faces.crossed_by(probes).reshape(-1, 2).tolist()]


def cut_openings(walls: Sequence[Wall], symbols: Symbols, faces: Lines) -> list[Wall]:
    """Takes out of each wall the windows and doors that are drawn over it."""
    spans = _drawn_over(walls, symbols.windows)
    for index, drawn in enumerate(_drawn_over(walls, symbols.doors)):
        spans[index] += drawn
    for index, span in _swung_over(walls, symbols.swings, faces) + _framed_over(walls, symbols.unnamed, faces):
        spans[index].append(span)
    return [
        part
        for wall, cuts in zip(walls, spans, strict=True)
        for part in (wall.without(cuts, _SHORTEST_PIER) if cuts else [wall])
    ]


def _drawn_over(walls: Sequence[Wall], lines: Lines) -> list[list[tuple[float, float]]]:
    """Where a symbol's lines run inside a wall, or along both of its faces."""
    found = lines.along(walls, 0.3)
    if len(lines.rows):
        sides = (
            [Wall.between(w.at(0, side * w.thickness), w.at(w.length, side * w.thickness), 0.0) for w in walls]
            for side in (0.5, -0.5)
        )
        for spans, lefts, rights in zip(found, *(lines.along(side, 0.0, 0.03) for side in sides), strict=True):
            spans += [(max(a, c), min(b, d)) for a, b in lefts for c, d in rights if max(a, c) < min(b, d)]
    return [[(first, last) for first, last in united(spans) if last - first >= NARROWEST] for spans in found]


def _framed_over(walls: Sequence[Wall], unnamed: Lines, faces: Lines) -> list[tuple[int, tuple[float, float]]]:
    """Where nameless lines run inside a wall from one jamb to another, as no axis, pipe or cable does."""
    panes = [
        (index, (first, last))
        for index, spans in enumerate(unnamed.along(walls, 0.3))
        for first, last in united(spans, 2 * _FRAME)
        if NARROWEST <= last - first <= WIDEST and first > _FRAME and last < walls[index].length - _FRAME
    ]
    if not panes:
        return []
    jambs = Lines(np.vstack([faces.rows, unnamed.rows[lengths_of(unnamed.rows) < THICKEST]]))
    framed = _has_jambs([walls[index].part(*span) for index, span in panes], jambs)
    return [pane for pane, is_window in zip(panes, framed, strict=True) if is_window]


def _has_jambs(openings: Sequence[Wall], lines: Lines) -> list[bool]:
    """Whether a line runs from face to face near each end."""
    probes = [
        (*span.at(along - _FRAME, side * span.thickness), *span.at(along + _FRAME, side * span.thickness))
        for span in openings
        for along in (0.0, span.length)
        for side in (0.38, -0.38)
    ]
    return [all(crossed) for crossed in lines.crossed_by(probes).reshape(-1, 4).tolist()]


def _swung_over(walls: Sequence[Wall], swings: Sequence[Swing], faces: Lines) -> list[tuple[int, tuple[float, float]]]:
    """Doors whose leaf shuts inside a wall. One that has a gap to shut in is only standing open against that wall."""
    if not swings or not walls:
        return []
    leaves = leaves_of(swings)
    near = shapely.STRtree(bodies(walls)).query(segments(rows_of(leaves)), predicate="dwithin", distance=0.2)
    inside: dict[int, tuple[int, tuple[float, float]]] = {}
    shuts_on_jamb = set()
    for leaf, index in zip(*near.tolist(), strict=True):
        wall, door = walls[index], leaves[leaf]
        is_parallel = abs(wall.sine(door)) < 4 * PARALLEL
        if is_parallel and holds(wall, door.start, 0.03) and holds(wall, door.end, 0.03):
            inside[leaf] = (index, wall.shadow(door)[:2])
        elif holds(wall, door.end, 0.15) and not (is_parallel and holds(wall, door.at(door.length / 2), 0.15)):
            shuts_on_jamb.add(leaf)
    framed = _has_jambs([walls[index].part(*span) for index, span in inside.values()], faces)
    return [
        cut
        for (leaf, cut), has_jambs in zip(inside.items(), framed, strict=True)
        if leaf ^ 1 not in shuts_on_jamb and (has_jambs or leaf ^ 1 not in inside)
    ]


def find_gaps(walls: Sequence[Wall], symbols: Symbols, faces: Lines) -> list[Gap]:
    turned = [outward(wall, side) for wall in walls for side in (0, 1)]
    rays = rows_of([(*wall.at(wall.length + SLOP), *wall.at(wall.length + WIDEST)) for wall in turned])
    hits = shapely.STRtree(bodies(walls, SLOP, 0.03)).query(segments(rays), predicate="intersects")
    nearest: dict[int, _Hit] = {}
    for end, index in zip(*hits[:, hits[0] // 2 != hits[1]].tolist(), strict=True):
        if (hit := _ahead(turned[end], walls[index])) and (end not in nearest or hit[0] < nearest[end][0] - 1e-6):
            nearest[end] = (hit[0], index, hit[1])
    free = free_ends(walls)
    nearest |= _open_corners(turned, free, nearest)
    ends = [end for end in sorted(nearest) if nearest[end][0] > 0.1]
    spans = [turned[end].part(turned[end].length, turned[end].length + nearest[end][0]) for end in ends]
    windows, unnamed, doors, sills = (
        _covered(spans, lines, 0.5, 0.03) for lines in (symbols.windows, symbols.unnamed, symbols.doors, symbols.sills)
    )
    panes = [
        any(both)
        for both in zip(*(_covered(spans, lines, 0.35, 0.0) for lines in (faces, symbols.unnamed)), strict=True)
    ]
    hinged = _hinged(spans, symbols.swings)
    gaps = []
    for number, (end, span) in enumerate(zip(ends, spans, strict=True)):
        _distance, index, collinear = nearest[end]
        door = doors[number] or number in hinged
        on_sill = sills[number] and collinear and span.length <= _WIDEST_UNMARKED
        window = not door and (windows[number] or on_sill or (panes[number] and free[end]))
        window = window and span.length >= NARROWEST / 2
        widest = WIDEST if unnamed[number] else _WIDEST_UNMARKED if collinear else _DOORWAY
        if door or window or (free[end] and span.length <= widest):
            gaps.append(Gap(span, (end // 2, index), collinear, window, door))
    return _once(gaps)


def _open_corners(turned: Sequence[Wall], free: Sequence[bool], nearest: dict[int, _Hit]) -> dict[int, _Hit]:
    """Free ends that point at no wall but at each other, as where a window turns a corner."""
    ends = [end for end in range(len(turned)) if free[end] and end not in nearest]
    rays = segments(rows_of([(*turned[end].end, *turned[end].at(turned[end].length + _CORNER_WINDOW)) for end in ends]))
    found: dict[int, _Hit] = {}
    for one, other in zip(*shapely.STRtree(rays).query(rays, predicate="crosses").tolist(), strict=True):
        end, partner = ends[one], ends[other]
        hit = _ahead(turned[end], turned[partner]) if abs(turned[end].sine(turned[partner])) > 0.5 else None
        if hit and (end not in found or hit[0] < found[end][0]):
            found[end] = (hit[0], partner // 2, False)
    return found


def _covered(spans: Sequence[Wall], lines: Lines, share: float, margin: float) -> list[bool]:
    covers = lines.along(spans, share, margin)
    return [bool(cover) and extent(cover) > 0.5 * span.length for span, cover in zip(spans, covers, strict=True)]


def _ahead(wall: Wall, other: Wall) -> tuple[float, bool] | None:
    """How far past the wall's end the other's axis lies, and whether they are in line."""
    sine = wall.sine(other)
    if abs(sine) < 4 * PARALLEL:
        begin, finish, _aside = wall.shadow(other)
        return (max(0.0, begin - wall.length), True) if finish > wall.length + SLOP else None
    distance = ((other.x0 - wall.x1) * other.uy - (other.y0 - wall.y1) * other.ux) / sine
    # A corner of the wall in line ahead is as near as that wall itself, which should win.
    return (distance + 1e-4, False) if distance > max(other.thickness / 2, 0.1) else None


def _hinged(spans: Sequence[Wall], swings: Sequence[Swing]) -> set[int]:
    """The spans in which a door leaf shuts."""
    leaves = leaves_of(swings)
    shut: dict[int, float] = defaultdict(float)
    near = shapely.STRtree(bodies(spans, sideways=0.08)).query(middles(leaves), predicate="intersects")
    for leaf, index in zip(*near.tolist(), strict=True):
        shut[index] += leaves[leaf].length * (abs(leaves[leaf].sine(spans[index])) < 0.2)
    return {index for index, length in shut.items() if length > 0.4 * spans[index].length}


def _once(gaps: Sequence[Gap]) -> list[Gap]:
    """A gap between walls in line is seen from both."""
    seen: dict[frozenset[int], list[Wall]] = defaultdict(list)
    kept = []
    for gap in sorted(gaps, key=lambda gap: (not gap.marked, gap.span.thickness)):
        middle, known = gap.span.at(gap.span.length / 2), seen[frozenset(gap.walls)]
        if not any(math.dist(middle, span.at(span.length / 2)) < 0.35 for span in known):
            known.append(gap.span)
            kept.append(gap)
    return kept
