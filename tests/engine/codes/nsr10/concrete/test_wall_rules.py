"""The strengths and minimum reinforcement of a concrete wall, worked here in N and mm."""

import math

import numpy as np
import pytest
from pytest import approx

import aparejo
from engine.calc.expression import Scope, evaluate
from engine.codes.nsr10.concrete import boundary_elements as boundary
from engine.codes.nsr10.concrete import wall_rules
from engine.codes.nsr10.out_of_plane.rules import FREE_TOP, TOP_FORCE
from engine.codes.nsr10.walls.rc_sections import FC, FY
from engine.codes.nsr10.walls.symbols import OUT_OF_PLANE_LOAD, PU, VU
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from tests.engine.codes.nsr10.concrete.support import WALL
from tests.engine.codes.nsr10.plans import (
    CONCRETE,
    LOW,
    check_of,
    demand_and_capacity,
    failing_walls,
    fixed,
    pinwheel,
    steel_of,
)
from tests.support import WEIGHTLESS, box, build, checks, failing, result_of, table_of


@pytest.mark.parametrize(("site", "friction"), [(LOW, 0.6), ({}, 1.0)])
def test_sliding_at_the_construction_joint(site, friction):
    """C.11.6, C.21.9.9: shear friction (C.11-25), with μ = 1.0 in a ductile wall and 0.6 in DMI."""
    steel = fixed(curtains=2, web_diameter=0.0095, web_spacing=0.3, start_bars=2, end_bars=2)
    steel |= fixed(start_bar_size=5, end_bar_size=5)
    check = check_of(result_of(pinwheel(), CONCRETE | site | steel), "sliding")
    area = 2 * math.pi / 4 * 9.5**2 * 3000 / 300 + 4 * 199
    assert check["capacity"] == approx(0.75 * friction * (area * 0.42 + check["axial"]))


def test_ductile_walls_take_only_grade_420():
    """C.21.1.5.2, from which C.21.1.1.7 exempts a DMI wall."""
    assert "steel-grade" in failing(result_of(box(), CONCRETE | {"walls.fy": 520}))
    assert not checks(result_of(box(), CONCRETE | LOW | {"walls.fy": 520}), "steel-grade")


STEEL_SHEAR = 0.003 * 420 * 600_000 / 1000
ROOT_AREA = math.sqrt(28) * 600_000 / 1000
"""√f'c Acv, in kN."""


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
    """C.21-10 with the αc of C.21.9.4.1, C.11.9 in DMI, and C.11.2.2.3 under tension. C.11.4.2 caps fy at 420 MPa."""
    assert evaluate(wall_rules.NOMINAL_SHEAR, WALL | change) == approx(expected)


@pytest.mark.parametrize(("grade", "overstrength", "factor"), [(2, 2, 0.75), (2, 3, 0.6), (1, 3, 0.6), (0, 3, 0.75)])
def test_shear_takes_the_reduced_factor_where_it_comes_before_flexure(grade, overstrength, factor):
    """C.11.1.1, with the φ of C.9.3.4."""
    given = WALL | {wall_rules.GRADE: grade, VU: 500.0, wall_rules.OVERSTRENGTH: overstrength}
    assert evaluate(wall_rules.SHEAR_STRENGTH, given) == approx(factor * evaluate(wall_rules.NOMINAL_SHEAR, given))


def test_axial_strength_is_the_lesser_of_c_10_2_and_c_14_1():
    """C.10.3.6 (C.10-2), and C.14.5.2 (C.14-1)."""
    given = WALL | {wall_rules.LENGTH_FACTOR: 0.8}
    assert evaluate(wall_rules.SQUASH_LIMIT, given) == approx(0.75 * 0.65 * (0.85 * 28 * 598_200 + 420 * 1800) / 1000)
    assert evaluate(wall_rules.AXIAL_STRENGTH, given) == approx(0.55 * 0.65 * 28 * 600 * (1 - (2000 / 4800) ** 2))


