"""NTC-Sismo 2004, chapter 6: the eleven conditions of regularity, and their effect on Q'."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.analysis.plan_shape import skew_angles, slab_voids
from engine.analysis.reentrant_corners import reentrant_depth_ratio
from engine.arrays import Floats
from engine.calc.checks import PASSING_RATIO, Check, Subject, not_checked
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.ntc.edition import Regularity, StoreyProperties, contradiction, discontinuous_note
from engine.codes.ntc_cdmx_2004.settings import SeismicSpec
from engine.design.results import REGULARITY_SHEET
from engine.messages import Message
from engine.model.building import Building
from engine.model.geometry import ANGLE_TOLERANCE
from engine.text import Text, _
from engine.units import FACTOR

_SYMMETRIC = 0.02
"""The norm asks for a plan that is sensibly symmetric, and gives no figure. Past this es / b the engineer decides."""

_MAX_RISE = 2.0


@dataclass(frozen=True)
class _Measure:
    condition: int
    label: Text
    value: float
    limit: float

    @property
    def holds(self) -> bool:
        return self.value <= self.limit * PASSING_RATIO


def _largest(values: Floats | list[float]) -> float:
    return float(np.max(values, initial=0.0))


def _steps(values: Floats) -> Floats:
    """Each storey over the one below."""
    return values[1:] / values[:-1]


def _rises(survey: StoreyProperties) -> Floats:
    """Each storey's stiffness or strength over that of the one below, whichever is more."""
    return np.maximum(_steps(survey.drawn.stiffness), _steps(survey.drawn.strength))


def _eccentricity(survey: StoreyProperties) -> float:
    """The largest es / b, of the model or of the walls as drawn."""
    return _largest(np.abs([survey.rigidity.eccentricity, survey.drawn.eccentricity]) / survey.rigidity.width)


def _voids(building: Building) -> tuple[float, float, float]:
    """The largest void's side over the plan's, the largest share of a floor that is void, and how many voids move."""
    voids = [slab_voids(storey, building.axes) for storey in building.storeys]
    sides, shares = [], []
    for storey, own in zip(building.storeys, voids, strict=True):
        size = np.ptp(storey.extent(building.axes), axis=0)
        sides += [float((np.ptp(np.reshape(void.bounds, (2, 2)), axis=0) / size).max()) for void in own]
        shares.append(sum(void.area for void in own) / storey.outline.area)
    moved = sum(
        not any(void.intersects(other) for other in below)
        for below, above in pairwise(voids)
        if below
        for void in above
    )
    return _largest(sides), _largest(shares), moved


def _measures(survey: StoreyProperties) -> list[_Measure]:
    building, rigidity = survey.building, survey.rigidity
    base = rigidity.width[0]
    areas = np.array([storey.outline.area for storey in building.storeys])
    eccentricity = _eccentricity(survey)
    void_side, void_area, moved = _voids(building)
    flexible = sum(any(slab.flexible for slab in storey.slabs) for storey in building.storeys)
    distinct = {storey.outline: storey for storey in building.storeys}.values()
    stiffness = survey.drawn.stiffness
    return [
        _Measure(1, _("Eccentricity over the width, as a sign of asymmetry"), eccentricity, _SYMMETRIC),
        _Measure(
            1, _("Walls that are not parallel to an axis"), float((skew_angles(building) > ANGLE_TOLERANCE).sum()), 0
        ),
        _Measure(2, _("Height over the lesser side of the base"), building.levels[-1] / base.min(), 2.5),
        _Measure(3, _("Length over width of the base"), base.max() / base.min(), 2.5),
        _Measure(
            4,
            _("Recesses and projections over the plan's size"),
            max(reentrant_depth_ratio(each, building.axes) for each in distinct),
            0.2,
        ),
        _Measure(5, _("Floors that are not rigid"), flexible, 0),
        _Measure(6, _("A void's side over the plan's"), void_side, 0.2),
        _Measure(6, _("Area of voids over the floor's"), void_area, 0.2),
        _Measure(6, _("Voids that move from one floor to the next"), moved, 0),
        _Measure(7, _("Weight over that of the floor below"), _largest(_steps(survey.weights)), 1.1),
        _Measure(
            7, _("Loss of weight from the floor below, the roof apart"), _largest(1 - _steps(survey.weights[:-1])), 0.3
        ),
        _Measure(8, _("Area over that of the floor below"), _largest(_steps(areas)), 1.1),
        _Measure(8, _("Loss of area from the floor below, the roof apart"), _largest(1 - _steps(areas[:-1])), 0.3),
        _Measure(8, _("Area over that of any lower floor"), _largest(areas / np.minimum.accumulate(areas)), 1.5),
        _Measure(9, _("Columns that a floor does not hold: the model has none"), 0, 0),
        _Measure(
            10,
            _("Change of stiffness from the storey below, the top apart"),
            _largest(np.abs(_steps(stiffness[:-1]) - 1)),
            0.5,
        ),
        _Measure(
            10,
            _("Change of strength from the storey below, the top apart"),
            _largest(np.abs(_steps(survey.drawn.strength[:-1]) - 1)),
            0.5,
        ),
        _Measure(11, _("Static eccentricity over the width"), eccentricity, 0.1),
    ]


