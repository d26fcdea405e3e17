"""Where a diaphragm narrows."""

from pytest import approx

from aparejo import Slab, Void, Wall
from engine.analysis.diaphragm_constrictions import find_constrictions
from tests.support import build, corners, ring


def test_a_stair_across_the_floor_is_a_constriction_and_a_wall_between_slabs_is_not():
    def constrictions(marks):
        building = build([*ring(corners(12, 4)), Wall((4, 0), (4, 4)), *marks]).building
        return find_constrictions(building.storeys[0], building.axes)

    (stair,) = constrictions([Slab(corners(12, 4)), Void(corners(2, 3, 8, 1))])
    assert (stair.place, stair.width, stair.area_share) == approx((9, 1, 33 / 42))
    assert not constrictions([Slab(corners(3.93, 4)), Slab(corners(7.93, 4, 4.07))])
