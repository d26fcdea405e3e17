"""The settings as input cells, in blue, each with its defined name and the value that this run used."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlsxwriter.utility import xl_rowcol_to_cell

from aparejo.project import Project
from aparejo.settings.plausibility import plausible_range
from aparejo.settings.setting import Setting, shown_values
from aparejo.workbook.cell_map import CellRange, TableRange
from aparejo.workbook.validation import validate_setting
from aparejo.workbook.writer import Sheet, quoted, text_equals
from engine.calc.table import SettingRef
from engine.model.fields import Measure
from engine.text import _

KEY, STOREY, VALUE, UNIT, USED, _EFFECT, _STATE = 1, 2, 3, 4, 5, 7, 8
"""Columns of the table of settings."""
LIVE, _COSTS, STALE = _("Updates capacities"), _("Updates costs"), _("Needs a new run")
EDITED_LIVE, EDITED_STALE, EDITED_UNREAD = _("Edited"), _("Run again"), _("Not read yet")
_ROUNDING = 1e-8
_HEADINGS = (
    _("Setting"),
    _("Key"),
    _("Storey"),
    _("Value"),
    _("Unit"),
    _("In this run"),
    _("Source"),
    _("If edited"),
    _("State"),
)


@dataclass
class InputTable:
    """The table of settings: a row for each, or for each storey of one that differs by storey."""

    block: TableRange
    settings: Mapping[str, Setting]
    rows: Mapping[tuple[str, int | None], float | str]
    linked: set[str] = field(default_factory=set)
    """The keys that some formula reads."""

    @property
    def count(self) -> int:
        """The number of rows in the table."""
        return len(self.rows)

    @property
    def states(self) -> str:
        """The address of the range that says which inputs were edited."""
        return self.column(_STATE).area()

    def column(self, column: int) -> CellRange:
        """The cells of one of the table's columns, such as `VALUE`."""
        return replace(self.block.first, column=column)

    def cell(self, reference: SettingRef) -> str:
        """A formula that finds a setting's input cell by its key, so that the settings too may be sorted."""
        self.linked.add(reference.key)
        values, keys, key = self.column(VALUE).area(), self.column(KEY).area(), quoted(reference.key)
        if (reference.key, None) in self.rows:
            return f"INDEX({values},MATCH({key},{keys},0))"
        assert (reference.key, reference.storey) in self.rows, reference
        return f"SUMIFS({values},{keys},{key},{self.column(STOREY).area()},{reference.storey})"

    def size(self, reference: SettingRef) -> float:
        """The size, in kN and m, of the unit of a setting's input cell."""
        reader = self.settings[reference.key].reader
        assert isinstance(reader, Measure)
        return reader.unit.size


def write_inputs(sheet: Sheet, row: int, settings: Sequence[Setting]) -> tuple[InputTable, int]:
    """Writes the table of settings from `row` down, and returns it with the next free row."""
    sheet.text(row, 0, _("Settings"), "heading")
    note = _(
        "Input cells are blue, formulas are black, and results of the analysis are grey. Editing a "
        "strength or the reinforcement updates capacities, ratios and verdicts at once, but not the "
        "forces. Any other edit needs a new run, and so does text such as 15 cm. Rows may be sorted and "
        "filtered."
    )
    sheet.paragraph(row + 1, 0, note, "note", _STATE + 1, 170)
    sheet.line(row + 2, _HEADINGS, "group")
    first = row = row + 3
    names: set[str] = set()
    rows: dict[tuple[str, int | None], float | str] = {}
    for setting in settings:
        items = shown_values(setting)
        by_storey = len(items) > 1
        area = sheet.address(row, VALUE) + (f":{sheet.address(row + len(items) - 1, VALUE, sheet)}" * by_storey)
        sheet.writer.book.define_name(_defined_name(setting.key, names), f"={area}")
        for storey, item in enumerate(items, 1):
            _write_row(sheet, row, setting, item, storey if by_storey else None)
            rows[setting.key, storey if by_storey else None] = item
            row += 1
    sheet.keep_together(first - 3, row - 1, columns=_STATE + 1)
    for word, alert in ((EDITED_STALE, "fail"), (EDITED_UNREAD, "fail"), (EDITED_LIVE, "pending")):
        sheet.highlight((first, _STATE), (row - 1, _STATE), word, alert)
    block = TableRange(
        CellRange(sheet, first, 0, len(rows), False), list(map(sheet.translate, _HEADINGS)), heading_rows=1
    )
    return InputTable(block, {setting.key: setting for setting in settings}, rows), row + 1


def _defined_name(key: str, taken: set[str]) -> str:
    name = re.sub(r"\W", "_", key, flags=re.ASCII)[:200]
    while name.lower() in taken:
        name += "_"
    taken.add(name.lower())
    return name


def _write_row(sheet: Sheet, row: int, setting: Setting, value: float | str, storey: int | None) -> None:
    reader = setting.reader
    sheet.texts(row, {0: reader.label, KEY: setting.key, USED + 1: setting.source or _("Default")}, "wrapped")
    sheet.text(row, UNIT, setting.unit_label)
    for column, shown, style in ((STOREY, storey or "", "centred"), (VALUE, value, "input"), (USED, value, "used")):
        if isinstance(shown, str):
            sheet.text(row, column, shown, style)
        else:
            sheet.number(row, column, shown, style)
    validate_setting(sheet, row, VALUE, xl_rowcol_to_cell(row, VALUE), reader, value)


def _live_range(project: Project, setting: Setting, storey: int | None) -> tuple[float, float]:
    """The minimum and the maximum, in the cell's unit, that a run accepts as plausible."""
    reader = setting.reader
    assert isinstance(reader, Measure)
    if setting.key.startswith("prices."):
        return reader.low, reader.high
    low, high = plausible_range(project.settings, project.building, setting.key, storey)
    return low / reader.unit.size * (1 - _ROUNDING), high / reader.unit.size * (1 + _ROUNDING)


def write_states(inputs: InputTable, project: Project) -> None:
    """Writes what an edit to each setting does, and whether one was made. Call it once all links are written."""
    sheet = inputs.block.first.sheet
    edited, stale, unread = (quoted(sheet.translate(word)) for word in (EDITED_LIVE, EDITED_STALE, EDITED_UNREAD))
    for row, ((key, storey), value) in enumerate(inputs.rows.items(), inputs.block.first.row):
        setting, cell = inputs.settings[key], xl_rowcol_to_cell(row, VALUE)
        reader, changed = setting.reader, edited if key.startswith("project.") else stale
        live = isinstance(reader, Measure) and reader.live and key in inputs.linked
        if live:
            low, high = _live_range(project, setting, storey)
            changed = f"IF(AND({cell}>={low:.9G},{cell}<={high:.9G}),{edited},{stale})"
        # A number is kept in the formula, so that overwriting the value of this run too does not hide the edit.
        written = xl_rowcol_to_cell(row, USED) if isinstance(value, str) else f"{value:.15G}"
        state = f'IF({cell}={written},"-",{changed})'
        # No check reads a price, so the verdicts can stay in sight.
        lost = unread if key in inputs.linked and not key.startswith("prices.") else stale
        if isinstance(reader, Measure):
            unit = text_equals(xl_rowcol_to_cell(row, UNIT), reader.unit.label)
            state = f"IF(AND(ISNUMBER({cell}),{unit}),{state},{lost})"
        sheet.text(row, _EFFECT, (_COSTS if key.startswith("prices.") else LIVE) if live else STALE)
        sheet.formula(row, _STATE, f"IFERROR({state},{lost})", "-")
