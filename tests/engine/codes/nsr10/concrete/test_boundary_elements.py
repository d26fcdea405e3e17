"""The ends of a concrete wall: bars, boundary elements and hoops, worked here in N and mm."""

import math

import pytest
from pytest import approx

import aparejo
from engine.calc.expression import evaluate
from engine.codes.nsr10.concrete import boundary_elements as boundary
from engine.codes.nsr10.concrete import wall_rules
from engine.codes.nsr10.walls.rc_sections import BAR_SIZE, BARS
from engine.codes.nsr10.walls.symbols import MU, PU
from engine.design.load_tables import THICKNESS
from tests.engine.codes.nsr10.concrete.support import TALL, WALL
from tests.engine.codes.nsr10.plans import (
    CONCRETE,
    LOW,
    check_of,
    demand_and_capacity,
    fixed,
    pinwheel,
    steel_of,
)
from tests.support import WEIGHTLESS, box, build, checks, result_of, table_of


def test_laps_are_class_b():
    """C.12.15 on the ld of C.12.2, times the 1.25 of C.21.9.2.4 in a ductile wall."""
    assert evaluate(boundary.LAP, WALL | {BAR_SIZE: 5}) == approx(1.25 * 1.3 * 420 * 0.0159 / (2.1 * math.sqrt(28)))
    assert evaluate(boundary.LAP, WALL | {BAR_SIZE: 8, wall_rules.GRADE: 0}) == approx(
        1.3 * 420 * 0.0254 / (1.1 * math.sqrt(28))
    )


@pytest.mark.parametrize(
    ("grade", "thickness", "size", "expected"),
    [(2, 0.15, 5, 0.05), (2, 0.4, 4, 0.0762), (2, 0.39, 8, 0.1), (1, 0.13, 5, 0.075), (1, 0.4, 4, 0.1016)],
)
def test_spacing_of_special_hoops(grade, thickness, size, expected):
    """C.21.9.6.4 in DES and C.21.4.4.3 in DMO."""
    given = {
        wall_rules.GRADE: grade,
        THICKNESS: thickness,
        boundary.ELEMENT_THICKNESS: thickness,
        BAR_SIZE: size,
        boundary.KIND: 2,
    }
    assert evaluate(
        boundary.MAX_HOOP_SPACING, WALL | given | {BARS: 8, boundary.CONFINED_LENGTH: 0.7, boundary.HOOP_SIZE: 3}
    ) == approx(expected)


def elements(result, element="MX1"):
    return [wall["reinforcement"]["start"]["element"] for wall in result["walls"] if wall["id"] == element]


def test_the_stress_method_starts_at_020_and_stops_under_015():
    """C.21.9.6.3."""
    result = aparejo.design(build(pinwheel(), TALL | {"walls.boundary_method": "stress", "storeys.dead": 4}))
    ends = table_of(result, "wall-ends")
    rows = [row for row, subject in enumerate(ends.subjects) if subject.element == "MX1"][::2]
    stresses = (ends[PU].values[rows] / 0.6 + ends[MU].values[rows] / 0.3) / 28e3
    assert stresses[0] > 0.2 and ((stresses > 0.15) & (stresses < 0.2)).any()
    assert [kind == "special" for kind in elements(result.to_dict("en"))] == (stresses > 0.15).tolist()


def test_the_displacement_method_needs_an_element_and_carries_it_up_by_the_walls_length():
    """C.21.9.6.2: c is over the limit of C.21-11. The confined length is that of C.21.9.6.4."""
    result = aparejo.design(build(pinwheel(), TALL))
    ends, data = table_of(result, "wall-ends"), result.to_dict("en")
    depth, drift = ends[boundary.NEUTRAL_AXIS].values[0], ends[boundary.DRIFT].values[0]
    assert drift >= 0.007 and depth >= 3 / (600 * drift)
    assert elements(data)[:2] == ["special", "special"] and elements(data)[-1] != "special"
    assert steel_of(data)["start"]["zone"] >= max(depth - 0.3, depth / 2)


def test_dmi_has_no_boundary_elements():
    assert "special" not in elements(result_of(pinwheel(), TALL | LOW))


