"""Whether the code allows this building as a whole: its system, its method, and its walls in each direction."""

from collections.abc import Container

import numpy as np

from engine.analysis.lateral_model import wall_stiffness
from engine.arrays import sum_by
from engine.calc.checks import Check, Rule, Subject, not_checked
from engine.calc.expression import Quantity, maximum, minimum
from engine.calc.table import Table
from engine.codes.nsr10.hazard.microzones import BY_DANE_CODE
from engine.codes.nsr10.hazard.spectrum import AA, BUILDING_HEIGHT
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.seismic.force_tables import direction_subjects
from engine.codes.nsr10.structural_systems import CONFINED
from engine.design.load_tables import FLOOR_AREA, storey_subjects
from engine.design.results import SEISMIC_SHEET, STOREYS_SHEET, spectrum_range_checks
from engine.messages import Message
from engine.model.building import Building
from engine.text import _
from engine.units import COUNT, FACTOR, KN_PER_M, M2, M

_LONGEST_MICROZONE_PERIOD = 2.5
_SUPERVISED_AREA = 2000

_GREATEST = _("Maximum allowed")
_STOREYS = Quantity("N", _("Number of storeys"), COUNT)
_GROUP = Quantity("", _("Use group"), COUNT)
_MOST_HEIGHT = Quantity("max h", _GREATEST, M, "A.3-1")
_MOST_STOREYS = Quantity("max N", _GREATEST, COUNT, "A.3-1")
_MOST_GROUP = Quantity("", _GREATEST, COUNT, "A.3-1")
_OTHER_SYSTEM = _("Table A.3-1 does not allow this wall system here. Choose another.")
_HEIGHT = Rule(
    "system-height",
    _("Height allowed for the system"),
    "A.3-1",
    BUILDING_HEIGHT,
    _MOST_HEIGHT,
    None,
    _OTHER_SYSTEM,
    False,
)
_COUNT = Rule(
    "system-storeys", _("Storeys allowed for the system"), "A.3-1", _STOREYS, _MOST_STOREYS, None, _OTHER_SYSTEM, False
)
_USE = Rule(
    "system-use", _("Use group allowed for the system"), "A.3-1", _GROUP, _MOST_GROUP, None, _OTHER_SYSTEM, False
)

_NEEDED = Quantity("", _("Required: 1 static, 2 modal"), COUNT)
_USED = Quantity("", _("Used: 1 static, 2 modal"), COUNT)
_METHOD = Rule(
    "analysis-method",
    _("Method of analysis"),
    "A.3.4.2",
    _NEEDED,
    _USED,
    None,
    _('Set analysis.method to "auto" or "modal".'),
    False,
)
_LEAST_SHEAR = Quantity("", _("Least base shear over the one used"), FACTOR, "A.5.4.5")
_ONE = Quantity("", _GREATEST)
_SCALING = Rule(
    "base-shear-scaling",
    _("Least modal base shear"),
    "A.5.4.5",
    _LEAST_SHEAR,
    _ONE,
    None,
    _("Set analysis.scaling to true."),
    False,
)
_CONCRETE_ON_MASONRY = Quantity("", _("Concrete walls that stand on masonry"), COUNT)
_NONE = Quantity("", _GREATEST, COUNT)
_MIXING = Rule(
    "system-mixing",
    _("Stiffer system over a softer one"),
    "A.3.2.4",
    _CONCRETE_ON_MASONRY,
    _NONE,
    None,
    _("Carry the concrete walls down to the foundation."),
    False,
)

_LEVELS_CARRIED = Quantity("N", _("Slabs that the storey carries"), COUNT)
_WALL_AREA = Quantity("Am", _("Area of confined walls"), M2)
_LEAST_AREA = Quantity("min Am", _("Minimum allowed"), M2, "D.10.3-1", _LEVELS_CARRIED * AA * FLOOR_AREA / 20)
_MORE_WALLS = _("Add or lengthen walls in this direction.")
WALL_AREA = Rule("wall-area", _("Wall area"), "D.10.3.4", _LEAST_AREA, _WALL_AREA, remedy=_MORE_WALLS)

_KX, _KY = (Quantity(symbol, _("Sum of the walls' stiffness"), KN_PER_M) for symbol in ("Kx", "Ky"))
_BALANCE = Quantity("", _("Lesser over greater"), FACTOR, equation=minimum(_KX, _KY) / maximum(_KX, _KY))
_LEAST_BALANCE = Quantity("", _("Minimum allowed"), clause="D.1.4.1.1")
STIFFNESS_RATIO = Rule(
    "stiffness-ratio",
    _("Stiffness in both directions"),
    "D.1.4.1.1",
    _LEAST_BALANCE,
    _BALANCE,
    None,
    _("Add or lengthen walls in the softer direction."),
    False,
)


