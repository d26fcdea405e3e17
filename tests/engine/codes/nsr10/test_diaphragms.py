"""What the model assumes of its floors and its base."""

import numpy as np
import pytest
from pytest import approx

import aparejo
from aparejo import Slab, Void, Wall
from tests.support import WEIGHTLESS, box, build, checks, codes, corners, failing, result_of, ring

CONCRETE = {"walls.system": "concrete", "walls.fc": 28}


def test_a_weak_wall_under_the_middle_of_a_long_slab_earns_no_pass():
    settings = {"walls.thickness": 0.24, "walls.fm": 12, "site.municipality": "Ibagué", "storeys.count": 2}
    result = result_of([*box(60, 6), Wall((30, 2), (30, 4), thickness=0.12)], settings)
    assert "diaphragm-not-rigid" in codes(result)
    assert {check["element"] for check in checks(result, "diaphragm-rigidity")} == {"MY2"}


def test_a_long_slab_on_many_cross_walls_is_rigid():
    result = result_of([*box(40, 6), *(Wall((x, 0), (x, 6)) for x in range(4, 40, 4))])
    assert "diaphragm-not-rigid" not in codes(result)
    assert result["verdict"] == "pass"


def test_a_building_that_its_weight_cannot_hold_up_needs_its_foundation_designed():
    """Five equal floors put the force at 11/3 storeys: 0.7 x 0.8125 x 9.17 / 3.75 = 1.39 m, against half the width."""
    settings = CONCRETE | WEIGHTLESS | {"storeys.count": 5, "seismic.phi_r": 0.75, "analysis.cracking": 1}
    settings |= {"analysis.method": "static", "walls.thickness": 0.3}
    assert "overturning" in failing(result_of(box(2.7, 3), settings))
    assert "overturning" not in failing(result_of(box(2.9, 3), settings))
    assert "overturning" not in failing(result_of(box(2.7, 3), settings | {"seismic.overturning_held": True}))


def two_wings(neck, own_walls=False, turn=0.0):
    """Two rooms of 6 m, joined by 1 m of slab. The second has no wall along X unless it is given its own."""
    low, high = 3 - neck / 2, 3 + neck / 2
    half = [(0, 0), (6, 0), (6, low), (7, low), (7, 0), (13, 0)]
    outline = [*half, *((x, high if y else 6) for x, y in reversed(half))]
    second = ring(corners(6, 6, 7))
    cos, sin = np.cos(turn), np.sin(turn)

    def turned(x, y):
        return 500 + x * cos - y * sin, 900 + x * sin + y * cos

    walls = [*ring(corners(6, 6)), *(second if own_walls else second[1::2])]
    return [*(Wall(turned(*wall.start), turned(*wall.end)) for wall in walls), Slab([turned(*at) for at in outline])]


@pytest.mark.parametrize("turn", [0.0, 0.5])
def test_a_wing_that_hangs_on_a_neck_earns_no_pass(turn):
    """The wing's 181 kN, at ai = 0.8125 / 0.75 and over R = 5, is 39 kN. A neck of 0.4 m holds 0.04 x 680 = 27."""
    design = aparejo.design(build(two_wings(0.4, turn=turn), CONCRETE | WEIGHTLESS))
    (neck,) = checks(design.to_dict("en"), "diaphragm-neck")
    assert neck["status"] == "not-checked"
    (pending,) = design.design.pending
    figures = dict(pending.advice.values)
    assert (figures["force"], figures["strength"]) == approx((181 * 0.8125 / 0.75 / 5, 27.2), rel=0.01)


@pytest.mark.parametrize("marks", [two_wings(0.8), two_wings(0.4, own_walls=True)])
def test_a_wider_neck_or_walls_of_its_own_hold_the_wing(marks):
    assert not checks(result_of(marks, CONCRETE | WEIGHTLESS), "diaphragm-neck")


def test_a_row_house_with_a_garage_and_a_stair_across_it_passes():
    cross_walls = [Wall((0, y), (4, y)) for y in (3.5, 6, 8, 11)]
    marks = [*box(5, 14), *cross_walls, aparejo.Opening((0.5, 0), (4, 0)), Void(corners(3.8, 2, 0, 6), storeys=1)]
    site = {"site.municipality": "Medellín", "site.soil": "C"}
    assert result_of(marks, site | {"storeys.count": 2, "storeys.dead": 4, "walls.fm": 10})["verdict"] == "pass"
