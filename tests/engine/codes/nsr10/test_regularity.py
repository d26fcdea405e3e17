"""Regularity on the walls as drawn, and settings against what was measured."""

import pytest
from pytest import approx

import aparejo
from aparejo import Opening, Partition, Slab, Wall
from tests.engine.codes.nsr10.test_seismic import ELL, LOPSIDED, found
from tests.support import box, build, checks, corners, failing, result_of, ring

CONCRETE = {"walls.system": "concrete", "walls.fc": 28}
TWO = {"storeys.count": 2}


def cross_walls(kind=Wall, **options):
    return [kind((x, 0), (x, 8), **options) for x in (3, 6, 9)]


def test_cross_walls_missing_at_the_ground_make_a_weak_soft_storey():
    marks, settings = [*box(12, 8), *cross_walls(storeys=(2, 4))], CONCRETE | {"storeys.count": 4}
    assert {"4P", "1bA", "5bA"} <= found(marks, settings)
    result = result_of(marks, settings)
    (barred,) = checks(result, "stiff-on-soft")
    assert (barred["storey"], barred["ratio"]) == (1, approx(3 / 2))
    assert checks(result, "discontinuous-support")[0]["storey"] == 2
    assert result["seismic"]["y"]["reduction"] == approx(5 * 0.8 * 0.8)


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


@pytest.mark.parametrize(
    ("marks", "settings"),
    [
        (LOPSIDED, {"seismic.dismiss": ["1aP", "1bP"]}),
        (LOPSIDED, {"seismic.phi_p": 0.9}),
        ([*ring(ELL), Slab(ELL)], {"seismic.dismiss": ["2P"]}),
        (box(6, 6), TWO | {"walls.thickness": [0.12, 0.25], "seismic.phi_a": 1}),
        (box(2, 3), CONCRETE | {"seismic.phi_r": 1}),
        (box(6, 6), {"seismic.cracked_drift": True}),
        (box(6, 6), {"seismic.drift_limit": "1 %"}),
    ],
)
def test_a_setting_against_a_measure_stops_the_pass(marks, settings):
    assert "setting-contradicted" in failing(result_of(marks, settings))


@pytest.mark.parametrize(
    ("marks", "settings"),
    [
        (box(6, 6), {"seismic.phi_p": 1, "seismic.phi_a": 1, "seismic.dismiss": ["1aP"]}),
        ([*ring(ELL), Slab(ELL)], {"seismic.phi_p": 0.8}),
        ([*ring(ELL), Slab(ELL)], {"seismic.dismiss": ["2P"], "site.municipality": "Ibagué"}),
        (box(6, 6), CONCRETE | {"storeys.count": 4, "storeys.dead": [5, 12, 5, 5], "seismic.dismiss": ["2A"]}),
        (box(6, 6), CONCRETE | {"seismic.cracked_drift": True}),
    ],
)
def test_a_setting_that_the_code_allows_is_taken(marks, settings):
    assert "setting-contradicted" not in failing(result_of(marks, settings))


def test_an_attic_may_be_dismissed():
    attic = [Wall((3, 0), (3, 6)), Wall((0, 3), (3, 3))]
    lower = [*ring(corners(9, 6), storeys=1), Slab(corners(9, 6), storeys=1), *attic]
    marks = [*lower, *ring(corners(3, 6), storeys=2), Slab(corners(3, 6), storeys=2)]
    assert "3A" in found(marks, TWO)
    dismissed = aparejo.design(build(marks, TWO | {"seismic.dismiss": ["3A"]})).to_dict("en")
    assert "setting-contradicted" not in failing(dismissed)
