"""Limits on proportions and detailing, as opposed to checks of strength."""

from engine.calc.checks import Rule
from engine.calc.expression import Quantity
from engine.text import Text, _

MIN_ALLOWED, MAX_ALLOWED = _("Minimum allowed"), _("Maximum allowed")


def limit_rule(
    name: str, label: Text, clause: str, demand: Quantity, capacity: Quantity, remedy: Text | None = None
) -> Rule:
    """A rule of proportion or detailing, whose ratio says nothing of how heavily an element is stressed."""
    return Rule(name, label, clause, demand, capacity, remedy=remedy, strength=False)
