"""An edited workbook, run again."""

import json
import shutil
import subprocess

import ezdxf
import ironcalc
import openpyxl
import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import OF_2004
from tests.support import SETTINGS, checks, codes, corners, draw_box, read_json, run, save

MEXICO = dict.fromkeys(SETTINGS) | OF_2004 | {"storeys.count": 2}


def drawing(*walls):
    document = draw_box(ezdxf.new("R2010"), 8, 6)
    for start, end in walls:
        document.modelspace().add_line(start, end, dxfattribs={"layer": "AP-MURO"})
    return document


MIDDLE, EXTRA = ((0, 3), (8, 3)), ((0, 1.5), (4, 1.5))


class Book:
    """A workbook as an engineer finds things in it: by the headings."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path)

    def wall(self, name, storey, label):
        sheet = self.book["Walls"]
        heading = next(cell for row in sheet.iter_rows(max_row=8) for cell in row if cell.value == label)
        row = next(row for row in sheet.iter_rows(min_row=8) if (row[0].value, row[1].value) == (name, storey))
        return row[heading.column - 1]

    def setting(self, name, index=0):
        sheet, area = next(self.book.defined_names[name].destinations)
        cells = self.book[sheet][area]
        return cells[index][0] if isinstance(cells, tuple) else cells

    def reverse_walls(self):
        """As a sort does: a row's formulas go with it."""
        sheet = self.book["Walls"]
        rows = list(sheet.iter_rows(min_row=8))
        values = [[(cell.value, cell.coordinate) for cell in row] for row in rows]
        for row, taken in zip(rows, reversed(values), strict=True):
            for cell, (value, origin) in zip(row, taken, strict=True):
                moved = openpyxl.formula.translate.Translator(value, origin) if str(value).startswith("=") else None
                cell.value = moved.translate_formula(cell.coordinate) if moved else value
        sheet.row_dimensions[9].hidden = True

    def save(self, path):
        self.book.save(path)
        return path


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    assert run(save(drawing(MIDDLE), folder, MEXICO)).exit_code == 0
    return folder / "plan-results" / "plan.xlsx"


@pytest.fixture
def book(written):
    return Book(written)


def again(folder, book, *walls, settings=None, overrides=None):
    plan = save(drawing(*walls or [MIDDLE]), folder, MEXICO | (settings or {}))
    workbook = book.save(folder / "edited.xlsx") if isinstance(book, Book) else book
    return aparejo.design(aparejo.load(plan, overrides=overrides, workbook=workbook))


def bars(result):
    """Of the walls that have more than the least."""
    found = {key: (steel.data["bars"], steel.data["bar_size"]) for key, steel in result.design.wall_steel.items()}
    return {key: value for key, value in found.items() if value != (4, 3)}


def said(result, code):
    return " ".join(str(message.text) for message in result.messages if message.code == code)


def test_a_workbook_that_was_only_saved_changes_nothing(tmp_path, book, written):
    assert again(tmp_path, book).to_dict("en") == read_json(written.with_suffix(".json"))


def test_an_edit_reaches_the_checks_the_drawing_and_the_next_workbook(tmp_path, book):
    book.wall("MX2", 1, "Bars").value = 2
    plan, edited = save(drawing(MIDDLE), tmp_path, MEXICO), book.save(tmp_path / "edited.xlsx")
    before = edited.read_bytes()
    assert run(plan, "--workbook", edited).exit_code == 1
    results = tmp_path / "plan-results"
    assert checks(read_json(results / "plan.json"), "tie-column-steel", "MX2", 1)[0]["status"] == "fail"
    assert "2 #3" in (results / "plan-checked.dxf").read_text(encoding="utf-8")
    assert Book(results / "plan.xlsx").wall("MX2", 1, "Bars").value == 2 and edited.read_bytes() == before


