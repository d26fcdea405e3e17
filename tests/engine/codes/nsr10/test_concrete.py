"""Concrete walls. Expected values are worked here from the regulation's equations, in N and mm."""

import math

import numpy as np
import pytest
from pytest import approx

import aparejo
from engine.analysis.flanges import find_flanges
from engine.analysis.joints import find_joints
from engine.calc.expression import Scope, evaluate
from engine.codes.nsr10.concrete import boundary_elements as boundary
from engine.codes.nsr10.concrete import wall_rules
from engine.codes.nsr10.walls.rc_sections import BAR_SIZE, BARS, COVER, FC, FY
from engine.codes.nsr10.walls.symbols import CLEAR_HEIGHT, MU, PU, VU
from engine.design.load_tables import LENGTH, THICKNESS
from tests.engine.codes.nsr10.plans import (
    CONCRETE,
    INTERMEDIATE,
    LOW,
    check_of,
    design_moment,
    failing_walls,
    fixed,
    pinwheel,
    steel_of,
)
from tests.support import box, build, checks, codes, corners, result_of, ring, table_of

WALL = {
    THICKNESS: 0.15,
    LENGTH: 4.0,
    CLEAR_HEIGHT: 2.5,
    wall_rules.WALL_HEIGHT: 30.0,
    FC: 28e3,
    FY: 420e3,
    COVER: 0.02,
    wall_rules.RATIO: 0.003,
    wall_rules.END_STEEL: 0.0,
    wall_rules.GRADE: 2,
    wall_rules.IS_PIER: 0,
    PU: 500.0,
}
ROOT_AREA = math.sqrt(28) * 600_000 / 1000
"""√f'c Acv, in kN."""
STEEL_SHEAR = 0.003 * 420 * 600_000 / 1000
TALL = CONCRETE | {"storeys.count": 8, "walls.thickness": 0.2}


def phi(strain, _axial):
    return float(np.interp(strain, (0.002, 0.005), (0.65, 0.9)))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, 0.17 * ROOT_AREA + STEEL_SHEAR),
        ({wall_rules.WALL_HEIGHT: 5.0}, 0.25 * ROOT_AREA + STEEL_SHEAR),
        ({wall_rules.WALL_HEIGHT: 7.0}, 0.21 * ROOT_AREA + STEEL_SHEAR),
        ({wall_rules.RATIO: 0.01}, 0.66 * ROOT_AREA),
        ({FY: 550e3}, 0.17 * ROOT_AREA + STEEL_SHEAR),
        ({PU: -600.0}, 0.17 * 0.71 * ROOT_AREA + STEEL_SHEAR),
        ({PU: -3000.0}, STEEL_SHEAR),
        ({wall_rules.GRADE: 0}, 0.8 * (0.17 * ROOT_AREA + STEEL_SHEAR)),
        ({wall_rules.GRADE: 0, wall_rules.RATIO: 0.01}, 0.8 * 0.83 * ROOT_AREA),
    ],
)
def test_nominal_shear(change, expected):
    assert evaluate(wall_rules.NOMINAL_SHEAR, WALL | change) == approx(expected)


@pytest.mark.parametrize(("grade", "overstrength", "factor"), [(2, 2, 0.75), (2, 3, 0.6), (1, 3, 0.6), (0, 3, 0.75)])
def test_shear_takes_the_reduced_factor_where_it_comes_before_bending(grade, overstrength, factor):
    given = WALL | {wall_rules.GRADE: grade, VU: 500.0, wall_rules.OVERSTRENGTH: overstrength}
    assert evaluate(wall_rules.SHEAR_STRENGTH, given) == approx(factor * evaluate(wall_rules.NOMINAL_SHEAR, given))


def test_axial_strength_is_the_lesser_of_c_10_2_and_c_14_1():
    given = WALL | {wall_rules.LENGTH_FACTOR: 0.8}
    assert evaluate(wall_rules.SQUASH_LIMIT, given) == approx(0.75 * 0.65 * (0.85 * 28 * 598_200 + 420 * 1800) / 1000)
    assert evaluate(wall_rules.AXIAL_STRENGTH, given) == approx(0.55 * 0.65 * 28 * 600 * (1 - (2000 / 4800) ** 2))


