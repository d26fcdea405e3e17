"""The seismic weight that is lumped at each floor."""

import numpy as np
from pytest import approx

import aparejo
from tests.support import WEIGHTLESS, box, build, result_of


def test_half_of_a_wall_goes_to_each_floor():
    result = result_of(box(), {"storeys.count": 2, "storeys.height": [3, 2.5], "walls.unit_weight": 24})
    walls = 13.2 * 0.15 * 24
    assert [storey["weight"] for storey in result["storeys"]] == approx(
        [54 + walls * 2.75, 54 + walls * 1.25], rel=0.01
    )


def test_the_polar_moment_of_a_rectangular_slab():
    """W (a² + b²) / 12 about its centre, plus W d² about a corner."""
    (floor,) = aparejo.analyse(build(box(6, 4), WEIGHTLESS)).floors
    assert (floor.total, *floor.centre) == approx((120, 3, 2))
    assert floor.polar_moment(floor.centre) == approx(120 * 52 / 12)
    assert floor.polar_moment(np.zeros(2)) == approx(120 * 52 / 12 + 120 * 13)
