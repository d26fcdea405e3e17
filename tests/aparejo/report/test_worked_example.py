import json
import math
import re

import pytest
from pytest import approx

import aparejo
from aparejo.report import maths
from aparejo.report.chapters import Chapters
from aparejo.report.column_widths import MIN_FONT_SCALE, PAGE_WIDTH
from aparejo.report.document import Document
from aparejo.report.tables import PrintedColumn, cell_text, write_columns
from engine.calc.checks import Subject
from engine.calc.expression import Quantity, maximum, minimum, sqrt, when
from engine.text import _
from engine.units import KN, M2, MPA, MPA_SYSTEM
from tests.dxf_bridge.sheets.test_sheets import MIXED, NTC, TYPES
from tests.engine.quantities.coupled import coupled_walls
from tests.support import box, build

PROJECTS = {
    "mixed": lambda: build(MIXED, TYPES),
    "coupled": lambda: coupled_walls(0.6, 3),
    "mexican": lambda: aparejo.build(box(6, 4), NTC),
}
FUNCTIONS = {
    "abs": abs,
    "frac": lambda a, b: a / b,
    "display": float,
    "sqrt": math.sqrt,
    "floor": lambda x: math.floor(x + 1e-4),
}


@pytest.fixture(scope="module", params=PROJECTS)
def blocks(request):
    result = aparejo.design(PROJECTS[request.param]())
    document = Document(result.translator("es"))
    Chapters(document, result.project, result.design).write([])
    return document.blocks


def test_the_numbers_printed_give_the_result_printed(blocks):
    worked = [block for block in blocks if block["kind"] == "equation" and len(block["lines"]) == 3]
    assert len(worked) > 20
    for block in worked:
        _symbols, numbers, results = block["lines"]
        typed = numbers[2:].replace("times", "*").replace("slash", "/").replace("^", "**")
        figure, *unit = re.search(r'"(.+?)"', results)[1].split()
        printed = float(figure) / (100 if unit == ["%"] else 1)
        assert eval(typed, dict(FUNCTIONS)) == approx(printed, rel=2e-3, abs=1e-6), block


def test_every_table_fits_the_page_in_type_that_can_be_read(blocks):
    tables = [block for block in blocks if block["kind"] == "table"]
    assert tables and not [table["title"] for table in tables if table["shrink"] < MIN_FONT_SCALE]


def test_an_equation_is_worked_in_its_own_units_along_the_branch_taken():
    fm, area = Quantity("f'm", _("Strength"), MPA), Quantity("Ae", _("Area"), M2)
    equation = when(fm <= 4, 0, minimum(sqrt(fm) / 6, 1 - (area - 2)) * maximum(area, 0.001))
    strength = Quantity("Vn", _("Shear"), KN, "", equation, MPA_SYSTEM)
    worked = maths.worked(strength, {fm: 9000, area: 0.54}, lambda quantity: quantity.symbol)
    assert worked.symbols == 'min(display(frac(sqrt(f\'_"m"), 6)), 1 - (A_"e" - 2)) dot A_"e"'
    assert worked.numbers == "min(display(frac(sqrt(9), 6)), 1 - (0.54 - 2)) times 0.54"
    assert worked.conditions == ('f\'_"m" = "9" > 4',)
    assert [*map(json.loads, worked.results)] == ["0.27 MN", "270 kN"]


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