def test_edits_add_up_from_one_workbook_to_the_next_until_a_cell_is_emptied(tmp_path, book):
    book.wall("MX2", 1, "Bars").value, book.setting("walls_fm").value = 6, 80
    again(tmp_path, book).write(tmp_path / "second", "en")
    second = Book(tmp_path / "second" / "plan.xlsx")
    second.wall("MY1", 2, "Bar size").value = 4
    result = again(tmp_path, second)
    assert bars(result) == {("MX2", 1): (6, 3), ("MY1", 2): (4, 4)}
    assert result.to_dict("en")["settings"]["walls.fm"] == approx(80 * 0.0980665)
    second.wall("MX2", 1, "Bars").value = None
    assert bars(again(tmp_path, second)) == {("MY1", 2): (4, 4)}


def test_the_workbook_in_the_results_folder_can_be_edited_in_place(tmp_path):
    plan = save(drawing(MIDDLE), tmp_path, MEXICO)
    run(plan)
    path = tmp_path / "plan-results" / "plan.xlsx"
    book = Book(path)
    book.wall("MX1", 1, "Bars").value = 8
    content = book.save(path).read_bytes()
    assert run(plan, "--workbook", path).exit_code == 0
    assert path.with_name("plan-edited.xlsx").read_bytes() == content and Book(path).wall("MX1", 1, "Bars").value == 8


def test_sorted_and_hidden_rows_and_numbers_as_text(tmp_path, book):
    for label, text in (
        ("Bars", " 6\xa0"),
        ("Bar size", "#4"),
        ("Wires", "'2"),
        ("Wire size", "3/16"),
        ("Spacing", "17,5"),
    ):
        book.wall("MX1", 2, label).value = text
    book.wall("MY2", 1, "Bars").value = "4"
    book.reverse_walls()
    book.book["Walls"].title = "Mis muros"
    for name in book.book.defined_names.values():
        name.attr_text = name.attr_text.replace("Walls!", "'Mis muros'!")
    result = again(tmp_path, book)
    data = result.design.wall_steel["MX1", 2].data
    assert bars(result) == {("MX1", 2): (6, 4)}
    assert (data["wires"], data["wire_size"], data["wire_spacing"]) == (2, 1.5, 0.175)
    assert "MY2" not in said(result, "steel-fixed")


def test_sums_by_storey_survive_a_sort(tmp_path, book, written):
    book.reverse_walls()
    model = ironcalc.load_from_xlsx(str(book.save(tmp_path / "sorted.xlsx")), "en", "UTC")
    model.evaluate()
    index, stored = (
        book.book.sheetnames.index("Storey shear"),
        openpyxl.load_workbook(written, data_only=True)["Storey shear"],
    )
    assert [model.get_cell_value(index, row, 5) for row in range(8, 12)] == approx(
        [stored.cell(row, 5).value for row in range(8, 12)]
    )


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_save_from_libreoffice_with_a_formula_in_an_input_cell(tmp_path, book):
    book.wall("MX2", 1, "Bars").value, book.setting("site_zone").value = "=2*3", "IIIa"
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    source = book.save(tmp_path / "typed.xlsx")
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", source], check=True
    )
    result = again(tmp_path, tmp_path / "saved" / "typed.xlsx")
    assert bars(result) == {("MX2", 1): (6, 3)} and result.project.edited_settings == {"site.zone": "IIIa"}


def test_a_new_wall_takes_neither_a_name_nor_an_edit(tmp_path, book):
    book.wall("MX2", 1, "Bars").value = 6
    result = again(tmp_path, book, MIDDLE, EXTRA)
    names = {wall.start[1]: wall.id for wall in result.project.building.walls if wall.id.startswith("MX")}
    assert names == {0: "MX1", 3: "MX2", 6: "MX3", 1.5: "MX4"} and bars(result) == {("MX2", 1): (6, 3)}


