"""Overhangs obey statics. Each expected value is a lever worked on paper."""

import numpy as np
import pytest
from pytest import approx

import aparejo
from aparejo import Beam, Partition, Slab, Void, Wall
from engine.analysis.gravity import DEAD, LIVE, load_takedown
from tests.engine.design.houses import SETTINGS, ordinary_house
from tests.support import WEIGHTLESS, box, build, corners, ring

ONE_WAY = {"slab_types.A.span": "y"}


def slab_loads(marks, settings=None, kind=DEAD):
    building = build(marks, settings).building
    loads = load_takedown(building).slab[:, kind]
    return {wall.id: load for wall, load in zip(building.storeys[0].walls, loads, strict=False)}


def change(marks, added, settings=None, kind=DEAD):
    before, after = slab_loads(marks, settings, kind), slab_loads([*marks, *added], settings, kind)
    return {name: after[name] - before[name] for name in before}


def test_a_one_way_overhang_is_a_beam_on_two_supports():
    # 6 m x 6 m x 5 kN/m2 = 180 kN, whose centre lies 1 m from MX1 and 3 m from MX2.
    found = slab_loads([*ring(corners(6, 4)), Slab(corners(6, 6, 0, -2), "A")], ONE_WAY)
    assert found == approx({"MX1": 135, "MX2": 45, "MY1": 0, "MY2": 0}, abs=1e-3)


def test_a_balcony_lifts_the_wall_behind_it():
    # 4 m x 4 m x 5 kN/m2 = 80 kN on a lever of 2 m, against a backspan of 4 m.
    house = [*box(6, 12), Wall((0, 4), (6, 4)), Wall((0, 8), (6, 8))]
    found = change(house, [Slab(corners(4, 4, 1, -4))])
    assert found == approx({"MX1": 120, "MX2": -40, "MX3": 0, "MX4": 0, "MY1": 0, "MY2": 0}, abs=0.01)


def test_a_balconys_own_live_load_has_its_own_couple():
    found = change(box(6, 4), [Slab(corners(2, 1, 2, -1), "B")], {"slab_types.B.live": 5}, LIVE)
    assert [found["MX1"], found["MX2"]] == approx([10 + 10 * 0.5 / 4, -10 * 0.5 / 4], abs=0.01)


def test_with_no_wall_straight_behind_the_side_walls_hold_it_down():
    marks = [Wall((0, 0), (4, 0)), Wall((0, 0), (0, 8)), Wall((4, 0), (4, 8)), Slab(corners(4, 8))]
    found = change(marks, [Slab(corners(2, 1, 1, -1))])
    assert found["MX1"] > 10 > 0 > found["MY1"]
    assert found["MY1"] == approx(found["MY2"])
    assert sum(found.values()) == approx(10)


def test_a_wall_on_the_tip_of_an_overhang_has_its_couple():
    marks = [*box(6, 4), Slab(corners(6, 1, 0, -1))]
    plain, loaded = (
        load_takedown(build(marks + more, {"storeys.count": 2}).building).line_loads[:2]
        for more in ([], [Partition((2, -0.9), (4, -0.9), 0.1, storeys=2)])
    )
    weight = 2 * 0.1 * 2.5 * 18
    assert loaded - plain == approx([weight * (1 + 0.9 / 4), -weight * 0.9 / 4], rel=1e-3)


def test_a_cantilever_beam_lifts_its_far_support():
    marks = [*box(6, 4), Beam((3, -2), (3, 4))]
    plain, loaded = (
        load_takedown(build(marks + more, {"storeys.count": 2}).building).line_loads[:2]
        for more in ([], [Partition((3, -2), (3, -1), 0.1, storeys=2)])
    )
    assert loaded - plain == approx([4.5 * (1 + 1.5 / 4), -4.5 * 1.5 / 4])


def test_a_beam_that_cantilevers_from_the_end_of_a_wall_bends_it():
    marks = [*ring(corners(6, 4))[::2], Wall((0, 1), (0, 3)), Wall((6, 0), (6, 4)), Beam((0, 3), (0, 3.7))]
    building = build([*marks, Slab(corners(6, 4), "A")], ONE_WAY).building
    row = [wall.id for wall in building.walls].index("MY1")
    assert load_takedown(building).moment[row, DEAD] == approx(0.15 * 0.25 * 24 * 0.7**2 / 2)


@pytest.mark.parametrize(
    "marks",
    [
        [*ring(corners(6, 4)), Slab(corners(6.15, 4.15, -0.075, -0.075))],
        [*box(7, 3.2), Void(corners(1, 2.6, 0.075, 0.3))],
        [*ring(corners(4, 5))[1:], Slab(corners(4, 5))],
    ],
    ids=["drawn to the outer face", "beside a stair well", "on three sides"],
)
def test_a_slab_that_spans_is_no_overhang(marks):
    overhangs = load_takedown(build(marks).building).floors[0].framing.overhangs
    assert overhangs is None or overhangs.areas.sum() < 0.1


@pytest.mark.parametrize("seed", range(4))
def test_the_couples_of_any_floor_balance_its_overhangs(seed):
    for floor in load_takedown(build(ordinary_house(seed), SETTINGS).building).floors:
        overhangs, cells = floor.framing.overhangs, floor.framing.cells
        couples, held = overhangs.couples, overhangs.anchored
        forces = couples.factors * overhangs.areas[couples.source]
        levers = overhangs.centroids - cells.points[overhangs.cell]
        assert held.mean() > 0.95
        assert forces.sum() == approx(0, abs=1e-9)
        assert forces @ couples.points == approx(overhangs.areas[held] @ levers[held], abs=1e-6)


def test_the_live_load_during_an_earthquake_follows_the_same_path():
    marks = [*box(6, 4), Slab(corners(2, 1, 2, -1))]
    takedown = aparejo.analyse(build(marks, WEIGHTLESS | {"storeys.live_seismic": 0.5})).gravity.takedown
    assert takedown.with_seismic_live().slab == approx(takedown.slab * np.array([1, 0.25, 0]))
