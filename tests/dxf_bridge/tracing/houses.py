"""Houses with known axes, drawn in the ways that architects draw them."""

import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import ezdxf
import shapely
from ezdxf.document import Drawing
from ezdxf.layouts import BaseLayout

from dxf_bridge.tracing.tracer import Trace, TraceOptions, trace_drawing
from engine.units import LENGTH_UNITS

Point = tuple[float, float]
Axis = tuple[float, float, float, float, float]
STYLES = ("outlines", "lines", "open-ends", "sloppy", "hatch", "rectangles", "wide", "plastered", "centre-lines")

# 9 by 7 m: doors at x 1..2 below and y 4.5..5.4 inside, windows at x 6..7.5 above and y 2..3.2 on the left.
HOUSE: tuple[Axis, ...] = (
    (0, 0, 1, 0, 0.2),
    (2, 0, 9, 0, 0.2),
    (9, 0, 9, 7, 0.2),
    (7.5, 7, 9, 7, 0.2),
    (0, 7, 6, 7, 0.2),
    (0, 3.2, 0, 7, 0.2),
    (0, 0, 0, 2, 0.2),
    (4, 0, 4, 4.5, 0.12),
    (4, 5.4, 4, 7, 0.12),
    (4, 3.5, 8, 3.5, 0.12),
)
WINDOWS: tuple[Axis, ...] = ((6, 7, 7.5, 7, 0.2), (0, 2, 0, 3.2, 0.2))
RING: tuple[Axis, ...] = ((0, 0, 9, 0, 0.2), (9, 0, 9, 7, 0.2), (0, 7, 9, 7, 0.2), (0, 0, 0, 7, 0.2))
SECTION: tuple[Axis, ...] = (
    (0, 0, 0, 5.2, 0.2),
    (8, 0, 8, 5.2, 0.2),
    (3, 0, 3, 5.2, 0.12),
    (0, 2.6, 8, 2.6, 0.2),
    (0, 5.2, 8, 5.2, 0.2),
)


def random_house(seed: int) -> list[Axis]:
    """A grid of rooms of random sizes, with a gap in about half of the walls."""
    rng = random.Random(seed)
    xs, ys = ([0.0] for _side in range(2))
    for marks in (xs, ys):
        for _room in range(rng.randint(2, 4)):
            marks.append(round(marks[-1] + rng.uniform(2.2, 4.5), 2))
    outer, inner = rng.choice([(0.15, 0.15), (0.2, 0.12), (0.25, 0.15), (0.15, 0.1), (0.3, 0.15)])
    axes = []
    for lines, stops, upright in ((ys, xs, False), (xs, ys, True)):
        for line in lines:
            ends = [stops[0]]
            for first, last in pairwise(stops):
                if rng.random() < 0.5:
                    jamb = round(rng.uniform(first + 0.55, last - 1.5), 2)
                    ends += [jamb, jamb + 0.9]
            ends.append(stops[-1])
            thickness = outer if line in (lines[0], lines[-1]) else inner
            for first, last in zip(ends[::2], ends[1::2], strict=True):
                axes.append((line, first, line, last, thickness) if upright else (first, line, last, line, thickness))
    return axes


def _line(axis: Sequence[float]) -> shapely.LineString:
    return shapely.LineString([axis[:2], axis[2:4]])


def _body(axis: Axis, axes: Sequence[Axis], less: float = 0.0) -> shapely.Polygon:
    """An end that lies on another axis runs on to that wall's far face."""
    x0, y0, x1, y1, thickness = axis
    length = math.hypot(x1 - x0, y1 - y0)
    before, after = (
        max((o[4] / 2 - less for o in axes if o != axis and _line(o).distance(shapely.Point(end)) < 1e-6), default=0)
        / length
        for end in ((x0, y0), (x1, y1))
    )
    dx, dy = x1 - x0, y1 - y0
    longer = (x0 - dx * before, y0 - dy * before, x1 + dx * after, y1 + dy * after)
    return _line(longer).buffer(thickness / 2 - less, cap_style="flat")


def _rings(axes: Sequence[Axis], less: float = 0.0) -> list[list[Point]]:
    mass = shapely.union_all([_body(axis, axes, less) for axis in axes]).simplify(1e-6)
    return [list(ring.coords) for ring in shapely.get_rings(shapely.get_parts(mass))]


