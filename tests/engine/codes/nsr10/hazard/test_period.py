"""A.4.2: the period at which the spectrum is read."""

from pytest import approx

import aparejo
from tests.support import box, build


def test_a_long_period_is_capped():
    """A.4.2.1: the period is at most Cu Ta, with Cu by A.4.2-2 and Ta by A.4.2-3."""
    x = aparejo.analyse(build(box(), {"storeys.count": 10, "analysis.method": "static", "site.soil": "B"})).x
    assert x.period == approx((1.75 - 1.2 * 0.2) * 0.049 * 25**0.75)
    assert x.sa == approx(1.2 * 0.2 / x.period)
