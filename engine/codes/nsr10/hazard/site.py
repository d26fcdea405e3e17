"""A.2: the seismic hazard at the site, from the tables, a microzonation or the engineer's spectrum."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.calc.checks import Check, Subject, not_checked
from engine.calc.expression import Quantity
from engine.codes.nsr10.hazard import microzones
from engine.codes.nsr10.hazard.coefficients import AA, AV, FA, FV, IMPORTANCE
from engine.codes.nsr10.hazard.municipalities import Municipality, find_municipality
from engine.codes.nsr10.hazard.spectrum import TC, TL, Spectrum
from engine.codes.nsr10.settings import SiteSpec
from engine.messages import Message, refusal
from engine.text import Text, _, fold_words

Hazard = Literal["low", "intermediate", "high"]
HAZARD_NAMES = {"low": _("Low"), "intermediate": _("Intermediate"), "high": _("High")}

_COLUMNS = (0.1, 0.2, 0.3, 0.4, 0.5)
_FA = {  # Table A.2.4-3
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
_FV = {  # Table A.2.4-4
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2.0, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}
_IMPORTANCE = {"I": 1.0, "II": 1.1, "III": 1.25, "IV": 1.5}
_OUTSIDE_MICROZONES = ("none", "ninguna")


@dataclass(frozen=True, eq=False)
class Site:
    """The hazard coefficients and design spectra of a site, with the warnings on how they were found."""

    spec: SiteSpec
    place: Municipality | None
    aa: float
    av: float
    spectra: tuple[Spectrum, ...]
    """The design spectra, whose results are enveloped."""
    source: Text
    messages: tuple[Message, ...]
    pending: tuple[Check, ...]

    @property
    def hazard(self) -> Hazard:
        """The hazard zone of A.2.3, by the largest Aa or Av. A setting cannot lower the municipality's."""
        largest = max(self.aa, self.av, *((self.place.aa, self.place.av) if self.place else ()))
        return "low" if largest <= 0.10 else "intermediate" if largest <= 0.20 else "high"


