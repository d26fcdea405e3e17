"""How much of an entity shows in CAD: it may be invisible, clipped with XCLIP, or in a block on a frozen layer."""

from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise

import shapely
from ezdxf.document import Drawing
from ezdxf.entities import DXFGraphic, Insert
from ezdxf.math import Vec2
from ezdxf.xclip import XClip

from dxf_bridge.conventions import unescaped
from dxf_bridge.reading.entity_geometry import Point, Stroke
from dxf_bridge.reading.flatten import BlockReference, PlacedEntity

_BOUNDARY_TOLERANCE = 1e-4
"""How far a line may lie beyond a clip, as a share of its size. Clips are often snapped to wall axes."""


class Hidden(Enum):
    """The reason why an entity is not displayed."""

    INVISIBLE = auto()
    CLIPPED = auto()
    OTHER_STATE = auto()
    """It belongs to a visibility state that its dynamic block is not in."""


def _is_dynamic(insert: Insert) -> bool:
    block = insert.block()
    if block is None:
        return False
    record = block.block_record
    has_parameters = record.has_extension_dict and "ACAD_ENHANCEDBLOCK" in record.get_extension_dict()
    return has_parameters or block.name.upper().startswith("*U") or record.has_xdata("AcDbDynamicBlockGUID")


def invisibility(placed: PlacedEntity) -> Hidden | None:
    """Why the entity, or a block that holds it, is flagged invisible. None if neither is."""
    chain = [*(parent.insert for parent in placed.parents), placed.entity]
    found = None
    for depth, entity in enumerate(chain):
        if isinstance(entity, DXFGraphic) and entity.dxf.get("invisible", 0):
            if depth and _is_dynamic(placed.parents[depth - 1].insert):
                return Hidden.OTHER_STATE
            found = Hidden.INVISIBLE
    return found


def is_off_or_frozen(document: Drawing, layer: str) -> bool:
    """Whether the drawing's layer table has this layer switched off or frozen."""
    entry = document.layers.get(layer) if layer in document.layers else None
    return entry is not None and bool(entry.is_off() or entry.is_frozen())


def frozen_parent_layer(document: Drawing, placed: PlacedEntity) -> str | None:
    """The frozen layer of a block that holds the entity. A layer that is only off hides nothing on other layers."""
    for parent in placed.parents:
        if parent.layer in document.layers and document.layers.get(parent.layer).is_frozen():
            return unescaped(parent.layer)
    return None


class Clips:
    """The XCLIP boundaries of a drawing's block references, in world coordinates."""

    def __init__(self) -> None:
        self._known: dict[BlockReference, tuple[shapely.Geometry, bool] | None] = {}

    def _around(self, placed: PlacedEntity) -> list[tuple[shapely.Geometry, bool]]:
        for parent in placed.parents:
            if parent not in self._known:
                self._known[parent] = _boundary(parent)
        return [clip for parent in placed.parents if (clip := self._known[parent])]

    def apply_to(self, placed: PlacedEntity) -> bool:
        """Whether any block that holds the entity is clipped."""
        return bool(self._around(placed))

    def shows(self, placed: PlacedEntity, point: Point) -> bool:
        """Whether every clip around the entity leaves this point in view."""
        return all(shapely.intersects_xy(area, *point) != inverted for area, inverted in self._around(placed))

    def split(self, placed: PlacedEntity, stroke: Stroke) -> tuple[list[Stroke], list[Stroke]]:
        """The parts of a stroke that show, and the parts that are clipped. A curve is not cut: it shows if any does."""
        shown, clipped = [], []
        for start, end in pairwise(stroke.points):
            line = shapely.LineString([start, end])
            if line.length == 0:
                return [stroke], []
            kept: shapely.Geometry = line
            for area, inverted in self._around(placed):
                clipped += _pieces(kept.intersection(area) if inverted else kept.difference(area), stroke)
                kept = kept.difference(area) if inverted else kept.intersection(area)
            shown += _pieces(kept, stroke)
        return [stroke] if shown and (stroke.curved or not clipped) else shown, clipped


def _pieces(lines: shapely.Geometry, stroke: Stroke) -> list[Stroke]:
    parts = (part for part in shapely.get_parts(lines) if part.length > 0)
    return [replace(stroke, points=(part.coords[0], part.coords[-1])) for part in parts]


def _boundary(parent: BlockReference) -> tuple[shapely.Geometry, bool] | None:
    """The area within the clip, and whether the clip is inverted, so that it hides that area."""
    if not parent.insert.has_extension_dict:
        return None
    clip = XClip(parent.insert)
    spatial = clip.get_spatial_filter()
    if spatial is None or not clip.is_clipping_enabled:
        return None
    inverted = clip.is_inverted_clip
    corners = list(clip.get_block_clipping_path().inner_polygon() if inverted else spatial.boundary_vertices)
    if len(corners) == 2:
        # A rectangle is square to the view in which it was drawn, so it gets its corners before it is turned.
        (left, bottom), (right, top) = corners
        corners = Vec2.list([(left, bottom), (right, bottom), (right, top), (left, top)])
    matrix = parent.matrix if inverted else spatial.inverse_insert_matrix @ parent.matrix
    points = [(point.x, point.y) for point in matrix.transform_vertices(corners)]
    if len(points) < 3 or not all(abs(value) < 1e12 for point in points for value in point):
        return None
    area = shapely.make_valid(shapely.Polygon(points))
    margin = _BOUNDARY_TOLERANCE * area.area**0.5
    return area.buffer(-margin if inverted else margin, join_style="mitre"), inverted
