"""D.4.2, D.5.8.5, D.7 and D.8: what a reinforced masonry wall needs whatever its strength."""

from engine.calc.checks import Rule
from engine.calc.expression import Expr, Number, Quantity, floor, lookup, maximum, minimum, sqrt, when
from engine.codes.nsr10.confined.wall_rules import SLENDERNESS
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.reinforced import wall_rules as w
from engine.codes.nsr10.shear_walls.concrete_sections import BAR_AREAS, BAR_DIAMETERS, FY
from engine.codes.nsr10.shear_walls.symbols import THICKEN
from engine.codes.nsr10.shear_walls.wall_set import GREATEST, LEAST
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from engine.text import Text, _
from engine.units import COUNT, FACTOR, KN, KN_M, MM, MM2, MM_FINE, MPA, N_MM_SYSTEM, PERCENT, M, Unit

SLAB_STEEL = 2 * BAR_AREAS[3]
"""At each slab, and at the wall's foot and top (D.7.3.3(c), D.8.3.3(c)), in mm²."""
STOPS_UNDER = 0.15  # D.5.8.5(a)
_JOINT = 10


def _by_kind(partial: float, reinforced: float | Expr) -> Expr:
    return when(w.KIND <= w.PARTIAL, partial, reinforced)


def _limit(symbol: str, label: Text, unit: Unit, equation: Expr) -> Quantity:
    return Quantity(symbol, label, unit, equation=equation, system=N_MM_SYSTEM)


def _rule(name: str, label: Text, clause: str, demand: Quantity, capacity: Quantity, remedy: Text) -> Rule:
    return Rule(name, label, clause, demand, capacity, None, remedy, False)


_LEAST_FM = _limit("min f'm", LEAST, MPA, _by_kind(8, 10))
_MOST_FM = _limit("max f'm", GREATEST, MPA, Number(28))
LEAST_THICKNESS = Quantity("min t", LEAST, M, "D.7.1.3, D.8.1.3")
# A nominal size includes the joint (D.2.5), so a unit of 115 mm is one of 120.
_NOMINAL_THICKNESS = _limit("tn", _("Nominal thickness, to the next 10 mm"), M, 10 * floor((THICKNESS + 9.9) / 10))
HOLLOW = Quantity("kv", _("Units with vertical cells: 1 yes, 0 no"), COUNT)
NEEDED = Quantity("min kv", _("Needed"), COUNT)
STATED = (LEAST_THICKNESS, HOLLOW, NEEDED)
STRENGTH_LIMIT = _rule(
    "masonry-strength-limit", _("Greatest f'm"), "D.7.1.4", FM, _MOST_FM, _("Design for at most 28 MPa.")
)
MATERIAL = (
    _rule("masonry-strength", _("Masonry strength"), "D.7.1.4, D.8.1.4", _LEAST_FM, FM, _("Use stronger masonry.")),
    _rule("unit-type", _("Type of unit"), "D.7.1.2, D.8.1.2", NEEDED, HOLLOW, _("Use units with vertical cells.")),
    _rule("thickness", _("Thickness"), "D.7.1.3, D.8.1.3", LEAST_THICKNESS, _NOMINAL_THICKNESS, THICKEN),
    _rule("slenderness", _("Slenderness"), "D.5.4.3.1", SLENDERNESS.demand, SLENDERNESS.capacity, THICKEN),
)

# Table D.3.6-1 asks up to 40 mm of thicker units. A thinner shell than theirs errs on the safe side here.
_MIN_SHELL = _limit("min tf", LEAST, MM, when(THICKNESS <= 110.01, 20, when(THICKNESS <= 139.99, 22, 25)))
_OF_UNIT = _("Give the net_area, cell_spacing and face_shell of the unit that will be bought, or use another unit.")
UNIT_GEOMETRY = tuple(
    _rule(name, label, "D.3.6.4.1", demand, capacity, _OF_UNIT)
    for name, label, demand, capacity in (
        ("unit-net-area", _("Net area of the unit"), _limit("min r", LEAST, FACTOR, Number(0.35)), w.NET_SHARE),
        ("unit-shell", _("Face shell"), _MIN_SHELL, w.FACE_SHELL),
        ("cell-side", _("Least clear side of a cell"), _limit("min bc", LEAST, MM, Number(50)), w.CELL_SIDE),
        ("cell-area", _("Area of a cell"), _limit("min Ac", LEAST, MM2, Number(3000)), w.CELL_AREA),
    )
)

