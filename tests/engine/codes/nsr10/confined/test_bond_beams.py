"""Bond beams of confined masonry: their rings, their spans between cross walls, and the struts that bear on them."""

import copy
import math

import networkx as nx
import pytest
import shapely
from pytest import approx

import aparejo
from aparejo import Opening, Slab, Void, Wall
from aparejo.output.json_diff import differences
from engine.codes.nsr10.walls.beam_spans import TRIBUTARY_WEIGHT
from tests.engine.codes.nsr10.plans import CONCRETE, check_of
from tests.support import box, build, checks, codes, corners, failing, random_house, result_of, ring, table_of

TITLE_E = {"title_e.governs": True}
EITHER_TITLE = pytest.mark.parametrize("title", [{}, TITLE_E], ids=["D", "E"])


@EITHER_TITLE
def test_one_run_passes_over_the_doors_and_windows_of_a_line(title):
    walls = [Wall((0, 0), (1, 0)), Wall((2, 0), (6, 0)), *box(6, 4)[1:]]
    result = result_of([*walls, Opening((3, 0), (4.2, 0), height=1.2, sill=1)], title)
    (front,) = (run for run in result["bond_beams"] if run["start"][1] == run["end"][1] == 0)
    assert (front["start"], front["end"], front["walls"]) == ([0, 0], [6, 0], ["MX1", "MX2", "MX3"])
    assert front["gaps"] == [[[1, 0], [2, 0]], [[3, 0], [4.2, 0]]]
    assert sum(math.dist(run["start"], run["end"]) for run in result["bond_beams"]) == approx(20)
    under = [wall for wall in result["walls"] if wall["id"] in front["walls"]]
    assert {wall["reinforcement"]["bond_beam"]["type"] for wall in under} == {front["type"]}


def runs_of(result, storey=1):
    return [run for run in result["bond_beams"] if run["storey"] == storey]


def lies_on_a_ring(result, storey=1):
    """For each wall, whether its middle is on the edge of a face that the runs enclose."""
    lines = [shapely.LineString([run["start"], run["end"]]) for run in runs_of(result, storey)]
    faces = shapely.polygonize(shapely.get_parts(shapely.union_all(lines, grid_size=1e-3)))
    edges = shapely.union_all(shapely.boundary(shapely.get_parts(faces)))
    walls = (wall for wall in result["walls"] if wall["storey"] == storey)
    return [edges.distance(shapely.LineString([wall["start"], wall["end"]]).centroid) < 0.01 for wall in walls]


@EITHER_TITLE
def test_walls_that_touch_nothing_are_tied_into_rings_under_their_slab(title):
    along_x = [Wall((1, y), (5, y)) for y in (0, 6)]
    along_y = [Wall((x, 1), (x, 5)) for x in (0, 3, 6)]
    result = result_of([*along_x, *along_y, Slab(corners(6, 6))], title)
    assert lies_on_a_ring(result) == [True] * 5 and "bond-beam-ring" not in failing(result)
    assert sum(math.dist(run["start"], run["end"]) for run in result["bond_beams"]) == approx(5 * 6)


def test_an_open_side_is_closed_by_a_link():
    result = result_of([*box(5, 4)[1:]])
    assert [(run["start"], run["end"]) for run in result["bond_beams"] if not run["walls"]] == [([0, 0], [5, 0])]


def spans_of(result, storey=None):
    return sorted(round(check["demand"], 2) for check in checks(result, "bond-beam-lateral-span", storey=storey))


@EITHER_TITLE
@pytest.mark.parametrize(("beyond", "fails"), [(1.5, False), (1.6, True)])
def test_a_wall_that_sticks_out_of_the_slab_closes_no_ring(title, beyond, fails):
    """D.10.6.3, E.4.4.3: bond beams form closed rings."""
    result = result_of([*box(4, 4), Wall((4, 0), (4 + beyond, 0))], title)
    assert ("bond-beam-ring" in failing(result)) == fails
    places = [message["at"] for message in result["messages"] if message["code"] == "bond-beam-open"]
    assert places == [[4 + beyond, 0]] * fails
    assert spans_of(result) == [2 * beyond]


