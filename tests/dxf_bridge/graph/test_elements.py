"""Walls, openings, slabs, beams and tie-columns are entities of the model, with ids and their marks' handles."""

import pytest
from pytest import approx

from aparejo import Beam, Opening, Partition, Slab, TieColumn, Wall
from tests.support import build, corners, random_house, ring

SIDES = ring(corners(6, 4))[1:]
DOOR = Opening((2, 0), (3, 0), height=2.1, handle="D1")
FRONTS = {
    "over an unbroken axis": [Wall((0, 0), (6, 0), handle="A1")],
    "across a gap in the axis": [Wall((0, 0), (2, 0), handle="A1"), Wall((3, 0), (6, 0), handle="A2")],
}


def storeys_of(marks, count=1):
    return build([*SIDES, Slab(corners(6, 4), handle="S1"), *marks], {"storeys.count": count}).building.storeys


def fronts(storey):
    return [line for line in storey.wall_lines if line.start[1] == line.end[1] == 0]


@pytest.mark.parametrize("front", FRONTS.values(), ids=FRONTS)
def test_a_wall_with_a_door_is_one_wall_line_with_a_hole_and_two_piers(front):
    (storey,) = storeys_of([*front, DOOR])
    (line,) = fronts(storey)
    (door,) = line.openings
    assert (line.start, line.end, line.handle) == ((0, 0), (6, 0), "A1")
    assert (door.start, door.end, door.sill, door.head, door.handle) == ((2, 0), (3, 0), 0, approx(2.1), "D1")
    assert [(pier.start[0], pier.end[0], pier.line) for pier in line.piers] == [(0, 2, line.id), (3, 6, line.id)]
    assert set(line.piers) < set(storey.walls)


def test_a_bare_gap_or_a_change_of_thickness_ends_a_wall_line():
    (bare,) = storeys_of(FRONTS["across a gap in the axis"])
    (unlike,) = storeys_of([Wall((0, 0), (2, 0)), Wall((3, 0), (6, 0), 0.2), DOOR])
    assert len(fronts(bare)) == len(fronts(unlike)) == 2


def test_a_wall_over_a_door_is_whole_though_its_piers_are_not():
    door = Opening((2, 0), (3, 0), height=2.1, storeys=1)
    (lower,), (upper,) = map(fronts, storeys_of([Wall((0, 0), (6, 0)), door], 2))
    assert (upper.id, upper.length, upper.openings, len(upper.piers)) == (lower.id, 6, (), 2)


def test_each_kind_keeps_its_marks_handle():
    marks = [Beam((3, 0), (3, 4), handle="B1"), TieColumn((0, 0), handle="K"), Partition((1, 1), (1, 3), handle="P1")]
    (storey,) = storeys_of([Wall((0, 0), (6, 0)), *marks])
    assert [each.handle for each in (*storey.slabs, *storey.beams)] == ["S1", "B1"]
    assert {column.at: column.handle for column in storey.tie_columns if column.handle} == {(0, 0): "K"}
    assert [(line.handle, line.piers) for line in storey.wall_lines if not line.structural] == [("P1", ())]


@pytest.mark.parametrize("seed", range(3))
def test_ids_are_unique_in_a_storey_and_do_not_depend_on_the_order_of_drawing(seed):
    def ids(marks):
        storeys = build(marks, settings).building.storeys
        kinds = ("wall_lines", "walls", "openings", "beams", "slabs", "tie_columns")
        return [[each.id for kind in kinds for each in getattr(storey, kind)] for storey in storeys]

    marks, settings = random_house(seed)
    assert all(len(set(own)) == len(own) for own in ids(marks))
    assert ids(marks) == ids(marks[::-1])
