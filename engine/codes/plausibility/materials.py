"""Limits on strengths, moduli and unit weights that hold under any code."""

from collections.abc import Iterator

from engine.codes.plausibility.suspect_values import ROUNDING, SuspectValue
from engine.model.building import Building
from engine.model.specs import Specs, WallSpec, WallType
from engine.text import Text, _
from engine.units import MPA, Unit

MIN_MODULUS_SHARE, MAX_MODULUS_SHARE = 0.25, 2.0
"""Shares of the code's modulus. Cracking may halve it, and a figure in kgf/cm² read as MPa is ten times too large."""
MIN_SHEAR_SHARE, MAX_SHEAR_SHARE = 0.05, 0.55
"""Shares of the elastic modulus. The codes take 0.2 to 0.42, and a Poisson's ratio of zero gives 0.5."""
MAX_CONFINING_CONCRETE = 50e3
MIN_UNIT_WEIGHTS = {"concrete": 14.0, "solid": 12.0, "hollow": 8.0}


def format_limit(value: float, unit: Unit) -> str:
    """A limit with its unit, to three figures."""
    return f"{float(f'{value / unit.size:.3g}'):g} {unit.label}"


def check_strength(
    key: str, value: float | None, limit: float, reason: Text, storey: int = 1, remedy: Text | None = None
) -> Iterator[SuspectValue]:
    """A strength as a suspect value, if it is over its limit. Writing its unit confirms it."""
    if value and value > limit * ROUNDING:
        yield SuspectValue(key, reason, storey, unit_confirms=True, ordinary=(0.0, limit), remedy=remedy)


def check_confining_concrete(specs: Specs, unit: Unit) -> Iterator[SuspectValue]:
    """The concrete's strength as a suspect value, if it is more than is cast in tie-columns and bond beams."""
    reason = _(
        "Tie-columns and bond beams are seldom cast in concrete of over {limit}.",
        limit=format_limit(MAX_CONFINING_CONCRETE, unit),
    )
    return check_strength("confinement.fc", specs.confinement.fc, MAX_CONFINING_CONCRETE, reason)


def check_moduli(kind: WallType, by_code: float, unit: Unit = MPA) -> Iterator[SuspectValue]:
    """The moduli that are out of proportion to `by_code`, the elastic modulus that goes with the wall's strength."""
    elastic, shear = kind.spec.elastic_modulus, kind.spec.shear_modulus
    remedy = _("Leave it out to take the code's.")
    low, high = MIN_MODULUS_SHARE * by_code, MAX_MODULUS_SHARE * by_code
    if elastic and not low / ROUNDING <= elastic <= high * ROUNDING:
        reason = _(
            "It is {ratio:.2g} times the {modulus} that the code gives for the wall's strength.",
            ratio=elastic / by_code,
            modulus=format_limit(by_code, unit),
        )
        yield SuspectValue(
            kind.setting("elastic_modulus"), reason, unit_confirms=True, ordinary=(low, high), remedy=remedy
        )
    # Where both moduli have the same slip, each is told so.
    modulus = min(elastic or by_code, high)
    low, high = MIN_SHEAR_SHARE * modulus, MAX_SHEAR_SHARE * modulus
    if shear and not low / ROUNDING <= shear <= high * ROUNDING:
        reason = _(
            "A wall of this strength and elastic modulus has a shear modulus of {low} to {high}.",
            low=format_limit(low, unit),
            high=format_limit(high, unit),
        )
        yield SuspectValue(
            kind.setting("shear_modulus"), reason, unit_confirms=True, ordinary=(low, high), remedy=remedy
        )


def _min_unit_weight(spec: WallSpec) -> float:
    if spec.system == "concrete":
        return MIN_UNIT_WEIGHTS["concrete"]
    return MIN_UNIT_WEIGHTS["solid" if spec.system == "confined" and spec.unit.endswith("solid") else "hollow"]


def check_unit_weights(building: Building, unit: Unit) -> Iterator[SuspectValue]:
    """The unit weights of walls lighter than any of their kind. Partitions may be of anything, and are left out."""
    if not building.specs.analysis.self_weight:
        return
    for kind in {wall.type.name: wall.type for wall in building.walls}.values():
        if kind.unit_weight * ROUNDING < (lower := _min_unit_weight(kind.spec)):
            reason = _(
                "A wall of this kind weighs at least {limit}, and a lighter one draws less of the earthquake.",
                limit=format_limit(lower, unit),
            )
            remedy = _("Give the weight of a cubic metre of the finished wall, not of a square metre of its face.")
            yield SuspectValue(kind.setting("unit_weight"), reason, unit_confirms=True, remedy=remedy)
