"""What holds for every automatic design, in every system."""

import math
import random

import openpyxl
import pytest
import shapely
from pytest import approx

import aparejo
from tests.aparejo.workbook.test_book import compared_formulas, recomputed, verdict, write
from tests.engine.codes.nsr10.plans import (
    CONCRETE,
    INTERMEDIATE,
    LOW,
    REINFORCED,
    check_of,
    failing_walls,
    fixed,
    pinwheel,
    steel_of,
)
from tests.support import SAMPLES, box, build, checks, corners, draw_box, random_house, result_of, ring, save

SYSTEMS = {
    "DMI": CONCRETE | LOW,
    "DMO": CONCRETE | INTERMEDIATE,
    "DES": CONCRETE,
    "reinforced": REINFORCED,
    "grouted": REINFORCED | {"walls.dissipation": "DES"},
    "partial": REINFORCED | LOW | {"walls.system": "partially-reinforced"},
}
MASONRY_KEYS = ("bar_size", "bar_spacing", "end_bars", "end_bar_size", "tied_cells", "wire_diameter", "wire_spacing")


def as_settings(wall):
    """The wall's steel, as the JSON tells it, for an engineer to fix."""
    steel = wall["reinforcement"]
    if "web" not in steel:
        values = {key: steel[key] for key in (*MASONRY_KEYS, "beam_bars", "beam_bar_size", "beam_spacing")}
    else:
        web = steel["web"]
        values = {"curtains": web["curtains"], "web_diameter": web["diameter"], "web_spacing": web["spacing"]}
        values |= {f"{end}_{key}": steel[end][key] for end in ("start", "end") for key in ("bars", "bar_size", "zone")}
        values |= {f"hoop_{key}": value for key, value in (steel["hoops"] or {}).items()}
    return fixed(f"{wall['id']}.P{wall['storey']}", **values)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("system", SYSTEMS)
def test_each_design_passes_and_passes_again_when_given_back_as_fixed_steel(system, seed):
    marks, settings = random_house(seed)
    chance = random.Random(seed)
    storeys = chance.randint(4, 12) if system in ("DMI", "DMO", "DES") else chance.randint(3, 4)
    settings |= SYSTEMS[system] | {"storeys.count": storeys, "site.soil": chance.choice("BC")}
    first = result_of(marks, settings)
    assert failing_walls(first) <= {"joined-section"}  # the window of storeys 2 and 3 has wall over it
    for name in ("shear", "axial", "flexure", "out-of-plane-flexure"):
        assert len(checks(first, name)) == len(first["walls"])
    again = result_of(
        marks, settings | {key: value for wall in first["walls"] for key, value in as_settings(wall).items()}
    )
    assert failing_walls(again) == failing_walls(first)
    before, after = ([check["ratio"] or 0 for check in result["checks"]] for result in (first, again))
    assert after == approx(before, 1e-5)


@pytest.mark.parametrize("system", ["DMI", "DES", "reinforced"])
def test_a_wall_beyond_all_designs_fails_with_the_reason(system):
    result = aparejo.design(build(pinwheel(1.5, 14), SYSTEMS[system] | {"storeys.count": 12}))
    failed = {check.name: check for check in result.checks if check.status == "fail" and check.element == "MX1"}
    assert result.verdict == "fail" and {"flexure", "axial"} <= failed.keys()
    assert all(check.advice for check in failed.values()) and "lengthen or thicken" in str(failed["flexure"].advice)


@pytest.mark.parametrize("system", ["DES", "reinforced"])
def test_a_turned_and_mirrored_plan_has_the_same_design(system):
    def ratios(place):
        plan = [place(*point) for point in corners(7, 5)]
        marks = [*ring(plan), aparejo.Wall(place(3, 0), place(3, 3)), aparejo.Slab(plan)]
        marks.append(aparejo.Opening(place(4, 5), place(5.5, 5)))
        result = result_of(marks, SYSTEMS[system] | {"storeys.count": 5})
        return [sorted(check["ratio"] for check in checks(result, name)) for name in ("shear", "flexure", "axial")]

    cosine, sine = math.cos(0.4), math.sin(0.4)
    moved = ratios(lambda x, y: (100 - x * cosine - y * sine, y * cosine - x * sine))
    for one, other in zip(ratios(lambda x, y: (x, y)), moved, strict=True):
        assert one == approx(other, rel=2e-3)


MIXED = {
    "storeys.count": 2,
    "wall_types.C.system": "concrete",
    "wall_types.C.fc": 21,
    **{key.replace("walls.", "wall_types.R."): value for key, value in REINFORCED.items()},
}
MIXED_PLAN = [*box(8, 6), aparejo.Wall((3, 0), (3, 4), type="C"), aparejo.Wall((5, 3), (8, 3), type="R")]


def test_a_mixed_building_designs_each_wall_by_its_system_under_the_lowest_r():
    result = result_of(MIXED_PLAN, MIXED)
    clauses = {wall["type"]: check_of(result, "shear", wall["id"])["clause"] for wall in result["walls"]}
    assert clauses == {None: "D.10.7.7", "C": "C.11.9, C.21.9.4", "R": "D.5.8.4"}
    assert max(result["seismic"][axis]["reduction"] for axis in "xy") <= 2.0
    assert all(wall["reinforcement"] for wall in result["walls"]) and not checks(result, "wall-design")


