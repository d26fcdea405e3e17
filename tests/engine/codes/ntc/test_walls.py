"""Wall strengths, the choice of steel and the workbook, against the norms' formulas worked out here in kgf and cm."""

import math
from operator import itemgetter

import ironcalc
import numpy as np
import openpyxl
import pytest
from pytest import approx

import aparejo
from aparejo.workbook import cell_map
from tests.engine.codes.ntc.support import BARE, KGF, OF_2004, OF_2023, Recomputed, column, designed, house, one, unmet
from tests.support import SAMPLES, corners, random_house

UNCOUPLED = {"analysis.model": "cantilever", "storeys.count": 6}
HARD = {"storeys.count": 5, "storeys.dead": 9.0, "walls.vm": "3 kg/cm2", "walls.course": 0.1}
IN_TENSION = {"site.use_group": "A", "storeys.dead": 5.0, "steel.MX1.bars": 8, "steel.MX1.bar_size": 6}


def area(count, eighths):
    return count * math.pi / 4 * (eighths * 2.54 / 8) ** 2


def steel(result, name, storey):
    return result.design.wall_steel[name, storey].data


def slender(thickness, k, eccentricity):
    return (1 - 2 * (eccentricity + thickness / 24) / thickness) * (1 - (k * 240 / 30 / thickness) ** 2)


def test_interior_and_end_walls_are_told_apart():
    eaves = [*house()[:-1], aparejo.Slab(corners(8.8, 6.8, -0.4, -0.4))]
    result = designed(eaves, OF_2023)
    assert column(result, "walls", "k") == approx([1, 0.8, 1] * 2)
    assert column(result, "walls", "FE") == approx([0.6, 0.7, 0.6] * 2)
    beside_a_void = designed([*house(), aparejo.Void(corners(2.5, 1.5, 0.5, 3.1))], OF_2023)
    assert column(beside_a_void, "walls", "k")[1] == 1


def test_fe_of_a_slender_wall_and_of_a_short_bearing():
    assert column(designed(house(), OF_2023, {"walls.thickness": 0.11}), "walls", "FE")[:2] == approx(
        [slender(11, 1, 11 / 6), slender(11, 0.8, 0)]
    )
    assert column(designed(house(), OF_2023, {"floors.bearing": 0.04}), "walls", "FE")[0] == approx(
        slender(15, 1, 7.5 - 4 / 3)
    )


def test_tie_columns_restrain_a_wall_in_2004():
    assert column(designed(house(), OF_2004), "walls", "FE")[3] == approx(
        slender(15, 1, 2.5) * (1 - 240 / 300) + 240 / 300, abs=0.01
    )
    assert column(designed(house(7, 6), OF_2004), "walls", "FE")[0] == approx(
        slender(15, 1, 2.5) * (1 - 240 / 350) + 240 / 350
    )
    assert column(designed(house(), OF_2004, {"seismic.tie_columns_restrain": False}), "walls", "FE")[:2] == approx(
        [0.6, 0.7]
    )


def expected_2023(wall, own, axial):
    length, load, ratio = wall.length * 100, axial / KGF, 250 / (wall.length * 100)
    gross, q = 15 * length, min(own["horizontal_ratio"] * 6000, 6)
    masonry = 0.7 * min(0.5 * 3 * gross + 0.3 * load, 4.5 * gross) * np.interp(ratio, (0.2, 1), (1.5, 1)) * (load >= 0)
    if not q:
        return masonry
    k0, k1 = np.interp(ratio, (1, 1.5), (1.3, 1)), 1 - 0.045 * q
    efficiency = masonry / (0.7 * q * gross) * (k0 * k1 - 1) + 0.55 if load >= 0 else k1 * 0.55
    return masonry + 0.7 * efficiency * q * gross


