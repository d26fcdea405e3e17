"""A.3.6.8 and A.3.6.10: floor accelerations, and the forces that they put on diaphragms and wall anchors."""

import numpy as np

from engine.arrays import Floats, max_by, sum_from_top
from engine.calc.checks import Check, Subject, not_checked
from engine.calc.expression import Quantity, Scope, maximum, when
from engine.calc.table import Table
from engine.codes.nsr10.regularity.irregularities import TORSIONAL
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.seismic.force_tables import DIRECTIONS, OVERTURNING, direction_subjects
from engine.codes.nsr10.settings import seismic_spec
from engine.design.load_tables import FLOOR_WEIGHT, LEVEL, storey_subjects
from engine.design.results import STOREYS_SHEET
from engine.messages import Message
from engine.text import _
from engine.units import FACTOR, KN, KN_M, KN_PER_M, G, M

_GROUND = Quantity("As", _("Acceleration at T = 0"), G, "A.3.6.8.2")
_SA = Quantity("Sa", _("Larger spectral acceleration"), G)
_EQUIVALENT_HEIGHT = Quantity("heq", _("Three quarters of the height"), M, "A.3.6.8.2")
ACCELERATION = Quantity(
    "ai",
    _("Floor acceleration"),
    G,
    "A.3.6-3",
    when(
        LEVEL <= _EQUIVALENT_HEIGHT,
        _GROUND + (_SA - _GROUND) * LEVEL / _EQUIVALENT_HEIGHT,
        _SA * LEVEL / _EQUIVALENT_HEIGHT,
    ),
)
_DIAPHRAGM_FORCE = Quantity("Fp", _("Force on the diaphragm"), KN, "A.3.6.8.2", ACCELERATION * FLOOR_WEIGHT)
_CONNECTION_FACTOR = Quantity("", _("Factor on connections"), clause="A.3.6.8.4")
_CONNECTION_FORCE = Quantity("", _("Force on its connections"), KN, "A.3.6.8.4", _CONNECTION_FACTOR * _DIAPHRAGM_FORCE)
_WALL_WEIGHT = Quantity("Mp·g", _("Weight of the heaviest wall, per metre"), KN_PER_M)
_ANCHORAGE = Quantity(
    "Fa", _("Anchorage force, per metre of wall"), KN_PER_M, "A.3.6.10", maximum(ACCELERATION, 0.1) * _WALL_WEIGHT
)

_R = Quantity("R", _("Response modification factor"), FACTOR)
_WEIGHT_ABOVE = Quantity("D", _("Weight above"), KN)
_ARM = Quantity("a", _("From its centre to the nearer edge of the walls"), M)
_TIPPING = Quantity("0.7·Mx/R", _("Service overturning moment"), KN_M, "B.2.3.1", 0.7 * OVERTURNING / _R)
_HOLDING = Quantity("0.6·D·a", _("Moment that the weight resists"), KN_M, "B.2.3.1", 0.6 * _WEIGHT_ABOVE * _ARM)
_TIPPING_RATIO = Quantity("", _("Overturning over resisting"), equation=_TIPPING / _HOLDING)


def _acceleration_inputs(earthquake: SeismicAnalysis) -> dict[Quantity, float]:
    return {
        _GROUND: max(spectrum.ground_acceleration for spectrum in earthquake.site.spectra),
        _SA: max(case.sa for direction in earthquake.directions for case in direction.cases),
        _EQUIVALENT_HEIGHT: 0.75 * earthquake.response.building.levels[-1],
    }


def floor_accelerations(earthquake: SeismicAnalysis) -> Floats:
    """The elastic ai of A.3.6-3 in g, at the ground and then at each floor."""
    levels = np.concatenate([[0.0], earthquake.response.building.levels])
    return Scope({**_acceleration_inputs(earthquake), LEVEL: levels})[ACCELERATION]


def out_of_plane_loads(earthquake: SeismicAnalysis) -> Floats:
    """Each wall's real weight, whatever the analysis takes it to weigh, times the larger of its floors' ai / R."""
    building = earthquake.response.building
    at_floors = floor_accelerations(earthquake)
    reduction = min(direction.reduction for direction in earthquake.directions)
    accelerations = np.maximum(np.maximum(at_floors[:-1], at_floors[1:]) / reduction, 0.1)
    weights = np.array([wall.type.unit_weight * wall.thickness for wall in building.walls])
    return np.asarray(accelerations[building.arrays.floor] * weights)


