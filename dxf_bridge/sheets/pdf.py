"""Writes the sheets as a PDF. They use only lines and the standard fonts, so no typesetter is needed."""

import math
import unicodedata
import zlib
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby

from dxf_bridge.sheets.figure import Figure
from dxf_bridge.sheets.pens import Pen
from dxf_bridge.sheets.shapes import Block, Circle, Dimension, Hatch, Insert, Label, Paragraph, Polyline, Shape
from dxf_bridge.sheets.sheet_layout import Sheet
from dxf_bridge.sheets.text_metrics import CAPITAL
from engine.model.geometry import Point

_POINTS_PER_MM = 72 / 25.4
_KAPPA = 0.5523
"""Puts a Bézier curve on a quarter of a circle."""
_FONTS = {
    "R": "/Helvetica /Encoding /WinAnsiEncoding",
    "B": "/Helvetica-Bold /Encoding /WinAnsiEncoding",
    "S": "/Symbol",
}
_SYMBOLS = dict(zip("αβγδεηθλμπρστφχψωΔΣΦΩ≤≥−√", b"abgdehqlmprstfcywDSFW\xa3\xb3-\xd6", strict=True))


def sheets_pdf(sheets: Sequence[Sheet], title: str) -> bytes:
    """The content of the PDF file that holds these sheets, one to a page and at their true size."""
    fonts = " ".join(f"/{name} << /Type /Font /Subtype /Type1 /BaseFont {font} >>" for name, font in _FONTS.items())
    first_page = 4
    kids = " ".join(f"{first_page + 2 * number} 0 R" for number in range(len(sheets)))
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R /ViewerPreferences << /PrintScaling /None >> >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(sheets)} >>".encode(),
        f"<< /Title <FEFF{title.encode('utf-16-be', 'replace').hex()}> /Producer (Aparejo) >>".encode(),
    ]
    for sheet in sheets:
        width, height = (side * _POINTS_PER_MM for side in (sheet.paper.width, sheet.paper.height))
        content = zlib.compress(_page(sheet).encode("ascii"))
        objects += [
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {width:.2f} {height:.2f}] "
            f"/Resources << /Font << {fonts} >> >> /Contents {len(objects) + 2} 0 R >>".encode(),
            b"<< /Filter /FlateDecode /Length %d >>\nstream\n%b\nendstream" % (len(content), content),
        ]
    body, index = bytearray(b"%PDF-1.6\n%\xe2\xe3\xcf\xd3\n"), b"0000000000 65535 f \n"
    for number, item in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%b\nendobj\n" % (number, item)
    size = len(objects) + 1
    trailer = b"trailer\n<< /Size %d /Root 1 0 R /Info 3 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, len(body))
    return bytes(body) + b"xref\n0 %d\n" % size + index + trailer


def _page(sheet: Sheet) -> str:
    parts = [f"{_POINTS_PER_MM:.6f} 0 0 {_POINTS_PER_MM:.6f} 0 0 cm 1 J 1 j"]
    parts.append(_Painter(Figure()).paint(sheet.border.shapes))
    for view in sheet.views:
        figure = view.figure
        x, y = (view.box[axis] - figure.box[axis] / figure.mm for axis in (0, 1))
        parts.append(f"q 1 0 0 1 {x:.3f} {y:.3f} cm\n{_Painter(figure).paint(figure.shapes)}\nQ")
    return "\n".join(parts)


@cache
def _state(pen: Pen) -> str:
    style = pen.value
    colour = " ".join(f"{part / 255:.3f}" for part in style.colour)
    return f"{colour} RG {colour} rg {style.weight} w [{' '.join(map(str, style.dashes))}] 0 d"


@cache
def _encoded(letter: str) -> tuple[bool, bytes]:
    """Whether it is in the Symbol font, and its code. A letter that the fonts lack loses its accent, or is a "?"."""
    if letter in _SYMBOLS:
        return True, bytes([_SYMBOLS[letter]])
    plain = unicodedata.normalize("NFKD", letter.replace("″", '"'))
    return False, letter.encode("cp1252", "ignore") or plain.encode("cp1252", "ignore") or b"?"


class _Painter:
    """Writes a figure's shapes in millimetres of paper."""

    def __init__(self, figure: Figure) -> None:
        self.factor = 1 / figure.mm
        self._blocks: dict[Block, str] = {}

    def paint(self, shapes: Iterable[Shape]) -> str:
        parts, pen = [], None
        for shape in shapes:
            if isinstance(shape, Insert):
                parts.append(self._insert(shape))
            for piece in _pieces(shape):
                if piece.pen is not pen:
                    parts.append(_state(pen := piece.pen))
                parts.append(self._piece(piece))
        return "\n".join(parts)

    def _at(self, point: Point) -> str:
        return f"{point[0] * self.factor:.3f} {point[1] * self.factor:.3f}"

    def _matrix(self, angle: float, origin: Point) -> str:
        cos, sin = math.cos(angle), math.sin(angle)
        return f"{cos:.5f} {sin:.5f} {-sin:.5f} {cos:.5f} {self._at(origin)}"

    def _insert(self, insert: Insert) -> str:
        if insert.block not in self._blocks:
            self._blocks[insert.block] = self.paint(insert.block.shapes)
        return f"q {self._matrix(insert.angle, insert.at)} cm\n{self._blocks[insert.block]}\nQ"

    def _trace(self, points: Sequence[Point]) -> str:
        return f"{self._at(points[0])} m " + " ".join(f"{self._at(point)} l" for point in points[1:])

    def _piece(self, shape: Polyline | Hatch | Circle | Label) -> str:
        if isinstance(shape, Polyline):
            return self._trace(shape.points) + (" s" if shape.closed else " S")
        if isinstance(shape, Hatch):
            return " h ".join(map(self._trace, shape.rings)) + " f*"
        return self._circle(shape) if isinstance(shape, Circle) else self._words(shape)

    def _circle(self, circle: Circle) -> str:
        (x, y), radius = circle.centre, circle.radius
        parts = [f"{self._at((x + radius, y))} m"]
        for a, b in ((1, 0), (0, 1), (-1, 0), (0, -1)):
            points = ((a - _KAPPA * b, b + _KAPPA * a), (_KAPPA * a - b, _KAPPA * b + a), (-b, a))
            parts.append(" ".join(self._at((x + radius * u, y + radius * v)) for u, v in points) + " c")
        return " ".join(parts) + (" f" if circle.filled else " s")

    def _words(self, words: Label) -> str:
        size = words.height * self.factor / CAPITAL
        runs = (
            f"/{'S' if symbol else 'B' if words.bold else 'R'} {size:.3f} Tf <{b''.join(c for _s, c in run).hex()}> Tj"
            for symbol, run in groupby(map(_encoded, words.text), key=lambda coded: coded[0])
        )
        return f"BT {self._matrix(words.angle, words.corner(0, 0))} Tm {' '.join(runs)} ET"


def _pieces(shape: Shape) -> Sequence[Polyline | Hatch | Circle | Label]:
    if isinstance(shape, Paragraph):
        return shape.words
    if isinstance(shape, Dimension):
        return (*shape.lines, shape.words)
    return [words for _tag, words in shape.fields] if isinstance(shape, Insert) else (shape,)
