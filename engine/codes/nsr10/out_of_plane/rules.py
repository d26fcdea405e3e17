"""The equations of a wall under its face load, and of the bond beam or band of wall that spans sideways at its top."""

import math

from engine.calc.checks import Rule
from engine.calc.expression import Expr, Quantity, floor, lookup, maximum, minimum, sqrt, when
from engine.codes.nsr10.confined.bond_beam_rules import MAX_SPAN_IN_WIDTHS
from engine.codes.nsr10.materials.properties import concrete_modulus
from engine.codes.nsr10.shear_walls.concrete_sections import BAR_AREAS, BAR_DIAMETERS, COVER, FC, FY
from engine.codes.nsr10.shear_walls.symbols import OUT_OF_PLANE_LOAD
from engine.design.load_tables import HEIGHT, LENGTH
from engine.model.specs import CONCRETE_WEIGHT
from engine.text import Text, _
from engine.units import COUNT, FACTOR, KN, KN_M, KN_PER_M, KPA, MM, MM2, MPA, N_MM_SYSTEM, PERCENT, M

MAX_SLENDERNESS = 25  # C.14.5.3.1, D.5.4.3.1
STIRRUP_SIZE = 3

FREE_TOP = Quantity("kc", _("Cantilever, free at its top: 1 yes, 0 no"), COUNT, "C.14.5.2, D.5.4.3")
TOP_FORCE = Quantity("Ft", _("Inertia of what a cantilever carries"), KN, "A.3.6.10")
FACE_SHEAR = Quantity(
    "Vu", _("Shear"), KN, equation=OUT_OF_PLANE_LOAD * LENGTH * HEIGHT * (1 + FREE_TOP) / 2 + TOP_FORCE
)
FACE_MOMENT = Quantity(
    "Mu",
    _("Moment of the face load"),
    KN_M,
    equation=OUT_OF_PLANE_LOAD * LENGTH * HEIGHT**2 / when(FREE_TOP <= 0, 8, 2) + TOP_FORCE * HEIGHT,
)

SPAN = Quantity("l", _("Span"), M)
SUPPORTS = Quantity("ns", _("Lateral supports"), COUNT)
SIMPLE_SPAN = Quantity("le", _("Span; twice an overhang"), M, equation=SPAN * when(SUPPORTS <= 1, 2, 1))
ACCELERATION = Quantity("ai/R", _("Floor acceleration over R"), FACTOR, "A.3.6.10")
WEIGHT = Quantity("W", _("Weight of the walls and roof that lean on it"), KN_PER_M)
AXIAL_LOAD = Quantity("pu", _("Axial load on those walls"), KN_PER_M)
WIDTH = Quantity("b", _("Width"), MM)
DEPTH = Quantity("h", _("Depth"), MM)
BARE_LENGTH = Quantity("Lg", _("Longest stretch with no wall under it"), M)
IS_CONCRETE = Quantity("km", _("0 masonry, 1 concrete"), COUNT)
# A wall that leans by δ pushes on its top with pu·δ/H. Twice that stiffness keeps the lean from more than doubling.
_MIN_STIFFNESS = Quantity("2pu/H", _("Stiffness that braces the wall"), KPA, equation=2 * AXIAL_LOAD / HEIGHT)

_REMEDY = _(
    "Nothing else holds the top of this wall. Add a cross wall or a buttress, give it a rigid slab, or thicken it to "
    "2/25 of its height so that it stands as a cantilever."
)


def _rules(
    member: str, clause: str, load: Quantity, moment: Quantity, shear: Quantity, modulus: Expr, widths: Expr | float
) -> tuple[Rule, ...]:
    """The rules of a simply supported member at most `widths` long. `modulus` is its cracked modulus, in MPa."""

    def rule(name: str, label: Text, own_clause: str, demand: Quantity, capacity: Quantity, strength: bool) -> Rule:
        return Rule(f"{member}-lateral-{name}", label, own_clause, demand, capacity, None, _REMEDY, strength)

    moment_demand = Quantity("Mu", _("Moment"), KN_M, equation=load * SIMPLE_SPAN**2 / 8)
    shear_demand = Quantity("Vu", _("Shear"), KN, equation=load * SIMPLE_SPAN / 2)
    max_span = Quantity(
        "max le", _("Greatest allowed; 0 without supports"), M, equation=minimum(SUPPORTS, 1) * widths * WIDTH
    )
    stiffness = Quantity(
        "π⁴EI/le⁴",
        _("Lateral stiffness, cracked"),
        KPA,
        "C.10.10.4.1",
        math.pi**4 * modulus * DEPTH * WIDTH**3 / 12 / SIMPLE_SPAN**4,
        N_MM_SYSTEM,
    )
    return (
        rule("flexure", _("Sideways bending"), clause, moment_demand, moment, True),
        rule("shear", _("Sideways shear"), clause, shear_demand, shear, True),
        rule("span", _("Distance between lateral supports"), "C.10.4.1, D.5.4.6", SIMPLE_SPAN, max_span, False),
        rule("stiffness", _("Bracing of the wall's top"), "C.14.5.2, D.5.4.3", _MIN_STIFFNESS, stiffness, False),
    )


def _nominal_moment(
    pull: Expr, block_stress: Expr, effective_depth: Expr, max_block: Expr | float, breadth: Expr = DEPTH
) -> Expr:
    """Steel counts only as far as the stress block stays within `max_block` of the effective depth."""
    force = minimum(pull, block_stress * breadth * max_block * effective_depth)
    return force * (effective_depth - force / (2 * block_stress * breadth))


