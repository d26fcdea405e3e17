"""The equations and rules of a confined wall, under one edition."""

from engine.calc.checks import Rule
from engine.calc.expression import Expr, Quantity, Term, all_of, any_of, floor, maximum, minimum, not_, when
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.strength import FR_AXIAL, FR_FLEXURE, FR_FLEXURE_COMPRESSED, FR_TENSION
from engine.codes.ntc.symbols.bars import (
    ALL_STEEL,
    AS,
    BAR_SIZE,
    BARS,
    EIGHTH,
    HC,
    MAX_STEEL_RATIO,
    STIRRUP_SIZE,
    bars_per_row,
)
from engine.codes.ntc.symbols.forces import MU, P_SERVICE, P_SHEAR, PU, PU_FLEXURE, VU
from engine.codes.ntc.symbols.geometry import AT, CLEAR_HEIGHT, COLUMN_SPACING, DRAWN_DEPTH, DRAWN_WIDTH, L, T
from engine.codes.ntc.symbols.materials import COURSE, FM, FY, JOINT, VM
from engine.codes.ntc.symbols.wires import HAS_WIRES, MIN_PH_FYH, PH_FYH, WIDTH_PER_WIRE, WIRE_SIZE, WIRE_SPACING, WIRES
from engine.codes.ntc.units import CM, CM2, KGF, KGF_CM, KGF_CM2, in_kgf
from engine.design.limits import MAX_ALLOWED, MIN_ALLOWED, limit_rule
from engine.text import _
from engine.units import COUNT, NUMBER

OWN_RULE = "AP"
"""The clause of a limit that is Aparejo's and not the norm's."""
MAX_BEAM_SPACING = 3.0

NEEDS_HORIZONTAL = Quantity("kh", _("Horizontal steel is compulsory: 1 or 0"), COUNT)
SOLID = Quantity("km", _("Solid units: 1 or 0"), COUNT)
COLUMNS_NEEDED = Quantity("", _("Tie-columns needed"), COUNT)
COLUMNS_PRESENT = Quantity("", _("Tie-columns present"), COUNT)
MAX_COLUMN_SPACING = in_kgf("max s", MAX_ALLOWED, CM, "", minimum(1.5 * CLEAR_HEIGHT, 400))

_ROUNDED = 1.001
"""Lets a size or a spacing be typed to a few figures."""
_ADD_COLUMNS = _("Draw the tie-columns that are proposed.")
_THICKEN = _("Thicken the wall.")


_FITS_THE_JOINTS = all_of(WIRE_SIZE * EIGHTH <= 0.75 * JOINT * _ROUNDED, COURSE <= WIRE_SPACING * _ROUNDED)
_ROOM_FOR_WIRES = when(any_of(not_(HAS_WIRES), _FITS_THE_JOINTS), T / WIDTH_PER_WIRE, 0)
_WIRES_FIT = limit_rule(
    "horizontal-steel-fit",
    _("Room for the wires"),
    OWN_RULE,
    in_kgf("n", _("Wires"), COUNT, "", when(HAS_WIRES, WIRES, 0)),
    in_kgf("max n", _("Maximum, if they fit the joint and the course"), NUMBER, OWN_RULE, _ROOM_FOR_WIRES),
    _("Use fewer or thinner wires, at least a course apart."),
)


def column_rules(
    member: str, masonry: MasonryRules, width: Expr, depth: Expr, stirrup: Term = STIRRUP_SIZE
) -> tuple[Rule, ...]:
    """The limits on the bars of a tie-column or a bond beam. `member` starts each rule's name."""
    clause, spacing = masonry.clauses["column-steel"], masonry.clauses["bar-spacing"]
    min_steel = in_kgf("min As", MIN_ALLOWED, CM2, clause, masonry.min_column_steel(width, depth))
    label = _("Steel, if it has {count} bars or more, from #3 up", count=masonry.min_bars)
    counted = in_kgf("As", label, CM2, clause, when(all_of(BARS >= masonry.min_bars, BAR_SIZE >= 3), AS, 0))
    # The sixth of the shorter side is M 4.2.2.1.2 of 2023.
    allowed = when(BAR_SIZE * EIGHTH <= minimum(width, depth) / 6, MAX_STEEL_RATIO * width * depth, 0)
    max_steel = in_kgf("max As", _("Maximum, for bars up to a sixth of the shorter side"), CM2, OWN_RULE, allowed)
    in_pairs = when(bars_per_row(width, BAR_SIZE, stirrup) >= 2, 2 * bars_per_row(depth, BAR_SIZE, stirrup), 0)
    room = in_kgf("max n", _("Bars that fit in pairs, 25 mm and a diameter apart"), COUNT, spacing, in_pairs)
    bars = in_kgf("n", _("Bars"), COUNT, "", floor(maximum(BARS, 0)))
    fewer, thicken = _("Use fewer or thinner bars."), _("Use fewer or thinner bars, or a thicker wall.")
    return (
        limit_rule(f"{member}-steel", _("Minimum reinforcement"), clause, min_steel, counted, _("Use more bars.")),
        limit_rule(f"{member}-steel-limit", _("Maximum reinforcement"), OWN_RULE, AS, max_steel, fewer),
        limit_rule(f"{member}-bars-fit", _("Room for the bars"), spacing, bars, room, thicken),
    )


