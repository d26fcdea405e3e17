"""The minimum reinforcement and detailing of reinforced masonry, worked here in N and mm."""

import math

import pytest
from pytest import approx

from engine.calc.expression import evaluate
from engine.codes.nsr10.reinforced import detailing, wall_rules
from engine.design.load_tables import THICKNESS
from tests.engine.codes.nsr10.plans import (
    LOW,
    REINFORCED,
    check_of,
    demand_and_capacity,
    fixed,
    pinwheel,
)
from tests.engine.codes.nsr10.reinforced.support import BLOCK, WALL
from tests.support import box, failing, result_of


def test_a_unit_of_115_mm_is_one_of_120_nominal():
    """D.7.1.3: the minimum of 120 mm is a nominal thickness."""
    assert result_of(box(), REINFORCED | {"walls.thickness": 0.115})["verdict"] == "pass"


def test_the_thinnest_wall_of_a_house_has_cells_that_take_a_bar():
    """D.8.1.3: a partially reinforced house may have the 95 mm of table E.3.5-1."""
    thin = {"walls.system": "partially-reinforced", "walls.thickness": 0.095, "storeys.height": 2.4}
    result = result_of(box(), LOW | thin | {"walls.unit": "clay-hollow"})
    assert result["verdict"] == "pass"


def test_partially_reinforced_masonry_has_its_own_minima():
    result = result_of(box(4, 4), REINFORCED | LOW | {"walls.system": "partially-reinforced", "walls.fm": 8})
    assert result["verdict"] == "pass"
    limits = [
        check_of(result, name)[side] for name, side in (("vertical-steel", "demand"), ("bar-spacing", "capacity"))
    ]
    assert limits == approx([0.00027, 2.4])


@pytest.mark.parametrize(
    ("settings", "fails"),
    [
        ({"walls.fm": 9}, "masonry-strength"),
        ({"walls.fm": 30}, "masonry-strength-limit"),
        ({"walls.unit": "clay-solid"}, "unit-type"),
        ({"walls.thickness": 0.11}, "thickness"),
        ({"walls.thickness": 0.12, "storeys.height": 3.2}, "slenderness"),
        ({"walls.net_area": 1}, "bar-fit"),
        ({"walls.thickness": 0.14}, "boundary-fit"),
        ({"walls.net_area": 0.3}, "unit-net-area"),
        ({"walls.face_shell": 0.02}, "unit-shell"),
        ({"walls.thickness": 0.12, "walls.face_shell": 0.04}, "cell-side"),
        ({"walls.thickness": 0.12, "walls.net_area": 0.8, "walls.cell_spacing": 0.12}, "cell-area"),
        ({"walls.thickness": 0.12, **fixed(beam_bars=3, beam_bar_size=4)}, "course-fit"),
        (fixed(tied_cells=0), "boundary-element"),
        (fixed(end_bars=0), "end-steel"),
        (fixed(end_bar_size=3), "end-steel"),
        (fixed(bar_size=11), "end-steel"),
        (fixed(end_bar_size=8), "bar-fit"),
        (fixed(end_bars=9), "end-length"),
        (fixed(end_bars=1, bar_spacing=1.6), "bar-spacing"),
        (fixed(end_bars=1, end_bar_size=4, bar_size=3, bar_spacing=1.2), "flexure"),
        (fixed(beam_bars=0), "shear"),
        (fixed(wire_diameter=0.006), "wire-spacing"),
    ],
)
def test_what_the_code_forbids_fails(settings, fails):
    assert check_of(result_of(pinwheel(), BLOCK | settings), fails)["status"] == "fail"


PARTIAL, DES = ({wall_rules.KIND: kind} for kind in (wall_rules.PARTIAL, wall_rules.DES))
HORIZONTAL = (8 * math.pi / 600 + 258 / 600 + 142 / 2500) / 190


def limit(name, change):
    """The side of a rule that the regulation sets."""
    rules = (*detailing.STEEL_RULES, *detailing.MATERIAL_RULES, *detailing.UNIT_GEOMETRY)
    rule = next(rule for rule in rules if rule.name == name)
    return evaluate(rule.demand if rule.demand.symbol.startswith("min") else rule.capacity, WALL | change)


