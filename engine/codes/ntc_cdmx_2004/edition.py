"""NTC-Sismo 2004: the spectra of the zones, Q and Q', the minimum base shear, and the drift limits."""

import numpy as np

from engine.arrays import Floats
from engine.calc.checks import PASSING_RATIO, Check
from engine.calc.expression import Quantity, maximum, when
from engine.codes.ntc.edition import DriftState, Edition, Simplified, has_hollow_units, raised_q_findings
from engine.codes.ntc.materials import missing_setting
from engine.codes.ntc.regularity import Regularity, StoreyProperties
from engine.codes.ntc.spectrum import A0, PLATEAU, TA, TB, Q, Spectrum, curve_parameters, spectral_shape
from engine.codes.ntc.wall_rules import OWN_RULE
from engine.codes.ntc_cdmx_2004.masonry import UNTESTED_VM, masonry_2004
from engine.codes.ntc_cdmx_2004.regularity import judge_regularity
from engine.codes.ntc_cdmx_2004.settings import ZONES, SeismicSpec, SiteSpec
from engine.codes.ntc_cdmx_2004.simplified import simplified_method
from engine.design.limits import MIN_ALLOWED
from engine.design.response_tables import PERIOD
from engine.messages import InputError, Message
from engine.model.building import Building
from engine.model.specs import Specs
from engine.text import Text, _
from engine.units import FACTOR, G

_DRIFT_LIMITS = {(False, True): 0.0035, (False, False): 0.0025, (True, True): 0.0025, (True, False): 0.0015}
"""The limits by hollow units and by horizontal steel. The norm lists none for the last, so it takes the lowest."""

EXPONENT = Quantity("r", _("Exponent of the falling branch"), clause="S 3")
CORRECTION = Quantity("", _("Factor on Q' for irregularity"), clause="S 6.4")
ORDINATE = Quantity("a", _("Spectral acceleration"), G, "S 3", spectral_shape((TB / PERIOD) ** EXPONENT))
_REGULAR_Q = when(PERIOD <= TA, 1 + PERIOD / TA * (Q - 1), Q)
DUCTILITY = Quantity("Q'", _("Reduction for ductility"), FACTOR, "S 4.1, S 6.4", maximum(CORRECTION * _REGULAR_Q, 1))
_MIN_BASE_SHEAR = Quantity("Vo/Wo", MIN_ALLOWED, G, "S 9.3", maximum(0.8 * ORDINATE / DUCTILITY, A0))

_SUPERSEDED = _(
    "The 2004 norms are superseded. Use them to review an existing design; a new building follows those of 2023."
)


class Edition2004(Edition):
    """The 2004 norms, applied to one set of settings."""

    title = "NTC-CDMX 2004"
    basis = _(
        "These are Mexico City's Normas Técnicas Complementarias of 2004 for masonry (clauses marked M), for "
        "earthquake (S), and for criteria and actions. They are superseded, and serve to review an existing design."
    )
    methods = (*Edition.methods, "simplified")
    clauses = {"torsion": "S 8.5", "static": "S 2.2", "second-order": "S 8.6"}  # noqa: RUF012
    live_loads, mean_live = (170, 90), 70
    scales_drift = min_ordinate_is_a0 = True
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
        self.site, self.choices = specs.section(SiteSpec), specs.section(SeismicSpec)
        if not self.site.zone and (not self.site.spectrum or specs.analysis.method == "simplified"):
            raise InputError(missing_setting("site.zone"))
        self.masonry = masonry_2004(self.steel.horizontal == "mesh", self.choices.tie_columns_restrain)
        self.use_period = self.choices.use_period
        self.importance, factor = (1.5, 1.5) if self.site.use_group == "A" else (1.0, 1.4)
        self.gravity_factors = (factor, factor)

    def _behaviour(self, building: Building) -> float:
        return 1.5 if has_hollow_units(building) else 2.0  # S 5.3 and S 5.4

    def spectrum(self, building: Building, regularity: Regularity) -> Spectrum:
        """The spectrum of the zone (S 3), times 1.5 in group A, with Q' corrected for irregularity (S 6.4)."""
        site = self.site
        words: dict[Text, Text | str] = {_("Use group"): site.use_group}
        given = {EXPONENT: 2.0}
        if site.zone:
            words[_("Seismic zone")] = site.zone
            given = dict(zip((PLATEAU, A0, TA, TB, EXPONENT), ZONES[site.zone], strict=True))
        if site.spectrum:
            words[_("Spectrum file")] = site.spectrum.name
            given |= curve_parameters(site.spectrum)
        given |= {quantity: given[quantity] * self.importance for quantity in (PLATEAU, A0)}
        given |= {Q: self.choices.q or self._behaviour(building), CORRECTION: regularity.ductility_factor}
        return Spectrum(given, ORDINATE, DUCTILITY, DUCTILITY, words, site.spectrum, self.importance)

    def regularity(self, properties: StoreyProperties) -> Regularity:
        """The conditions of S 6.1 and S 6.3, as measured and as the engineer overrides them."""
        return judge_regularity(properties, self.choices)

    def simplified(self, properties: StoreyProperties) -> Simplified:
        """The simplified method of M 3.2.3.3, with the coefficients of S 7.1."""
        return simplified_method(properties, self.site.zone or "", self.importance)

    def on_firm_ground(self) -> bool:
        """Whether the site is in zone I (S 2.2)."""
        return self.site.zone == "I"

    def accidental_ratios(self, count: int) -> Floats:
        """An accidental eccentricity of 0.1 b in every storey (S 8.5)."""
        return np.full(count, 0.1)

    def long_period_terms(self, spectrum: Spectrum, period: float) -> tuple[float, float]:
        """The weights k1 and k2 of the linear and the parabolic forces beyond Tb (S 8.2)."""
        exponent = spectrum.given[EXPONENT]
        fall = exponent * (1 - (spectrum.given[TB] / period) ** exponent)
        return 1 - 0.5 * fall, 0.75 * fall

    def min_base_shear(self, spectrum: Spectrum) -> Quantity:
        """The larger of 0.8 a / Q' and a0 (S 9.3)."""
        return _MIN_BASE_SHEAR

    def drift_states(
        self, building: Building, spectrum: Spectrum, regularity: Regularity, periods: Floats
    ) -> list[DriftState]:
        """The inelastic drift, which is Q times the reduced one, with its limit (M 3.2.3.2)."""
        kind, q = (has_hollow_units(building), self.steel.all_walls), spectrum.given[Q]
        clause = OWN_RULE if kind == (True, False) else "M 3.2.3.2"
        return [DriftState("drift", _("Inelastic drift"), clause, (q, q), _DRIFT_LIMITS[kind])]

    def findings(self, building: Building) -> tuple[list[Check], list[Message]]:
        """The warnings that the edition is superseded and that a high v'm needs tests, and any raised Q."""
        pending, raised = raised_q_findings(self.choices.q, self._behaviour(building), "S 5")
        messages = [Message("warning", "edition-superseded", _SUPERSEDED), *raised]
        if any(max(wall.type.spec.vm or ()) > UNTESTED_VM * PASSING_RATIO for wall in building.walls):
            text = _("A v'm above 6 kgf/cm² must be shown by tests on wallettes.")
            messages.append(Message("warning", "strength-needs-tests", text))
        return pending, messages
