"""Adds marks to the drafter's drawing, and shows other options beside them. Nothing of the drafter's is erased."""

from collections.abc import Iterator, Sequence

from ezdxf.document import Drawing

from dxf_bridge import markup
from dxf_bridge.annotate.dxf import clear_results, painted_bytes
from dxf_bridge.annotate.free_space import FreeSpace
from dxf_bridge.annotate.panel import Page
from dxf_bridge.annotate.shapes import Colour, Line, Picture, circle
from dxf_bridge.conventions import RESULT_PREFIX, Kind
from dxf_bridge.markup import Mark, Markup
from dxf_bridge.template import add_layer, raise_version
from engine.model.geometry import Point, Segment
from engine.text import Text, Translate
from engine.units import LENGTH_UNITS

_KINDS = {
    markup.Change: Kind.CHANGE,
    markup.Wall: Kind.WALL,
    markup.Continuous: Kind.CONTINUOUS,
    markup.TieColumn: Kind.TIE_COLUMN,
}
_OPTION_INKS = (Colour.CENTRE, Colour.WARNING, Colour.UNCHECKED)


def drawing_with_changes(
    document: Drawing,
    source: Markup,
    applied: Sequence[Mark],
    options: Sequence[Sequence[Mark]],
    description: Sequence[tuple[Text, Sequence[Text]]],
    translate: Translate,
) -> bytes:
    """The document is left as it was found, but for earlier results and the new layers."""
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
    added = []
    for mark in applied:
        for (first, last), points in _in_each_plan(source, mark):
            kind = f"-{mark.type}" if isinstance(mark, markup.Wall) and mark.type else ""
            attributes = {
                "layer": add_layer(document, _KINDS[type(mark)], f"{kind}-P{first}" + f"-{last}" * (last > first))
            }
            drawn = [(x / size, y / size) for x, y in points]
            width = {"const_width": mark.thickness / size} if isinstance(mark, markup.Wall) and mark.thickness else {}
            model = document.modelspace()
            added.append(
                model.add_lwpolyline(drawn, dxfattribs=attributes | width)
                if len(drawn) > 1
                else model.add_point(drawn[0], attributes)
            )
    content = painted_bytes(document, picture, size)
    for entity in added:
        document.modelspace().delete_entity(entity)
    return content


def _in_each_plan(source: Markup, mark: Mark) -> Iterator[tuple[tuple[int, int], list[Point]]]:
    """The storeys of the mark that each plan shows, and its points there."""
    assert mark.span is not None
    for plan in source.plans or (markup.Plan(mark.span, (0.0, 0.0)),):
        first, last = max(plan.storeys[0], mark.span[0]), min(plan.storeys[1], mark.span[1])
        if first <= last:
            yield (first, last), [(x + plan.offset[0], y + plan.offset[1]) for x, y in mark.points]


def _options(source: Markup, options: Sequence[Sequence[Mark]]) -> Picture:
    """Each outlines what it changes, a little wider than the last so that all can show at once."""
    shapes: dict[Line, None] = {}
    for number, (marks, colour) in enumerate(zip(options, _OPTION_INKS, strict=False), 1):
        layer, margin = f"{RESULT_PREFIX}OPCION-{number}", 0.05 * number
        for mark in marks:
            for _storeys, points in _in_each_plan(source, mark):
                if isinstance(mark, markup.Wall):
                    shapes[
                        Line(
                            layer,
                            colour,
                            Segment(*points).rectangle((mark.thickness or 0) + 2 * margin, margin),
                            True,
                            0.02,
                        )
                    ] = None
                elif isinstance(mark, markup.TieColumn):
                    shapes[circle(layer, colour, points[0], 0.12 + margin)] = None
    return Picture(list(shapes))
