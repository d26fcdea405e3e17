"""Whole designs of confined masonry, on both sides of each limit of D.10."""

import pytest
from pytest import approx

import aparejo
from aparejo import TieColumn
from engine.codes.nsr10.confined.wall_rules import LEVER_ARM
from tests.engine.codes.nsr10.plans import check_of, pinwheel, steel_of
from tests.support import WEIGHTLESS, box, build, checks, codes, corners, failing, result_of, table_of

LOW = {"site.municipality": "Barranquilla", "site.soil": "B"}


@pytest.mark.parametrize(
    ("name", "within", "beyond"),
    [
        ("system-storeys", {"storeys.count": 2}, {"storeys.count": 3}),
        (
            "system-height",
            LOW | {"storeys.count": 6, "storeys.height": 3},
            LOW | {"storeys.count": 6, "storeys.height": 3.01},
        ),
        ("system-use", {}, {"site.use_group": "II"}),
        ("slenderness", {"storeys.height": 3.95}, {"storeys.height": 3.96}),
        ("thickness", {"walls.thickness": 0.11}, {"walls.thickness": 0.105}),
        ("thickness", LOW | {"walls.thickness": 0.095}, LOW | {"walls.thickness": 0.095, "storeys.count": 2}),
        ("unit-strength", {"walls.fcu": 15}, {"walls.fcu": 14}),
        ("mortar-strength", {"walls.fcp": 12.5}, {"walls.fcp": 7.5}),
        ("concrete-strength", {"confinement.fc": 17.5}, {"confinement.fc": 17}),
        (
            "unit-storeys",
            {"walls.unit": "clay-horizontal", "storeys.count": 2},
            {"walls.unit": "clay-horizontal", "storeys.count": 3},
        ),
        (
            "unit-stress",
            {"walls.unit": "clay-horizontal", "walls.fm": 2},
            {"walls.unit": "clay-horizontal", "walls.fm": 0.6},
        ),
        ("shear", {}, {"storeys.dead": 29, "walls.fm": 3}),
    ],
)
def test_a_limit_holds_up_to_its_threshold(name, within, beyond):
    """D.10.3.3 and table E.3.5-1 for proportions, D.10.3.2.2 for block, D.10.4.1 for concrete, and others."""
    passing = result_of(box(), within)
    assert checks(passing, name)
    assert name not in failing(passing)
    result = result_of(box(), beyond)
    assert (name in failing(result), result["verdict"]) == (True, "fail")


def test_a_hollow_unit_has_only_its_bedded_area():
    solid, hollow = (result_of(box(), {"walls.unit": "clay-hollow", "walls.net_area": share}) for share in (1, 0.6))
    assert checks(hollow, "out-of-plane-shear")[0]["capacity"] == approx(
        0.6 * checks(solid, "out-of-plane-shear")[0]["capacity"]
    )


def test_too_little_wall_one_way_fails():
    marks = [aparejo.Wall((x, 0), (x, 9)) for x in (0, 6)] + [aparejo.Wall((0, y), (1.2, y)) for y in (0, 9)]
    assert {"wall-area", "stiffness-ratio"} <= failing(result_of([*marks, aparejo.Slab(corners(6, 9))]))


def outlined(side):
    return [TieColumn((x, y), corners(side, side, x - side / 2, y - side / 2)) for x, y in corners(3.6, 3)]


def test_a_tie_column_drawn_too_small_fails():
    """D.10.5.2.1, D.10.5.2.2: 120 × 120 mm is thinner than the wall and under 200 cm²."""
    assert {"tie-column-area", "tie-column-width"} <= failing(result_of([*box(), *outlined(0.12)]))


def test_a_drawn_outline_is_the_minimum_section():
    result = result_of([*box(), *outlined(0.3)])
    assert result["verdict"] == "pass"
    assert {(kind["width"], kind["depth"]) for kind in result["types"] if kind["type"].startswith("C")} == {(0.3, 0.3)}
    assert "tie-column-enlarged" in codes(result_of([*box(), *outlined(0.15)], {"storeys.dead": 12}))


def test_steel_that_the_engineer_fixes_is_checked_as_it_is():
    project = build(box())
    project.building.specs.steel["C1", None] = {"bars": 2, "stirrup_spacing": 0.3}
    result = aparejo.design(project).to_dict("en")
    assert result["types"][0]["bars"] == 2
    assert {"tie-column-steel", "tie-column-stirrups"} <= failing(result)


def test_a_wall_beyond_every_section_fails_with_the_reason():
    result = aparejo.design(build(box(1.2, 6), {"storeys.count": 8, "storeys.dead": 20}))
    tension = [check for check in result.checks if check.name == "tie-column-tension" and check.status == "fail"]
    assert "No section" in str(tension[0].advice)


def test_two_equal_tie_columns_share_the_load_and_resist_the_moment_as_a_couple():
    """D.10.7-5 and D.10.7-6, with D.10.7-7 and D.10.7-8. Each wall bears a quarter of 36 m² at 5 kN/m²."""
    designed = aparejo.design(build(pinwheel(3, 6), WEIGHTLESS | {"storeys.live": 0}))
    result, lever_arm = designed.to_dict("en"), table_of(designed, "confined-walls")[LEVER_ARM].values[0]
    couple = check_of(result, "shear")["demand"] * 2.5 / lever_arm
    assert lever_arm == approx(3 - steel_of(result)["tie_columns"][0]["depth"])
    forces = [check_of(result, f"tie-column-{name}")["demand"] for name in ("compression", "tension")]
    assert forces == approx([1.2 * 45 / 2 + couple, couple - 0.9 * 45 / 2], rel=1e-3)


def test_a_bond_beam_is_as_wide_as_its_wall_and_of_200_cm2():
    """D.10.6.2.1 and D.10.6.2.2."""
    result = result_of(box(), {"walls.thickness": 0.12, "confinement.beam_depth": 0.15})
    width, area = (check_of(result, f"bond-beam-{name}") for name in ("width", "area"))
    beam = steel_of(result)["bond_beam"]
    assert (width["demand"], area["demand"], area["capacity"]) == approx((0.12, 0.02, beam["width"] * beam["depth"]))
    assert width["status"] == area["status"] == "pass"


def test_a_wall_without_a_tie_column_at_its_end_is_not_confined():
    """D.10.5.1, D.10.5.3."""
    check = check_of(result_of([*box(), *map(TieColumn, corners(3.6, 3)[1:])]), "tie-column-placement")
    assert (check["demand"], check["capacity"], check["status"]) == (2, 1, "fail")


def test_the_end_zones_of_a_tie_column():
    """D.10.5.6: stirrups at 100 mm over the largest of 450 mm, three times the larger side and a sixth of the span."""
    kind = aparejo.design(build(box())).design.columns[0].type
    assert (kind.end_zone.spacing, kind.end_zone.length) == approx((0.1, max(0.45, 3 * kind.width, 3 * kind.depth)))
    tall = aparejo.design(build(box(), {"storeys.height": 7.8, "walls.thickness": 0.35})).design.columns[0].type
    assert max(tall.width, tall.depth) < 0.4 and tall.end_zone.length == approx(7.8 / 6, abs=0.06)
