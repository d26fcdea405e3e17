"""The checks of each tie-column in each wall that it serves, and of each bond beam."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats, Ints
from engine.calc.checks import Rule, Subject
from engine.calc.expression import Quantity, Scope
from engine.calc.table import Table
from engine.codes.nsr10.confined import element_rules as m
from engine.codes.nsr10.confined import wall_rules as w
from engine.codes.nsr10.confined.demands import Demands
from engine.codes.nsr10.confined.schedule import Schedule
from engine.codes.nsr10.confined.sizing import beam_forces, pushing_harder
from engine.codes.nsr10.shear_walls.concrete_sections import BARS, STEEL
from engine.codes.nsr10.shear_walls.symbols import VU
from engine.design.confining_elements import ConfiningGeometry, drawn_sections
from engine.design.limits import MIN_ALLOWED, limit_rule
from engine.design.load_tables import HEIGHT
from engine.design.results import BEAMS_SHEET, COLUMNS_SHEET
from engine.text import _
from engine.units import MM, MM2

_STIRRUPS = (m.INSET, m.STIRRUP_AREA, m.SPACING)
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
    replace(m.BEAM_TENSION, name="bond-beam-below-tension", label=_("Bond beam under the wall, in tension")),
    replace(m.BEAM_SHEAR, name="bond-beam-below-shear", label=_("Bond beam under the wall, in shear")),
)


def _check_size(table: Table, rules: tuple[Rule, Rule], width: Floats, area: Floats, thickness: Floats) -> None:
    table.check(rules[0], {_SIDE: width, _LEAST_SIDE: np.floor(thickness * 200 + 1e-3) / 200})
    table.check(rules[1], {_AREA: area, _LEAST_AREA: m.LEAST_SECTION})


def column_table(sized: ConfiningGeometry, demands: Demands, schedule: Schedule, concrete: Table) -> Table:
    frame, building = sized.frame, sized.frame.building
    rows, seats = frame.seat_row, frame.seat_column
    subjects = [
        Subject(building.walls[row].id, column.storey, column.id, column.at)
        for row, column in zip(rows.tolist(), (frame.columns[index] for index in seats.tolist()), strict=True)
    ]
    note = _(
        "A tie-column has a row in each wall that it serves. Its axial force is the worst of each wall's own "
        "(D.10.7-5 and 6), the sum from all its walls, and the force in the storey above."
    )
    table = Table("tie-columns", _("Tie-columns"), COLUMNS_SHEET, subjects, _("Tie-column"), [concrete], note)
    linked = {quantity: schedule.link(quantity, seats) for quantity in (STEEL, *_STIRRUPS)}
    section = {m.ALONG: sized.along, m.ACROSS: sized.area / sized.along, BARS: schedule.link(BARS, seats)}
    table.add(_("Section"), {**section, **linked}, words={_("Type"): schedule.names(seats)})
    for rule, force in ((m.COLUMN_COMPRESSION, demands.compression), (m.COLUMN_TENSION, demands.tension)):
        table.check(rule, {rule.demand: force, rule.capacity: schedule.link(rule.capacity, seats)}, demands.names)
    shear = {
        VU: demands.forces.shear[rows],
        m.TENSION: demands.tension,
        w.PANEL: sized.adjoining_panel,
        w.END_TO_END: sized.end_to_end[frame.seat_wall],
    }
    table.check(replace(m.COLUMN_SHEAR, demand=w.COLUMN_SHEAR_DEMAND), shear, demands.names)
    face = {
        m.COLUMN_AXIAL: demands.face_axial,
        m.FACE_LOAD_MOMENT: demands.face_moment,
        m.SPAN: building.arrays.height[rows],
        m.FACE_BARS: frame.lengthwise,
    }
    table.check(m.OUT_OF_PLANE, face, demands.names)
    drawn = np.where(frame.outlined[seats, None], drawn_sections(frame)[seats], np.inf)
    side = np.minimum(np.where(frame.parallel, drawn[:, 0], drawn[:, 1]), sized.area / sized.along)
    _check_size(
        table,
        _COLUMN_SIZE_RULES,
        side,
        np.minimum(drawn.prod(axis=1), sized.area),
        building.arrays.thickness[rows],
    )
    return table


def beam_tables(
    sized: ConfiningGeometry, demands: Demands, schedule: Schedule, concrete: Table, walls: Table
) -> list[Table]:
    """The checks of the bond beam on each wall, and of the one under it where this wall governs that one."""
    frame = sized.frame
    note = _("The beam at the top of each wall. All the walls of a run have one type. Lintels are not designed.")
    table = Table("bond-beams", _("Bond beams"), BEAMS_SHEET, walls.subjects, context=[concrete], note=note)
    every = np.arange(len(frame.rows))
    _check_struts(table, sized, demands, schedule, every, every)
    thickness = frame.building.arrays.thickness[frame.rows]
    _check_size(table, _BEAM_SIZE_RULES, sized.beam_width, sized.beam_width * sized.beam_depth, thickness)
    if not len(upper := pushing_harder(frame, beam_forces(sized, demands))):
        return [table]
    note = _(
        "A wall's strut also bears on the bond beam of the storey below. These walls ask more of that beam than the "
        "wall under it does."
    )
    subjects = [walls.subjects[wall] for wall in upper.tolist()]
    title = _("Bond beams under a wall")
    under = Table("bond-beams-below", title, BEAMS_SHEET, subjects, context=[concrete], note=note)
    _check_struts(under, sized, demands, schedule, upper, frame.wall_below[upper], _RULES_BELOW)
    return [table, under]


def _check_struts(
    table: Table,
    sized: ConfiningGeometry,
    demands: Demands,
    schedule: Schedule,
    walls: Ints,
    beam_on: Ints,
    rules: tuple[Rule, Rule] = (m.BEAM_TENSION, m.BEAM_SHEAR),
) -> None:
    """The beams on the walls `beam_on`, in tension and shear under the struts of `walls`."""
    frame, (in_tension, in_shear) = sized.frame, rules
    members, rows = frame.wall_beam[beam_on], frame.rows[walls]
    linked = {quantity: schedule.link(quantity, members) for quantity in _STIRRUPS}
    table.add(
        _("Section"),
        {m.ALONG: sized.beam_depth[beam_on], m.ACROSS: sized.beam_width[beam_on], **linked},
        words={_("Type"): schedule.names(members)},
    )
    geometry = {
        HEIGHT: frame.building.arrays.height[rows],
        w.PANEL: frame.wall_max(sized.panels)[walls],
        w.END_TO_END: sized.end_to_end[walls],
    }
    table.add(_("Wall"), geometry)
    shear = demands.forces.shear[rows]
    tension = {VU: shear, m.TENSION_STRENGTH: schedule.link(m.TENSION_STRENGTH, members)}
    table.check(replace(in_tension, demand=w.BEAM_TENSION_DEMAND), tension, demands.names)
    scope = Scope({VU: shear, **{quantity: values[:, None] for quantity, values in geometry.items()}})
    pull = scope[w.BEAM_TENSION_DEMAND]
    table.check(replace(in_shear, demand=w.BEAM_SHEAR_DEMAND), {VU: shear, m.TENSION: pull}, demands.names)
