"""The symbols that both editions use, and the few equations in which they agree to the clause."""

import math

from engine.calc.expression import Expr, Quantity, Term, floor, maximum, minimum, when
from engine.codes.ntc.units import CM, CM2, CM2_WHOLE, EIGHTHS, KGF, KGF_CM, KGF_CM2, KGF_CM_SYSTEM, SHARE
from engine.text import Text, _
from engine.units import COUNT, FACTOR, NUMBER, SECOND, G, Unit

FR_AXIAL, FR_TENSION, FR_SHEAR = 0.6, 0.8, 0.7
FR_BENDING, FR_BENDING_COMPRESSED = 0.8, 0.6
LEAST_HORIZONTAL = 3.0
"""ph fyh, in kgf/cm²."""
MOST_STEEL_RATIO = 0.04
"""Aparejo's own limit on a tie-column's steel, so that it can be cast."""
LONGEST_COLUMN = 60.0
WIDTH_OF_A_WIRE = 5.0
"""Of the wall's thickness, in cm, so that each wire has mortar round it."""
EIGHTH = 2.54 / 8
MIN_BAR_GAP, MIN_COVER = 2.5, 2.0
"""In cm: the clear distance between a member's bars, which is also at least a diameter, and the cover."""
STIRRUP_SIZE = 2
LEAST, GREATEST = _("Minimum allowed"), _("Maximum allowed")


def in_kgf(symbol: str, label: Text, unit: Unit, clause: str, equation: Expr) -> Quantity:
    return Quantity(symbol, label, unit, clause, equation, KGF_CM_SYSTEM)


def size_of(term: Expr) -> Expr:
    return maximum(term, 0 - term)


def between(term: Expr, start: tuple[float, float], end: tuple[float, float]) -> Expr:
    """Linear between two points, and level beyond them."""
    slope = (end[1] - start[1]) / (end[0] - start[0])
    beyond = minimum(maximum(term, start[0]), end[0]) - start[0]
    return start[1] + slope * beyond if slope > 0 else start[1] - (-slope) * beyond


def in_compression(load: Expr, then: Term, otherwise: Term) -> Expr:
    return when(0 - load <= 0, then, otherwise)


def bar_room(side: Expr, eighths: Expr, stirrup: Term = STIRRUP_SIZE) -> Expr:
    """How many bars of a size fit in a row within the stirrups, along a side in cm."""
    diameter = maximum(eighths, 1) * EIGHTH
    gap = maximum(MIN_BAR_GAP, diameter)
    return floor((side - 2 * (COVER + stirrup * EIGHTH) + gap) / (diameter + gap) + 0.000001)


def bar_area(count: Expr, eighths: Expr) -> Expr:
    """In cm². Part of a bar, or a size below zero, is no steel."""
    return floor(maximum(count, 0)) * math.pi / 4 * (maximum(eighths, 0) * EIGHTH) ** 2


PERIOD = Quantity("T", _("Period"), SECOND)
A0 = Quantity("a0", _("Ground acceleration"), G)
PLATEAU = Quantity("c", _("Seismic coefficient"), G)
TA = Quantity("Ta", _("Start of the plateau"), SECOND)
TB = Quantity("Tb", _("End of the plateau"), SECOND)
Q = Quantity("Q", _("Seismic behaviour factor"))

FM = Quantity("f'm", _("Masonry strength"), KGF_CM2)
VM = Quantity("v'm", _("Diagonal strength"), KGF_CM2)
FC = Quantity("f'c", _("Concrete strength"), KGF_CM2)
FY = Quantity("fy", _("Yield strength of bars"), KGF_CM2)
FYT = Quantity("fyt", _("Yield strength of stirrups"), KGF_CM2)
COVER = Quantity("r", _("Cover to the stirrups"), CM)
STATED_FYH = Quantity("fyh", _("Yield strength of horizontal steel"), KGF_CM2)
MOST_FYH = Quantity("max fyh", GREATEST, KGF_CM2)
FYH = in_kgf("fyh", _("Yield strength for design"), KGF_CM2, "", minimum(STATED_FYH, MOST_FYH))
JOINT = Quantity("hj", _("Thickness of a mortar joint"), CM)
MESH_EFFICIENCY = Quantity("η", _("Efficiency η of mesh"))

T = Quantity("t", _("Thickness"), CM)
L = Quantity("L", _("Length"), CM)
H = Quantity("H", _("Height"), CM)
SLAB = Quantity("tl", _("Thickness of the slab"), CM)
CLEAR_HEIGHT = in_kgf("Hl", _("Clear height"), CM, "", H - SLAB)
AT = in_kgf("AT", _("Gross area"), CM2_WHOLE, "", T * L)
NET_SHARE = Quantity("fan", _("Net area of a unit over its gross area"))
COURSE = Quantity("hj", _("Height of a course"), CM)
K = Quantity("k", _("Effective height factor"), Unit("", decimals=1))
BEARING = Quantity("b", _("Bearing of the slab; 0 on an interior wall"), CM)
BALANCED = Quantity("", _("Spans and loads allow the plain FE: 1 or 0"), COUNT)
WIDEST_GAP = Quantity("L'", _("Widest gap between tie-columns"), CM)
DRAWN_WIDTH = Quantity("bc", _("Narrowest drawn tie-column; 0 if none is"), CM)
DRAWN_DEPTH = Quantity("hc", _("Shortest drawn tie-column; 0 if none is"), CM)
LEAST_HC = Quantity("min hc", _("Shortest tie-column"), CM)

