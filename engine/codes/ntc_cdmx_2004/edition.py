"""NTC-Sismo 2004: the zones' spectra, Q and Q', the least base shear, and the limits on drift."""

import numpy as np

from engine.arrays import Floats
from engine.calc.checks import Check
from engine.calc.expression import Quantity, maximum, when
from engine.codes.ntc import symbols as s
from engine.codes.ntc.edition import (
    DriftState,
    Edition,
    Regularity,
    Simplified,
    StoreyProperties,
    has_hollow_units,
    raised_behaviour,
)
from engine.codes.ntc.settings import ReinforcementSpec, section
from engine.codes.ntc.spectrum import Spectrum, corners_of, three_branches
from engine.codes.ntc.wall_rules import OWN_RULE
from engine.codes.ntc_cdmx_2004.masonry import UNTESTED_VM, masonry_2004
from engine.codes.ntc_cdmx_2004.regularity import judge_regularity
from engine.codes.ntc_cdmx_2004.settings import ZONES, SeismicSpec, SiteSpec
from engine.codes.ntc_cdmx_2004.simplified import simplified_method
from engine.messages import Message, refusal
from engine.model.building import Building
from engine.model.specs import Specs
from engine.text import Text, _
from engine.units import FACTOR, G

LIVE_LOADS = (170, 90)
_DRIFT_LIMITS = {(False, True): 0.0035, (False, False): 0.0025, (True, True): 0.0025, (True, False): 0.0015}
"""By hollow units and by horizontal steel. The norm lists no limit for the last, so it takes the lowest listed."""

EXPONENT = Quantity("r", _("Exponent of the falling branch"), clause="S 3")
CORRECTION = Quantity("", _("Factor on Q' for irregularity"), clause="S 6.4")
ORDINATE = Quantity("a", _("Spectral acceleration"), G, "S 3", three_branches((s.TB / s.PERIOD) ** EXPONENT))
DUCTILITY = Quantity(
    "Q'",
    _("Reduction for ductility"),
    FACTOR,
    "S 4.1, S 6.4",
    maximum(CORRECTION * when(s.PERIOD <= s.TA, 1 + s.PERIOD / s.TA * (s.Q - 1), s.Q), 1),
)
_LEAST_SHEAR = Quantity("Vo/Wo", s.LEAST, G, "S 9.3", maximum(0.8 * ORDINATE / DUCTILITY, s.A0))

_SUPERSEDED = _(
    "The 2004 norms are superseded. Use them to review an existing design; a new building follows those of 2023."
)


class Edition2004(Edition):
    clauses = {"torsion": "S 8.5", "static": "S 2.2", "second-order": "S 8.6"}  # noqa: RUF012
    dwelling_live, mean_live = LIVE_LOADS[0], 70
    scales_drift = floors_long_periods = True
    assumptions = (
        _SUPERSEDED,
        _(
            "The text of the 2004 norms was not at hand. The ADM-8 study confirms the strengths, FE, the drift limits, "
            "the spectra of zones II and III, and the design eccentricities. Not verified: zone I, the conditions of "
            "regularity, the limits and long-period forces of the static method, the simplified method, mesh, "
            "stirrups, and every clause number."
        ),
        _("Horizontal steel counts only where ph·fyh is at least VmR/(FR AT), and lies at most four courses apart."),
        _("The norm lists no drift limit for hollow units without horizontal steel, so they take its lowest, 0.0015."),
    )
    not_covered = (_("The norms in force: the 2004 edition is superseded."),)

    def __init__(self, specs: Specs) -> None:
        super().__init__(specs)
        self.site, self.choices = section(specs, SiteSpec), section(specs, SeismicSpec)
        if not self.site.zone and (not self.site.spectrum or specs.analysis.method == "simplified"):
            raise refusal(
                "setting-missing", _("{key} is missing from the settings, and has no default.", key="site.zone")
            )
        self.steel = section(specs, ReinforcementSpec)
        self.masonry = masonry_2004(self.steel.horizontal == "mesh", self.choices.tie_columns_restrain)
        self.use_period = self.choices.use_period
        self.importance, factor = (1.5, 1.5) if self.site.use_group == "A" else (1.0, 1.4)
        self.gravity_factors = (factor, factor)

    def _behaviour(self, building: Building) -> float:
        return 1.5 if has_hollow_units(building) else 2.0

    def spectrum(self, building: Building, regularity: Regularity) -> Spectrum:
        site = self.site
        words: dict[Text, Text | str] = {_("Use group"): site.use_group}
        given = {EXPONENT: 2.0}
        if site.zone:
            words[_("Seismic zone")] = site.zone
            given = dict(zip((s.PLATEAU, s.A0, s.TA, s.TB, EXPONENT), ZONES[site.zone], strict=True))
        if site.spectrum:
            words[_("Spectrum file")] = site.spectrum.name
            given |= corners_of(site.spectrum)
        given |= {quantity: given[quantity] * self.importance for quantity in (s.PLATEAU, s.A0)}
        given |= {s.Q: self.choices.q or self._behaviour(building), CORRECTION: regularity.on_ductility}
        return Spectrum(given, ORDINATE, DUCTILITY, DUCTILITY, words, site.spectrum, self.importance)

    def regularity(self, survey: StoreyProperties) -> Regularity:
        return judge_regularity(survey, self.choices)

    def simplified(self, survey: StoreyProperties) -> Simplified:
        return simplified_method(survey, self.site.zone or "", self.importance)

    def on_firm_ground(self) -> bool:
        return self.site.zone == "I"

    def accidental_shares(self, count: int) -> Floats:
        return np.full(count, 0.1)

    def long_period_terms(self, spectrum: Spectrum, period: float) -> tuple[float, float]:
        exponent = spectrum.given[EXPONENT]
        fall = exponent * (1 - (spectrum.given[s.TB] / period) ** exponent)
        return 1 - 0.5 * fall, 0.75 * fall

    def least_shear(self, spectrum: Spectrum) -> Quantity:
        return _LEAST_SHEAR

    def drift_states(
        self, building: Building, spectrum: Spectrum, regularity: Regularity, periods: Floats
    ) -> list[DriftState]:
        kind, q = (has_hollow_units(building), self.steel.all_walls), spectrum.given[s.Q]
        clause = OWN_RULE if kind == (True, False) else "M 3.2.3.2"
        return [DriftState("drift", _("Inelastic drift"), clause, (q, q), _DRIFT_LIMITS[kind])]

    def findings(self, building: Building) -> tuple[list[Check], list[Message]]:
        pending, raised = raised_behaviour(self.choices.q, self._behaviour(building), "S 5")
        messages = [Message("warning", "edition-superseded", _SUPERSEDED), *raised]
        if any(max(wall.type.spec.vm or ()) > UNTESTED_VM * 1.000001 for wall in building.walls):
            messages.append(
                Message(
                    "warning", "strength-needs-tests", _("A v'm above 6 kgf/cm² must be shown by tests on wallettes.")
                )
            )
        return pending, messages
