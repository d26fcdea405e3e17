"""What the Summary says while the reviewer types."""

import re

import ironcalc
import openpyxl
import pytest
from openpyxl.formula.translate import Translator

import aparejo
from tests.aparejo.workbook.support import Live, beside, named, under, written
from tests.engine.codes.ntc import support as mexico
from tests.support import box, build


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return written(build(box()), tmp_path_factory.mktemp("live") / "book.xlsx")


@pytest.fixture(scope="module")
def live(path):
    return Live(path)


def test_the_scope_stands_beside_the_verdict(live):
    assert live.after({}) == ("PASSES", "")
    assert named(live.book, "verdict").offset(0, 1).value == "Scope: structural walls only"


@pytest.mark.parametrize("label", ["Bars", "Bar size", "Stirrup spacing"])
@pytest.mark.parametrize("entry", ["15 cm", "#4", "many", None, "=1/0", "TRUE"])
def test_reinforcement_that_no_formula_can_read_suspends_the_verdict(live, label, entry):
    verdict, alarm = live.after({beside(live.book, "Sections", label): entry})
    assert verdict == "RUN AGAIN" and "holds text or nothing" in alarm


@pytest.mark.parametrize(("label", "entry"), [("Bars", 4.5), ("Bars", -4), ("Bars", 400), ("Stirrup spacing", 0)])
def test_reinforcement_that_a_run_would_refuse_is_no_pass(live, label, entry):
    assert live.after({beside(live.book, "Sections", label): entry})[0] == "RUN AGAIN"


@pytest.mark.parametrize(
    ("entry", "expected"), [(12, "PASSES"), (35, "RUN AGAIN"), ("60 kg/cm2", "RUN AGAIN"), (None, "RUN AGAIN")]
)
def test_a_strength_is_followed_only_where_a_run_finds_it_plausible(live, entry, expected):
    assert live.after({named(live.book, "walls_fm"): entry})[0] == expected


def test_a_retyped_unit_suspends_the_verdict(live):
    assert live.after({named(live.book, "walls_fm").offset(0, 1): "kg/cm2"})[0] == "RUN AGAIN"


def test_an_overwritten_force_is_no_pass(live):
    force = next(cell for cell in live.book["Wall forces"][8][2:] if isinstance(cell.value, float))
    verdict, alarm = live.after({force: force.value / 2})
    assert verdict == "RUN AGAIN" and "(grey) was overwritten" in alarm


def test_a_failure_cannot_be_typed_away(tmp_path):
    live = Live(written(build(box(), {"walls.fm": 0.6, "walls.unit": "clay-solid"}), tmp_path / "book.xlsx"))
    sheets = [sheet for sheet in live.book if sheet.title != "Summary" and sheet.sheet_state == "visible"]
    failures = [cell for sheet in sheets for row in sheet for cell in row if live.value(cell) == "FAILS"]
    assert failures and live.after({})[0] == "FAILS"
    assert live.after(dict.fromkeys(failures, "OK"))[0] == "RUN AGAIN"


@pytest.mark.parametrize(
    ("marks", "settings"),
    [
        (box(), {"storeys.dead": 0.42, "storeys.live": 0.18}),
        (
            [*box(), aparejo.Wall((0, 1.5), (3.6, 1.5), storeys=2)],
            {"storeys.count": 2, "walls.fm": 15, "walls.thickness": 0.2},
        ),
    ],
    ids=["input error", "load path"],
)
def test_no_edit_turns_a_check_that_was_not_made_into_a_pass(tmp_path, marks, settings):
    live = Live(written(build(marks, settings), tmp_path / "book.xlsx"))
    assert live.after({})[0] == "INCOMPLETE"
    assert live.after({named(live.book, "walls_fm"): 16})[0] == "INCOMPLETE"


def is_taken(cell, entry):
    """Whether the cell's validation holds for an entry, with the rule that was asked."""
    (rule,) = (each for each in cell.parent.data_validations.dataValidation if cell.coordinate in each.sqref)
    origin = str(rule.sqref).split(":")[0]
    model = ironcalc.create("test", "en", "UTC", "en")
    model.set_user_input(0, cell.row, cell.column, entry)
    model.set_user_input(0, 1, 1, Translator(f"={rule.formula1}", origin).translate_formula(cell.coordinate))
    model.evaluate()
    return model.get_cell_value(0, 1, 1) is True, rule


def test_an_input_cell_takes_what_the_manual_offers_and_explains_the_rest(tmp_path):
    book = openpyxl.load_workbook(written(aparejo.build(mexico.house(), mexico.OF_2004), tmp_path / "book.xlsx"))
    for cell, good, bad in [
        (under(book, "Walls", "Bars", "MY2"), ["6", "'6"], ["4.5", "many", "-1"]),
        (under(book, "Walls", "Bar size", "MY2"), ["4", "#4", "No. 4"], ["40", "big"]),
        (under(book, "Walls", "Wire size", "MY2"), ["1.25", '5/32"'], ["46150"]),
        (under(book, "Walls", "Spacing", "MY2"), ["15", "15 cm", "'17,5"], ["0.15", "close"]),
        (named(book, "walls_fm"), ["80", "8 MPa"], ["8000", "good"]),
    ]:
        assert [entry for entry in good + bad if is_taken(cell, entry)[0]] == good
        rule = is_taken(cell, "1")[1]
        assert rule.errorStyle == "warning" and re.match(r"Type a (whole )?number from \d", rule.error) and rule.prompt
