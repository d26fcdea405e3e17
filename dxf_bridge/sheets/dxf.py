"""Writes the sheets as a DXF: views at full size in model space, and a layout with viewports for each sheet."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import ezdxf
from ezdxf.entities import Text
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import BaseLayout, Paperspace
from ezdxf.render.arrows import ARROWS

from dxf_bridge.annotate.dxf import literal_mtext
from dxf_bridge.conventions import RESULT_PREFIX
from dxf_bridge.saving import dxf_bytes
from dxf_bridge.sheets.figure import GAP, OVERSHOOT, SMALL, TICK
from dxf_bridge.sheets.pens import BLACK, CHAIN, DASHED, GREY, RED, Pen
from dxf_bridge.sheets.shapes import Block, Circle, Dimension, Hatch, Insert, Label, Paragraph, Polyline, Shape
from dxf_bridge.sheets.sheet_layout import Sheet, View
from engine.model.geometry import Point, Segment

_STYLES = {False: (f"{RESULT_PREFIX}TEXTO", "arial.ttf"), True: (f"{RESULT_PREFIX}TITULO", "arialbd.ttf")}
_LINE_TYPES: dict[tuple[float, ...], str] = {DASHED: f"{RESULT_PREFIX}TRAZOS", CHAIN: f"{RESULT_PREFIX}EJE"}
_VIEWPORTS = f"{RESULT_PREFIX}VENTANAS"
_INDEXES = {BLACK: 7, GREY: 8, RED: 1}
_ALIGNMENTS = {
    "left": TextEntityAlignment.MIDDLE_LEFT,
    "centre": TextEntityAlignment.MIDDLE_CENTER,
    "right": TextEntityAlignment.MIDDLE_RIGHT,
}
_LINEAR, _OWN_BLOCK, _TEXT_PLACED = 0, 32, 128
_LOCKED = 16384
_MODEL_GAP = 2.0


def sheets_dxf(sheets: Sequence[Sheet]) -> bytes:
    """The content of the DXF file that holds these sheets."""
    painter = _Painter()
    for sheet in sheets:
        painter.add_sheet(sheet)
    return painter.finish(sheets[0].number)


def literal_text(text: str) -> str:
    """A text escaped so that a TEXT entity or an attribute shows it as it is."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text).replace("^", "^ ")
    return re.sub(r"%{2,}|%(?=<)", lambda run: "%%%" * len(run[0]), re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", plain))


def _moved(point: Point, by: Point) -> Point:
    return (round(point[0] + by[0], 6), round(point[1] + by[1], 6))


class _Painter:
    def __init__(self) -> None:
        self.document = document = ezdxf.new("R2010", units=ezdxf.units.M)
        self._blocks: dict[Block, str] = {}
        self._row = 0.0
        # Dashes are in millimetres of paper, whatever the viewport's scale.
        document.header["$PSLTSCALE"] = 1
        document.header["$LWDISPLAY"] = 1
        for name, font in _STYLES.values():
            document.styles.add(name, font=font)
        for dashes, name in _LINE_TYPES.items():
            document.linetypes.add(name, [sum(dashes), *(dash * (-1) ** at for at, dash in enumerate(dashes))])
        for pen in Pen:
            style = pen.value
            layer = document.layers.add(
                pen.layer,
                color=_INDEXES.get(style.colour, 9),
                linetype=_LINE_TYPES.get(style.dashes, "Continuous"),
                lineweight=round(style.weight * 100),
            )
            if style.colour not in _INDEXES:
                layer.rgb = style.colour
        document.layers.add(_VIEWPORTS, color=8, plot=False)

    def add_sheet(self, sheet: Sheet) -> None:
        """Adds a sheet's layout, and its views as a row of model space under that of the sheet before."""
        layout, paper = self.document.layouts.new(sheet.number), sheet.paper
        layout.page_setup((paper.width, paper.height), (0, 0, 0, 0), "mm", name=f"ISO_full_bleed_{paper.name}")
        for whole_page in layout.viewports():
            whole_page.dxf.layer = "0"
        self._paint(layout, sheet.border.shapes, (0.0, 0.0), None)
        x, max_height = 0.0, 0.0
        for view in sheet.views:
            figure = view.figure
            left, bottom, right, top = figure.box
            if figure.scale is None:
                self._paint(layout, figure.shapes, (view.box[0] - left, view.box[1] - bottom), None)
                continue
            # Whole metres keep round coordinates round.
            shift = (math.ceil(x - left), math.floor(self._row - top))
            self._paint(self.document.modelspace(), figure.shapes, shift, figure.scale)
            self._viewport(layout, view, _moved(((left + right) / 2, (bottom + top) / 2), shift))
            x, max_height = right + shift[0] + _MODEL_GAP, max(max_height, self._row - bottom - shift[1])
        self._row -= max_height + _MODEL_GAP

    def finish(self, first: str) -> bytes:
        document = self.document
        document.layouts.set_active_layout(first)
        document.layouts.delete("Layout1")
        document.header["$TILEMODE"] = 0
        document.set_modelspace_vport(-self._row, (-self._row / 2, self._row / 2))
        return dxf_bytes(document)

    def _viewport(self, layout: Paperspace, view: View, centre: Point) -> None:
        left, bottom, right, top = view.box
        middle, size = ((left + right) / 2, (bottom + top) / 2), (right - left, top - bottom)
        viewport = layout.add_viewport(middle, size, centre, size[1] * view.figure.mm, dxfattribs={"layer": _VIEWPORTS})
        viewport.dxf.flags |= _LOCKED

    def _paint(self, space: BaseLayout, shapes: Iterable[Shape], by: Point, scale: int | None) -> None:
        for shape in shapes:
            if isinstance(shape, Insert):
                self._insert(space, shape, by)
            elif isinstance(shape, Dimension):
                assert scale, "only a view has dimensions"
                self._dimension(space, shape, by, scale)
            else:
                _add(space, shape, by)

    def _insert(self, space: BaseLayout, insert: Insert, by: Point) -> None:
        block, blocks = insert.block, self.document.blocks
        if block not in self._blocks:
            name = RESULT_PREFIX + block.name
            self._blocks[block] = name = f"{name}-{len(self._blocks)}" if name in blocks else name
            definition = blocks.new(name)
            self._paint(definition, block.shapes, (0.0, 0.0), None)
            for tag, words in insert.fields:
                _set(definition.add_attdef(tag), replace(words, text=""), (-insert.at[0], -insert.at[1]))
        first = block.shapes[0]
        attributes = {"rotation": math.degrees(insert.angle), "layer": getattr(first, "pen", Pen.TEXT).layer}
        reference = space.add_blockref(self._blocks[block], _moved(insert.at, by), attributes)
        for tag, words in insert.fields:
            _set(reference.add_attrib(tag, ""), words, by)

    def _dimension(self, space: BaseLayout, dimension: Dimension, by: Point, scale: int) -> None:
        """Adds a dimension whose block matches the PDF. Its style redraws it alike when a drafter edits it."""
        picture = self.document.blocks.new_anonymous_block("D")
        self._paint(picture, (*dimension.lines, dimension.words), by, None)
        measured = Segment(dimension.start, dimension.end)
        points = {
            "defpoint": dimension.through,
            "defpoint2": dimension.start,
            "defpoint3": dimension.end,
            "text_midpoint": dimension.words.at,
        }
        attributes = {
            "layer": Pen.DIMENSION.layer,
            "geometry": picture.name,
            "dimstyle": self._dimension_style(scale),
            "dimtype": _LINEAR | _OWN_BLOCK | _TEXT_PLACED,
            "angle": math.degrees(math.atan2(measured.direction[1], measured.direction[0])),
            "text": dimension.words.text if dimension.symbolic else "<>",
            "actual_measurement": round(measured.length, 6),
        }
        space.new_entity("DIMENSION", attributes | {name: _moved(point, by) for name, point in points.items()})

    def _dimension_style(self, scale: int) -> str:
        name = f"{RESULT_PREFIX}1-{scale}"
        if name not in self.document.dimstyles:
            style = self.document.dimstyles.new(name)
            style.set_arrows(blk=ARROWS.oblique)
            sizes = {"dimtxt": SMALL, "dimtsz": TICK, "dimasz": 2 * TICK, "dimexo": GAP, "dimexe": OVERSHOOT}
            layout = {"dimgap": GAP, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtofl": 1, "dimtmove": 2}
            figures = {"dimlfac": 1, "dimdec": 3, "dimzin": 8, "dimdsep": ord("."), "dimtxsty": _STYLES[False][0]}
            style.update_dxf_attribs({"dimscale": scale / 1000, **sizes, **layout, **figures})
        return name


def _set(text: Text, words: Label, by: Point) -> None:
    dxf = text.dxf
    dxf.text, dxf.height, dxf.rotation = literal_text(words.text), round(words.height, 6), math.degrees(words.angle)
    dxf.layer, dxf.style = words.pen.layer, _STYLES[words.bold][0]
    text.set_placement(_moved(words.at, by), align=_ALIGNMENTS[words.align])
    # Some readers draw from this point, and ignore the alignment.
    dxf.insert = _moved(words.corner(0, 0), by)


def _add(space: BaseLayout, shape: Polyline | Hatch | Circle | Label | Paragraph, by: Point) -> None:
    attributes = {"layer": shape.pen.layer}
    if isinstance(shape, Polyline):
        points = [_moved(point, by) for point in shape.points]
        if len(points) == 2:
            space.add_line(points[0], points[1], attributes)
        else:
            space.add_lwpolyline(points, "xy", close=shape.closed, dxfattribs=attributes)
    elif isinstance(shape, Hatch) and shape.pen is Pen.MASK:
        # A white hatch would hide white text on a black screen.
        space.add_wipeout([_moved(point, by) for point in shape.rings[0]], dxfattribs=attributes)
    elif isinstance(shape, Hatch):
        hatch = space.add_hatch(ezdxf.const.BYLAYER, attributes)
        for number, ring in enumerate(shape.rings):
            hatch.paths.add_polyline_path([_moved(point, by) for point in ring], flags=0 if number else 1)
    elif isinstance(shape, Circle) and shape.filled:
        (x, y), half = _moved(shape.centre, by), shape.radius / 2
        ends = [(x - half, y, 1), (x + half, y, 1)]
        space.add_lwpolyline(ends, "xyb", close=True, dxfattribs={**attributes, "const_width": shape.radius})
    elif isinstance(shape, Circle):
        space.add_circle(_moved(shape.centre, by), shape.radius, attributes)
    elif isinstance(shape, Label):
        _set(space.add_text(""), shape, by)
    else:
        placing = {"insert": _moved(shape.at, by), "char_height": shape.height, "attachment_point": 1}
        text = "\\P".join(map(literal_mtext, shape.lines))
        space.add_mtext(text, {**attributes, **placing, "style": _STYLES[False][0]})
