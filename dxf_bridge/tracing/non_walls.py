"""Tells walls from the other things that an architect leaves on the wall layer."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.face_pairing import Fills
from dxf_bridge.tracing.geometry import (
    SLOP,
    Lines,
    ReviewNote,
    Wall,
    bodies,
    groups,
    lengths_of,
    neighbours,
    rows_of,
    segments,
    total_length,
    touching,
    usual_thickness,
)
from dxf_bridge.tracing.merging import in_line, is_stubby
from dxf_bridge.tracing.openings import Gap, capped
from engine.text import _

_FURNITURE = 2.6
"""The diagonal of a large sofa or bed."""
_BULKY = 0.24
_ON_THE_TREADS = 0.3
_NARROW_TREAD = 0.2
_WORTH_A_NOTE = 0.6
_BESIDE_A_WALL = 0.16
_WIDE_OPENING = 3.0


def without_stubs(pieces: Sequence[Wall], faces: Lines) -> list[Wall]:
    """A piece hardly longer than thick is the air in a doorway, unless it is a jamb on a wall or in line with one."""
    walls = [piece for piece in pieces if not is_stubby(piece)]
    sizes = {wall.thickness for wall in walls if wall.length > 3 * wall.thickness}
    stubs = [piece for piece in pieces if is_stubby(piece) and piece.thickness in sizes and piece.length > 0.04]
    if not stubs:
        return walls
    stubs_and_walls = stubs + walls
    lined_up = {
        partner
        for index, partner, begin, finish in in_line(stubs_and_walls, _WIDE_OPENING, SLOP)
        if index >= len(stubs) and (begin > stubs_and_walls[index].length - SLOP or finish < SLOP)
    }
    ends = zip(stubs, _ends_on(stubs, walls), capped(stubs, faces), strict=True)
    return walls + [
        stub
        for index, (stub, (start, end), (start_closed, end_closed)) in enumerate(ends)
        if index in lined_up or (start != end and not (start_closed if start else end_closed))
    ]


def without_corner_chips(walls: Sequence[Wall]) -> list[Wall]:
    """Drops the scraps that lie in the outer quarter of a corner, which neither axis reaches."""
    long = [wall for wall in walls if wall.length > wall.thickness]
    short = [wall for wall in walls if wall.length <= wall.thickness]
    if not short:
        return long
    corners = shapely.STRtree(bodies(long, np.array([wall.thickness / 2 for wall in long]), SLOP))
    inside = set(corners.query(segments(rows_of(short)), predicate="within")[0].tolist())
    return long + [wall for index, wall in enumerate(short) if index not in inside]


def _ends_on(pieces: Sequence[Wall], walls: Sequence[Wall]) -> list[tuple[bool, bool]]:
    """Whether each piece's start and its end touch a wall other than itself."""
    edges = [piece.part(along - SLOP, along + SLOP) for piece in pieces for along in (0.0, piece.length)]
    found = np.zeros(len(edges), dtype=bool)
    hits = shapely.STRtree(bodies(walls, SLOP)).query(bodies(edges, sideways=SLOP), predicate="intersects")
    for edge, index in zip(*hits.tolist(), strict=True):
        found[edge] |= walls[index] is not pieces[edge // 2]
    return [(start, end) for start, end in found.reshape(-1, 2).tolist()]


def split_odd(walls: Sequence[Wall], faces: Lines, fills: Fills) -> tuple[list[Wall], list[ReviewNote]]:
    """Sets apart wardrobes, tables, steps and handrails: they open into no wall, and no wall has their thickness."""
    if not walls:
        return [], []
    bulky = max(_BULKY, 1.35 * usual_thickness(walls))
    suspects = [
        wall
        for wall, rail in zip(walls, _beside_treads(walls, faces), strict=True)
        if rail or (wall.thickness >= bulky and wall.length < 10 * wall.thickness)
    ]
    closed_off = {
        wall
        for wall, rooted, closed in zip(suspects, _ends_on(suspects, walls), capped(suspects, faces), strict=True)
        if not any(on_wall and not shut for on_wall, shut in zip(rooted, closed, strict=True))
    }
    sure = [wall for wall in walls if wall not in closed_off]
    if closed_off and 2 * sum(_is_hatched(wall, fills) for wall in sure) > len(sure):
        sure += [wall for wall in closed_off if _is_hatched(wall, fills)]
    sizes = {wall.thickness for wall in sure}
    odd = [wall for wall in suspects if wall.thickness not in sizes]
    note = _("Unlike the walls, and joined to none: furniture, steps or a handrail? If a wall, move it to AP-MURO.")
    return [wall for wall in walls if wall.thickness in sizes], [
        ReviewNote(note, tuple(group)) for group in touching(odd)
    ]


def _beside_treads(walls: Sequence[Wall], faces: Lines) -> list[bool]:
    """Whether lines leave one of a wall's faces at about a tread's spacing."""
    probes = [
        (*wall.at(0.0, offset), *wall.at(wall.length, offset))
        for wall in walls
        for offset in (wall.thickness / 2 + _ON_THE_TREADS, -wall.thickness / 2 - _ON_THE_TREADS)
    ]
    rows = rows_of(probes)
    probe, line = faces.tree.query(segments(rows), predicate="intersects")
    # The many lines of one layered wall are not as many treads.
    heading = (rows[probe, 2:] - rows[probe, :2]) / lengths_of(rows[probe])[:, None]
    along = np.sum(((faces.rows[line, :2] + faces.rows[line, 2:]) / 2 - rows[probe, :2]) * heading, axis=1)
    crossed = np.unique(probe + 1j * np.floor(along / _NARROW_TREAD)).real.astype(int)
    counts = np.bincount(crossed, minlength=len(probes)).reshape(-1, 2).max(axis=1).tolist()
    return [count >= max(5, 2 * wall.length) for wall, count in zip(walls, counts, strict=True)]


def _is_hatched(wall: Wall, fills: Fills) -> bool:
    return fills.cover(wall.at(wall.length / 2))


def split_strays(walls: Sequence[Wall], gaps: Sequence[Gap], faces: Lines) -> tuple[list[Wall], list[ReviewNote]]:
    """Sets apart things that stand alone, unless they are drawn as the building's walls are."""
    links = neighbours(bodies(walls), 0.05) + [
        gap.walls
        for gap in gaps
        if gap.door
        or (gap.window and gap.in_line)
        or (gap.in_line and walls[gap.walls[0]].thickness == walls[gap.walls[1]].thickness)
    ]
    parts = [[walls[index] for index in group] for group in groups(len(walls), links)]
    large = [float(np.hypot(*np.ptp(rows_of(part).reshape(-1, 2), axis=0))) > _FURNITURE for part in parts]
    sizes = {wall.thickness for part, is_large in zip(parts, large, strict=True) if is_large for wall in part}
    built = {wall.thickness for part in parts if len(part) > 3 for wall in part}
    kept, review_notes = [], []
    for part, is_large in zip(parts, large, strict=True):
        usual = all(wall.thickness in sizes for wall in part) and total_length(part) > 2.5 * part[0].thickness
        slender = len(part) == 1 and part[0].length > 12 * part[0].thickness
        if is_large and built and all(wall.thickness > max(_BULKY, *built) for wall in part):
            note = _(
                "Thicker than the walls, and joined to none: dimension lines or a kerb? If a wall, move it to AP-MURO."
            )
            review_notes.append(ReviewNote(note, tuple(part)))
        elif is_large or not sizes or ((usual or slender) and not _is_part_of_a_figure(part, faces)):
            kept += part
        else:
            note = _("Small, and joined to no wall: furniture or a column? If it is a wall, move it to AP-MURO.")
            review_notes.append(ReviewNote(note, tuple(part)))
    return kept, review_notes


def _is_part_of_a_figure(part: Sequence[Wall], faces: Lines) -> bool:
    """Whether lines run on from it, as from the back of a sofa or the fold of a blanket."""
    body = shapely.union_all(bodies(part, max(wall.thickness for wall in part), 2 * SLOP))
    attached = faces.shapes[faces.tree.query(body, predicate="intersects")]
    return bool(np.sum(shapely.length(shapely.difference(attached, body))) > total_length(part) / 2)


def leftovers(faces: Lines, curves: Sequence[tuple[Point, ...]], explained: Sequence[Wall]) -> list[ReviewNote]:
    """The lines and curves on the wall layers that bound nothing that was traced."""
    long = lengths_of(faces.rows) >= _WORTH_A_NOTE
    rows, shapes = faces.rows[long], faces.shapes[long]
    shares = np.array([0.2, 0.5, 0.8])[None, :, None]
    samples = (rows[:, None, :2] * shares + rows[:, None, 2:] * (1 - shares)).reshape(-1, 2)
    around = shapely.STRtree(bodies(explained, _BESIDE_A_WALL, _BESIDE_A_WALL))
    near = np.zeros(len(samples), dtype=bool)
    near[around.query(shapely.points(samples), predicate="intersects")[0]] = True
    alone = near.reshape(-1, 3).sum(axis=1) < 2
    lines = [((x0, y0), (x1, y1)) for x0, y0, x1, y1 in rows[alone].tolist()]
    note = _("Lines on a wall layer with no second face 0.07 to 0.60 m away, or in a row like steps. Not traced.")
    review_notes = [
        ReviewNote(note, lines=tuple(lines[index] for index in group))
        for group in groups(len(lines), neighbours(shapes[alone], 0.65))
    ]
    arcs = [curve for curve in curves if sum(map(math.dist, curve, curve[1:])) >= _WORTH_A_NOTE]
    note = _("A curve on a wall layer. Curved walls are not traced or analysed.")
    return review_notes + [
        ReviewNote(note, lines=tuple(arcs[index] for index in group))
        for group in groups(len(arcs), neighbours(np.array([*map(shapely.LineString, arcs)], dtype=object), 0.65))
    ]
