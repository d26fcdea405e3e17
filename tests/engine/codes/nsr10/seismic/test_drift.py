"""A.6: drift, stability and the gap to the neighbours."""

import numpy as np
import pytest
from pytest import approx

from tests.engine.codes.nsr10.seismic.support import CONCRETE, TWO, designed
from tests.support import WEIGHTLESS, box, checks, codes, column, failing, result_of


def test_p_delta_raises_drift_and_an_unstable_storey_fails():
    """A.6.2.3: drift grows by 1 / (1 - Q) once the stability index of A.6.2-2 is over 0.1."""
    settings = {"storeys.count": 2, "storeys.dead": 25, "walls.elastic_modulus": 900} | WEIGHTLESS
    result = result_of(box(1, 4), settings)
    stability, drift = checks(result, "stability")[0], checks(result, "drift")[0]
    shear = result["seismic"]["x"]["base_shear"]
    elastic = stability["demand"] * shear * 2.5 / (2 * 27 * 4)
    assert 0.02 < stability["demand"] < 0.1
    assert drift["demand"] == approx(elastic)
    soft = result_of(box(1, 4), settings | {"analysis.cracking": 0.1})
    q = checks(soft, "stability")[0]["demand"]
    assert checks(soft, "drift")[0]["demand"] == approx(q * soft["seismic"]["x"]["base_shear"] * 2.5 / 216 / (1 - q))
    assert "stability" in failing(soft)


def test_drift_may_leave_out_the_importance_factor_and_strength_may_not():
    """A.6.2.1.2."""
    settings = {"walls.system": "concrete", "walls.fc": 21, "storeys.count": 3}
    first, second = (result_of(box(5, 4), settings | {"site.use_group": group}) for group in ("I", "II"))
    eased = result_of(box(5, 4), settings | {"site.use_group": "II", "seismic.drift_without_importance": True})
    drifts = [checks(result, "drift")[0]["demand"] for result in (first, second, eased)]
    assert drifts == approx([drifts[0], 1.1 * drifts[0], drifts[0]])
    assert checks(eased, "shear") == checks(second, "shear")


def test_a_drift_that_fails_only_for_want_of_an_allowance_says_so():
    settings = {"walls.system": "concrete", "walls.fc": 21, "storeys.count": 3}
    drift = max(check["demand"] for check in checks(result_of(box(1.5, 6), settings), "drift")) / 2.5

    def hinted(ratio, **more):
        limit = {"seismic.drift_limit": 100 * drift / ratio}
        return "drift-allowance" in codes(result_of(box(1.5, 6), settings | limit | more))

    assert [hinted(ratio) for ratio in (0.99, 1.4, 1.45)] == [False, True, False]
    assert not hinted(1.4, **{"seismic.cracked_drift": True})


def test_drift_is_that_of_the_centre_of_mass_under_the_elastic_force():
    """A.6.3.1 and A.6.3.1.1, on two cantilevers of 3.6 m with shear deformation."""
    stiffness = 2 * 6750e3 * 0.15 / (3 * 2.5 / 3.6 + 4 * (2.5 / 3.6) ** 3)
    assert checks(result_of(box(), WEIGHTLESS), "drift")[0]["demand"] == approx(0.8125 * 54 / stiffness, abs=1e-6)


@pytest.mark.parametrize(("system", "limit"), [({}, 0.005), (CONCRETE, 0.01)])
def test_the_drift_limit_of_each_material(system, limit):
    """A.6.4.1 and table A.6.4-1."""
    assert checks(result_of(box(), system), "drift")[0]["capacity"] == approx(limit * 2.5)


def test_cracked_sections_may_take_seven_tenths_of_their_drift():
    """A.6.4.1.1."""
    plain, eased = (designed(box(), CONCRETE | {"seismic.cracked_drift": flag}) for flag in (False, True))
    assert column(eased, "drifts", "Δ") == approx(0.7 * column(plain, "drifts", "Δ"))


def test_only_slender_masonry_may_have_the_higher_limit():
    """A.6.4.1.3: 5 m high, the walls of 2 m along X are slender, and those of 6 m along Y are not."""
    result = result_of(box(2, 6), TWO | {"seismic.drift_limit": "1 %"})
    assert [check["capacity"] for check in checks(result, "drift", storey=1)] == approx([0.025, 0.0125])


@pytest.mark.parametrize(("storeys", "shares"), [(3, (0, 0, 0.01)), (4, (0.01, 0.02, 0.03))])
def test_the_gap_to_the_property_line(storeys, shares):
    """Table A.6.5-1: with no neighbour, with slabs that align, and with slabs that do not."""
    result = designed(box(6, 6), CONCRETE | {"storeys.count": storeys})
    assert [column(result, "gap", "", case)[-1] for case in range(3)] == approx(np.multiply(shares, 2500 * storeys))


def test_drift_takes_the_elastic_force_at_the_capped_period():
    """B.2.4.2.2: the force is not divided by R. A.6.2.1.1: the period is at most Cu Ta for drift too."""
    settings = {"site.soil": "B", "site.aa": 0.4, "storeys.height": 8, "walls.elastic_modulus": 200}
    result = result_of(box(), settings | WEIGHTLESS)
    sa = 1.2 * 0.2 / ((1.75 - 1.2 * 0.2) * 0.049 * 8**0.75)
    stiffness = 2 * 200e3 * 0.15 / (3 * 8 / 3.6 + 4 * (8 / 3.6) ** 3)
    assert checks(result, "drift")[0]["demand"] == approx(sa * 54 / stiffness)


def test_the_drift_limit_of_masonry():
    """A.6.4.1.4: 0.5 % of 2.5 m."""
    assert checks(result_of(box()), "drift")[0]["capacity"] == approx(0.0125)
