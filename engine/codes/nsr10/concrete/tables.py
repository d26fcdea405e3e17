"""The checks of each concrete wall in each storey, and of each of its ends."""

from dataclasses import replace

import numpy as np

from engine.arrays import Ints
from engine.calc.checks import Subject
from engine.calc.expression import Quantity, Scope
from engine.calc.table import CellRef, Column, Editable, Linked, Table
from engine.codes.nsr10.combinations import SEISMIC_CASES
from engine.codes.nsr10.concrete import boundary_elements as e
from engine.codes.nsr10.concrete import flange_zones as f
from engine.codes.nsr10.concrete import wall_rules as w
from engine.codes.nsr10.concrete.sizing import END_KEYS, END_NAMES, HOOP_KEYS, WEB_KEYS
from engine.codes.nsr10.concrete.wall_sections import Trial
from engine.codes.nsr10.out_of_plane.rules import FREE_TOP, TOP_FORCE
from engine.codes.nsr10.shear_walls.concrete_sections import BAR_DIAMETER, BAR_SIZE, BARS, COVER, FC, FY
from engine.codes.nsr10.shear_walls.symbols import (
    DIAGRAM_MOMENT,
    MU,
    OUT_OF_PLANE_LOAD,
    PU,
    VU,
    flexure_rule,
    share_of_analysed,
)
from engine.codes.nsr10.shear_walls.wall_set import kinds_table
from engine.design.load_tables import LENGTH, THICKNESS
from engine.text import _

END_LABELS = (_("Start"), _("End"))
_OF_END = tuple({quantity: replace(quantity) for quantity in END_KEYS.values()} for _end in END_NAMES)
_END_AREAS = tuple(e.bar_area(own[BARS], own[BAR_SIZE]) for own in _OF_END)
_WATCHED = {quantity: share_of_analysed(quantity) for quantity in (FC, FY, w.RATIO, *_END_AREAS)}
FLEXURE = flexure_rule(
    "C.10.2, C.21.9.5",
    [share for _analysed, share in _WATCHED.values()],
)


def wall_table(trial: Trial, strength: Linked, marks: list[str]) -> Table:
    concrete, steel = trial.concrete, trial.steel
    walls, given, forces = concrete.set, concrete.given, concrete.set.forces
    note = _(
        "Each check shows the combination that governs it; compression is positive. Bending is that of the section "
        "with its flanges."
    )
    table = Table("concrete-walls", _("Concrete walls (C.14, C.21.9)"), _("Concrete walls"), walls.subjects, note=note)
    table.editing_note = _(
        "Its strength, Mn/Mu and the neutral axis are values of this run: after overtyping, run again."
    )

    def stated(*quantities: Quantity) -> dict[Quantity, object]:
        return {quantity: given[quantity] for quantity in quantities}

    table.add(_("Geometry"), stated(*walls.geometry, w.WALL_HEIGHT, w.GRADE, w.PIER), [w.AREA], {_("Mark"): marks})
    table.add(_("Material"), {FC: strength, FY: walls.setting("fy"), COVER: walls.setting("cover")})
    table.add(_("Web"), {q: Editable(steel.web[q], key) for key, q in WEB_KEYS.items()}, [w.RATIO, w.WEB_LAP])
    for end, (name, own) in enumerate(zip(END_NAMES, _OF_END, strict=True)):
        editable = {own[q]: Editable(steel.ends[q][:, end], f"{name}_{key}") for key, q in END_KEYS.items()}
        table.add(END_LABELS[end], editable, [_END_AREAS[end]])
    table.add(_("Hoops"), {q: Editable(steel.hoops[q], key) for key, q in HOOP_KEYS.items()})
    sums = [[CellRef(table[area], row) for area in _END_AREAS] for row in range(len(walls))]
    table.add(_("Vertical steel"), {w.END_STEEL: Linked(trial.by_wall[w.END_STEEL], sums)}, [w.STEEL, w.WALL_RATIO])

    seismic = forces.names[SEISMIC_CASES]
    shear = {VU: forces.shear[:, SEISMIC_CASES], PU: forces.top_axial[:, SEISMIC_CASES]}
    table.check(w.SHEAR, shear | {w.OVERSTRENGTH: trial.overstrength}, seismic)
    table.check(w.SLIDING, shear, seismic)
    table.add(_("Support at its top"), stated(FREE_TOP, TOP_FORCE, w.LENGTH_FACTOR))
    table.check(w.AXIAL, {PU: forces.axial}, forces.names)
    bending = {
        MU: concrete.moment.reshape(len(walls), -1),
        PU: np.tile(concrete.axial, 2),
        DIAGRAM_MOMENT: trial.bending[0].reshape(len(walls), -1),
        **{analysed: table[quantity].values for quantity, (analysed, _share) in _WATCHED.items()},
    }
    table.check(FLEXURE, bending, forces.names * 4)
    table.add(_("Extremes"), stated(OUT_OF_PLANE_LOAD, w.PEAK_SHEAR, w.LEAST_LOAD))
    table.check(w.FACE_FLEXURE, {PU: forces.top_axial[:, SEISMIC_CASES]}, seismic)
    table.check(w.FACE_SHEAR_RULE)
    table.check(w.SLENDERNESS, stated(w.SUPPORTED))
    table.check(w.CONCRETE_STRENGTH, stated(w.LEAST_FC))
    if concrete.pier.any():
        table.check(w.PIER_BARS, applies=concrete.pier)
    for rule in w.DETAILING:
        table.check(rule, stated(w.MOST_RATIO) if rule.capacity is w.MOST_RATIO else None)
    return table