def diaphragm_table(earthquake: SeismicAnalysis, heavier: Floats) -> Table:
    building, walls = earthquake.response.building, earthquake.response.building.arrays
    note = _("Elastic forces, not divided by R, for the design of slabs and anchors. Aparejo does not check those.")
    table = Table(
        "diaphragms", _("Forces on diaphragms and wall anchors"), STOREYS_SHEET, storey_subjects(building), note=note
    )
    table.add(_("Floor acceleration"), {LEVEL: building.levels, **_acceleration_inputs(earthquake)}, [ACCELERATION])
    raised = earthquake.site.hazard == "high" and earthquake.present & {*TORSIONAL, "2P", "3P", "4P"}
    weights = [floor.total for floor in earthquake.response.floors]
    table.add(_("Diaphragm"), {FLOOR_WEIGHT: weights, _CONNECTION_FACTOR: 1.25 if raised else 1.0}, [_CONNECTION_FORCE])
    per_metre = heavier * walls.thickness * walls.height * np.array([wall.type.unit_weight for wall in building.walls])
    heaviest = max_by(walls.floor, per_metre, len(weights))
    # A floor holds half the wall below it and half the wall above; the roof is given a whole one.
    table.add(_("Wall anchorage"), {_WALL_WEIGHT: np.maximum(heaviest, np.append(heaviest[1:], 0))}, [_ANCHORAGE])
    return table


def overturning_table(earthquake: SeismicAnalysis) -> Table:
    response, building = earthquake.response, earthquake.response.building
    weights = np.array([floor.total for floor in response.floors])
    moments = np.array([floor.centre for floor in response.floors]) @ building.axes.T * weights[:, None]
    centres = sum_from_top(moments) / sum_from_top(weights)[:, None]
    reach = [building.arrays.ends[rows].reshape(-1, 2) @ building.axes.T for rows in building.arrays.by_floor]
    arms = np.array(
        [
            np.minimum(centre - ends.min(axis=0), ends.max(axis=0) - centre)
            for centre, ends in zip(centres, reach, strict=True)
        ]
    )
    note = _("For the design of the foundation, whose own weight and width are not counted here.")
    table = Table(
        "overturning", _("Overturning"), STOREYS_SHEET, direction_subjects(earthquake), _("Direction"), note=note
    )
    given = {
        OVERTURNING: np.concatenate(
            [each.envelope(lambda shaking: shaking.overturning) for each in earthquake.directions]
        ),
        _R: np.repeat([each.reduction for each in earthquake.directions], len(weights)),
        _WEIGHT_ABOVE: np.tile(sum_from_top(weights), 2),
        _ARM: np.maximum(arms.T.ravel(), 0.01),
    }
    table.add(_("Overturning"), given, [_TIPPING_RATIO])
    return table


def overturning_messages(table: Table) -> list[Message]:
    worst = float(table[_TIPPING_RATIO].values.max())
    text = _(
        "The overturning moment is {ratio:.2f} times what the weight resists. The foundation must hold the rest.",
        ratio=worst,
    )
    return [Message("warning", "overturning", text)] if worst > 1 else []


def toppling(earthquake: SeismicAnalysis, table: Table) -> list[Check]:
    """A.3.1.4: under D + 0.7E the resultant leaves the walls' footprint, so the building stands only if held down."""
    if seismic_spec(earthquake.response.building.specs).overturning_held:
        return []
    at_base = 0.6 * table[_TIPPING_RATIO].values.reshape(2, -1)[:, 0]
    return [
        not_checked(
            Subject(storey=1, member=name),
            "overturning",
            _("Overturning"),
            "A.3.1.4",
            _(
                "Along {axis}, the service overturning moment is {ratio:.2f} times what the building's whole weight "
                "resists, and Aparejo does not check the foundation that must hold it down. Widen the plan, or design "
                "that foundation and set seismic.overturning_held = true.",
                axis=name,
                ratio=ratio,
            ),
        )
        for name, ratio in zip(DIRECTIONS, at_base.tolist(), strict=True)
        if not ratio <= 1
    ]
