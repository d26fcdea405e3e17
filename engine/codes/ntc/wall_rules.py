"""The equations and rules of a confined wall, under one edition."""

from engine.calc.checks import Rule
from engine.calc.expression import Expr, Quantity, Term, floor, maximum, minimum, when
from engine.codes.ntc import symbols as s
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.symbols import GREATEST, LEAST, in_kgf
from engine.codes.ntc.units import CM, CM2, KGF, KGF_CM, KGF_CM2
from engine.text import Text, _
from engine.units import COUNT, NUMBER

OWN_RULE = "AP"
"""The clause of a limit that is Aparejo's and not the norm's."""
MOST_HEIGHT_BETWEEN_BEAMS = 3.0

NEEDS_HORIZONTAL = Quantity("kh", _("Horizontal steel is compulsory: 1 or 0"), COUNT)
SOLID = Quantity("km", _("Solid units: 1 or 0"), COUNT)
COLUMNS_NEEDED = Quantity("", _("Tie-columns needed"), COUNT)
COLUMNS_PRESENT = Quantity("", _("Tie-columns present"), COUNT)
MOST_GAP = in_kgf("max s", GREATEST, CM, "", minimum(1.5 * s.CLEAR_HEIGHT, 400))

_ADD_COLUMNS = _("Draw the tie-columns that are proposed.")
_THICKEN = _("Thicken the wall.")


def detail(name: str, label: Text, clause: str, demand: Quantity, limit: Quantity, remedy: Text | None = None) -> Rule:
    return Rule(name, label, clause, demand, limit, None, remedy, strength=False)


_FITS_THE_JOINTS = maximum(s.WIRE_SIZE * s.EIGHTH / (0.75 * s.JOINT), s.COURSE / maximum(s.WIRE_SPACING, 0.1))
_WIRES_FIT = detail(
    "horizontal-steel-fit",
    _("Room for the wires"),
    OWN_RULE,
    in_kgf("n", _("Wires"), COUNT, "", when(s.ASH <= 0, 0, s.WIRES)),
    in_kgf(
        "max n",
        _("Greatest, if they fit in the joint and lie a course apart or more"),
        NUMBER,
        OWN_RULE,
        when(when(s.ASH <= 0, 0, _FITS_THE_JOINTS) <= 1.001, s.T / s.WIDTH_OF_A_WIRE, 0),
    ),
    _("Use fewer or thinner wires, at least a course apart."),
)


def column_rules(
    member: str, masonry: MasonryRules, width: Expr, depth: Expr, stirrup: Term = s.STIRRUP_SIZE
) -> tuple[Rule, ...]:
    """The limits on the bars of a tie-column or a bond beam. `member` starts each rule's name."""
    clause, bars, size, steel = masonry.clauses["column-steel"], s.BARS, s.BAR_SIZE, s.AS
    least = in_kgf("min As", LEAST, CM2, clause, masonry.least_column_steel(width, depth))
    counted = in_kgf(
        "As",
        _("Steel, if it has {count} bars or more, from #3 up", count=masonry.least_bars),
        CM2,
        clause,
        when(minimum(bars - masonry.least_bars, size - 3) + 0.000001 <= 0, 0, steel),
    )
    most = in_kgf(
        "max As",
        _("Greatest, with bars no thicker than a sixth of the least side"),
        CM2,
        OWN_RULE,
        when(size * s.EIGHTH <= minimum(width, depth) / 6, s.MOST_STEEL_RATIO * width * depth, 0),
    )
    room = in_kgf(
        "max n",
        _("Bars that fit in pairs, 25 mm and a diameter apart"),
        COUNT,
        masonry.clauses["bar-spacing"],
        when(s.bar_room(width, size, stirrup) <= 1, 0, 2 * s.bar_room(depth, size, stirrup)),
    )
    return (
        detail(f"{member}-steel", _("Least steel"), clause, least, counted, _("Use more bars.")),
        detail(f"{member}-steel-limit", _("Greatest steel"), OWN_RULE, steel, most, _("Use fewer or thinner bars.")),
        detail(
            f"{member}-bars-fit",
            _("Room for the bars"),
            masonry.clauses["bar-spacing"],
            in_kgf("n", _("Bars"), COUNT, "", floor(maximum(bars, 0))),
            room,
            _("Use fewer or thinner bars, or a thicker wall."),
        ),
    )


