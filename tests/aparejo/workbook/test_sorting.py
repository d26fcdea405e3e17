"""No sort changes a verdict, a total or an edit."""

import re

import openpyxl
import pytest
from pytest import approx

import aparejo
from tests.aparejo.workbook.support import Live, house, move_rows, named, remarks, shuffle_all, under, written
from tests.engine.codes.nsr10.plans import CONCRETE, REINFORCED, pinwheel
from tests.engine.codes.ntc import support as mexico
from tests.support import box, build

TWO = {"storeys.count": 2}
BUILDINGS = {
    "confined": lambda: build([*box(5, 4), aparejo.Opening((2, 0), (3, 0))], TWO | {"storeys.dead": [5, 4]}),
    "failing": lambda: build([*box(8, 6), aparejo.Opening((1, 0), (4, 0))], TWO | {"walls.fm": [2, 4]}),
    "concrete": lambda: build(pinwheel(), CONCRETE | TWO),
    "reinforced": lambda: build(pinwheel(), REINFORCED | TWO),
    "ntc-2004": lambda: aparejo.build(mexico.house(), mexico.OF_2004 | TWO),
    "ntc-2023": lambda: aparejo.build(mexico.house(), mexico.OF_2023 | TWO),
}


@pytest.mark.parametrize("name", BUILDINGS)
def test_every_cell_keeps_its_value_through_any_sort(tmp_path, name):
    path = written(BUILDINGS[name](), tmp_path / "book.xlsx")
    book, stored = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    came_from = shuffle_all(book, seed=len(name))
    assert "Bar schedule" in came_from and len(came_from) >= 3
    book.save(tmp_path / "sorted.xlsx")
    live = Live(tmp_path / "sorted.xlsx")
    formulas = [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    for cell in (cell for cell in formulas if cell.parent.sheet_state == "visible"):
        title = cell.parent.title
        expected = stored[title].cell(came_from.get(title, {}).get(cell.row, cell.row), cell.column).value
        wanted = expected if isinstance(expected, str) else approx(expected, rel=1e-9, abs=1e-9)
        assert live.value(cell) == wanted, (title, cell.coordinate, cell.value)
        # Excel leaves such a reference as it is in a sort, and other programs shift it.
        assert not re.search(r"!\$?[A-Z]+\d", cell.value), cell.value


def test_an_edit_after_a_sort_reaches_the_totals_of_its_own_storey(tmp_path):
    book = openpyxl.load_workbook(written(BUILDINGS["ntc-2004"](), tmp_path / "book.xlsx"))
    under(book, "Walls", "Wires", "MX2", 2).value = 3
    under(book, "Walls", "Wire size", "MX2", 2).value = 2
    under(book, "Walls", "Spacing", "MX2", 2).value = 20
    book.save(tmp_path / "edited.xlsx")
    move_rows(book["Walls"], book["Walls"].auto_filter.ref, reversed)
    book.save(tmp_path / "sorted.xlsx")
    untouched, edited, turned = (Live(tmp_path / f"{name}.xlsx") for name in ("book", "edited", "sorted"))
    cells = [cell for row in book["Storey shear"] for cell in row if cell.data_type == "f"]
    assert [turned.value(cell) for cell in cells] == approx([edited.value(cell) for cell in cells])
    assert [untouched.value(cell) for cell in cells] != approx([edited.value(cell) for cell in cells])


def test_a_sorted_workbook_reads_back_to_the_same_edits(tmp_path):
    plan = house(tmp_path, REINFORCED | {"storeys.dead": [5, 4]})
    book = openpyxl.load_workbook(written(aparejo.load(plan), tmp_path / "book.xlsx"))
    under(book, "Reinforced masonry", "Bar size", "MY1", 2).value = "#6"
    named(book, "storeys_dead", 1).value = 3.5
    book.save(tmp_path / "edited.xlsx")
    shuffle_all(book, seed=1)
    keys = book.defined_names["aparejo.table0"].attr_text.rpartition("!")[2].replace("$", "")
    move_rows(book["Data"], re.sub(r"\d+", lambda row: str(int(row[0]) - 1), keys, count=1), reversed)
    book.save(tmp_path / "sorted.xlsx")
    edited, turned = (aparejo.load(plan, workbook=tmp_path / f"{name}.xlsx") for name in ("edited", "sorted"))
    for project in (edited, turned):
        assert [(each.name, each.storey, each.value) for each in project.steel if each.typed] == [("MY1", 2, 6)]
        assert project.settings.specs.storeys.dead == (5, 3.5)
        assert not remarks(project)
