"""A.2: a hazard, a soil factor or a spectrum under what the code gives the site."""

from collections.abc import Iterator

import numpy as np

from engine.codes.nsr10.hazard.coefficients import FA, FV
from engine.codes.nsr10.hazard.period import approximate_period
from engine.codes.nsr10.hazard.site import Site, resolve_site
from engine.codes.nsr10.hazard.spectrum import Spectrum
from engine.codes.nsr10.settings import SiteSpec
from engine.codes.plausibility.spectra import ELASTIC_REMEDY, SPECTRUM_KEY, check_spectrum_peak
from engine.codes.plausibility.suspect_values import ROUNDING, SuspectValue
from engine.design.spectra import ordinates
from engine.messages import InputError
from engine.model.building import Building
from engine.model.fields import Curve
from engine.text import _

MIN_SHARE = 0.8
"""The share of the code's value for the soil that a setting must reach. It is Aparejo's own figure."""
MAX_SHARE = 4.0
"""Soft soil and the importance factor give up to 3.75 times the spectrum on rock, and m/s² gives 9.81 times."""
_READING_TOLERANCE = 0.97
"""What a curve may lose to rounding and to the spacing of its points."""
_GROUND_SHARE = 0.4
"""The ground's acceleration over the plateau, A.2.6-7."""


def check_site(building: Building) -> Iterator[SuspectValue]:
    """The suspect values among Aa, Av, Fa, Fv and the engineer's own spectrum."""
    spec = building.specs.section(SiteSpec)
    if not (spec.aa or spec.av or spec.fa or spec.fv or spec.spectrum):
        return
    place = resolve_site(spec).place
    for key, typed, listed in (("aa", spec.aa, place and place.aa), ("av", spec.av, place and place.av)):
        if typed and listed and typed * ROUNDING < listed:
            reason = _(
                "Appendix A-4 gives {listed:g} for {place}, and less needs the consent of the Comisión Asesora "
                "Permanente (A.2.9.3.4).",
                listed=listed,
                place=str(place),
            )
            yield SuspectValue(f"site.{key}", reason, remedy=_("Leave it out to take the code's."))
    rock = _by_code(spec, soil="B", microzone="none")
    own_soil = _on_its_soil(spec) or rock
    if spec.spectrum:
        yield from _check_spectrum(spec.spectrum, own_soil.spectra, rock.spectra[0], approximate_period(building))
        return
    for key, typed, factor in (("fa", spec.fa, FA), ("fv", spec.fv, FV)):
        listed = min(spectrum.given[factor] for spectrum in own_soil.spectra)
        if typed and typed * ROUNDING < max(MIN_SHARE * listed, min(listed, 1.0)):
            reason = _(
                "The code gives {listed:.3g} for this site, and a site study may not go under soil B (A.2.10.2.4).",
                listed=listed,
            )
            yield SuspectValue(f"site.{key}", reason, remedy=_("Leave it out to take the code's."))


def _by_code(spec: SiteSpec, **changes: str) -> Site:
    """The site without the engineer's own factors and curve, for an importance factor of 1."""
    return resolve_site(spec.model_copy(update={"fa": None, "fv": None, "spectrum": None, "use_group": "I", **changes}))


def _on_its_soil(spec: SiteSpec) -> Site | None:
    """The site by the code's tables, or None for soil F, no soil, or a microzone that is not named."""
    try:
        site = _by_code(spec)
    except InputError:
        return None
    return None if any(check.name == "microzone" for check in site.pending) else site


def _check_spectrum(curve: Curve, by_code: tuple[Spectrum, ...], rock: Spectrum, ta: float) -> Iterator[SuspectValue]:
    # No period is taken longer than Cu Ta (A.4.2.1), and Cu is under 1.75.
    periods = np.linspace(0, min(1.75 * ta, curve.periods[-1]), 25)
    listed = np.min([spectrum(periods) for spectrum in by_code], axis=0)
    lower = np.maximum(MIN_SHARE * listed, _READING_TOLERANCE * np.minimum(listed, rock(periods)))
    grounds = _("the code's plateau for this site is {plateau:.3g} g", plateau=float(listed[0]))
    found = list(check_spectrum_peak(curve, lower[0], _READING_TOLERANCE * listed[0], MAX_SHARE * listed[0], grounds))
    yield from found
    # A curve may rise from the ground's acceleration, and R is then lowered with it (A.2.9.4).
    peak_period = curve.periods[int(np.argmax(np.array(curve.accelerations) >= lower[0] / ROUNDING))]
    lower = np.where(periods < peak_period, np.minimum(lower, MIN_SHARE * _GROUND_SHARE * lower[0]), lower)
    read = ordinates(curve, periods)
    worst = int(np.argmin(read / lower))
    if not found and read[worst] * ROUNDING < lower[worst]:
        reason = _(
            "At {period:.2f} s, within reach of this building's periods, it gives {read:.3g} g and the code "
            "{listed:.3g} g.",
            period=float(periods[worst]),
            read=float(read[worst]),
            listed=float(listed[worst]),
        )
        yield SuspectValue(SPECTRUM_KEY, reason, remedy=ELASTIC_REMEDY)
