"""Doors and windows need not line up from one storey to the next."""

import random

import pytest
from pytest import approx

from aparejo import Opening, Slab, Wall
from tests.support import box, build, codes, corners, result_of, ring

ROOMS = [*box(6, 8), Wall((0, 4), (6, 4))]
HOUSE = {"storeys.count": 2, "storeys.dead": 4.0, "site.municipality": "Barranquilla", "site.soil": "B", "walls.fm": 12}


def front(storeys, *spans):
    return [Opening((first, 0), (last, 0), storeys=storeys) for first, last in spans]


def levels(result, code):
    return {message["level"] for message in result["messages"] if message["code"] == code}


def test_the_upper_lintel_runs_on_to_the_next_structural_pier():
    marks = [*ROOMS, *front(1, (1, 2.5)), *front(2, (2, 3.5))]
    [lintel] = build(marks, HOUSE).building.storeys[1].beams
    assert (*lintel.start, *lintel.end) == approx((1, 0, 3.5, 0))
    result = result_of(marks, HOUSE)
    assert (result["verdict"], levels(result, "wall-not-continuous")) == ("pass", {"info"})
    assert "long-overhang" not in codes(result)


def test_wall_over_a_window_and_the_stub_beside_it_is_lintel():
    assert result_of([*ROOMS, *front(1, (0.3, 2.1)), *front(2, (1.4, 2.8))], HOUSE)["verdict"] == "pass"


@pytest.mark.parametrize(
    ("below", "count", "passes"), [((2, 4), 2, True), ((1.5, 4.5), 2, False), ((2, 4), 3, False)], ids=str
)
def test_a_pier_may_stand_on_a_short_lintel_for_one_storey(below, count, passes):
    marks = [*ROOMS, *front(1, below), *front((2, count), (1, 2.5), (3.5, 5))]
    result = result_of(marks, HOUSE | {"storeys.count": count})
    assert (result["verdict"] == "pass", "discontinuous-wall" not in codes(result)) == (passes, passes)
    assert levels(result, "pier-on-lintel") == {"warning"}


def test_a_door_below_does_not_excuse_a_wall_that_runs_on_into_the_room():
    marks = [*ROOMS, Wall((3, 0), (3, 1.9), storeys=1), Opening((3, 1), (3, 1.9), storeys=1)]
    assert "discontinuous-wall" in codes(result_of([*marks, Wall((3, 0), (3, 3), storeys=2)], HOUSE))


@pytest.mark.parametrize(
    ("pieces", "windows", "expected"),
    [
        ([(0, 2.75), (3.95, 8)], [(1, 2.5), (4.2, 5.7)], [(1, 5.7)]),
        ([(0, 2.75), (3.95, 8)], [(1, 2.5)], [(1, 3.95)]),
        ([(0, 6.75)], [(5, 6.5)], [(5, 8)]),
        ([(0, 2.75), (5.3, 8)], [(1, 2.5)], [(1, 2.75)]),
    ],
    ids=["to a lintel", "to a wall", "to a cross wall", "too far"],
)
def test_a_lintel_that_ends_on_a_stub_spans_the_door_beside_it(pieces, windows, expected):
    marks = [*box(8, 4)[1:], *(Wall((first, 0), (last, 0)) for first, last in pieces), *front(1, *windows)]
    assert [(beam.start[0], beam.end[0]) for beam in build(marks).building.storeys[0].beams] == [
        approx(each) for each in expected
    ]


def staggered_house(seed):
    """Six rooms. Each storey has its own windows in the front and the back, and its own doors inside."""
    chance = random.Random(seed)
    x, width, y1, y2, depth = (round(chance.uniform(-0.3, 0.3) + each, 2) for each in (3.5, 7, 3.5, 7, 10.5))
    marks = [*ring(corners(width, depth)), Slab(corners(width, depth)), Wall((x, 0), (x, depth))]
    marks += [Wall((0, y), (width, y)) for y in (y1, y2)]
    for left, right in ((0, x), (x, width)):
        for y, storey in ((y, storey) for y in (0, y1, y2, depth) for storey in (1, 2)):
            size = chance.uniform(0.9, 1.8) if y in (0, depth) else 0.8
            start = chance.choice([left + 0.15, right - size - 0.3, chance.uniform(left + 0.3, right - size - 0.3)])
            if y in (0, depth) or chance.random() < 0.5:
                marks.append(Opening((start, y), (start + size, y), storeys=storey))
    return marks


@pytest.mark.parametrize("seed", range(10))
def test_a_house_whose_openings_do_not_line_up_passes(seed):
    result = result_of(staggered_house(seed), HOUSE)
    assert result["verdict"] == "pass"
    assert {each["code"] for each in result["messages"] if each["level"] != "info"} <= {"wall-too-short"}
