"""Tributary areas, against areas worked on paper and a fine grid of nearest walls."""

import numpy as np
import pytest
import shapely
from pytest import approx

from aparejo import Slab, Void, Wall
from tests.support import box, by_wall, corners, result_of, ring


def areas(marks, settings=None):
    return by_wall(result_of(marks, settings), "tributary_area")


def test_a_two_way_slab_follows_the_45_degree_rule():
    assert areas(box(6, 4)) == approx({"MX1": 8, "MX2": 8, "MY1": 4, "MY2": 4}, rel=1e-6)


@pytest.mark.parametrize(("span", "expected"), [("x", (0, 0, 12, 12)), ("y", (12, 12, 0, 0)), (90, (12, 12, 0, 0))])
def test_a_one_way_slab_bears_along_its_span(span, expected):
    found = areas(box(6, 4, type="JOISTS"), {"slab_types.JOISTS.span": span})
    assert list(found.values()) == approx(expected, abs=1e-6)


def test_a_slanted_span_in_a_square_room_is_shared_equally():
    assert list(areas(box(4, 4, type="A"), {"slab_types.A.span": 45}).values()) == approx([4] * 4)


def test_an_overhang_goes_to_the_wall_that_it_hangs_from():
    assert areas([*ring(corners(6, 4)), Slab(corners(6, 5, 0, -1))])["MX1"] == approx(8 + 6, rel=0.005)


def test_a_void_carries_nothing():
    assert areas([*box(6, 4), Void(corners(1, 1, 2.5, 0.5))]) == approx({"MX1": 7, "MX2": 8, "MY1": 4, "MY2": 4})


def test_areas_agree_with_a_fine_grid_of_nearest_walls():
    outline = [(0, 0), (9, 0), (9, 5), (6, 8), (0, 8)]
    result = result_of([*ring(outline), Wall((3, 0), (3, 4.5)), Wall((5, 3), (7.5, 4)), Slab(outline)])
    x, y = np.meshgrid(np.arange(0.013, 9, 0.04), np.arange(0.029, 8, 0.04))
    inside = shapely.contains_xy(shapely.Polygon(outline), x, y)
    axes = shapely.linestrings([(wall["start"], wall["end"]) for wall in result["walls"]])
    nearest = shapely.distance(shapely.points(x[inside], y[inside])[:, None], axes).argmin(axis=1)
    assert list(by_wall(result, "tributary_area").values()) == approx(np.bincount(nearest) * 0.04**2, rel=0.025)


def test_a_void_flush_with_the_edge_of_a_rotated_slab_is_left_out_of_the_areas():
    cos, sin = np.cos(0.5), np.sin(0.5)

    def rotated(points):
        return [(100 - x * cos - y * sin, y * cos - x * sin) for x, y in points]

    plan = rotated(corners(6.3, 6.75))
    marks = [*ring(plan), Slab(plan), Void(rotated(corners(1, 2.2, 0, 4.55)))]
    assert sum(areas(marks).values()) == approx(6.3 * 6.75 - 2.2)
