"""X."""

from collections.abc import Iterable

from engine.calc.checks import Rule
from engine.calc.expression import Quantity, minimum
from engine.text import Text, _
from engine.units import FACTOR, KN, KN_M, KPA, NUMBER, M

CLEAR_HEIGHT = Quantity("h'", _("Clear height"), M, "D.5.4.3")
PU = Quantity("Pu", _("Axial load"), KN)
VU = Quantity("Vu", _("Shear"), KN)
MU = Quantity("Mu", _("Moment"), KN_M)
OUT_OF_PLANE_LOAD = Quantity("w", _("Face load, its weight times ai/R"), KPA, "A.3.6.10")

THICKEN = _("Thicken the wall.")
DIAGRAM_MOMENT = Quantity("φMn", _("From the interaction diagram of this run"), KN_M)


def flexure_rule(clause: str, remedy: Text, weakenings: Iterable[Quantity]) -> Rule:
    """A diagram is no formula. It shrinks with the worst of these shares, so that overtyping can never help it."""
    kept = Quantity("", _("Least share of what this run had"), FACTOR, equation=minimum(1, *weakenings), for_edits=True)
    strength = Quantity("φMn", _("Strength in bending"), KN_M, clause, DIAGRAM_MOMENT * kept)
    return Rule("flexure", _("Bending in plane"), clause, MU, strength, PU, remedy)


def share_of_analysed(quantity: Quantity) -> tuple[Quantity, Quantity]:
    """The quantity's value in this run, and its present share of that."""
    analysed = Quantity(quantity.symbol, _("In this run"), quantity.unit, for_edits=True)
    label = _("Share of {symbol} that is left", symbol=quantity.symbol)
    return analysed, Quantity("", label, NUMBER, equation=(quantity + 1e-12) / (analysed + 1e-12), for_edits=True)
