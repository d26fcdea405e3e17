"""The forces on diaphragms and on the anchors of walls."""

import numpy as np
import pytest
from pytest import approx

from aparejo import Slab
from tests.engine.codes.nsr10.seismic.support import ELL, TWO, designed
from tests.support import WEIGHTLESS, box, column, ring


def test_floor_accelerations_and_the_forces_that_follow():
    """A.3.6-3 with As = 0.325 and heq = 3.75 m, on the diaphragm (A.3.6.8.2) and the walls' anchors (A.3.6.10)."""
    result = designed(box(), TWO | WEIGHTLESS)
    accelerations = np.array([0.325 + (0.8125 - 0.325) * 2.5 / 3.75, 0.8125 * 5 / 3.75])
    assert column(result, "diaphragms", "ai") == approx(accelerations)
    assert column(result, "diaphragms", "Fp") == approx(54 * accelerations)
    assert column(result, "diaphragms", "Fa") == approx(18 * 0.15 * 2.5 * accelerations)


@pytest.mark.parametrize(("marks", "factor"), [(box(), 1), ([*ring(ELL), Slab(ELL)], 1.25)])
def test_a_plan_irregularity_raises_the_force_on_connections(marks, factor):
    """A.3.6.8.4, in high hazard."""
    result = designed(marks)
    assert column(result, "diaphragms", "", 1) == approx(factor * column(result, "diaphragms", "Fp"))


def test_the_anchorage_force_is_at_least_a_tenth_of_the_walls_weight():
    """A.3.6.10: at Aa = 0.05 on soil A, the first of four floors has ai = 0.04 + (0.1 - 0.04) / 3."""
    calm = {"site.municipality": None, "site.aa": 0.05, "site.av": 0.1, "site.soil": "A"}
    result = designed(box(), calm | {"storeys.count": 4} | WEIGHTLESS)
    assert column(result, "diaphragms", "ai")[0] == approx(0.06)
    assert column(result, "diaphragms", "Fa")[0] == approx(0.1 * 18 * 0.15 * 2.5)
