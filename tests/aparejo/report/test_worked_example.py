import json
import math
import re

import pytest
from pytest import approx

import aparejo
from aparejo.report import maths
from aparejo.report.chapters import Chapters
from aparejo.report.column_widths import MIN_FONT_SCALE
from aparejo.report.document import Document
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
