"""The plausible ranges of the site's parameters under the 2023 norms.

They are wide, since SASID's map is not at hand.
"""

from collections.abc import Iterator

import numpy as np

from engine.codes.ntc_cdmx_2023.settings import SiteSpec
from engine.codes.plausibility.spectra import ELASTIC_REMEDY, check_short_periods, check_spectrum_peak, still_rises
from engine.codes.plausibility.suspect_values import ROUNDING, SuspectValue
from engine.model.building import Building
from engine.text import _

# The zones of 2004, from I to IIId. Their ordinates are already lowered for overstrength, so elastic ones are higher.
_SITE_PERIODS = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0)
MIN_A0 = (0.04, 0.08, 0.10, 0.11, 0.10, 0.10)
MIN_C = (0.16, 0.32, 0.40, 0.45, 0.40, 0.30)
MAX_A0, MAX_C = 0.7, 2.0
MIN_K = 0.2
_OVERSTRENGTH = 2.0
_SHARE_OF_C = 0.8


def check_site(building: Building) -> Iterator[SuspectValue]:
    """The suspect values among a0, c, k and the engineer's spectrum."""
    site = building.specs.section(SiteSpec)
    min_a0, min_c = (float(np.interp(site.ts or 0, _SITE_PERIODS, limits)) for limits in (MIN_A0, MIN_C))
    yield from _check_ordinate("a0", site.a0, min_a0, MAX_A0)
    yield from _check_ordinate("c", site.c, min_c, MAX_C)
    if site.k and site.k * ROUNDING < MIN_K:
        reason = _("A k under {lower:g} is unusual, and it raises Q', which lowers every force.", lower=MIN_K)
        yield SuspectValue("site.k", reason, remedy=_("Copy it again from SASID."))
    if site.spectrum and (site.spectrum.said_reduced or not still_rises(site.spectrum)):
        lower, grounds = min_c, _("the lowest elastic plateau for a site of this period")
        if site.c and _SHARE_OF_C * site.c > lower:
            lower, grounds = _SHARE_OF_C * site.c, _("{share:.0%} of site.c", share=_SHARE_OF_C)
        expected = 0.97 * site.c if site.c else _OVERSTRENGTH * min_c
        yield from check_spectrum_peak(site.spectrum, lower, expected, MAX_C, grounds)
        yield from check_short_periods(site.spectrum, max(min_a0, _SHARE_OF_C * (site.a0 or 0)))


def _check_ordinate(name: str, value: float | None, lower: float, upper: float) -> Iterator[SuspectValue]:
    if value and value * ROUNDING < lower:
        reason = _(
            "A site of this period has an elastic {name} of at least {lower:.2g} g, so it may be reduced already.",
            name=name,
            lower=lower,
        )
        yield SuspectValue(f"site.{name}", reason, remedy=ELASTIC_REMEDY)
    elif value and value > upper * ROUNDING:
        reason = _("Over {upper:g} g is unusual in Mexico City.", upper=upper)
        yield SuspectValue(f"site.{name}", reason, unit_confirms=True, ordinary=(lower, upper))
