"""What concrete and reinforced masonry share: walls that hold their own steel, and how it is chosen and shown."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from engine.analysis.interaction_diagram import StrengthReduction, UltimateState, WallSections
from engine.analysis.wall_continuity import WallContinuity
from engine.arrays import Floats, Ints, Mask
from engine.calc.chart import Chart, Series
from engine.calc.checks import PASSING_RATIO, Check, Rule, Subject
from engine.calc.expression import Quantity, Scope, minimum
from engine.calc.table import Linked, SettingRef, Table
from engine.codes.nsr10.combinations import WallForces
from engine.codes.nsr10.confined.walls import CLEAR_HEIGHT, MU, PU
from engine.codes.nsr10.diaphragms.forces import out_of_plane_loads
from engine.codes.nsr10.materials.properties import Materials
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from engine.design.results import MemberType, WallSteel
from engine.messages import Message, refusal
from engine.model.building import Building, Wall
from engine.text import Text, _
from engine.units import FACTOR, KN, KN_M, NUMBER

Values = dict[Quantity, Floats]

DIAGRAMS_SHEET = _("Interaction")
LEAST, GREATEST = _("Minimum allowed"), _("Maximum allowed")
THICKEN = _("Thicken the wall.")
MOST_ROUNDS = 30
_CHARTED_WALLS = 4
_CHART_SHARES = np.concatenate([[1e-6], np.geomspace(0.005, 0.1, 8)[:-1], np.linspace(0.1, 1.2, 23), [1.6, 3.0, 1e3]])

DIAGRAM_MOMENT = Quantity("φMn", _("From the interaction diagram of this run"), KN_M)


def flexure_rule(clause: str, remedy: Text, weakenings: Iterable[Quantity]) -> Rule:
    """A diagram is no formula. It shrinks with the worst of these shares, so that overtyping can never help it."""
    kept = Quantity("", _("Least share of what this run had"), FACTOR, equation=minimum(1, *weakenings), for_edits=True)
    strength = Quantity("φMn", _("Strength in bending"), KN_M, clause, DIAGRAM_MOMENT * kept)
    return Rule("flexure", _("Bending in plane"), clause, MU, strength, PU, remedy)


def share_of_analysed(quantity: Quantity) -> tuple[Quantity, Quantity]:
    """The quantity's value in this run, and its present share of that."""
    analysed = Quantity(quantity.symbol, _("In this run"), quantity.unit, for_edits=True)
    label = _("Share of {symbol} that is left", symbol=quantity.symbol)
    return analysed, Quantity("", label, NUMBER, equation=(quantity + 1e-12) / (analysed + 1e-12), for_edits=True)


@dataclass(frozen=True, eq=False)
class SystemDesign:
    tables: list[Table] = field(default_factory=list)
    steel: dict[tuple[str, int], WallSteel] = field(default_factory=dict)
    pending: list[Check] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    curves: list["Interaction"] = field(default_factory=list)
    revised: Materials | None = None
    """What to analyse again with, if the design has outdated its analysis."""
    bond_beams: dict[tuple[str, int], MemberType] = field(default_factory=dict)
    """Of the runs that no rigid slab holds, by wall id and storey."""


