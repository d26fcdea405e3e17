"""ADM-8's sheet: one row for each wall in each storey, with its columns first and the working after them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.calc.checks import PASSING_RATIO, Check, Rule
from engine.calc.expression import Quantity, Scope
from engine.calc.table import Column, Editable, Group, RuleResult, Table, TextColumn
from engine.codes.ntc import symbols as s
from engine.codes.ntc.combinations import WallForces
from engine.codes.ntc.materials import Materials
from engine.codes.ntc.seismic_analysis import SeismicAnalysis
from engine.codes.ntc.sizing import Steel, Values, bending_cases, shear_cases
from engine.codes.ntc.torsion import DIRECTION, DIRECTIONS
from engine.codes.ntc.wall_rules import WallRules
from engine.design.load_tables import wall_subjects
from engine.design.results import WALLS_SHEET
from engine.text import Text, _

_NOTE = _(
    "Each check has its own governing combination, so a row holds three axial loads. Compression is positive. Bars "
    "and wires are in eighths of an inch."
)
_EDITING_NOTE = _("After overtyping steel, run again with --workbook: another combination may then govern.")
_FIXED = _("Its steel was fixed: change it, or leave it to the design.")
_CRUSHED = _("No steel that fits is enough: thicken or lengthen the wall, or use stronger masonry.")
_PULLED = _("It is in more tension than the steel that fits can take: lengthen it, or add walls in its direction.")
_BENT = _("No steel that fits is enough: lengthen or thicken it, or add walls in its direction.")
_NO_MASONRY = _(
    "It is in tension, so the masonry takes no shear, and no horizontal steel within the limits takes it all: "
    "thicken it, give it more load, or add walls in its direction."
)
_NO_STEEL = _(
    "No horizontal steel that fits lies within the limits on ph·fyh and adds to it: use stronger masonry, thicken "
    "it, or add walls in its direction."
)
_STEEL_SPENT = _(
    "More horizontal steel would add nothing, or exceed its limit: thicken it, raise v'm, or add walls in "
    "its direction."
)


@dataclass(frozen=True, eq=False)
class WallSheet:
    table: Table
    rules: WallRules
    columns: dict[Quantity, Column]
    """Those of the governing combinations too, which the table keeps from later rules."""

    def __getitem__(self, quantity: Quantity) -> Floats:
        return self.columns[quantity].values


def check_walls(
    earthquake: SeismicAnalysis,
    rules: WallRules,
    materials: Materials,
    context: Table,
    given: Values,
    forces: WallForces,
    steel: Steel,
) -> WallSheet:
    building = earthquake.response.building
    table = Table(
        "walls",
        _("Confined masonry walls"),
        WALLS_SHEET,
        wall_subjects(building),
        context=[context],
        note=_NOTE,
        editing_note=_EDITING_NOTE,
    )
    drawn, short = given[s.DRAWN_WIDTH] > 0, rules.column_sizes[-1].ratio(Scope(given)) > PASSING_RATIO
    sizes = {rule: rows for rule, rows in zip(rules.column_sizes, (drawn, drawn, short), strict=True) if rows.any()}
    needed = _inputs((rules.axial, rules.flexure, rules.shear, *rules.horizontal_limits, *rules.proportions, *sizes))
    working = _("Working")
    table.add(
        working,
        {
            **{quantity: values for quantity, values in given.items() if quantity in needed},
            s.FM: materials.link(s.FM),
            s.VM: materials.link(s.VM),
            s.FAT: earthquake.torsion.factors.link(range(len(building.walls))),
            **{
                quantity: Editable(steel.values[quantity], key)
                for key, quantity in (s.VERTICAL_KEYS | s.HORIZONTAL_KEYS).items()
            },
        },
        [s.AT, s.AS, s.HC, rules.compression, s.PH_FYH],
    )
    table.check(rules.axial, {s.PU: forces.axial}, forces.names)
    table.check(rules.flexure, bending_cases(forces), forces.names * 2)
    table.check(rules.shear, shear_cases(forces), forces.names)
    for rule in (*rules.vertical_limits, *rules.horizontal_limits, *rules.proportions):
        table.check(rule)
    for rule, rows in sizes.items():
        table.check(rule, applies=rows)
    columns = {each.quantity: each for group in table.groups for each in group.columns if isinstance(each, Column)}
    for quantity in rules.margins:
        inputs = {source: columns[source] for source in quantity.inputs()}
        columns[quantity] = Column(
            quantity, Scope({key: each.values for key, each in inputs.items()})[quantity], inputs
        )
    sheet = WallSheet(table, rules, columns)
    table.groups[1:4] = _advised(table.groups[1:4], sheet, steel)
    table.groups[:] = _as_adm8(table.groups, sheet, earthquake.rigidity.axis)
    return sheet


def _inputs(rules: Sequence[Rule]) -> set[Quantity]:
    found: set[Quantity] = set()
    waiting = [quantity for rule in rules for quantity in (rule.demand, rule.capacity)]
    while waiting:
        found.add(quantity := waiting.pop())
        waiting += [needed for needed in quantity.inputs() if needed not in found]
    return found


def _advised(groups: list[Group], sheet: WallSheet, steel: Steel) -> list[Group]:
    """Says of each failure what stops the steel from mending it."""

    def any_fixed(keys: dict[str, Quantity]) -> Mask:
        return np.asarray(np.any([steel.fixed[quantity] for quantity in keys.values()], axis=0))

    bars, wires = any_fixed(s.VERTICAL_KEYS), any_fixed(s.HORIZONTAL_KEYS)
    crushed = sheet[s.PU_BENDING] > sheet[sheet.rules.compression] / 3
    advisers: list[Callable[[int], Text]] = [
        lambda row: _FIXED if bars[row] else _PULLED if sheet[s.PU][row] < 0 else _CRUSHED,
        lambda row: (
            _FIXED if bars[row] else _PULLED if sheet[s.PU_BENDING][row] < 0 else _CRUSHED if crushed[row] else _BENT
        ),
        lambda row: (
            _FIXED
            if wires[row]
            else _NO_MASONRY
            if sheet[s.P_SHEAR][row] < 0
            else _STEEL_SPENT
            if sheet[sheet.rules.vsr][row] > 0
            else _NO_STEEL
        ),
    ]

    def advise(outcome: RuleResult | None, adviser: Callable[[int], Text]) -> RuleResult:
        assert outcome is not None
        checks: list[Check | None] = [
            replace(check, advice=adviser(row)) if check and check.status == "fail" else check
            for row, check in enumerate(outcome.checks)
        ]
        return replace(outcome, checks=tuple(checks))

    return [
        replace(group, outcome=advise(group.outcome, adviser)) for group, adviser in zip(groups, advisers, strict=True)
    ]


def _as_adm8(groups: list[Group], sheet: WallSheet, axes: Ints) -> list[Group]:
    """A formula may read a column to its right, so the order of showing need not be that of working."""
    rules = sheet.rules
    bending, axial, shear = rules.margins
    layout = {
        _("Geometry"): (s.T, s.L, s.H, s.HC),
        _("Torsion"): (s.FAT,),
        _("Axial"): (s.PU,),
        _("Shear"): (s.VU, s.P_SHEAR),
        _("Flexure"): (s.MU, s.PU_BENDING),
        _("Vertical steel"): (s.BARS, s.BAR_SIZE, s.AS),
        _("Flexure and axial"): (rules.mr, bending),
        _("Compression"): (s.K, rules.fe, rules.pr, axial),
        _("Masonry"): (rules.vmr,),
        _("Horizontal steel"): (s.WIRE_SIZE, s.WIRES, s.WIRE_SPACING, rules.vsr),
        _("Total shear"): (rules.vr, shear),
    }
    shown = {quantity for quantities in layout.values() for quantity in quantities}
    first = [
        Group(title, tuple(sheet.columns[quantity] for quantity in quantities)) for title, quantities in layout.items()
    ]
    direction = TextColumn(DIRECTION, [DIRECTIONS[axis] for axis in axes.tolist()])
    first[0] = replace(first[0], columns=(direction, *first[0].columns))
    working, *checked = (
        replace(group, columns=tuple(each for each in group.columns if getattr(each, "quantity", None) not in shown))
        for group in groups
    )
    return [*first, *checked, working]