@pytest.mark.parametrize(
    ("change", "vertical", "horizontal"),
    [
        ({}, HORIZONTAL / 2, 0.0007),
        ({wall_rules.BEAM_BARS: 0}, 0.002 - HORIZONTAL + 258 / 600 / 190, 0.0007),
        (PARTIAL, 0.00027, 0.00027),
    ],
)
def test_minimum_ratios(change, vertical, horizontal):
    """D.7.3.1 and D.8.3.1."""
    assert (limit("vertical-steel", change), limit("horizontal-steel", change)) == approx((vertical, horizontal))


@pytest.mark.parametrize(("change", "expected"), [({}, (1.2, 4)), (DES, (2.5 / 3, 4)), (PARTIAL, (2.4, 3))])
def test_spacing_of_vertical_bars_and_size_of_end_bars(change, expected):
    """D.7.3: D.7.3.2 and D.8.3.2, and D.7.2.1.1 in DES."""
    assert (limit("bar-spacing", change), limit("end-steel", change)) == approx(expected)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, (0.6, 1.2)),
        (PARTIAL, (0.8, 3)),
        ({wall_rules.WIRE: 0.005}, (0.6, 1.2)),
        ({wall_rules.WIRE: 0.0039}, (0, 1.2)),
    ],
)
def test_spacing_of_horizontal_steel(change, expected):
    """D.7.3.3 and D.8.3.3. Joint wire is of 4 mm up to half the joint."""
    assert (limit("wire-spacing", change), limit("beam-spacing", change)) == approx(expected)


@pytest.mark.parametrize(("change", "diameter"), [({}, 19.1), ({THICKNESS: 0.2}, 25.4), ({THICKNESS: 0.1}, 50 / 3)])
def test_maximum_bar(change, diameter):
    """D.4.2.2.1: N.º 6 in a wall under 200 mm, N.º 8 in others, and a third of the cell."""
    assert limit("bar-fit", change) == approx(diameter / 1000)


@pytest.mark.parametrize(("shell", "room"), [(0.025, 190 - 2 * 40), (0.04, 190 - 80 - 13)])
def test_room_in_a_grouted_course(shell, room):
    """D.4.2.4.1: 40 mm of cover. D.4.2.3: 6.5 mm of grout on each side of two bars that touch."""
    found = demand_and_capacity(detailing.STEEL_RULES, WALL | {wall_rules.FACE_SHELL: shell}, "course-fit")
    assert found == approx((0.0254, room / 1000))


def test_limits_of_strength_and_slenderness():
    """f'm by D.7.1.4 and D.8.1.4, and h'/t by D.5.4.3.1. t is the actual thickness (D.5.4.2)."""
    assert [limit("masonry-strength", change) for change in ({}, PARTIAL)] == approx([10e3, 8e3])
    assert (evaluate(detailing.STRENGTH_LIMIT.capacity, WALL), limit("slenderness", {})) == approx((28e3, 25 * 0.19))


@pytest.mark.parametrize("system", ["reinforced", "partially-reinforced"])
def test_units_must_have_vertical_cells(system):
    """D.7.1.2 and D.8.1.2."""
    assert "unit-type" in failing(result_of(box(), REINFORCED | {"walls.system": system, "walls.unit": "clay-solid"}))


def test_size_of_a_cell():
    """D.3.6.4.1: a cell of 140 mm across has half the area of 190 × 200 mm, and needs 50 mm and 3000 mm²."""
    side, area = (demand_and_capacity(detailing.UNIT_GEOMETRY, WALL, name) for name in ("cell-side", "cell-area"))
    assert (*side, *area) == approx((0.05, 0.019 / 0.14, 0.003, 0.019))


@pytest.mark.parametrize(("governs", "moment", "cells"), [(1, 370, 0), (1, 390, 1), (1, 600, 3), (0, 600, 0)])
def test_boundary_element(governs, moment, cells):
    """D.5.8.5: 0.20 f'm is reached at 379 kN·m. At 600 kN·m it is exceeded over 553 mm, or three cells."""
    edge = {detailing.EDGE_LOAD: 200, detailing.EDGE_MOMENT: moment, detailing.STRESS_LIMIT: 0.2, detailing.EXTENDED: 0}
    assert evaluate(detailing.CELLS_TO_TIE, WALL | edge | {wall_rules.FLEXURE_GOVERNS: governs}) == cells
