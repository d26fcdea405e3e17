"""A setting whose value is suspect, and the two checks by which a code finds them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from engine.model.building import Building
from engine.model.specs import Specs, WallType
from engine.text import Text

ROUNDING = 1 + 1e-6
"""A value that equals its limit stays within it, whatever unit it was written in."""


@dataclass(frozen=True)
class SuspectValue:
    """A setting whose value is implausible, with the reason."""

    key: str
    reason: Text
    """A whole sentence, which gives the limit."""
    storey: int = 1
    """The storey whose value it is, in a setting that is a list."""
    unit_confirms: bool = False
    """Whether writing its unit confirms it. One that contradicts the code or another value needs `[confirmed]`."""
    ordinary: tuple[float, float] | None = None
    """The plausible range, in kN and m, from which a mistaken unit is guessed."""
    remedy: Text | None = None


@dataclass(frozen=True)
class Plausibility:
    """A code's plausibility checks. A suspect value that is only a default is ignored, so they need not avoid it."""

    of_wall: Callable[[Specs, WallType, int], Iterable[SuspectValue]] = lambda _specs, _kind, _storey: ()
    """The check of the materials of one wall type in one storey."""
    of_building: Callable[[Building], Iterable[SuspectValue]] = lambda _building: ()
    """The check of loads, weights and the site."""
