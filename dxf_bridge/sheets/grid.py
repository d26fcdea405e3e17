"""The orthogonal grid of the plans: a line through each row of structural walls, with its bubble and dimensions."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from string import ascii_uppercase

from dxf_bridge.annotate.shapes import Box
from dxf_bridge.sheets.figure import Figure
from dxf_bridge.sheets.pens import Pen
from dxf_bridge.sheets.shapes import Block, Circle, Insert, Label
from engine.model.geometry import Point, Segment

SAME_LINE = 0.005
# In millimetres of paper, outwards from the building.
_CHAIN, _OVERALL, _KINK, _BUBBLE, BUBBLE_RADIUS = 18.0, 26.0, 33.0, 41.0, 3.2
REACH = _BUBBLE + BUBBLE_RADIUS


def _distinct(values: Iterable[float]) -> tuple[float, ...]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > SAME_LINE:
            kept.append(value)
    return tuple(kept)


def along_axis(wall: Segment) -> int | None:
    """The axis to which a wall is parallel: 0 for x, 1 for y, and None if it is skew."""
    return next((axis for axis in (0, 1) if abs(wall.end[1 - axis] - wall.start[1 - axis]) <= SAME_LINE), None)


def letters(index: int) -> str:
    """The letters that name a gridline by its index from zero: A, B … Z, AA and so on."""
    return (letters(index // 26 - 1) if index >= 26 else "") + ascii_uppercase[index % 26]


def spread_apart(places: tuple[float, ...], min_spacing: float) -> list[float]:
    """Positions as near to `places` as they can be, while at least `min_spacing` apart."""
    groups: list[list[float]] = []

    def first(group: list[float]) -> float:
        return sum(group) / len(group) - min_spacing * (len(group) - 1) / 2

    for place in places:
        groups.append([place])
        while len(groups) > 1 and first(groups[-1]) < first(groups[-2]) + min_spacing * len(groups[-2]):
            groups[-2:] = [groups[-2] + groups[-1]]
    return [first(group) + min_spacing * step for group in groups for step in range(len(group))]


@cache
def _bubble_block(scale: int) -> Block:
    return Block(f"EJE-{scale}", (Circle(Pen.TEXT, (0.0, 0.0), BUBBLE_RADIUS * scale / 1000),))


def bubble(figure: Figure, at: Point, name: str) -> None:
    """Draws a grid bubble with its name."""
    assert figure.scale, "only a view has axes"
    words = Label(Pen.TEXT, at, name, 2.5 * figure.mm)
    figure.shapes.append(Insert(_bubble_block(figure.scale), at, fields=(("EJE", words),)))


@dataclass(frozen=True)
class Grid:
    """The numbered and the lettered gridlines of the plans."""

    places: tuple[tuple[float, ...], tuple[float, ...]]
    """The x of each numbered gridline, and the y of each lettered one."""

    @classmethod
    def of(cls, walls: list[Segment]) -> "Grid":
        """The grid through the walls that are parallel to x or to y, given in the coordinates of the plans."""
        xs, ys = (_distinct(wall.start[axis] for wall in walls if along_axis(wall) == 1 - axis) for axis in (0, 1))
        return cls((xs, ys))

    def name_at(self, axis: int, value: float) -> str:
        """The number of the gridline nearest to an x (axis 0), or the letter of that nearest to a y (axis 1)."""
        places = self.places[axis]
        index = min(range(len(places)), key=lambda at: abs(places[at] - value))
        return str(index + 1) if axis == 0 else letters(len(places) - 1 - index)

    def holds(self, axis: int, value: float) -> bool:
        """Whether a gridline lies at this x (axis 0) or at this y (axis 1)."""
        return any(abs(place - value) <= SAME_LINE for place in self.places[axis])

    def draw(self, figure: Figure, box: Box) -> list[Segment]:
        """Draws the grid, with its bubbles and dimensions above and to the left. Returns the lines across the plan."""
        left, bottom, right, top = box
        mm, lines = figure.mm, []
        for axis, places in enumerate(self.places):

            def at(place: float, out: float, axis: int = axis) -> Point:
                return (place, top + out * mm) if axis == 0 else (left - out * mm, place)

            for place, moved in zip(places, spread_apart(places, 2.2 * BUBBLE_RADIUS * mm), strict=True):
                far = (place, bottom - 2 * mm) if axis == 0 else (right + 2 * mm, place)
                lines.append(Segment(far, at(place, _CHAIN - 4)))
                figure.line(Pen.GRID, far, at(place, _CHAIN - 4))
                figure.line(Pen.GRID, at(place, _KINK - 2), at(place, _KINK), at(moved, _BUBBLE - BUBBLE_RADIUS))
                bubble(figure, at(moved, _BUBBLE), self.name_at(axis, place))
            if len(places) > 1:
                line = Segment(at(places[0], _CHAIN - 4), at(places[-1], _CHAIN - 4))
                figure.chain(line, [place - places[0] for place in places], 4)
                if len(places) > 2:
                    figure.dimension(line.start, line.end, _OVERALL - _CHAIN + 4)
        return lines
