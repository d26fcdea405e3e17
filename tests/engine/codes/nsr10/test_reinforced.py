"""Reinforced masonry. Expected values are worked here from the regulation's equations, in N and mm."""

import math

import pytest
from pytest import approx

import aparejo
from engine.calc.expression import evaluate
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.reinforced import detailing, wall_rules
from engine.codes.nsr10.walls.rc_sections import FY
from engine.codes.nsr10.walls.symbols import CLEAR_HEIGHT, MU, PU, VU
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from tests.engine.codes.nsr10.plans import (
    LOW,
    REINFORCED,
    check_of,
    design_moment,
    failing_walls,
    fixed,
    pinwheel,
    steel_of,
)
from tests.support import box, build, checks, codes, result_of, table_of

# 15 cells: two N.º 5 at each end and two N.º 4 between, with two N.º 4 in every third course.
WALL = {
    THICKNESS: 0.19,
    LENGTH: 3.0,
    HEIGHT: 2.5,
    CLEAR_HEIGHT: 2.4,
    FM: 12e3,
    FY: 420e3,
    wall_rules.KIND: wall_rules.DMO,
    wall_rules.NET_AREA_RATIO: 0.5,
    wall_rules.CELL_SPACING: 0.2,
    wall_rules.FACE_SHELL: 0.025,
    wall_rules.COURSE: 0.2,
    wall_rules.END_BARS: 2,
    wall_rules.END_BAR_SIZE: 5,
    wall_rules.BAR_SIZE: 4,
    wall_rules.BAR_SPACING: 0.8,
    wall_rules.WIRE: 0.004,
    wall_rules.WIRE_SPACING: 0.6,
    wall_rules.BEAM_BARS: 2,
    wall_rules.BEAM_BAR_SIZE: 4,
    wall_rules.BEAM_SPACING: 0.6,
    wall_rules.PLACED_BARS: 0,
    wall_rules.PLACED_CELLS_PER_BAR: 0,
    wall_rules.IN_HINGE: 0,
    wall_rules.VM_ADDS_TO_VS: 0,
    VU: 100.0,
    MU: 600.0,
    PU: 200.0,
}
AE, AMV = 285_000 + 6 * 19_000, 285_000 * (1 + 2 / 11)
ROOT_AREA = AMV * math.sqrt(12) / 1000
WIRES, BEAMS = 0.35 * 8 * math.pi / 600 * 420 * 3, 0.7 * 258 / 600 * 420 * 3
RE = 1 - (2400 / (42 * 190)) ** 2
BLOCK = REINFORCED | {"storeys.count": 4}


def test_areas_come_from_the_grouted_cells():
    assert [
        evaluate(area, WALL) * 1e6 for area in (wall_rules.AREA, wall_rules.SHEAR_AREA, wall_rules.STEEL)
    ] == approx([AE, AMV, 1054])
    assert evaluate(wall_rules.AREA, WALL | {wall_rules.KIND: wall_rules.DES}) == approx(0.57)


def test_axial_strength():
    assert evaluate(wall_rules.AXIAL_STRENGTH, WALL) == approx(0.6 * 0.8 * (9.6 * (AE - 1054) + 420 * 1054) * RE / 1000)


@pytest.mark.parametrize(("moment", "masonry", "limit"), [(48, 0.3, 0.5), (120, 0.265, 0.445), (600, 0.2, 0.33)])
def test_shear_of_the_masonry_and_its_limit_follow_the_shear_span(moment, masonry, limit):
    assert evaluate(wall_rules.MASONRY_SHEAR, WALL | {MU: moment}) == approx(masonry * ROOT_AREA + 50)
    assert evaluate(wall_rules.SHEAR_LIMIT, WALL | {MU: moment}) == approx(limit * ROOT_AREA)


@pytest.mark.parametrize(
    ("change", "nominal"),
    [
        ({wall_rules.BEAM_BARS: 0}, 0.2 * ROOT_AREA + 50),
        ({wall_rules.BEAM_BARS: 0, wall_rules.VM_ADDS_TO_VS: 1}, 0.2 * ROOT_AREA + 50 + WIRES),
        ({MU: 48, PU: 0}, WIRES + BEAMS),
        ({}, 0.33 * ROOT_AREA),
        ({wall_rules.IN_HINGE: 1}, 0),
        ({wall_rules.IN_HINGE: 1, wall_rules.WIRE_SPACING: 0.2}, 3 * WIRES),
        ({wall_rules.IN_HINGE: 1, wall_rules.WIRE_SPACING: 0.2, wall_rules.KIND: wall_rules.DES}, 0),
        ({wall_rules.BEAM_BARS: 0, PU: -2000}, WIRES),
    ],
)
def test_shear_strength(change, nominal):
    """In a hinge only steel within 3 t counts, and in DES only bars in grout."""
    assert evaluate(wall_rules.SHEAR_STRENGTH, WALL | change) == approx(0.6 * nominal)