def test_laps_are_class_b():
    assert evaluate(boundary.LAP, WALL | {BAR_SIZE: 5}) == approx(1.25 * 1.3 * 420 * 0.0159 / (2.1 * math.sqrt(28)))
    assert evaluate(boundary.LAP, WALL | {BAR_SIZE: 8, wall_rules.GRADE: 0}) == approx(
        1.3 * 420 * 0.0254 / (1.1 * math.sqrt(28))
    )


class TestThePublishedManual:
    """Palacios Delgado and Jiménez Ortega (2021), section 7. It prints rules in kgf and cm, and works no wall."""

    root_area = math.sqrt(280) * 15 * 400 * 9.80665e-3
    wall = WALL | {FC: 280 * 98.0665, wall_rules.MIN_AXIAL: 0.0, wall_rules.DIAMETER: 0.008}

    def test_limit_on_shear(self):
        strongest = evaluate(wall_rules.NOMINAL_SHEAR, self.wall | {wall_rules.GRADE: 0, wall_rules.RATIO: 0.02})
        assert strongest == approx(2.65 * 0.8 * self.root_area, rel=0.005)

    @pytest.mark.parametrize(("share", "curtains"), [(0.52, 1), (0.55, 2)])
    def test_two_curtains_above_053(self, share, curtains):
        assert (
            evaluate(wall_rules.MIN_CURTAINS, self.wall | {wall_rules.PEAK_SHEAR: share * self.root_area}) == curtains
        )

    def test_two_curtains_above_250_mm(self):
        thick = self.wall | {wall_rules.GRADE: 0, wall_rules.PEAK_SHEAR: 1.0, THICKNESS: np.array([0.25, 0.26])}
        assert Scope(thick)[wall_rules.MIN_CURTAINS].tolist() == [1, 2]

    def test_least_ratio_above_027(self):
        assert evaluate(wall_rules.MIN_RATIO, self.wall | {wall_rules.PEAK_SHEAR: 0.27 * self.root_area}) == 0.0025

    def test_erratum_the_least_horizontal_ratio_in_dmi_is_not_00012(self):
        assert evaluate(wall_rules.MIN_RATIO, self.wall | {wall_rules.GRADE: 0, wall_rules.PEAK_SHEAR: 1.0}) == 0.0020

    @pytest.mark.parametrize(("grade", "factor"), [(1, 0.06), (2, 0.09)])
    def test_area_of_hoops(self, grade, factor):
        assert evaluate(boundary.MIN_CONFINEMENT, WALL | {wall_rules.GRADE: grade, boundary.KIND: 2}) == approx(
            factor * 28 / 420
        )

    def test_erratum_dmo_needs_boundary_elements_from_30_and_not_33_percent(self):
        assert (boundary.STRESS_LIMITS["DMO"], boundary.STRESS_LIMITS["DES"]) == ((0.30, 0.22), (0.20, 0.15))


@pytest.mark.parametrize(
    ("grade", "thickness", "size", "expected"),
    [(2, 0.15, 5, 0.05), (2, 0.4, 4, 0.0762), (2, 0.39, 8, 0.1), (1, 0.13, 5, 0.075), (1, 0.4, 4, 0.1016)],
)
def test_spacing_of_special_hoops(grade, thickness, size, expected):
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


def test_a_flange_stops_at_its_end_halfway_to_the_next_web_or_at_a_quarter_of_the_height():
    marks = [*ring(corners(9, 4)), aparejo.Wall((1, 0), (1, 3)), aparejo.Slab(corners(9, 4))]
    building = build(marks, CONCRETE).building
    joints = find_joints(building, aparejo.analyse(build(marks, CONCRETE)).model.moduli, 0.0)
    rows = np.arange(len(building.walls))
    flanges = find_flanges(building, joints, rows, np.full(len(rows), 2.0))
    widths = {wall.id: own[own > 0].tolist() for wall, own in zip(building.walls, flanges.widths, strict=True)}
    assert widths["MY1"] == approx([0.425, 2.0])
    assert widths["MY2"] == approx([0.425 + 2.0])
    assert flanges.at_ends[[wall.id for wall in building.walls].index("MY2")].tolist() == [True, False]


