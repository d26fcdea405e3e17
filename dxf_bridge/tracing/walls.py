"""From the lines of the wall layers to joined axes and the gaps between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing import merging, non_walls
from dxf_bridge.tracing.columns import edges_of, extend_into_columns, find_columns
from dxf_bridge.tracing.door_arcs import DOOR_LEAF_WIDTHS, door_arc_of
from dxf_bridge.tracing.face_pairing import HatchedAreas, pair_faces
from dxf_bridge.tracing.faces import read_faces, unique_lines, without_door_leaves, without_grid_lines
from dxf_bridge.tracing.geometry import MIN_THICKNESS, Box, LineIndex, ReviewNote, Wall, covered_length, merge_spans
from dxf_bridge.tracing.glazing import split_glazing
from dxf_bridge.tracing.inventory import Inventory
from dxf_bridge.tracing.junctions import extend_to_end_caps, join_axes
from dxf_bridge.tracing.layer_roles import Role
from dxf_bridge.tracing.linework import Linework
from dxf_bridge.tracing.openings import Gap, cut_openings, find_gaps
from dxf_bridge.tracing.symbols import Symbols, read_symbols, scaled_door_arcs, split_fixtures, unnamed_rows
from engine.units import LENGTH_UNITS

_THICKNESS_STEP = {"in": 0.0254 / 8, "ft": 0.0254 / 8}
_METRIC_STEP = 0.005


@dataclass(frozen=True)
class DetectedWalls:
    walls: list[Wall]
    gaps: list[Gap]
    review_notes: list[ReviewNote]
    symbols: Symbols
    faces: LineIndex


def find_walls(inventory: Inventory, layers: Sequence[str], unit: str, windows: Sequence[Box] = ()) -> DetectedWalls:
    """`windows` are in the drawing's units; with none, all of model space is read."""
    scale = LENGTH_UNITS[unit]
    drawn, fixtures = split_fixtures(inventory, layers, scale)
    faces = without_door_leaves(
        without_grid_lines(read_faces(drawn, scale, windows)), scaled_door_arcs(inventory, scale)
    )
    unnamed = unnamed_rows(inventory, layers, fixtures, scale)
    hatches = HatchedAreas(drawn.hatches, scale)

    pieces, glazing = split_glazing(pair_faces(faces, hatches), faces)
    named_columns = inventory.linework_with_role(Role.COLUMN, layers).rows(scale)
    columns = find_columns(unique_lines(np.vstack([named_columns, unnamed])), pieces)
    outlines = faces
    if len(named_columns) or len(columns):
        outlines = LineIndex(np.vstack([faces.rows, named_columns, edges_of(columns)]))
    pieces = merging.merge(merging.absorb_short_pieces(merging.merge(pieces)), outlines)
    pieces = merging.with_rounded_thicknesses(pieces, _THICKNESS_STEP.get(unit, _METRIC_STEP))
    pieces = merging.without_overlaps(non_walls.without_stubs(pieces, faces))
    pieces, review_notes = non_walls.split_furniture(pieces, faces, hatches)

    walls = merging.merge(
        extend_to_end_caps(join_axes(extend_into_columns(pieces, columns), outlines), outlines), outlines
    )
    walls = merging.with_rounded_thicknesses(walls, _THICKNESS_STEP.get(unit, _METRIC_STEP))
    symbols = read_symbols(inventory, layers, scale, glazing, unnamed)
    walls = cut_openings(non_walls.without_corner_fragments(merging.without_overlaps(walls)), symbols, faces)
    gaps = find_gaps(walls, symbols, faces)
    kept, isolated = non_walls.split_isolated(walls, gaps, faces)
    if isolated:
        walls, gaps = kept, find_gaps(kept, symbols, faces)
    review_notes += isolated

    explained = [
        *walls,
        *(gap.span for gap in gaps if gap.marked),
        *(w for review_note in review_notes for w in review_note.walls),
    ]
    review_notes += non_walls.untraced_lines(faces, _curves(drawn, scale, windows), explained)
    return DetectedWalls(walls, gaps, review_notes, symbols, faces)


def _curves(drawn: Linework, scale: float, windows: Sequence[Box]) -> list[tuple[Point, ...]]:
    def is_door(curve: tuple[Point, ...]) -> bool:
        door_arc = door_arc_of(curve)
        return door_arc is not None and DOOR_LEAF_WIDTHS[0] <= door_arc.radius * scale <= DOOR_LEAF_WIDTHS[1]

    def is_wanted(x: float, y: float) -> bool:
        return not windows or any(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in windows)

    wanted = (curve for curve in drawn.curves() if is_wanted(*curve[0]) and not is_door(curve))
    return [tuple((x * scale, y * scale) for x, y in curve) for curve in wanted]


def split_partitions(
    walls: Sequence[Wall], partition_lines: LineIndex, bearing_lines: LineIndex
) -> tuple[list[Wall], list[Wall]]:
    """The load-bearing stretches, and those whose faces are on the layers of partitions."""
    kept, partitions = [], []
    for wall, spans, solid in zip(
        walls, partition_lines.along(walls, 0.5, 0.01), bearing_lines.along(walls, 0.5, 0.01), strict=True
    ):
        cuts = [
            (first if first > 0.35 else 0.0, last if last < wall.length - 0.35 else wall.length)
            for first, last in merge_spans(spans, 0.65)
            if covered_length((max(a, first), min(b, last)) for a, b in solid if a < last and b > first)
            < (last - first) / 2
        ]
        partitions += [wall.part(first, last) for first, last in cuts]
        kept += wall.without(cuts, MIN_THICKNESS) if cuts else [wall]
    return kept, partitions
