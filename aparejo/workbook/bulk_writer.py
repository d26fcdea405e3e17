"""Writes a long column of cells at once. A tall building has 200,000, and XlsxWriter takes them one by one."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet


class BulkWorksheet(Worksheet):  # type: ignore[misc]
    """A worksheet that holds long columns as their finished XML. The tests compare it with XlsxWriter's own."""

    def write_down(
        self,
        row: int,
        column: int,
        formulas: Sequence[str],
        values: Sequence[float | str],
        style: Any,
        skip_plain: bool = False,
    ) -> None:
        """Writes a column of formulas with their values.

        A cell with no formula holds its value, a finite number, or is skipped. No chart may read these cells.
        """
        for end in (row, row + len(values) - 1):
            self.write_blank(end, column, None, style)  # which widens the sheet's extent
        name, style_index, table = xl_col_to_name(column), style._get_xf_index(), self.table
        # Escaping them together is quicker, and a formula holds no line break.
        escaped = escape("\n".join(formulas), quote=False).split("\n")
        words = {value: escape(value, quote=False) for value in set(values) if isinstance(value, str)}
        for line, (text, value) in enumerate(zip(escaped, values, strict=True), row + 1):
            if not text:
                if skip_plain:
                    continue
                rest = f"><v>{value:.15G}"
            elif isinstance(value, str):
                rest = f' t="str"><f>{text}</f><v>{words[value]}'
            elif math.isfinite(value):
                rest = f"><f>{text}</f><v>{value:.15G}"
            else:
                rest = f' t="e"><f>{text}</f><v>#NUM!'
            table[line - 1][column] = f'<c r="{name}{line}" s="{style_index}"{rest}</v></c>'

    def write_texts(self, row: int, column: int, words: Sequence[str], style: Any) -> None:
        """Writes a column of texts, none of them empty or longer than a cell holds."""
        for end in (row, row + len(words) - 1):
            self.write_blank(end, column, None, style)
        name, style_index, index_of = (
            xl_col_to_name(column),
            style._get_xf_index(),
            self.str_table._get_shared_string_index,
        )
        for line, word in enumerate(words, row + 1):
            self.table[line - 1][column] = f'<c r="{name}{line}" s="{style_index}" t="s"><v>{index_of(word)}</v></c>'

    def _write_rows(self) -> None:
        """Writes the rows without their optional spans, whose search visits every cell."""
        write = self.fh.write
        for row in sorted(self.row_info.keys() | {row for row, cells in self.table.items() if cells}):
            self._write_row(row, None, self.row_info.get(row))
            cells = self.table[row]
            for column in sorted(cells):
                if isinstance(cell := cells[column], str):
                    write(cell)
                else:
                    self._write_cell(row, column, cell)
            write("</row>")
