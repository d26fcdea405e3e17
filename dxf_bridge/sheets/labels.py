"""Finds each text of a plan a place where it covers nothing."""

import math
from collections.abc import Iterable

from dxf_bridge.annotate import shapes as marks
from dxf_bridge.annotate.label_layout import LabelPlacer
from dxf_bridge.sheets.figure import SMALL, TEXT, Figure
from dxf_bridge.sheets.lettering import width_of
from dxf_bridge.sheets.shapes import Pen, Words
from engine.model.geometry import Point, Segment


class Labels:
    """The placer works in metres at 1:50, so other scales are shrunk to that."""

    def __init__(self, figure: Figure) -> None:
        self.figure, self.placer, self.shrink = figure, LabelPlacer(), 0.05 / figure.mm

    def _in(self, point: Point) -> Point:
        return (point[0] * self.shrink, point[1] * self.shrink)

    def _out(self, point: Point) -> Point:
        return (point[0] / self.shrink, point[1] / self.shrink)

    def avoid(self, line: Segment, thickness: float = 0.0) -> None:
        self.placer.block_along(Segment(self._in(line.start), self._in(line.end)), thickness * self.shrink)

    def rather_avoid(self, line: Segment) -> None:
        (x0, y0), (x1, y1) = self._in(line.start), self._in(line.end)
        self.placer.block((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)), firm=False)

    def claim(self, half: Point, spots: Iterable[Point]) -> Point | None:
        """The first spot with room for a box of this half size, which is then taken."""
        found = self.placer.claim(map(self._in, spots), self._in(half))
        return self._out(found) if found else None

    def _draw(self, found: list[marks.Shape], pen: Pen) -> None:
        for shape in found:
            points = tuple(map(self._out, shape.points))
            if isinstance(shape, marks.Label):
                self.figure.shapes.append(
                    Words(pen, points[0], shape.text, shape.height / self.shrink, angle=shape.angle)
                )
            else:
                self.figure.line(Pen.DIMENSION, *points)

    def near(self, text: str, point: Point, clear: float, pen: Pen) -> None:
        self._draw(
            self.placer.near("", marks.Colour.PLAIN, text, self._in(point), SMALL * 0.05, clear * self.shrink), pen
        )

    def beside(self, text: str, wall: Segment, clear: float, pen: Pen) -> None:
        axis = Segment(self._in(wall.start), self._in(wall.end))
        label, *leader = self.placer.beside("", marks.Colour.PLAIN, text, axis, clear * self.shrink, TEXT * 0.05)
        if not leader and not 0 <= axis.locate(label.points[0])[0] <= axis.length:
            # Pushed past its wall's end, it could be taken for the next wall's.
            (x, y), (left, bottom, right, top) = axis.middle, label.box
            leader = [
                marks.Line("", marks.Colour.PLAIN, ((x, y), (min(max(x, left), right), min(max(y, bottom), top))))
            ]
        self._draw([label, *leader], pen)

    def along(self, text: str, wall: Segment, clear: float, side: float, pen: Pen) -> None:
        """Close by a skew wall, which the placer's upright boxes would not allow. A short wall is left to it."""
        height = TEXT * self.figure.mm
        half, aside = width_of(text, height) / 2, side * (clear + 1.2 * height)
        if wall.length < 3 * half:
            self.beside(text, wall, clear, pen)
            return
        line = Segment(*(wall.point_at(wall.length / 2 + end, aside) for end in (-half, half)))
        self.avoid(line, 2 * height)
        angle = (math.atan2(wall.direction[1], wall.direction[0]) + math.pi / 2) % math.pi - math.pi / 2
        self.figure.shapes.append(Words(pen, line.middle, text, height, angle=angle))

    def place(self, text: str, spots: list[Point], angle: float) -> Point:
        first = list(map(self._in, spots))
        label, *leader = self.placer.near("", marks.Colour.PLAIN, text, first[0], SMALL * 0.05, 0.0, first, angle)
        self._draw(leader, Pen.DIMENSION)
        return self._out(label.points[0])
