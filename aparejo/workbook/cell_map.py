"""The cell ranges that each table, column and verdict occupies in the workbook."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from xlsxwriter.utility import xl_col_to_name

from aparejo.workbook.writer import Sheet
from engine.calc.table import Column, RuleResult, Table, TextColumn
from engine.text import _

MIN_BULK_ROWS = 6
HEADING_ROWS = 4
"""The number of heading rows above a table's values: label, clause, symbol and unit."""
_MAX_TEXT_LENGTH = 1000
_ORDER = _("Original order")


@dataclass(frozen=True)
class CellRange:
    """The cells of a table's column: down from (row, column), or `across` in a transposed table."""

    sheet: Sheet
    row: int
    column: int
    count: int
    across: bool

    def at(self, index: int) -> tuple[int, int]:
        """The row and column of one subject's cell."""
        return (self.row, self.column + index) if self.across else (self.row + index, self.column)

    def cell(self, index: int, seen_from: Sheet | None = None) -> str:
        """The absolute address of one subject's cell, which holds another's once the rows are sorted."""
        return self.sheet.address(*self.at(index), seen_from)

    @property
    def unit_cell(self) -> str:
        """The absolute address of the heading that shows the column's unit."""
        return self.cell(self.count if self.across else -1)

    @cached_property
    def pattern(self) -> str:
        """A cell's relative address, with braces for its `line`. It is relative so that a formula survives a sort."""
        return f"{{0}}{self.row + 1}" if self.across else f"{xl_col_to_name(self.column)}{{0}}"

    def line(self, index: int) -> str | int:
        """The number of a subject's row, or the letter of its column."""
        return str(xl_col_to_name(self.column + index)) if self.across else self.row + index + 1

    def relative(self, index: int) -> str:
        """The relative address of one subject's cell."""
        return self.pattern.format(self.line(index))

    def filled(self, template: str) -> list[str]:
        """The formula of each cell, from a template made of `pattern`s."""
        parts = template.split("{0}")
        lines = map(self.line, range(self.count)) if self.across else range(self.row + 1, self.row + 1 + self.count)
        return [line.join(parts) for line in map(str, lines)]

    def write(
        self, formulas: Sequence[str], values: Sequence[float | str], plain: str, computed: str, decimals: int | None
    ) -> None:
        """Writes the cells, in the style `computed` where they have a formula and in `plain` where they do not."""
        finite = not any(formulas) and all(isinstance(value, float) and math.isfinite(value) for value in values)
        if self.count and not self.across and (finite or any(formulas)) and self.count >= MIN_BULK_ROWS:
            cell_format = self.sheet.writer.cell_format(plain if finite else computed, decimals)
            self.sheet.page.write_down(self.row, self.column, formulas, values, cell_format, skip_plain=not finite)
            rest = [] if finite else [index for index, text in enumerate(formulas) if not text]
        else:
            rest = list(range(self.count))
        for index in rest:
            text, value = formulas[index], values[index]
            if text:
                self.sheet.formula(*self.at(index), text, value, computed, decimals)
            elif isinstance(value, str):
                self.sheet.text(*self.at(index), value, plain)
            else:
                self.sheet.number(*self.at(index), float(f"{value:.15g}"), plain, decimals)

    def write_texts(self, words: Sequence[str], on_one_line: bool) -> None:
        """Writes the cells as text, which stays text whatever it starts with."""
        long = on_one_line and not self.across and self.count >= MIN_BULK_ROWS
        if long and all(0 < len(word) < _MAX_TEXT_LENGTH and word[0] != "<" for word in set(words)):
            self.sheet.page.write_texts(self.row, self.column, words, self.sheet.writer.cell_format("word"))
            return
        for index, word in enumerate(words):
            self.sheet.text(*self.at(index), word, "word" if on_one_line else "wrapped")

    @cached_property
    def _corners(self) -> str:
        return f"{self.cell(0, self.sheet)}:{self.cell(self.count - 1, self.sheet)}"

    def area(self, seen_from: Sheet | None = None) -> str:
        """The absolute range of all its cells, which no sort changes."""
        return ("" if seen_from is self.sheet else self.sheet.prefix) + self._corners


@dataclass
class TableRange:
    """The cells of a whole table, and their headings."""

    first: CellRange
    """The table's first column, or the row of its title if it is transposed."""
    labels: list[str]
    """The heading of each column from `first` on, or of each row."""
    is_main: bool = False
    """Whether it is the only table of its sheet, and so has the sort and filter buttons."""
    heading_rows: int = HEADING_ROWS
    order: CellRange | None = None

    def index(self, strip: CellRange) -> int:
        """The index in `labels` of one of the table's columns."""
        return strip.row - self.first.row if strip.across else strip.column - self.first.column

    @property
    def corners(self) -> tuple[int, int, int, int]:
        """The top row, left column, bottom row and right column of the table's values."""
        first, more = self.first, len(self.labels) - 1
        bottom, right = first.at(first.count - 1)
        return first.row, first.column, bottom + more * first.across, right + more * (not first.across)

    def numbered(self) -> CellRange:
        """The last column, which numbers the rows so that formulas find them after a sort. Written on first use."""
        if self.order is None:
            sheet, row, count, column = self.first.sheet, self.first.row, self.first.count, len(self.labels)
            self.order = CellRange(sheet, row, column, count, False)
            self.labels.append(sheet.translate(_ORDER))
            sheet.text(row - HEADING_ROWS - 1, column, "", "group")
            for line, text in enumerate((self.labels[-1], "", "", ""), row - HEADING_ROWS):
                sheet.text(line, column, text, "label")
            self.order.write([""] * count, [float(number) for number in range(1, count + 1)], "value", "value", 0)
        return self.order

    def add_sort_buttons(self) -> None:
        """Adds an AutoFilter over every column, since one that a sort left behind would mismatch its rows."""
        top, left, bottom, right = self.corners
        self.first.sheet.page.autofilter(top - 1, left, bottom, right)


@dataclass
class CellMap:
    """The cell range of every table, column, ratio and verdict."""

    blocks: dict[Table, TableRange] = field(default_factory=dict)
    columns: dict[Column, CellRange] = field(default_factory=dict)
    ratios: dict[RuleResult, CellRange] = field(default_factory=dict)
    verdicts: dict[RuleResult, CellRange] = field(default_factory=dict)
    table_of: dict[Column, Table] = field(default_factory=dict)
    names: dict[Table, CellRange] = field(default_factory=dict)
    """The cells that name the wall or the member type of each row."""
    storeys: dict[Table, CellRange] = field(default_factory=dict)
    words: dict[Table, dict[TextColumn, CellRange]] = field(default_factory=dict)
    summaries: list[tuple[TableRange, range]] = field(default_factory=list)
    """The tables of the first sheet, each with its columns of formulas."""

    def place(self, table: Table, column: Column | TextColumn, strip: CellRange) -> None:
        """Records the cells of one of a table's columns."""
        if isinstance(column, Column):
            self.columns[column], self.table_of[column] = strip, table
        else:
            self.words.setdefault(table, {})[column] = strip