def _strong_measures(survey: StoreyProperties) -> list[_Measure]:
    return [
        _Measure(0, _("Static eccentricity over the width"), _eccentricity(survey), 0.2),
        _Measure(0, _("Stiffness or strength over that of the storey below"), _largest(_rises(survey)), _MAX_RISE),
    ]


def _weak_storeys(survey: StoreyProperties) -> list[Check]:
    """The factor on Q' does not make up for a weak storey that the model lacks, since it omits the walls above."""
    checks = []
    for upper, rises in enumerate(_rises(survey), 2):
        if ((rises > _MAX_RISE * PASSING_RATIO) & (survey.drawn.discontinuous[upper - 1] > 0)).any():
            text = _(
                "Storey {upper} is {rise:.2f} times as stiff or as strong as the one below, which the model does not "
                "show.",
                upper=upper,
                rise=float(rises.max()),
            )
            reason = discontinuous_note(text, survey, upper)
            checks.append(not_checked(Subject(storey=upper - 1), "weak-storey", _("Weak storey"), "S 6.3", reason))
    return checks


def judge_regularity(survey: StoreyProperties, choices: SeismicSpec) -> Regularity:
    measures, strong = _measures(survey), _strong_measures(survey)
    assumed, dismissed = ({int(number) for number in listed or ()} for listed in (choices.assume, choices.dismiss))
    found = {measure.condition for measure in measures if not measure.holds}
    failed = (found - dismissed) | assumed
    if not all(measure.holds for measure in strong):
        grade, factor = _("Strongly irregular"), 0.7
    else:
        grade, factor = (_("Irregular"), 0.9 if len(failed) == 1 else 0.8) if failed else (_("Regular"), 1.0)

    def outcome(measure: _Measure) -> Text:
        if measure.condition in assumed:
            return _("Failed, says the engineer")
        if measure.holds:
            return _("Met")
        return _("Met, says the engineer") if measure.condition in dismissed else _("Not met")

    rows = measures + strong
    subjects = [Subject(member=f"S 6.1 ({row.condition})" if row.condition else "S 6.3") for row in rows]
    note = _("Q' is multiplied by 0.9 if one condition fails, by 0.8 if more do, and by 0.7 if one of 6.3 does.")
    table = Table("regularity", _("Conditions of regularity"), REGULARITY_SHEET, subjects, _("Condition"), note=note)
    table.add(
        _("Measure"),
        {
            Quantity("", _("Found"), FACTOR): [row.value for row in rows],
            Quantity("", _("Limit"), FACTOR): [row.limit for row in rows],
        },
        words={_("Measure"): [row.label for row in rows]},
    )
    table.add(_("Result"), words={_("Condition"): [outcome(row) for row in rows]})
    messages = []
    if factor < 1:
        text = _(
            "{grade}: Q' is multiplied by {factor}. Conditions of 6.1 that fail: {failed}.",
            grade=grade,
            factor=factor,
            failed=tuple(sorted(failed)) or "-",
        )
        messages.append(Message("info", "irregular", text))
    if 1 in failed - assumed and 11 not in found:
        text = _(
            "The norm gives no figure for a plan that is sensibly symmetric, so condition 1 is taken as failed. "
            "If you judge it met, set seismic.dismiss = [1]."
        )
        messages.append(Message("info", "symmetry", text))
    pending = _weak_storeys(survey)
    # Symmetry is the engineer's to judge, short of an eccentricity that fails condition 11.
    if overruled := tuple(sorted((found & dismissed) - assumed - (set() if 11 in found else {1}))):
        text = _(
            "seismic.dismiss takes as met conditions of regularity that fail as measured: {failed}. Remove them from "
            "it, or change the plan.",
            failed=overruled,
        )
        check, message = contradiction(text, "S 6.1", code="regularity-overruled")
        pending.append(check)
        messages.append(message)
    return Regularity(
        table, grade, regular=factor == 1, on_ductility=factor, pending=tuple(pending), messages=tuple(messages)
    )
