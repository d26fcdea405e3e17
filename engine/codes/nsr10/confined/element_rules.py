"""The equations of a tie-column or a bond beam: its section, strengths and detailing."""

from engine.arrays import Floats
from engine.calc.checks import Rule
from engine.calc.expression import Expr, Quantity, floor, lookup, maximum, minimum, sqrt, when
from engine.codes.nsr10.materials.properties import concrete_modulus
from engine.codes.nsr10.shear_walls.concrete_sections import (
    BAR_AREAS,
    BAR_DIAMETERS,
    BAR_SIZE,
    BARS,
    BLOCK_FACTOR,
    COVER,
    DEPTH,
    FC,
    FY,
    GROSS_AREA,
    STEEL,
    WIDTH,
)
from engine.model.geometry import division_count
from engine.text import _
from engine.units import COUNT, FACTOR, KN, KN_M, MM, MM2, MPA, N_MM_SYSTEM, M

PHI_COMPRESSION, PHI_TENSION, PHI_FLEXURE, PHI_SHEAR = 0.65, 0.85, 0.85, 0.50  # D.10.7.2


_LEAST, _GREATEST = _("Minimum allowed"), _("Maximum allowed")

FYT = Quantity("fyt", _("Yield strength of stirrups"), MPA)
_LEAST_FC = Quantity("min f'c", _LEAST, MPA, "D.10.4.1")
CONCRETE_LIMITS = {_LEAST_FC: 17.5e3}
CONCRETE_STRENGTH = Rule(
    "concrete-strength", _("Concrete strength"), "D.10.4.1", _LEAST_FC, FC, None, _("Use stronger concrete."), False
)

STIRRUP_SIZE = Quantity("N.º", _("Stirrup size"), COUNT)
SPACING = Quantity("s", _("Stirrup spacing"), MM)

_BAR = Quantity("db", _("Bar diameter"), MM, "C.3.5.3-2", lookup(BAR_SIZE, BAR_DIAMETERS), N_MM_SYSTEM)
_STIRRUP = Quantity("de", _("Stirrup diameter"), MM, "C.3.5.3-2", lookup(STIRRUP_SIZE, BAR_DIAMETERS), N_MM_SYSTEM)
STIRRUP_AREA = Quantity(
    "Av", _("Area of two stirrup legs"), MM2, "C.3.5.3-2", 2 * lookup(STIRRUP_SIZE, BAR_AREAS), N_MM_SYSTEM
)
INSET = Quantity(
    "d'", _("From the face to the bars' centre"), MM, equation=COVER + _STIRRUP + _BAR / 2, system=N_MM_SYSTEM
)

COMPRESSION_STRENGTH = Quantity(
    "φPnc",
    _("Strength in compression"),
    KN,
    "D.10.7-1",
    PHI_COMPRESSION * (0.75 * (0.85 * FC * (GROSS_AREA - STEEL) + FY * STEEL)),
    N_MM_SYSTEM,
)
TENSION_STRENGTH = Quantity("φPnt", _("Strength in tension"), KN, "D.10.7-2", PHI_TENSION * FY * STEEL, N_MM_SYSTEM)

_LEAST_STEEL = Quantity("min Ast", _LEAST, MM2, "D.10.5.4", maximum(0.0075 * GROSS_AREA, 3 * BAR_AREAS[3]), N_MM_SYSTEM)
_VALID_STEEL = Quantity(
    "Ast",
    _("Area of at least 3 bars of at least N.º 3"),
    MM2,
    "D.10.5.4",
    when(minimum(BARS, BAR_SIZE) <= 2, 0, STEEL),
    N_MM_SYSTEM,
)
_MOST_STEEL = Quantity("max Ast", _GREATEST, MM2, "C.10.9.1", 0.04 * GROSS_AREA, N_MM_SYSTEM)
_MOST_SPACING = Quantity(
    "max s",
    _GREATEST,
    MM,
    "D.10.5.4",
    when(STIRRUP_AREA <= 0, 0, minimum(1.5 * minimum(WIDTH, DEPTH), 200)),
    N_MM_SYSTEM,
)
_LEAST_GAP = Quantity("", _LEAST, MM, "C.7.6.1", maximum(_BAR, 25), N_MM_SYSTEM)
_GAP = Quantity(
    "",
    _("Clear gap between bars"),
    MM,
    equation=minimum(WIDTH - 2 * INSET, (DEPTH - 2 * INSET) / maximum(floor((BARS - 1) / 2), 1)) - _BAR,
    system=N_MM_SYSTEM,
)
LEAST_SECTION = 0.02  # D.10.5.2.2, D.10.6.2.2


