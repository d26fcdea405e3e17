"""A.2.6: the elastic design spectrum."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.calc.expression import Quantity, Scope, when
from engine.codes.nsr10.hazard.coefficients import AA, AV, FA, FV, IMPORTANCE
from engine.codes.nsr10.hazard.period import PERIOD
from engine.design.spectra import ordinates, plateau_periods
from engine.model.fields import Curve
from engine.text import _
from engine.units import SECOND, G

T0 = Quantity("T0", _("Start of the plateau"), SECOND, "A.2.6-6", 0.1 * AV * FV / (AA * FA))
TC = Quantity("Tc", _("End of the plateau"), SECOND, "A.2.6-2", 0.48 * AV * FV / (AA * FA))
TL = Quantity("TL", _("Start of the long periods"), SECOND, "A.2.6-4", 2.4 * FV)
# A.2.6-1 up to TL and A.2.6-5 beyond. The plateau is A.2.6-3.
_FALLING = when(PERIOD <= TL, 1.2 * AV * FV * IMPORTANCE / PERIOD, 1.2 * AV * FV * TL * IMPORTANCE / PERIOD**2)
SA = Quantity("Sa", _("Spectral acceleration"), G, "A.2.6.1", when(PERIOD <= TC, 2.5 * AA * FA * IMPORTANCE, _FALLING))


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The code's curve for the given values, or the user's own. The plateau holds down to T = 0 in every mode."""

    given: dict[Quantity, float]
    ground_acceleration: float
    """As, the value at T = 0 for A.3.6-3."""
    curve: Curve | None = None

    def __call__(self, periods: ArrayLike) -> Floats:
        if self.curve:
            return ordinates(self.curve, periods) * self.given[IMPORTANCE]
        return Scope({**self.given, PERIOD: periods})[SA]

    @property
    def plateau(self) -> tuple[float, float]:
        """The periods at which the plateau starts and ends."""
        return plateau_periods(self.curve) if self.curve else (0.0, float(Scope(self.given)[TC]))

    def r_factor(self, full: float, period: float) -> float:
        """The R that applies at a period: less than `full` on the rising branch of a curve that has one (A.2.9.4)."""
        start = self.plateau[0]
        return min(full, (full - 1) * period / start + 1) if start else full
