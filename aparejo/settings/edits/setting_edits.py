"""Reads the settings that were edited on the sheet Data, and compares them with the other sources."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from aparejo.settings.edits.input_cells import EditedWorkbook, Row, plain_value, same_value, typed_value, unit_size
from aparejo.settings.edits.record import EditedSettings, Plain, SettingCells
from aparejo.settings.edits.spreadsheet import Cell
from aparejo.settings.edits.table_location import LocatedTable
from aparejo.settings.schema import find_reader
from aparejo.settings.setting import Setting, shown_values
from aparejo.settings.sources import Key, RawValue
from engine.codes import load_code
from engine.model.fields import CurveFile, FreeText, Measure, Reader, SettingError, items_of
from engine.text import _, fold
from engine.units import split_quantity, with_implied_unit

_PARTS = ("key", "storey", "value")


@dataclass
class SettingEdits:
    """The reader of a workbook's table of settings."""

    source: EditedWorkbook
    edited: EditedSettings = field(default_factory=EditedSettings)
    cells: dict[str, Cell] = field(default_factory=dict)
    """The input cell of each edited key."""
    _earlier: dict[str, RawValue] = field(default_factory=dict)

    def read(self, earlier: Mapping[Key, RawValue]) -> EditedSettings:
        """The edited settings, as a settings file would give them. An emptied cell reverts to `earlier`."""
        source, record = self.source, self.source.record
        self._earlier = {".".join(key): typed for key, typed in earlier.items()}
        self.edited.update({key: self._kept(key, value) for key, value in record.kept_settings.items()})
        written: dict[Row, dict[str, Plain]] = {
            (key, storey if len(shown.values) > 1 else None): {"value": value}
            for key, shown in record.settings.items()
            for storey, value in enumerate(shown.values, 1)
        }
        found = source.find(None, _PARTS)
        units = self._column_of(found, {row: record.settings[row[0]].unit for row in written}, 1)
        used = self._column_of(found, {row: values["value"] for row, values in written.items()}, 2)
        changes: dict[str, dict[int, Plain | None]] = {}
        for (key, storey), position, (cell,) in source.rows(found, "key", ["value"], written):
            shown, index, unit = record.settings[key], (storey or 1) - 1, found.cell(units, position)
            retyped = self._retyped_unit(key, cell, unit)
            if retyped or not same_value(cell.value, shown.values[index]):
                changes.setdefault(key, {})[index] = self._value(key, cell, unit if retyped else None)
                self.cells[key] = cell
                source.changed.append(f"{cell.address} ({key})")
            elif (previous := found.cell(used, position)).text and not same_value(previous.value, shown.values[index]):
                text = _(
                    "this is not an input cell, and was not read. Type {key} in {cell}.", key=key, cell=cell.address
                )
                source.warn("edit-unread", text, previous)
            self.cells.setdefault(key, cell)
        for key, values in changes.items():
            self._apply(key, values)
        self.cells = {key: cell for key, cell in self.cells.items() if key in self.edited}
        for key in self.edited:
            before = self._as_given(key) if key in record.kept_settings else self._as_shown(key)
            self.edited.replaced[key] = record.replaced_settings.get(key, before)
        source.report_copies(None, found, "key", written)
        return self.edited

    def _kept(self, key: str, value: Plain | list[Plain]) -> Plain | list[Plain]:
        """An earlier workbook's edit. The first release added the cell's unit, as if the reviewer had typed it."""
        shown = self.source.record.settings.get(key)
        if self.source.record.layouts or not shown or not shown.unit:
            return value

        def implied(item: Plain) -> Plain:
            number = plain_value(str(item).removesuffix(f" {shown.unit}"))
            return with_implied_unit(number, shown.unit) if isinstance(number, float) and item != number else item

        return list(map(implied, value)) if isinstance(value, list) else implied(value)

    @staticmethod
    def _column_of(found: LocatedTable, written: Mapping[Row, Plain], offset: int) -> int:
        """The column right of the values that holds most of what was `written`, though others were inserted."""
        by_key = {key: value for (key, _storey), value in written.items() if value != ""}
        keys, first = found.cells(found.parts["key"]), found.parts["value"] + offset

        def agreement(column: int) -> int:
            cells = zip(keys, found.cells(column), strict=True)
            return sum(same_value(cell.value, by_key[key.text]) for key, cell in cells if key.text in by_key)

        best = max(range(first, first + 6), key=agreement)
        # A column that was deleted reads as empty.
        return best if agreement(best) else -1

    def _reader(self, key: str) -> Reader | None:
        return find_reader(tuple(key.split(".")), load_code(str(self.source.record.settings["code"].values[0])))

    def _retyped_unit(self, key: str, cell: Cell, unit: Cell) -> bool:
        """Whether a unit was changed. Another spelling of it, beside an unchanged number, is no edit."""
        shown = self.source.record.settings[key]
        if not unit.text or unit.text == shown.unit or not isinstance(reader := self._reader(key), Measure):
            return False
        size = unit_size(unit.text, reader.unit)
        return not (
            size and math.isclose(size, shown.size) and any(same_value(cell.value, each) for each in shown.values)
        )

    def _value(self, key: str, cell: Cell, unit: Cell | None) -> Plain | None:
        """The validated value of an edited cell. Only a unit that the reviewer typed counts as written."""
        shown, reader = self.source.record.settings[key], self._reader(key)
        if isinstance(reader, FreeText) and cell.kind == "date" and isinstance(cell.value, float):
            return self.source.book.date(cell.value)
        culprit = cell
        try:
            value = typed_value(cell, shown.unit, fraction=isinstance(reader, Measure) and not shown.unit)
            if value is None:
                return None
            if unit and isinstance(reader, Measure):
                if not unit_size(unit.text, reader.unit):
                    culprit, words = unit, {"name": unit.text[:40], "unit": shown.unit}
                    raise SettingError(_("“{name}” is not a unit for this value, such as “{unit}”.", **words))
                number = split_quantity(value) if isinstance(value, str) else (value, "")
                beside = f"{number[0]:.15g} {unit.text}" if number else value
                if isinstance(value, str) and not _equal(reader.read(value), reader.read(beside)):
                    raise SettingError(_("the cell beside it gives another unit, {unit}.", unit=unit.text[:40]))
                value = beside
            elif isinstance(shown.values[0], str) and isinstance(cell.value, str):
                value = cell.text
            elif isinstance(value, float):
                value = with_implied_unit(value, shown.unit)
            if reader and not isinstance(reader, CurveFile):
                checked = reader.read(value)
                if len(shown.values) > 1 and isinstance(checked, tuple) and len(checked) > 1:
                    raise SettingError(_("a number is expected."))
        except SettingError as error:
            unit_now = unit.text if unit else shown.unit
            raise self.source.invalid(culprit, key, error, unit_now, "setting-invalid") from error
        return value

    def _apply(self, key: str, changes: Mapping[int, Plain | None]) -> None:
        shown = self.source.record.settings[key]
        if None in changes.values():
            text = _("{key} is empty, so the workbook no longer sets it.", key=key)
            self.source.warn("edit-emptied", text, self.cells[key])
        if len(shown.values) == 1:
            if (only := changes[0]) is None:
                self.edited.pop(key, None)
            else:
                self.edited[key] = only
            return
        # The other storeys follow the settings file, which may have changed since.
        count, kept = len(shown.values), self.edited.get(key)
        given = items_of(self._earlier[key].value) if key in self._earlier else []
        given = given * count if len(given) == 1 else given
        base: list[Plain] = [each if isinstance(each, int | float) else str(each) for each in given]
        if len(base) != count:
            base = [with_implied_unit(float(each), shown.unit) for each in shown.values]
        values = list(kept) if isinstance(kept, list) and len(kept) == count else list(base)
        for index, value in changes.items():
            values[index] = base[index] if value is None else value
        self.edited[key] = values
        if values == base and None in changes.values():
            del self.edited[key]

    def _as_shown(self, key: str) -> list[Plain]:
        shown = self.source.record.settings[key]
        items = [with_implied_unit(each, shown.unit) if isinstance(each, float) else each for each in shown.values]
        return self._comparable(key, items if len(items) > 1 else items[0])

    def _as_given(self, key: str) -> list[Plain]:
        return self._comparable(key, self._earlier[key].value) if key in self._earlier else []

    def _comparable(self, key: str, value: object) -> list[Plain]:
        """A value by storey, in a form that does not depend on how it was written."""
        reader = self._reader(key)
        try:
            read = reader.read(value) if reader else value
        except SettingError:
            read = value
        if isinstance(reader, Measure) and isinstance(read, tuple):
            return list(read)
        return [read if isinstance(read, float) else fold(str(read))]

    def compare(self, used: Iterable[Setting], overridden: Iterable[str]) -> None:
        """Warns where this run's settings differ from the workbook's, and where an edit overrides a newer value."""
        source, now, passed_over = self.source, {setting.key: setting for setting in used}, set(overridden)
        changes = tuple(
            f"{key} ({', '.join(_with_unit(value, shown.unit) for value in shown.values)})"
            for key, shown in source.record.settings.items()
            if key not in passed_over and not (_matches_cells(shown, now[key]) if key in now else not shown.typed)
        )
        if changes:
            text = _(
                "{file} was written with other settings, which are not edits and were not applied: {changes}.",
                file=source.path.name,
                changes=changes,
            )
            source.warn("workbook-differs", text)
        for key, value in self.edited.items():
            in_force = key in now and str(now[key].source).startswith(source.path.name)
            if in_force and _masks_newer_value(
                self._as_given(key), self.edited.replaced[key], self._comparable(key, value)
            ):
                text = _(
                    "the edit {key} = {value} overrides {other} in {origin}, which is not the value that it replaced."
                    " Empty the cell to use that.",
                    key=key,
                    value=_shown_plainly(value),
                    other=_shown_plainly(self._earlier[key].value),
                    origin=self._earlier[key].source,
                )
                source.warn("edit-hides-setting", source.located(self.cells.get(key), text))


