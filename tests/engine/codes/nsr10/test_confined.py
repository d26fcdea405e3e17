"""Each limit of D.10, on both sides of its threshold."""

import numpy as np
import pytest
from pytest import approx

import aparejo
from aparejo import TieColumn
from engine.calc.checks import Rule, Subject, verdict_of
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.text import _
from tests.support import box, build, checks, codes, corners, failing, result_of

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
    assert {"tie-column-area", "tie-column-width"} <= failing(result_of([*box(), *outlined(0.12)]))


def test_a_drawn_outline_is_the_least_section():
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


@pytest.mark.parametrize(
    ("demand", "capacity"), [(1, 0), (0, 0), (1, -2), (1, np.nan), (np.nan, 1), (0, np.inf), (1.00001, 1)]
)
def test_what_is_not_a_sound_number_never_passes(demand, capacity):
    asked, given = Quantity("D", _("Demand")), Quantity("C", _("Capacity"))
    table = Table("test", _("Test"), _("Test"), [Subject("MX1", 1)])
    table.check(Rule("rule", _("Rule"), "X", asked, given), {asked: [[0, demand]], given: [[1, capacity]]}, ["a", "b"])
    assert [(check.status, check.combination) for check in table.checks] == [("fail", "b")]


def test_no_checks_is_no_pass():
    assert verdict_of([]) == "incomplete"