class WallRules:
    def __init__(self, masonry: MasonryRules) -> None:
        self.masonry, clauses = masonry, masonry.clauses
        self.fe = in_kgf("FE", _("Eccentricity and slenderness factor"), NUMBER, clauses["fe"], maximum(masonry.fe, 0))
        self.compression = in_kgf(
            "PR",
            _("Strength in compression"),
            KGF,
            clauses["axial"],
            s.FR_AXIAL * self.fe * (s.FM * s.AT + 2 * s.AS * s.FY),
        )
        self.pr = in_kgf(
            "PR",
            _("Axial strength; negative in tension"),
            KGF,
            clauses["axial"],
            s.in_compression(s.PU, self.compression, 0 - s.FR_TENSION * masonry.tension_steel * s.FY),
        )
        self.axial = Rule(
            "axial",
            _("Axial load"),
            clauses["axial"],
            in_kgf("|Pu|", _("Axial load"), KGF, "", s.size_of(s.PU)),
            in_kgf("|PR|", _("Axial strength"), KGF, "", s.size_of(self.pr)),
            s.PU,
        )
        self.mr = in_kgf("MR", _("Strength in bending"), KGF_CM, clauses["flexure"], self._bending())
        self.flexure = Rule("flexure", _("Bending in plane"), clauses["flexure"], s.MU, self.mr, s.PU_BENDING)
        self.vmr, self.vsr = self.shear_strengths(s.P_SHEAR)
        self.vr = in_kgf("VmR+VsR", _("Shear strength"), KGF, clauses["shear"], self.vmr + self.vsr)
        self.shear = Rule("shear", _("Shear"), clauses["shear"], s.VU, self.vr, s.P_SHEAR)
        self.margins = (
            s.margin("MR/Mu", self.mr, s.MU),
            s.margin("PR/Pu", self.axial.capacity, self.axial.demand),
            s.margin("VR/Vu", self.vr, s.VU),
        )
        self.vertical_limits = column_rules("tie-column", masonry, s.T, s.HC)
        self.horizontal_limits = (*self._horizontal_limits(), *masonry.wire_rules)
        self.proportions = self._proportions()
        self.column_sizes = self._column_sizes()

    def shear_strengths(self, load: Quantity) -> tuple[Quantity, Quantity]:
        masonry, clauses = self.masonry, self.masonry.clauses
        vmr = in_kgf("VmR", _("Taken by the masonry"), KGF, clauses["masonry-shear"], masonry.masonry_shear(load))
        vsr = in_kgf("VsR", _("Taken by the steel"), KGF, clauses["steel-shear"], masonry.steel_shear(load, vmr))
        return vmr, vsr

    def _bending(self) -> Expr:
        load, squash = s.PU_BENDING, self.compression
        pure = in_kgf("Mo", _("Strength in pure bending"), KGF_CM, "", s.AS * s.FY * (s.L - s.HC))
        depth = s.L - s.HC / 2
        pulled = s.FR_BENDING * pure * (1 + load / maximum(s.FR_TENSION * s.ALL_STEEL * s.FY, 0.001))
        pressed = when(
            load <= squash / 3,
            s.FR_BENDING * pure + 0.3 * load * depth,
            (1.5 * s.FR_BENDING_COMPRESSED * pure + 0.15 * squash * depth) * (1 - load / maximum(squash, 0.001)),
        )
        return maximum(s.in_compression(load, pressed, pulled), 0)

    def _horizontal_limits(self) -> tuple[Rule, ...]:
        masonry, clause = self.masonry, self.masonry.clauses["horizontal-limits"]
        wanted = maximum(NEEDS_HORIZONTAL, s.ASH)
        if masonry.needs_horizontal_above:
            wanted = when(masonry.needs_horizontal_above / s.VM <= 1.000001, 1, wanted)
        least_placed: Term = masonry.min_horizontal
        if masonry.least_effective:
            # The drift limit of a wall with steel is not earned by steel that adds nothing.
            effective = masonry.least_effective(masonry.masonry_shear(s.P_SERVICE))
            least_placed = when(NEEDS_HORIZONTAL <= 0, masonry.min_horizontal, effective)
        least = in_kgf("min ph·fyh", LEAST, KGF_CM2, clause, when(wanted <= 0, 0, least_placed))
        # A capacity of zero fails, and a wall may rightly have no horizontal steel.
        placed = in_kgf("ph·fyh", _("Placed"), KGF_CM2, "", when(least <= 0, s.LEAST_HORIZONTAL, s.PH_FYH))
        most = in_kgf("max ph·fyh", GREATEST, KGF_CM2, clause, masonry.most_horizontal)
        spacing = in_kgf("sh", _("Spacing, if there is steel"), CM, "", when(s.ASH <= 0, 0, s.WIRE_SPACING))
        widest = in_kgf("max sh", GREATEST, CM, clause, masonry.widest_wire_spacing)
        return (
            detail("horizontal-steel", _("Least horizontal steel"), clause, least, placed),
            detail("horizontal-steel-limit", _("Greatest horizontal steel"), clause, s.PH_FYH, most),
            detail("horizontal-steel-spacing", _("Spacing of horizontal steel"), clause, spacing, widest),
            *(() if masonry.has_mesh else (_WIRES_FIT,)),
        )

    def _column_sizes(self) -> tuple[Rule, ...]:
        """For walls with tie-columns drawn as outlines, and for walls too short for two."""
        clause = self.masonry.clauses["columns"]
        depth = in_kgf("min hc", LEAST, CM, clause, maximum(s.T, self.masonry.least_column_depth))
        enlarge = _("Draw the tie-column larger.")
        return (
            detail("tie-column-width", _("Width of drawn tie-columns"), clause, s.T, s.DRAWN_WIDTH, enlarge),
            detail("tie-column-depth", _("Depth of drawn tie-columns"), clause, depth, s.DRAWN_DEPTH, enlarge),
            detail(
                "wall-length",
                _("Room for a tie-column at each end"),
                clause,
                in_kgf("min L", LEAST, CM, clause, 2 * maximum(s.T, self.masonry.least_column_depth)),
                s.L,
                _("Lengthen the wall, or mark it as a partition."),
            ),
        )

    def _proportions(self) -> tuple[Rule, ...]:
        masonry, clauses = self.masonry, self.masonry.clauses
        thinnest = in_kgf(
            "min t",
            LEAST,
            CM,
            clauses["thickness"],
            maximum(masonry.least_thickness, s.CLEAR_HEIGHT / masonry.most_slenderness),
        )
        return (
            detail("thickness", _("Thickness and slenderness"), clauses["thickness"], thinnest, s.T, _THICKEN),
            detail(
                "tie-column-spacing", _("Tie-column spacing"), clauses["columns"], s.WIDEST_GAP, MOST_GAP, _ADD_COLUMNS
            ),
            detail(
                "tie-column-placement",
                _("Tie-columns at ends and junctions"),
                clauses["columns"],
                COLUMNS_NEEDED,
                COLUMNS_PRESENT,
                _ADD_COLUMNS,
            ),
        )