@pytest.mark.parametrize("seed", range(3))
def test_every_wall_is_under_one_run_and_a_storeys_runs_are_joined(seed):
    result = result_of(*random_house(seed))
    for storey in (each["number"] for each in result["storeys"]):
        runs = runs_of(result, storey)
        walls = sorted(wall["id"] for wall in result["walls"] if wall["storey"] == storey)
        assert sorted(name for run in runs for name in run["walls"]) == walls
        lines = [shapely.LineString([run["start"], run["end"]]) for run in runs]
        touching = nx.Graph(zip(*shapely.STRtree(lines).query(lines, "dwithin", 0.01), strict=True))
        assert nx.is_connected(touching) and all(lies_on_a_ring(result, storey))


def test_walls_without_bond_beams_list_none_and_diff_reads_a_result_without_the_list():
    assert result_of(box(), CONCRETE)["bond_beams"] == []
    new = result_of(box())
    old = copy.deepcopy(new)
    del old["bond_beams"]
    assert differences(old, new) == differences(new, old) == {}


COEFFICIENT = 2.5 * 0.25 * 1.3 / 0.75 / 2
"""ai / R at the roof in Popayán on soil D: Sa = 2.5 Aa Fa, heq = 0.75 h, and R = 2."""


def type_on(result, wall, storey=1):
    name = next(run["type"] for run in runs_of(result, storey) if wall in run["walls"])
    return next(kind for kind in result["types"] if kind["type"] == name)


LIGHT = {
    "slab_types.SHEET.dead": 0.5,
    "slab_types.SHEET.live": 0.5,
    "slab_types.SHEET.diaphragm": "flexible",
    "slab_types.SHEET.roof": True,
}


@EITHER_TITLE
def test_twenty_metres_of_wall_under_sheeting_fail(title):
    """D.10.7.5: the beam carries the load of A.3.6.10, with the strength of C.10.2 and the φ of D.10.7.2."""
    result = result_of(box(20, 7, type="SHEET"), LIGHT | title | {"storeys.height": 3})
    wall, roof, beam = 18 * 0.15 * 3 / 2, 0.5 * (20 - 3.5) * 3.5 / 20, 24 * 0.15 * 0.2
    load = COEFFICIENT * (wall + roof + beam)
    bending = check_of(result, "bond-beam-lateral-flexure")
    assert bending["demand"] == approx(load * 20**2 / 8, rel=0.005)
    assert check_of(result, "bond-beam-lateral-shear")["demand"] == approx(load * 10, rel=0.005)
    cover, fc = result["settings"]["confinement.cover"], result["settings"]["confinement.fc"]
    kind = type_on(result, "MX1")
    assert (kind["width"], kind["depth"], kind["bars"], kind["bar_size"]) == (0.15, 0.2, 4, 3)
    tension, depth = 2 * 71e-6 * 420e3, 0.15 - cover - 0.0064 - 0.0095 / 2
    assert bending["capacity"] == approx(0.85 * tension * (depth - tension / (0.85 * fc * 1e3 * 0.2) / 2))
    assert (bending["status"], result["verdict"]) == ("fail", "fail")


def small_house():
    """6 x 9 m under sheeting with eaves: a living room as wide as the house, two bedrooms, doors and windows."""
    inner = [Wall((0, 3), (2.2, 3)), Wall((3.8, 3), (6, 3)), Wall((0, 6), (6, 6)), Wall((3, 6), (3, 9))]
    doors = [Opening((1, 6), (1.8, 6)), Opening((4, 6), (4.8, 6)), Opening((2.5, 0), (3.5, 0))]
    windows = [Opening((x, y), (x, y + 1.2), height=1.2, sill=1) for x, y in ((0, 1), (6, 4))]
    return [*ring(corners(6, 9)), *inner, *doors, *windows, Slab(corners(7, 10, -0.5, -0.5), "SHEET")]


@EITHER_TITLE
def test_an_ordinary_house_under_sheeting_passes_with_the_beam_that_was_checked(title):
    """E.3.5.2: a span is at most 35 widths, which is within the 50 of C.10.4.1."""
    result = result_of(small_house(), LIGHT | title | {"walls.thickness": 0.12, "storeys.height": 2.4})
    assert result["verdict"] == "pass" and "cross-wall-weak" not in codes(result)
    assert spans_of(result) == [3] * 11 + [6] * 2
    for check in checks(result, "bond-beam-lateral-span"):
        assert check["capacity"] == approx(35 * type_on(result, check["element"])["width"])
    assert type_on(result, "MX1")["width"] >= 6 / 35


