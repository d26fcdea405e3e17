"""Regularity counts the walls that do not reach the foundation."""

from aparejo import Opening, Partition, Wall
from tests.engine.codes.nsr10.seismic.support import TWO, cross_walls, found
from tests.support import box


def test_the_same_walls_are_regular_if_they_reach_the_ground_or_are_partitions():
    assert found([*box(12, 8), *cross_walls()], TWO) == set()
    assert found([*box(12, 8), *cross_walls(Partition, storeys=2, thickness=0.1)], TWO) == set()


def test_a_wall_over_a_door_is_regular():
    assert found([*box(8, 8), *(Opening((3, y), (4, y), height=2.1, storeys=1) for y in (0, 8))], TWO) == set()


def test_a_row_of_shop_doors_is_a_weak_storey():
    doors = [Opening((x, y), (x + 2, y), height=2.1, storeys=1) for x in (1, 4, 7) for y in (0, 6)]
    assert "5bA" in found([*box(10, 6), *doors], TWO)


def test_a_wall_that_moves_in_its_plane_is_4a():
    marks = [*box(12, 8), Wall((1, 4), (3, 4), storeys=1), Wall((7, 4), (9, 4), storeys=(2, 3))]
    assert "4A" in found(marks, {"storeys.count": 3})
