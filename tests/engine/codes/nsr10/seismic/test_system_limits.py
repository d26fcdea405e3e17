"""The limits on the building as a whole."""

import pytest
from pytest import approx

from aparejo import Slab
from engine.codes.nsr10.seismic.system_limits import supervision_messages, undesigned_walls
from tests.engine.codes.nsr10.plans import LOW
from tests.engine.codes.nsr10.seismic.support import CONCRETE, TWO
from tests.support import box, build, checks, corners, failing, result_of, ring


def test_concrete_over_masonry_is_barred():
    """A.3.2.4."""
    marks = [*ring(corners(6, 6), storeys=1), *ring(corners(6, 6), storeys=2, type="C"), Slab(corners(6, 6))]
    settings = {"storeys.count": 2, "wall_types.C.system": "concrete", "wall_types.C.fc": 21}
    assert "system-mixing" in failing(result_of(marks, settings))


@pytest.mark.parametrize(
    ("settings", "name", "limit"),
    [({}, "system-storeys", 2), (LOW, "system-height", 18), (CONCRETE, "system-height", 50), ({}, "system-use", 1)],
)
def test_the_limits_of_each_system(settings, name, limit):
    """Table A.3-1."""
    assert checks(result_of(box(), settings), name)[0]["capacity"] == limit


def test_the_minimum_area_of_confined_walls():
    """D.10.3.4: N Aa Ap / 20 by D.10.3-1, against two walls of 3.6 m."""
    check = checks(result_of(box(), TWO), "wall-area", storey=1)[0]
    assert (check["demand"], check["capacity"]) == approx((2 * 0.25 * 10.8 / 20, 2 * 3.6 * 0.15))


@pytest.mark.parametrize(("storeys", "minimum"), [(2, 0.1), (3, 0.2)])
def test_masonry_needs_stiffness_in_both_directions(storeys, minimum):
    """D.1.4.1.1."""
    short, long = (1 / (3 * 2.5 / length + 4 * (2.5 / length) ** 3) for length in (3, 3.6))
    check = checks(result_of(box(), {"storeys.count": storeys}), "stiffness-ratio", storey=1)[0]
    assert (check["demand"], check["capacity"]) == approx((minimum, short / long), abs=1e-5)


def test_a_wall_that_no_system_designed_earns_no_pass():
    """A.3: every wall of the seismic system must be designed."""
    (check,) = undesigned_walls(build(box()).building, {("MX1", 1), ("MX2", 1), ("MY1", 1)})
    assert (check.element, check.status, check.clause) == ("MY2", "not-checked", "A.3")


@pytest.mark.parametrize(("group", "required"), [("II", False), ("III", True), ("IV", True)])
def test_essential_buildings_need_the_damage_threshold(group, required):
    """A.12."""
    assert ("damage-threshold" in failing(result_of(box(), CONCRETE | {"site.use_group": group}))) == required


@pytest.mark.parametrize(("soil", "required"), [("C", False), ("D", True)])
def test_a_long_period_on_soft_soil_needs_soil_interaction(soil, required):
    """A.3.4.2.2(e). This slender tower's period is far over 2 Tc, which is 1.2 s on soil D."""
    result = result_of(box(2, 2), CONCRETE | {"storeys.count": 14, "site.soil": soil})
    assert ("soil-interaction" in failing(result)) == required


def test_an_engineers_spectrum_must_reach_the_buildings_period(tmp_path):
    """A.2.9."""
    (tmp_path / "site.csv").write_text("0,0.9\n0.01,0.9")
    (check,) = checks(result_of(box(), {"site.spectrum": str(tmp_path / "site.csv")}), "spectrum-range")
    assert (check["status"], check["clause"]) == ("not-checked", "A.2.9")


@pytest.mark.parametrize(("count", "needed"), [(4, False), (5, True)])
def test_supervision_is_needed_from_2000_m2(count, needed):
    """D.1.3.1, with floors of 400 m²."""
    assert bool(supervision_messages(build(box(20, 20), {"storeys.count": count}).building)) == needed
