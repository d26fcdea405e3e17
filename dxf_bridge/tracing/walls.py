"""From the lines of the wall layers to joined axes and the gaps between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dxf_bridge.tracing import merging, non_walls
from dxf_bridge.tracing.columns import edges_of, extend_into_columns, find_columns
from dxf_bridge.tracing.door_arcs import door_arc_of
from dxf_bridge.tracing.face_pairing import HatchedAreas, pair_faces
from dxf_bridge.tracing.faces import read_faces, unique_lines, without_door_leaves, without_grid_lines
from dxf_bridge.tracing.geometry import ReviewNote, Wall, covered_length, merge_spans
from dxf_bridge.tracing.glazing import split_glazing
from dxf_bridge.tracing.inventory import Inventory
from dxf_bridge.tracing.junctions import extend_to_end_caps, join_axes
from dxf_bridge.tracing.layer_roles import Role
from dxf_bridge.tracing.line_arrays import LineIndex
from dxf_bridge.tracing.linework import Curve, Linework
from dxf_bridge.tracing.openings import Gap, cut_openings, find_gaps
from dxf_bridge.tracing.symbols import Symbols, read_symbols, scaled_door_arcs, split_fixtures, unnamed_rows
from dxf_bridge.tracing.tolerances import MIN_THICKNESS
from engine.units import LENGTH_UNITS

_METRIC_STEP, _IMPERIAL_STEP = 0.005, 0.0254 / 8
"""Traced thicknesses are rounded to 5 mm, or to an eighth of an inch."""


@dataclass(frozen=True)
class DetectedWalls:
    """The wall axes found on some layers, the gaps between them and the lines that they came from, in metres."""

    walls: list[Wall]
    gaps: list[Gap]
    review_notes: list[ReviewNote]
    symbols: Symbols
    faces: LineIndex


def find_walls(inventory: Inventory, layers: Sequence[str], unit: str) -> DetectedWalls:
    """The walls and openings that these layers hold, if the drawing is in this unit."""
    scale, step = LENGTH_UNITS[unit], _IMPERIAL_STEP if unit in ("in", "ft") else _METRIC_STEP
    drawn, fixtures = split_fixtures(inventory, layers, scale)
    faces = without_grid_lines(read_faces(drawn, scale, inventory.windows))
    faces = without_door_leaves(faces, scaled_door_arcs(inventory, scale))
    unnamed = unnamed_rows(inventory, layers, fixtures, scale)
    hatches = HatchedAreas(drawn.hatches, scale)

    pieces, glazing = split_glazing(pair_faces(faces, hatches), faces)
    named_columns = inventory.linework_with_role(Role.COLUMN, layers).rows(scale)
    columns = find_columns(unique_lines(np.vstack([named_columns, unnamed])), pieces)
    outlines = faces
    if len(named_columns) or len(columns):
        outlines = LineIndex(np.vstack([faces.rows, named_columns, edges_of(columns)]))
    pieces = merging.merge(merging.absorb_short_pieces(merging.merge(pieces)), outlines)
    pieces = merging.with_rounded_thicknesses(pieces, step)
    pieces = merging.without_overlaps(non_walls.without_stubs(pieces, faces))
    pieces, review_notes = non_walls.split_furniture(pieces, faces, hatches)

    walls = extend_to_end_caps(join_axes(extend_into_columns(pieces, columns), outlines), outlines)
    walls = merging.with_rounded_thicknesses(merging.merge(walls, outlines), step)
    symbols = read_symbols(inventory, layers, scale, glazing, unnamed)
    walls = cut_openings(non_walls.without_corner_fragments(merging.without_overlaps(walls)), symbols, faces)
    gaps = find_gaps(walls, symbols, faces)
    kept, isolated = non_walls.split_isolated(walls, gaps, faces)
    if isolated:
        walls, gaps = kept, find_gaps(kept, symbols, faces)
    review_notes += isolated

    noted = (wall for note in review_notes for wall in note.walls)
    explained = [*walls, *(gap.span for gap in gaps if gap.marked), *noted]
    review_notes += non_walls.untraced_lines(faces, _curves(inventory, drawn, scale), explained)
    return DetectedWalls(walls, gaps, review_notes, symbols, faces)


def _curves(inventory: Inventory, drawn: Linework, scale: float) -> list[Curve]:
    """The curves on the wall layers that are not door arcs, in metres."""
    curves = (curve for curve in drawn.curves() if inventory.in_windows(*curve[0]))
    others = (curve for curve in curves if not ((arc := door_arc_of(curve)) and arc.has_door_width(scale)))
    return [tuple((x * scale, y * scale) for x, y in curve) for curve in others]


def split_partitions(walls: Sequence[Wall], light: LineIndex, bearing: LineIndex) -> tuple[list[Wall], list[Wall]]:
    """The structural walls and the partitions, told apart by the lines of the partition layers and of the others."""
    kept, partitions = [], []
    for wall, spans, solid in zip(walls, light.along(walls, 0.5, 0.01), bearing.along(walls, 0.5, 0.01), strict=True):
        cuts = []
        for first, last in merge_spans(spans, 0.65):
            structural = covered_length((max(a, first), min(b, last)) for a, b in solid if a < last and b > first)
            if structural < (last - first) / 2:
                cuts.append((first if first > 0.35 else 0.0, last if last < wall.length - 0.35 else wall.length))
        partitions += [wall.part(first, last) for first, last in cuts]
        kept += wall.without(cuts, MIN_THICKNESS)
    return kept, partitions
