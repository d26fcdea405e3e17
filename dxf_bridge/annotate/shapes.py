"""What results are drawn with, in metres and sized for 1:50. The DXF and the SVG are painted from the same shapes."""

import math
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache

from engine.model.geometry import Point

Box = tuple[float, float, float, float]
TEXT_HEIGHT = 0.125
SMALL_HEIGHT = 0.10
TITLE_HEIGHT = 0.20
LINE_PITCH = 5 / 3


class Colour(Enum):
    """A CAD colour index, and the colour on white paper."""

    PLAIN = (7, "#1a1a1a")
    FAINT = (8, "#8c8c8c")
    AREA = (153, "#9db8d2")
    LIGHT = (134, "#0b8a8a")
    MODERATE = (94, "#2e8b2e")
    HEAVY = (42, "#c98a00")
    FAILURE = (1, "#d91e18")
    UNCHECKED = (202, "#8e44ad")
    WARNING = (30, "#e66a00")
    RING = (16, "#6b3e26")
    CENTRE = (160, "#1f4fd8")


@dataclass(frozen=True)
class Line:
    """A polyline, which may be closed, have a width, or be made of arcs."""

    layer: str
    colour: Colour
    points: tuple[Point, ...]
    closed: bool = False
    width: float = 0.0
    bulge: float = 0.0
    """The bulge of every side, as in a DXF polyline: a cloud's arcs, or 1 for a circle through two points."""

    @property
    def box(self) -> Box:
        """Its bounding box, with its width and its arcs."""
        xs, ys = zip(*self.points, strict=True)
        margin = self.width / 2 + (abs(self.bulge) * math.dist(*self.points[:2]) / 2 if self.bulge else 0)
        return (min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)


@dataclass(frozen=True)
class Solid(Line):
    """A filled quadrilateral."""


@dataclass(frozen=True)
class Label:
    """One line of text, centred on its point."""

    layer: str
    colour: Colour
    points: tuple[Point, ...]
    text: str
    height: float = TEXT_HEIGHT
    angle: float = 0.0

    @property
    def box(self) -> Box:
        """The bounding box of the text at its angle."""
        (x, y), (dx, dy) = self.points[0], half_size(self.text, self.height, self.angle)
        return (x - dx, y - dy, x + dx, y + dy)


@dataclass(frozen=True)
class Paragraph:
    """Lines of text that hang from their top left corner. Only this shape may hold the user's text."""

    layer: str
    colour: Colour
    points: tuple[Point, ...]
    lines: tuple[str, ...]
    height: float = TEXT_HEIGHT

    @property
    def box(self) -> Box:
        """The bounding box of all its lines."""
        x, y = self.points[0]
        width = max(text_width(line, self.height) for line in self.lines)
        return (x, y - self.height * (LINE_PITCH * (len(self.lines) - 1) + 1.4), x + width, y)


Shape = Line | Label | Paragraph


@lru_cache(maxsize=4096)
def text_width(text: str, height: float) -> float:
    """A generous estimate of a text's width, since the CAD program may substitute a wider font."""
    return height * sum(
        0.46 if letter in " .,:;iljtfr()!|'I" else 1.3 if letter in "MWmw%@—" else 1.0 if letter.isupper() else 0.88
        for letter in text
    )


@lru_cache(maxsize=4096)
def half_size(text: str, height: float, angle: float) -> Point:
    """Half the width and half the height of a rotated label's bounding box."""
    along, across = text_width(text, height) / 2 + 0.015, height * 0.72
    cos, sin = abs(math.cos(angle)), abs(math.sin(angle))
    return (along * cos + across * sin, along * sin + across * cos)


def circle(layer: str, colour: Colour, centre: Point, radius: float) -> Line:
    """A closed polyline of two semicircular arcs."""
    return Line(layer, colour, ((centre[0] - radius, centre[1]), (centre[0] + radius, centre[1])), True, bulge=1.0)


def _shifted(shape: Shape, dx: float, dy: float) -> Shape:
    # Several times faster than dataclasses.replace, which tells in a tower's drawing.
    twin = object.__new__(type(shape))
    twin.__dict__.update(shape.__dict__, points=tuple([(x + dx, y + dy) for x, y in shape.points]))
    return twin


@dataclass
class Picture:
    """A set of shapes that are measured and moved together."""

    shapes: list[Shape] = field(default_factory=list)
    _measured: tuple[int, Box] | None = None
    """The box of that many shapes. Shapes are only ever added."""

    @property
    def box(self) -> Box:
        """The bounding box of all its shapes."""
        count, known = self._measured or (0, None)
        boxes = [shape.box for shape in self.shapes[count:]] + ([known] if known else [])
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        self._measured = (len(self.shapes), (min(lefts), min(bottoms), max(rights), max(tops)))
        return self._measured[1]

    def moved(self, dx: float, dy: float) -> "Picture":
        """A copy shifted by this offset."""
        moved = Picture([_shifted(shape, dx, dy) for shape in self.shapes])
        if self._measured:
            count, (left, bottom, right, top) = self._measured
            moved._measured = (count, (left + dx, bottom + dy, right + dx, top + dy))
        return moved

    def add(self, other: "Picture") -> None:
        """Takes in the shapes of another picture."""
        boxes = [other.box, *([self.box] if self.shapes else [])]
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        self.shapes += other.shapes
        self._measured = (len(self.shapes), (min(lefts), min(bottoms), max(rights), max(tops)))

    def at(self, left: float, top: float) -> "Picture":
        """A copy with its top left corner at this point."""
        box = self.box
        return self.moved(left - box[0], top - box[3])


def in_rows(pictures: list[Picture], across: int, gap: float = 1.0) -> Picture:
    """The pictures in a grid, left to right and then down, with the top left corner at the origin."""
    boxes = [picture.box for picture in pictures]
    pitch = max(right - left for left, _bottom, right, _top in boxes) + gap
    arranged, top = Picture(), 0.0
    for first in range(0, len(pictures), across):
        row = list(zip(pictures[first : first + across], boxes[first : first + across], strict=True))
        for place, (picture, box) in enumerate(row):
            arranged.add(picture.moved(place * pitch - box[0], top - box[3]))
        top -= max(box[3] - box[1] for _picture, box in row) + gap
    return arranged
