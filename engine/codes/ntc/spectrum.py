"""A design spectrum, with the factors that reduce it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.calc.checks import Check, Subject, not_checked
from engine.calc.expression import Expr, Quantity, Scope, when
from engine.codes.ntc.symbols import A0, PERIOD, PLATEAU, TA, TB
from engine.design.results import spectrum_range_checks
from engine.messages import Message
from engine.model.fields import Curve
from engine.text import Text, _

_PLATEAU_SHARE = 0.99
_INSTANT = 1e-3


def three_branches(falling: Expr) -> Expr:
    """`falling` is the ordinate beyond Tb over the plateau's."""
    return when(PERIOD <= TA, A0 + (PLATEAU - A0) * PERIOD / TA, when(PERIOD <= TB, PLATEAU, PLATEAU * falling))


def corners_of(curve: Curve) -> dict[Quantity, float]:
    periods, ordinates = np.array(curve.periods), np.array(curve.accelerations)
    top = periods[ordinates >= _PLATEAU_SHARE * ordinates.max()]
    start = float(top[0]) if top[0] > periods[0] else _INSTANT
    return {A0: float(ordinates[0]), PLATEAU: float(ordinates.max()), TA: start, TB: max(float(top[-1]), start)}


@dataclass(frozen=True, eq=False)
class Spectrum:
    given: Mapping[Quantity, float]
    ordinate: Quantity
    ductility: Quantity
    reduction: Quantity
    """All that divides the ordinate: Q', or Q' R'."""
    site: Mapping[Text, Text | str]
    curve: Curve | None = None
    curve_factor: float = 1.0

    def inputs(self, periods: ArrayLike) -> dict[Quantity, ArrayLike]:
        """What depends on the period and is no formula."""
        if self.curve is None:
            return {PERIOD: periods}
        read = np.interp(np.asarray(periods, dtype=float), self.curve.periods, self.curve.accelerations)
        return {PERIOD: periods, self.ordinate: read * self.curve_factor}

    def findings(self, period: float) -> tuple[list[Check], list[Message]]:
        """What an engineer's own curve leaves unknown, for a building of this period."""
        if self.curve is None:
            return [], []
        pending = spectrum_range_checks(self.curve, period, "S 3")
        if not pending and self.given[TA] == self.curve.periods[-1]:
            reason = _(
                "{file} ends while it still rises, so it does not give Ta, on which Q' depends.", file=self.curve.name
            )
            pending = [not_checked(Subject(), "spectrum-range", _("Range of the spectrum"), "S 3", reason)]
        text = _("The spectrum is the engineer's own, and was not compared with the norm's for the site.")
        return pending, [Message("warning", "own-spectrum", text)]

    def at(self, periods: ArrayLike) -> Scope:
        return Scope({**self.given, **self.inputs(periods)})

    def elastic(self, periods: ArrayLike) -> Floats:
        return self.at(periods)[self.ordinate]

    def reduced(self, periods: ArrayLike) -> Floats:
        scope = self.at(periods)
        return scope[self.ordinate] / scope[self.reduction]