def _equal(one: object, other: object) -> bool:
    return all(same_value(*pair) for pair in zip(items_of(one), items_of(other), strict=False))


def _masks_newer_value(given: list[Plain], before: list[Plain], edit: list[Plain]) -> bool:
    """Whether in some storey the settings now give what is neither the edit nor the value that it replaced."""

    def at(values: list[Plain], index: int) -> Plain | None:
        return values[min(index, len(values) - 1)] if values else None

    return bool(given) and any(
        not any(same_value(at(given, index), at(other, index)) for other in (before, edit))
        for index in range(max(len(given), len(edit)))
    )


def _shown_plainly(value: object) -> str:
    return "; ".join(str(item).replace("[", "").replace("]", "") for item in items_of(value))[:80]


def _matches_cells(shown: SettingCells, setting: Setting) -> bool:
    values = shown_values(setting)
    if isinstance(setting.reader, Measure):
        factor = setting.reader.unit.size / shown.size
        values = [float(value) * factor for value in values]
    # A default follows the other settings.
    return (not shown.typed and setting.source is None) or (
        len(values) == len(shown.values) and all(map(same_value, values, shown.values))
    )


def _with_unit(value: Plain, unit: str) -> str:
    return value if isinstance(value, str) else f"{value:.15g} {unit}".strip()
