"""B.4.2.1: the minimum live loads."""

from collections.abc import Iterator

from engine.codes.plausibility.loads import check_dead_load, slabs_in_use
from engine.codes.plausibility.suspect_values import SuspectValue
from engine.model.building import Building
from engine.text import _
from engine.units import KILOGRAM_FORCE, KPA

# The tables give each load in kN/m² and in kgf/m², and the second is 2 % less.
MIN_LIVE, MIN_LIGHT_ROOF_LIVE = 180 * KILOGRAM_FORCE, 35 * KILOGRAM_FORCE
_FLOOR = _("A floor takes a live load of at least 1.8 kN/m² (table B.4.2.1-1).")
_ROOF = _("A roof that is not of steel or timber takes a live load of at least 1.8 kN/m² (table B.4.2.1-2).")
_LIGHT_ROOF = _(
    "A roof of steel or timber takes a live load of at least 0.5 kN/m², or 0.35 if it slopes over 15° "
    "(table B.4.2.1-2)."
)


def check_loads(building: Building) -> Iterator[SuspectValue]:
    """The suspect dead loads, and the live loads under the minimum for a floor or a roof."""
    for used in slabs_in_use(building):
        yield from check_dead_load(used, KPA)
        if used.slab.live >= MIN_LIVE:
            continue
        if used.is_floor:
            yield from used.check_minimum("live", MIN_LIVE, _FLOOR)
        elif used.is_light:
            yield from used.check_minimum("live", MIN_LIGHT_ROOF_LIVE, _LIGHT_ROOF)
        else:
            yield from used.check_minimum("live", MIN_LIVE, _ROOF)
