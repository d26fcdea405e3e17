"""Conditions in equations give the same branch in the engine, the workbook and the report."""

import itertools
import math

import ironcalc
import pytest

from aparejo.report.maths import worked
from aparejo.workbook.formulas import formula
from engine.calc.expression import Quantity, all_of, any_of, equals, evaluate, not_, when
from engine.text import _
from engine.units import MM, N_MM_SYSTEM

T, PIER, V = Quantity("t", _("Thickness"), MM), Quantity("P", _("Pier")), Quantity("V", _("Shear"))
CONDITIONS = [
    (T > 150, lambda t, pier, v: t > 150),
    (T >= 150, lambda t, pier, v: t >= 150),
    (T < 150, lambda t, pier, v: t < 150),
    (T <= 150, lambda t, pier, v: t <= 150),
    (equals(T, 350), lambda t, pier, v: t == 350),
    (-V > 1, lambda t, pier, v: -v > 1),
    (any_of(T > 150, all_of(not_(PIER), abs(V) >= 2)), lambda t, pier, v: t > 150 or (not pier and abs(v) >= 2)),
]


def curtains(condition):
    return Quantity("n", _("Curtains"), equation=when(condition, 2, 1), system=N_MM_SYSTEM)


@pytest.mark.parametrize(("condition", "expected"), CONDITIONS)
def test_the_engine_and_a_spreadsheet_take_the_branch_that_python_takes(condition, expected):
    quantity, book = curtains(condition), ironcalc.create("book", "en", "UTC", "en")
    book.set_user_input(0, 1, 4, "=" + formula(quantity, {T: "A1", PIER: "B1", V: "C1"}.get))
    for values in itertools.product((100, 150, 350), (0, 1), (-2, 0, 3)):
        for column, value in enumerate(values, 1):
            book.set_user_input(0, 1, column, str(value))
        book.evaluate()
        wanted = 2 if expected(*values) else 1
        assert evaluate(quantity, {T: values[0] / 1000, PIER: values[1], V: values[2]}) == wanted
        assert book.get_formatted_cell_value(0, 1, 4) == str(wanted)


@pytest.mark.parametrize("condition", [condition for condition, _expected in CONDITIONS] + [PIER])
def test_a_condition_on_nan_takes_neither_branch(condition):
    assert math.isnan(evaluate(curtains(condition), dict.fromkeys((T, PIER, V), math.nan)))


def test_pythons_own_and_is_refused():
    with pytest.raises(TypeError, match="all_of"):
        when(100 < T < 200, 1, 0)


@pytest.mark.parametrize(
    ("thickness", "pier", "shown"),
    [(0.3, 0, ['t = "300" > 250']), (0.2, 1, ['P = "1"']), (0.2, 0, ['t = "200" <= 250', 'P = "0"'])],
)
def test_the_report_gives_only_the_conditions_that_decide(thickness, pier, shown):
    working = worked(curtains(any_of(T > 250, PIER)), {T: thickness, PIER: pier}, lambda quantity: quantity.symbol)
    assert list(working.conditions) == shown