@dataclass
class Sheet:
    """Takes metres, and draws them in its own unit, turned by `angle` degrees and moved to `origin`."""

    unit: str = "m"
    angle: float = 0.0
    origin: Point = (0.0, 0.0)
    document: Drawing = field(default_factory=lambda: ezdxf.new("R2010", units=0))
    block: str | None = None

    @property
    def space(self) -> BaseLayout:
        return self.document.blocks[self.block] if self.block else self.document.modelspace()

    def metres(self, x: float, y: float) -> Point:
        cosine, sine = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return (self.origin[0] + x * cosine - y * sine, self.origin[1] + x * sine + y * cosine)

    def at(self, x: float, y: float) -> Point:
        east, north = self.metres(x, y)
        return (east / LENGTH_UNITS[self.unit], north / LENGTH_UNITS[self.unit])

    def placed(self, axes: Iterable[Axis]) -> list[Axis]:
        return [(*self.metres(*axis[:2]), *self.metres(*axis[2:4]), axis[4]) for axis in axes]

    def line(self, x0: float, y0: float, x1: float, y1: float, layer: str = "MUROS") -> None:
        self.space.add_line(self.at(x0, y0), self.at(x1, y1), {"layer": layer})

    def outline(self, points: Sequence[Point], layer: str = "MUROS") -> None:
        self.space.add_lwpolyline([self.at(*point) for point in points], close=True, dxfattribs={"layer": layer})

    def box(self, x0: float, y0: float, x1: float, y1: float, layer: str = "MUROS") -> None:
        self.outline([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], layer)

    def text(self, words: str, x: float, y: float, height: float = 0.3) -> None:
        style = {"layer": "TEXTO", "insert": self.at(x, y), "rotation": self.angle}
        self.space.add_text(words, height=height / LENGTH_UNITS[self.unit], dxfattribs=style)

    def swing(self, x: float, y: float, radius: float, start: float) -> None:
        size, first = radius / LENGTH_UNITS[self.unit], start + self.angle
        self.space.add_arc(self.at(x, y), size, first, first + 90, dxfattribs={"layer": "PUERTAS"})

    def windows(self, axes: Iterable[Axis], layer: str = "VENTANAS") -> None:
        for axis in axes:
            self.outline(list(_line(axis).buffer(axis[4] / 2, cap_style="flat").exterior.coords)[:-1], layer)
            self.line(*axis[:4], layer)

    def walls(self, axes: Sequence[Axis], style: str = "outlines", layer: str = "MUROS", seed: int = 0) -> "Sheet":
        if style == "wide":
            for axis in axes:
                width = {"layer": layer, "const_width": axis[4] / LENGTH_UNITS[self.unit]}
                self.space.add_lwpolyline([self.at(*axis[:2]), self.at(*axis[2:4])], dxfattribs=width)
        elif style == "rectangles":
            for axis in axes:
                self.outline(list(_body(axis, axes).exterior.coords)[:-1], layer)
        elif style == "hatch":
            hatch = self.space.add_hatch(dxfattribs={"layer": layer})
            for ring in _rings(axes):
                hatch.paths.add_polyline_path([self.at(*point) for point in ring[:-1]])
        elif style in ("outlines", "plastered", "centre-lines"):
            for ring in _rings(axes) + (_rings(axes, 0.015) if style == "plastered" else []):
                self.outline(ring[:-1], layer)
            for axis in axes if style == "centre-lines" else ():
                self.line(*axis[:4], layer)
        else:
            self._loose_lines(axes, style, layer, random.Random(seed))
        return self

    def _loose_lines(self, axes: Sequence[Axis], style: str, layer: str, rng: random.Random) -> None:
        for start, end in (side for ring in _rings(axes) for side in pairwise(ring)):
            if style == "open-ends" and any(abs(math.dist(start, end) - axis[4]) < 1e-6 for axis in axes):
                continue
            spans = rng.choice([[(0, 1)], [(0, 1), (1, 0)], [(0, 0.6), (0.4, 1)]]) if style == "sloppy" else [(0, 1)]
            for span in spans:
                ends = [a + (b - a) * share for share in span for a, b in zip(start, end, strict=True)]
                x0, y0, x1, y1 = (value + rng.uniform(-0.002, 0.002) * (style == "sloppy") for value in ends)
                self.line(x0, y0, x1, y1, layer)

    def trace(self, **options: object) -> Trace:
        return trace_drawing(self.document, TraceOptions(**options))  # type: ignore[arg-type]


def moved(axes: Iterable[Axis], dx: float, dy: float = 0.0) -> list[Axis]:
    return [(x0 + dx, y0 + dy, x1 + dx, y1 + dy, thickness) for x0, y0, x1, y1, thickness in axes]


def assert_axes(found: Sequence[Sequence[float]], expected: Sequence[Axis], within: float = 0.002) -> None:
    """The same axes, end for end and thickness for thickness, in any order and direction."""

    def same(one: Sequence[float], other: Sequence[float]) -> bool:
        return bool(_line(one).hausdorff_distance(_line(other)) <= within and abs(one[4] - other[4]) <= 0.002)

    missing = [axis for axis in expected if not any(same(axis, wall) for wall in found)]
    extra = [[round(value, 3) for value in wall[:5]] for wall in found if not any(same(wall, a) for a in expected)]
    assert not missing and not extra and len(found) == len(expected), f"missing {missing}, extra {extra}"


def codes(trace: Trace) -> set[str]:
    return {message.code for message in trace.messages}