@pytest.mark.parametrize("wall", [((0, 3.3), (8, 3.3)), ((0, 3), (6, 3))])
def test_an_edit_to_a_wall_that_moved_is_reported_and_not_applied(tmp_path, book, wall):
    book.wall("MX2", 1, "Bars").value = 6
    result = again(tmp_path, book, wall)
    assert not bars(result) and "MX2, storey 1: bars = 6" in said(result, "edit-unmatched")
    assert "MX2" not in {wall.id for wall in result.project.building.walls}


def test_an_edit_to_a_storey_that_is_gone_is_reported(tmp_path, book):
    book.wall("MX2", 2, "Bars").value = 6
    assert "storey 2" in said(again(tmp_path, book, overrides={"storeys.count": 1}), "edit-unmatched")


def test_names_stay_from_run_to_run_without_a_workbook(tmp_path):
    def names(*walls):
        assert run(save(drawing(*walls), tmp_path, MEXICO), "--out", tmp_path / "out").exit_code == 0
        return {
            wall["start"][1]: wall["id"]
            for wall in read_json(tmp_path / "out" / "plan.json")["walls"]
            if "X" in wall["id"]
        }

    assert names(MIDDLE) == {0: "MX1", 3: "MX2", 6: "MX3"}
    assert names(MIDDLE, EXTRA) == {0: "MX1", 1.5: "MX4", 3: "MX2", 6: "MX3"}
    assert names(EXTRA) == {0: "MX1", 1.5: "MX4", 6: "MX3"}
    (tmp_path / "out" / "plan.json").write_text(json.dumps({"walls": [{"id": 3}]}))
    assert names(EXTRA) == {0: "MX1", 1.5: "MX2", 6: "MX3"}


def test_a_row_with_a_name_of_its_own_is_reported(tmp_path, book):
    book.wall("MX2", 1, "Bars").value = 6
    book.wall("MX2", 1, "Wall").value = "MX77"
    result = again(tmp_path, book)
    assert not bars(result) and "MX77" in said(result, "edit-unmatched")


def test_two_rows_for_one_wall_are_refused(tmp_path, book):
    book.wall("MX2", 1, "Bars").value = 6
    book.wall("MX2", 1, "Wall").value = "MX1"
    with pytest.raises(aparejo.InputError, match="two rows"):
        again(tmp_path, book)


@pytest.mark.parametrize(
    ("label", "value"),
    [("Bars", "many"), ("Bars", 4.5), ("Bars", -4), ("Bars", "=2*3"), ("Bars", True), ("Spacing", 2000)],
)
def test_a_cell_that_is_invalid_is_refused_with_its_address(tmp_path, book, label, value):
    cell = book.wall("MX2", 1, label)
    cell.value = value
    with pytest.raises(aparejo.InputError, match=f"Walls!{cell.coordinate}"):
        again(tmp_path, book)


def test_a_file_that_is_not_ours_is_refused(tmp_path, book):
    plan = save(drawing(MIDDLE), tmp_path, MEXICO)
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "text.xlsx").write_text("no workbook")
    del book.book["Walls"]
    book.save(tmp_path / "gutted.xlsx")
    for name in ("other.xlsx", "text.xlsx", "gutted.xlsx", "absent.xlsx"):
        outcome = run(plan, "--workbook", tmp_path / name)
        assert outcome.exit_code == 2 and name in outcome.output


def test_later_sources_win(tmp_path, book):
    book.setting("walls_vm").value, book.wall("MX1", 1, "Bars").value, book.wall("MX2", 1, "Bars").value = "4", 6, 6
    settings = {"walls.fm": 9, "steel.MX1.bars": 5, "steel.MX1.bar_size": 4}
    result = again(tmp_path, book, settings=settings, overrides={"steel.mx2.bars": 8})
    assert bars(result) == {("MX1", 1): (6, 3), ("MX1", 2): (5, 4), ("MX2", 1): (8, 3), ("MX2", 2): (8, 3)}
    values = result.to_dict("en")["settings"]
    assert (values["walls.vm"], values["walls.fm"]) == approx((4 * 0.0980665, 9))
    assert again(tmp_path, book, overrides={"walls.vm": 0.3}).to_dict("en")["settings"]["walls.vm"] == 0.3


