"""The checks of each confined wall in each storey."""

import numpy as np

from engine.arrays import Floats, argmax_by
from engine.calc.expression import Scope
from engine.calc.table import Linked, Table
from engine.codes.nsr10.confined import element_rules as m
from engine.codes.nsr10.confined import wall_rules as w
from engine.codes.nsr10.confined.demands import Demands
from engine.codes.nsr10.confined.schedule import Schedule
from engine.codes.nsr10.confined.sizing import wall_geometry
from engine.codes.nsr10.hazard.site import Hazard
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.shear_walls.concrete_sections import STEEL
from engine.codes.nsr10.shear_walls.symbols import MU, OUT_OF_PLANE_LOAD, PU, VU
from engine.design.confining_elements import ConfiningGeometry, ConfiningLayout
from engine.design.load_tables import wall_subjects
from engine.design.results import WALLS_SHEET
from engine.text import _


def wall_table(
    sized: ConfiningGeometry, demands: Demands, columns: Schedule, strength: Linked, concrete: Table, hazard: Hazard
) -> Table:
    frame, building, forces = sized.frame, sized.frame.building, demands.forces
    rows, count = frame.rows, len(building.storeys)
    walls = [building.walls[row] for row in rows.tolist()]
    subjects = wall_subjects(building)
    note = _(
        "Each check shows the combination that governs it. Compression is positive; with shear, it is that at the head."
    )
    title = _("Confined masonry walls (D.10)")
    table = Table(
        "confined-walls",
        title,
        WALLS_SHEET,
        [subjects[row] for row in rows],
        context=[concrete],
        note=note,
    )
    panels = {w.END_TO_END: sized.end_to_end, w.PANEL: frame.wall_max(sized.panels), w.CLEAR_PANEL: sized.clear_panel}
    table.add(_("Geometry"), wall_geometry(frame) | panels, [w.AREA])
    types = [columns.of_member[frame.seat_column[seats]].tolist() for seats in frame.seats_of_wall]
    table.add(_("Material"), {FM: strength, w.WALL_STEEL: columns.table[STEEL].link_sums(types)})

    axial, shear = forces.axial[rows], forces.shear[rows]
    table.check(w.SHEAR, {VU: shear, PU: forces.top_axial[rows]}, forces.names)
    table.check(w.AXIAL, {PU: axial}, forces.names)
    if not building.specs.draft:
        _check_flexure(table, sized, demands, columns)
    table.check(w.STRUT, {VU: shear}, forces.names)
    table.check(w.FACE_SHEAR, {OUT_OF_PLANE_LOAD: demands.face_load})

    table.check(w.THICK_ENOUGH, {w.LEAST_THICKNESS: [w.least_thickness(wall.storey, count, hazard) for wall in walls]})
    table.check(w.SLENDERNESS)
    present = np.array([column.origin != "missing" for column in frame.columns])[frame.seat_column]
    table.check(w.COLUMN_SPACING, {w.WIDEST_GAP: _widest_gaps(frame, present)})
    table.check(
        w.COLUMN_PLACEMENT,
        {w.COLUMNS_NEEDED: np.bincount(frame.seat_wall), w.COLUMNS_PRESENT: frame.wall_sum(present * 1.0)},
    )
    block = np.array([wall.type.spec.unit == "clay-horizontal" for wall in walls])
    if block.any():
        table.check(
            w.BLOCK_STOREYS,
            {w.STOREYS_CARRIED: [count - wall.storey + 1 for wall in walls], w.MOST_STOREYS: 2},
            applies=block,
        )
        table.check(w.BLOCK_STRESS, {PU: axial}, forces.names, applies=block)
    return table


def _check_flexure(table: Table, sized: ConfiningGeometry, demands: Demands, columns: Schedule) -> None:
    """At the foot and the head of the wall, for the tie-column that reaches its strength first."""
    frame, forces = sized.frame, demands.forces
    axial = np.hstack([forces.axial, forces.top_axial])
    moment = np.hstack([forces.base_moment, forces.top_moment])
    strengths = (m.COMPRESSION_STRENGTH, m.TENSION_STRENGTH)
    by_seat = {
        w.AREA_SHARE: sized.area_share,
        w.LEVER: np.maximum(np.abs(sized.lever), 1e-6),
        **{quantity: columns.table[quantity].values[columns.of_member[frame.seat_column]] for quantity in strengths},
    }
    scope = Scope(
        {PU: axial[frame.seat_row], MU: moment[frame.seat_row]}
        | {key: values[:, None] for key, values in by_seat.items()}
    )
    critical = argmax_by(frame.seat_wall, w.FLEXURE.ratio(scope).max(axis=1))
    given = {MU: moment[frame.rows], PU: axial[frame.rows]}
    given |= {quantity: by_seat[quantity][critical] for quantity in (w.AREA_SHARE, w.LEVER)}
    linked = {quantity: columns.link(quantity, frame.seat_column[critical]) for quantity in strengths}
    table.check(w.FLEXURE, {**given, **linked}, forces.names * 2)


def _widest_gaps(frame: ConfiningLayout, present: np.ndarray) -> Floats:
    """Between the columns that exist, or from one of them to the wall's end."""
    lengths = frame.building.arrays.length[frame.rows]
    stops = (frame.seat_place[seats[present[seats]]] for seats in frame.seats_of_wall)
    return np.array([np.diff([0.0, *own, length]).max() for own, length in zip(stops, lengths, strict=True)])
