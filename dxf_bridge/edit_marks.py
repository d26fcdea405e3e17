"""Adds suggested marks to the drafter's drawing and outlines the alternatives. Nothing is erased."""

from collections.abc import Iterator, Sequence

from ezdxf.document import Drawing
from ezdxf.entities import DXFGraphic

from dxf_bridge import markup
from dxf_bridge.annotate.dxf import clear_results, painted_bytes
from dxf_bridge.annotate.free_space import FreeSpace
from dxf_bridge.annotate.panel import Page
from dxf_bridge.annotate.shapes import Colour, Line, Picture, circle
from dxf_bridge.conventions import RESULT_PREFIX, Kind, Storeys, format_storeys, shared_storeys
from dxf_bridge.markup import Mark, Markup
from dxf_bridge.template import add_layer, raise_version
from engine.model.geometry import Point, Segment
from engine.text import Text, Translate
from engine.units import LENGTH_UNITS

_KINDS: dict[type, Kind] = {mark: kind for kind, mark in markup.LINE_MARKS.items()}
_KINDS[markup.TieColumn] = Kind.TIE_COLUMN
_OPTION_COLOURS = (Colour.CENTRE, Colour.WARNING, Colour.UNCHECKED)


def drawing_with_changes(
    document: Drawing,
    source: Markup,
    applied: Sequence[Mark],
    options: Sequence[Sequence[Mark]],
    description: Sequence[tuple[Text, Sequence[Text]]],
    translate: Translate,
) -> bytes:
    """The DXF file of the drawing with the `applied` marks, an outline of each option, and their description.

    The document is left as it was, except that earlier results are cleared and the new layers remain.
    """
    size = LENGTH_UNITS[source.units]
    raise_version(document)
    clear_results(document)
    picture = _options(source, options)
    page = Page(translate)
    for heading, lines in description:
        page.heading(heading)
        for line in lines:
            page.write(line, left=0.3)
    corners = [point for mark in source.marks if mark.holds_for(1) for point in mark.points]
    near = Line("", Colour.PLAIN, tuple(corners)).box
    space = FreeSpace(document, size)
    space.take(near)
    picture.shapes += space.place(page.picture, near).shapes
    added = [_draw(document, mark, *placed, size) for mark in applied for placed in _in_each_plan(source, mark)]
    content = painted_bytes(document, picture, size)
    for entity in added:
        document.modelspace().delete_entity(entity)
    return content


def _draw(document: Drawing, mark: Mark, storeys: Storeys, points: list[Point], size: float) -> DXFGraphic:
    wall_type, thickness = (mark.type, mark.thickness) if isinstance(mark, markup.Wall) else (None, None)
    suffix = (f"-{wall_type}" if wall_type else "") + f"-P{format_storeys(storeys)}"
    attributes = {"layer": add_layer(document, _KINDS[type(mark)], suffix)}
    drawn = [(x / size, y / size) for x, y in points]
    if len(drawn) == 1:
        return document.modelspace().add_point(drawn[0], attributes)
    width = {"const_width": thickness / size} if thickness else {}
    return document.modelspace().add_lwpolyline(drawn, dxfattribs=attributes | width)


def _in_each_plan(source: Markup, mark: Mark) -> Iterator[tuple[Storeys, list[Point]]]:
    """For each plan that shows the mark, the storeys that they share and the mark's points in that plan."""
    assert mark.span is not None
    for plan in source.plans or (markup.Plan(mark.span, (0.0, 0.0)),):
        if storeys := shared_storeys(plan.storeys, mark.span):
            yield storeys, [(x + plan.offset[0], y + plan.offset[1]) for x, y in mark.points]


def _options(source: Markup, options: Sequence[Sequence[Mark]]) -> Picture:
    """The outlines of what each option changes, each a little wider than the last so that all show at once."""
    shapes: dict[Line, None] = {}
    for number, (marks, colour) in enumerate(zip(options, _OPTION_COLOURS, strict=False), 1):
        layer, margin = f"{RESULT_PREFIX}OPCION-{number}", 0.05 * number
        for mark in marks:
            for _storeys, points in _in_each_plan(source, mark):
                if isinstance(mark, markup.Wall):
                    outline = Segment(*points).rectangle((mark.thickness or 0) + 2 * margin, margin)
                    shapes[Line(layer, colour, outline, True, 0.02)] = None
                elif isinstance(mark, markup.TieColumn):
                    shapes[circle(layer, colour, points[0], 0.12 + margin)] = None
    return Picture(list(shapes))
