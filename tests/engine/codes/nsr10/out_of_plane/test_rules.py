"""The equations of a bond beam or a wall strip that braces a wall's top, worked here in N and mm."""

import math

import pytest
from pytest import approx

from engine.calc.expression import evaluate
from engine.codes.nsr10.out_of_plane import rules
from engine.codes.nsr10.walls.beam_spans import SPAN, SUPPORTS
from engine.codes.nsr10.walls.rc_sections import BAR_SIZE, BARS, COVER, DEPTH, FC, FY, WIDTH
from engine.design.load_tables import HEIGHT
from tests.engine.codes.nsr10.plans import demand_and_capacity


def test_strength_of_a_bond_beam():
    """C.10.2 and C.11.2."""
    beam = {WIDTH: 0.2, DEPTH: 0.3, BARS: 4, BAR_SIZE: 4, FC: 21e3, FY: 420e3, COVER: 0.025}
    tension, inset = 258 * 420, 25 + 9.5 + 12.7 / 2
    flexure, shear = (evaluate(rule.capacity, beam) for rule in rules.BEAM_RULES[:2])
    assert flexure == approx(0.9 * tension * (200 - inset - tension / (1.7 * 21 * 300)) / 1e6)
    assert shear == approx(0.75 * 0.17 * 21**0.5 * 300 * (200 - inset) / 1000)
    over_gap = evaluate(rules.GAP_FLEXURE.capacity, beam)
    assert over_gap == approx(0.9 * tension * (300 - inset - tension / (1.7 * 21 * 200)) / 1e6)


BEAM = {WIDTH: 0.2, DEPTH: 0.3, BARS: 4, BAR_SIZE: 4, FC: 21e3, FY: 420e3, COVER: 0.025, SPAN: 4, SUPPORTS: 2}


def test_minimum_reinforcement_of_a_bond_beam():
    """C.10-3, on both sides."""
    assert evaluate(rules.MIN_STEEL, BEAM) == approx(2 * 1.4 / 420 * 300 * (200 - 40.85) / 1e6)


@pytest.mark.parametrize(("supports", "span"), [(2, 4), (1, 8)])
def test_lateral_stiffness_of_a_bond_beam(supports, span):
    """C.10.10.4.1: 0.35 Ig, on a simple span or on twice a cantilever, against twice the wall's geometric stiffness."""
    rigidity = 0.35 * 4700e3 * math.sqrt(21) * 0.3 * 0.2**3 / 12
    given = BEAM | {SUPPORTS: supports, rules.AXIAL_LOAD: 20, HEIGHT: 2.5}
    assert demand_and_capacity(rules.BEAM_RULES, given, "bond-beam-lateral-stiffness") == approx(
        (16, rigidity * (math.pi / span) ** 4)
    )


def test_strengths_of_a_masonry_strip():
    """D.5.6-2 with the steel of D.7.3.1 at mid-thickness, and D.5.7-7 on the net area."""
    strip = {
        WIDTH: 0.19,
        DEPTH: 1.25,
        FY: 420e3,
        rules.STRENGTH: 12e3,
        rules.IS_CONCRETE: 0,
        rules.MIN_RATIO: 0.0007,
        rules.NET_AREA_RATIO: 0.5,
    }
    tension = 0.0007 * 190 * 1250 * 420
    flexure, shear = (evaluate(rule.capacity, strip) for rule in rules.STRIP_RULES[:2])
    assert flexure == approx(0.8 * tension * (95 - tension / (1.6 * 12 * 1250)) / 1e6)
    assert shear == approx(0.6 * 0.5 * 190 * 1250 * math.sqrt(12) / 6 / 1e3)
