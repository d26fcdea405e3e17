"""The equations of one end of a concrete wall: its bars, whether it needs a boundary element, and its hoops."""

from dataclasses import replace

from engine.calc.checks import Rule
from engine.calc.expression import Quantity, floor, lookup, maximum, minimum, when
from engine.codes.nsr10.concrete.wall_rules import CURTAINS, GRADE, RATIO, UNTIED_RATIO, WALL_RATIO, lap
from engine.codes.nsr10.shear_walls.concrete_sections import BAR_AREAS, BAR_DIAMETERS, COVER, FC, FY
from engine.codes.nsr10.shear_walls.symbols import MU, PU, THICKEN
from engine.codes.nsr10.shear_walls.wall_set import GREATEST, LEAST
from engine.design.load_tables import LENGTH, THICKNESS
from engine.text import _
from engine.units import COUNT, M2, MM, MM2, MPA, N_MM_SYSTEM, PERCENT, M, Unit

TIES, SPECIAL = 1, 2
PITCH = 0.1
"""Of the end bars along the wall, unless a longer zone spreads them."""
STRESS_SHARES = {"DMI": (1.0, 1.0), "DMO": (0.30, 0.22), "DES": (0.20, 0.15)}
"""Of f'c: above the first an element is needed, and under the second it may stop (C.21.4.4.2, C.21.9.6.3)."""
LEAST_DRIFTS = {"DMI": 0.0035, "DMO": 0.0035, "DES": 0.007}  # C.21.4.4.1, C.21.9.6.2
INTO_THE_WEB = 0.3  # C.21.9.6.4(b)

BARS = Quantity("n", _("Bars"), COUNT)
BAR_SIZE = Quantity("N.º", _("Bar size"), COUNT)
ZONE = Quantity("lbe", _("Length with hoops"), M)
HOOP_SIZE = Quantity("N.º", _("Hoop size"), COUNT)
HOOP_SPACING = Quantity("s", _("Hoop spacing"), MM)


def bar_area(bars: Quantity, size: Quantity) -> Quantity:
    return Quantity("As", _("Area of the bars"), MM2, "C.3.5.3-2", floor(bars) * lookup(size, BAR_AREAS), N_MM_SYSTEM)


STEEL = bar_area(BARS, BAR_SIZE)
BAR = Quantity("db", _("Bar diameter"), MM, "C.3.5.3-2", lookup(BAR_SIZE, BAR_DIAMETERS), N_MM_SYSTEM)
HOOP = Quantity("de", _("Hoop diameter"), MM, "C.3.5.3-2", lookup(HOOP_SIZE, BAR_DIAMETERS), N_MM_SYSTEM)
_TWO_LAYERS = 2 * (COVER + HOOP + BAR) + maximum(1.5 * BAR, 40)  # C.7.6.3
LAYERS = Quantity(
    "nt",
    _("Bars across the wall"),
    COUNT,
    "C.7.6.3",
    when(_TWO_LAYERS <= THICKNESS, when(BARS <= 1, 1, 2), 1),
    N_MM_SYSTEM,
)
_PACKED = PITCH * floor((BARS + LAYERS - 1) / LAYERS)
SPAN = Quantity("ls", _("Length that the bars take"), M, equation=maximum(ZONE, _PACKED, PITCH))
EDGE_RATIO = Quantity("ρ", _("Steel ratio at the edge"), PERCENT, "C.21.9.6.5", STEEL / (THICKNESS * SPAN) + RATIO)
LAP = Quantity(
    "ld", _("Lap"), M, "C.12.15, C.21.9.2.4", maximum(when(GRADE <= 0, 1, 1.25) * lap(BAR), 300), N_MM_SYSTEM
)

