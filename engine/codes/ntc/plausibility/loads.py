"""The minimum live loads of the norm on criteria and actions, and the weights of slabs and walls."""

from collections.abc import Iterator

from engine.codes.ntc.units import KGF_M2, KGF_M3
from engine.codes.plausibility.loads import SlabInUse, check_dead_load, slabs_in_use
from engine.codes.plausibility.materials import check_unit_weights
from engine.codes.plausibility.suspect_values import SuspectValue
from engine.model.building import Building
from engine.text import _

FLAT_ROOF, SLOPING_ROOF = (100, 70), (40, 20)
"""The maximum and the instantaneous live load, in kgf/m²."""
_FIELDS = (("live", _("maximum")), ("live_seismic", _("instantaneous")))
_TOLERANT_KGF = 0.96 * KGF_M2.size
"""Lets 1.8 kN/m² stand for 190 kgf/m²."""


def check_loads(building: Building, dwelling: tuple[int, int]) -> Iterator[SuspectValue]:
    """The suspect weights and live loads. `dwelling` holds the maximum and the instantaneous load, in kgf/m²."""
    yield from check_unit_weights(building, KGF_M3)
    for used in slabs_in_use(building):
        yield from check_dead_load(used, KGF_M2)
        if used.slab.live < dwelling[0] * _TOLERANT_KGF or used.slab.live_seismic < dwelling[1] * _TOLERANT_KGF:
            yield from _check_floor(used, dwelling) if used.is_floor else _check_roof(used)


def _check_floor(used: SlabInUse, dwelling: tuple[int, int]) -> Iterator[SuspectValue]:
    for (field, which), lower in zip(_FIELDS, dwelling, strict=True):
        reason = _("The norm's {which} live load is {lower} kgf/m² on a dwelling's floor.", which=which, lower=lower)
        yield from used.check_minimum(field, lower * _TOLERANT_KGF, reason)


def _check_roof(used: SlabInUse) -> Iterator[SuspectValue]:
    for (field, which), flat, sloping in zip(_FIELDS, FLAT_ROOF, SLOPING_ROOF, strict=True):
        reason = _(
            "The norm's {which} live load is {flat} kgf/m² on a flat roof, and {sloping} on one that slopes over 5 %.",
            which=which,
            flat=flat,
            sloping=sloping,
        )
        under_any = list(used.check_minimum(field, sloping * _TOLERANT_KGF, reason))
        yield from under_any
        # The drawing does not give the slope. A light roof has one, and a slab seldom does.
        if not under_any and not used.is_light:
            yield from used.check_minimum(field, flat * _TOLERANT_KGF, reason, unit_confirms=True)
