"""The table of walls, in the engine and in the recomputed workbook."""

import ironcalc
import openpyxl
import pytest
from pytest import approx

from aparejo.workbook import cell_map
from tests.engine.codes.ntc.support import HARD, OF_2004, OF_2023, UNCOUPLED, Recomputed, designed, house
from tests.support import random_house


def formulas(path):
    book, stored = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    for index, sheet in enumerate(book):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            yield cell, model.get_cell_value(index, cell.row, cell.column), stored[sheet.title][cell.coordinate].value


def test_a_failure_says_what_stops_the_steel():
    result = designed(house(), OF_2004, HARD, {"storeys.count": 12, "storeys.dead": 20, "walls.fm": 2})
    advice = " ".join({str(check.advice) for check in result.checks if check.status == "fail"})
    assert "masonry takes no shear" in advice and "No steel that fits is enough" in advice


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