def test_an_element_that_does_not_fit_fails_with_its_reason():
    """C.7.6.3: two layers of bars need 40 mm between them."""
    check = check_of(result_of(pinwheel(), TALL | {"walls.thickness": 0.11}), "boundary-fit")
    assert (check["status"], check["capacity"]) == ("fail", 0.11)
    assert check["demand"] == approx((2 * (20 + 9.5 + 12.7) + 40) / 1000)


def test_an_end_is_not_checked_against_a_placeholder():
    assert not checks(result_of(box(), CONCRETE), "boundary-element")
    assert check_of(result_of(pinwheel(), TALL | fixed(start_zone=0)), "boundary-element")["capacity"] == 0


# Four N.º 5 in two layers, over 200 mm of a wall 150 mm thick.
END = WALL | {BARS: 4, BAR_SIZE: 5, boundary.HOOP_SIZE: 3, boundary.CONFINED_LENGTH: 0, wall_rules.END_STEEL: 1592e-6}


@pytest.mark.parametrize(("curtains", "bars"), [(1, 1), (2, 2)])
def test_bars_at_a_free_end(curtains, bars):
    """C.14.3.7: one N.º 5 for each curtain."""
    assert demand_and_capacity(boundary.FREE_END_STEEL, END | {wall_rules.CURTAINS: curtains}) == approx(
        (bars * 199e-6, 796e-6)
    )


@pytest.mark.parametrize(
    ("change", "ties"),
    [
        ({}, 1),
        ({boundary.CONFINED_LENGTH: 1.5}, 0),
        ({wall_rules.GRADE: 0}, 0),
        ({wall_rules.GRADE: 0, wall_rules.END_STEEL: 4300e-6}, 1),
    ],
)
def test_ties_are_needed_above_a_ratio_of_steel(change, ties):
    """C.21.9.6.5: over 2.8/fy = 0.67 % at the edge of a ductile wall. C.14.3.6: over 1 % of the whole wall in DMI."""
    assert evaluate(boundary.NEEDS_TIES, END | change) == ties


@pytest.mark.parametrize(
    ("by_stress", "moment", "depth", "kind"), [(1, 1900, 2, 1), (1, 1920, 0.5, 2), (0, 3000, 0.95, 1), (0, 0, 0.96, 2)]
)
def test_either_method_calls_for_a_special_element(by_stress, moment, depth, kind):
    """C.21.9.6, C.21.9.6.1: 0.2 f'c is reached at 1907 kN·m, and lw / (600 × 0.007) is 0.952 m.

    The first is the stress limit of C.21.9.6.3, and the second the limit on c of C.21.9.6.2 (C.21-11).
    """
    stress = {boundary.FLANGED_AREA: 0.6, boundary.SECTION_MODULUS: 0.4, boundary.STRESS_LIMIT: 0.2, MU: moment}
    method = {boundary.USES_STRESS: by_stress, boundary.USES_DISPLACEMENT: 1 - by_stress, boundary.EXTENDED: 0}
    assert (
        evaluate(boundary.KIND, END | stress | method | {boundary.NEUTRAL_AXIS: depth, boundary.DRIFT: 0.007}) == kind
    )


def test_a_tie_needs_room_for_its_bend():
    """C.7.2.2: the inside diameter of the bend is four times the tie's."""
    given = END | {boundary.KIND: boundary.TIES}
    assert evaluate(boundary.FIT_RULE.demand, given) == approx((2 * (20 + 9.5) + 4 * 9.5) / 1000)


def test_spacing_of_the_legs():
    """C.21.6.4.2: 350 mm. Two legs stand 50 mm inside each end of 600 mm."""
    assert demand_and_capacity(boundary.LEG_RULE, END | {boundary.CONFINED_LENGTH: 0.6}) == approx((0.5, 0.35))


@pytest.mark.parametrize(("count", "height"), [(8, 2.5 * 17 / 3 / 4), (2, 3.0)])
def test_the_height_of_a_boundary_element(count, height):
    """C.21.9.6.2: the larger of lw = 3 m and Mu / 4 Vu. With equal floors and k = 1, Mu / Vu = h (2 n + 1) / 3."""
    settings = TALL | WEIGHTLESS | {"storeys.count": count, "analysis.method": "static", "storeys.dead": 2}
    ends = table_of(aparejo.design(build(pinwheel(), settings)), "wall-ends")
    assert ends[boundary.ELEMENT_HEIGHT].values[0] == approx(height, rel=0.01)
