"""A.4.2: the period at which the spectrum is read."""

import math

from pytest import approx

import aparejo
from tests.support import WEIGHTLESS, box, build


def test_a_long_period_is_capped():
    """A.4.2.1: the period is at most Cu Ta, with Cu by A.4.2-2 and Ta by A.4.2-3."""
    x = aparejo.analyse(build(box(), {"storeys.count": 10, "analysis.method": "static", "site.soil": "B"})).x
    assert x.period == approx((1.75 - 1.2 * 0.2) * 0.049 * 25**0.75)
    assert x.sa == approx(1.2 * 0.2 / x.period)


def test_cu_is_at_least_1_2():
    """A.4.2-2: on soil E, 1.75 - 1.2 × 0.20 × 3.2 is only 0.98."""
    x = aparejo.analyse(build(box(), {"storeys.count": 10, "analysis.method": "static", "site.soil": "E"})).x
    assert x.period == approx(1.2 * 0.049 * 25**0.75)


def test_the_period_of_the_static_method_is_rayleighs():
    """A.4.2-1, which for one storey is that of an oscillator: 54 kN on two cantilevers with shear deformation."""
    stiffness = 2 * 6750e3 * 0.15 / (3 * 2.5 / 3.6 + 4 * (2.5 / 3.6) ** 3)
    period = aparejo.analyse(build(box(), WEIGHTLESS)).x.period
    assert period == approx(2 * math.pi * math.sqrt(54 / 9.81 / stiffness), rel=1e-3)
