"""Coupling beams, worked here in N and mm."""

import math

import pytest
from pytest import approx

import aparejo
from engine.calc.expression import evaluate
from engine.codes.nsr10.concrete import boundary_elements as boundary
from engine.codes.nsr10.concrete import coupling_beams as coupling
from engine.codes.nsr10.concrete import wall_rules
from engine.codes.nsr10.walls.rc_sections import BAR_SIZE, BARS, COVER, DEPTH, FC, FY, WIDTH
from tests.engine.codes.nsr10.plans import (
    CONCRETE,
    INTERMEDIATE,
    LOW,
    demand_and_capacity,
    steel_of,
)
from tests.support import box, build, checks, failing, result_of, table_of


def lintel(span, depth, settings=None):
    doors = [aparejo.Opening((2.5, y), (2.5 + span, y), height=2.0) for y in (0, 6)]
    model = {"analysis.model": "wide-column", "beams.depth": depth, "storeys.count": 3, "storeys.height": 2.7}
    return result_of([*box(5 + span, 6), *doors], CONCRETE | INTERMEDIATE | model | (settings or {}))


def test_a_width_of_three_tenths_of_the_depth_is_asked_only_of_a_slender_coupling_beam():
    """C.21.9.7.1, C.21.5.1.3: from ln/h = 4 it is a frame beam, at least 0.3 h wide."""
    short, slender = lintel(1.6, 0.6), lintel(2.4, 0.6)
    assert short["verdict"] == "pass"
    width = checks(slender, "coupling-beam-width")[0]
    assert (width["status"], width["demand"]) == ("fail", approx(0.18))


def test_a_dmi_coupling_beam_needs_nothing_of_chapter_21():
    assert lintel(2.4, 0.6, LOW)["verdict"] == "pass"


def test_a_slender_coupling_beam_may_not_be_much_wider_than_its_walls():
    """C.21.5.1.4: a frame beam is at most three times as wide as its support."""
    assert "coupling-beam-width-limit" in failing(lintel(2.4, 0.4, {"beams.width": 0.5}))
    assert not checks(lintel(1.2, 0.4, {"beams.width": 0.5}), "coupling-beam-width-limit")


def coupled(depth, width=0.25, count=6):
    doors = [aparejo.Opening((2.5, y), (3.5, y), height=2.0) for y in (0, 6)]
    settings = {"analysis.model": "wide-column", "beams.depth": depth, "beams.width": width, "storeys.count": count}
    return aparejo.design(build([*box(6, 6), *doors], CONCRETE | {"walls.thickness": 0.25} | settings))


def values_of(table):
    columns = (column for group in table.groups for column in group.columns if hasattr(column, "quantity"))
    return {column.quantity.symbol: column.values[0] for column in reversed(list(columns))}


def test_a_slender_coupling_beam_resists_the_shear_of_its_own_hinges():
    """C.21.5.4.1: the shear of both probable moments, with steel at 1.25 fy."""
    result = coupled(0.3)
    beam, shear = values_of(table_of(result, "coupling-beams")), checks(result.to_dict("en"), "coupling-beam-shear")[0]
    tension = 1.25 * 420e3 * beam["As"]
    probable = tension * (beam["d"] - tension / (1.7 * 28e3 * 0.25))
    assert shear["demand"] == approx(2 * probable / 1.0 + beam["wu"] / 2, rel=1e-4)
    assert shear["status"] == "pass"


def test_a_deep_coupling_beam_under_high_shear_takes_diagonals():
    """C.21.9.7."""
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


# 300 × 600 mm over 1 m, with four N.º 6 and N.º 3 hoops at 100 mm.
BEAM = {
    WIDTH: 0.3,
    DEPTH: 0.6,
    coupling.SPAN: 1.0,
    FC: 28e3,
    FY: 420e3,
    COVER: 0.04,
    wall_rules.GRADE: 2,
    BARS: 4,
    BAR_SIZE: 6,
    boundary.HOOP_SIZE: 3,
    boundary.HOOP_SPACING: 0.1,
    coupling.LOAD: 0,
    coupling.SEISMIC_SHEAR: 200,
    coupling.SEISMIC_MOMENT: 100,
    coupling.DIAGONAL_CHOSEN: 0,
}
INSET, ROOT = 40 + 9.5 + 19.1 / 2, math.sqrt(28)
D = 600 - INSET
DMI, DIAGONALS = {wall_rules.GRADE: 0}, {coupling.SEISMIC_SHEAR: 400}


