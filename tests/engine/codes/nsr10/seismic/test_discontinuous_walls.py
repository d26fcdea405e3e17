"""Walls that stop above the foundation."""

from pytest import approx

from tests.engine.codes.nsr10.seismic.support import CONCRETE, cross_walls, found
from tests.support import box, checks, result_of


def test_cross_walls_missing_at_the_ground_make_a_weak_soft_storey():
    """A.3.2.4.4 bars three walls that stand on two, and A.3.6.12 leaves their supports unchecked."""
    marks, settings = [*box(12, 8), *cross_walls(storeys=(2, 4))], CONCRETE | {"storeys.count": 4}
    assert {"4P", "1bA", "5bA"} <= found(marks, settings)
    result = result_of(marks, settings)
    (barred,) = checks(result, "stiff-on-soft")
    assert (barred["storey"], barred["ratio"]) == (1, approx(3 / 2))
    assert checks(result, "discontinuous-support")[0]["storey"] == 2
    assert result["seismic"]["y"]["reduction"] == approx(5 * 0.8 * 0.8)
