"""The strengths of a reinforced masonry wall, worked here in N and mm."""

import math

import numpy as np
import pytest
from pytest import approx

from engine.calc.expression import evaluate
from engine.codes.nsr10.out_of_plane.rules import FREE_TOP, TOP_FORCE
from engine.codes.nsr10.reinforced import detailing, wall_rules
from engine.codes.nsr10.walls.rc_sections import FY
from engine.codes.nsr10.walls.symbols import MU, OUT_OF_PLANE_LOAD, PU
from tests.engine.codes.nsr10.plans import (
    demand_and_capacity,
)
from tests.engine.codes.nsr10.reinforced.support import RE, WALL


def test_end_bars_do_not_help_the_middle_of_a_masonry_wall_out_of_plane():
    """D.5.4.4.1: each web bar carries its own strip of 800 mm."""
    force = 129 * 3000 / 800 * 420 + 20_000
    moment = force * (95 - force / (9.6 * 3000) / 2) / 1e6
    assert evaluate(wall_rules.OUT_OF_PLANE_STRIP.capacity, WALL | {wall_rules.PU: 20}) == approx(0.8 * RE * moment)


AE, AMV = 285_000 + 6 * 19_000, 285_000 * (1 + 2 / 11)


def test_areas_come_from_the_grouted_cells():
    """Ae by D.5.4.1 and Amv by D.5.4.5.2. In DES all cells are grouted (D.7.2.1)."""
    assert [
        evaluate(area, WALL) * 1e6 for area in (wall_rules.AREA, wall_rules.SHEAR_AREA, wall_rules.STEEL)
    ] == approx([AE, AMV, 1054])
    assert evaluate(wall_rules.AREA, WALL | {wall_rules.KIND: wall_rules.DES}) == approx(0.57)


def test_axial_strength():
    """D.5.5: Po by D.5.5-1, Re by D.5.5-2 and φPn by D.5.5-4."""
    assert evaluate(wall_rules.AXIAL_STRENGTH, WALL) == approx(0.6 * 0.8 * (9.6 * (AE - 1054) + 420 * 1054) * RE / 1000)


ROOT_AREA = AMV * math.sqrt(12) / 1000


@pytest.mark.parametrize(("moment", "masonry", "limit"), [(48, 0.3, 0.5), (120, 0.265, 0.445), (600, 0.2, 0.33)])
def test_shear_of_the_masonry_and_its_limit_follow_the_shear_span(moment, masonry, limit):
    """D.5.8.4.2, tables D.5.8-2 and D.5.8-3."""
    assert evaluate(wall_rules.MASONRY_SHEAR, WALL | {MU: moment}) == approx(masonry * ROOT_AREA + 50)
    assert evaluate(wall_rules.SHEAR_LIMIT, WALL | {MU: moment}) == approx(limit * ROOT_AREA)


WIRES, BEAMS = 0.35 * 8 * math.pi / 600 * 420 * 3, 0.7 * 258 / 600 * 420 * 3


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
    """D.5.8.4, with Vs by D.5.8-7 and D.5.8-8. In a hinge only steel within 3 t counts (D.5.8.4.1)."""
    assert evaluate(wall_rules.SHEAR_STRENGTH, WALL | change) == approx(0.6 * nominal)


def test_out_of_plane_flexure():
    """D.5.7: Mn by D.5.7.2, reduced by φ and Re (D.5.7-1)."""
    force = 1054 * 420 + 20_000
    moment = force * (95 - force / (9.6 * 3000) / 2) / 1e6
    assert evaluate(wall_rules.OUT_OF_PLANE_MN, WALL | {PU: 20}) == approx(0.8 * RE * moment)


def test_cracking_moment_and_lap():
    """D.5.8.2, with fr from table D.5.8-1, and the lap of D.4.2-1."""
    rupture = 0.43 + 0.69 * 6 / 15
    assert evaluate(wall_rules.CRACKING_MOMENT, WALL | {wall_rules.FLEXURE_GOVERNS: 1}) == approx(
        3 * rupture * AE * 3000 / 6 / 1e6
    )
    assert evaluate(detailing.END_LAP, WALL) == approx(1.5 * 15.9**2 * 420 / (79.5 * math.sqrt(12)) / 1000)


def test_nominal_shear_strength_adds_masonry_and_steel():
    """D.5.8-5."""
    assert evaluate(wall_rules.NOMINAL_SHEAR, WALL | {wall_rules.BEAM_BARS: 0}) == approx(0.2 * ROOT_AREA + 50 + WIRES)


def test_phi_falls_from_085_to_060_with_the_axial_load():
    """D.5.1.5.2: linearly in φPn up to 0.25 Pb, which is under 0.10 f'm Ae; at once if fy is over 420 MPa."""
    quarter = 0.25 * 0.8 * 12 * AE * 0.85 * 0.8 * 0.003 / 0.0051 / 1000
    assert evaluate(wall_rules.TRANSITION_LOAD, WALL) == approx(quarter) and quarter < 0.1 * 12 * AE / 1000
    assert evaluate(wall_rules.TRANSITION_LOAD, WALL | {FY: 500e3}) == 0
    assert wall_rules.flexure_phi(np.array([-10, 50 / 0.725, 500]), np.array(100)) == approx([0.85, 0.725, 0.6])


@pytest.mark.parametrize(("free", "shear"), [(0, 7.5), (1, 15)])
def test_out_of_plane_shear(free, shear):
    """D.5.7.4, with the strength of D.5.7-7."""
    given = WALL | {OUT_OF_PLANE_LOAD: 2, FREE_TOP: free, TOP_FORCE: 0}
    assert demand_and_capacity(wall_rules.OUT_OF_PLANE_SHEAR, given) == approx((shear, 0.6 * AE * math.sqrt(12) / 6000))