def both_sides(name, change):
    rules = (*coupling.COMMON_RULES, *coupling.STRAIGHT_BAR_RULES, coupling.CONFINEMENT_RULE)
    return demand_and_capacity(rules, BEAM | change, f"coupling-beam-{name}")


@pytest.mark.parametrize(
    ("change", "diagonal"),
    [
        ({coupling.SEISMIC_SHEAR: 314}, 0),
        ({coupling.SEISMIC_SHEAR: 315}, 1),
        (DIAGONALS | {coupling.SPAN: 1.2}, 0),
        (DIAGONALS | DMI, 0),
        ({coupling.DIAGONAL_CHOSEN: 1, coupling.SPAN: 2.3}, 1),
        ({coupling.DIAGONAL_CHOSEN: 1, coupling.SPAN: 2.4}, 0),
    ],
)
def test_when_it_takes_diagonal_bars(change, diagonal):
    """C.21.9.7.2 demands them under ln/h = 2 and over 0.33 √f'c Acw = 314.3 kN. C.21.9.7.3 allows them under 4."""
    assert evaluate(coupling.DIAGONAL, BEAM | change) == diagonal


def test_shear_strength_of_diagonal_bars():
    """C.21.9.7.4 (C.21-12), with four bars in two rows 25 mm apart."""
    rise = 600 - 2 * INSET - 44.1
    assert both_sides("shear", DIAGONALS) == approx(
        (400, 0.85 * 2 * 1136 * 420 * math.sin(math.atan(rise / 1000)) / 1e3)
    )


@pytest.mark.parametrize(("change", "concrete"), [(DMI, 0.17), ({}, 0)])
def test_shear_strength_with_straight_bars(change, concrete):
    """C.11.4. In a ductile beam the concrete does not count (C.21.5.4.2)."""
    assert both_sides("shear", change)[1] == approx(0.75 * (concrete * ROOT * 300 + 142 * 420 / 100) * D / 1e3)


def test_minimum_reinforcement():
    """C.10.5: 1.4/fy, or 4/3 of what the moment requires (C.10.5.3). Here 200 mm² would resist that moment."""
    moment = 0.9 * 200 * 420 * (D - 200 * 420 / (1.7 * 28 * 300)) / 1e6
    assert both_sides("steel", {})[0] == approx(1.4 / 420 * 300 * D / 1e6)
    assert both_sides("steel", {coupling.SEISMIC_MOMENT: moment})[0] == approx(4 / 3 * 200e-6)


@pytest.mark.parametrize(("fc", "ratio"), [(28, 0.85 * 0.85 * 28 / 420 * 3 / 8), (56, 0.025)])
def test_maximum_reinforcement(fc, ratio):
    """C.10.3.4 keeps the section tension-controlled, and C.21.5.2.1 the ratio within 0.025."""
    assert both_sides("steel-limit", {FC: 1000 * fc})[1] == approx(ratio * 300 * D / 1e6)


@pytest.mark.parametrize(("change", "spacing"), [(DMI, D / 2), ({}, 6 * 19.1), ({BAR_SIZE: 8}, (600 - 62.2) / 4)])
def test_spacing_of_hoops(change, spacing):
    """C.11.4.5 in DMI, and C.21.5.3.2 in a ductile beam."""
    assert both_sides("hoops", change)[1] == approx(spacing / 1000)


@pytest.mark.parametrize(("cover", "factor"), [(0.04, 0.3 * (180_000 / (220 * 520) - 1)), (0.02, 0.09)])
def test_confinement_of_the_whole_section(cover, factor):
    """The larger of C.21-7 and C.21-8."""
    assert both_sides("confinement", {COVER: cover}) == approx((factor * 28 / 420, 71 / 100**2))
