"""From the lines of the wall layers to joined axes and the gaps between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing import merging, non_walls
from dxf_bridge.tracing.columns import edges_of, find_columns, into_columns
from dxf_bridge.tracing.door_arcs import DOOR_LEAF, swing_of
from dxf_bridge.tracing.face_pairing import Fills, pair_faces
from dxf_bridge.tracing.faces import distinct, read_faces, without_grid, without_leaves
from dxf_bridge.tracing.geometry import THINNEST, Box, Lines, ReviewNote, Wall, extent, united
from dxf_bridge.tracing.glazing import split_glazing
from dxf_bridge.tracing.inventory import Survey
from dxf_bridge.tracing.junctions import join, reach_caps
from dxf_bridge.tracing.layer_roles import Role
from dxf_bridge.tracing.linework import Linework
from dxf_bridge.tracing.openings import Gap, cut_openings, find_gaps
from dxf_bridge.tracing.symbols import Symbols, door_swings, read_symbols, split_fixtures, unnamed_rows
from engine.units import LENGTH_UNITS

_THICKNESS_STEP = {"in": 0.0254 / 8, "ft": 0.0254 / 8}
_METRIC_STEP = 0.005


@dataclass(frozen=True)
class Found:
    walls: list[Wall]
    gaps: list[Gap]
    review_notes: list[ReviewNote]
    symbols: Symbols
    faces: Lines


def find_walls(survey: Survey, layers: Sequence[str], unit: str, windows: Sequence[Box] = ()) -> Found:
    """`windows` are in the drawing's units; with none, all of model space is read."""
    scale = LENGTH_UNITS[unit]
    drawn, fixtures = split_fixtures(survey, layers, scale)
    faces = without_leaves(without_grid(read_faces(drawn, scale, windows)), door_swings(survey, scale))
    unnamed = unnamed_rows(survey, layers, fixtures, scale)
    fills = Fills(drawn.fills, scale)

    pieces, glazing = split_glazing(pair_faces(faces, fills), faces)
    named_columns = survey.of_role(Role.COLUMN, layers).rows(scale)
    columns = find_columns(distinct(np.vstack([named_columns, unnamed])), pieces)
    outlines = faces
    if len(named_columns) or len(columns):
        outlines = Lines(np.vstack([faces.rows, named_columns, edges_of(columns)]))
    pieces = merging.merge(merging.absorb(merging.merge(pieces)), outlines)
    pieces = merging.with_round_thicknesses(pieces, _THICKNESS_STEP.get(unit, _METRIC_STEP))
    pieces = merging.without_overlaps(non_walls.without_stubs(pieces, faces))
    pieces, review_notes = non_walls.split_odd(pieces, faces, fills)

    walls = merging.merge(reach_caps(join(into_columns(pieces, columns), outlines), outlines), outlines)
    walls = merging.with_round_thicknesses(walls, _THICKNESS_STEP.get(unit, _METRIC_STEP))
    symbols = read_symbols(survey, layers, scale, glazing, unnamed)
    walls = cut_openings(non_walls.without_corner_chips(merging.without_overlaps(walls)), symbols, faces)
    gaps = find_gaps(walls, symbols, faces)
    kept, strays = non_walls.split_strays(walls, gaps, faces)
    if strays:
        walls, gaps = kept, find_gaps(kept, symbols, faces)
    review_notes += strays

    explained = [
        *walls,
        *(gap.span for gap in gaps if gap.marked),
        *(w for review_note in review_notes for w in review_note.walls),
    ]
    review_notes += non_walls.leftovers(faces, _curves(drawn, scale, windows), explained)
    return Found(walls, gaps, review_notes, symbols, faces)


def _curves(drawn: Linework, scale: float, windows: Sequence[Box]) -> list[tuple[Point, ...]]:
    def is_door(curve: tuple[Point, ...]) -> bool:
        swing = swing_of(curve)
        return swing is not None and DOOR_LEAF[0] <= swing.radius * scale <= DOOR_LEAF[1]

    def is_wanted(x: float, y: float) -> bool:
        return not windows or any(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in windows)

    wanted = (curve for curve in drawn.curves() if is_wanted(*curve[0]) and not is_door(curve))
    return [tuple((x * scale, y * scale) for x, y in curve) for curve in wanted]


def split_partitions(walls: Sequence[Wall], light: Lines, bearing: Lines) -> tuple[list[Wall], list[Wall]]:
    """The load-bearing stretches, and those whose faces are on the layers of partitions."""
    kept, partitions = [], []
    for wall, spans, solid in zip(walls, light.along(walls, 0.5, 0.01), bearing.along(walls, 0.5, 0.01), strict=True):
        cuts = [
            (first if first > 0.35 else 0.0, last if last < wall.length - 0.35 else wall.length)
            for first, last in united(spans, 0.65)
            if extent((max(a, first), min(b, last)) for a, b in solid if a < last and b > first) < (last - first) / 2
        ]
        partitions += [wall.part(first, last) for first, last in cuts]
        kept += wall.without(cuts, THINNEST) if cuts else [wall]
    return kept, partitions