_BEYOND = _("No more steel fits at this end. Thicken or lengthen the wall.")
_TRIM = Quantity("min As", LEAST, MM2, "C.14.3.7", minimum(CURTAINS, 2) * BAR_AREAS[5], N_MM_SYSTEM)
MOST_EDGE_RATIO = Quantity("max ρ", GREATEST, PERCENT, "C.10.9.1")
DENSEST = 0.04
_HALF = Quantity("lw/2", GREATEST, M, equation=LENGTH / 2)
TRIMMING = Rule("end-steel", _("Bars at a free end"), "C.14.3.7", _TRIM, STEEL, None, _("Add bars at this end."), False)
CROWDING = (
    Rule("end-steel-limit", _("Greatest steel"), "C.10.9.1", EDGE_RATIO, MOST_EDGE_RATIO, None, _BEYOND, False),
    Rule("end-length", _("Room for the end bars"), "C.7.6.3", SPAN, _HALF, None, _BEYOND, False),
)

GROSS_AREA = Quantity("Ag", _("Area with flanges"), M2, "C.21.9.5.2")
MODULUS = Quantity("S", _("Section modulus"), Unit("m³", length=3, decimals=4))
STRESS = Quantity("σ", _("Stress at the edge"), MPA, "C.21.9.6.3", PU / GROSS_AREA + MU / MODULUS)
STRESS_SHARE = Quantity("σ/f'c", _("Limit; lower over another element"), clause="C.21.4.4.2")
BY_STRESS = Quantity("ks", _("Needed: 1 yes, 0 no"), COUNT, "C.21.9.6.3", when(STRESS <= STRESS_SHARE * FC, 0, 1))

NEUTRAL_AXIS = Quantity("c", _("Deepest neutral axis"), M, "C.21.9.6.2")
DRIFT = Quantity("δu/hw", _("Design drift of the wall"), PERCENT, "C.21.9.6.2")
NEUTRAL_LIMIT = Quantity("max c", _("Limit"), M, "C.21-11", LENGTH / (600 * DRIFT))
BY_DISPLACEMENT = Quantity("ku", _("Needed: 1 yes, 0 no"), COUNT, "C.21-11", when(NEUTRAL_LIMIT <= NEUTRAL_AXIS, 1, 0))
ELEMENT_HEIGHT = Quantity("hbe", _("Height over the base, if needed there"), M, "C.21.9.6.2")

USES_STRESS, USES_DISPLACEMENT = (Quantity(symbol, _("It decides: 1 yes, 0 no"), COUNT) for symbol in ("ms", "mu"))
CARRIED = Quantity("kb", _("Needed by the storey below or the other end"), COUNT, "C.21.9.6.2")
NEEDS_TIES = Quantity(
    "kt",
    _("Ties needed: 1 yes, 0 no"),
    COUNT,
    "C.14.3.6, C.21.9.6.5",
    when(when(GRADE <= 0, minimum(WALL_RATIO - UNTIED_RATIO, STEEL), EDGE_RATIO - 2.8 / FY) <= 0, 0, TIES),
    N_MM_SYSTEM,
)
TIED_LENGTH = Quantity("lt", _("Length that ties the bars"), M, equation=NEEDS_TIES * minimum(_PACKED, LENGTH / 2))
NEED = Quantity(
    "kbe",
    _("0 nothing, 1 ties, 2 special element"),
    COUNT,
    "C.21.9.6.1",
    maximum(
        CARRIED,
        SPECIAL * maximum(USES_STRESS * BY_STRESS, USES_DISPLACEMENT * BY_DISPLACEMENT),
        NEEDS_TIES,
    ),
)
LEAST_ZONE = Quantity("l0", _("Least length, by a flange or the other end"), M, "C.21.9.6.4")
FLANGE_ZONE = Quantity("bf", _("Width of flange with hoops"), M, "C.21.9.6.4")
COMPRESSED = Quantity(
    "lc", _("Length by the neutral axis"), M, "C.21.9.6.4", maximum(NEUTRAL_AXIS - 0.1 * LENGTH, NEUTRAL_AXIS / 2)
)
ZONE_NEEDED = Quantity(
    "min lbe",
    _("Length needed"),
    M,
    "C.21.9.6.4",
    when(NEED <= 0, 0, minimum(maximum(minimum(GRADE, 1) * COMPRESSED, LEAST_ZONE, _PACKED, PITCH), LENGTH / 2)),
)
BOUNDARY = Rule(
    "boundary-element",
    _("Boundary element"),
    "C.21.9.6",
    ZONE_NEEDED,
    ZONE,
    None,
    _("Give this end hoops over the length needed."),
    False,
)
_UNHOOPED = Quantity("lu", _("Length without this end's hoops"), M, equation=LENGTH - ZONE)