def grade_table(trial: Trial, walls: Table) -> Table | None:
    """The grade of the steel in each kind of DMO or DES wall."""
    rows = trial.concrete.set.one_of_each_kind
    if not len(rows := rows[trial.concrete.is_ductile[rows]]):
        return None
    table = kinds_table("steel-grades", w.STEEL_GRADE.label, walls, rows, [FY])
    table.check(w.STEEL_GRADE, {w.MAX_FY: w.DUCTILE_FY})
    return table


def _end_links(walls: Table, quantity: Quantity, ends: Ints) -> Linked:
    """`ends` are numbered along an array of [wall, start or end]."""
    columns: list[Column] = [walls[own[quantity]] for own in _OF_END]
    values = np.column_stack([column.values for column in columns]).ravel()[ends]
    return Linked(values, [(CellRef(columns[end % 2], end // 2),) for end in ends.tolist()])


def end_tables(trial: Trial, walls: Table) -> list[Table]:
    """Every end, and then the hoops of those that have or need them."""
    concrete, count = trial.concrete, len(walls.subjects)
    scope, ends = Scope(trial.by_end), np.arange(2 * count)

    def stated(*quantities: Quantity, rows: Ints = ends) -> dict[Quantity, object]:
        return {quantity: np.broadcast_to(scope[quantity], (count, 2)).ravel()[rows] for quantity in quantities}

    subjects = [
        Subject(wall.id, wall.storey, label, point)
        for wall in concrete.set.walls
        for label, point in zip(END_LABELS, (wall.start, wall.end), strict=True)
    ]
    note = _("Both methods are worked for each end. The one that decides is set by walls.boundary_method.")
    table = Table("wall-ends", _("Ends of the concrete walls"), _("Wall ends"), subjects, _("End"), note=note)
    of_wall = (THICKNESS, LENGTH, w.GRADE, FC, FY, COVER, w.CURTAINS, w.RATIO, w.WALL_RATIO, e.HOOP_SIZE)
    table.add(_("Wall"), {quantity: walls[quantity].link(ends // 2) for quantity in of_wall})
    table.add(_("Bars"), {q: _end_links(walls, q, ends) for q in END_KEYS.values()}, [e.EDGE_RATIO, e.LAP])
    if concrete.is_ductile.any():
        stress = stated(PU, MU, e.GROSS_AREA, e.MODULUS, e.STRESS_SHARE, e.USES_STRESS)
        table.add(_("Stress method"), stress, [e.BY_STRESS])
        displacement = stated(e.NEUTRAL_AXIS, e.DRIFT, e.ELEMENT_HEIGHT, e.USES_DISPLACEMENT)
        table.add(_("Displacement method"), displacement, [e.BY_DISPLACEMENT])
        boundary, inputs = e.BOUNDARY, stated(e.CARRIED, e.LEAST_ZONE)
    else:
        boundary, inputs = replace(e.BOUNDARY, label=_("Ties"), clause="C.14.3.6", demand=e.TIED_LENGTH), {}
    needed = np.ravel(scope[boundary.demand] != 0)
    table.check(boundary, inputs, applies=needed)
    table.check(e.unhooped(boundary), applies=~needed)
    table.check(e.TRIMMING, applies=~concrete.flanges.at_ends.ravel())
    for rule in e.CROWDING:
        table.check(rule, stated(e.MOST_EDGE_RATIO) if rule.capacity is e.MOST_EDGE_RATIO else None)

    (rows,) = np.nonzero(np.ravel(scope[e.NEED] > 0))
    if not len(rows):
        return [table]
    hoops = Table("hoops", _("Hoops and ties"), _("Boundary elements"), [subjects[row] for row in rows], _("End"))
    need = table[e.NEED if concrete.is_ductile.any() else e.NEEDS_TIES]
    linked = (THICKNESS, w.GRADE, FC, FY, COVER, BARS, BAR_DIAMETER, e.STEEL, e.LAYERS, e.SPAN, e.HOOP_SIZE, e.HOOP)
    hoops.add(
        _("Element"),
        {e.NEED: need.link(rows), **stated(e.THINNEST, e.FLANGE_ZONE, rows=rows)}
        | {quantity: table[quantity].link(rows) for quantity in linked}
        | {e.HOOP_SPACING: walls[e.HOOP_SPACING].link(rows // 2)},
    )
    for rule in e.HOOP_RULES:
        hoops.check(rule, stated(e.MOST_LEG_SPACING, rows=rows) if rule is e.LEG_RULE else None)
    return [table, hoops]


def flange_table(trial: Trial, walls: Table) -> Table | None:
    zones = trial.flange_zones
    if not len(zones.rows):
        return None
    of_zone = [trial.concrete.set.walls[row] for row in zones.rows]
    subjects = [
        Subject(wall.id, wall.storey, f"{start:.2f}-{end:.2f}", wall.point_at((start + end) / 2))
        for wall, start, end in zip(of_zone, zones.start.tolist(), zones.end.tolist(), strict=True)
    ]
    note = _("These stretches lie within the special element of a crossing wall. Hoops confine their own web bars.")
    title = _("Flanges within a boundary element")
    table = Table("flange-hoops", title, _("Boundary elements"), subjects, _("From the wall's start"), note=note)
    of_wall = (THICKNESS, FC, FY, COVER, *WEB_KEYS.values(), w.RATIO, *HOOP_KEYS.values())
    table.add(_("Wall"), {quantity: walls[quantity].link(zones.rows) for quantity in of_wall})
    table.add(_("Element"), zones.given, list(f.AS_AN_END.values()))
    every = range(len(subjects))
    table.add(_("Bars"), {quantity: table[stand_in].link(every) for quantity, stand_in in f.AS_AN_END.items()})
    for rule in f.RULES:
        table.check(rule)
    return table