def test_shear_of_2023():
    marks, _settings = random_house(1)
    marks = [mark for mark in marks if not getattr(mark, "thickness", None) and not getattr(mark, "type", None)]
    result = designed(marks, OF_2023, HARD, {"storeys.count": 5, "site.c": 1.2})
    checks = [(wall, one(result, "shear", wall.id, wall.storey)) for wall in result.project.building.walls]
    assert {bool(steel(result, wall.id, wall.storey)["wires"]) for wall, _check in checks} == {True, False}
    assert any(check.axial < 0 for _wall, check in checks)
    for wall, check in checks:
        assert check.capacity / KGF == approx(
            expected_2023(wall, steel(result, wall.id, wall.storey), check.axial), rel=1e-4
        )


@pytest.mark.parametrize(
    ("code", "site", "fm", "min_bars"), [(OF_2004, IN_TENSION, 40, 3), (OF_2023, {"site.c": 2.0}, 25, 4)]
)
def test_bending_on_each_branch(code, site, fm, min_bars):
    result = designed(house(), code, HARD, {"storeys.count": 7, "walls.fm": f"{fm} kg/cm2"}, site)
    branches = set()
    for wall, fe in zip(result.project.building.walls, column(result, "walls", "FE"), strict=True):
        own, check = steel(result, wall.id, wall.storey), one(result, "flexure", wall.id, wall.storey)
        bars, depth, length, load = (
            area(own["bars"], own["bar_size"]),
            own["tie_column_depth"] * 100,
            wall.length * 100,
            check.axial / KGF,
        )
        pure, squash = bars * 4200 * (length - depth), 0.6 * fe * (fm * 15 * length + 2 * bars * 4200)
        branch = 0 if load < 0 else 1 if load <= squash / 3 else 2
        all_bars = 2 * bars + (len(wall.tie_columns) - 2) * area(min_bars, 3)
        expected = (
            0.8 * pure * (1 + load / (0.8 * all_bars * 4200)),
            0.8 * pure + 0.3 * load * (length - depth / 2),
            (0.9 * pure + 0.15 * squash * (length - depth / 2)) * (1 - load / squash),
        )[branch]
        assert check.capacity / KGF * 100 == approx(max(expected, 0), rel=1e-6)
        branches.add(branch)
    assert branches == {0, 1, 2}


@pytest.mark.parametrize(("wires", "efficiency"), [(1, 0), (2, 0.6), (3, None)])
def test_the_efficiency_of_wires_in_2004(wires, efficiency):
    fixed = {"steel.MX1.wires": wires, "steel.MX1.wire_size": '5/32"', "steel.MX1.wire_spacing": "20 cm"}
    result = designed(house(), OF_2004, fixed)
    strength = area(wires, 1.25) / (20 * 15) * 6000
    efficiency = np.interp(strength, (6, 9), (0.6, 0.2)) if efficiency is None else efficiency
    assert column(result, "walls", "VsR")[0] == approx(0.7 * efficiency * strength * 15 * 800)
    assert unmet(result) == ({"horizontal-steel"} if wires == 1 else set())


def test_mesh_in_2004():
    result = designed(house(), OF_2004, {"reinforcement.horizontal": "mesh", "reinforcement.all_walls": True})
    own = steel(result, "MX1", 1)
    strength = area(own["wires"], own["wire_size"]) / (15.24 * 15) * 5000
    assert strength >= 3 and column(result, "walls", "VsR")[0] == approx(0.7 * 0.5 * strength * 15 * 800)


@pytest.mark.parametrize(
    ("code", "fixed", "name"),
    [
        (OF_2004, {"bars": 2, "bar_size": 6}, "tie-column-steel"),
        (OF_2004, {"bars": 0}, "tie-column-steel"),
        (OF_2023, {"bars": 3, "bar_size": 6}, "tie-column-steel"),
        (OF_2004, {"bars": 4, "bar_size": 10}, "tie-column-steel-limit"),
        (OF_2004, {"wires": 3, "wire_size": 2, "wire_spacing": 0.1}, "horizontal-steel-limit"),
        (OF_2004, {"wires": 3, "wire_size": 1.5, "wire_spacing": 0.35}, "horizontal-steel-spacing"),
        (OF_2023, {"wires": 1, "wire_size": 2.5, "wire_spacing": 0.35}, "horizontal-steel-size"),
    ],
)
def test_steel_outside_its_limits_fails(code, fixed, name):
    assert one(designed(house(), code, {"steel": {"MX1": fixed}}), name, "MX1").status == "fail"


