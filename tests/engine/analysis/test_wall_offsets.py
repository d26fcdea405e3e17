"""The offsets of discontinuous walls, against lengths measured on paper."""

from pytest import approx

from aparejo import Wall
from engine.analysis.wall_offsets import wall_offsets
from tests.support import box, build


def offsets(*walls):
    return wall_offsets(build([*box(10, 8), *walls], {"storeys.count": 2}).building)


def test_a_wall_with_none_in_its_plane_below_is_offset_out_of_plane():
    (offset,) = offsets(Wall((2, 4), (6, 4), storeys=2))
    assert (offset.storey, offset.out_of_plane, offset.in_plane) == approx((2, 4, 0))


def test_an_in_plane_offset_is_the_unsupported_length_over_the_supported():
    (offset,) = offsets(Wall((1, 4), (3, 4), storeys=1), Wall((1, 4), (6, 4), storeys=2))
    assert (offset.out_of_plane, offset.in_plane) == approx((0, 3 / 2))