VERTICAL_RATIO = Quantity("ρv", _("Vertical steel ratio"), PERCENT, equation=w.STEEL / (THICKNESS * LENGTH))
HORIZONTAL_RATIO = Quantity(
    "ρh",
    _("Horizontal steel ratio, with 2 N.º 3 at the slab"),
    PERCENT,
    equation=(
        w.per_height(w.WIRE_STEEL, w.WIRE_SPACING) + w.per_height(w.BEAM_STEEL, w.BEAM_SPACING) + SLAB_STEEL / HEIGHT
    )
    / THICKNESS,
    system=N_MM_SYSTEM,
)
# Half the horizontal steel is also more than the third of the shear steel that D.7.2.1.1(c) asks.
_LEAST_VERTICAL = _limit(
    "min ρv", LEAST, PERCENT, _by_kind(0.00027, maximum(0.0007, HORIZONTAL_RATIO / 2, 0.002 - HORIZONTAL_RATIO))
)
_LEAST_HORIZONTAL = _limit("min ρh", LEAST, PERCENT, _by_kind(0.00027, 0.0007))
_GAP = _limit("sg", _("Widest gap between bars"), MM, minimum(w.STEP, w.CELLS - 2 * floor(w.END_BARS) + 1) * w.PITCH)
WIDEST = Quantity(
    "max s",
    _("Greatest spacing of any steel, unless partially reinforced"),
    MM,
    "D.7.2.1.1, D.7.3",
    when(w.KIND <= w.DMO, 1200, minimum(LENGTH / 3, HEIGHT / 3, 1200)),
    N_MM_SYSTEM,
)
_MOST_GAP = _limit("max sg", GREATEST, MM, _by_kind(2400, WIDEST))
_LEAST_END = _limit("min Ne", LEAST, COUNT, _by_kind(3, 4))
_END_SIZE = _limit(
    "Ne",
    _("Size of the end bar; 0 if a bar is not valid"),
    COUNT,
    when(minimum(w.END_STEEL, w.WEB_BAR) <= 0, 0, w.END_BAR_SIZE),
)
_END_CELLS = _limit("nee", _("Cells that both ends take"), COUNT, 2 * floor(w.END_BARS))
_LARGEST_SIZE = maximum(w.END_BAR_SIZE, minimum(w.WEB_BARS, 1) * w.BAR_SIZE, minimum(w.BEAM_BARS, 1) * w.BEAM_BAR_SIZE)
LARGEST_BAR = Quantity("db", _("Largest bar"), MM_FINE, "C.3.5.3-2", lookup(_LARGEST_SIZE, BAR_DIAMETERS), N_MM_SYSTEM)
_MOST_BAR = _limit(
    "max db",
    _("Greatest for the wall, the cell and 40 mm of cover"),
    MM_FINE,
    minimum(when(THICKNESS <= 199, BAR_DIAMETERS[6], BAR_DIAMETERS[8]), w.CELL_SIDE / 3, THICKNESS - 80),
)
_MOST_WIRE_SPACING = _limit(
    "max sj",
    _("Greatest; 0 unless the wire is of 4 to 5 mm"),
    MM,
    when(maximum(3.999 - w.WIRE, w.WIRE - _JOINT / 2 - 0.001) <= 0, _by_kind(800, minimum(WIDEST, 600)), 0),
)
_BEAM_GAP = _limit("sh", _("Spacing; 0 if there are none"), MM, when(w.BEAM_BARS <= 0, 0, w.BEAM_SPACING))
_MOST_BEAM_GAP = _limit("max sh", GREATEST, MM, _by_kind(3000, WIDEST))
# Two bars may touch (D.4.2.3.2). Grout needs 6.5 mm beside them (D.4.2.3.3), and the cover is 40 mm (D.4.2.4.1).
_COURSE_BARS = _limit(
    "bh",
    _("Width that a course's bars take"),
    MM,
    floor(w.BEAM_BARS) * lookup(w.BEAM_BAR_SIZE, BAR_DIAMETERS) + 25 * maximum(floor(w.BEAM_BARS) - 2, 0),
)
_COURSE_ROOM = _limit("max bh", GREATEST, MM, minimum(w.CELL_WIDTH - 13, THICKNESS - 80))
_MORE_BARS, _MORE_WIRE = _("Put bars in more cells."), _("Give it more horizontal steel, at a closer spacing.")
_CLOSER_BARS = _(
    "Put bars in more cells. In DES a wall under three cells long cannot comply: lengthen it, mark it as a partition, "
    "or design it as DMO."
)
STEEL = (
    _rule("vertical-steel", _("Least vertical steel"), "D.7.3.1, D.8.3.1", _LEAST_VERTICAL, VERTICAL_RATIO, _MORE_BARS),
    _rule(
        "horizontal-steel",
        _("Least horizontal steel"),
        "D.7.3.1, D.8.3.1",
        _LEAST_HORIZONTAL,
        HORIZONTAL_RATIO,
        _MORE_WIRE,
    ),
    _rule("bar-spacing", _("Spacing of the bars"), "D.7.3.2, D.8.3.2", _GAP, _MOST_GAP, _CLOSER_BARS),
    _rule("end-steel", _("Bar at each end"), "D.7.3.2, D.8.3.2", _LEAST_END, _END_SIZE, _("Use larger bars.")),
    _rule("end-length", _("Room for the end bars"), "D.4.2.3.1", _END_CELLS, w.CELLS, _("Lengthen the wall.")),
    _rule("bar-fit", _("Bars in their cells"), "D.4.2.2.1", LARGEST_BAR, _MOST_BAR, _("Use units with larger cells.")),
    _rule("wire-spacing", _("Joint reinforcement"), "D.7.3.3, D.8.3.3", w.WIRE_SPACING, _MOST_WIRE_SPACING, _MORE_WIRE),
    _rule("beam-spacing", _("Grouted courses"), "D.7.3.3, D.8.3.3", _BEAM_GAP, _MOST_BEAM_GAP, _MORE_WIRE),
    _rule(
        "course-fit",
        _("Bars in a grouted course"),
        "D.4.2.3, D.4.2.4.1",
        _COURSE_BARS,
        _COURSE_ROOM,
        _("Use fewer or smaller bars, in more courses."),
    ),
)

