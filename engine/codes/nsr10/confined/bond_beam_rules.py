"""The equations of a bond beam as a whole: its ring, and its bending where no rigid slab holds it."""

from engine.calc.checks import Rule
from engine.calc.expression import Expr, Quantity, floor, minimum, when
from engine.codes.nsr10.confined.element_rules import INSET, PHI_FLEXURE, PHI_SHEAR, concrete_shear, stirrup_shear
from engine.codes.nsr10.shear_walls.concrete_sections import BARS, BLOCK_FACTOR, DEPTH, FC, FY, STEEL, WIDTH
from engine.model.specs import CONCRETE_WEIGHT
from engine.text import _
from engine.units import COUNT, FACTOR, KN, KN_M, KN_PER_M, MM, N_MM_SYSTEM, M

MAX_SPAN_IN_WIDTHS = 35
"""Limits the sway of a wall's top. C.10.4.1 allows a beam 50, and Aparejo takes the 35 that E.3.5.2 allows a wall."""

RUN_LENGTH = Quantity("L", _("Length of the run"), M)
OVER_GAPS = Quantity("", _("Of it, over openings and gaps"), M)
ENDS = Quantity("", _("Ends of the run"), COUNT)
CLOSED_ENDS = Quantity("", _("Ends that close a ring"), COUNT)
CLOSE_THE_RING = _("Join it to another wall with a wall, a beam or a slab, or mark it as a partition.")
RING = Rule("bond-beam-ring", _("Closed ring"), "D.10.6.3", ENDS, CLOSED_ENDS, None, CLOSE_THE_RING, False)

SPAN = Quantity("L", _("Span between lateral supports"), M)
SUPPORTS = Quantity("ns", _("Lateral supports: 2, or 1 for a cantilever"), COUNT)
LEANING_WEIGHT = Quantity("wp", _("Weight of wall and roof that leans on it"), KN_PER_M)
COEFFICIENT = Quantity("ai/R", _("Floor acceleration over R, at least 0.10"), FACTOR, "A.3.6.10")
BARE_LENGTH = Quantity("Lg", _("Longest stretch with no wall under it"), M)

_OWN_WEIGHT = Quantity("wo", _("Its own weight"), KN_PER_M, equation=CONCRETE_WEIGHT * WIDTH * DEPTH)
_LOAD = Quantity("wu", _("Lateral load"), KN_PER_M, "A.3.6.10", COEFFICIENT * (LEANING_WEIGHT + _OWN_WEIGHT))
# A cantilever bends and shears as half of a simple span twice as long.
_SIMPLE_SPAN = Quantity("Le", _("Equivalent simple span"), M, equation=when(SUPPORTS <= 1, 2 * SPAN, SPAN))
_MAX_SPAN = Quantity("max Le", _("Maximum allowed"), M, "E.3.5.2", when(SUPPORTS <= 0, 0, MAX_SPAN_IN_WIDTHS * WIDTH))


def _flexural_strength(bars: Expr | float, breadth: Expr, depth: Expr, direction: str) -> Quantity:
    """Compression steel is left out, and the block stops where the bars' strain falls to 0.004 (C.10.3.5)."""
    force = minimum(bars * STEEL / BARS * FY, 0.85 * FC * breadth * BLOCK_FACTOR * 3 / 7 * depth)
    tension = Quantity(f"T{direction}", _("Force in the bars of one face"), KN, "C.10.3.5", force, N_MM_SYSTEM)
    moment = PHI_FLEXURE * tension * (depth - tension / (0.85 * FC * breadth) / 2)
    return Quantity("φMn", _("Strength in bending"), KN_M, "C.10.2, D.10.7.2", moment, N_MM_SYSTEM)


_LATERAL_DEPTH = Quantity("d", _("Effective depth, across the wall"), MM, equation=WIDTH - INSET, system=N_MM_SYSTEM)
_LATERAL_SHEAR_STRENGTH = Quantity(
    "φVn",
    _("Shear strength"),
    KN,
    "C.11.2.1.1, C.11.4.7",
    PHI_SHEAR * (concrete_shear(DEPTH, _LATERAL_DEPTH) + stirrup_shear(DEPTH, _LATERAL_DEPTH)),
    N_MM_SYSTEM,
)
_BRACE = _(
    "No rigid slab holds the top of this wall, and its bond beam cannot span so far. Add a cross wall or a buttress "
    "within the span, or make the roof a rigid diaphragm."
)
LATERAL_SPAN = Rule(
    "bond-beam-lateral-span",
    _("Bond beam between cross walls"),
    "C.10.4.1, E.3.5.2",
    _SIMPLE_SPAN,
    _MAX_SPAN,
    None,
    _BRACE,
    False,
)
LATERAL_FLEXURE = Rule(
    "bond-beam-lateral-flexure",
    _("Bond beam in sideways bending"),
    "D.10.7.5, A.3.6.10",
    Quantity("Mu", _("Moment"), KN_M, equation=_LOAD * _SIMPLE_SPAN**2 / 8),
    _flexural_strength(floor(BARS / 2), DEPTH, _LATERAL_DEPTH, "h"),
    remedy=_BRACE,
)
LATERAL_SHEAR = Rule(
    "bond-beam-lateral-shear",
    _("Bond beam in sideways shear"),
    "D.10.7.5, A.3.6.10",
    Quantity("Vu", _("Shear"), KN, equation=_LOAD * _SIMPLE_SPAN / 2),
    _LATERAL_SHEAR_STRENGTH,
    remedy=_BRACE,
)
GAP_FLEXURE = Rule(
    "bond-beam-gap-flexure",
    _("Bond beam over a gap, under its own weight"),
    "D.10.6.4.1",
    Quantity("Mu", _("Moment"), KN_M, "B.2.4.2", 1.4 * _OWN_WEIGHT * BARE_LENGTH**2 / 8),
    _flexural_strength(minimum(floor(BARS / 2), 2), WIDTH, DEPTH - INSET, "v"),
    remedy=_("Put a wall under the bond beam within this gap."),
)
SPAN_RULES = (LATERAL_SPAN, LATERAL_FLEXURE, LATERAL_SHEAR, GAP_FLEXURE)