def cross_ties(side: Floats, cover: float) -> Floats:
    """How many a side of a tie-column needs at its ends, where legs are at most 150 mm apart (D.10.5.6)."""
    return division_count(side - 2 * cover, 0.150) - 1


def detailing_rules(member: str, clause: str) -> tuple[Rule, ...]:
    """The rules that a type must meet whatever its loads. `member` starts each rule's name."""
    return (
        Rule(f"{member}-steel", _("Least steel"), clause, _LEAST_STEEL, _VALID_STEEL, strength=False),
        Rule(f"{member}-steel-limit", _("Greatest steel"), "C.10.9.1", STEEL, _MOST_STEEL, strength=False),
        Rule(f"{member}-stirrups", _("Stirrup spacing"), clause, SPACING, _MOST_SPACING, strength=False),
        Rule(f"{member}-bar-gap", _("Gap between bars"), "C.7.6.1", _LEAST_GAP, _GAP, strength=False),
    )


def _root_area(breadth: Expr, depth: Expr) -> Expr:
    return minimum(sqrt(FC), 8.3) * breadth * depth


def concrete_shear(breadth: Expr, depth: Expr) -> Expr:
    """Vc of a section without axial force (C.11.2.1.1), in N and mm. `depth` is the effective depth."""
    return 0.17 * _root_area(breadth, depth)


def stirrup_shear(breadth: Expr, depth: Expr) -> Expr:
    """Vs, in N and mm. Stirrups count only at d/2 or closer, and for over half their limit only at d/4 (C.11.4.5)."""
    limit = when(SPACING <= depth / 4, 0.66, 0.33) * _root_area(breadth, depth)  # noqa: SIM300
    taken = minimum(STIRRUP_AREA * minimum(FYT, 420) * depth / SPACING, limit)
    return when(SPACING <= depth / 2, taken, 0)  # noqa: SIM300


# From here on a section is seen from one wall: ALONG lies in the wall's plane, and ACROSS square to it.
ALONG = Quantity("h", _("Side in the wall's plane"), MM)
ACROSS = Quantity("bw", _("Side across the wall"), MM)
TENSION = Quantity("Put", _("Tension"), KN, "D.10.7-6")
COMPRESSION = Quantity("Puc", _("Compression"), KN, "D.10.7-5")
SHEAR_DEMAND = Quantity("Vuc", _("Shear"), KN, "D.10.7-21")

_EFFECTIVE_DEPTH = Quantity("d", _("Effective depth"), MM, equation=ALONG - INSET, system=N_MM_SYSTEM)
_CONCRETE_SHEAR = Quantity(
    "Vc",
    _("Shear taken by the concrete"),
    KN,
    "C.11.2.2.3",
    concrete_shear(ACROSS, _EFFECTIVE_DEPTH) * maximum(1 - 0.29 * TENSION / (ALONG * ACROSS), 0),
    N_MM_SYSTEM,
)
_STIRRUP_SHEAR = Quantity(
    "Vs", _("Shear taken by the stirrups"), KN, "C.11.4.7", stirrup_shear(ACROSS, _EFFECTIVE_DEPTH), N_MM_SYSTEM
)
SHEAR_STRENGTH = Quantity("φVnc", _("Shear strength"), KN, "D.10.7-23", PHI_SHEAR * (_CONCRETE_SHEAR + _STIRRUP_SHEAR))

_BEYOND = _("No section that fits is strong enough. Lengthen the wall, or add walls beside it.")
COLUMN_COMPRESSION = Rule(
    "tie-column-compression",
    _("Tie-column in compression"),
    "D.10.7-11",
    COMPRESSION,
    COMPRESSION_STRENGTH,
    remedy=_BEYOND,
)
COLUMN_TENSION = Rule(
    "tie-column-tension", _("Tie-column in tension"), "D.10.7-12", TENSION, TENSION_STRENGTH, remedy=_BEYOND
)
COLUMN_SHEAR = Rule("tie-column-shear", _("Tie-column shear"), "D.10.7.9", SHEAR_DEMAND, SHEAR_STRENGTH, remedy=_BEYOND)
BEAM_SHEAR = Rule("bond-beam-shear", _("Bond beam shear"), "D.10.7.9", SHEAR_DEMAND, SHEAR_STRENGTH, remedy=_BEYOND)
BEAM_TENSION = Rule(
    "bond-beam-tension", _("Bond beam in tension"), "D.10.7.10", TENSION, TENSION_STRENGTH, remedy=_BEYOND
)

