"""The transfer of force through a constriction of the floor."""

import numpy as np
import pytest
from pytest import approx

import aparejo
from aparejo import Slab, Void, Wall
from tests.engine.codes.nsr10.seismic.support import CONCRETE
from tests.support import WEIGHTLESS, box, build, checks, corners, result_of, ring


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
def test_a_wing_joined_by_a_narrow_strip_earns_no_pass(turn):
    """A.3.6.5.

    The wing's 181 kN, at ai = 0.8125 / 0.75 and over R = 5, is 39 kN. A neck of 0.4 m holds 0.04 x 680 = 27.
    """
    design = aparejo.design(build(two_wings(0.4, turn=turn), CONCRETE | WEIGHTLESS))
    (neck,) = checks(design.to_dict("en"), "diaphragm-neck")
    assert neck["status"] == "not-checked"
    (pending,) = design.design.pending
    figures = dict(pending.advice.values)
    assert (figures["force"], figures["strength"]) == approx((181 * 0.8125 / 0.75 / 5, 27.2), rel=0.01)


@pytest.mark.parametrize("marks", [two_wings(0.8), two_wings(0.4, own_walls=True)])
def test_a_wider_strip_or_walls_of_its_own_hold_the_wing(marks):
    assert not checks(result_of(marks, CONCRETE | WEIGHTLESS), "diaphragm-neck")


def test_a_row_house_with_a_garage_and_a_stair_across_it_passes():
    cross_walls = [Wall((0, y), (4, y)) for y in (3.5, 6, 8, 11)]
    marks = [*box(5, 14), *cross_walls, aparejo.Opening((0.5, 0), (4, 0)), Void(corners(3.8, 2, 0, 6), storeys=1)]
    site = {"site.municipality": "Medellín", "site.soil": "C"}
    assert result_of(marks, site | {"storeys.count": 2, "storeys.dead": 4, "walls.fm": 10})["verdict"] == "pass"
