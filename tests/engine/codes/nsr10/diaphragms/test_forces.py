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