def unhooped(boundary: Rule) -> Rule:
    """Where no hoops are needed, this is the rule that fails if an edit in the workbook calls for them."""
    most = Quantity("max lu", GREATEST, M, equation=LENGTH - boundary.demand)
    return replace(boundary, name="unhooped-length", label=_UNHOOPED.label, demand=_UNHOOPED, capacity=most)


THINNEST = Quantity("b", _("Thinner of the web and its flange"), M)
_WIDTH = Quantity(
    "min b",
    _("Thickness that bars and hoops take"),
    M,
    "C.7.6.3, C.7.2.2",
    when(NEED <= TIES, 2 * (COVER + HOOP) + maximum(BAR, 4 * HOOP), _TWO_LAYERS),
    N_MM_SYSTEM,
)
FIT = Rule("boundary-fit", _("Room for the boundary element"), "C.21.9.6.4", _WIDTH, THINNEST, None, THICKEN, False)

LEGS = Quantity("nx", _("Legs across the wall"), COUNT, equation=floor(BARS / LAYERS))
LEG_SPACING = Quantity("hx", _("Between legs"), MM, "C.21.6.4.2", (SPAN - PITCH) / maximum(LEGS - 1, 0.001))
MOST_LEG_SPACING = Quantity("max hx", GREATEST, MM, "C.21.6.4.2")
WIDEST_LEGS = 0.35
LEG_RULE = Rule(
    "hoop-legs",
    _("Legs of the hoops"),
    "C.21.6.4.2",
    LEG_SPACING,
    MOST_LEG_SPACING,
    None,
    _("Add bars at this end."),
    False,
)

_SIDE = minimum(THINNEST, SPAN)
_SPECIAL_SPACING = when(
    GRADE <= 1,
    minimum(8 * BAR, 16 * HOOP, 150, maximum(_SIDE / 2, 75)),
    minimum(6 * BAR, _SIDE / 3, maximum(100 + (350 - maximum(LEG_SPACING, THICKNESS - 2 * COVER)) / 3, 100), 150),
)
_TIE_SPACING = when(GRADE <= 0, minimum(16 * BAR, 48 * HOOP, THICKNESS), 200)
MOST_HOOP_SPACING = Quantity(
    "max s",
    _("Greatest allowed; 0 under N.º 3 or with no bars"),
    MM,
    "C.21.4.4.3, C.21.9.6",
    when(minimum(HOOP - 9, STEEL) <= 0, 0, when(NEED <= TIES, _TIE_SPACING, _SPECIAL_SPACING)),
    N_MM_SYSTEM,
)
_CLOSER = _("Use larger or closer hoops, or thicken the wall.")
SPACING_RULE = Rule(
    "hoop-spacing", _("Hoop spacing"), "C.21.9.6.4", HOOP_SPACING, MOST_HOOP_SPACING, None, _CLOSER, False
)

_CORE = THICKNESS - 2 * COVER
LONG_LEGS = Quantity("ny", _("Legs along the wall"), COUNT, "C.21.6.4.2", 2 + floor(_CORE / WIDEST_LEGS))
CONFINEMENT_NEEDED = Quantity(
    "Ash/(s·bc)", LEAST, PERCENT, "C.21-3, C.21-8", when(NEED <= TIES, 0, when(GRADE <= 1, 0.06, 0.09) * FC / FY)
)
_CONFINEMENT = Quantity(
    "Ash/(s·bc)",
    _("In the weaker direction"),
    PERCENT,
    equation=lookup(HOOP_SIZE, BAR_AREAS)
    / maximum(HOOP_SPACING, HOOP + 25)
    * minimum(LEGS / (SPAN - COVER), LONG_LEGS / _CORE),
    system=N_MM_SYSTEM,
)
AREA_RULE = Rule(
    "hoop-area", _("Area of the hoops"), "C.21.9.6.4", CONFINEMENT_NEEDED, _CONFINEMENT, None, _CLOSER, False
)
HOOP_RULES = (FIT, LEG_RULE, SPACING_RULE, AREA_RULE)
