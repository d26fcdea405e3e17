"""A rule of the code, and the record of applying it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.calc.expression import Quantity, Scope
from engine.text import Text
from engine.units import NUMBER, Unit

Status = Literal["pass", "fail", "not-checked"]
Verdict = Literal["pass", "fail", "incomplete"]

PASSING_RATIO = 1.000001
"""The largest ratio that passes. A value that equals its limit passes, whatever the rounding."""


@dataclass(frozen=True)
class Rule:
    """A requirement of a clause: `demand` may not exceed `capacity`."""

    name: str
    label: Text
    clause: str
    demand: Quantity
    capacity: Quantity
    axial: Quantity | None = None
    remedy: Text | None = None
    strength: bool = True
    """False for a rule of proportion or detailing, whose ratio is not one of demand to strength."""

    def ratio(self, scope: Scope) -> Floats:
        """Demand over capacity. It is infinite if the capacity is not positive, or either is not finite."""
        demand, capacity = scope[self.demand], scope[self.capacity]
        usable = np.isfinite(demand) & np.isfinite(capacity) & (capacity > 0)
        return np.where(usable, demand / np.where(usable, capacity, 1.0), np.inf)


@dataclass(frozen=True, slots=True)
class Subject:
    """What a row of a table is about.

    `element` is an element's id, and `member` labels what has none, such as an axis.
    """

    element: str | None = None
    storey: int | None = None
    member: Text | str | None = None
    at: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class Check:
    """The result of applying one rule to one subject under its governing combination.

    `demand`, `capacity` and `axial` are in kN and m whatever `unit` they are shown in, with compression positive.
    """

    subject: Subject
    name: str
    label: Text
    clause: str
    status: Status
    demand: float | None = None
    capacity: float | None = None
    ratio: float | None = None
    unit: Unit = NUMBER
    combination: str | None = None
    axial: float | None = None
    advice: Text | None = None
    """What would make it pass, or why it could not be made."""
    strength: bool = False

    @property
    def element(self) -> str | None:
        """The id of the wall or element that was checked, or None."""
        return self.subject.element

    @property
    def storey(self) -> int | None:
        """The storey that was checked, or None for the whole building."""
        return self.subject.storey

    @property
    def severity(self) -> tuple[int, float]:
        """A sort key that puts the worst last: detailing rules, strength ratios, checks not made, then failures."""
        rank = int(self.strength) if self.status == "pass" else 3 if self.status == "fail" else 2
        return rank, np.inf if self.ratio is None else round(self.ratio, 9)


def not_checked(subject: Subject, name: str, label: Text, clause: str, reason: Text) -> Check:
    """The record of a required check that could not be made. It keeps the verdict from being a pass."""
    return Check(subject, name, label, clause, "not-checked", advice=reason)


def verdict_of(checks: Iterable[Check]) -> Verdict:
    """ "fail" if any check fails, "pass" if there are checks and all pass, and otherwise "incomplete"."""
    statuses = {check.status for check in checks}
    if "fail" in statuses:
        return "fail"
    return "pass" if statuses == {"pass"} else "incomplete"
