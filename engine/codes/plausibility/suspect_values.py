"""A doubt about one setting, and the two places where a code raises them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from engine.model.building import Building
from engine.model.specs import Specs, WallType
from engine.text import Text

ROUNDING = 1 + 1e-6
"""A value that equals its limit stays within it, whatever unit it was written in."""


@dataclass(frozen=True)
class SuspectValue:
    """Why the value of a setting is hard to believe."""

    key: str
    reason: Text
    """A whole sentence, which gives the limit."""
    storey: int = 1
    """Which value of a list."""
    unit_confirms: bool = False
    """Whether a written unit settles it. One that contradicts the code or another value needs `[confirmed]`."""
    ordinary: tuple[float, float] | None = None
    """The believable values, in kN and m, from which a slip of unit is guessed."""
    remedy: Text | None = None


@dataclass(frozen=True)
class Plausibility:
    """A code's tests of the settings. Doubts about a default are dropped, so they need not be avoided."""

    of_wall: Callable[[Specs, WallType, int], Iterable[SuspectValue]] = lambda _specs, _kind, _storey: ()
    """The materials of one wall type in one storey."""
    of_building: Callable[[Building], Iterable[SuspectValue]] = lambda _building: ()
    """Loads, weights and the site."""
