"""The drift on the net section of partly grouted walls, which the lateral models take as solid."""

import numpy as np

from engine.arrays import sum_by
from engine.calc.checks import Rule
from engine.calc.expression import Quantity, maximum
from engine.calc.table import Table
from engine.codes.nsr10.reinforced import wall_rules as rules
from engine.codes.nsr10.seismic.drift import DRIFT, DRIFT_LIMIT, DRIFT_RATIO
from engine.codes.nsr10.walls.wall_set import WallSet
from engine.design.load_tables import LENGTH, THICKNESS
from engine.text import _
from engine.units import FACTOR, PERCENT

_SOLID_SHARE = Quantity("Ae/Ag", _("Net area ratio, minimum of all storeys"), FACTOR)
_ANALYSED_SHARE = Quantity("", _("Factor for cracking"))
_NET_DRIFT = Quantity(
    "Δ/H", _("Drift over height"), PERCENT, equation=DRIFT_RATIO * maximum(_ANALYSED_SHARE / _SOLID_SHARE, 1)
)
_RULE = Rule("net-section-drift", _("Drift on the net section"), "A.6.4.1", _NET_DRIFT, DRIFT_LIMIT, None, DRIFT.remedy)


def net_drift_table(walls: WallSet, designed: Table, drifts: Table) -> Table | None:
    """The storey drifts, raised for the empty cells; None where the analysis took the net section."""
    analysed = designed[THICKNESS].values * designed[LENGTH].values * walls.materials.stiffness_factor[walls.rows]
    areas = np.column_stack([designed[rules.AREA].values, analysed])
    floors = np.unique(walls.building.arrays.floor[walls.rows], return_inverse=True)[1]
    net, gross = sum_by(floors, areas, floors.max() + 1).T
    if (share := float((net / gross).min())) > 0.999:
        return None
    note = _("The drifts are raised here for the empty cells that the analysis took as solid.")
    table = Table("net-drifts", _RULE.label, drifts.sheet, drifts.subjects, drifts.member_label, note=note)
    linked = {quantity: drifts[quantity].link(range(len(drifts.subjects))) for quantity in (DRIFT_RATIO, DRIFT_LIMIT)}
    cracking = walls.building.specs.analysis.cracking or 1.0
    table.check(_RULE, linked | {_SOLID_SHARE: share, _ANALYSED_SHARE: cracking})
    return table
