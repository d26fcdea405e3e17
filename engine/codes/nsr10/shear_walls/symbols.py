"""X."""

from collections.abc import Iterable

from engine.calc.checks import Rule
from engine.calc.expression import Expr, Quantity, minimum
from engine.design.limits import MAX_ALLOWED
from engine.design.load_tables import THICKNESS
from engine.text import Text, _
from engine.units import FACTOR, KN, KN_M, KPA, N_MM_SYSTEM, NUMBER, M, Unit

CLEAR_HEIGHT = Quantity("h'", _("Clear height"), M, "D.5.4.3")
PU = Quantity("Pu", _("Axial load"), KN)
VU = Quantity("Vu", _("Shear"), KN)
MU = Quantity("Mu", _("Moment"), KN_M)
OUT_OF_PLANE_LOAD = Quantity("w", _("Face load, its weight times ai/R"), KPA, "A.3.6.10")

MAX_SLENDERNESS = 25  # C.14.5.3.1, D.5.4.3.1, D.10.3.3, E.3.5.1
MAX_CLEAR_HEIGHT = Quantity("max h'", MAX_ALLOWED, M, "D.10.3.3, D.10.6.3", MAX_SLENDERNESS * THICKNESS)
THICKEN = _("Thicken the wall.")
DIAGRAM_MOMENT = Quantity("φMn", _("From the interaction diagram of this run"), KN_M)


def in_n_mm(symbol: str, label: Text, unit: Unit, clause: str, equation: Expr) -> Quantity:
    """A quantity whose equation is written in N, mm and MPa, as NSR-10 writes its empirical equations."""
    return Quantity(symbol, label, unit, clause, equation, N_MM_SYSTEM)


def flexure_rule(clause: str, weakenings: Iterable[Quantity]) -> Rule:
    """A diagram is no formula. It shrinks with the worst of these shares, so that overtyping can never help it."""
    kept = Quantity("", _("Least share of what this run had"), FACTOR, equation=minimum(1, *weakenings), for_edits=True)
    strength = Quantity("φMn", _("Strength in bending"), KN_M, clause, DIAGRAM_MOMENT * kept)
    remedy = _(
        "Give it more steel at its ends or, if no more fits, lengthen or thicken it, or add walls in its direction."
    )
    return Rule("flexure", _("Bending in plane"), clause, MU, strength, PU, remedy)


def retained_share(quantity: Quantity) -> tuple[Quantity, Quantity]:
    """The quantity's value in this run, and its present share of that."""
    analysed = Quantity(quantity.symbol, _("In this run"), quantity.unit, for_edits=True)
    label = _("Share of {symbol} that is left", symbol=quantity.symbol)
    return analysed, Quantity("", label, NUMBER, equation=(quantity + 1e-12) / (analysed + 1e-12), for_edits=True)
