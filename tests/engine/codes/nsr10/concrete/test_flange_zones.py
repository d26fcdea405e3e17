"""The part of a special boundary element that lies in a flange."""

import pytest
from pytest import approx

import aparejo
from engine.quantities import take_off_quantities
from tests.aparejo.workbook.test_book import compared_formulas, recomputed, write
from tests.engine.codes.nsr10.concrete.support import TALL
from tests.engine.codes.nsr10.plans import CONCRETE, check_of, failing_walls, fixed, steel_of
from tests.support import box, build, result_of


def test_a_confined_flange_is_named_and_the_element_reaches_300_mm_into_the_web():
    """C.21.9.6.4(b)."""
    result = result_of(
        box(3, 3), TALL | {"storeys.count": 18, "storeys.dead": 10, "walls.fc": 21, "walls.boundary_method": "stress"}
    )
    end = steel_of(result)["start"]
    assert end["element"] == "special" and end["flange_zone"] >= 1.4 and end["zone"] >= 0.1 + 0.3


PLAN = box(4, 4)
TOWER = CONCRETE | {
    "storeys.count": 18,
    "storeys.dead": 10,
    "walls.thickness": 0.2,
    "walls.fc": 21,
    "walls.boundary_method": "stress",
}


def test_the_flanges_own_wall_holds_the_hoops_and_their_checks():
    """C.21.9.6.4(b), with the hoop area of C.21-8."""
    result = result_of(PLAN, TOWER)
    assert steel_of(result)["start"]["flange_zone"] and not failing_walls(result)
    flange = steel_of(result, "MY1")
    (zone,), web, hoops = flange["flange_zones"], flange["web"], flange["hoops"]
    assert (zone["from"], zone["to"], web["curtains"]) == (0, 4, 2) and zone["legs"] >= 4 / 0.35
    across = zone["legs"] * {3: 71e-6, 4: 129e-6}[hoops["size"]] / (hoops["spacing"] * 3.98)
    area = check_of(result, "flange-hoop-area", "MY1")
    assert area["demand"] == approx(0.09 * 21 / 420) and area["capacity"] <= across * 1.0001
    assert hoops["spacing"] <= min(6 * web["diameter"], 0.2 / 3)


@pytest.mark.parametrize(
    ("steel", "fails"),
    [
        ({"curtains": 1}, "flange-curtains"),
        ({"web_spacing": 0.4}, "flange-hoop-legs"),
        ({"hoop_spacing": 0.1}, "flange-hoop-spacing"),
        ({"web_spacing": 0.35, "hoop_size": 3, "hoop_spacing": 0.06}, "flange-hoop-area"),
    ],
)
def test_a_flange_that_is_not_confined_fails(steel, fails):
    assert check_of(result_of(PLAN, TOWER | fixed("MY1", **steel)), fails, "MY1")["status"] == "fail"


def test_its_hoops_are_counted_once_under_its_own_mark():
    design = aparejo.design(build(PLAN, TOWER)).design
    steel = design.wall_steel["MY1", 1]
    walls = sum(each.mark == steel.mark for (_wall, storey), each in design.wall_steel.items() if storey == 1)
    (line,) = (
        line
        for line in take_off_quantities(design).schedule
        if (line.member, line.use) == (steel.mark, "stirrup") and line.piece.sides[1] == approx(3.96)
    )
    assert dict(line.by_storey)[1] == walls * round(2.5 / steel.data["hoops"]["spacing"])


def test_the_workbook_recomputes_them(tmp_path):
    project = build(PLAN, TOWER)
    result, path = aparejo.design(project), write(project, tmp_path)
    assert any(check.name == "flange-hoop-area" for check in result.checks)
    for sheet, cell, found, expected in compared_formulas(recomputed(path), path, 100):
        assert found == (expected if isinstance(expected, str) else approx(expected, abs=1e-9)), (
            sheet,
            cell.coordinate,
        )