@dataclass(frozen=True, eq=False)
class WallSet:
    """The walls of one family of systems. Arrays have a row for each of `rows`."""

    earthquake: SeismicAnalysis
    materials: Materials
    all_forces: WallForces
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def building(self) -> Building:
        return self.earthquake.response.building

    @cached_property
    def walls(self) -> list[Wall]:
        return [self.building.walls[row] for row in self.rows.tolist()]

    @cached_property
    def stacks(self) -> WallContinuity:
        return WallContinuity(self.building, self.rows)

    @cached_property
    def subjects(self) -> list[Subject]:
        return [Subject(wall.id, wall.storey, at=wall.middle) for wall in self.walls]

    @cached_property
    def forces(self) -> WallForces:
        forces = self.all_forces
        names = ("axial", "head_axial", "shear", "base_moment", "top_moment")
        return replace(forces, **{name: getattr(forces, name)[self.rows] for name in names})

    @cached_property
    def grades(self) -> np.ndarray:
        return np.array([self.earthquake.systems[row].dissipation for row in self.rows.tolist()])

    @cached_property
    def strength(self) -> Floats:
        return self.materials.per_wall([kind.strength for kind in self.materials.kinds])[self.rows]

    @cached_property
    def geometry(self) -> Values:
        arrays, rows = self.building.arrays, self.rows
        return {
            THICKNESS: arrays.thickness[rows],
            LENGTH: arrays.length[rows],
            HEIGHT: arrays.height[rows],
            CLEAR_HEIGHT: arrays.height[rows] - self.spec("slab_thickness"),
        }

    @cached_property
    def face_load(self) -> Floats:
        return (out_of_plane_loads(self.earthquake) * self.materials.weight_factor)[self.rows]

    @cached_property
    def one_of_each_kind(self) -> Ints:
        """The first wall of each type and thickness, for the checks that depend on nothing else."""
        first: dict[tuple[str | None, float], int] = {}
        for row, wall in enumerate(self.walls):
            first.setdefault((wall.type.name, wall.thickness), row)
        return np.array(list(first.values()))

    def spec(self, name: str) -> np.ndarray:
        return np.array([getattr(wall.type.spec, name) for wall in self.walls])

    def setting(self, name: str) -> Linked:
        """A type whose default differs from that of `[walls]` has the setting under its own name."""
        general = getattr(self.building.specs.wall_types[None].spec, name)
        keys = [
            wall.type.setting(name)
            if getattr(wall.type.spec, name) == general
            else f"wall_types.{wall.type.name}.{name}"
            for wall in self.walls
        ]
        return Linked(self.spec(name), [(SettingRef(key),) for key in keys])

    def fixed(self, keys: Iterable[str]) -> dict[str, Floats]:
        """What the engineer has fixed under each key, and NaN for what is left to the design."""
        by_wall = [self.building.specs.fixed_steel(wall.id, wall.storey) for wall in self.walls]
        found = {key: np.array([steel.get(key, np.nan) for steel in by_wall]) for key in keys}
        for wall, steel in zip(self.walls, by_wall, strict=True):
            for key, value in steel.items():
                if key not in found or not 0 <= value < np.inf or (not value and key.endswith("spacing")):
                    text = _(
                        "Wall {wall} cannot have {key} = {value:g}. Its steel is given by {keys}.",
                        wall=wall.id,
                        key=key,
                        value=value,
                        keys=tuple(found),
                    )
                    raise refusal("steel-invalid", text, wall.middle, storey=wall.storey)
        return found


def kinds_table(key: str, title: Text, walls: Table, rows: Ints, quantities: Iterable[Quantity]) -> Table:
    """A table of these rows of `walls`, which stand for all the walls of their type and thickness."""
    note = _("Each row stands for all the walls of that wall's type and thickness.")
    table = Table(key, title, _("Wall types"), [walls.subjects[row] for row in rows], note=note)
    table.add(_("Wall"), {quantity: walls[quantity].link(rows) for quantity in quantities})
    return table


def widened(values: Mapping[Quantity, ArrayLike], dimensions: int) -> Values:
    """With axes added at the end, so that values by wall broadcast against options and cases."""
    arrays = {quantity: np.asarray(value, dtype=float) for quantity, value in values.items()}
    return {
        quantity: array.reshape(array.shape + (1,) * (dimensions - array.ndim)) for quantity, array in arrays.items()
    }


def offered(options: Floats, fixed: Floats) -> Floats:
    """The options along a new last axis, each replaced by the engineer's value where there is one."""
    return np.where(np.isnan(fixed)[..., None], options, fixed[..., None])


def excess(rule: Rule, scope: Scope) -> Floats:
    """Zero where the rule passes. Summed over rules, one that cannot be met does not hide the rest."""
    ratio = rule.ratio(scope)
    return np.where(ratio <= PASSING_RATIO, 0.0, 0.05 + np.log(np.clip(ratio, 1.0, 1e3)))


def first_best(excesses: Floats, enough: Mask, size: Floats) -> Ints:
    """Along the last axis, cheapest first: of the options that fail least, the first that is enough, or the largest."""
    best = excesses <= excesses.min(axis=-1, keepdims=True) + 0.01
    largest = np.where(best, size, -np.inf).argmax(axis=-1)
    return np.asarray(np.where((best & enough).any(axis=-1), (best & enough).argmax(axis=-1), largest))