BARS = Quantity("n", _("Bars"), COUNT)
BAR_SIZE = Quantity("Φ", _("Bar size"), Unit(EIGHTHS.label, decimals=0))
AS = in_kgf("As", _("Steel of each end tie-column"), CM2, "", bar_area(BARS, BAR_SIZE))
INNER_STEEL = Quantity("Asi", _("Least steel of the tie-columns between the ends"), CM2)
ALL_STEEL = in_kgf("ΣAs", _("Steel of all its tie-columns"), CM2, "", 2 * AS + INNER_STEEL)
_PAIRS, _DIAMETER = floor((BARS + 1) / 2), BAR_SIZE * EIGHTH
_HC_FOR_BARS = 2 * (COVER + STIRRUP_SIZE * EIGHTH) + _PAIRS * _DIAMETER + (_PAIRS - 1) * maximum(MIN_BAR_GAP, _DIAMETER)
_SHORTEST_HC = in_kgf("min hc", _("That its bars need"), CM, "", maximum(AS / (MOST_STEEL_RATIO * T), _HC_FOR_BARS))
_NEEDED_HC = when(_SHORTEST_HC <= LEAST_HC, 0, 5 * floor(_SHORTEST_HC / 5 + 0.999999))
HC = in_kgf(
    "hc",
    _("Tie-column, along the wall"),
    CM,
    "",
    minimum(maximum(LEAST_HC, minimum(_NEEDED_HC, LONGEST_COLUMN)), L / 2),
)

WIRE_SIZE = Quantity("Φ", _("Wire size"), EIGHTHS)
WIRES = Quantity("n", _("Wires"), COUNT)
WIRE_SPACING = Quantity("sh", _("Spacing"), CM)
ASH = in_kgf("Ash", _("Steel of one layer"), CM2, "", bar_area(WIRES, WIRE_SIZE))
PH = in_kgf(
    "ph",
    _("Ratio of horizontal steel"),
    Unit(SHARE.label, SHARE.size, decimals=3),
    "",
    when(WIRE_SPACING <= 0, 0, ASH / (WIRE_SPACING * T)),
)
PH_FYH = in_kgf("ph·fyh", _("Strength of horizontal steel"), KGF_CM2, "", PH * FYH)

VERTICAL_KEYS = {"bars": BARS, "bar_size": BAR_SIZE}
HORIZONTAL_KEYS = {"wire_size": WIRE_SIZE, "wires": WIRES, "wire_spacing": WIRE_SPACING}

FAT = Quantity("FAT", _("Torsion factor"), FACTOR)
PU = Quantity("Pu", _("Axial load"), KGF)
P_SERVICE = Quantity("Pg", _("Dead and instantaneous live load"), KGF)
VU = Quantity("Vu", _("Shear"), KGF)
P_SHEAR = Quantity("P", _("Unfactored load with Vu"), KGF)
MU = Quantity("Mu", _("Moment"), KGF_CM)
PU_BENDING = Quantity("Pu", _("Axial load with Mu"), KGF)

ECCENTRICITY = in_kgf(
    "ec", _("Eccentricity of the load"), CM, "", when(BEARING <= 0, 0, T / 2 - minimum(BEARING, T) / 3)
)
SLENDER_FE = (1 - 2 * (ECCENTRICITY + T / 24) / T) * (1 - (K * CLEAR_HEIGHT / (30 * T)) ** 2)
_PLAIN_FE = when(BEARING <= 0, 0.7, 0.6)
_PLAIN_HOLDS = maximum(CLEAR_HEIGHT / (20 * T), 6 * ECCENTRICITY / T, K, 2 - BALANCED) <= 1.000001
UNRESTRAINED_FE = when(_PLAIN_HOLDS, _PLAIN_FE, minimum(_PLAIN_FE, SLENDER_FE))
"""For a wall that only the floors hold."""


def plain_shear(load: Expr) -> Expr:
    """VmR before the 2023 factor f. A wall in tension has none."""
    return in_compression(load, FR_SHEAR * minimum(0.5 * VM * AT + 0.3 * load, 1.5 * VM * AT), 0)


def margin(symbol: str, capacity: Expr, demand: Expr) -> Quantity:
    """ADM-8 reads capacity over demand. It stops at 99, where there is next to no demand."""
    return in_kgf(symbol, _("Capacity over demand"), NUMBER, "", minimum(capacity / maximum(demand, 0.001), 99))
