"""The minimum plausible height of a storey, under any code."""

from collections.abc import Iterator

from engine.codes.plausibility.suspect_values import ROUNDING, SuspectValue
from engine.model.building import Building
from engine.text import _

MIN_HEIGHT = 2.0


def check_storey_heights(building: Building) -> Iterator[SuspectValue]:
    """The heights of storeys too low to stand in. The top one of several may be an attic or the base of a tank."""
    for storey in building.storeys[:-1] or building.storeys:
        if storey.height * ROUNDING < MIN_HEIGHT:
            reason = _("A storey has at least {lower:g} m from floor to floor.", lower=MIN_HEIGHT)
            yield SuspectValue("storeys.height", reason, storey.number, unit_confirms=True)
