"""The scope of Title E, and a house that it governs."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.nsr10.plans import CONCRETE, check_of
from tests.engine.codes.nsr10.title_e.support import GOVERNS, TWO_STOREYS
from tests.support import box, build, checks, codes, corners, failing, result_of, ring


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
    """E.1.1.1 for storeys and use, A.1.3.11 for dwellings, table E.3.6-1 for Aa, E.3.1.2 for the system."""
    assert "title-e" not in codes(result_of(box(), settings))
    result = result_of(box(), settings | GOVERNS)
    assert f"title-e-{rule}" in failing(result) and checks(result, "shear")


def test_governing_it_replaces_title_d_and_prescribes_the_steel():
    result = result_of(box(8, 6), GOVERNS)
    assert result["verdict"] == "pass" and not checks(result, "shear") and not checks(result, "drift")
    column = result["walls"][0]["reinforcement"]["tie_columns"][0]
    assert (column["bars"], column["bar_size"]) == (4, 3) and column["width"] * column["depth"] >= 0.02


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
    """E.3.4.1, E.3.5.3, E.3.5.1, E.4.2, E.3.3.1, and E.3.5.2 with E.4.3.3, in that order."""
    assert fails in failing(result_of([*box(8, 6), *marks], GOVERNS | settings))


def test_an_l_shaped_house_is_not_regular_enough():
    """E.1.3.4.1.2."""
    plan = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]
    assert "plan-corners" in failing(result_of([*ring(plan), aparejo.Slab(plan)], GOVERNS))


def test_what_is_not_given_is_said():
    bare, given = (result_of(box(8, 6), GOVERNS | each) for each in ({}, {"title_e.dwellings": 2, "walls.fcp": 12.5}))
    assert "title_e.dwellings" in bare["defaults"] and "mortar-strength" in codes(bare)
    assert "title_e.dwellings" not in given["defaults"] and "mortar-strength" not in codes(given)


TIMBER = {"slab_types.TIMBER.diaphragm": "flexible", "slab_types.TIMBER.dead": 0.8}


@pytest.mark.parametrize(("timber", "in_scope"), [(6, False), (3, False), (0.5, True)])
def test_a_timber_floor_is_out_of_scope_and_a_timber_stair_is_not(timber, in_scope):
    """E.5.1.1."""
    floor = [aparejo.Slab(corners(timber, 5), "TIMBER", storeys=1)]
    floor += [aparejo.Slab(corners(6 - timber, 5, timber), storeys=1)] if timber < 6 else []
    roof = aparejo.Slab(corners(6, 5), "TIMBER", storeys=2)
    result = result_of([*ring(corners(6, 5)), *floor, roof], TWO_STOREYS | TIMBER)
    (check,) = checks(result, "title-e-floor")
    assert (check["demand"], check["status"] == "pass") == (approx(timber / 6), in_scope)
    assert bool(checks(result, "shear")) != in_scope


@pytest.mark.parametrize(("width", "reported"), [(9.9, False), (10.1, True)])
def test_unequal_directions_are_reported(width, reported):
    """E.1.3.2."""
    result = result_of(box(width, 5), GOVERNS)
    levels = [message["level"] for message in result["messages"] if message["code"] == "title-e-unequal-walls"]
    assert (levels, result["verdict"]) == (["warning"] * reported, "pass")


@pytest.mark.parametrize(("length", "reported"), [(12, False), (12.1, True)])
def test_a_joint_is_suggested_in_a_long_plan(length, reported):
    """E.1.3.4.3.1."""
    assert ("title-e-long-plan" in codes(result_of(box(length, 4), GOVERNS))) == reported


def test_a_house_whose_rings_are_open_is_not_said_to_meet_it():
    result = result_of([*box(6, 6), aparejo.Wall((6, 0), (8, 0))])
    (text,) = (message["text"] for message in result["messages"] if message["code"] == "title-e")
    assert "does not meet" in text and "E.4.4.3" in text


def test_a_slab_loaded_beyond_a_dwellings_is_out_of_scope():
    """E.1.1.1.2: the rules are for dwellings, and 14 kN/m² is no dwelling's load."""
    (check,) = checks(result_of(box(), GOVERNS | {"storeys.dead": 12}), "title-e-load")
    assert (check["demand"], check["status"]) == (approx(14), "fail")


def test_a_setback_is_not_regular_enough():
    """E.1.3.4.1.3: the lower storey is half as long again as the upper."""
    lower = [aparejo.Wall(*ends, storeys=1) for ends in (((6, 0), (9, 0)), ((9, 0), (9, 6)), ((9, 6), (6, 6)))]
    slabs = [aparejo.Slab(corners(9, 6), storeys=1), aparejo.Slab(corners(6, 6), storeys=2)]
    (check,) = checks(result_of([*ring(corners(6, 6)), *lower, *slabs], TWO_STOREYS), "setbacks")
    assert (check["demand"], check["status"]) == (approx(1.5), "fail")


def test_a_tie_column_drawn_too_small_fails():
    """E.4.3.2: as thick as the wall, and of 200 cm²."""
    columns = [aparejo.TieColumn((x, y), corners(0.12, 0.12, x - 0.06, y - 0.06)) for x, y in corners(3.6, 3)]
    result = result_of([*box(), *columns], GOVERNS)
    found = [
        check_of(result, f"tie-column-{name}")[side] for name in ("width", "area") for side in ("demand", "capacity")
    ]
    assert found == approx([0.15, 0.12, 0.02, 0.0144])