OVER_ENDS = Quantity("N.º", _("Largest bar above the end cells"), COUNT)
OVER_WEB = Quantity("N.º", _("Largest bar above the other cells"), COUNT)


def _where_tighter(at_ends: Expr, in_web: Expr) -> Expr:
    return when(OVER_WEB <= 0, at_ends, when(OVER_WEB - w.BAR_SIZE <= OVER_ENDS - w.END_BAR_SIZE, at_ends, in_web))


CONTINUITY = _rule(
    "bar-continuity",
    _("Bars under those above"),
    "D.4.2",
    _limit("Nsup", _("Size of the bar above"), COUNT, _where_tighter(OVER_ENDS, OVER_WEB)),
    _limit("Ninf", _("Size of the bar under it"), COUNT, _where_tighter(w.END_BAR_SIZE, w.BAR_SIZE)),
    _("Use bars no smaller than those that stand on them."),
)

EDGE_LOAD = Quantity("Pu", _("Axial load"), KN)
EDGE_MOMENT = Quantity("Mu", _("Moment"), KN_M)
_BENDING_STRESS = 6 * EDGE_MOMENT / (w.AREA * LENGTH)
STRESS = Quantity("σ", _("Stress at the edge"), MPA, "D.5.8.5", EDGE_LOAD / w.AREA + _BENDING_STRESS)
STRESS_SHARE = Quantity("σ/f'm", _("Limit; lower over another element"), clause="D.5.8.5")
CARRIED = Quantity("nb", _("Within lw of a base that needs it"), COUNT, "D.5.8.5")
# D.5.8.5 gives the element no length. It is taken as far as the stress is over the limit.
_OVER_LIMIT = (STRESS - STRESS_SHARE * FM) / maximum(2 * _BENDING_STRESS, 0.001) * LENGTH
CELLS_TO_TIE = Quantity(
    "min nte",
    _("Cells that need ties"),
    COUNT,
    "D.5.8.5",
    w.HINGES * maximum(minimum(floor(_OVER_LIMIT / w.CELL_SPACING + 1), floor(w.CELLS / 2)), CARRIED),
)
_TIED = _limit("nte", _("Cells with a bar and ties"), COUNT, minimum(w.TIED_CELLS, w.END_BARS))
_LEAST_CELL = _limit("min bc", LEAST, MM, when(CELLS_TO_TIE <= 0, 0, 100))
BOUNDARY = _rule(
    "boundary-element", _("Boundary element"), "D.5.8.5", CELLS_TO_TIE, _TIED, _("Put bars and ties in more end cells.")
)
# Where no ties are needed, this is the rule that fails if an edit in the workbook calls for them.
UNTIED = _rule(
    "untied-cells",
    _("Cells without ties"),
    "D.5.8.5",
    _limit("nu", _("Cells without ties"), COUNT, w.CELLS - _TIED),
    _limit("max nu", GREATEST, COUNT, w.CELLS - CELLS_TO_TIE),
    _("Put bars and ties in more end cells."),
)
BOUNDARY_FIT = _rule(
    "boundary-fit",
    _("Room for the boundary element"),
    "D.5.8.5",
    _LEAST_CELL,
    w.CELL_SIDE,
    _("Its ties need cells of 100 × 100 mm. Use wider units, or lower the stress with stronger masonry."),
)


def lap(size: Quantity) -> Quantity:
    bar = lookup(size, BAR_DIAMETERS)
    length = 1.5 * bar**2 * FY / (minimum((THICKNESS - bar) / 2, 5 * maximum(bar, 1)) * sqrt(FM))
    return Quantity("ld", _("Lap"), M, "D.4.2-1", maximum(length, 300), N_MM_SYSTEM)


WEB_LAP, END_LAP = lap(w.BAR_SIZE), lap(w.END_BAR_SIZE)