def system_table(earthquake: SeismicAnalysis) -> Table:
    building = earthquake.response.building
    systems = list(dict.fromkeys(earthquake.systems))
    limits = [system.limit(earthquake.site.hazard) for system in systems]
    subjects = [Subject(member=system.label) for system in systems]
    table = Table(
        "systems", _("Limits of the structural system"), SEISMIC_SHEET, subjects, _("System"), transposed=True
    )
    heights = np.array([limit.height for limit in limits])
    storeys = np.array([limit.storeys for limit in limits])
    if np.isfinite(heights).any():
        table.check(
            _HEIGHT,
            {BUILDING_HEIGHT: building.levels[-1], _MOST_HEIGHT: np.nan_to_num(heights, posinf=0)},
            applies=np.isfinite(heights),
        )
    if np.isfinite(storeys).any():
        table.check(
            _COUNT,
            {_STOREYS: len(building.storeys), _MOST_STOREYS: np.nan_to_num(storeys, posinf=0)},
            applies=np.isfinite(storeys),
        )
    group = ("I", "II", "III", "IV").index(earthquake.site.spec.use_group) + 1
    table.check(_USE, {_GROUP: group, _MOST_GROUP: [1 if limit.group_one_only else 4 for limit in limits]})
    return table


def method_table(earthquake: SeismicAnalysis) -> Table:
    building, method = earthquake.response.building, earthquake.method
    table = Table("method", _("Limits of the analysis"), SEISMIC_SHEET, transposed=True)
    table.check(_METHOD, {_NEEDED: 1 if method.static_allowed else 2, _USED: 2 if earthquake.modes else 1})
    if earthquake.modes:
        short = max(
            case.least_shear / case.base_shear for direction in earthquake.directions for case in direction.cases
        )
        table.check(_SCALING, {_LEAST_SHEAR: short, _ONE: 1.0})
    concrete = np.array([system.concrete for system in earthquake.systems])
    parent = building.arrays.parent
    if count := int((concrete & (parent >= 0) & ~concrete[parent]).sum()):
        table.check(_MIXING, {_CONCRETE_ON_MASONRY: count, _NONE: 0})
    return table


def wall_area_table(earthquake: SeismicAnalysis, site: Table) -> Table:
    building, walls = earthquake.response.building, earthquake.response.building.arrays
    count = len(building.storeys)
    note = _("A skew wall counts by its squared cosine in each direction. Walls of other systems count too.")
    table = Table(
        "wall-area",
        _("Least area of walls"),
        STOREYS_SHEET,
        direction_subjects(earthquake),
        _("Direction"),
        [site],
        note,
    )
    areas = sum_by(walls.floor, (walls.length * walls.thickness)[:, None] * building.alignment, count)
    confined = (
        sum_by(walls.floor, np.array([system is CONFINED for system in earthquake.systems], dtype=float), count) > 0
    )
    given = {
        _LEVELS_CARRIED: np.tile(np.arange(count, 0, -1), 2),
        FLOOR_AREA: [storey.area for storey in building.storeys] * 2,
        _WALL_AREA: areas.T.ravel(),
    }
    table.check(WALL_AREA, given, applies=np.tile(confined, 2))
    return table


def stiffness_table(earthquake: SeismicAnalysis) -> Table:
    building = earthquake.response.building
    table = Table("stiffness", _("Storey stiffness"), STOREYS_SHEET, storey_subjects(building))
    of_walls = wall_stiffness(building.arrays, earthquake.response.model.moduli)
    stiffness = sum_by(building.arrays.floor, of_walls[:, None] * building.alignment, len(building.storeys))
    masonry = np.full(len(stiffness), not all(system.concrete for system in earthquake.systems))
    given = {_KX: stiffness[:, 0], _KY: stiffness[:, 1], _LEAST_BALANCE: 0.2 if len(stiffness) > 2 else 0.1}
    table.check(STIFFNESS_RATIO, given, applies=masonry)
    return table


def supervision_messages(building: Building) -> list[Message]:
    text = _("With 2000 m² or more, the works need independent technical supervision (D.1.3.1, Title I).")
    large = sum(storey.area for storey in building.storeys) >= _SUPERVISED_AREA
    return [Message("info", "supervision", text)] if large else []


def undesigned_walls(building: Building, designed: Container[tuple[str, int]]) -> list[Check]:
    """No wall may go without a word, whatever left it out."""
    reason = _("Aparejo gives this wall's forces and did not design it. A confined wall needs its tie-columns.")
    return [
        not_checked(
            Subject(wall.id, wall.storey, at=wall.middle), "wall-design", _("Design of the wall"), "A.3", reason
        )
        for wall in building.walls
        if (wall.id, wall.storey) not in designed
    ]


def pending_checks(earthquake: SeismicAnalysis) -> list[Check]:
    """What the code requires of this building and Aparejo cannot do."""
    pending = list(earthquake.site.pending)
    if earthquake.site.spec.use_group in ("III", "IV"):
        reason = _("Essential and community buildings need the damage threshold check, which Aparejo does not make.")
        pending.append(not_checked(Subject(), "damage-threshold", _("Damage threshold"), "A.12", reason))
    if earthquake.method.soil_interaction:
        reason = _(
            "On soft soil with a period over 2 Tc the model needs soil-structure interaction, which Aparejo lacks."
        )
        pending.append(not_checked(Subject(), "soil-interaction", _("Soil-structure interaction"), "A.3.4.2.2", reason))
    period = max(case.model_period for each in earthquake.directions for case in each.cases)
    curve, place = earthquake.site.spec.spectrum, earthquake.site.place
    if not curve and place and place.dane in BY_DANE_CODE and period > _LONGEST_MICROZONE_PERIOD:
        reason = _("Above a period of 2.5 s this city's microzonation asks for a site study. Give it as site.spectrum.")
        pending.append(not_checked(Subject(), "site-study", _("Range of the spectrum"), "A.2.9", reason))
    return pending + spectrum_range_checks(curve, period, "A.2.9")
