"""The symbols and demands of a bond beam that spans horizontally between cross walls, in any wall system."""

from engine.calc.checks import Rule
from engine.calc.expression import Quantity, when
from engine.codes.nsr10.walls.rc_sections import DEPTH, WIDTH
from engine.model.specs import CONCRETE_WEIGHT
from engine.text import _
from engine.units import COUNT, FACTOR, KN, KN_M, KN_PER_M, M

MAX_SPAN_IN_WIDTHS = 35
"""The span that limits the sway of a wall's top. C.10.4.1 allows a beam 50; Aparejo takes the 35 of E.3.5.2."""

SPAN = Quantity("L", _("Span between lateral supports"), M)
SUPPORTS = Quantity("ns", _("Lateral supports: 2, or 1 for a cantilever"), COUNT)
TRIBUTARY_WEIGHT = Quantity("wp", _("Tributary weight of wall and roof"), KN_PER_M)
FLOOR_ACCELERATION = Quantity("ai/R", _("Floor acceleration over R, at least 0.10"), FACTOR, "A.3.6.10")
GAP_LENGTH = Quantity("Lg", _("Longest gap between walls"), M)

# A cantilever has the moment and shear of half a simple span twice as long.
SIMPLE_SPAN = Quantity("Le", _("Equivalent simple span"), M, equation=when(SUPPORTS < 2, 2 * SPAN, SPAN))
_SELF_WEIGHT = Quantity("wo", _("Self-weight"), KN_PER_M, equation=CONCRETE_WEIGHT * WIDTH * DEPTH)
BEAM_LOAD = Quantity(
    "wu", _("Lateral load"), KN_PER_M, "A.3.6.10", FLOOR_ACCELERATION * (TRIBUTARY_WEIGHT + _SELF_WEIGHT)
)


def span_demands(load: Quantity) -> tuple[Quantity, Quantity]:
    """The moment and shear of the equivalent simple span under a uniform load."""
    moment = Quantity("Mu", _("Moment"), KN_M, equation=load * SIMPLE_SPAN**2 / 8)
    return moment, Quantity("Vu", _("Shear"), KN, equation=load * SIMPLE_SPAN / 2)


def gap_flexure_rule(clause: str, strength: Quantity) -> Rule:
    """The rule that a bond beam carries its self-weight over a gap between walls."""
    moment = Quantity("Mu", _("Moment"), KN_M, "B.2.4.2", 1.4 * _SELF_WEIGHT * GAP_LENGTH**2 / 8)
    label = _("Bond beam over a gap, under self-weight")
    remedy = _("Put a wall under the bond beam within this gap.")
    return Rule("bond-beam-gap-flexure", label, clause, moment, strength, remedy=remedy)
