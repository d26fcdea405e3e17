"""The limits on drift, and second-order (P-delta) effects."""

import pytest
from pytest import approx

from tests.engine.codes.ntc.support import BARE, EDITIONS, OF_2004, OF_2023, SOFT, WEIGHT, designed, house, one, unmet


@pytest.mark.parametrize(
    ("code", "settings", "limit"),
    [
        (OF_2004, {}, 0.0025),
        (OF_2004, {"reinforcement.all_walls": True}, 0.0035),
        (OF_2004, {"walls.unit": "clay-hollow"}, 0.0015),
        (OF_2023, {"reinforcement.all_walls": True}, 0.010),
        (OF_2023, {"walls.unit": "clay-hollow"}, 0.004),
        (OF_2023, {"storeys.count": 7}, 0.002),
        (OF_2023, {"seismic.irregularities": ["torsion", "setbacks"]}, 0.0035),
        (OF_2023, {"seismic.irregularities": ["5.2.2"]}, 0.003),
        (OF_2023, {"site.use_group": "A"}, 0.0015),
    ],
)
def test_drift_limits(code, settings, limit):
    """M 3.2.3.2 of 2004, and table 4.3.3 of 2023 with its factors for irregularity."""
    assert one(designed(house(), code, BARE, settings), "drift", storey=1, member="X").capacity == approx(limit)


@EDITIONS
def test_second_order_effects_are_ignored_only_under_a_small_drift(edition):
    """S 8.6 of 2004 and S 2.4.1 of 2023: 0.08 V / W."""
    result = designed(house(), edition, BARE)
    x = result.response.x
    assert one(result, "second-order", member="X").capacity == approx(0.08 * x.base_shear / x.reduction / WEIGHT)
    assert "second-order" in unmet(designed(house(), edition, BARE, SOFT, {"storeys.count": 4}))
