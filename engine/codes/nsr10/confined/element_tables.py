"""The checks of each tie-column in each wall that it serves, and of each bond beam."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats, Ints
from engine.calc.checks import Rule, Subject
from engine.calc.expression import Quantity, Scope
from engine.calc.table import Table
from engine.codes.nsr10.confined import element_rules, wall_rules
from engine.codes.nsr10.confined.demands import Demands
from engine.codes.nsr10.confined.schedule import Schedule
from engine.codes.nsr10.confined.sizing import beam_forces, walls_governing_beam_below
from engine.codes.nsr10.shear_walls.concrete_sections import BARS, STEEL
from engine.codes.nsr10.shear_walls.symbols import VU
from engine.design.confining_elements import ConfiningGeometry, drawn_sections
from engine.design.limits import MIN_ALLOWED, limit_rule
from engine.design.load_tables import HEIGHT
from engine.design.results import BEAMS_SHEET, COLUMNS_SHEET
from engine.text import _
from engine.units import MM, MM2

_STIRRUPS = (element_rules.BAR_INSET, element_rules.STIRRUP_AREA, element_rules.SPACING)
_ENLARGE = _("Make it at least as thick as the wall, and of at least 200 cm².")
_AREA, _LEAST_AREA = Quantity("", _("Area, or as drawn if less"), MM2), Quantity("", MIN_ALLOWED, MM2)
_SIDE, _LEAST_SIDE = Quantity("", _("Width, or as drawn if less"), MM), Quantity("t", MIN_ALLOWED, MM)
_COLUMN_SIZE_RULES, _BEAM_SIZE_RULES = (
    (
        limit_rule(f"{member}-width", _("Width of the section"), of_width, _LEAST_SIDE, _SIDE, _ENLARGE),
        limit_rule(f"{member}-area", _("Area of the section"), of_area, _LEAST_AREA, _AREA, _ENLARGE),
    )
    for member, of_width, of_area in (
        ("tie-column", "D.10.5.2.1", "D.10.5.2.2"),
        ("bond-beam", "D.10.6.2.1", "D.10.6.2.2"),
    )
)
_RULES_BELOW = (
    replace(
        element_rules.BEAM_TENSION, name="bond-beam-below-tension", label=_("Bond beam under the wall, in tension")
    ),
    replace(element_rules.BEAM_SHEAR, name="bond-beam-below-shear", label=_("Bond beam under the wall, in shear")),
)


def _check_size(table: Table, rules: tuple[Rule, Rule], width: Floats, area: Floats, thickness: Floats) -> None:
    table.check(rules[0], {_SIDE: width, _LEAST_SIDE: np.floor(thickness * 200 + 1e-3) / 200})
    table.check(rules[1], {_AREA: area, _LEAST_AREA: element_rules.MIN_AREA})


def column_table(geometry: ConfiningGeometry, demands: Demands, schedule: Schedule, concrete: Table) -> Table:
    layout, building = geometry.layout, geometry.layout.building
    rows, columns = layout.row_of, layout.column_of
    subjects = [
        Subject(building.walls[row].id, column.storey, column.id, column.at)
        for row, column in zip(rows.tolist(), (layout.columns[index] for index in columns.tolist()), strict=True)
    ]
    note = _(
        "A tie-column has a row in each wall that it serves. Its axial force is the worst of each wall's own "
        "(D.10.7-5 and 6), the sum from all its walls, and the force in the storey above."
    )
    table = Table("tie-columns", _("Tie-columns"), COLUMNS_SHEET, subjects, _("Tie-column"), [concrete], note)
    linked = {quantity: schedule.link(quantity, columns) for quantity in (STEEL, *_STIRRUPS)}
    section = {
        element_rules.ALONG: geometry.along,
        element_rules.ACROSS: geometry.area / geometry.along,
        BARS: schedule.link(BARS, columns),
    }
    table.add(_("Section"), {**section, **linked}, words={_("Type"): schedule.names(columns)})
    for rule, force in (
        (element_rules.COLUMN_COMPRESSION, demands.compression),
        (element_rules.COLUMN_TENSION, demands.tension),
    ):
        table.check(rule, {rule.demand: force, rule.capacity: schedule.link(rule.capacity, columns)}, demands.names)
    shear = {
        VU: demands.forces.shear[rows],
        element_rules.TENSION: demands.tension,
        wall_rules.PANEL_LENGTH: geometry.adjoining_panel,
        wall_rules.LEVER_ARM: geometry.lever_arm[layout.wall_of],
    }
    table.check(replace(element_rules.COLUMN_SHEAR, demand=wall_rules.COLUMN_SHEAR_DEMAND), shear, demands.names)
    out_of_plane = {
        element_rules.COLUMN_AXIAL: demands.out_of_plane_axial,
        element_rules.FIRST_ORDER_MOMENT: demands.out_of_plane_moment,
        element_rules.UNBRACED_LENGTH: building.arrays.height[rows],
        element_rules.IS_LENGTHWISE: layout.lengthwise,
    }
    table.check(element_rules.OUT_OF_PLANE_FLEXURE, out_of_plane, demands.names)
    drawn = np.where(layout.outlined[columns, None], drawn_sections(layout)[columns], np.inf)
    side = np.minimum(np.where(layout.parallel, drawn[:, 0], drawn[:, 1]), geometry.area / geometry.along)
    _check_size(
        table, _COLUMN_SIZE_RULES, side, np.minimum(drawn.prod(axis=1), geometry.area), building.arrays.thickness[rows]
    )
    return table


def beam_tables(
    geometry: ConfiningGeometry, demands: Demands, schedule: Schedule, concrete: Table, walls: Table
) -> list[Table]:
    """The checks of the bond beam on each wall, and of the one under it where this wall governs that one."""
    layout = geometry.layout
    note = _("The beam at the top of each wall. All the walls of a run have one type. Lintels are not designed.")
    table = Table("bond-beams", _("Bond beams"), BEAMS_SHEET, walls.subjects, context=[concrete], note=note)
    every = np.arange(len(layout.rows))
    _check_struts(table, geometry, demands, schedule, every, every)
    thickness = layout.building.arrays.thickness[layout.rows]
    _check_size(table, _BEAM_SIZE_RULES, geometry.beam_width, geometry.beam_width * geometry.beam_depth, thickness)
    if not len(upper := walls_governing_beam_below(layout, beam_forces(geometry, demands))):
        return [table]
    note = _(
        "A wall's strut also bears on the bond beam of the storey below. These walls ask more of that beam than the "
        "wall under it does."
    )
    subjects = [walls.subjects[wall] for wall in upper.tolist()]
    title = _("Bond beams under a wall")
    under = Table("bond-beams-below", title, BEAMS_SHEET, subjects, context=[concrete], note=note)
    _check_struts(under, geometry, demands, schedule, upper, layout.wall_below[upper], _RULES_BELOW)
    return [table, under]


def _check_struts(
    table: Table,
    geometry: ConfiningGeometry,
    demands: Demands,
    schedule: Schedule,
    walls: Ints,
    beam_on: Ints,
    rules: tuple[Rule, Rule] = (element_rules.BEAM_TENSION, element_rules.BEAM_SHEAR),
) -> None:
    """The beams on the walls `beam_on`, in tension and shear under the struts of `walls`."""
    layout, (in_tension, in_shear) = geometry.layout, rules
    members, rows = layout.wall_beam[beam_on], layout.rows[walls]
    linked = {quantity: schedule.link(quantity, members) for quantity in _STIRRUPS}
    table.add(
        _("Section"),
        {
            element_rules.ALONG: geometry.beam_depth[beam_on],
            element_rules.ACROSS: geometry.beam_width[beam_on],
            **linked,
        },
        words={_("Type"): schedule.names(members)},
    )
    dimensions = {
        HEIGHT: layout.building.arrays.height[rows],
        wall_rules.PANEL_LENGTH: layout.wall_max(geometry.panels)[walls],
        wall_rules.LEVER_ARM: geometry.lever_arm[walls],
    }
    table.add(_("Wall"), dimensions)
    shear = demands.forces.shear[rows]
    tension = {VU: shear, element_rules.TENSION_STRENGTH: schedule.link(element_rules.TENSION_STRENGTH, members)}
    table.check(replace(in_tension, demand=wall_rules.BEAM_TENSION_DEMAND), tension, demands.names)
    scope = Scope({VU: shear, **{quantity: values[:, None] for quantity, values in dimensions.items()}})
    beam_tension = scope[wall_rules.BEAM_TENSION_DEMAND]
    table.check(
        replace(in_shear, demand=wall_rules.BEAM_SHEAR_DEMAND),
        {VU: shear, element_rules.TENSION: beam_tension},
        demands.names,
    )
