"""Draws a trace into the architect's drawing as ordinary markup, in its own coordinates and units."""

from collections.abc import Iterable, Sequence

import shapely
from ezdxf.document import Drawing

from dxf_bridge import template
from dxf_bridge.conventions import Kind, format_storeys
from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.geometry import Wall
from dxf_bridge.tracing.plan_frames import TracedPlan
from dxf_bridge.tracing.tracer import Trace
from engine.messages import Message
from engine.text import Translate, _
from engine.units import LENGTH_UNITS

_NOTE_WIDTH = 4.0
_MTEXT_ESCAPES = str.maketrans({"\\": "\\\\", "{": "\\{", "}": "\\}", "\n": " ", "\r": " ", "^": "^ "})


def draw_trace(document: Drawing, trace: Trace, translate: Translate = str) -> list[Message]:
    """Adds the traced markup and its review notes to the drawing, and returns any messages about doing so."""
    messages = []
    if template.raise_version(document):
        text = _("The drawing is DXF R12, which cannot hold the markup. The result is R2000.")
        messages.append(Message("info", "version-raised", text))
    template.add_template(document, trace.unit)
    writer = _MarkupWriter(document, LENGTH_UNITS[trace.unit], translate)
    for plan in trace.plans:
        writer.plan(plan, trace.layer_suffix)
    for note in trace.review_notes:
        writer.axes(note.walls, Kind.DOUBT.layer)
        for line in note.lines:
            writer.polyline(line, Kind.DOUBT.layer)
        writer.note(translate(note.text), note.place, Kind.DOUBT.layer)
    if trace.needs_project_block and trace.plans:
        x, y = min(trace.plans[0].corners or [(0.0, 0.0)], key=lambda corner: corner[0] - corner[1])
        template.insert_block(document, Kind.PROJECT, writer.point((x, y)), {template.UNITS_TAG: trace.unit})
    return messages


class _MarkupWriter:
    def __init__(self, document: Drawing, scale: float, translate: Translate) -> None:
        self.document, self.space = document, document.modelspace()
        self.scale, self.translate = scale, translate

    def point(self, point: Point) -> Point:
        """A point in metres, converted to drawing units."""
        return (round(point[0] / self.scale, 7) + 0.0, round(point[1] / self.scale, 7) + 0.0)

    def polyline(self, points: Iterable[Point], layer: str, width: float = 0.0, closed: bool = False) -> None:
        """Draws a polyline whose points and width are in metres."""
        style = {"layer": layer, "const_width": round(width / self.scale, 7)}
        self.space.add_lwpolyline([self.point(point) for point in points], "xy", close=closed, dxfattribs=style)

    def axes(self, walls: Sequence[Wall], layer: str) -> None:
        """Draws each wall as a polyline as wide as the wall is thick."""
        for wall in walls:
            self.polyline((wall.start, wall.end), layer, wall.thickness)

    def outline(self, shape: shapely.Polygon, layer: str) -> None:
        """Draws a polygon's exterior as a closed polyline."""
        self.polyline([(x, y) for x, y in shapely.get_coordinates(shape.exterior)[:-1].tolist()], layer, closed=True)

    def note(self, text: str, at: Point, layer: str) -> None:
        """Writes a text as MTEXT, with its formatting characters escaped."""
        style = {
            "layer": layer,
            "style": template.TEXT_STYLE,
            "insert": self.point(at),
            "char_height": template.TEXT_HEIGHT / self.scale,
            "width": _NOTE_WIDTH / self.scale,
        }
        self.space.add_mtext(text.translate(_MTEXT_ESCAPES), dxfattribs=style)

    def plan(self, plan: TracedPlan, suffix: str) -> None:
        """Draws a plan's markup, on layers whose names end in `suffix`."""

        def layer(kind: Kind) -> str:
            return template.add_layer(self.document, kind, suffix)

        self.axes(plan.walls, layer(Kind.WALL))
        self.axes(plan.partitions, layer(Kind.PARTITION))
        for window in plan.windows:
            self.space.add_line(self.point(window.start), self.point(window.end), {"layer": layer(Kind.OPENING)})
        if plan.slab is not None:
            self.outline(plan.slab, layer(Kind.SLAB))
            text = _("Proposed slab. Add its eaves and balconies, and draw stair wells and patios on AP-VACIO.")
            left, bottom, _right, _top = plan.slab.bounds
            self.note(self.translate(text), (left, bottom - 0.3), Kind.NOTE.layer)
        if plan.frame is not None and plan.origin is not None:
            self.outline(plan.frame, Kind.PLAN.layer)
            storeys = format_storeys(plan.storeys) if plan.storeys else "?"
            template.insert_block(self.document, Kind.PLAN, self.point(plan.origin), {"PISOS": storeys})
