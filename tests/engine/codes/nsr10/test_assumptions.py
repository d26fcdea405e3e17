"""What each clause takes for granted, and the range in which it holds. Expected values are in N and mm."""

import math

import pytest
from pytest import approx

import aparejo
from engine.calc.expression import evaluate
from engine.codes.nsr10.reinforced import detailing, wall_rules
from tests.engine.codes.nsr10.plans import CONCRETE, INTERMEDIATE, LOW, REINFORCED, check_of, fixed, pinwheel, steel_of
from tests.engine.codes.nsr10.test_reinforced import RE, WALL
from tests.support import box, build, checks, codes, corners, failing, result_of, ring, table_of


def lintel(span, depth, settings=None):
    doors = [aparejo.Opening((2.5, y), (2.5 + span, y), height=2.0) for y in (0, 6)]
    model = {"analysis.model": "wide-column", "beams.depth": depth, "storeys.count": 3, "storeys.height": 2.7}
    return result_of([*box(5 + span, 6), *doors], CONCRETE | INTERMEDIATE | model | (settings or {}))


def test_a_width_of_three_tenths_of_the_depth_is_asked_only_of_a_slender_coupling_beam():
    short, slender = lintel(1.6, 0.6), lintel(2.4, 0.6)
    assert short["verdict"] == "pass"
    width = checks(slender, "coupling-beam-width")[0]
    assert (width["status"], width["demand"]) == ("fail", approx(0.18))


def test_a_dmi_coupling_beam_needs_nothing_of_chapter_21():
    assert lintel(2.4, 0.6, LOW)["verdict"] == "pass"


def test_a_slender_coupling_beam_may_not_be_much_wider_than_its_walls():
    assert "coupling-beam-width-limit" in failing(lintel(2.4, 0.4, {"beams.width": 0.5}))
    assert not checks(lintel(1.2, 0.4, {"beams.width": 0.5}), "coupling-beam-width-limit")


@pytest.mark.parametrize(("site", "friction"), [(LOW, 0.6), ({}, 1.0)])
def test_sliding_at_the_construction_joint(site, friction):
    steel = fixed(curtains=2, web_diameter=0.0095, web_spacing=0.3, start_bars=2, end_bars=2)
    steel |= fixed(start_bar_size=5, end_bar_size=5)
    check = check_of(result_of(pinwheel(), CONCRETE | site | steel), "sliding")
    area = 2 * math.pi / 4 * 9.5**2 * 3000 / 300 + 4 * 199
    assert check["capacity"] == approx(0.75 * friction * (area * 0.42 + check["axial"]))


def test_ductile_walls_take_only_grade_420():
    assert "steel-grade" in failing(result_of(box(), CONCRETE | {"walls.fy": 520}))
    assert not checks(result_of(box(), CONCRETE | LOW | {"walls.fy": 520}), "steel-grade")


def test_a_pier_too_thin_for_two_curtains_takes_one_of_bars_and_never_mesh():
    marks, thin = [*box(6, 6), aparejo.Opening((0.5, 0), (1.5, 0))], CONCRETE | {"walls.thickness": 0.1}
    result = result_of(marks, thin)
    web = steel_of(result)["web"]
    assert (result["verdict"], web["curtains"], web["kind"]) == ("pass", 1, "bars")
    assert "pier-bars" in failing(result_of(marks, thin | fixed(curtains=2, web_diameter=0.006)))


def test_bars_that_were_asked_for_are_not_swapped_for_mesh_where_they_do_not_fit():
    result = result_of(pinwheel(3, 14), CONCRETE | {"walls.thickness": 0.1, "walls.web": "bars", "storeys.count": 4})
    assert steel_of(result)["web"]["kind"] == "bars" and failing(result) & {"curtains", "web-fit"}


@pytest.mark.parametrize(
    "system", [CONCRETE | LOW, REINFORCED | {"walls.cell_spacing": 0.4}], ids=["concrete", "reinforced"]
)
def test_a_post_that_stands_alone_is_a_column_and_earns_no_pass(system):
    result = result_of([*box(6, 6), aparejo.Wall((3, 3), (3.45, 3), thickness=0.19)], system)
    assert result["verdict"] != "pass" and checks(result, "wall-pier")[0]["status"] == "not-checked"


@pytest.mark.parametrize(("storeys", "made"), [(2, True), (10, False)])
def test_walls_cast_as_one_section_pass_only_while_its_edge_is_lightly_stressed(storeys, made):
    halves = [aparejo.Wall((2, 0), (4, 0)), aparejo.Wall((4, 0), (6, 0), thickness=0.2)]
    result = result_of([*halves, *pinwheel(4)[1:]], CONCRETE | {"storeys.count": storeys})
    assert ("joined-section" in failing(result)) != made
    assert ("joined-section" in codes(result)) == made


def test_end_bars_do_not_help_the_middle_of_a_masonry_wall_out_of_plane():
    force = 129 * 3000 / 800 * 420 + 20_000
    moment = force * (95 - force / (9.6 * 3000) / 2) / 1e6
    assert evaluate(wall_rules.OUT_OF_PLANE_STRIP.capacity, WALL | {wall_rules.PU: 20}) == approx(0.8 * RE * moment)


def test_a_unit_of_115_mm_is_one_of_120_nominal():
    assert result_of(box(), REINFORCED | {"walls.thickness": 0.115})["verdict"] == "pass"


def test_the_thinnest_wall_of_a_house_has_cells_that_take_a_bar():
    thin = {"walls.system": "partially-reinforced", "walls.thickness": 0.095, "storeys.height": 2.4}
    result = result_of(box(), LOW | thin | {"walls.unit": "clay-hollow"})
    assert result["verdict"] == "pass"


def test_cells_too_small_for_ties_take_grout_until_none_are_needed():
    settings = REINFORCED | {"walls.thickness": 0.14, "walls.fm": 10, "storeys.count": 2, "storeys.dead": 3.6}
    sparse = fixed(bar_size=4, bar_spacing=1.2)
    assert "boundary-fit" in failing(result_of(pinwheel(3, 6), settings | sparse))
    result = aparejo.design(build(pinwheel(3, 6), settings))
    table = table_of(result, "reinforced-walls")
    load, moment, area = (
        table[each].values[0] for each in (detailing.EDGE_LOAD, detailing.EDGE_MOMENT, wall_rules.AREA)
    )
    assert load / area + 6 * moment / (area * 3) <= 0.2 * 10e3
    assert "boundary-fit" not in failing(result.to_dict("en"))


@pytest.mark.parametrize("system", [{}, REINFORCED], ids=["confined", "reinforced"])
@pytest.mark.parametrize(("storeys", "group", "floors"), [(2, "I", []), (2, "II", [1]), (3, "I", [1, 2])])
def test_masonry_has_flexible_floors_only_in_small_buildings(system, storeys, group, floors):
    marks = [*ring(corners(4, 4)), aparejo.Slab(corners(4, 4), "TIMBER")]
    settings = {"slab_types.TIMBER.diaphragm": "flexible", "storeys.count": storeys, "site.use_group": group}
    result = result_of(marks, system | LOW | settings)
    assert [check["storey"] for check in checks(result, "flexible-floor")] == floors


def test_masonry_longer_than_its_control_joints_allow_is_pointed_out():
    assert "control-joint" in set(codes(result_of(box(9, 4), REINFORCED))) - set(
        codes(result_of(box(8, 4), REINFORCED))
    )
