"""A design spectrum, with the factors that reduce it."""

from collections.abc import Mapping
from dataclasses import dataclass

from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.calc.checks import Check, Subject, not_checked
from engine.calc.expression import Expr, Quantity, Scope, when
from engine.design.response_tables import PERIOD
from engine.design.spectra import ordinates, plateau_periods, spectrum_range_checks
from engine.messages import Message
from engine.model.fields import Curve
from engine.text import Text, _
from engine.units import SECOND, G

A0 = Quantity("a0", _("Ground acceleration"), G)
PLATEAU = Quantity("c", _("Seismic coefficient"), G)
TA = Quantity("Ta", _("Start of the plateau"), SECOND)
TB = Quantity("Tb", _("End of the plateau"), SECOND)
Q = Quantity("Q", _("Seismic behaviour factor"))
_MIN_TA = 1e-3


def spectral_shape(falling: Expr) -> Expr:
    """The ordinate on the rising branch, the plateau or the falling branch, where it is `falling` times the plateau."""
    return when(PERIOD <= TA, A0 + (PLATEAU - A0) * PERIOD / TA, when(PERIOD <= TB, PLATEAU, PLATEAU * falling))


def curve_parameters(curve: Curve) -> dict[Quantity, float]:
    """The values of a0, c, Ta and Tb that an engineer's own curve implies."""
    start, end = (period or _MIN_TA for period in plateau_periods(curve))
    return {A0: curve.accelerations[0], PLATEAU: max(curve.accelerations), TA: start, TB: max(end, start)}


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The elastic spectrum of a site, from the edition's equation or the engineer's curve, and its reduction."""

    given: Mapping[Quantity, float]
    ordinate: Quantity
    ductility: Quantity
    reduction: Quantity
    """The whole divisor of the ordinate: Q', or Q' R'."""
    site: Mapping[Text, Text | str]
    curve: Curve | None = None
    curve_factor: float = 1.0

    def inputs(self, periods: ArrayLike) -> dict[Quantity, ArrayLike]:
        """The given values that vary with the period: the period itself, and the ordinate of an engineer's curve."""
        if self.curve is None:
            return {PERIOD: periods}
        return {PERIOD: periods, self.ordinate: ordinates(self.curve, periods) * self.curve_factor}

    def findings(self, period: float) -> tuple[list[Check], list[Message]]:
        """The checks that an engineer's own curve leaves unmade for a building of this period, and its warning."""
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
        """A scope in which any of the spectrum's quantities can be read at these periods."""
        return Scope({**self.given, **self.inputs(periods)})

    def elastic(self, periods: ArrayLike) -> Floats:
        """The elastic ordinates, in g."""
        return self.at(periods)[self.ordinate]

    def reduced(self, periods: ArrayLike) -> Floats:
        """The design ordinates, in g."""
        scope = self.at(periods)
        return scope[self.ordinate] / scope[self.reduction]