def chosen(options: Mapping[Quantity, Floats], choice: Ints) -> Values:
    return {
        quantity: np.take_along_axis(values, choice[..., None], axis=-1)[..., 0] for quantity, values in options.items()
    }


def same(one: Mapping[Quantity, Floats], other: Mapping[Quantity, Floats]) -> bool:
    return all(np.array_equal(values, other[quantity]) for quantity, values in one.items())


def marks_of(prefix: str, descriptions: Sequence[Text]) -> list[str]:
    numbers = {description: number for number, description in enumerate(dict.fromkeys(descriptions), 1)}
    return [f"{prefix}{numbers[description]}" for description in descriptions]


def rounded_up(length: Floats, step: float = 0.05) -> Floats:
    return np.asarray(np.round(np.ceil(length / step - 1e-6) * step, 6))


@dataclass(frozen=True, eq=False)
class Interaction:
    """One wall's diagram with its demands. A positive moment presses on the wall's end."""

    table: Table
    row: int
    series: tuple[Series, ...]


def critical_diagrams(
    table: Table,
    sections: WallSections,
    reduction: Callable[[Ints], StrengthReduction],
    cap: Floats,
    axial: Floats,
    moment: Floats,
) -> list[Interaction]:
    """For the walls that work hardest in bending, each in its worst storey. Demands are [wall, case]."""
    outcome = next(group.outcome for group in table.groups if group.outcome and group.outcome.rule.name == "flexure")
    ranked = sorted(
        ((row, check) for row, check in enumerate(outcome.checks) if check),
        key=lambda item: -item[1].severity[1],
    )
    worst: dict[str | None, tuple[int, Check]] = {}
    for row, check in ranked:
        worst.setdefault(check.element, (row, check))
    # Mirror images would repeat one diagram.
    distinct: dict[str, int] = {}
    for row, check in worst.values():
        distinct.setdefault(f"{check.demand or 0:.3g} {check.capacity or 0:.3g}", row)
    found = []
    for row in list(distinct.values())[:_CHARTED_WALLS]:
        rows = np.array([row])
        section = sections.select(rows)
        forth, back = (
            _up_to(each.diagram(reduction(rows), _CHART_SHARES), cap[row]) for each in (section.mirrored(), section)
        )
        curve = Series("φPn, φMn", np.append(forth[0], -back[0, ::-1]), np.append(forth[1], back[1, ::-1]))
        demands = np.unique(np.round([moment[row], axial[row]], 3), axis=1)
        found.append(Interaction(table, row, (curve, Series("Pu, Mu", demands[0], demands[1], markers=True))))
    return found


def _up_to(diagram: UltimateState, cap: float) -> Floats:
    """Moments and loads of one section's diagram, cut where it first reaches the axial strength."""
    points = np.vstack([diagram.design_moment, diagram.design_axial])
    over = int((points[1] > cap).argmax())
    if not over:
        return points
    return np.column_stack([points[:, :over], (np.interp(cap, *points[::-1, over - 1 : over + 1]), cap)])


def interaction_sheet(curves: Sequence[Interaction]) -> tuple[Table, list[Chart]]:
    subjects = [curve.table.subjects[curve.row] for curve in curves]
    note = _(
        "The walls that work hardest in bending. Each dot is a combination, at the foot or the head, in one sense. "
        "A positive moment presses on the wall's end."
    )
    table = Table("interaction", _("Interaction diagrams"), DIAGRAMS_SHEET, subjects, note=note)
    checks = [
        next(check for check in curve.table.checks if check.name == "flexure" and check.subject is subject)
        for curve, subject in zip(curves, subjects, strict=True)
    ]
    given = {
        PU: [check.axial for check in checks],
        MU: [check.demand for check in checks],
        DIAGRAM_MOMENT: [check.capacity for check in checks],
    }
    table.add(_("Governing combination"), given)
    charts = [
        Chart(
            f"interaction-{subject.element}-{subject.storey}",
            _("{wall}, storey {number}", wall=subject.element, number=subject.storey),
            DIAGRAMS_SHEET,
            Quantity("M", _("Moment"), KN_M),
            Quantity("P", _("Axial load"), KN),
            curve.series,
        )
        for curve, subject in zip(curves, subjects, strict=True)
    ]
    return table, charts
