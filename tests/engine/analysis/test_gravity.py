import numpy as np
import pytest
import shapely
from pytest import approx

import aparejo
from aparejo import Beam, Opening, Partition, Slab, Void, Wall
from engine.design.bond_beams.runs import bond_beam_runs
from tests.support import WEIGHTLESS, box, build, by_wall, codes, corners, random_house, result_of, ring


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


def test_a_beam_hands_its_slab_to_its_two_ends():
    found = areas([*box(8, 4, type="A"), Beam((3, 0), (3, 4))], {"slab_types.A.span": "x"})
    assert found == approx({"MX1": 8, "MX2": 8, "MY1": 6, "MY2": 10})


def test_a_beam_on_a_beam_follows_the_lever_rule_twice():
    plain = [*box(8, 4), Beam((4, 0), (4, 4)), Beam((4, 1), (8, 1))]
    loaded = [*plain, Partition((5.5, 1), (6.5, 1), 0.1, storeys=2)]
    before, after = (
        aparejo.analyse(build(marks, {"storeys.count": 2})).gravity.axial[:4, 0] for marks in (plain, loaded)
    )
    assert after - before == approx(0.1 * 2.5 * 18 * np.array([0.375, 0.125, 0, 0.5]), abs=1e-6)


def test_a_lintel_hands_its_slab_to_the_piers():
    found = areas([*box(6, 4, type="A"), Opening((1, 0), (3, 0))], {"slab_types.A.span": "y"})
    assert [found["MX1"], found["MX2"]] == approx([2 * 2, 4 * 2])


def test_a_beam_that_rests_on_nothing_is_reported():
    result = result_of([*box(6, 4), Beam((2, 2), (4, 2), handle="B1")])
    assert "beam-unsupported" in codes(result)
    assert by_wall(result, "tributary_area")["MX1"] == approx(8)


def test_areas_agree_with_a_fine_grid_of_nearest_walls():
    outline = [(0, 0), (9, 0), (9, 5), (6, 8), (0, 8)]
    result = result_of([*ring(outline), Wall((3, 0), (3, 4.5)), Wall((5, 3), (7.5, 4)), Slab(outline)])
    x, y = np.meshgrid(np.arange(0.013, 9, 0.04), np.arange(0.029, 8, 0.04))
    inside = shapely.contains_xy(shapely.Polygon(outline), x, y)
    axes = shapely.linestrings([(wall["start"], wall["end"]) for wall in result["walls"]])
    nearest = shapely.distance(shapely.points(x[inside], y[inside])[:, None], axes).argmin(axis=1)
    assert list(by_wall(result, "tributary_area").values()) == approx(np.bincount(nearest) * 0.04**2, rel=0.025)


def test_sill_and_lintel_still_weigh():
    def weight(*openings):
        response = aparejo.analyse(build([*box(6, 4), Partition((0, 2), (6, 2), 0.1), *openings]))
        return response.gravity.axial[:, 0].sum() + response.gravity.takedown.on_ground

    assert weight() - weight(Opening((2, 2), (3.5, 2), height=1.0, sill=0.9)) == approx(1.5 * 1.0 * 0.1 * 18)


def test_half_of_a_wall_goes_to_each_floor():
    result = result_of(box(), {"storeys.count": 2, "storeys.height": [3, 2.5], "walls.unit_weight": 24})
    walls = 13.2 * 0.15 * 24
    assert [storey["weight"] for storey in result["storeys"]] == approx(
        [54 + walls * 2.75, 54 + walls * 1.25], rel=0.01
    )


@pytest.mark.parametrize("seed", range(8))
def test_reactions_sum_to_the_weight(seed):
    marks, settings = random_house(seed)
    response = aparejo.analyse(build(marks, settings | {"walls.unit_weight": 24}))
    building, gravity = response.building, response.gravity
    slabs = [slab for storey in building.storeys for slab in storey.slabs]
    others = sum(weight.per_metre * weight.length for storey in building.storeys for weight in storey.line_loads)
    walls = sum(wall.length * wall.thickness * 2.5 * 24 for wall in building.walls)
    reactions = gravity.axial[building.arrays.by_floor[0]].sum(axis=0)
    gaps = sum(last - first for runs in bond_beam_runs(building) for run in runs for first, last in run.gaps)
    # Bond beams run on across the gaps, and none is over 0.25 m by 0.25 m.
    assert 0.99 * walls <= gravity.own_weight.sum() <= 1.01 * walls + gaps * 0.25**2 * 24
    dead = sum(slab.shape.area * 5 for slab in slabs) + others + gravity.own_weight.sum()
    assert reactions[0] + gravity.takedown.on_ground == approx(dead, rel=1e-9)
    assert reactions[1] == approx(2 * sum(slab.shape.area for slab in slabs) + 3 * 2, rel=1e-9)


def test_a_short_pier_off_the_middle_bends_the_wall_under_it():
    marks = [*box(6, 4), Opening((2, 0), (6, 0), storeys=2)]
    response = aparejo.analyse(build(marks, {"storeys.count": 2} | WEIGHTLESS))
    assert response.gravity.moment[0, 0] == approx(-2 * response.gravity.axial[4, 0])


def test_a_void_flush_with_the_edge_of_a_turned_slab_is_left_out_of_the_areas():
    cos, sin = np.cos(0.5), np.sin(0.5)

    def turned(points):
        return [(100 - x * cos - y * sin, y * cos - x * sin) for x, y in points]

    plan = turned(corners(6.3, 6.75))
    marks = [*ring(plan), Slab(plan), Void(turned(corners(1, 2.2, 0, 4.55)))]
    assert sum(areas(marks).values()) == approx(6.3 * 6.75 - 2.2)
