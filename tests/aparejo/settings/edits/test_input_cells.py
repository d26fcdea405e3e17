"""Whatever a reviewer typed is taken, refused with its cell, or reported."""

import datetime
import re
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx

import aparejo
from tests.aparejo.workbook.support import beside, house, named, remarks, rewritten, said, under, written
from tests.engine.codes.nsr10.plans import REINFORCED

KGF_CM2 = 98.0665


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return house(tmp_path_factory.mktemp("house"))


@pytest.fixture(scope="module")
def path(plan):
    return written(aparejo.load(plan), plan.with_name("first.xlsx"))


@pytest.fixture
def book(path):
    return openpyxl.load_workbook(path)


@pytest.fixture
def load(plan, tmp_path):
    def loaded(book, drawing=plan, change=None):
        book.save(edited := tmp_path / "edited.xlsx")
        return aparejo.load(drawing, workbook=rewritten(edited, edited, change) if change else edited)

    return loaded


def strength(project):
    return project.building.walls[0].type.spec.fm[0]


@pytest.mark.parametrize(("value", "unit"), [(35, "kg/cm2"), ("35", "kgf/cm²"), ("35 kg/cm2", "MPa"), (350, "t/m2")])
def test_a_retyped_unit_is_read(book, load, value, unit):
    cell = named(book, "walls_fm")
    cell.value, cell.offset(0, 1).value = value, unit
    assert strength(load(book)) == approx(35 * KGF_CM2)


@pytest.mark.parametrize(
    ("value", "unit", "column", "cause"),
    [
        ("6.5?", "MPa", "D", "6.5?"),
        (datetime.datetime(2026, 5, 7), "MPa", "D", "for a date"),
        ("#DIV/0!", "MPa", "D", "holds an error"),
        ("=2*4", "MPa", "D", "no stored result"),
        (True, "MPa", "D", "number"),
        (7, "cm", "E", "not a unit for this value"),
        ("7 MPa", "kg/cm2", "D", "another unit"),
    ],
)
def test_a_refusal_names_the_cause_and_the_cell(book, load, value, unit, column, cause):
    cell = named(book, "walls_fm")
    cell.value, cell.offset(0, 1).value = value, unit
    with pytest.raises(aparejo.InputError, match=f"Data!{column}{cell.row}: .*{re.escape(cause)}"):
        load(book)


def test_a_setting_that_the_code_refuses_names_its_cell(book, load):
    cell = named(book, "site_municipality")
    cell.value = "Macondo"
    with pytest.raises(aparejo.InputError, match=cell.coordinate):
        aparejo.design(load(book))


def test_reinforcement_that_the_code_refuses_names_its_cell(load, tmp_path):
    plan = house(tmp_path, REINFORCED)
    book = openpyxl.load_workbook(written(aparejo.load(plan), tmp_path / "first.xlsx"))
    cell = named(book, "aparejo.steel0.wire_spacing")
    cell.value = 0
    with pytest.raises(aparejo.InputError, match=f"Reinforced masonry!{cell.coordinate}"):
        aparejo.design(load(book, plan))


def test_a_bare_number_in_a_cell_stays_implausible_from_one_workbook_to_the_next(book, load, tmp_path):
    cell = named(book, "walls_fm")
    cell.value = 35
    first = load(book)
    assert f"Data!{cell.coordinate}" in said(first, "implausible-value")
    assert said(load(openpyxl.load_workbook(written(first, tmp_path / "second.xlsx"))), "implausible-value")


def test_a_written_unit_confirms_it_from_one_workbook_to_the_next(book, load, tmp_path):
    named(book, "walls_fm").value = "35 MPa"
    second = load(openpyxl.load_workbook(written(load(book), tmp_path / "second.xlsx")))
    assert strength(second) == 35e3 and said(second, "value-confirmed") and not remarks(second)


def test_an_edit_that_overrides_a_newer_setting_is_pointed_out(book, load, tmp_path):
    named(book, "walls_fm").value = 7.2
    assert not remarks(load(book))
    project = load(book, house(tmp_path / "newer", {"walls.fm": 4}))
    assert strength(project) == approx(7200) and "overrides 4 in plan.toml" in said(project, "edit-hides-setting")


def strict(_name, content):
    for kind in (b"spreadsheetml", b"officeDocument", b"drawingml"):
        content = content.replace(b"schemas.openxmlformats.org/%s/2006/" % kind, b"purl.oclc.org/ooxml/%s/" % kind)
    return content