BARS = Quantity("n", _("Bars"), COUNT)
BAR_SIZE = Quantity("N.º", _("Bar size"), COUNT)
STEEL = Quantity("Ast", _("Area of the bars"), MM2, "C.3.5.3-2", BARS * lookup(BAR_SIZE, BAR_AREAS), N_MM_SYSTEM)
_BAR = lookup(BAR_SIZE, BAR_DIAMETERS)
_INSET = COVER + BAR_DIAMETERS[STIRRUP_SIZE] + _BAR / 2
EFFECTIVE_DEPTH = Quantity("d", _("Effective depth, sideways"), MM, equation=WIDTH - _INSET, system=N_MM_SYSTEM)
BAR_GAP = Quantity(
    "",
    _("Clear gap between bars"),
    MM,
    "C.7.6.1",
    minimum(WIDTH - 2 * _INSET, (DEPTH - 2 * _INSET) / (floor(BARS / 2) - 1)) - _BAR,
    N_MM_SYSTEM,
)
MIN_BAR_GAP = 0.025
MIN_FC = Quantity("min f'c", _("Minimum allowed"), MPA, "C.1.1.1")
MIN_STEEL = Quantity(
    "min Ast",
    _("Minimum allowed"),
    MM2,
    "C.10-3",
    2 * maximum(0.25 * sqrt(FC), 1.4) / FY * DEPTH * EFFECTIVE_DEPTH,
    N_MM_SYSTEM,
)
# Up to 3/8 of β1·d the section is controlled by tension (C.10.3.4).
_TENSION_CONTROLLED = 0.375 * maximum(minimum(1.05 - FC / 140, 0.85), 0.65)
BEAM_RULES = _rules(
    "bond-beam",
    "A.3.6.10, C.10.2, C.11.2",
    Quantity("wu", _("Lateral load"), KN_PER_M, equation=ACCELERATION * (WEIGHT + CONCRETE_WEIGHT * WIDTH * DEPTH)),
    Quantity(
        "φMn",
        _("Strength in bending"),
        KN_M,
        "C.10.2",
        0.9 * _nominal_moment(STEEL / 2 * FY, 0.85 * FC, EFFECTIVE_DEPTH, _TENSION_CONTROLLED),
        N_MM_SYSTEM,
    ),
    Quantity(
        "φVc",
        _("Shear strength"),
        KN,
        "C.11.2",
        0.75 * 0.17 * minimum(sqrt(FC), 8.3) * DEPTH * EFFECTIVE_DEPTH,
        N_MM_SYSTEM,
    ),
    0.35 * concrete_modulus(FC),
    MAX_SPAN_IN_WIDTHS,
)
GAP_FLEXURE = Rule(
    "bond-beam-gap-flexure",
    _("Bond beam over a gap, under its own weight"),
    "C.10.2",
    Quantity("Mu", _("Moment"), KN_M, "B.2.4.2", 1.4 * CONCRETE_WEIGHT * WIDTH * DEPTH * BARE_LENGTH**2 / 8),
    Quantity(
        "φMn",
        _("Strength in bending"),
        KN_M,
        "C.10.2",
        0.9 * _nominal_moment(2 * STEEL / BARS * FY, 0.85 * FC, DEPTH - _INSET, _TENSION_CONTROLLED, WIDTH),
        N_MM_SYSTEM,
    ),
    remedy=_("Put a wall under the bond beam within this gap."),
)

STRENGTH = Quantity("f'm, f'c", _("Compressive strength"), MPA)
MODULUS = Quantity("E", _("Elastic modulus"), MPA)
NET_SHARE = Quantity("r", _("Net share of the section"), FACTOR)
MIN_RATIO = Quantity("min ρh", _("Least horizontal steel of its system"), PERCENT, "C.14.3.3, D.7.3.1, D.8.3.1")
# The steel is taken at mid-thickness. A block of 0.24 d is within C.10.3.4, and within the ρb/2 of D.5.7.2.
_BAND_MOMENT = _nominal_moment(
    MIN_RATIO * WIDTH * DEPTH * minimum(FY, 420), when(IS_CONCRETE <= 0, 0.80, 0.85) * STRENGTH, WIDTH / 2, 0.24
)
_BAND_SHEAR_STRESS = when(IS_CONCRETE <= 0, 0.60 * NET_SHARE / 6, 0.75 * 0.17 / 2) * minimum(sqrt(STRENGTH), 8.3)
BAND_RULES = _rules(
    "wall-top",
    "A.3.6.10, C.14.2.1, D.5.7",
    Quantity("wu", _("Lateral load"), KN_PER_M, equation=ACCELERATION * WEIGHT),
    Quantity(
        "φMn",
        _("Strength in bending"),
        KN_M,
        "C.10.2, D.5.6-2",
        when(IS_CONCRETE <= 0, 0.80, 0.90) * _BAND_MOMENT,
        N_MM_SYSTEM,
    ),
    Quantity("φVn", _("Shear strength"), KN, "C.11.2, D.5.7-7", _BAND_SHEAR_STRESS * WIDTH * DEPTH, N_MM_SYSTEM),
    0.25 * MODULUS,
    when(IS_CONCRETE <= 0, 32, 50),
)
