"""NTC-Sismo 2004: spectra, Q' and base shear, against the norm's formulas worked out here."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.engine.codes.ntc.support import BARE, KGF, OF_2004, SOFT, WEIGHT, designed, house, one, unmet
from tests.support import column


def test_a_stiff_building_is_on_the_rising_branch_of_2004():
    """S 3, with Q' of S 4.1."""
    result = designed(house(), OF_2004, BARE, {"site.zone": "IIIa"})
    ratio = 2.5 / 8
    stiffness = 3 * 600 * 60 * 98.0665 * 0.15 / (3 * ratio + 4 * ratio**3)
    period = 2 * math.pi * math.sqrt(WEIGHT / 9.81 / stiffness)
    x = result.response.x
    assert (x.period, x.sa, x.reduction) == approx((period, 0.1 + 0.3 * period / 0.53, 1 + period / 0.53))
    assert x.base_shear == approx(x.sa * WEIGHT)


@pytest.mark.parametrize(
    ("settings", "sa", "reduction"),
    [
        ({"site.zone": "I"}, 0.16, 2),
        ({"site.zone": "IIIb", "site.use_group": "A"}, 0.675, 2),
        ({"site.zone": "IIId", "walls.unit": "concrete-hollow"}, 0.30, 1.5),
        ({"seismic.assume": [5]}, 0.32, 1.8),
        ({"seismic.assume": [5, 6]}, 0.32, 1.6),
    ],
)
def test_the_plateau_of_2004(settings, sa, reduction):
    """S 3, with Q by S 5.3 and S 5.4, and the factors of S 6.4 on Q'."""
    x = designed(house(), OF_2004, BARE, {"seismic.use_period": False}, settings).response.x
    assert (x.sa, x.reduction) == approx((sa, reduction))


def test_static_forces_beyond_tb_in_2004():
    """S 8.2."""
    result = designed(
        house(),
        OF_2004,
        BARE,
        SOFT,
        {"storeys.count": 3, "walls.shear_modulus": 80, "walls.thickness": 0.07, "analysis.method": "static"},
    )
    x, levels = result.response.x, np.array([2.5, 5, 7.5])
    q = (1.35 / x.period) ** 1.33
    k1, k2 = (1 - 0.5 * 1.33 * (1 - q)) * 3 / levels.sum(), 0.75 * 1.33 * (1 - q) * 3 / (levels**2).sum()
    assert q < 1
    expected = WEIGHT * (k1 * levels + k2 * levels**2) * max(q * 0.32, 0.08) / x.reduction
    assert column(result, "static-modal", "F")[::2] * 1000 * KGF == approx(expected)


def test_the_modal_base_shear_is_raised_to_its_minimum():
    """S 9.3."""
    tall = {"storeys.count": 8, "analysis.method": "modal", "seismic.dismiss": [2, 10]}
    result = designed(house(), OF_2004, BARE, tall)
    assert one(result, "base-shear", member="X").capacity == approx(0.8 * 0.32 / 2 * 8 * WEIGHT)
    assert "base-shear" in unmet(designed(house(), OF_2004, BARE, tall, {"analysis.scaling": False}))


def test_the_modal_base_shear_is_at_least_a0_times_the_weight():
    """S 9.3: far down the falling branch of zone II, 0.8 a / Q' is under a0 = 0.08."""
    result = designed(house(), OF_2004, BARE, SOFT, {"storeys.count": 8, "analysis.method": "modal"})
    x = result.response.x
    assert 0.8 * 0.32 * (1.35 / x.period) ** 1.33 / x.reduction < 0.08
    assert one(result, "base-shear", member="X").capacity == approx(0.08 * 8 * WEIGHT)


def test_static_forces_on_the_plateau():
    """S 8.1: c / Q' of the weight, shared by height."""
    result = designed(house(), OF_2004, BARE, {"storeys.count": 2, "seismic.use_period": False})
    base_shear = 0.32 / 2 * 2 * WEIGHT
    assert column(result, "static-modal", "F")[::2] * 1000 * KGF == approx([base_shear / 3, base_shear * 2 / 3])
