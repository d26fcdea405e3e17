"""A design spectrum that the engineer gives as a curve of points."""

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.calc.checks import Check, Subject, not_checked
from engine.model.fields import Curve
from engine.text import _

_PLATEAU_SHARE = 0.99


def ordinates(curve: Curve, periods: ArrayLike) -> Floats:
    """The spectral acceleration at each period, in g: linear between the points, and constant beyond them."""
    return np.asarray(np.interp(np.asarray(periods, dtype=float), curve.periods, curve.accelerations))


def plateau_periods(curve: Curve) -> tuple[float, float]:
    """The periods at which the plateau starts and ends. It starts at 0 in a curve with no rising branch."""
    top = np.array(curve.periods)[np.array(curve.accelerations) >= _PLATEAU_SHARE * max(curve.accelerations)]
    return float(top[0]) if top[0] > curve.periods[0] else 0.0, float(top[-1])


def spectrum_range_checks(curve: Curve | None, period: float, clause: str) -> list[Check]:
    """A check that could not be made, if the building's period lies beyond the end of the curve."""
    if curve is None or period <= curve.periods[-1]:
        return []
    reason = _("The building's period is beyond the last one in {file}.", file=curve.name)
    return [not_checked(Subject(), "spectrum-range", _("Range of the spectrum"), clause, reason)]
