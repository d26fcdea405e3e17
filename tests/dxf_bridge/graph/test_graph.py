import numpy as np
import pytest
from pytest import approx

import aparejo
from aparejo import Continuous, Opening, Partition, Slab, TieColumn, Wall
from tests.support import box, build, by_wall, codes, corners, failing, result_of, ring

TWO = {"storeys.count": 2}


def axes(marks, settings=None, storey=1):
    walls = build(marks, settings).building.storeys[storey - 1].walls
    return {wall.id: tuple(np.round([*wall.start, *wall.end], 6).tolist()) for wall in walls}


def columns(marks, settings=None, storey=1):
    found = build(marks, settings).building.storeys[storey - 1].tie_columns
    return {tuple(np.round(column.at, 6).tolist()): column.origin for column in found}


def test_walls_are_named_by_direction_and_place():
    assert axes([*box(6, 4), Wall((3, 3), (2, 1))]) == {
        "MX1": (0, 0, 6, 0),
        "MX2": (0, 4, 6, 4),
        "MY1": (0, 0, 0, 4),
        "MY2": (6, 0, 6, 4),
        "MD1": (2, 1, 3, 3),
    }


def test_collinear_axes_that_touch_are_one_wall_even_at_a_junction():
    pieces = [Wall((0, 2), (3, 2)), Wall((6, 2), (3.002, 2)), Wall((1, 2), (2, 2)), Wall((3, 0), (3, 4))]
    assert axes([*box(6, 4), *pieces])["MX2"] == (0, 2, 6, 2)


def test_a_gap_an_opening_or_a_change_of_thickness_makes_two_walls():
    marks = [*box(6, 8), Wall((0, 2), (2, 2)), Wall((3, 2), (6, 2)), Opening((2, 0), (3, 0))]
    marks += [Wall((0, 4), (2, 4), 0.2), Wall((2, 4), (6, 4)), Opening((4, 8), (4, 8), width=1)]
    assert [(start, end) for name, (start, _y, end, _) in axes(marks).items() if name.startswith("MX")] == [
        (0, 2), (3, 6), (0, 2), (3, 6), (0, 2), (2, 6), (0, 3.5), (4.5, 6),
    ]  # fmt: skip


def test_only_what_reaches_the_foundation_is_structural():
    marks = [*box(6, 4), Opening((2, 0), (3, 0), storeys=1), Wall((3, 1), (3, 3), storeys=(2, 3), handle="UP")]
    result = result_of(marks, {"storeys.count": 3})
    assert by_wall(result, "end", 3) == by_wall(result, "end", 1)
    assert {message["handle"] for message in result["messages"] if message["code"] == "wall-not-continuous"} == {
        None,
        "UP",
    }


def test_the_longer_pier_upstairs_keeps_the_name():
    upstairs = axes([*box(6, 4), Opening((1, 0), (2, 0), storeys=2)], TWO, 2)
    assert (upstairs["MX1"], upstairs["MX3"]) == ((2, 0, 6, 0), (0, 0, 1, 0))


def test_continuous_lines_choose_the_structural_stretches():
    marks = [*box(6, 4), Continuous((0, 0), (2, 0)), Continuous((0, 4), (6, 4)), Continuous((0, 0), (0, 4))]
    assert axes(marks) == {"MX1": (0, 0, 2, 0), "MX2": (0, 4, 6, 4), "MY1": (0, 0, 0, 4)}


def test_partitions_stubs_and_walls_off_the_slab_only_weigh():
    result = result_of([*box(), Partition((1, 1), (3, 1)), Wall((2, 0), (2, 0.3)), Wall((3.6, 0), (8, 0), 0.2)])
    assert len(result["walls"]) == 4
    assert {"wall-too-short", "wall-outside-slab"} <= set(codes(result))


def test_tie_columns_stand_at_ends_and_junctions_and_no_further_apart_than_allowed():
    found = columns([*box(9, 3), Wall((1.4, 0), (1.4, 2))])
    assert sorted(x for x, y in found if y == 0) == approx([0, 1.4, 1.4 + 7.6 / 3, 9 - 7.6 / 3, 9])
    assert sorted(x for x, y in found if y == 3) == approx([0, 3, 6, 9])
    assert found[1.4, 2] == "laid-out"


def test_tie_columns_line_up_and_reach_the_foundation():
    marks = [*box(9, 3), Opening((2, 0), (3.2, 0), storeys=2)]
    lower, upper = (columns(marks, TWO | {"walls.thickness": [0.15, 0.1]}, storey) for storey in (1, 2))
    assert {(2, 0), (3.2, 0)} <= upper.keys() <= lower.keys()


def test_a_missing_tie_column_fails_and_is_proposed():
    drawn = [TieColumn(point) for point in corners(6, 3)[1:]]
    result = result_of([*box(6, 3), *drawn, TieColumn((3, 3))])
    assert {"tie-column-placement", "tie-column-spacing"} == failing(result)
    assert sorted(message["at"] for message in result["messages"] if message["code"] == "tie-column-missing") == [
        [0, 0],
        [3, 0],
    ]
    assert by_wall(result, "tie_columns")["MX1"] == [[6, 0]]


def test_a_drawn_column_upstairs_needs_one_under_it():
    marks = [*box(), *(TieColumn(point) for point in corners(3.6, 3)), TieColumn((2, 0), storeys=2)]
    assert columns(marks, TWO)[2, 0] == "missing"


def test_an_opening_that_misses_its_wall_stops_the_pass():
    result = result_of([*box(), Opening((1, 0.5), (2, 0.5), handle="V1")])
    assert (result["verdict"], failing(result)) == ("incomplete", {"markup"})


@pytest.mark.parametrize(
    ("code", "marks"),
    [
        ("mechanism", [Wall((0, y), (6, y + 0.02 * y)) for y in (0, 3)] + [Slab(corners(6, 3))]),
        ("mechanism", [Wall((0, 0), (6, 0)), Wall((0, 0), (0, 3)), Slab(corners(6, 3))]),
        ("no-slab", ring(corners(6, 3))),
        ("outline-crosses", [*ring(corners(6, 3)), Slab([(0, 0), (6, 3), (6, 0), (0, 3)])]),
        ("separate-buildings", [*box(), *ring(corners(3, 3, 3.8)), Slab(corners(3, 3, 3.8))]),
        ("walls-overlap", [*box(), Wall((1, 0), (3, 0), 0.25)]),
        ("walls-overlap", [*box(), Wall((0.5, 0.1), (3, 0.1))]),
        ("type-unknown", [*box(), Wall((1, 1), (3, 1), type="BLOCK")]),
        ("wall-width", [*box(), Wall((1, 1), (3, 1), 15)]),
        ("coordinates", [*box(), Wall((1, 1), (3, float("nan")))]),
    ],
)
def test_a_plan_that_cannot_stand_is_refused(code, marks):
    with pytest.raises(aparejo.InputError) as refused:
        aparejo.design(build(marks))
    assert refused.value.messages[0].code == code


def test_a_lintel_deeper_than_the_wall_over_its_door():
    marks, settings = [*box(), aparejo.Opening((1, 0), (2, 0), height=2.0)], {"analysis.model": "wide-column"}
    said = (
        [message.code for message in build(marks, settings | {"beams.depth": depth}).messages] for depth in (0.5, 0.6)
    )
    assert list(said) == [[], ["lintel-too-deep"]]
