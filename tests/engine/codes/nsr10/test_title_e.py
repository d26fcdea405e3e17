"""Title E, against lengths and areas added up here."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.nsr10.plans import CONCRETE, check_of
from tests.support import box, build, checks, codes, corners, failing, result_of, ring

GOVERNS = {"title_e.governs": True}


def in_x(result, name, storey=1):
    return checks(result, name, storey=storey)[0]


def test_it_is_information_that_adds_no_check():
    lopsided = [*box(8, 6), aparejo.Wall((0, 1), (8, 1)), aparejo.Opening((1, 6), (6, 6))]
    result = aparejo.design(build(lopsided))
    tables = [table for table in result.design.tables if table.key.startswith("title-e")]
    assert len(tables) == 4 and not any(table.checks for table in tables)
    (message,) = (str(message.text) for message in result.messages if message.code == "title-e")
    assert "does not meet" in message and "E.3.6.6" in message


@pytest.mark.parametrize(
    ("settings", "rule"),
    [
        ({"storeys.count": 3}, "storeys"),
        ({"site.use_group": "II"}, "use"),
        ({"title_e.dwellings": 5}, "dwellings"),
        ({"site.aa": 0.45}, "hazard"),
        (CONCRETE, "systems"),
    ],
)
def test_outside_its_scope_it_is_absent_and_cannot_govern(settings, rule):
    assert "title-e" not in codes(result_of(box(), settings))
    result = result_of(box(), settings | GOVERNS)
    assert f"title-e-{rule}" in failing(result) and checks(result, "shear")


def test_least_length_of_two_storeys_and_of_a_light_roof():
    """Popayán has Aa = 0.25, so Mo = 21."""
    settings = GOVERNS | {"storeys.count": 2, "slab_types.LIGHT.diaphragm": "flexible", "slab_types.LIGHT.dead": 0.8}
    walls, plan = ring(corners(8, 6)), corners(8, 6)
    heavy = result_of([*walls, aparejo.Slab(plan)], settings)
    light = result_of([*walls, aparejo.Slab(plan, storeys=1), aparejo.Slab(plan, "LIGHT", storeys=2)], settings)
    demands = [in_x(result, "wall-length", storey)["demand"] for result in (heavy, light) for storey in (1, 2)]
    assert demands == approx([21 * area / 150 for area in (96, 48, 80, 32)])
    assert in_x(heavy, "wall-length")["capacity"] == approx(16)


def test_governing_it_replaces_title_d_and_prescribes_the_steel():
    result = result_of(box(8, 6), GOVERNS)
    assert result["verdict"] == "pass" and not checks(result, "shear") and not checks(result, "drift")
    column = result["walls"][0]["reinforcement"]["tie_columns"][0]
    assert (column["bars"], column["bar_size"]) == (4, 3) and column["width"] * column["depth"] >= 0.02


def test_symmetry_and_walls_in_one_plane():
    result = result_of([*box(8, 6), aparejo.Opening((1, 6), (6, 6))], GOVERNS)
    assert in_x(result, "wall-symmetry")["demand"] == approx(abs(3 * 6 / 11 - 3) / 6)
    assert (in_x(result, "wall-plane")["demand"], in_x(result, "wall-plane")["capacity"]) == approx((8, 5.5))
    assert {"wall-symmetry", "wall-plane", "opening-width"} <= failing(result)


def test_an_upper_wall_under_half_the_length_below_does_not_count():
    result = result_of([*box(8, 6), aparejo.Opening((2, 0), (3, 0), storeys=2)], GOVERNS | {"storeys.count": 2})
    assert in_x(result, "wall-length", 2)["capacity"] == approx(8 + 5)


def test_openings_are_measured_along_their_run():
    windows = [aparejo.Opening((1, 0), (2.5, 0), height=1.2, sill=0.9), aparejo.Opening((3, 0), (4.4, 0), height=2.1)]
    result = result_of([*box(8, 6), *windows], GOVERNS)
    area, pier = check_of(result, "opening-area"), check_of(result, "opening-spacing")
    assert (area["demand"], area["capacity"]) == approx((1.5 * 1.2 + 1.4 * 2.1, 0.35 * 20))
    assert (pier["demand"], pier["capacity"], pier["status"]) == (approx(0.7), approx(0.5), "fail")


@pytest.mark.parametrize(
    ("marks", "settings", "fails"),
    [
        ([aparejo.Opening((0, 0), (1, 0))], {}, "opening-corner"),
        ([], {"walls.thickness": 0.1}, "thickness"),
        ([], {"walls.thickness": 0.11, "storeys.height": 3.2}, "slenderness"),
        ([], {"confinement.fc": 15}, "concrete-strength"),
        ([], {"walls.fcp": 5}, "mortar-strength"),
        ([aparejo.TieColumn(point) for point in corners(8, 6)], {}, "tie-column-spacing"),
    ],
)
def test_what_title_e_forbids_fails(marks, settings, fails):
    assert fails in failing(result_of([*box(8, 6), *marks], GOVERNS | settings))


def test_an_l_shaped_house_is_not_regular_enough():
    plan = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]
    assert "plan-corners" in failing(result_of([*ring(plan), aparejo.Slab(plan)], GOVERNS))


def test_a_heavy_roof_is_not_light_for_being_flexible():
    result = result_of(box(8, 6, type="T"), GOVERNS | {"slab_types.T.diaphragm": "flexible", "slab_types.T.dead": 6})
    assert in_x(result, "wall-length")["demand"] == approx(21 * 48 / 150)


def test_a_gap_in_the_axes_is_a_door():
    def with_gap(start, end):
        return result_of([aparejo.Wall((0, 0), (start, 0)), aparejo.Wall((end, 0), (8, 0)), *box(8, 6)[1:]], GOVERNS)

    wide = check_of(with_gap(1.5, 6.5), "opening-width")
    assert (wide["demand"], wide["status"]) == (approx(5), "fail")
    assert not {name for name in failing(with_gap(3, 4)) if name.startswith("opening")}


@pytest.mark.parametrize(
    ("marks", "fails"),
    [
        ([aparejo.Wall((1, 0), (8, 0)), *box(8, 6)[1:]], True),
        ([aparejo.Wall((1, 0), (8, 0)), *box(8, 6)[1:3], aparejo.Wall((0, 1), (0, 6)), box(8, 6)[4]], True),
        ([*box(8, 6), aparejo.Opening((0.15, 0), (1.15, 0))], True),
        ([*box(8, 6), aparejo.Opening((0.4, 0), (1.4, 0))], False),
        ([*box(8, 6), aparejo.Wall((0, 3), (3, 3))], False),
    ],
)
def test_a_corner_is_measured_from_the_crossing_walls_face(marks, fails):
    assert ("opening-corner" in failing(result_of(marks, GOVERNS | {"walls.thickness": 0.25}))) == fails


def test_what_is_not_given_is_said():
    bare, given = (result_of(box(8, 6), GOVERNS | each) for each in ({}, {"title_e.dwellings": 2, "walls.fcp": 12.5}))
    assert "title_e.dwellings" in bare["defaults"] and "mortar-strength" in codes(bare)
    assert "title_e.dwellings" not in given["defaults"] and "mortar-strength" not in codes(given)


TWO_STOREYS = GOVERNS | {"storeys.count": 2}
TIMBER = {"slab_types.TIMBER.diaphragm": "flexible", "slab_types.TIMBER.dead": 0.8}


@pytest.mark.parametrize(("timber", "in_scope"), [(6, False), (3, False), (0.5, True)])
def test_a_timber_floor_is_out_of_scope_and_a_timber_stair_is_not(timber, in_scope):
    floor = [aparejo.Slab(corners(timber, 5), "TIMBER", storeys=1)]
    floor += [aparejo.Slab(corners(6 - timber, 5, timber), storeys=1)] if timber < 6 else []
    roof = aparejo.Slab(corners(6, 5), "TIMBER", storeys=2)
    result = result_of([*ring(corners(6, 5)), *floor, roof], TWO_STOREYS | TIMBER)
    (check,) = checks(result, "title-e-floor")
    assert (check["demand"], check["status"] == "pass") == (approx(timber / 6), in_scope)
    assert bool(checks(result, "shear")) != in_scope


@pytest.mark.parametrize(("width", "reported"), [(9.9, False), (10.1, True)])
def test_unequal_directions_are_reported(width, reported):
    result = result_of(box(width, 5), GOVERNS)
    levels = [message["level"] for message in result["messages"] if message["code"] == "title-e-unequal-walls"]
    assert (levels, result["verdict"]) == (["warning"] * reported, "pass")


@pytest.mark.parametrize(("length", "reported"), [(12, False), (12.1, True)])
def test_a_joint_is_suggested_in_a_long_plan(length, reported):
    assert ("title-e-long-plan" in codes(result_of(box(length, 4), GOVERNS))) == reported


@pytest.mark.parametrize(("storeys", "length"), [(1, 14), ((1, 2), 28)])
def test_only_walls_that_reach_the_roof_count_towards_the_least_length(storeys, length):
    inner = [aparejo.Wall((0, y), (7, y), storeys=storeys) for y in (3, 6)]
    result = result_of([*box(7, 9), *inner], TWO_STOREYS)
    check = in_x(result, "wall-length")
    assert (check["demand"], check["capacity"]) == approx((21 * 2 * 63 / 150, length))
    assert codes(result).count("title-e-wall-stops") == (2 if storeys == 1 else 0)


def test_the_walls_of_a_one_storey_part_reach_their_own_roof():
    upper = [*ring(corners(6, 7)), aparejo.Slab(corners(6, 7), storeys=2)]
    back = [aparejo.Wall(*ends, storeys=1) for ends in (((0, 7), (0, 9)), ((0, 9), (6, 9)), ((6, 9), (6, 7)))]
    result = result_of([*upper, *back, aparejo.Slab(corners(6, 9), storeys=1)], TWO_STOREYS)
    assert [check["capacity"] for check in checks(result, "wall-length", storey=1)] == approx([18, 18])


@pytest.mark.parametrize(("gap", "is_door"), [(5.5, False), (0.9, True)])
def test_two_inner_walls_with_a_room_between_them_are_not_one_wall_with_a_door(gap, is_door):
    inner = [aparejo.Wall((0, 3), (1.5, 3)), aparejo.Wall((1.5 + gap, 3), (8.5, 3))]
    result = result_of([*box(8.5, 6), *inner], GOVERNS)
    assert [check["demand"] for check in checks(result, "opening-width")] == approx([gap] * is_door)
    assert result["verdict"] == "pass"


@pytest.mark.parametrize(("lean", "counted"), [(0.8, 18), (1.7, 9)])
def test_a_side_wall_on_a_slightly_skew_boundary_counts_by_its_projection(lean, counted):
    plan = [(0, 0), (6, 0), (6 + lean, 9), (0, 9)]
    result = result_of([*ring(plan), aparejo.Slab(plan)], GOVERNS)
    assert checks(result, "wall-length")[1]["capacity"] == approx(counted)


def test_a_house_whose_rings_are_open_is_not_said_to_meet_it():
    result = result_of([*box(6, 6), aparejo.Wall((6, 0), (8, 0))])
    (text,) = (message["text"] for message in result["messages"] if message["code"] == "title-e")
    assert "does not meet" in text and "E.4.4.3" in text