def test_a_plain_wall_has_the_strength_and_neutral_axis_of_its_real_bars():
    steel = fixed(curtains=2, web_diameter=0.0095, web_spacing=0.2, start_bars=8, end_bars=8, start_zone=0.4)
    steel |= fixed(end_zone=0.4, start_bar_size=6, end_bar_size=6)
    result = aparejo.design(build(pinwheel(), TALL | steel))
    check = check_of(result.to_dict("en"), "flexure")
    bars = [(0.1 + 0.2 * n, 2 * 70.9e-6) for n in range(15)]
    bars += [(x, 2 * 284e-6) for n in range(4) for x in (0.05 + 0.1 * n, 2.95 - 0.1 * n)]
    assert check["capacity"] == approx(design_moment([(0, 3, 0.2)], bars, 23_800, 0.85, check["axial"], phi)[0], 0.01)

    loads = table_of(result, "loads")
    dead, live = (column.values[0] for column in loads.groups[-1].columns[:2])
    depth = design_moment([(0, 3, 0.2)], bars, 23_800, 0.85, 1.2 * dead + live, lambda *_: 1.0)[1]
    assert table_of(result, "wall-ends")[boundary.NEUTRAL_AXIS].values[0] == approx(depth, rel=0.02)


def test_a_flanged_wall_counts_its_flanges_steel_and_load():
    """A box of 4 m: the flanges reach halfway across, so each wall's section bears half the building."""
    steel = {}
    for wall in ("MX1", "MX2", "MY1", "MY2"):
        steel |= fixed(wall, curtains=2, web_diameter=0.0095, web_spacing=0.2, start_bars=0, end_bars=0)
    result = result_of(box(4, 4), TALL | steel | {"analysis.self_weight": False})
    check = check_of(result, "flexure")
    assert check["axial"] == approx(0.9 * 8 * 5 * 16 / 4 * (1 + 2 * 1.9 / 4), rel=1e-3)
    per_metre = 2 * 70.9e-6 / 0.2
    bars = [(0.1 + 0.2 * n, per_metre * 0.2) for n in range(20)] + [(x, per_metre * 1.9) for x in (0, 4)]
    strips = [(-0.1, 4.1, 0.2), (-0.1, 0.1, 1.9), (3.9, 4.1, 1.9)]
    assert check["capacity"] == approx(design_moment(strips, bars, 23_800, 0.85, check["axial"], phi)[0], rel=0.01)


def test_an_unsymmetric_wall_is_checked_in_its_weaker_sense():
    steel = fixed(start_bars=12, start_bar_size=7, end_bars=2, end_bar_size=5)
    turned = fixed(end_bars=12, end_bar_size=7, start_bars=2, start_bar_size=5)
    one, other, even = (
        check_of(result_of(pinwheel(), TALL | fixed(web_diameter=0.0095, web_spacing=0.2) | each), "flexure")
        for each in (steel, turned, steel | fixed(end_bars=12, end_bar_size=7))
    )
    assert one["ratio"] == approx(other["ratio"], rel=1e-6)
    assert one["ratio"] > 1.3 * even["ratio"]


def elements(result, element="MX1"):
    return [wall["reinforcement"]["start"]["element"] for wall in result["walls"] if wall["id"] == element]


def test_the_stress_method_starts_at_020_and_stops_under_015():
    result = aparejo.design(build(pinwheel(), TALL | {"walls.boundary_method": "stress", "storeys.dead": 4}))
    ends = table_of(result, "wall-ends")
    rows = [row for row, subject in enumerate(ends.subjects) if subject.element == "MX1"][::2]
    stresses = (ends[PU].values[rows] / 0.6 + ends[MU].values[rows] / 0.3) / 28e3
    assert stresses[0] > 0.2 and ((stresses > 0.15) & (stresses < 0.2)).any()
    assert [kind == "special" for kind in elements(result.to_dict("en"))] == (stresses > 0.15).tolist()


