"""References from one table to another that still find their row after a sort.

A sort moves cells as if it copied them: a relative reference shifts with its row, and an absolute one keeps its address
while another row moves in under it. Programs differ on a relative reference that names a sheet. So a formula reads its
own row by a bare relative address, and any other row through the whole column and a key.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_col_to_name

from aparejo.workbook.cell_map import CellMap, CellRange
from aparejo.workbook.formulas import scaled
from aparejo.workbook.inputs import InputTable
from aparejo.workbook.writer import Sheet, quoted
from engine.calc.table import CellRef, Column, Linked, SettingRef, Table

FIRST_POSITIONS = 6
"""The hidden sheet's first column that is free for the positions of rows."""
_MAX_FORMULA_LENGTH = 8000

_Criteria = list[tuple[CellRange, str]]


@dataclass
class Links:
    """The formulas of linked cells. It keeps the present position of each row on the `hidden` sheet."""

    cell_map: CellMap
    inputs: InputTable
    hidden: Sheet
    frozen: bool = False
    """Whether a sum had too many terms for a formula, and so follows no edit."""
    _positions: dict[Table, str] = field(default_factory=dict)
    _groups: dict[Table, dict[tuple[int, ...], _Criteria]] = field(default_factory=dict)

    def cell(self, column: Column, row: int, seen_from: Sheet) -> str:
        """A reference to one subject's cell, wherever a sort has put it."""
        strip = self.cell_map.columns[column]
        if strip.across or strip.count == 1:
            return strip.cell(row, seen_from)
        return f"INDEX({strip.area(seen_from)},{self._position_column(self.cell_map.table_of[column])}{row + 1})"

    def formulas(self, column: Column, origin: Linked) -> list[str]:
        """The formula of each row of a linked column, which is empty where the row holds a constant."""
        strip, table, size = self.cell_map.columns[column], self.cell_map.table_of[column], column.quantity.unit.size
        settings: dict[SettingRef, str] = {}

        def term(source: SettingRef | CellRef, index: int) -> str:
            if isinstance(source, SettingRef):
                if source not in settings:
                    settings[source] = _converted(self.inputs.cell(source), self.inputs.size(source) / size)
                return settings[source]
            own = source.row == index and self.cell_map.table_of[source.column] is table
            cell = (
                self.cell_map.columns[source.column].relative(index)
                if own
                else self.cell(source.column, source.row, strip.sheet)
            )
            return _converted(cell, source.column.quantity.unit.size / size)

        def combined(sources: Sequence[SettingRef | CellRef], index: int) -> str:
            if len(sources) == 1:
                return term(sources[0], index)
            if origin.combine == "sum" and sources and (summed := self._group_sum(sources, column)):
                return summed
            terms = [term(source, index) for source in sources]
            text = f"MAX({','.join(terms)})" if origin.combine == "max" and terms else "+".join(terms)
            self.frozen |= len(text) > _MAX_FORMULA_LENGTH
            return text if len(text) <= _MAX_FORMULA_LENGTH else ""

        return [combined(origin.sources[index], index) for index in range(strip.count)]

    def _position_column(self, table: Table) -> str:
        """The start of an address on the hidden sheet, whose row n holds where the table's n-th subject is now."""
        if table not in self._positions:
            order, column = self.cell_map.blocks[table].numbered(), FIRST_POSITIONS + len(self._positions)
            numbers = range(1, order.count + 1)
            formulas = [f"MATCH({number},{order.area()},0)" for number in numbers]
            CellRange(self.hidden, 0, column, order.count, False).write(formulas, numbers, "plain", "plain", None)
            self._positions[table] = f"{self.hidden.prefix}${xl_col_to_name(column)}$"
        return self._positions[table]

    def _group_sum(self, sources: Sequence[SettingRef | CellRef], column: Column) -> str:
        """A SUMIFS for the sum of all the rows with one storey or one text. Empty for any other sum."""
        cells = [source for source in sources if isinstance(source, CellRef)]
        if len(cells) < len(sources) or any(cell.column is not cells[0].column for cell in cells):
            return ""
        summed, sheet = cells[0].column, self.cell_map.columns[column].sheet
        strip = self.cell_map.columns[summed]
        if strip.across:
            return ""
        criteria = self._groups_of(self.cell_map.table_of[summed]).get(tuple(sorted(cell.row for cell in cells)))
        if criteria is None:
            return ""
        tests = "".join(f",{keys.area(sheet)},{key}" for keys, key in criteria)
        total = f"{'SUMIFS' if tests else 'SUM'}({strip.area(sheet)}{tests})"
        return _converted(total, summed.quantity.unit.size / column.quantity.unit.size)

    def _groups_of(self, table: Table) -> dict[tuple[int, ...], _Criteria]:
        """Each set of rows that a storey, a word or both pick out."""
        if table not in self._groups:
            translate, rows = self.hidden.translate, range(len(table.subjects))
            words = [
                [(strip, [_criterion(translate(word)) for word in column.values])]
                for column, strip in self.cell_map.words.get(table, {}).items()
            ]
            choices = list(words)
            if table in self.cell_map.storeys:
                storeys = [(self.cell_map.storeys[table], [str(subject.storey or "") for subject in table.subjects])]
                choices = [storeys, *words, *(storeys + each for each in words)]
            groups: dict[tuple[int, ...], _Criteria] = {tuple(rows): []}
            for choice in choices:
                keys = [each for _strip, each in choice]
                found: dict[tuple[str, ...], list[int]] = {}
                for row, key in enumerate(zip(*keys, strict=True)):
                    found.setdefault(tuple(map(str.lower, key)), []).append(row)
                for key, own in found.items():
                    if all(key):
                        groups.setdefault(tuple(own), [(strip, each[own[0]]) for strip, each in choice])
            self._groups[table] = groups
        return self._groups[table]


def _criterion(word: str) -> str:
    """A text as a criterion of SUMIFS. Empty for one that might be taken for a number, a comparison or a pattern."""
    plain = (word[:1].isalpha() or word[:1] == "#") and len(word) < 100 and not set(word) & set("*?~")
    return quoted(word) if plain else ""


def _converted(reference: str, factor: float) -> str:
    return reference if factor == 1 else scaled((reference, 4), factor)[0]