@pytest.mark.parametrize(
    ("code", "settings", "names"),
    [
        (OF_2023, {"walls.thickness": 0.11}, {"thickness"}),
        (OF_2004, {"storeys.height": 3.2}, {"bond-beam-spacing"}),
        (OF_2004, {"storeys.height": 3.2, "reinforcement.intermediate_beams": 1}, set()),
        (OF_2023, {"confinement.fc": 17}, {"concrete-strength"}),
        (OF_2004, {"checks.combinations": "gravity, x"}, {"combinations"}),
    ],
)
def test_other_limits(code, settings, names):
    assert unmet(designed(house(), code, settings)) == names


def test_a_jamb_without_its_tie_column_fails():
    columns = [aparejo.TieColumn((x, y)) for x in (0, 2, 4, 6, 8) for y in (0, 3, 6)]
    result = designed([*house(), *columns, aparejo.Opening((0.6, 0), (1.6, 0))], OF_2004)
    check = one(result, "opening-confinement")
    assert (check.demand, check.capacity) == (2, 0) and "tie-column-placement" in unmet(result)


def test_a_strong_masonry_needs_horizontal_steel_in_2023():
    result = designed(house(), OF_2023, {"walls.vm": "1 MPa"})
    assert result.verdict == "pass" and all(each.data["wires"] for each in result.design.wall_steel.values())


def test_no_lighter_kind_of_the_buildings_steel_passes():
    result = designed(house(), OF_2004, HARD, UNCOUPLED)
    own, kinds = steel(result, "MX1", 1), [each.data for each in result.design.wall_steel.values()]
    assert {one(result, name, "MX1", 1).status for name in ("shear", "flexure", "axial")} == {"pass"}
    fixed = {}
    for weight, keys in (
        ("steel_area", ("bars", "bar_size")),
        ("horizontal_ratio", ("wires", "wire_size", "wire_spacing")),
    ):
        next_lighter = max((kind for kind in kinds if kind[weight] < own[weight]), key=itemgetter(weight))
        fixed |= {key: next_lighter[key] for key in keys}
    lighter = designed(house(), OF_2004, HARD, UNCOUPLED, {"steel": {"MX1": {"P1": fixed}}})
    assert one(lighter, "shear", "MX1", 1).status == "fail"
    assert "fail" in {one(lighter, name, "MX1", 1).status for name in ("flexure", "axial")}


def test_a_failure_says_what_stops_the_steel():
    result = designed(house(), OF_2004, HARD, {"storeys.count": 12, "storeys.dead": 20, "walls.fm": 2})
    advice = " ".join({str(check.advice) for check in result.checks if check.status == "fail"})
    assert "masonry takes no shear" in advice and "No steel that fits is enough" in advice


def test_a_shared_tie_column_has_the_heavier_steel():
    result = designed(house(), OF_2004, {"steel.MX1.bars": 8, "steel.MX1.bar_size": 5})
    kinds = {placed.column.at: placed.type for placed in result.design.columns}
    assert (kinds[0, 0].bars, kinds[0, 0].bar_size, kinds[0, 0].depth) == (8, 5, 0.3)
    assert (kinds[0, 6].bars, kinds[0, 6].bar_size, kinds[0, 6].stirrup_spacing) == (4, 3, 0.2)


def test_storey_resistance_and_density():
    result = designed(house(), OF_2004, BARE)
    loads = 6 * result.response.gravity.takedown.area[:3].sum() / KGF
    assert one(result, "storey-shear", member="X").capacity / KGF == approx(0.7 * (0.5 * 5 * 15 * 2400 + 0.3 * loads))
    shear = result.response.x.base_shear / result.response.x.reduction / KGF
    assert column(result, "density", "d")[0] == approx(100 * 24 * 0.15 / 48)
    assert column(result, "density", "V/(FR v'm Ap)")[0] == approx(100 * shear / (0.7 * 5 * 48e4))


