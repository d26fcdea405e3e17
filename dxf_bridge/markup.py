"""What the drafter marks up, in metres and in the place of storey 1's plan. It may also be written in Python."""

from dataclasses import dataclass

from dxf_bridge.conventions import Kind
from engine.messages import Message
from engine.model.geometry import Point


@dataclass(frozen=True, kw_only=True)
class Mark:
    storeys: int | tuple[int, int] | None = None
    """One storey, the first and last of several, or None for all."""
    handle: str | None = None

    @property
    def span(self) -> tuple[int, int] | None:
        return (self.storeys, self.storeys) if isinstance(self.storeys, int) else self.storeys

    def holds_for(self, storey: int) -> bool:
        return self.span is None or self.span[0] <= storey <= self.span[1]

    @property
    def points(self) -> tuple[Point, ...]:
        raise NotImplementedError

    @property
    def place(self) -> Point:
        xs, ys = zip(*self.points, strict=True)
        return (sum(xs) / len(xs), sum(ys) / len(ys))


@dataclass(frozen=True)
class LineMark(Mark):
    start: Point
    end: Point

    @property
    def points(self) -> tuple[Point, ...]:
        return (self.start, self.end)


@dataclass(frozen=True)
class Wall(LineMark):
    """A wall's axis. Without a thickness it has its type's; without a type it follows `[walls]`."""

    thickness: float | None = None
    type: str | None = None


@dataclass(frozen=True)
class Partition(Wall):
    """A non-structural wall, which adds weight and no strength."""


@dataclass(frozen=True)
class Change(Wall):
    """Gives the wall or partition under it this thickness and type, and makes it structural."""


@dataclass(frozen=True)
class Possible(LineMark):
    """Where `suggest` may add a wall. A run ignores it."""

    thickness: float | None = None
    type: str | None = None


@dataclass(frozen=True)
class Locked(LineMark):
    """Lies over a wall that `suggest` must leave alone."""


@dataclass(frozen=True)
class Continuous(LineMark):
    """Where a storey has any of these, only the stretches of wall that they cover are structural."""


@dataclass(frozen=True)
class Beam(LineMark):
    """A beam or lintel, which carries slab to the walls that it rests on."""


@dataclass(frozen=True)
class Opening(LineMark):
    """A door or window along a wall's axis. With a `width` it is centred on `start` and `end`, which may coincide."""

    height: float | None = None
    sill: float | None = None
    width: float | None = None


@dataclass(frozen=True)
class AreaMark(Mark):
    outline: tuple[Point, ...]

    @property
    def points(self) -> tuple[Point, ...]:
        return self.outline


@dataclass(frozen=True)
class Slab(AreaMark):
    """A floor or roof, on top of its storey's walls."""

    type: str | None = None


@dataclass(frozen=True)
class Void(AreaMark):
    """A hole in the slab."""


@dataclass(frozen=True)
class TieColumn(Mark):
    """A tie-column by its centre. An outline is the least section that it may be given."""

    at: Point
    outline: tuple[Point, ...] = ()

    @property
    def points(self) -> tuple[Point, ...]:
        return (self.at,)


LINE_MARKS: dict[Kind, type[LineMark]] = {
    Kind.WALL: Wall,
    Kind.PARTITION: Partition,
    Kind.CHANGE: Change,
    Kind.POSSIBLE: Possible,
    Kind.LOCKED: Locked,
    Kind.CONTINUOUS: Continuous,
    Kind.BEAM: Beam,
    Kind.OPENING: Opening,
}
"""The mark that a line stands for, by the kind of its layer."""


@dataclass(frozen=True)
class Plan:
    """A plan drawn beside the others. A point of the building lies at that point plus `offset` in it."""

    storeys: tuple[int, int]
    offset: Point


@dataclass(frozen=True)
class Markup:
    marks: tuple[Mark, ...]
    plans: tuple[Plan, ...] = ()
    messages: tuple[Message, ...] = ()
    units: str = "m"

    @property
    def highest_storey(self) -> int:
        spans = [mark.span for mark in self.marks if mark.span] + [plan.storeys for plan in self.plans]
        return max((last for _first, last in spans), default=1)
