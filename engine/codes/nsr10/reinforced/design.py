"""Designs the reinforced masonry walls, and then checks the steel that was chosen."""

import numpy as np

from engine.calc.expression import Quantity, Scope
from engine.calc.table import Editable, Linked, Table
from engine.codes.nsr10.combinations import SEISMIC_CASES
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.out_of_plane.rules import FREE_TOP, TOP_FORCE
from engine.codes.nsr10.out_of_plane.top_restraint import design_wall_tops
from engine.codes.nsr10.reinforced import detailing as d
from engine.codes.nsr10.reinforced import wall_rules as w
from engine.codes.nsr10.reinforced.grout import grout_messages, revised_materials, unsettled
from engine.codes.nsr10.reinforced.net_section_drift import net_drift_table
from engine.codes.nsr10.reinforced.schedule import unit_weights, wall_steel
from engine.codes.nsr10.reinforced.sizing import END_KEYS, HORIZONTAL_KEYS, VERTICAL_KEYS, choose_steel
from engine.codes.nsr10.reinforced.unchecked_members import control_joint_messages, unchecked_columns, unchecked_lintels
from engine.codes.nsr10.reinforced.wall_sections import SETTINGS, Masonry, Trial
from engine.codes.nsr10.shear_walls.concrete_sections import FY
from engine.codes.nsr10.shear_walls.symbols import (
    DIAGRAM_MOMENT,
    MU,
    OUT_OF_PLANE_LOAD,
    PU,
    flexure_rule,
    share_of_analysed,
)
from engine.codes.nsr10.shear_walls.wall_set import SystemDesign, WallSet, kinds_table
from engine.design.interaction_charts import critical_diagrams
from engine.design.load_tables import THICKNESS
from engine.text import _

_WATCHED = {quantity: share_of_analysed(quantity) for quantity in (FM, FY, w.AREA, w.END_STEEL, w.WEB_STEEL)}
FLEXURE = flexure_rule(
    "D.5.8.3",
    [share for _analysed, share in _WATCHED.values()],
)


def design_reinforced(walls: WallSet, strength: Linked, drifts: Table) -> SystemDesign:
    tops = design_wall_tops(walls, strength, "VR")
    masonry = Masonry(walls, tops)
    trial = choose_steel(masonry)
    steel = wall_steel(trial)
    table = _wall_table(trial, strength, [each.mark for each in steel])
    demands = np.tile(masonry.axial, 2), np.hstack([-masonry.moment, masonry.moment])
    revised = revised_materials(walls, unit_weights(trial, steel), trial.scope[w.AREA])
    pending = [*unchecked_lintels(walls), *unchecked_columns(walls), *([unsettled()] if revised else [])]
    return SystemDesign(
        [table, *filter(None, [net_drift_table(walls, table, drifts)]), _unit_table(walls, table), *tops.tables],
        {(wall.id, wall.storey): each for wall, each in zip(walls.walls, steel, strict=True)},
        pending,
        [*grout_messages(walls), *tops.messages, *control_joint_messages(walls)],
        critical_diagrams(table, trial.sections, trial.reduction, trial.scope[w.AXIAL_STRENGTH], *demands),
        revised,
        tops.bond_beams,
    )


def _unit_table(walls: WallSet, designed: Table) -> Table:
    of_unit = (THICKNESS, w.NET_SHARE, w.FACE_SHELL, w.CELL_AREA, w.CELL_SIDE)
    table = kinds_table("hollow-units", _("Hollow units"), designed, walls.one_of_each_kind, of_unit)
    for rule in d.UNIT_GEOMETRY:
        table.check(rule)
    return table


def _wall_table(trial: Trial, strength: Linked, marks: list[str]) -> Table:
    masonry = trial.masonry
    walls, forces, known = masonry.set, masonry.set.forces, trial.known | trial.behaviour
    note = _("Each check shows the combination that governs it; compression is positive.")
    title = _("Reinforced masonry walls (D.5, D.7, D.8)")
    table = Table("reinforced-walls", title, _("Reinforced masonry"), walls.subjects, note=note)
    table.editing_note = _(
        "The strength in bending, whether bending governs, and the bars above are values of this run: after "
        "overtyping, run again."
    )

    def stated(*quantities: Quantity) -> dict[Quantity, object]:
        return {quantity: known[quantity] for quantity in quantities}

    def editable(keys: dict[str, Quantity]) -> dict[Quantity, object]:
        return {quantity: Editable(trial.steel[quantity], key) for key, quantity in keys.items()}

    table.add(_("Geometry"), stated(*walls.geometry, w.KIND), words={_("Mark"): marks})
    settings = {quantity: walls.setting(name) for quantity, name in SETTINGS.items()}
    table.add(_("Units and material"), {FM: strength, **settings}, [w.CELLS, w.CELL_SIDE])
    table.add(_("Each end"), editable(END_KEYS), [w.END_STEEL, d.END_LAP])
    table.add(_("Vertical steel"), editable(VERTICAL_KEYS) | stated(w.PLACED_BARS, w.PLACED_STEP), [w.STEEL, d.WEB_LAP])
    table.add(_("Horizontal steel"), editable(HORIZONTAL_KEYS), [w.WIRE_STEEL, w.BEAM_STEEL])
    table.add(_("Section"), derived=[w.AREA, w.SHEAR_AREA, w.SLENDERNESS_FACTOR])
    table.add(_("Behaviour"), stated(w.HINGES, w.IN_HINGE, w.ADDS_SHARES), [w.STEEL_SHEAR])

    seismic = forces.names[SEISMIC_CASES]
    table.check(w.SHEAR, masonry.shear_cases, seismic)
    table.check(w.AXIAL, {PU: forces.axial}, forces.names)
    analysed = {analysed: table[quantity].values for quantity, (analysed, _share) in _WATCHED.items()}
    table.check(
        FLEXURE, {MU: masonry.moment, PU: masonry.axial, DIAGRAM_MOMENT: trial.bending, **analysed}, forces.names * 2
    )
    table.check(w.LEAST_STRENGTH, stated(w.NOMINAL_MOMENT), applies=known[w.HINGES] > 0)
    table.check(w.FACE_SHEAR_RULE, stated(OUT_OF_PLANE_LOAD, FREE_TOP, TOP_FORCE))
    table.check(w.FACE_FLEXURE, {PU: masonry.shear_cases[PU]}, seismic)
    table.check(w.FACE_STRIP, {PU: masonry.shear_cases[PU]}, seismic)
    tied = Scope(known)[d.CELLS_TO_TIE] > 0
    table.check(d.BOUNDARY, stated(d.EDGE_LOAD, d.EDGE_MOMENT, d.STRESS_SHARE, d.CARRIED), applies=tied)
    table.check(d.UNTIED, applies=~tied)
    table.check(d.BOUNDARY_FIT)
    table.check(d.CONTINUITY, stated(d.OVER_ENDS, d.OVER_WEB), applies=trial.cells.carries)
    table.check(d.STRENGTH_LIMIT, applies=masonry.kind > w.PARTIAL)
    for rule in (*d.STEEL, *d.MATERIAL):
        table.check(rule, stated(*(side for side in (rule.demand, rule.capacity) if side in d.STATED)))
    return table
