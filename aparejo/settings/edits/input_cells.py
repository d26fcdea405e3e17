"""Finds the rows of an edited workbook and reads their input cells, which are the blue ones."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from aparejo.settings.edits.record import Layout, Plain, Record, range_name
from aparejo.settings.edits.spreadsheet import Cell, Spreadsheet
from aparejo.settings.edits.table_location import LocatedTable, locate, locate_by_names
from aparejo.settings.fixed_steel import element_text
from engine.messages import InputError, Message, refusal
from engine.model.fields import SettingError
from engine.text import Text, _, fold
from engine.units import Unit, size_of_named, split_quantity

Row = tuple[str, int | None]
"""The identity of a row: a setting's key, or a wall's or a type's name, and its storey."""
MAX_LISTED = 8


def plain_value(value: object) -> Plain | None:
    """A cell's value as a number, even if it was typed as text; else as text; or None if it is empty."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else str(value).replace("\xa0", " ").strip().lstrip("'")
    number = split_quantity(text)
    return number[0] if number and not number[1] else text or None


def same_value(value: object, shown: object) -> bool:
    """Whether a cell holds what it did, whatever a save has done to its digits or its type."""
    typed, before = plain_value(value), plain_value(shown)
    if isinstance(typed, float) and isinstance(before, float):
        return math.isclose(typed, before, rel_tol=1e-8, abs_tol=1e-12)
    return typed == before or (str(typed).lower() == str(before) and before in ("true", "false"))


def typed_value(cell: Cell, unit: str, fraction: bool) -> Plain | None:
    """The value in an edited cell, or None if it was emptied.

    Raises SettingError for an error, a date or a formula with no result. Only a `fraction`, such as a net area ratio,
    may be typed as a percentage.
    """
    if cell.kind == "error":
        raise SettingError(_("the cell holds an error. Correct its formula, or type the value."))
    if cell.formula and cell.value is None:
        raise SettingError(_("its formula has no stored result. Save the workbook from a spreadsheet program."))
    if cell.kind == "date":
        raise SettingError(
            _(
                "the spreadsheet took a number or a fraction for a date. Give the cell the format General, and type "
                "it again with your system's decimal mark, or a fraction with its inch mark."
            )
        )
    if cell.kind == "percent" and isinstance(cell.value, float) and not fraction:
        if unit != "%":
            raise SettingError(
                _("this value is not a percentage. Give the cell the format General, and type it again.")
            )
        return cell.value * 100
    return plain_value(cell.value)


def unit_size(text: str, like: Unit) -> float | None:
    """The size, in kN and m, of the unit that a cell names, or None if it is no unit of the same dimension."""
    return size_of_named(fold(text).replace(" ", "").rstrip("."), like)


def abridged(items: Sequence[Text | str]) -> tuple[Text | str, ...]:
    """The first few items of a list for a message, and a count of the rest."""
    more = len(items) - MAX_LISTED
    return (*items[:MAX_LISTED], *([_("and {count} more", count=more)] if more > 0 else []))


@dataclass
class EditedWorkbook:
    """An edited workbook, its record, and the messages about it so far."""

    path: Path
    book: Spreadsheet
    record: Record
    messages: list[Message] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    """The address of each input cell that was edited, with what it sets."""

    def at(self, cell: Cell) -> str:
        """The file, sheet and address of a cell."""
        return f"{self.path.name}, {cell.address}"

    def located(self, cell: Cell | None, text: Text) -> Text:
        """A problem, headed by the place of its cell, or by the file's name if it has no cell."""
        return _("{place}: {problem}", place=self.at(cell) if cell else self.path.name, problem=text)

    def warn(self, code: str, text: Text, cell: Cell | None = None) -> None:
        """Adds a warning, which is headed by the place of its `cell` if it has one."""
        self.messages.append(Message("warning", code, self.located(cell, text) if cell else text))

    def invalid(
        self, cell: Cell, key: str, error: SettingError, unit: str = "", code: str = "edit-invalid"
    ) -> InputError:
        """The refusal of a cell's value, which it quotes as the spreadsheet shows it."""
        shown = cell.text[:40] or "?"
        if isinstance(cell.value, float):
            forms = {"date": self.book.date(cell.value), "percent": f"{cell.value * 100:g} %"}
            shown = forms.get(cell.kind, f"{shown} {unit}".strip())
        text = _("{place}: {key} = {value}: {problem}", place=self.at(cell), key=key, value=shown, problem=error.text)
        return refusal(code, text)

    def _layout(self, table: int | None) -> Layout | None:
        return next((each for each in self.record.layouts if each.parts and each.table == table), None)

    def _look(self, table: int | None, parts: Sequence[str], sheet: str | None = None) -> LocatedTable | None:
        layout, names = self._layout(table), {part: range_name(table, part) for part in parts}
        return locate(self.book, layout, names, sheet) if layout else locate_by_names(self.book, names, sheet)

    def find(self, table: int | None, parts: Sequence[str]) -> LocatedTable:
        """Locates the table of settings (None), or a table of reinforcement by its number.

        The workbook is refused if any of `parts` is missing.
        """
        found, layout = self._look(table, parts), self._layout(table)
        if found and not (lost := [part for part in parts if part not in found.parts]):
            return found
        if found:
            labels = tuple(layout.labels[layout.parts[part]] if layout else part for part in lost)
            what = _("the cells headed {labels} on the sheet {sheet}", labels=labels, sheet=found.sheet)
        elif layout:
            what = _("the sheet {sheet}, or its table", sheet=layout.sheet)
        else:
            what = _("the sheet with the input cells of {keys}", keys=_("the settings") if table is None else parts[-1])
        text = _(
            "{file} has lost {what}, so its edits cannot be read. Undo that, or make the edits in a new workbook.",
            file=self.path.name,
            what=what,
        )
        raise refusal("workbook-unreadable", text)

    def rows(
        self, found: LocatedTable, name: str, inputs: Sequence[str], known: Collection[Row]
    ) -> Iterator[tuple[Row, int, list[Cell]]]:
        """Each known row with its position and its input cells. Rows are found by name, in any order."""
        seen: dict[Row, list[Cell]] = {}
        for row, known_row, position in _named_rows(found, name, known):
            cells = [found.cell(found.parts[part], position) for part in inputs]
            label = found.cell(found.parts[name], position)
            if known_row is None:
                # A line of the reviewer's own, such as a total or a remark, is no edit.
                if any(
                    isinstance(plain_value(cell.value), float) or row[0]
                    for cell in cells
                    if cell.text and not cell.formula
                ):
                    name_now = element_text(row[0][:40], row[1])
                    text = _("Aparejo wrote no row “{name}”, so it was not applied.", name=name_now)
                    self.warn("edit-unmatched", text, label)
                continue
            for cell, other in zip(cells, seen.setdefault(known_row, cells), strict=True):
                if not same_value(cell.value, other.value):
                    words = {"name": element_text(*row), "other": other.address}
                    text = _("{name} has two rows, and this cell differs from {other}.", **words)
                    raise refusal("edit-twice", self.located(cell, text))
            yield known_row, position, cells
        if missing := [element_text(*row) for row in known if row not in seen]:
            text = _(
                "{file}, {sheet}: these rows are missing, and keep their original values: {rows}.",
                file=self.path.name,
                sheet=found.sheet,
                rows=abridged([_("“{name}”", name=each) for each in missing]),
            )
            self.warn("edit-unmatched", text)

    def report_copies(
        self, table: int | None, found: LocatedTable, name: str, written: Mapping[Row, Mapping[str, Plain]]
    ) -> None:
        """Warns of input cells that were edited on a copy of the table's sheet, which is not read."""
        own = {each: position for _row, each, position in _named_rows(found, name, written) if each}
        for sheet in self.book.sheets:
            copy = self._look(table, list(found.parts), sheet) if sheet != found.sheet else None
            if copy is None or not {name, *next(iter(written.values()), ())} <= copy.parts.keys():
                continue
            rows = [(each, position) for _row, each, position in _named_rows(copy, name, written) if each]
            cells = [
                (row, part, copy.cell(copy.parts[part], position), value)
                for row, position in rows
                for part, value in written[row].items()
            ]
            # Other tables list the same walls. Where there are no headings to go by, a copy is mostly unchanged.
            if not copy.lines and 2 * sum(same_value(cell.value, value) for _row, _part, cell, value in cells) <= len(
                cells
            ):
                continue
            differing = [
                f"{cell.address} ({row[0]} {f'= {cell.text[:40]}' if table is None else part})"
                for row, part, cell, value in cells
                if not same_value(cell.value, value)
                and not (row in own and same_value(cell.value, found.cell(found.parts[part], own[row]).value))
            ]
            if differing:
                text = _(
                    "{file}: the sheet {copy} is a copy of {sheet}. These input cells differ on it, and were not "
                    "read: {cells}. Type them on {sheet}.",
                    file=self.path.name,
                    copy=sheet,
                    sheet=found.sheet,
                    cells=abridged(differing),
                )
                self.warn("edit-unread", text)


def _named_rows(found: LocatedTable, name: str, known: Collection[Row]) -> Iterator[tuple[Row, Row | None, int]]:
    """Each row's name as it stands, the known row that it is if any, and its position."""
    by_folded = {(text.casefold(), storey): (text, storey) for text, storey in known}
    for position in found.span:
        text = found.cell(found.parts[name], position).text
        number = plain_value(found.cell(found.parts["storey"], position).value) if "storey" in found.parts else None
        storey = int(number) if isinstance(number, float) and number.is_integer() else None
        yield (text, storey), by_folded.get((text.casefold(), storey)), position
