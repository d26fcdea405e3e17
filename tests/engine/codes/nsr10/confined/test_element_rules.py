"""The equations of a tie-column and a bond beam, worked here in N and mm."""

import math

import pytest
from pytest import approx

from engine.calc.expression import evaluate
from engine.codes.nsr10.confined import bond_beam_rules
from engine.codes.nsr10.confined import element_rules as rules
from engine.codes.nsr10.walls.beam_spans import GAP_LENGTH
from engine.codes.nsr10.walls.rc_sections import BAR_SIZE, BARS, COVER, DEPTH, FC, FY, WIDTH
from tests.engine.codes.nsr10.plans import demand_and_capacity

# 150 × 200 mm with four N.º 4, and N.º 2 stirrups at 75 mm. Its depth lies along the wall.
ELEMENT = {
    WIDTH: 0.15,
    DEPTH: 0.2,
    rules.ACROSS: 0.15,
    rules.ALONG: 0.2,
    rules.IS_LENGTHWISE: 1,
    BARS: 4,
    BAR_SIZE: 4,
    rules.STIRRUP_SIZE: 2,
    rules.SPACING: 0.075,
    FC: 21e3,
    FY: 420e3,
    rules.FYT: 240e3,
    COVER: 0.02,
    rules.UNBRACED_LENGTH: 2.5,
}
INSET = 20 + 6.4 + 12.7 / 2
CRITICAL_LOAD = math.pi**2 * 0.4 * 4700 * math.sqrt(21) * (200 * 150**3 / 12) / 2 / 2500**2


def test_axial_strengths():
    """D.10.7-1 and D.10.7-2, which is also a bond beam's in D.10.7.10. Bars are those of table C.3.5.3-2."""
    compression = 0.65 * 0.75 * (0.85 * 21 * (30_000 - 516) + 420 * 516) / 1e3
    found = [
        evaluate(rule.capacity, ELEMENT)
        for rule in (rules.COLUMN_COMPRESSION, rules.COLUMN_TENSION, rules.BEAM_TENSION)
    ]
    assert found == approx([compression, *[0.85 * 420 * 516 / 1e3] * 2])


@pytest.mark.parametrize(
    ("tension", "spacing", "left", "stirrups"),
    [(0, 0.075, 1, 1), (30, 0.075, 0.71, 1), (200, 0.075, 0, 1), (0, 0.1, 1, 0)],
)
def test_shear_strength(tension, spacing, left, stirrups):
    """D.10.7.9 (D.10.7-23): Vc by C.11.2.1.1 and C.11.2.2.3, and Vs by C.11.4.7 only within the d/2 of C.11.4.5."""
    depth = 200 - INSET
    nominal = 0.17 * math.sqrt(21) * 150 * depth * left + stirrups * 64 * 240 * depth / 75
    assert evaluate(rules.SHEAR_STRENGTH, ELEMENT | {rules.TENSION: tension, rules.SPACING: spacing}) == approx(
        0.5 * nominal / 1e3
    )


@pytest.mark.parametrize(
    ("name", "change", "expected"),
    [
        ("steel", {}, (0.0075 * 0.03, 516e-6)),
        ("steel", {DEPTH: 0.15, BAR_SIZE: 2}, (213e-6, 0)),
        ("steel", {BARS: 2}, (225e-6, 0)),
        ("stirrups", {}, (0.075, 0.2)),
        ("stirrups", {WIDTH: 0.12}, (0.075, 0.18)),
        ("steel-limit", {}, (516e-6, 0.04 * 0.03)),
        ("bar-gap", {}, (0.025, (150 - 2 * INSET - 12.7) / 1000)),
    ],
)
def test_detailing(name, change, expected):
    """Bars and stirrups by D.10.5.4 and D.10.6.4, the maximum ratio by C.10.9.1, and the clear spacing by C.7.6.1."""
    assert demand_and_capacity(rules.detailing_rules("any", ""), ELEMENT | change, f"any-{name}") == approx(expected)


@pytest.mark.parametrize(("moment", "first_order"), [(2, 2), (0.1, 30 * 0.0195)])
def test_out_of_plane_moment_is_magnified(moment, first_order):
    """C.10.10.6: δ by C.10-12 and Pc by C.10-13, with a minimum eccentricity of 15 + 0.03 h."""
    given = ELEMENT | {rules.COLUMN_AXIAL: 30, rules.FIRST_ORDER_MOMENT: moment}
    assert evaluate(rules.OUT_OF_PLANE_FLEXURE.demand, given) == approx(
        first_order / (1 - 30_000 / (0.75 * CRITICAL_LOAD)), rel=1e-5
    )


def test_out_of_plane_strength():
    """D.10.7.5.1: the stress block of C.10.2.7 under Pu/φ (C.9.3.1), without the compression steel."""
    tension = 258 * 420
    block = tension + 30_000 / 0.65
    nominal = block * (75 - block / (0.85 * 21 * 200) / 2) + tension * (75 - INSET)
    assert evaluate(rules.OUT_OF_PLANE_FLEXURE.capacity, ELEMENT | {rules.COLUMN_AXIAL: 30}) == approx(
        0.65 * nominal / 1e6
    )


@pytest.mark.parametrize(("magnifier", "has_strength"), [(1.39, True), (1.41, False)])
def test_a_tie_column_too_slender_for_its_load_has_no_strength(magnifier, has_strength):
    """C.10.10.2.1: second-order effects may raise the moment by at most 40 %."""
    load = 0.75 * CRITICAL_LOAD * (1 - 1 / magnifier) / 1e3
    assert (evaluate(rules.OUT_OF_PLANE_FLEXURE.capacity, ELEMENT | {rules.COLUMN_AXIAL: load}) > 0) == has_strength


@pytest.mark.parametrize(("size", "tension"), [(4, 258 * 420), (8, 0.85 * 21 * 150 * 0.85 * 3 / 7 * (200 - 39.1))])
def test_a_bond_beam_over_a_gap(size, tension):
    """D.10.6.4.1: 1.4 D (B.2.4.2) on a simple span. Steel counts only up to the strain of 0.004 of C.10.3.5."""
    depth = 200 - {4: INSET, 8: 39.1}[size]
    strength = 0.85 * tension * (depth - tension / (1.7 * 21 * 150)) / 1e6
    found = demand_and_capacity(bond_beam_rules.GAP_FLEXURE, ELEMENT | {BAR_SIZE: size, GAP_LENGTH: 3})
    assert found == approx((1.4 * 24 * 0.03 * 9 / 8, strength))
