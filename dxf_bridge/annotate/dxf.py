"""Paints the results into the drafter's drawing, in place of any earlier ones."""

import re

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities import Insert
from ezdxf.layouts import Modelspace

from dxf_bridge.annotate.arrangement import Heading, picture_on_drawing, standalone_picture
from dxf_bridge.annotate.dxf_records import entity_records
from dxf_bridge.annotate.free_space import FreeSpace
from dxf_bridge.annotate.shapes import Colour, Paragraph, Picture
from dxf_bridge.conventions import RESULT_PREFIX
from dxf_bridge.markup import Markup
from dxf_bridge.saving import dxf_bytes
from engine.design.results import Design
from engine.text import Translate, printable
from engine.units import LENGTH_UNITS

_STYLE = f"{RESULT_PREFIX}TEXTO"


def checked_drawing(
    document: Drawing | None, source: Markup, design: Design, heading: Heading, translate: Translate
) -> bytes:
    """The DXF of the drafter's drawing with the results on it, or of the results alone if there is none."""
    size = LENGTH_UNITS[source.units]
    if document is None:
        document, picture = ezdxf.new("R2010"), standalone_picture(design, heading, translate)
    else:
        clear_results(document)
        picture = picture_on_drawing(design, source.plans, FreeSpace(document, size), heading, translate)
    return painted_bytes(document, picture, size)


def _is_ours(name: str) -> bool:
    return name.upper().startswith(RESULT_PREFIX)


def clear_results(document: Drawing) -> None:
    """Erases an earlier run's entities, and those of its layers that nothing else needs."""
    layers = [layer.dxf.name for layer in document.layers if _is_ours(layer.dxf.name)]
    space = document.modelspace()
    for entity in space:
        on_our_layer = entity.dxf.is_supported("layer") and _is_ours(entity.dxf.layer)
        if on_our_layer or (isinstance(entity, Insert) and _is_ours(entity.dxf.name)):
            entity.destroy()
    space.purge()
    if layers:
        used = {
            entity.dxf.layer.upper()
            for block in document.blocks
            for entity in block
            if entity.dxf.is_supported("layer")
        }
        current = document.header.get("$CLAYER", "0").upper()
        # A layer that the drafter has turned off, or frozen in a viewport, stays as it is.
        for name in layers:
            if (
                name.upper() not in {*used, current}
                and document.layers.get(name).is_on()
                and not _in_a_viewport(document, name)
            ):
                document.layers.remove(name)


def _in_a_viewport(document: Drawing, layer: str) -> bool:
    return any(viewport.is_frozen(layer) for layout in document.layouts for viewport in layout.query("VIEWPORT"))  # type: ignore[attr-defined]


def painted_bytes(document: Drawing, picture: Picture, size: float) -> bytes:
    """The drawing saved with the picture in it. `size` is the drawing's unit in metres."""
    if _STYLE not in document.styles:
        document.styles.add(_STYLE, font="arial.ttf")
    colours: dict[str, Colour] = {}
    for shape in picture.shapes:
        colours.setdefault(shape.layer, shape.colour)
    for name, colour in colours.items():
        if name not in document.layers:
            document.layers.add(name, color=colour.value[0])
    for shape in picture.shapes:
        if isinstance(shape, Paragraph):
            _add_paragraph(document.modelspace(), shape, 1 / size)
    simple = (shape for shape in picture.shapes if not isinstance(shape, Paragraph))
    return dxf_bytes(document, entity_records(document, simple, 1 / size, _STYLE))


def _add_paragraph(space: Modelspace, paragraph: Paragraph, scale: float) -> None:
    left, _bottom, right, top = paragraph.box
    look = {
        "layer": paragraph.layer,
        "color": paragraph.colour.value[0],
        "style": _STYLE,
        "insert": (round(left * scale, 6), round(top * scale, 6)),
        "char_height": paragraph.height * scale,
        "width": (right - left + paragraph.height / 2) * scale,
    }
    space.add_mtext("\\P".join(map(literal_mtext, paragraph.lines)), look | {"attachment_point": 1})


def literal_mtext(text: str) -> str:
    """Text that MTEXT shows as it is, with no formatting code, special symbol or field in it."""
    plain = printable(text)
    escaped = re.sub(r"([\\{}])", r"\\\1", plain).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|(?<=\\\\[UuMm])(?=\+)", lambda match: match[0] + "{}", escaped)
