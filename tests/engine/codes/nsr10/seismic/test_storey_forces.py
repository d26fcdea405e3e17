"""The table of forces by storey."""

import numpy as np
from pytest import approx

from tests.engine.codes.nsr10.seismic.support import TWO, designed
from tests.support import WEIGHTLESS, box, column


def test_each_floor_has_its_force_and_its_accidental_torque():
    """A.4.3-2 gives two equal floors a third and two thirds of Vs. A.3.6.7.1 shifts each by 5 % of the width."""
    result = designed(box(3.6, 3), TWO | WEIGHTLESS)
    forces = 0.8125 * 108 * np.array([1, 2, 1, 2]) / 3
    assert column(result, "storey-forces", "Fx") == approx(forces)
    assert column(result, "storey-forces", "Mt") == approx(forces * 0.05 * np.array([3, 3, 3.6, 3.6]))
