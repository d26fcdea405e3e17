"""The stability of the building against overturning."""

from pytest import approx

from tests.engine.codes.nsr10.seismic.support import CONCRETE, designed
from tests.support import WEIGHTLESS, box, column, failing, result_of


def test_a_building_that_its_weight_cannot_hold_up_needs_its_foundation_designed():
    """A.3.1.4.

    Five equal floors put the force at 11/3 storeys: 0.7 x 0.8125 x 9.17 / 3.75 = 1.39 m, against half the width.
    """
    settings = CONCRETE | WEIGHTLESS | {"storeys.count": 5, "seismic.phi_r": 0.75, "analysis.cracking": 1}
    settings |= {"analysis.method": "static", "walls.thickness": 0.3}
    assert "overturning" in failing(result_of(box(2.7, 3), settings))
    assert "overturning" not in failing(result_of(box(2.9, 3), settings))
    assert "overturning" not in failing(result_of(box(2.7, 3), settings | {"seismic.overturning_held": True}))


def test_the_service_moment_against_the_weight():
    """B.2.3.1: 0.6 D with 0.7 E, for a floor of 54 kN at 2.5 m and R = 2."""
    result = designed(box(3.6, 3), WEIGHTLESS)
    assert column(result, "overturning", "0.7·Mx/R") == approx(0.7 * 0.8125 * 54 * 2.5 / 2)
    assert column(result, "overturning", "0.6·D·a") == approx([0.6 * 54 * 1.8, 0.6 * 54 * 1.5])