def test_the_displacement_method_needs_an_element_and_carries_it_up_by_the_walls_length():
    result = aparejo.design(build(pinwheel(), TALL))
    ends, data = table_of(result, "wall-ends"), result.to_dict("en")
    depth, drift = ends[boundary.NEUTRAL_AXIS].values[0], ends[boundary.DRIFT].values[0]
    assert drift >= 0.007 and depth >= 3 / (600 * drift)
    assert elements(data)[:2] == ["special", "special"] and elements(data)[-1] != "special"
    assert steel_of(data)["start"]["zone"] >= max(depth - 0.3, depth / 2)


def test_a_confined_flange_is_named_and_the_element_reaches_300_mm_into_the_web():
    result = result_of(
        box(3, 3), TALL | {"storeys.count": 18, "storeys.dead": 10, "walls.fc": 21, "walls.boundary_method": "stress"}
    )
    end = steel_of(result)["start"]
    assert end["element"] == "special" and end["flange_zone"] >= 1.4 and end["zone"] >= 0.1 + 0.3


def test_dmi_has_no_boundary_elements():
    assert "special" not in elements(result_of(pinwheel(), TALL | LOW))


def test_an_element_that_does_not_fit_fails_with_its_reason():
    check = check_of(result_of(pinwheel(), TALL | {"walls.thickness": 0.11}), "boundary-fit")
    assert (check["status"], check["capacity"]) == ("fail", 0.11)
    assert check["demand"] == approx((2 * (20 + 9.5 + 12.7) + 40) / 1000)


@pytest.mark.parametrize(
    ("steel", "fails"),
    [
        ({"start_zone": 0}, "boundary-element"),
        ({"hoop_spacing": 0.2}, "hoop-spacing"),
        ({"hoop_size": 2}, "hoop-spacing"),
        ({"start_bars": 4, "start_zone": 1.4}, "hoop-legs"),
        ({"end_bars": 0}, "end-steel"),
        ({"end_bars": 8, "end_bar_size": 11}, "end-steel"),
        ({"end_bars": 40, "end_bar_size": 5}, "end-length"),
        ({"web_spacing": 0.5}, "web-spacing"),
        ({"web_diameter": 0.004, "web_spacing": 0.3}, "web-steel"),
        ({"curtains": 0}, "curtains"),
        ({"start_bars": 2, "start_bar_size": 5, "web_diameter": 0.0095, "web_spacing": 0.25}, "flexure"),
    ],
)
def test_steel_that_the_engineer_fixed_is_kept_and_checked(steel, fails):
    assert check_of(result_of(pinwheel(), TALL | fixed(**steel)), fails)["status"] == "fail"


def test_mesh_serves_in_dmo_with_a_warning_and_des_takes_bars():
    house = CONCRETE | {"storeys.count": 2}
    moderate, special = result_of(box(), house | INTERMEDIATE), result_of(box(), house)
    assert (steel_of(moderate)["web"]["kind"], steel_of(special)["web"]["kind"]) == ("mesh", "bars")
    assert "mesh-ductility" in codes(moderate) and "mesh-ductility" not in codes(special)


def test_a_pier_takes_the_overstrength_shear_and_close_hoops():
    result = aparejo.design(build(pinwheel(1.0, 4.0), CONCRETE | {"walls.thickness": 0.2}))
    data, forces = result.to_dict("en"), table_of(result, "wall-forces")
    assert check_of(data, "shear")["demand"] == approx(2.5 * forces.groups[0].columns[1].values[0])
    assert steel_of(data)["web"]["spacing"] <= 0.15 and steel_of(data)["web"]["curtains"] == 2


def test_a_wall_as_short_as_a_column_is_not_passed():
    result = result_of(pinwheel(0.6, 3.0), CONCRETE | {"walls.thickness": 0.25})
    assert {check["status"] for check in checks(result, "wall-pier")} == {"not-checked"}