def test_storey_resistance_keeps_the_sign_of_axial_forces():
    """Taking each wall's worst load at once, as the design of the walls does, would give less."""
    marks = [*house(), *(aparejo.Opening((3, y), (5, y), height=2.1, sill=0) for y in (0, 6))]
    result = designed(marks, OF_2004, HARD, {"analysis.method": "modal"})
    rising, falling = (column(result, "walls", "P", occurrence) for occurrence in (1, 2))
    assert rising[0] == approx(falling[1], rel=0.01) and abs(rising[0] - falling[0]) > 1000
    assert column(result, "storey-resistance", "ΣVmRE+")[0] * 1000 > column(result, "walls", "VmR")[:5].sum()


def formulas(path):
    book, stored = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    for index, sheet in enumerate(book):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            yield cell, model.get_cell_value(index, cell.row, cell.column), stored[sheet.title][cell.coordinate].value


@pytest.mark.parametrize(("code", "units", "lang"), [(OF_2004, "kgf", "es"), (OF_2023, "si", "en")])
def test_every_formula_recomputes_to_the_engines_value(tmp_path, code, units, lang):
    marks, settings = random_house(2)
    designed(
        marks, code, HARD, settings, {"storeys.count": 5, "workbook.units": units, "analysis.method": "modal"}
    ).write(tmp_path, lang)
    found = list(formulas(tmp_path / "building.xlsx"))
    assert len(found) > 3000
    for cell, value, expected in found:
        assert value == (expected if isinstance(expected, str) else approx(expected, rel=1e-7, abs=1e-7)), (
            cell,
            cell.value,
        )


def test_long_columns_are_written_as_xlsxwriter_would_write_them(tmp_path, monkeypatch):
    result, cells = designed(house(), OF_2004, HARD), []
    for length in (1, 10**6):
        monkeypatch.setattr(cell_map, "MIN_BULK_ROWS", length)
        result.write(tmp_path / str(length), "en")
        sheet = openpyxl.load_workbook(tmp_path / str(length) / "building.xlsx")["Walls"]
        cells.append([(cell.value, cell.number_format, cell.font.color) for row in sheet.iter_rows() for cell in row])
    assert cells[0] == cells[1]


def test_overtyping_steel_changes_the_verdict_at_once(tmp_path):
    designed(house(), OF_2004, HARD, UNCOUPLED).write(tmp_path, "en")
    sheet = Recomputed(tmp_path / "building.xlsx", "Walls", "MR/Mu")
    verdicts = [("Verdict", occurrence) for occurrence in (1, 2)]
    assert [sheet.read(0, each) for each in verdicts] == ["OK", "OK"]
    sheet.type(0, {"Bars": 4, "Bar size": 3, "Wires": 0})
    assert [sheet.read(0, each) for each in verdicts] == ["FAILS", "FAILS"]
    summary = [sheet.model.get_cell_value(0, row, 1) for row in range(1, 9)]
    assert "FAILS" in summary and any("edited" in str(text) for text in summary)


def test_spanish_uses_the_words_of_mexico():
    text = str(designed(house(), OF_2004).files("es")["building.svg"], "utf-8").lower()
    assert "castillo" in text and "dala" in text and "columneta" not in text


def test_the_tower_passes():
    result = aparejo.design(aparejo.load(SAMPLES / "tower.dxf"))
    assert (result.verdict, result.response.method, len(result.project.building.storeys)) == ("pass", "modal", 15)


def test_other_steel_may_bring_another_governing_combination():
    marks = [*house(), *(aparejo.Opening((3, y), (5, y), height=2.1, sill=0) for y in (0, 6))]
    light, heavy = (
        designed(marks, OF_2004, HARD, {"steel.MX1.bars": bars, "steel.MX1.bar_size": size})
        for bars, size in ((4, 3), (8, 6))
    )
    pulled, pressed = (one(result, "axial", "MX1", 1) for result in (light, heavy))
    assert pulled.axial < 0 < pressed.axial and pulled.combination != pressed.combination
