"""A.2.6 and A.4.2: the elastic design spectrum, and the period at which it is read."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.calc.expression import Quantity, Scope, maximum, minimum, when
from engine.design.spectra import ordinates, plateau_periods
from engine.model.fields import Curve
from engine.text import _
from engine.units import FACTOR, SECOND, G, M

AA = Quantity("Aa", _("Peak acceleration coefficient"), clause="A.2.2")
AV = Quantity("Av", _("Peak velocity coefficient"), clause="A.2.2")
FA = Quantity("Fa", _("Soil factor, short periods"), clause="A.2.4-3")
FV = Quantity("Fv", _("Soil factor, intermediate periods"), clause="A.2.4-4")
IMPORTANCE = Quantity("I", _("Importance factor"), clause="A.2.5-1")

MIN_CU = 1.2
BUILDING_HEIGHT = Quantity("h", _("Height of the building"), M)
MODEL_PERIOD = Quantity("Tm", _("Period of the model"), SECOND, "A.4.2.1")
TA = Quantity("Ta", _("Approximate period"), SECOND, "A.4.2-3", 0.049 * BUILDING_HEIGHT**0.75)
CU = Quantity("Cu", _("Factor on the longest period"), FACTOR, "A.4.2-2", maximum(1.75 - 1.2 * AV * FV, MIN_CU))
PERIOD = Quantity("T", _("Period"), SECOND, "A.4.2.1", minimum(MODEL_PERIOD, CU * TA))

T0 = Quantity("T0", _("Start of the plateau"), SECOND, "A.2.6-6", 0.1 * AV * FV / (AA * FA))
TC = Quantity("Tc", _("End of the plateau"), SECOND, "A.2.6-2", 0.48 * AV * FV / (AA * FA))
TL = Quantity("TL", _("Start of the long periods"), SECOND, "A.2.6-4", 2.4 * FV)
SA = Quantity(
    "Sa",
    _("Spectral acceleration"),
    G,
    "A.2.6.1",
    when(
        PERIOD <= TC,
        2.5 * AA * FA * IMPORTANCE,
        when(PERIOD <= TL, 1.2 * AV * FV * IMPORTANCE / PERIOD, 1.2 * AV * FV * TL * IMPORTANCE / PERIOD**2),
    ),
)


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
        return plateau_periods(self.curve) if self.curve else (0.0, float(Scope(self.given)[TC]))

    def reduction(self, full: float, period: float) -> float:
        """A.2.9.4: a curve that rises to its plateau has a smaller R on the way up."""
        start = self.plateau[0]
        return min(full, (full - 1) * period / start + 1) if start else full
