"""The plan geometry of an entity, in world coordinates and the drawing's units."""

import math
from dataclasses import dataclass
from itertools import pairwise

from ezdxf import path as paths
from ezdxf.entities import Insert, Line, LWPolyline, Polyline
from ezdxf.math import Vec3, bulge_to_arc
from ezdxf.tools.text import plain_mtext, plain_text

from dxf_bridge.conventions import unescaped
from dxf_bridge.reading.flatten import PlacedEntity
from engine.messages import refusal
from engine.text import _

Point = tuple[float, float]
_ARC_STEP = math.radians(3)
_CURVES = ("ARC", "CIRCLE", "ELLIPSE", "SPLINE")


@dataclass(frozen=True)
class Stroke:
    """A line, one segment of a polyline, or a curve cut into chords."""

    points: tuple[Point, ...]
    width: float = 0.0
    tapered: bool = False

    @property
    def curved(self) -> bool:
        """Whether the stroke is a curve, and not one straight segment."""
        return len(self.points) > 2


def world(placed: PlacedEntity, point: Vec3) -> Point:
    """The world x and y of a point that is given in the coordinates of the entity's block."""
    moved = point if placed.matrix is None else placed.matrix.transform(point)
    return (float(moved.x), float(moved.y))


def anchor(placed: PlacedEntity) -> Point | None:
    """A point that locates the entity: its insertion point, centre or first vertex."""
    entity = placed.entity
    if entity.dxftype() in ("INSERT", "TEXT", "CIRCLE"):
        local = entity.dxf.center if entity.dxftype() == "CIRCLE" else entity.dxf.insert
        return world(placed, entity.ocs().to_wcs(local))
    for name in ("location", "insert", "defpoint", "vtx0"):
        if entity.dxf.is_supported(name) and entity.dxf.hasattr(name):
            return world(placed, Vec3(entity.dxf.get(name)))
    if entity.dxftype() == "HATCH":
        return next((world(placed, outline.start) for outline in paths.from_hatch(entity)), None)  # type: ignore[arg-type]
    return next((stroke.points[0] for stroke in strokes(placed)), None)


def vertices(placed: PlacedEntity) -> list[Vec3]:
    """The vertices of a line or a polyline, or a block's insertion point, in three dimensions."""
    entity = placed.entity
    if isinstance(entity, Line):
        points = [entity.dxf.start, entity.dxf.end]
    elif isinstance(entity, LWPolyline):
        points = list(entity.vertices_in_wcs())
    elif isinstance(entity, Polyline):
        points = list(entity.points_in_wcs())
    else:
        points = [entity.ocs().to_wcs(entity.dxf.insert)] if isinstance(entity, Insert) else []
    return points if placed.matrix is None else list(placed.matrix.transform_vertices(points))


def strokes(placed: PlacedEntity) -> list[Stroke]:
    """The segments of a line, a polyline or a curve. Empty for any other entity."""
    entity = placed.entity
    if isinstance(entity, Line):
        return [Stroke((world(placed, Vec3(entity.dxf.start)), world(placed, Vec3(entity.dxf.end))))]
    if isinstance(entity, LWPolyline) or (isinstance(entity, Polyline) and entity.is_2d_polyline):
        return _polyline_strokes(placed, entity)
    if isinstance(entity, Polyline) and entity.is_3d_polyline:
        points = [world(placed, point) for point in entity.points()]
        return [Stroke(pair) for pair in pairwise(points + points[:1] if entity.is_closed else points)]
    if entity.dxftype() in _CURVES:
        try:
            curve = paths.make_path(entity).flattening(math.inf, segments=16)
            points = [world(placed, point) for point in curve]
        except (ValueError, ArithmeticError, IndexError):
            return []
        return [Stroke(tuple(points))] if len(points) > 2 else []
    return []


def _polyline_strokes(placed: PlacedEntity, polyline: LWPolyline | Polyline) -> list[Stroke]:
    if isinstance(polyline, LWPolyline):
        level, constant = polyline.dxf.elevation, polyline.dxf.const_width
        rows = [(x, y, w0 or constant, w1 or constant, bulge) for x, y, w0, w1, bulge in polyline.get_points()]
    else:
        level = Vec3(polyline.dxf.elevation).z
        first, last = polyline.dxf.default_start_width, polyline.dxf.default_end_width
        rows = [
            (*vertex.dxf.location.vec2, vertex.dxf.start_width or first, vertex.dxf.end_width or last, vertex.dxf.bulge)
            for vertex in polyline.vertices
            if not vertex.dxf.flags & vertex.SPLINE_FRAME_CONTROL_POINT
        ]
    ocs = polyline.ocs()

    def place(x: float, y: float) -> Point:
        return world(placed, ocs.to_wcs(Vec3(x, y, level)))

    found = []
    for (x0, y0, w0, w1, bulge), (x1, y1, *_rest) in pairwise(rows + rows[:1] if polyline.is_closed else rows):
        if (x0, y0) == (x1, y1):
            continue
        between = _arc_points((x0, y0), (x1, y1), bulge) if 1e-6 < abs(bulge) < math.inf else []
        points = tuple(place(x, y) for x, y in ((x0, y0), *between, (x1, y1)))
        width = float(min(w0, w1) or max(w0, w1)) * _scale_across(placed, x1 - x0, y1 - y0)
        found.append(Stroke(points, width, not math.isclose(w0, w1, rel_tol=0.01)))
    return found


def _arc_points(start: Point, end: Point, bulge: float) -> list[Point]:
    centre, _first, _last, radius = bulge_to_arc(start, end, bulge)
    sweep = 4 * math.atan(bulge)
    steps = max(2, math.ceil(abs(sweep) / _ARC_STEP))
    first = math.atan2(start[1] - centre.y, start[0] - centre.x)
    angles = (first + sweep * step / steps for step in range(1, steps))
    return [(centre.x + radius * math.cos(angle), centre.y + radius * math.sin(angle)) for angle in angles]


def _scale_across(placed: PlacedEntity, dx: float, dy: float) -> float:
    """How much the enclosing blocks stretch a width measured square to this direction."""
    if placed.matrix is None:
        return 1.0
    along = placed.matrix.transform_direction(Vec3(dx, dy))
    across = placed.matrix.transform_direction(Vec3(-dy, dx))
    lengths = along.vec2.magnitude * math.hypot(dx, dy)
    return float(abs(along.cross(across).z) / lengths) if lengths else 0.0


def attributes(placed: PlacedEntity) -> dict[str, str]:
    """A block's attributes that have a value, decoded, by upper-case tag."""
    insert = placed.entity
    assert isinstance(insert, Insert)
    block = insert.block()
    constants = [definition for definition in block.attdefs() if definition.is_const] if block is not None else []
    found: dict[str, str] = {}
    for attribute in (*insert.attribs, *constants):
        tag = unescaped(attribute.dxf.get("tag", "")).strip().upper()
        if attribute.has_embedded_mtext_entity:
            text = str(plain_mtext(attribute.virtual_mtext_entity().text))
        else:
            text = plain_text(attribute.dxf.get("text", ""))
        value = unescaped(text).strip()
        if value:
            add_attribute(found, tag, value, placed.handle)
    return found


def add_attribute(found: dict[str, str], tag: str, value: str, handle: str) -> None:
    """Adds an attribute to those found, and refuses a tag that already has another value."""
    if found.setdefault(tag, value) != value:
        text = _("Attribute {tag} appears twice, as {first} and {second}.", tag=tag, first=found[tag], second=value)
        raise refusal("attribute-twice", text, handle=handle)
