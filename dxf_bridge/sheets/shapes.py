"""The drawing primitives of the sheets."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from dxf_bridge.annotate.shapes import LINE_PITCH, Box
from dxf_bridge.sheets.pens import Pen
from dxf_bridge.sheets.text_metrics import width_of
from engine.model.geometry import Point


@dataclass(frozen=True)
class Polyline:
    """A line of straight segments, open or closed."""

    pen: Pen
    points: tuple[Point, ...]
    closed: bool = False


@dataclass(frozen=True)
class Hatch:
    """A solid fill, bounded by its outer ring and then by any holes."""

    pen: Pen
    rings: tuple[tuple[Point, ...], ...]


@dataclass(frozen=True)
class Circle:
    """A circle, outlined or filled."""

    pen: Pen
    centre: Point
    radius: float
    filled: bool = False


Align = Literal["left", "centre", "right"]


@dataclass(frozen=True)
class Label:
    """A single line of text. Its insertion point is at half the height of a capital, and its angle in radians."""

    pen: Pen
    at: Point
    text: str
    height: float
    align: Align = "centre"
    angle: float = 0.0
    bold: bool = False

    @property
    def width(self) -> float:
        """The length of the text along its baseline."""
        return width_of(self.text, self.height, self.bold)

    def corner(self, along: float, up: float) -> Point:
        """The point at these distances along and above the left end of the baseline."""
        x = along - self.width * {"left": 0.0, "centre": 0.5, "right": 1.0}[self.align]
        return rotated((x, up - self.height / 2), self.angle, self.at)

    @property
    def corners(self) -> tuple[Point, ...]:
        """The corners of the text's bounding rectangle, with room for descenders."""
        width, low = self.width, -0.3 * self.height
        return tuple(self.corner(x, y) for x, y in ((0, low), (width, low), (width, self.height), (0, self.height)))


@dataclass(frozen=True)
class Paragraph:
    """Several lines of text, placed by their top left corner."""

    pen: Pen
    at: Point
    lines: tuple[str, ...]
    height: float

    @property
    def words(self) -> list[Label]:
        """Each line as a label of its own."""
        x, y = self.at
        return [
            Label(self.pen, (x, y - self.height * (0.5 + LINE_PITCH * row)), line, self.height, "left")
            for row, line in enumerate(self.lines)
        ]


@dataclass(frozen=True)
class Dimension:
    """A linear dimension between two points, with the lines and the text that show it."""

    start: Point
    end: Point
    through: Point
    """Where the dimension line meets the end's extension line."""
    lines: tuple[Polyline, ...]
    words: Label
    symbolic: bool = False
    """Whether its text is a symbol, such as Lt, in place of the measurement."""


@dataclass(frozen=True, eq=False)
class Block:
    """A block definition: named shapes that are inserted any number of times."""

    name: str
    shapes: tuple["Shape", ...]

    @cached_property
    def corners(self) -> tuple[Point, ...]:
        """The corners of the block's bounding box, in its own coordinates."""
        return rectangle(*box_of(self.shapes))


@dataclass(frozen=True)
class Insert:
    """A reference to a block, at a point and an angle in radians."""

    block: Block
    at: Point
    angle: float = 0.0
    fields: tuple[tuple[str, Label], ...] = ()
    """The block's attributes by tag, in the figure's own coordinates."""


Shape = Polyline | Hatch | Circle | Label | Paragraph | Dimension | Insert


def rotated(point: Point, angle: float, origin: Point = (0.0, 0.0)) -> Point:
    """A point rotated anticlockwise about (0, 0) by an angle in radians, and then moved by `origin`."""
    cos, sin = math.cos(angle), math.sin(angle)
    return (origin[0] + point[0] * cos - point[1] * sin, origin[1] + point[0] * sin + point[1] * cos)


def rectangle(left: float, bottom: float, right: float, top: float) -> tuple[Point, ...]:
    """The corners of a box, anticlockwise from the bottom left."""
    return ((left, bottom), (right, bottom), (right, top), (left, top))


def _extremes(shape: Shape) -> tuple[Point, ...]:
    match shape:
        case Polyline():
            return shape.points
        case Hatch():
            return shape.rings[0]
        case Circle(centre=(x, y), radius=radius):
            return ((x - radius, y - radius), (x + radius, y + radius))
        case Label():
            return shape.corners
        case Paragraph():
            return tuple(point for words in shape.words for point in words.corners)
        case Dimension():
            return (*(point for line in shape.lines for point in line.points), *shape.words.corners)
        case _:
            assert isinstance(shape, Insert)
            return tuple(rotated(point, shape.angle, shape.at) for point in shape.block.corners)


def box_of(shapes: "tuple[Shape, ...] | list[Shape]") -> Box:
    """The bounding box of some shapes."""
    xs, ys = zip(*(point for shape in shapes for point in _extremes(shape)), strict=True)
    return (min(xs), min(ys), max(xs), max(ys))