def test_thin_walls_and_weak_concrete_fail():
    assert "slenderness" in failing_walls(
        result_of(pinwheel(), CONCRETE | {"walls.thickness": 0.1, "storeys.height": 3})
    )
    weak = CONCRETE | {"walls.fc": 18}
    assert "concrete-strength" not in failing_walls(result_of(box(), weak | {"storeys.count": 3}))
    assert "concrete-strength" in failing_walls(result_of(box(), weak | {"storeys.count": 4}))


def coupled(depth, width=0.25, count=6):
    doors = [aparejo.Opening((2.5, y), (3.5, y), height=2.0) for y in (0, 6)]
    settings = {"analysis.model": "wide-column", "beams.depth": depth, "beams.width": width, "storeys.count": count}
    return aparejo.design(build([*box(6, 6), *doors], CONCRETE | {"walls.thickness": 0.25} | settings))


def values_of(table):
    columns = (column for group in table.groups for column in group.columns if hasattr(column, "quantity"))
    return {column.quantity.symbol: column.values[0] for column in reversed(list(columns))}


def test_a_slender_coupling_beam_resists_the_shear_of_its_own_hinges():
    result = coupled(0.3)
    beam, shear = values_of(table_of(result, "coupling-beams")), checks(result.to_dict("en"), "coupling-beam-shear")[0]
    pull = 1.25 * 420e3 * beam["As"]
    probable = pull * (beam["d"] - pull / (1.7 * 28e3 * 0.25))
    assert shear["demand"] == approx(2 * probable / 1.0 + beam["wu"] / 2, rel=1e-4)
    assert shear["status"] == "pass"


def test_a_deep_coupling_beam_under_high_shear_takes_diagonals():
    result = coupled(0.6, count=14)
    table, data = table_of(result, "coupling-beams"), result.to_dict("en")
    diagonal = checks(data, "coupling-beam-confinement")
    assert diagonal and len(diagonal) + len(checks(data, "coupling-beam-flexure")) == len(table.subjects)
    assert max(check["capacity"] for check in checks(data, "coupling-beam-shear", storey=diagonal[0]["storey"])) <= (
        0.85 * 0.83 * math.sqrt(28) * 150 + 1e-3
    )


def test_the_cantilever_model_counts_on_no_lintel():
    result = result_of([*box(6, 6), aparejo.Opening((2.5, 0), (3.5, 0))], CONCRETE)
    assert result["verdict"] == "pass" and not checks(result, "coupling-beam-shear")


def test_the_json_gives_a_coupling_beams_steel_beside_both_its_walls():
    result = coupled(0.3)
    data, area = result.to_dict("en"), values_of(table_of(result, "coupling-beams"))["As"]
    (beam,) = steel_of(data)["coupling_beams"]
    assert beam["steel_area"] == approx(area) and beam["hoops"]["spacing"] > 0 and not beam["diagonal"]
    assert [steel_of(data, wall)["coupling_beams"] for wall in beam["between"]] == [[beam], [beam]]


def test_an_end_is_not_checked_against_a_placeholder():
    assert not checks(result_of(box(), CONCRETE), "boundary-element")
    assert check_of(result_of(pinwheel(), TALL | fixed(start_zone=0)), "boundary-element")["capacity"] == 0


def test_a_weight_left_from_masonry_is_pointed_out():
    settings = {"walls.system": "concrete", "walls.fc": 21}
    light, usual = (codes(result_of(box(), settings | {"walls.unit_weight": weight})) for weight in (18, 24))
    assert "concrete-too-light" in set(light) - set(usual)


@pytest.mark.parametrize("typed", ["#4", '1/2"', "12.7 mm"])
def test_a_web_bar_by_its_number(typed):
    project = build(box(), {"walls.system": "concrete", "walls.fc": 21, "steel.MX1.web_diameter": typed})
    assert project.building.specs.fixed_steel("MX1", 1) == {"web_diameter": approx(0.0127)}