def _margin(symbol: str, rule: Rule) -> Quantity:
    """Capacity over demand, as ADM-8 reads it. It stops at 99, where there is next to no demand."""
    ratio = minimum(rule.capacity / maximum(rule.demand, 0.001), 99)
    return in_kgf(symbol, _("Capacity over demand"), NUMBER, "", ratio)


class WallRules:
    """The strengths of a confined wall and the rules that check it, built from one edition's equations and clauses."""

    def __init__(self, masonry: MasonryRules) -> None:
        self.masonry, clauses = masonry, masonry.clauses
        self.fe = in_kgf("FE", _("Eccentricity and slenderness factor"), NUMBER, clauses["fe"], maximum(masonry.fe, 0))
        clause, compression = clauses["axial"], FR_AXIAL * self.fe * (FM * AT + 2 * AS * FY)  # Eq. 6.4.1.1 of 2023
        self.compression = in_kgf("PR", _("Strength in axial compression"), KGF, clause, compression)
        signed = when(PU >= 0, self.compression, -FR_TENSION * masonry.tension_steel * FY)
        self.pr = in_kgf("PR", _("Axial strength; negative in tension"), KGF, clause, signed)
        load = in_kgf("|Pu|", _("Axial load"), KGF, "", abs(PU))
        strength = in_kgf("|PR|", _("Axial strength"), KGF, "", abs(self.pr))
        self.axial = Rule("axial", _("Axial load"), clause, load, strength, PU)
        self.mr = in_kgf("MR", _("Flexural strength"), KGF_CM, clauses["flexure"], self._flexural_strength())
        self.flexure = Rule("flexure", _("In-plane flexure"), clauses["flexure"], MU, self.mr, PU_FLEXURE)
        self.vmr, self.vsr = self.shear_strengths(P_SHEAR)
        # Eq. 6.5.1.1 of 2023
        self.vr = in_kgf("VmR+VsR", _("Shear strength"), KGF, clauses["shear"], self.vmr + self.vsr)
        self.shear = Rule("shear", _("Shear"), clauses["shear"], VU, self.vr, P_SHEAR)
        self.margins = (_margin("MR/Mu", self.flexure), _margin("PR/Pu", self.axial), _margin("VR/Vu", self.shear))
        self.vertical_limits = column_rules("tie-column", masonry, T, HC)
        self.horizontal_limits = (*self._horizontal_limits(), *masonry.wire_rules)
        self.proportions = self._proportions()
        self.column_sizes = self._column_sizes()

    def shear_strengths(self, load: Quantity) -> tuple[Quantity, Quantity]:
        """The shear strengths VmR of the masonry and VsR of the horizontal steel, under an unfactored axial load."""
        masonry, clauses = self.masonry, self.masonry.clauses
        vmr = in_kgf("VmR", _("Taken by the masonry"), KGF, clauses["masonry-shear"], masonry.masonry_shear(load))
        vsr = in_kgf("VsR", _("Taken by the steel"), KGF, clauses["steel-shear"], masonry.steel_shear(load, vmr))
        return vmr, vsr

    def _flexural_strength(self) -> Expr:
        """MR by eqs. 6.4.2.2.1.a and 6.4.2.2.1.b (5.5 and 5.6 in 2004), and in tension by M 6.4.2.2.2."""
        load, compression = PU_FLEXURE, self.compression
        pure = in_kgf("Mo", _("Strength in pure flexure"), KGF_CM, "", AS * FY * (L - HC))
        depth = L - HC / 2
        in_tension = FR_FLEXURE * pure * (1 + load / maximum(FR_TENSION * ALL_STEEL * FY, 0.001))
        in_compression = when(
            load <= compression / 3,
            FR_FLEXURE * pure + 0.3 * load * depth,
            (1.5 * FR_FLEXURE_COMPRESSED * pure + 0.15 * compression * depth)
            * (1 - load / maximum(compression, 0.001)),
        )
        return maximum(when(load >= 0, in_compression, in_tension), 0)

    def _horizontal_limits(self) -> tuple[Rule, ...]:
        masonry, clause = self.masonry, self.masonry.clauses["horizontal-limits"]
        triggers: list[Expr] = [NEEDS_HORIZONTAL, HAS_WIRES]
        if masonry.needs_horizontal_above:
            triggers.append(VM >= masonry.needs_horizontal_above)
        required: Term = masonry.min_horizontal
        if masonry.min_effective:
            # The drift limit of a wall with steel is not earned by steel that adds nothing.
            required = when(NEEDS_HORIZONTAL, masonry.min_effective(masonry.masonry_shear(P_SERVICE)), required)
        min_strength = in_kgf("min ph·fyh", MIN_ALLOWED, KGF_CM2, clause, when(any_of(*triggers), required, 0))
        # A capacity of zero fails, and a wall may rightly have no horizontal steel.
        placed = in_kgf("ph·fyh", _("Placed"), KGF_CM2, "", when(min_strength > 0, PH_FYH, MIN_PH_FYH))
        max_strength = in_kgf("max ph·fyh", MAX_ALLOWED, KGF_CM2, clause, masonry.max_horizontal)
        spacing = in_kgf("sh", _("Spacing, if there is steel"), CM, "", when(HAS_WIRES, WIRE_SPACING, 0))
        max_spacing = in_kgf("max sh", MAX_ALLOWED, CM, clause, masonry.max_wire_spacing)
        return (
            limit_rule("horizontal-steel", _("Minimum horizontal reinforcement"), clause, min_strength, placed),
            limit_rule("horizontal-steel-limit", _("Maximum horizontal reinforcement"), clause, PH_FYH, max_strength),
            limit_rule("horizontal-steel-spacing", _("Spacing of horizontal steel"), clause, spacing, max_spacing),
            *(() if masonry.has_mesh else (_WIRES_FIT,)),
        )

    def _column_sizes(self) -> tuple[Rule, ...]:
        """The limits on tie-columns that are drawn as outlines, and on a wall too short for two."""
        clause, side = self.masonry.clauses["columns"], maximum(T, self.masonry.min_column_depth)
        depth, length = (
            in_kgf("min hc", MIN_ALLOWED, CM, clause, side),
            in_kgf("min L", MIN_ALLOWED, CM, clause, 2 * side),
        )
        enlarge, lengthen = _("Draw the tie-column larger."), _("Lengthen the wall, or mark it as a partition.")
        return (
            limit_rule("tie-column-width", _("Width of drawn tie-columns"), clause, T, DRAWN_WIDTH, enlarge),
            limit_rule("tie-column-depth", _("Depth of drawn tie-columns"), clause, depth, DRAWN_DEPTH, enlarge),
            limit_rule("wall-length", _("Room for a tie-column at each end"), clause, length, L, lengthen),
        )

    def _proportions(self) -> tuple[Rule, ...]:
        masonry, thickness, columns = self.masonry, self.masonry.clauses["thickness"], self.masonry.clauses["columns"]
        required = maximum(masonry.min_thickness, CLEAR_HEIGHT / masonry.max_slenderness)
        min_thickness = in_kgf("min t", MIN_ALLOWED, CM, thickness, required)
        spacing, placement = _("Tie-column spacing"), _("Tie-columns at ends and junctions")
        return (
            limit_rule("thickness", _("Thickness and slenderness"), thickness, min_thickness, T, _THICKEN),
            limit_rule("tie-column-spacing", spacing, columns, COLUMN_SPACING, MAX_COLUMN_SPACING, _ADD_COLUMNS),
            limit_rule("tie-column-placement", placement, columns, COLUMNS_NEEDED, COLUMNS_PRESENT, _ADD_COLUMNS),
        )
