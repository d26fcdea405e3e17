"""The reinforcement of the walls: the types of tie-column and bond beam, and the steel within a wall."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from engine.design.elements import ScheduleEntries
from engine.messages import Message
from engine.model.elements import TieColumn
from engine.model.geometry import Point, Segment
from engine.text import Text, _

OUTLINE_TOLERANCE = 0.003
"""The length by which a drawn outline may fall short of its designed section."""


@dataclass(frozen=True)
class EndZone:
    """The confinement zone at each end of a member: its stirrup spacing, its length and its cross-ties."""

    spacing: float
    length: float
    ties: int = 0


@dataclass(frozen=True)
class MemberType:
    """A rectangular reinforced concrete section with its bars and stirrups. Sizes are bar numbers."""

    name: str
    width: float
    depth: float
    bars: int
    bar_size: int
    stirrup_size: int
    stirrup_spacing: float
    steel_area: float
    end_zone: EndZone | None = None

    @cached_property
    def entries(self) -> ScheduleEntries:
        """Its section, bars and stirrups, as the cells of a schedule."""
        width, spacing = (f"{length:.3f}".removesuffix("0") for length in (self.width, self.stirrup_spacing))
        return (
            (_("Section (m)"), f"{width} × {self.depth:.2f}"),
            (_("Bars"), f"{self.bars} #{self.bar_size}"),
            (_("Stirrups (m)"), f"#{self.stirrup_size} @ {spacing}"),
        )

    @cached_property
    def remark(self) -> Text | None:
        """The stirrups of its end zones in words, or None if it has no such zones."""
        if (zone := self.end_zone) is None:
            return None
        text = _("at {spacing:.3f} m over {length:.2f} m of each end", spacing=zone.spacing, length=zone.length)
        return _("{zone}, with cross-ties: {count}", zone=text, count=zone.ties) if zone.ties else text

    @cached_property
    def schedule_line(self) -> tuple[str, ScheduleEntries, Text | None]:
        """The mark, entries and remark of a `DesignedElement` of this type."""
        return self.name, self.entries, self.remark and _("Stirrups {remark}.", remark=self.remark)


@dataclass(frozen=True)
class PlacedColumn:
    """A tie-column with its type and its position in plan. `direction` is that of its depth."""

    column: TieColumn
    type: MemberType
    centre: Point
    direction: Point

    @cached_property
    def outline(self) -> tuple[Point, ...]:
        """The corners of its section in plan."""
        (x, y), (dx, dy), half = self.centre, self.direction, self.type.depth / 2
        return Segment((x - dx * half, y - dy * half), (x + dx * half, y + dy * half)).rectangle(self.type.width)


def enlarged_column_warning(column: TieColumn, width: float, depth: float) -> Message:
    """The warning for a tie-column whose designed section is larger than its drawn outline."""
    text = _(
        "Tie-column {name} is drawn smaller than the {width:.2f} × {depth:.2f} m of its design.",
        name=column.id,
        width=width,
        depth=depth,
    )
    return Message("warning", "tie-column-enlarged", text, column.at, storey=column.storey)


@dataclass(frozen=True, eq=False)
class WallReinforcement:
    """The steel within a wall, as opposed to that of its tie-columns and bond beam."""

    mark: str
    """A short name for the plan, which walls with equal steel share."""
    description: Text
    """Its line in the schedule."""
    data: Mapping[str, object]
    """Its figures for the JSON, in m and m²."""
    end_zones: tuple[float, float] = (0.0, 0.0)
    """The length of the boundary element at the wall's start and at its end."""
    bar_volume: float = 0.0
    """The volume of all this steel in the storey, laps included."""
    grout_volume: float = 0.0