def test_a_rigid_slab_leaves_no_span():
    assert spans_of(result_of(box(20, 7))) == []


def test_only_the_flexible_part_of_a_storey_has_spans():
    slabs = [Slab(corners(4, 4)), Slab(corners(10, 4, 4), "SHEET")]
    result = result_of([*ring(corners(14, 4)), *slabs], LIGHT)
    assert spans_of(result) == [4, 10, 10] and "bond-beam-lateral-span" in failing(result)


def test_a_timber_floor_takes_the_walls_above_and_below():
    designed = aparejo.design(build(box(4, 4, type="SHEET"), LIGHT | {"storeys.count": 2}))
    result, leaning = designed.to_dict("en"), table_of(designed, "bond-beam-spans")[TRIBUTARY_WEIGHT].values
    half_wall, floor = 18 * 0.15 * 2.5 / 2, 0.5 * 4 / 4
    assert leaning == approx([2 * half_wall + floor] * 4 + [half_wall + floor] * 4, rel=0.005)
    assert spans_of(result, 1) == spans_of(result, 2) == [4] * 4


@pytest.mark.parametrize(("strip", "spans"), [(0, [9]), (0.3, [9]), (0.6, [])])
def test_a_wall_beside_a_void_spans_unless_enough_slab_is_left(strip, spans):
    result = result_of([*box(12, 6), Void(corners(9, 2, 1.5, strip), storeys=1)], {"storeys.count": 2})
    assert spans_of(result) == spans


def test_the_long_sides_of_an_l_span_from_corner_to_corner():
    plan = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]
    assert spans_of(result_of([*ring(plan), Slab(plan, "SHEET")], LIGHT)) == [4] * 4 + [8] * 2


@pytest.mark.parametrize(("rise", "supported"), [(0.8, False), (2, True)])
def test_a_slight_bend_is_no_support(rise, supported):
    plan = [(0, 0), (5, -rise), (10, 0), (10, 4), (0, 4)]
    result = result_of([*ring(plan), Slab(plan, "SHEET")], LIGHT)
    side = math.hypot(5, rise)
    assert check_of(result, "bond-beam-lateral-span", "MD1")["demand"] == approx(side if supported else 2 * side)


def test_a_link_holds_no_wall_so_the_sides_of_an_open_front_are_cantilevers():
    assert spans_of(result_of(box(5, 3, type="SHEET")[1:], LIGHT)) == [5, 5, 6, 6]


@pytest.mark.parametrize(("length", "holds"), [(0.8, False), (1.6, True)])
def test_under_title_e_a_cross_wall_must_resist_what_it_holds(length, holds):
    """Two spans of 6 m on each side bring about 32 kN, and a metre of wall resists 0.15 √9 / 12 MN, or 37.5 kN."""
    result = result_of([*box(12, 4, type="SHEET"), Wall((6, 0), (6, length))], LIGHT | TITLE_E)
    assert spans_of(result)[-1] == (6 if holds else 12)
    assert (result["verdict"], "cross-wall-weak" in codes(result)) == (("pass", False) if holds else ("fail", True))


def test_under_title_d_a_short_cross_wall_fails_in_shear():
    result = result_of([*box(12, 4, type="SHEET"), Wall((6, 0), (6, 0.8))], LIGHT)
    assert check_of(result, "shear", "MY2")["status"] == "fail"


def test_an_upper_walls_strut_is_checked_on_the_beam_under_it():
    """Upstairs a third of each side is left, so its shear per metre is the greater (D.10.7-22)."""
    windows = [Opening((1, y), (5, y), storeys=2) for y in (0, 3)]
    result = result_of([*box(6, 3), *windows], {"storeys.count": 2, "storeys.dead": 3})
    below = checks(result, "bond-beam-below-shear")
    assert len(below) == 4 and {check["storey"] for check in below} == {2}
    for check in below:
        assert check["demand"] == approx(check_of(result, "bond-beam-shear", check["element"], 2)["demand"])
        assert check["demand"] > check_of(result, "bond-beam-shear")["demand"] and check["status"] == "pass"
    assert not checks(result_of(box(6, 3), {"storeys.count": 2}), "bond-beam-below-shear")
