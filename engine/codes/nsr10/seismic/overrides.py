"""The engineer's overrides against what was measured. One that a measure contradicts stops the pass."""

import numpy as np

from engine.calc.checks import Check, Subject, not_checked
from engine.codes.nsr10.materials.properties import Materials
from engine.codes.nsr10.regularity.irregularities import Irregularity
from engine.codes.nsr10.seismic import drift
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.seismic.base_shear import modal_forces
from engine.codes.nsr10.settings import SeismicSpec
from engine.model.geometry import EPSILON
from engine.text import Text, _

MAX_SRSS_SHORTFALL = 1.1
"""CQC over SRSS in a wall's shear, past which modes interact too much to be ignored. The figure is Aparejo's."""


def contradicted_settings(earthquake: SeismicAnalysis, materials: Materials) -> list[Check]:
    """A check that could not be made, for each setting that eases the design against the evidence."""
    return [
        *_dismissed(earthquake),
        *_factors(earthquake),
        *_drift(earthquake, materials),
        *_combination(earthquake),
    ]


def _contradiction(clause: str, reason: Text, storey: int | None = None) -> Check:
    return not_checked(Subject(storey=storey), "setting-contradicted", _("Setting against a measure"), clause, reason)


def _evidence(item: Irregularity) -> Text:
    if item.type == "5aA" and not item.storeys:
        return _("The systems change with height, which A.3.2.4.1 counts as 5aA.")
    found = _(
        "{type} is present. {measure}: {figure:.2f}, against a limit of {limit:g}.",
        type=item.type,
        measure=item.measure,
        figure=item.figure,
        limit=item.limit,
    )
    return _("{first} {second}", first=found, second=item.exemption.condition) if item.exemption else found


def _table_of(item: Irregularity) -> str:
    return "A.3-6" if item.in_plan else "A.3-7"


def _dismissed(earthquake: SeismicAnalysis) -> list[Check]:
    wrongly = {item.type: item for item in reversed(earthquake.irregularities) if item.binding and not item.reduces_r}
    return [
        _contradiction(
            _table_of(item),
            _("{evidence} Take it out of seismic.dismiss, or change the building.", evidence=_evidence(item)),
            item.storey,
        )
        for item in reversed(wrongly.values())
    ]


def _factors(earthquake: SeismicAnalysis) -> list[Check]:
    choices, found = earthquake.response.building.specs.section(SeismicSpec), []

    def too_high(key: str, chosen: float, allowed: float, evidence: Text) -> Text:
        return _(
            "seismic.{key} is {chosen:g}, and the code allows {allowed:g}. {evidence} Remove the setting.",
            key=key,
            chosen=chosen,
            allowed=allowed,
            evidence=evidence,
        )

    for key, chosen, in_plan in (("phi_p", choices.phi_p, True), ("phi_a", choices.phi_a, False)):
        binding = [item for item in earthquake.irregularities if item.binding and item.in_plan == in_plan]
        worst = min(binding, key=lambda item: item.table_factor, default=None)
        if chosen and worst and chosen > worst.table_factor + EPSILON:
            reason = too_high(key, chosen, worst.table_factor, _evidence(worst))
            found.append(_contradiction(_table_of(worst), reason, worst.storey))
    components = earthquake.r_components
    axis = int(np.argmin(components.measured_redundancy))
    if choices.phi_r and choices.phi_r > components.measured_redundancy[axis] + EPSILON:
        evidence = _("{sentence}.", sentence=components.redundancy[axis])
        reason = too_high("phi_r", choices.phi_r, components.measured_redundancy[axis], evidence)
        found.append(_contradiction("A.3.3.8.2", reason))
    return found


def _drift(earthquake: SeismicAnalysis, materials: Materials) -> list[Check]:
    specs, found = earthquake.response.building.specs, []
    choices = specs.section(SeismicSpec)
    if choices.cracked_drift and materials.cracking.max() > drift.CRACKED_SHARE:
        reason = _(
            "seismic.cracked_drift is for cracked sections, and walls were analysed with {share:.0%} of their "
            "stiffness. Set analysis.cracking to 0.7 or less, or remove the setting.",
            share=float(materials.cracking.max()),
        )
        found.append(_contradiction("A.6.4.1.1", reason))
    if (choices.drift_limit or 0.0) > drift.drift_limits(earthquake).max() + EPSILON:
        reason = _(
            "seismic.drift_limit is over 0.5 %, which is only for slender masonry walls that nothing couples. In "
            "every storey and direction a wall is less than twice as high as it is long, or the model couples "
            "the walls. Remove the setting."
        )
        found.append(_contradiction("A.6.4.1.3", reason))
    return found


def _combination(earthquake: SeismicAnalysis) -> list[Check]:
    """A.5.4.4 asks a model in three dimensions to allow for the interaction of modes."""
    modes, model = earthquake.modes, earthquake.response.model
    if modes is None or model.building.specs.analysis.combination == "cqc":
        return []
    worst = 1.0
    for direction in earthquake.directions:
        used = direction.forces
        complete = modal_forces(modes, used.response.direction, used.spectrum, earthquake.regular, "cqc")
        by_cqc, by_srss = complete.response.direct(model.shear), used.response.direct(model.shear)
        loaded = by_cqc > 0.1 * by_cqc.max()
        worst = max(worst, float((by_cqc[loaded] / np.maximum(by_srss[loaded], 1e-9)).max()))
    reason = _(
        "Modes of close periods interact: CQC gives a wall {ratio:.2f} times the shear that SRSS does. Set "
        'analysis.combination to "cqc".',
        ratio=worst,
    )
    return [_contradiction("A.5.4.4", reason)] if worst > MAX_SRSS_SHORTFALL else []
