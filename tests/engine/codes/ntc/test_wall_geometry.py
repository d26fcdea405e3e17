"""How the slabs restrain each wall, and where its tie-columns are."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import EDITIONS, OF_2023, designed, house, one
from tests.support import box, column, corners


def test_interior_and_end_walls_are_told_apart():
    eaves = [*house()[:-1], aparejo.Slab(corners(8.8, 6.8, -0.4, -0.4))]
    result = designed(eaves, OF_2023)
    assert column(result, "walls", "k") == approx([1, 0.8, 1] * 2)
    assert column(result, "walls", "FE") == approx([0.6, 0.7, 0.6] * 2)
    beside_a_void = designed([*house(), aparejo.Void(corners(2.5, 1.5, 0.5, 3.1))], OF_2023)
    assert column(beside_a_void, "walls", "k")[1] == 1


@EDITIONS
@pytest.mark.parametrize(("side", "count"), [(3.6, 2), (3.72, 3)])
def test_tie_columns_lie_within_one_and_a_half_clear_heights(edition, side, count):
    """M 5.1.1 of 2004 and M 6.2.1.1 of 2023.

    Storeys of 2.50 m under a slab of 0.10 m give 3.60 m.
    """
    result = designed(box(side, side), edition)
    assert {len(wall.tie_columns) for wall in result.project.building.walls} == {count}
    assert one(result, "tie-column-spacing", "MX1").capacity == approx(3.6)
