"""The units that the sheets ask for must give the f'm that the walls were designed with (D.3.7)."""

import re

import pytest

from aparejo.language import translator
from engine.codes.nsr10.detailing.general_notes import drawing_notes
from tests.support import box, build, result_of


def masonry_strength(units, mortar, height, kp):
    """D.3.7-1 and D.3.7-2, in MPa and mm."""
    return 0.75 * min(2 * height / (75 + 3 * height) * units + 50 * kp / (75 + 3 * height) * mortar, 0.8 * units)


def notes(settings):
    building = build(box(), settings).building
    return " ".join(translator("en")(line) for _title, lines in drawing_notes(building) for line in lines)


def asked(text, symbol):
    return float(re.search(rf"{symbol} of at least ([\d.]+) MPa", text)[1])


@pytest.mark.parametrize(
    ("unit", "fm", "height", "kp"),
    [("clay-horizontal", 15, 200, 0.8), ("clay-solid", 12, 60, 0.8), ("concrete-hollow", 8, 190, 1.4)],
)
def test_the_sheets_ask_for_the_weakest_units_that_give_fm(unit, fm, height, kp):
    text = notes({"walls.unit": unit, "walls.fm": fm, "walls.unit_height": f"{height} mm"})
    units, mortar = asked(text, "f'cu"), asked(text, "f'cp")
    assert masonry_strength(units - 1, mortar, height, kp) < fm <= masonry_strength(units, mortar, height, kp)
    assert "prism tests" in text


def test_the_minimum_unit_strength_holds_under_a_low_fm():
    """Table D.10.3-1."""
    assert asked(notes({"walls.unit": "clay-solid", "walls.fm": 4}), "f'cu") == 15


def test_stated_units_that_fall_short_call_for_prisms():
    settings = {"walls.unit": "clay-horizontal", "walls.fm": 4, "walls.fcu": 5}
    assert "Units of 5 MPa do not give f'm" in notes(settings)
    levels = [each["level"] for each in result_of(box(), settings)["messages"] if each["code"] == "unit-strength"]
    assert levels == ["warning"]
