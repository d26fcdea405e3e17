"""The length and symmetry of walls under Title E, against lengths and areas added up here."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.nsr10.title_e.support import GOVERNS, TWO_STOREYS
from tests.support import box, checks, codes, corners, failing, result_of, ring


def in_x(result, name, storey=1):
    return checks(result, name, storey=storey)[0]


def test_minimum_length_of_two_storeys_and_of_a_light_roof():
    """E.3.6.4: Lmin by E.3.6-1. Popayán has Aa = 0.25, so Mo = 21."""
    settings = GOVERNS | {"storeys.count": 2, "slab_types.LIGHT.diaphragm": "flexible", "slab_types.LIGHT.dead": 0.8}
    walls, plan = ring(corners(8, 6)), corners(8, 6)
    heavy = result_of([*walls, aparejo.Slab(plan)], settings)
    light = result_of([*walls, aparejo.Slab(plan, storeys=1), aparejo.Slab(plan, "LIGHT", storeys=2)], settings)
    demands = [in_x(result, "wall-length", storey)["demand"] for result in (heavy, light) for storey in (1, 2)]
    assert demands == approx([21 * area / 150 for area in (96, 48, 80, 32)])
    assert in_x(heavy, "wall-length")["capacity"] == approx(16)


def test_symmetry_and_walls_in_one_plane():
    """E.3.6.6 (E.3.6-2), and E.3.6.3."""
    result = result_of([*box(8, 6), aparejo.Opening((1, 6), (6, 6))], GOVERNS)
    assert in_x(result, "wall-symmetry")["demand"] == approx(abs(3 * 6 / 11 - 3) / 6)
    assert (in_x(result, "wall-plane")["demand"], in_x(result, "wall-plane")["capacity"]) == approx((8, 5.5))
    assert {"wall-symmetry", "wall-plane", "opening-width"} <= failing(result)


def test_an_upper_wall_under_half_the_length_below_does_not_count():
    """E.1.3.4.1.1."""
    result = result_of([*box(8, 6), aparejo.Opening((2, 0), (3, 0), storeys=2)], GOVERNS | {"storeys.count": 2})
    assert in_x(result, "wall-length", 2)["capacity"] == approx(8 + 5)


def test_a_heavy_roof_is_not_light_for_being_flexible():
    result = result_of(box(8, 6, type="T"), GOVERNS | {"slab_types.T.diaphragm": "flexible", "slab_types.T.dead": 6})
    assert in_x(result, "wall-length")["demand"] == approx(21 * 48 / 150)


@pytest.mark.parametrize(("storeys", "length"), [(1, 14), ((1, 2), 28)])
def test_only_walls_that_reach_the_roof_count_towards_the_minimum_length(storeys, length):
    """E.3.6.5."""
    inner = [aparejo.Wall((0, y), (7, y), storeys=storeys) for y in (3, 6)]
    result = result_of([*box(7, 9), *inner], TWO_STOREYS)
    check = in_x(result, "wall-length")
    assert (check["demand"], check["capacity"]) == approx((21 * 2 * 63 / 150, length))
    assert codes(result).count("title-e-wall-stops") == (2 if storeys == 1 else 0)


def test_the_walls_of_a_one_storey_part_reach_their_own_roof():
    upper = [*ring(corners(6, 7)), aparejo.Slab(corners(6, 7), storeys=2)]
    back = [aparejo.Wall(*ends, storeys=1) for ends in (((0, 7), (0, 9)), ((0, 9), (6, 9)), ((6, 9), (6, 7)))]
    result = result_of([*upper, *back, aparejo.Slab(corners(6, 9), storeys=1)], TWO_STOREYS)
    assert [check["capacity"] for check in checks(result, "wall-length", storey=1)] == approx([18, 18])


@pytest.mark.parametrize(("lean", "counted"), [(0.8, 18), (1.7, 9)])
def test_a_side_wall_on_a_slightly_skew_boundary_counts_by_its_projection(lean, counted):
    plan = [(0, 0), (6, 0), (6 + lean, 9), (0, 9)]
    result = result_of([*ring(plan), aparejo.Slab(plan)], GOVERNS)
    assert checks(result, "wall-length")[1]["capacity"] == approx(counted)
