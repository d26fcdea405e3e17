"""NTC-Sismo 2004, chapter 6."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, OF_2004, designed, errors, house
from tests.support import corners, ring

SLOT = [(0, 0), (12, 0), (12, 8), (6.5, 8), (6.5, 4), (5.5, 4), (5.5, 8), (0, 8)]


@pytest.mark.parametrize(
    ("marks", "settings", "factor"),
    [
        (house(), {}, 1),
        (house(16, 6), {}, 0.9),
        ([*house(), aparejo.Void(corners(1.5, 1.5, 1, 0.5)), aparejo.Void(corners(1.5, 1.5, 5.5, 4))], {}, 0.9),
        ([*ring(corners(12, 8)), aparejo.Slab(SLOT)], {"seismic.dismiss": [1]}, 0.9),
        ([*house(), aparejo.Wall((0.5, 0.5), (7.5, 0.5), 0.6)], {}, 0.7),
        (house(), {"storeys.count": 3, "storeys.dead": [5, 7, 5], "seismic.dismiss": [10]}, 0.9),
    ],
)
def test_regularity_of_2004(marks, settings, factor):
    """The conditions of S 6.1 and S 6.3, and their factors in S 6.4."""
    assert designed(marks, OF_2004, BARE, {"seismic.use_period": False}, settings).response.x.reduction == approx(
        2 * factor
    )


def test_a_condition_of_2004_that_fails_as_measured_cannot_be_dismissed():
    long = house(16, 5)
    assert designed(long, OF_2004).verdict == "pass"
    result = designed(long, OF_2004, {"seismic.dismiss": [3]})
    assert result.verdict == "incomplete" and "3" in errors(result, "regularity-overruled")[0]