def prefixed(name, content):
    """As the Open XML SDK writes its tags."""
    if not re.fullmatch(r"xl/(workbook|sharedStrings|worksheets/\w+)\.xml", name):
        return content
    return re.sub(rb"<(/?)(?=\w+[ />])", rb"<\1x:", content).replace(b'xmlns="', b'xmlns:x="')


def without_names(_name, content):
    return re.sub(rb"<definedNames>.*</definedNames>", b"", content)


@pytest.mark.parametrize("change", [strict, prefixed, without_names])
def test_saves_of_other_programs_are_read(book, load, change):
    named(book, "walls_fm").value = CellRichText("7", TextBlock(InlineFont(b=True), ",5"))
    beside(book, "Sections", "Bars").value = 6
    project = load(book, change=change)
    assert strength(project) == 7500 and [each.value for each in project.steel if each.typed] == [6]
    assert not remarks(project)


def test_a_workbook_saved_as_values_is_read(path, load):
    book = openpyxl.load_workbook(path, data_only=True)
    named(book, "walls_fm").value = 7
    project = load(book)
    assert strength(project) == 7000 and not remarks(project)


def test_rows_and_columns_inserted_by_a_script_are_no_edit(book, load):
    named(book, "walls_fm").value, beside(book, "Sections", "Bars").value = 7, 6
    for title in ("Data", "Sections", "Walls"):
        book[title].merged_cells.ranges.clear()
        book[title].insert_rows(1, 2)
        book[title].insert_cols(1)
    project = load(book)
    assert strength(project) == 7000 and [each.value for each in project.steel if each.typed] == [6]
    assert not remarks(project)


def test_an_edit_on_a_copied_sheet_is_reported(book, load):
    cell, copy = named(book, "walls_fm"), book.copy_worksheet(book["Data"])
    copy[cell.coordinate] = 4
    for name, defined in book.defined_names.items():
        if defined.attr_text.startswith("Data!"):
            copy.defined_names[name] = DefinedName(name, attr_text=defined.attr_text.replace("Data", "'Data Copy'"))
    project = load(book)
    assert strength(project) == 9000 and f"Data Copy!{cell.coordinate}" in said(project, "edit-unread")


def test_overwritten_results_and_formulas_are_reported(book, load):
    force = next(cell for cell in book["Wall forces"][9][2:] if isinstance(cell.value, float))
    formula = next(cell for cell in book["Walls"][10] if cell.data_type == "f")
    used = named(book, "walls_fm").offset(0, 2)
    force.value, formula.value, used.value = 123.4, 1, 5
    text = said(load(book), "edit-unread")
    assert all(f"{cell.parent.title}!{cell.coordinate}" in text for cell in (force, formula, used))


def test_an_overwritten_text_and_a_figure_of_the_summary_are_reported(book, load):
    figure = next(row[2] for row in book["Summary"] if row[1].value == "Aa")
    combination = under(book, "Walls", "Combination", "MY1")
    figure.value, combination.value = 0.15, "D + E"
    text = said(load(book), "edit-unread")
    assert all(f"{cell.parent.title}!{cell.coordinate}" in text for cell in (figure, combination))


def test_a_remark_of_the_reviewers_own_is_no_edit(book, load):
    walls = book["Walls"]
    walls.cell(walls.max_row + 1, 1, "Total")
    walls.cell(walls.max_row, 3, "=SUM(C8:C12)")
    walls.cell(9, walls.max_column + 1, "Check on site")
    book.create_sheet("Review")["A1"] = 4
    assert not remarks(load(book))


def test_a_unit_retyped_over_reinforcement_counts_only_with_all_its_numbers(book, load):
    cell = beside(book, "Sections", "Stirrup spacing")
    *values, unit = (each for each in cell.parent[cell.row][3:] if each.value)
    unit.value, cell.value = "cm", 15
    with pytest.raises(aparejo.InputError, match=f"Sections!{unit.coordinate}: the unit"):
        load(book)
    for each in values:
        each.value = 15
    assert [each.value for each in load(book).steel if each.typed] == approx([0.15] * len(values))


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (bytes.fromhex("d0cf11e0a1b11ae1"), "Excel 97-2003"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"Setting;Value\r\n", "CSV"),
        (b"", "is empty"),
        (b"PK\x03\x04", "damaged"),
        ("content.xml", "OpenDocument"),
        ("xl/workbook.bin", "xlsb"),
    ],
)
def test_another_format_is_named(plan, tmp_path, content, kind):
    path = tmp_path / "edited.xlsx"
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(content, "")
    with pytest.raises(aparejo.InputError, match=kind):
        aparejo.load(plan, workbook=path)