def test_bending_out_of_plane_by_d_5_7():
    force = 1054 * 420 + 20_000
    moment = force * (95 - force / (9.6 * 3000) / 2) / 1e6
    assert evaluate(wall_rules.OUT_OF_PLANE_MN, WALL | {PU: 20}) == approx(0.8 * RE * moment)


def test_cracking_moment_and_lap():
    rupture = 0.43 + 0.69 * 6 / 15
    assert evaluate(wall_rules.CRACKING_MOMENT, WALL | {wall_rules.FLEXURE_GOVERNS: 1}) == approx(
        3 * rupture * AE * 3000 / 6 / 1e6
    )
    assert evaluate(detailing.END_LAP, WALL) == approx(1.5 * 15.9**2 * 420 / (79.5 * math.sqrt(12)) / 1000)


def test_a_wall_has_the_strength_of_the_cells_that_its_design_names():
    result = result_of(pinwheel(), BLOCK)
    steel, check = steel_of(result), check_of(result, "flexure")
    areas, cells, ends = {3: 71e-6, 4: 129e-6, 5: 199e-6, 6: 284e-6}, steel["bar_cells"], steel["end_bars"]
    sizes = [steel["end_bar_size"] if cell <= ends or cell > 15 - ends else steel["bar_size"] for cell in cells]
    bars = [(0.2 * cell - 0.1, areas[size]) for cell, size in zip(cells, sizes, strict=True)]
    area = 0.285 + 0.019 * len(cells)
    phi = max(0.6, 0.85 - 0.25 * check["axial"] / (0.08 * 14e3 * area))
    expected = design_moment([(0, 3, area / 3)], bars, 11_200, 0.85, check["axial"], lambda *_: phi)[0]
    assert len(set(cells)) == len(cells) and check["capacity"] == approx(expected, rel=0.01)


def test_des_grouts_every_cell_and_earns_its_r():
    moderate, special = (
        aparejo.design(build(box(4, 4), REINFORCED | {"walls.dissipation": grade})) for grade in ("DMO", "DES")
    )
    assert (moderate.response.x.reduction, special.response.x.reduction) == (2.5, 3.5)
    assert special.design.wall_steel["MX1", 1].grout_volume == approx(0.5 * 0.19 * 4 * 2.4)
    assert moderate.design.wall_steel["MX1", 1].grout_volume < 0.4 * 0.5 * 0.19 * 4 * 2.4
    assert check_of(special.to_dict("en"), "bar-spacing")["capacity"] == approx(2.5 / 3)
    assert "grout-weight" in codes(special.to_dict("en"))


def test_drift_is_raised_for_the_empty_cells():
    result = result_of(box(4, 4), REINFORCED)
    grouted = sum(len(wall["reinforcement"]["bar_cells"]) for wall in result["walls"]) / 80
    solid, hollow = (checks(result, name)[0]["ratio"] for name in ("drift", "net-section-drift"))
    assert hollow == approx(solid / (0.5 + 0.5 * grouted), rel=1e-3)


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


def test_strength_from_units_takes_the_grouted_one_where_it_is_less():
    units = {"walls.fm": None, "walls.fcu": 20, "walls.fcp": 17.5, "walls.unit_height": 0.19}
    settings = {key: value for key, value in (REINFORCED | units).items() if value}
    project = aparejo.build(
        box(), {"code": "nsr-10", "site.municipality": "Pasto", "site.soil": "C"} | settings | {"site.use_group": "I"}
    )
    rm = (2 * 190 * 20 + 50 * 1.4 * 17.5) / (75 + 3 * 190)
    expected = 0.75 * (0.5 * rm + 0.9 * 0.9 * 0.5 * 12.5)
    assert table_of(aparejo.design(project), "reinforced-walls")[FM].values[0] == approx(1000 * expected)


def test_lintels_that_the_model_counts_on_are_not_passed():
    result = result_of(
        [*box(6, 6), aparejo.Opening((2.5, 0), (3.5, 0))], REINFORCED | {"analysis.model": "wide-column"}
    )
    assert not failing_walls(result) and checks(result, "coupling-beam")[0]["status"] == "not-checked"
