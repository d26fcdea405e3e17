"""The equations of a confined wall, worked here in N and mm."""

import math

import pytest
from pytest import approx

from engine.calc.expression import evaluate
from engine.codes.nsr10.confined import wall_rules as rules
from engine.codes.nsr10.confined.element_rules import COMPRESSION_STRENGTH, TENSION_STRENGTH
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.walls.rc_sections import FY
from engine.codes.nsr10.walls.symbols import CLEAR_HEIGHT, MU, OUT_OF_PLANE_LOAD, PU, VU
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from tests.engine.codes.nsr10.plans import demand_and_capacity

WALL = {
    THICKNESS: 0.15,
    LENGTH: 3.0,
    HEIGHT: 2.5,
    CLEAR_HEIGHT: 2.3,
    FM: 9e3,
    FY: 420e3,
    rules.NET_AREA_RATIO: 0.8,
    rules.WALL_STEEL: 568e-6,
    rules.LEVER_ARM: 2.8,
    rules.PANEL_LENGTH: 1.6,
    rules.CLEAR_LENGTH: 1.4,
    PU: 90.0,
    VU: 40.0,
    MU: 100.0,
}
AE = 0.8 * 150 * 3000


@pytest.mark.parametrize(("height", "factor"), [(2.3, 1 - (2300 / 6300) ** 2), (4.8, (3150 / 4800) ** 2)])
def test_axial_strength(height, factor):
    """D.10.7.4: D.5.5-1, D.5.5-2 and D.5.5-4 on the area of D.5.4.1, with all the tie-columns' steel.

    The whole section has the masonry's strength (D.10.7.3).
    """
    squash = 0.8 * 9 * (AE - 568) + 568 * 420
    assert evaluate(rules.AXIAL.capacity, WALL | {CLEAR_HEIGHT: height}) == approx(0.65 * 0.8 * squash * factor / 1e3)


@pytest.mark.parametrize(("load", "stress"), [(0, 0.25), (90, 0.25 + 90_000 / (3 * AE)), (400, 0.5)])
def test_shear_strength(load, stress):
    """D.10.7.7: D.10.7-18 on the area of D.5.4.5, with the φ of D.10.7.2."""
    assert demand_and_capacity(rules.SHEAR, WALL | {PU: load}) == approx((40, 0.5 * stress * AE / 1e3))


@pytest.mark.parametrize(("load", "moment"), [(90, (100 + 45) * 2.8), (400, (300 - 200) * 2.8)])
def test_flexural_strength_ends_when_a_tie_column_yields_or_crushes(load, moment):
    """D.10.7.6.1: two equal tie-columns reach D.10.7-12 under a light load, and D.10.7-11 under a heavy one."""
    columns = {rules.AREA_SHARE: 0.5, rules.FORCE_PER_MOMENT: 1 / 2.8, COMPRESSION_STRENGTH: 300, TENSION_STRENGTH: 100}
    assert evaluate(rules.FLEXURE.capacity, WALL | columns | {PU: load}) == approx(moment)


@pytest.mark.parametrize("clear", [1.4, 4.0])
def test_diagonal_strut(clear):
    """D.10.7.8: the force of D.10.7-20 against D.10.7-3, on both branches of D.10.7-4."""
    diagonal = math.hypot(1000 * clear, 2300)
    factor = 1 - (diagonal / 6300) ** 2 if clear < 2 else (3150 / diagonal) ** 2
    strength = 0.65 * 0.8 * 0.8 * 9 * diagonal / 5 * 120 * factor / 1e3
    assert demand_and_capacity(rules.STRUT, WALL | {rules.CLEAR_LENGTH: clear}) == approx(
        (40 * diagonal / 2800, strength)
    )


def test_forces_of_the_strut_on_the_confining_elements():
    """D.10.7-21, D.10.7-22 and D.10.7-24, with lw and lc as D.10.0 defines them."""
    forces = (rules.COLUMN_SHEAR_DEMAND, rules.BEAM_SHEAR_DEMAND, rules.BEAM_TENSION_DEMAND)
    assert [evaluate(force, WALL) for force in forces] == approx([1.6 * 40 / 5.6, 2.5 * 40 / 5.6, 1.6 * 40 / 2.8])


def test_out_of_plane_shear():
    """D.10.7.5.2, with the strength of D.5.7-7."""
    assert demand_and_capacity(rules.OUT_OF_PLANE_SHEAR, WALL | {OUT_OF_PLANE_LOAD: 2}) == approx(
        (7.5, 0.5 * AE * 3 / 6 / 1e3)
    )


@pytest.mark.parametrize(("thickness", "height", "spacing"), [(0.1, 2.5, 3.5), (0.15, 2.5, 3.75), (0.15, 3, 4)])
def test_maximum_spacing_of_tie_columns(thickness, height, spacing):
    """D.10.5.3: 35 t, 1.5 times the height between bond beams, and 4 m."""
    assert evaluate(rules.COLUMN_SPACING.capacity, {THICKNESS: thickness, HEIGHT: height}) == approx(spacing)


@pytest.mark.parametrize(
    ("hazard", "expected"), [("high", [110, 110, 100]), ("intermediate", [100, 110, 95]), ("low", [95, 110, 95])]
)
def test_minimum_thickness(hazard, expected):
    """Table E.3.5-1 for one storey and each of two; the 110 mm of D.10.3.3 for more."""
    found = [1000 * rules.min_thickness(*storey, hazard) for storey in ((1, 1), (1, 2), (2, 2), (3, 3))]
    assert found == approx([*expected, 110])
