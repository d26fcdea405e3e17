"""The longitudinal bars of a tie-column or a bond beam, and the depth of tie-column that they need."""

import math

from engine.calc.expression import Expr, Quantity, Term, floor, maximum, minimum, when
from engine.codes.ntc.symbols.geometry import MIN_HC, L, T
from engine.codes.ntc.symbols.materials import COVER
from engine.codes.ntc.units import CM, CM2, EIGHTHS, in_kgf
from engine.text import _
from engine.units import COUNT, Unit

MAX_STEEL_RATIO = 0.04
"""Aparejo's own limit on a tie-column's steel, so that it can be cast."""
EIGHTH, MIN_BAR_GAP, MIN_COVER, _MAX_HC = 2.54 / 8, 2.5, 2.0, 60.0
"""An eighth of an inch, the clear distance between bars, the cover, and the deepest tie-column, in cm."""
STIRRUP_SIZE = 2


def bars_per_row(side: Expr, eighths: Expr, stirrup: Term = STIRRUP_SIZE) -> Expr:
    """The number of bars of a size that fit in a row within the stirrups, along a side in cm."""
    diameter = maximum(eighths, 1) * EIGHTH
    gap = maximum(MIN_BAR_GAP, diameter)
    return floor((side - 2 * (COVER + stirrup * EIGHTH) + gap) / (diameter + gap) + 0.000001)


def bar_area(count: Expr, eighths: Expr) -> Expr:
    """The area of the bars, in cm². Part of a bar, or a negative size, counts as no steel."""
    return floor(maximum(count, 0)) * math.pi / 4 * (maximum(eighths, 0) * EIGHTH) ** 2


BARS = Quantity("n", _("Bars"), COUNT)
BAR_SIZE = Quantity("Φ", _("Bar size"), Unit(EIGHTHS.label, decimals=0))
VERTICAL_KEYS = {"bars": BARS, "bar_size": BAR_SIZE}
AS = in_kgf("As", _("Steel of each end tie-column"), CM2, "", bar_area(BARS, BAR_SIZE))
INNER_STEEL = Quantity("Asi", _("Minimum steel of the tie-columns between the ends"), CM2)
ALL_STEEL = in_kgf("ΣAs", _("Steel of all its tie-columns"), CM2, "", 2 * AS + INNER_STEEL)
_PAIRS, _DIAMETER = floor((BARS + 1) / 2), BAR_SIZE * EIGHTH
_HC_FOR_BARS = 2 * (COVER + STIRRUP_SIZE * EIGHTH) + _PAIRS * _DIAMETER + (_PAIRS - 1) * maximum(MIN_BAR_GAP, _DIAMETER)
_REQUIRED_HC = in_kgf(
    "min hc", _("Depth that the bars need"), CM, "", maximum(AS / (MAX_STEEL_RATIO * T), _HC_FOR_BARS)
)
_DEEPENED_HC = when(_REQUIRED_HC > MIN_HC, minimum(5 * floor(_REQUIRED_HC / 5 + 0.999999), _MAX_HC), 0)
HC = in_kgf("hc", _("Tie-column, along the wall"), CM, "", minimum(maximum(MIN_HC, _DEEPENED_HC), L / 2))