def test_masonry_may_stand_on_concrete_and_not_the_reverse():
    def stacked(lower, upper):
        plan = corners(5, 4)
        marks = [*ring(plan, type=lower, storeys=1), *ring(plan, type=upper, storeys=2), aparejo.Slab(plan)]
        return result_of(marks, MIXED)

    assert stacked("C", "R")["verdict"] == "pass"
    assert checks(stacked("R", "C"), "system-mixing")[0]["status"] == "fail"


def test_steel_of_another_system_is_refused():
    with pytest.raises(aparejo.InputError, match="tied_cells"):
        result_of(box(), CONCRETE | fixed(tied_cells=2))


@pytest.mark.parametrize(
    ("marks", "settings"),
    [
        (MIXED_PLAN, MIXED),
        (pinwheel(), CONCRETE | {"storeys.count": 8, "walls.thickness": 0.2}),
        (pinwheel(1.0, 5), CONCRETE | LOW | {"storeys.count": 4}),
        ([*box(6, 6), aparejo.Opening((2.5, 0), (3.5, 0))], CONCRETE | {"analysis.model": "wide-column"}),
        (pinwheel(), REINFORCED | {"storeys.count": 4}),
        ([*box(8, 6), aparejo.Opening((1, 0), (2, 0))], {"title_e.governs": True}),
    ],
)
def test_every_formula_recomputes_to_its_stored_value(tmp_path, marks, settings):
    path = write(build(marks, settings), tmp_path, "es")
    for sheet, cell, found, expected in compared_formulas(recomputed(path), path, 100):
        wanted = expected if isinstance(expected, str) else approx(expected, rel=1e-9, abs=1e-9)
        assert found == wanted, (sheet, cell.coordinate, cell.value)


def test_the_workbooks_verdict_follows_fc(tmp_path):
    path = write(build(pinwheel(4, 6), CONCRETE | {"storeys.count": 4, "walls.thickness": 0.2}), tmp_path)
    assert verdict(path, recomputed(path, {"walls_fc": 35})) == "PASSES"
    assert verdict(path, recomputed(path, {"walls_fc": 18})) == "FAILS"


@pytest.mark.parametrize(
    ("system", "title", "group", "read"),
    [
        ("DES", "Concrete walls", "Start", lambda steel: steel["start"]["bars"]),
        ("reinforced", "Reinforced masonry", "Each end", lambda steel: steel["end_bars"]),
    ],
)
def test_overtyped_end_bars_fail_at_once_and_read_back(tmp_path, system, title, group, read):
    document = draw_box(width=5)
    document.modelspace().add_line((2, 0), (3, 0), dxfattribs={"layer": "AP-VANO"})
    plan = save(document, tmp_path, SYSTEMS[system] | {"storeys.count": 2})
    path = write(aparejo.load(plan), tmp_path / "first")
    book = openpyxl.load_workbook(path)
    heading = next(cell for row in book[title].iter_rows(max_row=6) for cell in row if cell.value == group)
    row = next(cell.row for cell in book[title]["A"] if cell.value == "MX2")
    cell = book[title].cell(row, heading.column)
    assert cell.value > 0 and verdict(path, recomputed(path, {(title, cell.coordinate): 0})) == "FAILS"
    cell.value = 0
    book.save(tmp_path / "edited.xlsx")
    result = aparejo.design(aparejo.load(plan, workbook=tmp_path / "edited.xlsx")).to_dict("en")
    assert read(steel_of(result, "MX2")) == 0 and check_of(result, "end-steel", "MX2")["status"] == "fail"


@pytest.mark.parametrize(
    ("name", "city", "reduction"),
    [
        ("twelve_storey", "13001", 2.5),
        ("twelve_storey", "05001", 4.0),
        ("twelve_storey", "68001", 5.0),
        ("reinforced_block", "73001", 2.5),
    ],
)
def test_the_samples_pass(name, city, reduction):
    result = aparejo.design(aparejo.load(SAMPLES / f"{name}.dxf", overrides={"site.municipality": city}))
    assert (result.verdict, result.response.x.reduction) == ("pass", reduction)
    diagrams = [chart for chart in result.design.charts if chart.key.startswith("interaction")]
    assert len(diagrams) == 4
    for curve, demands in (chart.series for chart in diagrams):
        assert shapely.contains_xy(shapely.Polygon(zip(curve.x, curve.y, strict=True)), demands.x, demands.y).all()


@pytest.mark.parametrize(
    "system", [CONCRETE | LOW, REINFORCED | {"walls.cell_spacing": 0.4}], ids=["concrete", "reinforced"]
)
def test_a_post_that_stands_alone_is_a_column_and_earns_no_pass(system):
    """C.10.9 for concrete and D.4.2.3.1 for masonry: neither is designed as a wall."""
    result = result_of([*box(6, 6), aparejo.Wall((3, 3), (3.45, 3), thickness=0.19)], system)
    assert result["verdict"] != "pass" and checks(result, "wall-pier")[0]["status"] == "not-checked"
