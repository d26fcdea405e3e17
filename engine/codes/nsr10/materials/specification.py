"""D.3.7 in reverse: the units, mortar and grout that a stated f'm calls for."""

import math
from dataclasses import dataclass

from engine.calc.expression import Quantity, evaluate, maximum
from engine.codes.nsr10.materials.properties import (
    FCP,
    FCR,
    FM,
    KP,
    KR,
    MIN_GROUT_STRENGTH,
    NET_AREA_RATIO,
    UNIT_HEIGHT,
    Material,
    absorption_factors,
    is_grouted,
)
from engine.model.costing import unit_defaults
from engine.text import Text, _
from engine.units import MM, MPA, N_MM_SYSTEM

MORTARS = {"N": 7.5e3, "S": 12.5e3, "M": 17.5e3, "H": 22.5e3}  # Table D.3.4-1
MIN_UNIT_STRENGTHS = {"clay-solid": 15e3, "clay-horizontal": 3e3, "clay-hollow": 5e3, "concrete-hollow": 5e3}
"""Table D.10.3-1, for confined walls."""
_JOINT = 0.01

_RM = maximum(FM / 0.75, (FM / 0.75 - 0.9 * KR * (1 - NET_AREA_RATIO) * FCR) / NET_AREA_RATIO)
REQUIRED_RM = Quantity("Rm", _("Strength parameter that gives f'm"), MPA, "D.3.7-2, D.3.7-3", _RM)
_FCU = maximum((REQUIRED_RM * (75 + 3 * UNIT_HEIGHT) - 50 * KP * FCP) / (2 * UNIT_HEIGHT), REQUIRED_RM / 0.8)
REQUIRED_FCU = Quantity(
    "f'cu", _("Unit strength that gives f'm without prism tests"), MPA, "D.3.7-1", _FCU, N_MM_SYSTEM
)


@dataclass(frozen=True, eq=False)
class Specification:
    """What the builder must buy for one masonry."""

    inputs: dict[Quantity, float]
    """The inputs of `REQUIRED_FCU`."""
    units: float
    """The minimum f'cu: the stated one, or else the one that gives f'm, in whole MPa."""
    needs_prisms: bool
    """Whether the stated units fall short of f'm by D.3.7, so that only tests can show it."""

    @property
    def sentence(self) -> Text:
        """The sentence of the specification that says how f'm is to be reached."""
        figures = {"fcu": round(self.units / MPA.size, 1), "height": round(self.inputs[UNIT_HEIGHT] / MM.size)}
        if self.needs_prisms:
            return _(
                "Units of {fcu:g} MPa do not give f'm by D.3.7.5. Prism tests of these units and mortar must show "
                "it before the work starts (D.3.7.3, D.3.7.4).",
                fcu=figures["fcu"],
            )
        return _(
            "Units of {fcu:g} MPa and {height} mm high give f'm by D.3.7.5, with mortar of {fcp:g} MPa. With any "
            "weaker ones, prism tests must show f'm before the work starts (D.3.7.4).",
            fcp=round(self.inputs[FCP] / MPA.size, 1),
            **figures,
        )


def min_unit_strength(kind: Material) -> float:
    """The minimum f'cu of table D.10.3-1 for this masonry, or 0 where it gives none."""
    spec = kind.type.spec
    return MIN_UNIT_STRENGTHS.get(spec.unit, 0.0) if spec.system == "confined" else 0.0


def grout_range(kind: Material) -> tuple[float, float]:
    """The minimum and maximum strength of grout, f'cr (D.3.5.3)."""
    return max(1.25 * kind.strength, MIN_GROUT_STRENGTH), max(1.5 * kind.strength, MIN_GROUT_STRENGTH)


def specify(kind: Material) -> Specification:
    """The stated units, mortar and grout, and for each that is not stated the weakest that gives f'm.

    The mortar is type S, unless stated units need a stronger one. Type N serves only in DMI systems.
    """
    spec, grouted = kind.type.spec, is_grouted(kind.type.spec)
    course = spec.course or float(str(unit_defaults(spec.system, spec.unit, None)["course"]))
    kp, kr = absorption_factors(spec)
    inputs = {
        FM: kind.strength,
        UNIT_HEIGHT: spec.unit_height or course - _JOINT,
        KP: kp,
        KR: kr * grouted,
        NET_AREA_RATIO: (spec.net_area or 1.0) if grouted else 1.0,
        FCR: max(spec.fcr or 0.0, grout_range(kind)[0]) * grouted,
    }
    options = [inputs | {FCP: fcp} for fcp in ([spec.fcp] if spec.fcp else [MORTARS[name] for name in "SMH"])]
    if not spec.fcu:
        needed = math.ceil(round(evaluate(REQUIRED_FCU, options[0]) / MPA.size, 6)) * MPA.size
        return Specification(options[0], max(needed, min_unit_strength(kind)), False)
    enough = [option for option in options if evaluate(REQUIRED_FCU, option) <= 1.001 * spec.fcu]
    return Specification((enough or options)[0], spec.fcu, not enough)
