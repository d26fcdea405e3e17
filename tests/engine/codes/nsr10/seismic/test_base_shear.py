"""A.4 and A.5: the base shear and its distribution."""

import numpy as np
import pytest
from pytest import approx

import aparejo
from engine.calc.expression import evaluate
from engine.codes.nsr10.hazard.period import PERIOD
from engine.codes.nsr10.seismic.base_shear import EXPONENT
from tests.support import WEIGHTLESS, box, build, by_wall, failing, result_of


def test_storey_forces_grow_with_height():
    """A.4.3: Vs = Sa W by A.4.3-1, shared between the floors by A.4.3-2."""
    result = result_of(box(), {"storeys.count": 2} | WEIGHTLESS)
    assert [by_wall(result, "shear_elastic", storey)["MX1"]["x"] for storey in (1, 2)] == approx(
        [0.8125 * 54, 0.8125 * 54 * 2 / 3]
    )


def test_modal_shear_of_two_storeys_by_cqc():
    """A.5.4.4."""
    settings = {"storeys.count": 2, "analysis.method": "modal", "analysis.scaling": False} | WEIGHTLESS
    bending, shearing = 2 * 6750e3 * 0.15 * 3.6**3 / 12, 2 * 2700e3 * 0.15 * 3.6 / 1.2
    flexibility = 2.5**3 / bending * np.array([[1 / 3, 5 / 6], [5 / 6, 8 / 3]]) + 2.5 / shearing * np.array(
        [[1, 1], [1, 2]]
    )
    values, shapes = np.linalg.eigh(flexibility)
    first, second = 0.8125 * 54 * shapes.sum(axis=0) ** 2
    r = np.sqrt(values[0] / values[1])
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    assert aparejo.analyse(build(box(), settings)).x.base_shear == approx(
        np.sqrt(first**2 + second**2 + 2 * rho * first * second)
    )
    assert aparejo.analyse(build(box(), settings | {"analysis.combination": "srss"})).x.base_shear == approx(
        np.hypot(first, second)
    )


def test_a_square_plan_with_equal_periods_has_no_cross_shear():
    for combination in ("cqc", "srss"):
        result = result_of(
            box(4, 4), {"storeys.count": 3, "analysis.method": "modal", "analysis.combination": combination}
        )
        assert by_wall(result, "shear_elastic")["MY1"]["x"] == approx(0, abs=1e-3)


def test_modal_results_are_scaled_unless_switched_off():
    """A.5.4.5: a regular building's modal base shear is at least 0.8 Vs. The modes reach the 90 % of A.5.4.2."""
    settings = {"storeys.count": 6, "analysis.method": "modal"}
    scaled, raw = (result_of(box(5, 4), settings | {"analysis.scaling": scaling}) for scaling in (True, False))
    weight = sum(storey["weight"] for storey in scaled["storeys"])
    assert scaled["seismic"]["x"]["base_shear"] == approx(0.8 * 0.8125 * weight)
    assert by_wall(scaled, "shear_elastic")["MX1"]["x"] == approx(0.4 * 0.8125 * weight)
    assert "base-shear-scaling" in failing(raw) - failing(scaled)
    assert min(sum(mode["mass_ratio"][axis] for mode in scaled["modes"]) for axis in "xy") >= 0.9


@pytest.mark.parametrize(("period", "exponent"), [(0.2, 1), (0.5, 1), (1.5, 1.5), (2.5, 2), (4, 2)])
def test_the_exponent_of_the_height_grows_with_the_period(period, exponent):
    """A.4.3.2."""
    assert evaluate(EXPONENT, {PERIOD: period}) == approx(exponent)


def test_an_irregular_building_is_scaled_to_90_percent():
    """A.5.4.5: an irregular building's modal base shear is at least 0.9 Vs."""
    result = result_of(box(5, 4), {"storeys.count": 6, "analysis.method": "modal", "seismic.assume": ["2A"]})
    weight = sum(storey["weight"] for storey in result["storeys"])
    assert result["seismic"]["x"]["base_shear"] == approx(0.9 * 0.8125 * weight)
