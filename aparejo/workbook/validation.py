"""Data validation of the input cells. It only prompts and warns, since a run has the last word."""

import contextlib

from aparejo.settings.fixed_steel import read_steel, steel_limits
from aparejo.workbook.cell_map import CellRange
from aparejo.workbook.writer import Sheet
from engine.calc.table import Column
from engine.model.fields import Choice, Flag, Integer, Measure, Reader, SettingError
from engine.text import Text, _

_MAX_PROMPT_LENGTH = 255
"""Excel's limit on a prompt, a warning and a list of options."""
_DIGITS = "0123456789.,"
_TEXT_HINT = _("Text is read in the next run.")
_REFUSED = _("A run may refuse this")


def steel_range(column: Column, key: str) -> tuple[float, float, bool]:
    """The minimum and the maximum of a column other than zero, as shown, and whether it takes only integers."""
    (low, high), size = steel_limits(key), column.quantity.unit.size
    whole = True
    with contextlib.suppress(SettingError):
        whole = not read_steel(key, high * 0.4321)
    # What the design itself chose is never out of range.
    chosen = column.values[column.values > 0].tolist()
    whole = whole and all(value.is_integer() for value in chosen)
    return round(min([low, *chosen]) / size, 9), round(max([high, *chosen]) / size, 9), whole


def validate_steel(strip: CellRange, column: Column, key: str) -> None:
    """Adds validation to a column of reinforcement, which takes a number, a length with its unit, or a bar size."""
    (low, high, whole), unit, cell = steel_range(column, key), column.quantity.unit, strip.relative(0)
    prompt = _range_prompt(low, high, unit.label, whole)
    number = f"OR({cell}=0,{_within(cell, low, high, whole)})"
    starts, hint = _DIGITS, None
    if key.endswith(("size", "diameter")):
        starts, hint = f"{_DIGITS}#Nn", _('You may also type a bar as #4 or 5/32", with the inch mark.')
    elif unit.length == 1:
        hint = _with_unit("15 cm")
    rule = _custom(cell, number, starts if hint else "")
    _add(strip.sheet, (*strip.at(0), *strip.at(strip.count - 1)), rule, prompt, hint)


def validate_setting(sheet: Sheet, row: int, column: int, cell: str, reader: Reader, value: float | str) -> None:
    """Adds validation to a setting's input cell. `cell` is the relative address of (row, column)."""
    place = (row, column, row, column)
    if isinstance(reader, Measure | Integer):
        unit = reader.unit.label if isinstance(reader, Measure) else ""
        hint = _with_unit(f"{value:.4g} {unit}") if unit and not isinstance(value, str) else None
        number = _within(cell, reader.low, reader.high, isinstance(reader, Integer))
        prompt = _range_prompt(reader.low, reader.high, unit, isinstance(reader, Integer))
        _add(sheet, place, _custom(cell, number, _DIGITS if hint else ""), prompt, hint)
    elif isinstance(reader, Flag) or (isinstance(reader, Choice) and not reader.many):
        options = reader.options if isinstance(reader, Choice) else ("true", "false")
        if len(",".join(options)) < _MAX_PROMPT_LENGTH and not any("," in option for option in options):
            _add(sheet, place, {"validate": "list", "source": list(options)}, _("Pick one from the list."), None)


def _range_prompt(low: float, high: float, unit: str, whole: bool) -> Text:
    limits = {"low": f"{low:.4g}" if low < 1000 else f"{low:.0f}", "high": f"{round(high, 2):.10g} {unit}".strip()}
    if whole and not unit:
        return _("Type a whole number from {low} to {high}.", **limits)
    return _("Type a number from {low} to {high}.", **limits)


def _with_unit(example: str) -> Text:
    return _("You may also type it with a unit, as in {example}.", example=example)


def _within(cell: str, low: float, high: float, whole: bool) -> str:
    return f"AND({cell}>={low:.9G},{cell}<={high:.9G}{f',{cell}=INT({cell})' * whole})"


def _custom(cell: str, number: str, starts: str) -> dict[str, object]:
    """A validation rule. Text passes if it begins with one of `starts` or, without them, if it is a number."""
    text = f'ISNUMBER(FIND(LEFT(TRIM({cell})),"{starts}"))' if starts else f"ISNUMBER(VALUE({cell}))"
    return {"validate": "custom", "value": f"=IF(ISNUMBER({cell}),{number},{text})"}


def _add(sheet: Sheet, place: tuple[int, ...], rule: dict[str, object], prompt: Text, hint: Text | None) -> None:
    translate = sheet.translate
    advice = " ".join(translate(text) for text in (prompt, hint) if text)
    texts = {
        "input_message": f"{advice} {translate(_TEXT_HINT)}"[:_MAX_PROMPT_LENGTH] if hint else advice,
        "error_type": "warning",
        "error_title": translate(_REFUSED)[:32],
        "error_message": advice[:_MAX_PROMPT_LENGTH],
    }
    sheet.page.data_validation(*place, rule | texts)