def test_reinforcement_in_the_settings_by_storey(tmp_path):
    settings = {"storeys.count": 3, "steel.MX1.bars": [8, 6, 5], "steel.MY1.P2-3.bar_size": 4, "steel.MX9.bars": 4}
    result = again(tmp_path, None, settings=settings)
    assert bars(result) == {
        ("MX1", 1): (8, 3),
        ("MX1", 2): (6, 3),
        ("MX1", 3): (5, 3),
        ("MY1", 2): (4, 4),
        ("MY1", 3): (4, 4),
    }
    assert "MX9" in said(result, "steel-unmatched")


@pytest.mark.parametrize(
    ("key", "value", "hint"), [("barz", 4, "Did you mean bars"), ("wire_spacing", 20, "20 cm"), ("roof.bars", 4, "P2")]
)
def test_reinforcement_that_is_invalid_is_refused(tmp_path, key, value, hint):
    with pytest.raises(aparejo.InputError, match=hint):
        again(tmp_path, None, settings={f"steel.MX1.{key}": value})


def test_nsr10_takes_its_types_and_settings_back(tmp_path):
    document = ezdxf.new("R2010")
    for layer in ("AP-MURO", "AP-LOSA"):
        document.modelspace().add_lwpolyline(corners(3.6, 3), close=True, dxfattribs={"layer": layer})
    plan = save(document, tmp_path, {"storeys.count": 2, "storeys.dead": [5, 4]})
    run(plan)
    first = read_json(tmp_path / "plan-results" / "plan.json")["types"]
    book = Book(tmp_path / "plan-results" / "plan.xlsx")
    rows = {row[0].value: row for row in reversed(list(book.book["Sections"].iter_rows()))}
    rows["Stirrup spacing"] = next(row for row in book.book["Sections"].iter_rows() if row[1].value == "s")
    rows["Bars"][3].value, rows["Stirrup spacing"][3].value, book.setting("storeys_dead", 1).value = 6, "400", "3,5"
    assert run(plan, "--workbook", book.save(tmp_path / "edited.xlsx")).exit_code == 1
    result = read_json(tmp_path / "plan-results" / "plan.json")
    kind = result["types"][0]
    assert (kind["bars"], kind["stirrup_spacing"], kind["width"], kind["depth"]) == (
        6,
        0.4,
        first[0]["width"],
        first[0]["depth"],
    )
    assert result["settings"]["storeys.dead"] == [5, 3.5] and "steel-unmatched" not in codes(result)


def test_an_edited_type_does_not_pass_to_other_walls(tmp_path):
    plan = save(drawing(MIDDLE), tmp_path, {"storeys.count": 2})
    run(plan)
    book = Book(tmp_path / "plan-results" / "plan.xlsx")
    next(row for row in book.book["Sections"].iter_rows() if row[0].value == "Bars")[3].value = 10
    edited = book.save(tmp_path / "edited.xlsx")
    same, calmer = (
        aparejo.design(aparejo.load(plan, overrides=overrides, workbook=edited)).to_dict("en")
        for overrides in ({}, {"site.municipality": "Leticia", "site.soil": "A"})
    )
    assert same["types"][0]["bars"] == 10 and "edit-unmatched" not in codes(same)
    assert calmer["types"][0]["bars"] == 4 and "edit-unmatched" in codes(calmer)


def test_settings_that_the_workbook_shows_and_the_run_does_not_use_are_pointed_out(tmp_path, written):
    assert "workbook-differs" not in codes(again(tmp_path, written).to_dict())
    result = again(tmp_path, written, settings={"storeys.count": 1, "walls.fm": 7}).to_dict("en")
    (text,) = (message["text"] for message in result["messages"] if message["code"] == "workbook-differs")
    assert "storeys.count (2)" in text and "walls.fm (60 " in text