class TestThePublishedManual:
    """Palacios Delgado and Jiménez Ortega (2021), section 7. It prints rules in kgf and cm, and works no wall."""

    root_area = math.sqrt(280) * 15 * 400 * 9.80665e-3
    wall = WALL | {FC: 280 * 98.0665, wall_rules.MIN_AXIAL: 0.0, wall_rules.DIAMETER: 0.008}

    def test_limit_on_shear(self):
        strongest = evaluate(wall_rules.NOMINAL_SHEAR, self.wall | {wall_rules.GRADE: 0, wall_rules.RATIO: 0.02})
        assert strongest == approx(2.65 * 0.8 * self.root_area, rel=0.005)

    @pytest.mark.parametrize(("share", "curtains"), [(0.52, 1), (0.55, 2)])
    def test_two_curtains_above_053(self, share, curtains):
        """C.21.9.2.3."""
        assert (
            evaluate(wall_rules.MIN_CURTAINS, self.wall | {wall_rules.PEAK_SHEAR: share * self.root_area}) == curtains
        )

    def test_two_curtains_above_250_mm(self):
        """C.14.3.4."""
        thick = self.wall | {wall_rules.GRADE: 0, wall_rules.PEAK_SHEAR: 1.0, THICKNESS: np.array([0.25, 0.26])}
        assert Scope(thick)[wall_rules.MIN_CURTAINS].tolist() == [1, 2]

    def test_minimum_ratio_above_027(self):
        """C.21.9.2.1, C.11.9.9."""
        assert evaluate(wall_rules.MIN_RATIO, self.wall | {wall_rules.PEAK_SHEAR: 0.27 * self.root_area}) == 0.0025

    def test_erratum_the_minimum_horizontal_ratio_in_dmi_is_not_00012(self):
        """C.14.3.3."""
        assert evaluate(wall_rules.MIN_RATIO, self.wall | {wall_rules.GRADE: 0, wall_rules.PEAK_SHEAR: 1.0}) == 0.0020

    @pytest.mark.parametrize(("grade", "factor"), [(1, 0.06), (2, 0.09)])
    def test_area_of_hoops(self, grade, factor):
        """C.21-3 in DMO and C.21-8 in DES."""
        assert evaluate(boundary.MIN_CONFINEMENT, WALL | {wall_rules.GRADE: grade, boundary.KIND: 2}) == approx(
            factor * 28 / 420
        )

    def test_erratum_dmo_needs_boundary_elements_from_30_and_not_33_percent(self):
        """C.21.4.4.2."""
        assert (boundary.STRESS_LIMITS["DMO"], boundary.STRESS_LIMITS["DES"]) == ((0.30, 0.22), (0.20, 0.15))


def test_a_pier_takes_the_overstrength_shear_and_close_hoops():
    """C.21.9.8: the shear is multiplied by Ω0 = 2.5, and hoops are at most 150 mm apart."""
    result = aparejo.design(build(pinwheel(1.0, 4.0), CONCRETE | {"walls.thickness": 0.2}))
    data, forces = result.to_dict("en"), table_of(result, "wall-forces")
    assert check_of(data, "shear")["demand"] == approx(2.5 * forces.groups[0].columns[1].values[0])
    assert steel_of(data)["web"]["spacing"] <= 0.15 and steel_of(data)["web"]["curtains"] == 2


def test_thin_walls_and_weak_concrete_fail():
    """C.14.5.3.1, and C.21.1.4.2, whose 21 MPa apply from four storeys."""
    assert "slenderness" in failing_walls(
        result_of(pinwheel(), CONCRETE | {"walls.thickness": 0.1, "storeys.height": 3})
    )
    weak = CONCRETE | {"walls.fc": 18}
    assert "concrete-strength" not in failing_walls(result_of(box(), weak | {"storeys.count": 3}))
    assert "concrete-strength" in failing_walls(result_of(box(), weak | {"storeys.count": 4}))


WEB = WALL | {wall_rules.CURTAINS: 2, wall_rules.DIAMETER: 0.0095, wall_rules.SPACING: 0.3, wall_rules.MIN_AXIAL: 0}


@pytest.mark.parametrize(("fc", "factor"), [(21, 0.85), (28, 0.85), (35, 0.8), (49, 0.7), (70, 0.65)])
def test_depth_of_the_stress_block(fc, factor):
    """C.10.2.7.3."""
    assert evaluate(wall_rules.BLOCK_DEPTH_FACTOR, {FC: 1000 * fc}) == approx(factor)


