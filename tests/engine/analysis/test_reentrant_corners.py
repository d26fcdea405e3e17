"""Re-entrant corners and open areas, against ratios worked on paper."""

from pytest import approx

from aparejo import Slab, Void
from engine.analysis.plan_shape import open_area_ratio, slab_voids
from engine.analysis.reentrant_corners import reentrant_corner_ratio, reentrant_depth_ratio
from tests.support import build, corners, ring

ELL = [(0, 0), (10, 0), (10, 5), (6, 5), (6, 8), (0, 8)]
SLOT = [(0, 0), (10, 0), (10, 8), (5.5, 8), (5.5, 2), (4.5, 2), (4.5, 8), (0, 8)]


def plan_of(outline, *voids):
    building = build([*ring(outline), Slab(outline), *voids]).building
    return building.storeys[0], building.axes


def test_the_corner_of_an_l_is_measured_by_its_shorter_projection():
    """The corner is 4 m of 10 by 3 m of 8, and the convex hull adds a triangle of 6 m² to the floor's 68."""
    assert reentrant_corner_ratio(*plan_of(ELL)) == approx(3 / 8)
    assert open_area_ratio(*plan_of(ELL)) == approx(6 / 74)


def test_a_narrow_slot_is_measured_by_its_depth():
    assert reentrant_corner_ratio(*plan_of(SLOT)) == approx(1 / 10)
    assert reentrant_depth_ratio(*plan_of(SLOT)) == approx(6 / 8)


def test_a_void_is_open_area_and_no_reentrant_corner():
    plan = plan_of(corners(10, 8), Void(corners(2, 3, 4, 2)))
    assert reentrant_depth_ratio(*plan) == 0
    assert open_area_ratio(*plan) == approx(6 / 80)
    assert [void.area for void in slab_voids(*plan)] == approx([6], rel=1e-3)
