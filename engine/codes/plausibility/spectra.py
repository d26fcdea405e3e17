"""The plausibility checks of an engineer's own spectrum that hold under any code."""

from collections.abc import Iterator

from engine.codes.plausibility.suspect_values import ROUNDING, SuspectValue
from engine.design.spectra import ordinates
from engine.model.fields import Curve
from engine.text import Text, _
from engine.units import GRAVITY

SPECTRUM_KEY = "site.spectrum"
ELASTIC_REMEDY = _("Give the elastic spectrum: Aparejo applies the reduction itself.")


_MASONRY_PERIODS = 0.5
"""The end of the short periods, in s. Few buildings with load-bearing masonry have a longer period."""


def still_rises(curve: Curve) -> bool:
    """Whether the curve ends before its plateau, whose height is then unknown."""
    return curve.accelerations[-1] > 1.01 * max(curve.accelerations[:-1])


def check_spectrum_peak(
    curve: Curve, lower: float, expected: float, upper: float, grounds: Text
) -> Iterator[SuspectValue]:
    """The spectrum as a suspect value, if it is reduced or its peak is not between `lower` and `upper`, in g.

    A file that gives a reduction factor must reach `expected`. `grounds` says what `lower` is.
    """
    peak = max(curve.accelerations)
    if curve.said_reduced:
        reason = _("The file calls its ordinates reduced: “{words}”.", words=curve.said_reduced)
        yield SuspectValue(SPECTRUM_KEY, reason, remedy=ELASTIC_REMEDY)
    elif peak * ROUNDING < lower:
        reason = _(
            "Its peak is {peak:.3g} g, so it may be reduced already. The plausible minimum is {lower:.3g} g: "
            "{grounds}.",
            peak=peak,
            lower=lower,
            grounds=grounds,
        )
        yield SuspectValue(SPECTRUM_KEY, reason, remedy=ELASTIC_REMEDY)
    elif curve.reduction_factor and peak * ROUNDING < expected:
        reason = _(
            "Its peak of {peak:.3g} g is low for the site and the file gives “{words}”, so it may be reduced already.",
            peak=peak,
            words=curve.reduction_factor,
        )
        yield SuspectValue(SPECTRUM_KEY, reason, remedy=ELASTIC_REMEDY)
    elif peak > upper * ROUNDING:
        reason = _(
            "Its peak is {peak:.3g} g, far over the code's. In m/s² that would be {meant:.3g} g.",
            peak=peak,
            meant=peak / GRAVITY,
        )
        yield SuspectValue(SPECTRUM_KEY, reason, remedy=_("If it is in m/s², head its column “Sa (m/s2)”."))


def check_short_periods(curve: Curve, ground: float) -> Iterator[SuspectValue]:
    """The spectrum as a suspect value, if at a short period it is under `ground`, the lowest ground acceleration."""
    last = min(_MASONRY_PERIODS, curve.periods[-1])
    periods = [*(period for period in curve.periods if period < last), last]
    read = ordinates(curve, periods)
    if read.min() * ROUNDING < ground:
        reason = _(
            "At {period:.2f} s it gives {read:.3g} g, and the ground itself has at least {ground:.3g} g.",
            period=periods[int(read.argmin())],
            read=float(read.min()),
            ground=ground,
        )
        yield SuspectValue(SPECTRUM_KEY, reason, remedy=ELASTIC_REMEDY)
