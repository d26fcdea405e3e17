"""The fitting of tables to the page."""

from pytest import approx

from aparejo.report.column_widths import PAGE_WIDTH
from aparejo.report.document import Document
from aparejo.report.tables import PrintedColumn, cell_text, write_columns
from engine.calc.checks import Subject
from engine.units import KN


def test_walls_share_a_row_only_with_equal_figures_in_one_storey():
    document = Document(str)
    subjects = [Subject("A", 1), Subject("B", 1), Subject("C", 1), Subject("A", 2)]
    write_columns(
        document, "", subjects, [PrintedColumn("V", ["1", "2", "1", "1"], failing=[False, True, False, False])]
    )
    (table,) = document.blocks
    assert table["rows"] == [["A, C", "1", "1"], ["B", "1", "2"], ["A", "2", "1"]]
    assert table["alerts"] == {"1,2": True}


def test_a_wide_table_is_cut_between_its_groups():
    document = Document(str)
    strips = [PrintedColumn("Head", ["1000000.0"], group=group) for group in "abc" for _column in range(4)]
    write_columns(document, "Loads", [Subject("A", 1)], strips)
    assert [table["title"] for table in document.blocks] == ["Loads", "Loads (continued)"]
    assert [span for table in document.blocks for span in table["spans"][1:]] == [["a", 4], ["b", 4], ["c", 4]]
    assert all(sum(table["widths"]) == approx(PAGE_WIDTH) for table in document.blocks)


def test_zero_has_no_sign():
    assert [cell_text(value, KN) for value in (-0.001, -0.1, None)] == ["0.0", "-0.1", "—"]


def test_a_long_list_of_walls_does_not_shrink_its_table():
    document = Document(str)
    document.table("", ("Steel", "Walls"), [("4 bars at each end, and wire in the joints", "MX100, " * 300)], "LL")
    assert document.blocks[0]["shrink"] == approx(1)