SPAN = Quantity("lu", _("Height between floors"), M)
FACE_LOAD_MOMENT = Quantity("M", _("Moment of the face load"), KN_M, "A.3.6.10")
COLUMN_AXIAL = Quantity("Pu", _("Twice its share of the axial load, by area"), KN, "D.10.7.5.1")
FACE_BARS = Quantity("ka", _("Its depth lies along the wall: 1 yes, 0 no"), COUNT)
COLUMN_BARS = Quantity("n", _("Bars"), COUNT)
_FACE_STEEL = Quantity(
    "As",
    _("Steel on one face"),
    MM2,
    equation=STEEL / COLUMN_BARS * when(FACE_BARS <= 0, minimum(floor(COLUMN_BARS / 2), 2), floor(COLUMN_BARS / 2)),
    system=N_MM_SYSTEM,
)
# C.10-15 with all the load sustained, and pinned ends.
_BUCKLING = Quantity(
    "Pc",
    _("Buckling load"),
    KN,
    "C.10-13",
    9.8696 * (0.2 * concrete_modulus(FC) * (ALONG * ACROSS**3 / 12)) / SPAN**2,
    N_MM_SYSTEM,
)
_MAGNIFIER = Quantity(
    "δ", _("Moment magnifier"), FACTOR, "C.10-12", 1 / maximum(1 - maximum(COLUMN_AXIAL, 0) / (0.75 * _BUCKLING), 0.1)
)
_FACE_MOMENT = Quantity(
    "Mu",
    _("Moment"),
    KN_M,
    "C.10.10.6",
    _MAGNIFIER * maximum(FACE_LOAD_MOMENT, COLUMN_AXIAL * (15 + 0.03 * ACROSS)),
    N_MM_SYSTEM,
)
_NOMINAL_AXIAL = Quantity(
    "Pu/φ",
    _("Axial load on the nominal curve"),
    KN,
    "C.9.3.1",
    COLUMN_AXIAL / when(COLUMN_AXIAL <= 0, PHI_TENSION, PHI_COMPRESSION),
)
_BALANCED_DEPTH = BLOCK_FACTOR * 600 / (600 + FY) * (ACROSS - INSET)
# The block stops at its balanced depth, where the steel is then stressed only as far as equilibrium needs.
_BLOCK_FORCE = Quantity(
    "C",
    _("Force in the stress block"),
    KN,
    "C.10.2.7",
    maximum(minimum(_FACE_STEEL * FY + _NOMINAL_AXIAL, 0.85 * FC * ALONG * _BALANCED_DEPTH), 0),
    N_MM_SYSTEM,
)
# Under a pull beyond one face's steel, the other face's takes the rest, and the moment falls to zero with it.
_STEEL_COUPLE = minimum(_BLOCK_FORCE - _NOMINAL_AXIAL, 2 * _FACE_STEEL * FY + _NOMINAL_AXIAL) * (ACROSS / 2 - INSET)
_FACE_STRENGTH = Quantity(
    "φMn",
    _("Strength in bending; 0 if δ is over 1.4"),
    KN_M,
    "C.10.2, C.10.10.2.1",
    when(
        maximum(_MAGNIFIER / 1.4, _NOMINAL_AXIAL / (_BLOCK_FORCE + _FACE_STEEL * FY)) <= 1,
        PHI_COMPRESSION * (_BLOCK_FORCE * (ACROSS - _BLOCK_FORCE / (0.85 * FC * ALONG)) / 2 + _STEEL_COUPLE),
        0,
    ),
    N_MM_SYSTEM,
)
OUT_OF_PLANE = Rule(
    "out-of-plane-flexure",
    _("Bending out of plane"),
    "D.10.7.5.1",
    _FACE_MOMENT,
    _FACE_STRENGTH,
    COLUMN_AXIAL,
    _("Thicken the wall, or add tie-columns."),
)
