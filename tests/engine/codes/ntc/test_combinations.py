"""The load combinations of the norm on criteria and actions."""

import numpy as np
import pytest
from pytest import approx

import aparejo
from engine.codes.ntc.combinations import load_combinations
from tests.engine.codes.ntc.support import BARE, HARD, OF_2004, OF_2023, designed, house, one
from tests.support import box, corners


def test_each_slab_brings_its_own_instantaneous_load_to_its_walls():
    marks = [*house()[:-1], aparejo.Slab(corners(4, 6)), aparejo.Slab(corners(4, 6, 4), "STORE")]
    result = designed(marks, OF_2004, BARE, {"slab_types.STORE.live": 4, "slab_types.STORE.live_seismic": 3})
    left, right = (one(result, "shear", name).axial for name in ("MY1", "MY3"))
    assert right / left == approx(8 / 6, rel=1e-3)


def test_other_steel_may_bring_another_governing_combination():
    marks = [*house(), *(aparejo.Opening((3, y), (5, y), height=2.1, sill=0) for y in (0, 6))]
    light, heavy = (
        designed(marks, OF_2004, HARD, {"steel.MX1.bars": bars, "steel.MX1.bar_size": size})
        for bars, size in ((4, 3), (8, 6))
    )
    pulled, pressed = (one(result, "axial", "MX1", 1) for result in (light, heavy))
    assert pulled.axial < 0 < pressed.axial and pulled.combination != pressed.combination


@pytest.mark.parametrize(("edition", "dead", "live"), [(OF_2004, 1.4, 1.4), (OF_2023, 1.3, 1.5)])
def test_the_load_factors_on_gravity(edition, dead, live):
    """CyA 3.4.1 a, on a wall that carries a quarter of a square slab."""
    result = designed(box(3.6, 3.6), edition, BARE, {"storeys.live": 2.0})
    assert one(result, "axial", "MX1").demand == approx((dead * 5 + live * 2) * 3.6**2 / 4, rel=1e-3)


def test_the_earthquake_acts_with_every_sign_and_with_30_percent_across():
    """CyA 3.4.1: 1.1 on every load, or 0.9 on a dead load that helps. 100/30 by S 2.5 (S 8.7 in 2004)."""
    signs = [(x, y) for main in (1.1, -1.1) for other in (0.33, -0.33) for x, y in ((main, other), (other, main))]
    expected = {(dead, live, *pair) for dead, live in ((1.1, 1.1), (0.9, 0)) for pair in signs}
    _gravity, *seismic = load_combinations(1.4, 1.4).values()
    assert {(each.dead, each.seismic_live, *np.round(each.earthquake, 9)) for each in seismic} == expected
