"""Tells walls from the other things that an architect leaves on the wall layer."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.tracing.connectivity import close_pairs, connected_groups, touching_groups
from dxf_bridge.tracing.face_pairing import HatchedAreas
from dxf_bridge.tracing.geometry import ReviewNote, Wall, WallsAndNotes, total_length, typical_thickness
from dxf_bridge.tracing.line_arrays import (
    LineIndex,
    Shapes,
    directions_of,
    end_points,
    lengths_of,
    rows_of,
    segments,
    wall_rectangles,
)
from dxf_bridge.tracing.linework import Curve
from dxf_bridge.tracing.merging import in_line, is_stub
from dxf_bridge.tracing.openings import Gap, capped_ends
from dxf_bridge.tracing.tolerances import TOLERANCE
from engine.text import Text, _

_MAX_FURNITURE_DIAGONAL = 2.6
"""The diagonal of a large sofa or bed."""
_MIN_FURNITURE_DEPTH = 0.24
_TREAD_PROBE_OFFSET = 0.3
_MIN_TREAD_DEPTH = 0.2
_MIN_REPORTED_LENGTH = 0.6
_WALL_MARGIN = 0.16
_MAX_JAMB_DISTANCE = 3.0


def without_stubs(pieces: Sequence[Wall], faces: LineIndex) -> list[Wall]:
    """The pieces, less the stubs that are only the gap of a doorway. A jamb on a wall, or in line with one, stays."""
    walls = [piece for piece in pieces if not is_stub(piece)]
    thicknesses = {wall.thickness for wall in walls if wall.length > 3 * wall.thickness}
    stubs = [piece for piece in pieces if is_stub(piece) and piece.thickness in thicknesses and piece.length > 0.04]
    if not stubs:
        return walls
    stubs_and_walls = stubs + walls
    lined_up = {
        partner
        for index, partner, begin, finish in in_line(stubs_and_walls, _MAX_JAMB_DISTANCE, TOLERANCE)
        if index >= len(stubs) and (begin > stubs_and_walls[index].length - TOLERANCE or finish < TOLERANCE)
    }
    ends = zip(stubs, _ends_on(stubs, walls), capped_ends(stubs, faces), strict=True)
    return walls + [
        stub
        for index, (stub, (start, end), (start_closed, end_closed)) in enumerate(ends)
        if index in lined_up or (start != end and not (start_closed if start else end_closed))
    ]


def without_corner_fragments(walls: Sequence[Wall]) -> list[Wall]:
    """The walls, less the fragments in the outer quarter of a corner, which neither axis reaches."""
    long = [wall for wall in walls if wall.length > wall.thickness]
    short = [wall for wall in walls if wall.length <= wall.thickness]
    if not short:
        return long
    corners = shapely.STRtree(wall_rectangles(long, np.array([wall.thickness / 2 for wall in long]), TOLERANCE))
    inside = set(corners.query(segments(rows_of(short)), predicate="within")[0].tolist())
    return long + [wall for index, wall in enumerate(short) if index not in inside]


def _ends_on(pieces: Sequence[Wall], walls: Sequence[Wall]) -> list[tuple[bool, bool]]:
    """Whether each piece's start and its end touch a wall other than itself."""
    edges = [piece.part(along - TOLERANCE, along + TOLERANCE) for piece in pieces for along in (0.0, piece.length)]
    found = np.zeros(len(edges), dtype=bool)
    tree = shapely.STRtree(wall_rectangles(walls, TOLERANCE))
    for edge, index in tree.query(wall_rectangles(edges, side_margin=TOLERANCE), predicate="intersects").T.tolist():
        found[edge] |= walls[index] is not pieces[edge // 2]
    return [(start, end) for start, end in found.reshape(-1, 2).tolist()]


def split_furniture(walls: Sequence[Wall], faces: LineIndex, hatches: HatchedAreas) -> WallsAndNotes:
    """The walls, and notes on furniture, steps and handrails, which join no wall and have no wall's thickness."""
    if not walls:
        return [], []
    furniture_depth = max(_MIN_FURNITURE_DEPTH, 1.35 * typical_thickness(walls))
    suspects = [
        wall
        for wall, rail in zip(walls, _beside_treads(walls, faces), strict=True)
        if rail or (wall.thickness >= furniture_depth and wall.length < 10 * wall.thickness)
    ]
    closed_off = {
        wall
        for wall, on_wall, capped in zip(suspects, _ends_on(suspects, walls), capped_ends(suspects, faces), strict=True)
        if not any(on_wall[end] and not capped[end] for end in (0, 1))
    }
    confirmed = [wall for wall in walls if wall not in closed_off]
    if closed_off and 2 * sum(hatches.cover(wall.middle) for wall in confirmed) > len(confirmed):
        confirmed += [wall for wall in closed_off if hatches.cover(wall.middle)]
    thicknesses = {wall.thickness for wall in confirmed}
    rejected = [wall for wall in suspects if wall.thickness not in thicknesses]
    text = _("Unlike the walls, and joined to none: furniture, steps or a handrail? If a wall, move it to AP-MURO.")
    notes = [ReviewNote(text, tuple(group)) for group in touching_groups(rejected)]
    return [wall for wall in walls if wall.thickness in thicknesses], notes


def _beside_treads(walls: Sequence[Wall], faces: LineIndex) -> list[bool]:
    """Whether lines leave one of a wall's faces at about a tread's spacing."""
    probes = [
        wall.probe_along(0.0, wall.length, offset)
        for wall in walls
        for offset in (wall.thickness / 2 + _TREAD_PROBE_OFFSET, -wall.thickness / 2 - _TREAD_PROBE_OFFSET)
    ]
    rows, (probe, line) = rows_of(probes), faces.crossings(probes)
    # The many lines of one layered wall are not as many treads.
    heading = directions_of(rows[probe])
    along = np.sum(((faces.rows[line, :2] + faces.rows[line, 2:]) / 2 - rows[probe, :2]) * heading, axis=1)
    crossed = np.unique(probe + 1j * np.floor(along / _MIN_TREAD_DEPTH)).real.astype(int)
    counts = np.bincount(crossed, minlength=len(probes)).reshape(-1, 2).max(axis=1).tolist()
    return [count >= max(5, 2 * wall.length) for wall, count in zip(walls, counts, strict=True)]


def split_isolated(walls: Sequence[Wall], gaps: Sequence[Gap], faces: LineIndex) -> WallsAndNotes:
    """The walls, and notes on the isolated pieces that are not drawn as the building's walls are."""
    alike = {gap for gap in gaps if walls[gap.walls[0]].thickness == walls[gap.walls[1]].thickness}
    openings = (gap.walls for gap in gaps if gap.door or (gap.in_line and (gap.window or gap in alike)))
    parts = touching_groups(walls, openings)
    large = [float(np.hypot(*np.ptp(end_points(part), axis=0))) > _MAX_FURNITURE_DIAGONAL for part in parts]
    thicknesses = {wall.thickness for part, is_large in zip(parts, large, strict=True) if is_large for wall in part}
    thickest = max((wall.thickness for part in parts if len(part) > 3 for wall in part), default=math.inf)
    kept, review_notes = [], []
    for part, is_large in zip(parts, large, strict=True):
        usual = all(wall.thickness in thicknesses for wall in part) and total_length(part) > 2.5 * part[0].thickness
        slender = len(part) == 1 and part[0].length > 12 * part[0].thickness
        if is_large and all(wall.thickness > max(_MIN_FURNITURE_DEPTH, thickest) for wall in part):
            text = _(
                "Thicker than the walls, and joined to none: dimension lines or a kerb? If a wall, move it to AP-MURO."
            )
            review_notes.append(ReviewNote(text, tuple(part)))
        elif is_large or not thicknesses or ((usual or slender) and not _is_part_of_symbol(part, faces)):
            kept += part
        else:
            text = _("Small, and joined to no wall: furniture or a column? If it is a wall, move it to AP-MURO.")
            review_notes.append(ReviewNote(text, tuple(part)))
    return kept, review_notes


def _is_part_of_symbol(part: Sequence[Wall], faces: LineIndex) -> bool:
    """Whether lines run on from it, as from the back of a sofa or the fold of a blanket."""
    body = shapely.union_all(wall_rectangles(part, max(wall.thickness for wall in part), 2 * TOLERANCE))
    attached = faces.shapes[faces.tree.query(body, predicate="intersects")]
    return bool(np.sum(shapely.length(shapely.difference(attached, body))) > total_length(part) / 2)


def untraced_lines(faces: LineIndex, curves: Sequence[Curve], explained: Sequence[Wall]) -> list[ReviewNote]:
    """Notes on the lines and curves of the wall layers that bound nothing that was traced."""
    long = lengths_of(faces.rows) >= _MIN_REPORTED_LENGTH
    rows, shapes = faces.rows[long], faces.shapes[long]
    shares = np.array([0.2, 0.5, 0.8])[None, :, None]
    samples = (rows[:, None, :2] * shares + rows[:, None, 2:] * (1 - shares)).reshape(-1, 2)
    around = shapely.STRtree(wall_rectangles(explained, _WALL_MARGIN, _WALL_MARGIN))
    near = np.zeros(len(samples), dtype=bool)
    near[around.query(shapely.points(samples), predicate="intersects")[0]] = True
    alone = near.reshape(-1, 3).sum(axis=1) < 2
    lines = [((x0, y0), (x1, y1)) for x0, y0, x1, y1 in rows[alone].tolist()]
    text = _("Lines on a wall layer with no second face 0.07 to 0.60 m away, or in a row like steps. Not traced.")
    notes = _notes_by_group(text, lines, shapes[alone])
    arcs = [curve for curve in curves if sum(map(math.dist, curve, curve[1:])) >= _MIN_REPORTED_LENGTH]
    text = _("A curve on a wall layer. Curved walls are not traced or analysed.")
    return notes + _notes_by_group(text, arcs, np.array([*map(shapely.LineString, arcs)], dtype=object))


def _notes_by_group(text: Text, lines: Sequence[Curve], shapes: Shapes) -> list[ReviewNote]:
    return [ReviewNote(text, lines=tuple(group)) for group in connected_groups(lines, close_pairs(shapes, 0.65))]