def resolve_site(spec: SiteSpec) -> Site:
    """The site that the settings describe. Raises InputError where they do not give its hazard or its soil."""
    place = find_municipality(spec.municipality, spec.department) if spec.municipality else None
    aa, av = spec.aa or (place and place.aa), spec.av or (place and place.av)
    if not aa or not av:
        raise refusal("setting-missing", _("The site is missing: give site.municipality, or both site.aa and site.av."))
    base = {AA: aa, AV: av, IMPORTANCE: _IMPORTANCE[spec.use_group]}
    zonation = microzones.BY_DANE_CODE.get(place.dane) if place else None
    messages, pending = [], []
    if place and (aa < place.aa or av < place.av):
        text = _("Aa or Av is set below the value of appendix A-4 for {place}.", place=str(place))
        messages.append(Message("warning", "hazard-lowered", text))
    tabulated = _soil_factors(spec.model_copy(update={"fa": None, "fv": None}), aa, av, False)
    if any(stated and stated < tabulated.get(factor, 0) for factor, stated in ((FA, spec.fa), (FV, spec.fv))):
        text = _("Fa or Fv is set below the value of the code's tables, which only a site study (A.2.10) can justify.")
        messages.append(Message("warning", "soil-factor-lowered", text))
    if spec.soil == "F" and not spec.spectrum:
        text = _(
            "Soil F needs a site study (A.2.10.1.1), which the spectrum used here must follow. Up to five storeys, "
            "600 m² a floor and 3000 m² in all, the geotechnical engineer may give Fa and Fv without one (A.2.10.1.4)."
        )
        messages.append(Message("warning", "soil-f", text))
    if spec.spectrum:
        text = _("The spectrum is the engineer's own, and must come from a microzonation or a site study (A.2.10).")
        messages.append(Message("warning", "own-spectrum", text))
        ground = max(spec.spectrum.accelerations) / 2.5
        ground = max(ground, min(spec.spectrum.accelerations[0], 1.25 * ground))
        spectra = (Spectrum(base | _soil_factors(spec, aa, av, False), ground * base[IMPORTANCE], spec.spectrum),)
        source = _("{file}, times the importance factor", file=spec.spectrum.name)
        return Site(spec, place, aa, av, spectra, source, tuple(messages), ())
    if spec.microzone and fold_words(spec.microzone) not in _OUTSIDE_MICROZONES:
        if zonation is None:
            raise refusal("microzone", _("site.microzone: Aparejo has the microzones of Bogotá and Cali only."))
        name = _zone_name(spec.microzone, zonation)
        text = _(
            "The figures of microzone {name} come from a transcription of {decree}. Transition strips and fills "
            "are not allowed for.",
            name=name,
            decree=zonation.decree,
        )
        messages.append(Message("info", "microzone-source", text))
        if spec.fa or spec.fv:
            text = _("site.fa or site.fv replaces the factor of the microzone.")
            messages.append(Message("warning", "microzone-overridden", text))
        curves = tuple(_zone_spectrum(spec, base, curve) for curve in zonation.zones[name])
        source = _("Microzone {name} ({decree})", name=name, decree=zonation.decree)
        return Site(spec, place, aa, av, curves, source, tuple(messages), ())
    if place and zonation and not spec.microzone:
        text = _(
            "{place} has an adopted microzonation, which replaces the national spectrum used here. Give "
            'site.microzone, or "none" if the site lies outside it.',
            place=place.name,
        )
        messages.append(Message("warning", "microzone-missing", text))
        pending.append(not_checked(Subject(), "microzone", _("Spectrum of the microzone"), "A.2.9.1", text))
    elif place and zonation:
        text = _(
            'site.microzone is "none", so the national spectrum was used. That holds only outside the microzonation '
            "of {place} ({decree}), which Aparejo cannot tell from the drawing.",
            place=place.name,
            decree=zonation.decree,
        )
        messages.append(Message("warning", "microzone-declined", text))
    elif place and place.dane in microzones.STUDIED_ELSEWHERE:
        text = _(
            "{place} has a microzonation study that Aparejo lacks. The national spectrum was used; if the city "
            "requires its own, give it as site.spectrum.",
            place=place.name,
        )
        messages.append(Message("warning", "microzonation-lacking", text))
    given = base | _soil_factors(spec, aa, av, True)
    national = Spectrum(given, aa * given[FA] * given[IMPORTANCE])
    return Site(spec, place, aa, av, (national,), _("National spectrum (A.2.6)"), tuple(messages), tuple(pending))


def _soil_factors(spec: SiteSpec, aa: float, av: float, required: bool) -> dict[Quantity, float]:
    fa, fv = spec.fa, spec.fv
    if spec.soil in _FA:
        fa = fa or float(np.interp(aa, _COLUMNS, _FA[spec.soil]))
        fv = fv or float(np.interp(av, _COLUMNS, _FV[spec.soil]))
    if fa and fv:
        return {FA: fa, FV: fv}
    if not required:
        return {}
    if spec.soil:
        raise refusal("soil-f", _("Soil F needs a site study (A.2.10): give site.fa and site.fv, or site.spectrum."))
    raise refusal("setting-missing", _("site.soil is missing: give the soil profile, A to E, from the soil report."))


def _zone_name(typed: str, zonation: microzones.Microzonation) -> str:
    def key(name: str) -> str:
        return fold_words(name).replace("-de-", "").replace("-", "").removeprefix("micro").removeprefix("zona")

    for name in zonation.zones:
        if key(name) == key(typed):
            return name
    raise refusal(
        "microzone", _("site.microzone: “{name}” is not one of {zones}.", name=typed, zones=tuple(zonation.zones))
    )


def _zone_spectrum(spec: SiteSpec, base: dict[Quantity, float], curve: microzones.ZoneCurve) -> Spectrum:
    given = base | {FA: spec.fa or curve.fa, FV: spec.fv or curve.fv, TL: curve.tl}
    # The tabulated Tc holds only for the tabulated factors.
    given |= {} if spec.fa or spec.fv else {TC: curve.tc}
    return Spectrum(given, (curve.a0 or base[AA] * given[FA]) * base[IMPORTANCE])