@pytest.mark.parametrize(("grade", "stress"), [(0, 5.5), (2, 3.3 + 0.08 * 28)])
def test_limit_on_shear_friction(grade, stress):
    """C.11.6.5, for a smooth joint and for a roughened one."""
    assert evaluate(wall_rules.SLIDING.capacity, WALL | {wall_rules.GRADE: grade, PU: 9000}) == approx(
        0.75 * stress * 600
    )


@pytest.mark.parametrize(("load", "by_section"), [(100, True), (2500, False)])
def test_out_of_plane_strength_is_the_better_of_two_methods(load, by_section):
    """C.14.2.2: as a slender section (C.14.4) up to δ = 1.4, or with the load in the middle third (C.14.5.1)."""
    critical = math.pi**2 * 0.2 * 4700 * math.sqrt(28) * 4000 * 150**3 / 12 / 2500**2
    block = 1800 * 420 + 1000 * load
    section = 0.65 * block * (75 - block / (1.7 * 28 * 4000)) * (1 - 1000 * load / (0.75 * critical)) / 1e6
    found = evaluate(wall_rules.OUT_OF_PLANE_FLEXURE.capacity, WALL | {wall_rules.LENGTH_FACTOR: 0.8, PU: load})
    assert found == approx(section if by_section else load * 0.025, rel=1e-5)


def test_out_of_plane_shear():
    """C.11.9.1: as a slab by C.11.2, with d at mid-thickness."""
    given = WEB | {OUT_OF_PLANE_LOAD: 2, HEIGHT: 2.6, FREE_TOP: 0, TOP_FORCE: 0}
    assert demand_and_capacity(wall_rules.OUT_OF_PLANE_SHEAR, given) == approx((10.4, 0.75 * 0.17 * ROOT_AREA / 2))


@pytest.mark.parametrize(
    ("share", "change", "ratio"),
    [(0.99, {}, 0.002), (1.01, {}, 0.0025), (0.5, {FY: 280e3}, 0.0025), (0.5, {wall_rules.DIAMETER: 0.0191}, 0.0025)],
)
def test_minimum_web_reinforcement_in_dmi(share, change, ratio):
    """C.14.3 is enough up to 0.5 φVc (C.11.9.8), and C.11.9.9 applies beyond."""
    shear = share * 0.5 * 0.75 * 0.17 * 0.8 * ROOT_AREA
    assert evaluate(wall_rules.MIN_RATIO, WEB | {wall_rules.GRADE: 0, wall_rules.PEAK_SHEAR: shear} | change) == ratio


@pytest.mark.parametrize(
    ("name", "change", "expected"),
    [
        ("web-spacing", {THICKNESS: 0.1}, (0.3, 0.3)),
        ("web-spacing", {THICKNESS: 0.2}, (0.3, 0.45)),
        ("web-spacing", {LENGTH: 1, wall_rules.PEAK_SHEAR: 900}, (0.3, 0.2)),
        ("web-steel-limit", {}, (0.003, 0.01)),
        ("web-fit", {}, ((2 * 20 + 4 * 9.5 + 25) / 1000, 0.15)),
    ],
)
def test_detailing_of_the_web(name, change, expected):
    """Spacing by C.14.3.5 and C.11.9.9, the ratio without ties by C.14.3.6, and room by C.7.7.1 and C.7.6.1."""
    assert demand_and_capacity(wall_rules.DETAILING, WEB | {wall_rules.PEAK_SHEAR: 1} | change, name) == approx(
        expected
    )


def test_the_lap_of_the_web():
    """C.12.15, times the 1.3 of top bars. Welded mesh (C.12.18) takes that of bars, and 300 mm at least."""
    laps = [evaluate(wall_rules.WEB_LAP, WEB | {wall_rules.DIAMETER: wire}) for wire in (0.0095, 0.004)]
    assert laps == approx([1.3 * 1.3 * 420 * 0.0095 / (2.1 * math.sqrt(28)), 0.3])


def test_minimum_concrete_strength():
    """C.1.1.1: 17 MPa, where C.21.1.4.2 does not apply."""
    assert check_of(result_of(box(), CONCRETE | LOW), "concrete-strength")["demand"] == approx(17e3)


def test_the_design_shear_is_not_amplified():
    """C.21.9.3: half of 0.8125 × 320 kN over R = 5, and 2.5 % more from accidental torsion."""
    assert check_of(result_of(pinwheel(), CONCRETE | WEIGHTLESS), "shear")["demand"] == approx(0.525 * 0.8125 * 320 / 5)
