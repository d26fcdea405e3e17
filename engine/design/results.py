"""The results of analysis and design, as every code hands them to the writers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from engine.analysis.gravity import GravityLoads
from engine.analysis.lateral_model import LateralModel
from engine.analysis.mass import FloorWeight
from engine.arrays import Floats
from engine.calc.chart import Chart, Diagrams
from engine.calc.checks import Check, Subject, Verdict, not_checked, verdict_of
from engine.calc.table import Column, Table, TextColumn
from engine.design.detailing import Detailing
from engine.messages import Message
from engine.model.building import Building
from engine.model.elements import TieColumn
from engine.model.fields import Curve
from engine.model.geometry import Point
from engine.text import Text, _
from engine.units import Unit

DATA_SHEET = _("Data")
LOADS_SHEET = _("Loads")
SEISMIC_SHEET = _("Seismic")
REGULARITY_SHEET = _("Irregularities")
MODES_SHEET = _("Modes")
STOREYS_SHEET = _("Storeys")
FORCES_SHEET = _("Wall forces")
WALLS_SHEET = _("Walls")
SCHEDULE_SHEET = _("Sections")
COLUMNS_SHEET = _("Tie-columns")
BEAMS_SHEET = _("Bond beams")
DRIFTS_SHEET = _("Drifts")
SHEET_ORDER = (
    DATA_SHEET,
    LOADS_SHEET,
    SEISMIC_SHEET,
    REGULARITY_SHEET,
    MODES_SHEET,
    STOREYS_SHEET,
    FORCES_SHEET,
    WALLS_SHEET,
    SCHEDULE_SHEET,
    COLUMNS_SHEET,
    BEAMS_SHEET,
    DRIFTS_SHEET,
)


@dataclass(frozen=True)
class Seismic:
    """The earthquake along one axis of the drawing."""

    period: float
    sa: float
    base_shear: float
    reduction: float


@dataclass(frozen=True)
class Mode:
    period: float
    mass_ratio: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Response:
    """Loads and seismic response. Arrays have a row for each of `building.walls`, or for each storey."""

    building: Building
    gravity: GravityLoads
    floors: tuple[FloorWeight, ...]
    model: LateralModel
    method: str
    x: Seismic
    y: Seismic
    modes: tuple[Mode, ...]
    shear_elastic: Floats
    """As [wall, x or y]: no accidental torsion, reduction or load factor."""
    messages: tuple[Message, ...]

    @cached_property
    def rigidity_centres(self) -> Floats:
        return self.model.rigidity_centres()


@dataclass(frozen=True)
class EndZone:
    """The closer stirrups at each end of a member."""

    spacing: float
    length: float
    ties: int = 0


@dataclass(frozen=True)
class MemberType:
    """A line of the schedule: a reinforced concrete section with its steel."""

    name: str
    width: float
    depth: float
    bars: int
    bar_size: int
    stirrup_size: int
    stirrup_spacing: float
    steel_area: float
    end_zone: EndZone | None = None

    @property
    def remark(self) -> Text | None:
        """What its stirrups need at the ends."""
        if self.end_zone is None:
            return None
        zone = _(
            "at {spacing:.3f} m over {length:.2f} m of each end",
            spacing=self.end_zone.spacing,
            length=self.end_zone.length,
        )
        return (
            _("{zone}, with cross-ties: {count}", zone=zone, count=self.end_zone.ties) if self.end_zone.ties else zone
        )


@dataclass(frozen=True)
class PlacedColumn:
    column: TieColumn
    type: MemberType
    centre: Point
    direction: Point
    """Of its depth."""


def spectrum_range_checks(curve: Curve | None, period: float, clause: str) -> list[Check]:
    if curve is None or period <= curve.periods[-1]:
        return []
    reason = _("The building's period is beyond the last one in {file}.", file=curve.name)
    return [not_checked(Subject(), "spectrum-range", _("Range of the spectrum"), clause, reason)]


OUTLINE_TOLERANCE = 0.003
"""By which an outline may fall short of its section."""


def enlarged_column_warning(column: TieColumn, width: float, depth: float) -> Message:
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
    """Short, for the plan. Walls with equal steel share a mark."""
    description: Text
    """Its line in the schedule."""
    data: Mapping[str, object]
    """For the JSON, in m and m²."""
    end_zones: tuple[float, float] = (0.0, 0.0)
    """The length of the boundary element at the wall's start and at its end."""
    bar_volume: float = 0.0
    """Of all this steel in the storey, laps included."""
    grout_volume: float = 0.0


@dataclass(frozen=True, eq=False)
class Design:
    response: Response
    tables: tuple[Table, ...]
    charts: tuple[Chart, ...]
    pending: tuple[Check, ...]
    """The checks that are required and could not be made."""
    key_figures: tuple[Column | TextColumn, ...]
    """The figures that a reviewer retypes."""
    columns: tuple[PlacedColumn, ...]
    bond_beams: Mapping[tuple[str, int], MemberType]
    """By wall id and storey."""
    assumptions: tuple[Text, ...]
    not_covered: tuple[Text, ...]
    messages: tuple[Message, ...]
    wall_steel: Mapping[tuple[str, int], WallReinforcement] = field(default_factory=dict)
    """By wall id and storey."""
    diagrams: Diagrams | None = None
    seismic_axial: Floats | None = None
    """By wall: the size of the design earthquake's axial force."""
    units: Mapping[Unit, Unit] = field(default_factory=dict)
    """The units in which to show the settings, where they are not the settings' own."""
    detailing: Detailing = field(default_factory=Detailing)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return (*(check for table in self.tables for check in table.checks), *self.pending)

    @cached_property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    @property
    def scope(self) -> str:
        return self.response.building.specs.scope

    @cached_property
    def governing_checks(self) -> dict[tuple[str | None, int | None], Check]:
        return {(check.element, check.storey): check for check in sorted(self.checks, key=lambda check: check.severity)}

    @cached_property
    def column_types(self) -> list[MemberType]:
        return sorted({placed.type for placed in self.columns}, key=_by_number)

    @cached_property
    def walls_of_type(self) -> dict[str, set[tuple[str, int]]]:
        """The walls, by id and storey, that each type of tie-column and bond beam serves."""
        names = {placed.column: placed.type.name for placed in self.columns}
        served: dict[str, set[tuple[str, int]]] = {}
        for wall in self.response.building.walls:
            beam = self.bond_beams.get((wall.id, wall.storey))
            for name in filter(None, (beam.name if beam else None, *map(names.get, wall.tie_columns))):
                served.setdefault(name, set()).add((wall.id, wall.storey))
        return served

    @cached_property
    def beam_types(self) -> list[MemberType]:
        return sorted(set(self.bond_beams.values()), key=_by_number)


def _by_number(member: MemberType) -> tuple[int, str]:
    return len(member.name), member.name
