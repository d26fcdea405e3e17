"""The checks of each confined wall in each storey."""

import numpy as np

from engine.arrays import Floats, argmax_by
from engine.calc.expression import Scope
from engine.calc.table import Linked, Table
from engine.codes.nsr10.confined import element_rules, wall_rules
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
    geometry: ConfiningGeometry, demands: Demands, columns: Schedule, strength: Linked, concrete: Table, hazard: Hazard
) -> Table:
    layout, building, forces = geometry.layout, geometry.layout.building, demands.forces
    rows, count = layout.rows, len(building.storeys)
    walls = [building.walls[row] for row in rows.tolist()]
    subjects = wall_subjects(building)
    note = _(
        "Each check shows the combination that governs it. Compression is positive; with shear, it is that at the head."
    )
    title = _("Confined masonry walls (D.10)")
    table = Table("confined-walls", title, WALLS_SHEET, [subjects[row] for row in rows], context=[concrete], note=note)
    panels = {
        wall_rules.LEVER_ARM: geometry.lever_arm,
        wall_rules.PANEL_LENGTH: layout.wall_max(geometry.panels),
        wall_rules.CLEAR_LENGTH: geometry.clear_panel,
    }
    table.add(_("Geometry"), wall_geometry(layout) | panels, [wall_rules.AREA])
    types = [columns.of_member[layout.column_of[in_wall]].tolist() for in_wall in layout.columns_in_wall]
    table.add(_("Material"), {FM: strength, wall_rules.WALL_STEEL: columns.table[STEEL].link_sums(types)})

    axial, shear = forces.axial[rows], forces.shear[rows]
    table.check(wall_rules.SHEAR, {VU: shear, PU: forces.top_axial[rows]}, forces.names)
    table.check(wall_rules.AXIAL, {PU: axial}, forces.names)
    if not building.specs.draft:
        _check_flexure(table, geometry, demands, columns)
    table.check(wall_rules.STRUT, {VU: shear}, forces.names)
    table.check(wall_rules.OUT_OF_PLANE_SHEAR, {OUT_OF_PLANE_LOAD: demands.out_of_plane_load})

    table.check(
        wall_rules.THICKNESS_LIMIT,
        {wall_rules.MIN_THICKNESS: [wall_rules.min_thickness(wall.storey, count, hazard) for wall in walls]},
    )
    table.check(wall_rules.SLENDERNESS)
    present = np.array([column.origin != "missing" for column in layout.columns])[layout.column_of]
    table.check(wall_rules.COLUMN_SPACING, {wall_rules.LARGEST_SPACING: _largest_spacings(layout, present)})
    table.check(
        wall_rules.COLUMN_PLACEMENT,
        {
            wall_rules.COLUMNS_NEEDED: np.bincount(layout.wall_of),
            wall_rules.COLUMNS_PRESENT: layout.wall_sum(present * 1.0),
        },
    )
    block = np.array([wall.type.spec.unit == "clay-horizontal" for wall in walls])
    if block.any():
        table.check(
            wall_rules.BLOCK_STOREYS,
            {wall_rules.STOREYS_CARRIED: [count - wall.storey + 1 for wall in walls], wall_rules.MAX_STOREYS: 2},
            applies=block,
        )
        table.check(wall_rules.BLOCK_STRESS, {PU: axial}, forces.names, applies=block)
    return table


def _check_flexure(table: Table, geometry: ConfiningGeometry, demands: Demands, columns: Schedule) -> None:
    """At the foot and the head of the wall, for the tie-column that reaches its strength first."""
    layout, forces = geometry.layout, demands.forces
    axial = np.hstack([forces.axial, forces.top_axial])
    moment = np.hstack([forces.base_moment, forces.top_moment])
    strengths = (element_rules.COMPRESSION_STRENGTH, element_rules.TENSION_STRENGTH)
    by_column_in_wall = {
        wall_rules.AREA_SHARE: geometry.area_share,
        wall_rules.FORCE_PER_MOMENT: np.maximum(np.abs(geometry.per_moment), 1e-6),
        **{quantity: columns.table[quantity].values[columns.of_member[layout.column_of]] for quantity in strengths},
    }
    scope = Scope(
        {PU: axial[layout.row_of], MU: moment[layout.row_of]}
        | {key: values[:, None] for key, values in by_column_in_wall.items()}
    )
    critical = argmax_by(layout.wall_of, wall_rules.FLEXURE.ratio(scope).max(axis=1))
    given = {MU: moment[layout.rows], PU: axial[layout.rows]}
    given |= {
        quantity: by_column_in_wall[quantity][critical]
        for quantity in (wall_rules.AREA_SHARE, wall_rules.FORCE_PER_MOMENT)
    }
    linked = {quantity: columns.link(quantity, layout.column_of[critical]) for quantity in strengths}
    table.check(wall_rules.FLEXURE, {**given, **linked}, forces.names * 2)


def _largest_spacings(layout: ConfiningLayout, present: np.ndarray) -> Floats:
    """Between the columns that exist, or from one of them to the wall's end."""
    lengths = layout.building.arrays.length[layout.rows]
    stops = (layout.position[in_wall[present[in_wall]]] for in_wall in layout.columns_in_wall)
    return np.array([np.diff([0.0, *own, length]).max() for own, length in zip(stops, lengths, strict=True)])
