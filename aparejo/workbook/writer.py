"""A thin layer over XlsxWriter: the cell styles, and the one way in which texts, numbers and formulas reach a cell."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from aparejo.workbook.bulk_writer import BulkWorksheet
from engine.text import Text, Translate

_BLUE, _RED, _NAVY = "#0000FF", "#C00000", "#1F3864"
_PAGE_WIDTH, _PAGE_HEIGHT = 554, 712
"""The printable size of a letter sheet, in points."""
_MAX_SHEET_NAME_LENGTH = 31
_CHARACTERS_PER_WIDTH = 1.25
"""The characters of ordinary text, in the workbook's font, that fit in one unit of column width."""
_BORDERED = {"border": 1, "border_color": "#D0D0D0", "valign": "vcenter"}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 15, "font_color": _NAVY},
    "heading": {"bold": True, "font_size": 11, "font_color": _NAVY},
    "note": {"italic": True, "font_color": "#595959", "valign": "top", "text_wrap": True},
    "prose": {"valign": "top", "text_wrap": True},
    "alarm": {"bold": True, "font_color": _RED, "valign": "top", "text_wrap": True},
    "group": {**_BORDERED, "bold": True, "font_color": "white", "bg_color": _NAVY, "text_wrap": True, "indent": 1},
    "label": {**_BORDERED, "bg_color": "#DDE3EE", "text_wrap": True, "align": "center", "font_size": 8},
    "symbol": {**_BORDERED, "bg_color": "#DDE3EE", "bold": True, "align": "center", "text_wrap": True},
    "word": {**_BORDERED, "indent": 1},
    "wrapped": {**_BORDERED, "indent": 1, "text_wrap": True},
    "picker": {**_BORDERED, "bold": True, "align": "center", "bg_color": "#FFF2CC"},
    "centred": {**_BORDERED, "align": "center", "text_wrap": True},
    "value": {**_BORDERED, "font_color": "#595959"},
    "formula": {**_BORDERED},
    "used": {**_BORDERED, "font_color": "#595959", "align": "right", "text_wrap": True},
    "ratio": {**_BORDERED, "bold": True, "align": "right"},
    "input": {**_BORDERED, "font_color": _BLUE, "bg_color": "#EAF1FF", "align": "right", "text_wrap": True},
    "verdict": {**_BORDERED, "bold": True, "font_size": 16, "align": "center"},
    "scope": {**_BORDERED, "bold": True, "font_size": 12, "indent": 1},
}
_ALERTS = {"fail": (_RED, "#FFC7CE"), "pass": ("#006100", "#C6EFCE"), "pending": ("#5B2C83", "#E4D3F3")}


class WorkbookWriter:
    """A workbook being written in one language. No text that it is given becomes a formula or a link."""

    def __init__(self, target: object, translate: Translate) -> None:
        options = {
            "in_memory": True,
            "strings_to_formulas": False,
            "strings_to_urls": False,
            "default_format_properties": {"font_name": "Arial", "font_size": 9},
        }
        self.book = xlsxwriter.Workbook(target, options)
        self.translate = translate
        self._formats: dict[tuple[str, int | None], Any] = {}
        self.alerts = {
            name: self.book.add_format({"font_color": colour, "bg_color": fill})
            for name, (colour, fill) in _ALERTS.items()
        }

    def cell_format(self, style: str, decimals: int | None = None) -> Any:
        """The XlsxWriter format of a named style, with a fixed number of decimals if one is given."""
        if (style, decimals) not in self._formats:
            digits = {} if decimals is None else {"num_format": "0" + "." * bool(decimals) + "0" * decimals}
            self._formats[style, decimals] = self.book.add_format(_STYLES[style] | digits)
        return self._formats[style, decimals]

    def sheet(self, title: Text | str, footer: str) -> "Sheet":
        """Adds a worksheet, with `footer` on each printed page."""
        return Sheet(
            self, self.book.add_worksheet(self.translate(title)[:_MAX_SHEET_NAME_LENGTH], BulkWorksheet), footer
        )


class Sheet:
    """A worksheet being written. Rows and columns count from zero, and `page` is XlsxWriter's own object."""

    def __init__(self, writer: WorkbookWriter, page: Any, footer: str) -> None:
        self.writer, self.page, self.translate = writer, page, writer.translate
        self.prefix = f"{quote_sheetname(page.name)}!"
        self._widths: list[float] = []
        self._heights: dict[int, float] = {}
        self._blocks: list[tuple[int, int, float]] = []
        page.hide_gridlines(2)
        page.set_paper(1)
        page.set_landscape()
        page.set_margins(0.4, 0.4, 0.5, 0.6)
        page.fit_to_pages(1, 0)
        page.set_footer(f"&L&8 {footer.replace('&', '&&')}&R&8 &A · &P/&N")

    def widths(self, widths: Sequence[float]) -> None:
        """Sets the widths of the columns, in characters, from the first."""
        self._widths = list(widths)
        for column, width in enumerate(widths):
            self.page.set_column(column, column, width)

    def height(self, row: int, points: float) -> None:
        """Sets the height of a row, in points."""
        self._heights[row] = points
        self.page.set_row(row, points)

    def _fit(self, row: int, words: str, width: float) -> None:
        """Sizes a row to its wrapped text, which only Excel does by itself, and not for merged cells."""
        line_length = int(_CHARACTERS_PER_WIDTH * width) - 2
        if 0 < line_length < len(words):
            self.height(row, max(self._heights.get(row, 0), 12.5 * len(textwrap.wrap(words, line_length)) + 1))

    def keep_together(self, first: int, last: int, pixels: float = 0.0, columns: int = 0) -> None:
        """Keeps a block of rows on one printed page. Its width is `pixels`, or that of its first `columns`."""
        right_edge = sum(7 * width + 5 for width in self._widths[:columns])
        self._blocks.append((first, last, max(pixels, right_edge) * 0.75))

    def paginate(self) -> None:
        """Sets the sheet to print in portrait, with page breaks only between blocks."""
        self.page.set_portrait()
        page_height = _PAGE_HEIGHT * max(1.0, *(0.9 * width / _PAGE_WIDTH for _first, _last, width in self._blocks))
        breaks, top = [], 0
        for first, last, _width in sorted(set(self._blocks)):
            if first > top and sum(self._heights.get(row, 14.25) for row in range(top, last + 1)) > page_height:
                breaks.append(top := first)
        self.page.set_h_pagebreaks(breaks)

    def address(self, row: int, column: int, seen_from: "Sheet | None" = None) -> str:
        """The absolute address of a cell, with the sheet's name unless the formula is on this sheet."""
        return ("" if seen_from is self else self.prefix) + str(xl_rowcol_to_cell(row, column, True, True))

    def text(self, row: int, column: int, text: Text | str, style: str = "word", span: int = 1) -> None:
        """Writes a translated text in a cell, merged over `span` columns."""
        cell_format = self.writer.cell_format(style)
        if span > 1:
            self.page.merge_range(row, column, row, column + span - 1, "", cell_format)
        words = self.translate(text)[:32_000]
        if style == "wrapped":
            self._fit(row, words, sum(self._widths[column : column + span]))
        # XlsxWriter takes text between these tags for ready-made XML.
        words = words + " " if words.startswith("<r>") and words.endswith("</r>") else words
        if words:
            self.page.write_string(row, column, words, cell_format)
        else:
            self.page.write_blank(row, column, None, cell_format)

    def texts(self, row: int, cells: Mapping[int, Text | str], style: str = "word") -> None:
        """Writes texts in a row, each in the column that is its key."""
        for column, text in cells.items():
            self.text(row, column, text, style)

    def line(self, row: int, cells: Sequence[Text | str], style: str = "word") -> None:
        """Writes texts along a row, from the first column."""
        self.texts(row, dict(enumerate(cells)), style)

    def paragraph(self, row: int, column: int, text: Text | str, style: str, span: int, line_length: float) -> None:
        """Writes wrapped text over `span` columns, and sizes the row for `line_length` characters to a line."""
        self.text(row, column, text, style, span)
        self.height(row, 12.5 * math.ceil(len(self.translate(text)) / line_length or 1) + 1)

    def number(self, row: int, column: int, value: float, style: str, decimals: int | None = None) -> None:
        """Writes a number, or a dash if it is not finite."""
        if math.isfinite(value):
            self.page.write_number(row, column, value, self.writer.cell_format(style, decimals))
        else:
            self.text(row, column, "—", style)

    def formula(
        self,
        row: int,
        column: int,
        formula: str,
        value: float | str,
        style: str = "formula",
        decimals: int | None = None,
    ) -> None:
        """Writes a formula with its stored value, which previews and protected view show without recalculating."""
        stored = value if isinstance(value, str) or math.isfinite(value) else "#NUM!"
        self.page.write_formula(row, column, f"={formula}", self.writer.cell_format(style, decimals), stored)

    def highlight(self, first: tuple[int, int], last: tuple[int, int], word: Text, alert: str) -> None:
        """Adds a conditional format that colours the cells of a range while they hold `word`."""
        rule = {"type": "cell", "criteria": "==", "value": quoted(self.translate(word))}
        self.page.conditional_format(*first, *last, rule | {"format": self.writer.alerts[alert]})


def quoted(text: str) -> str:
    """A text as a string literal of a formula."""
    return '"' + text.replace('"', '""') + '"'


def text_equals(cell: str, text: str) -> str:
    """A formula that is true while a cell holds this text. Some programs take a saved empty cell for zero."""
    return f"{cell}={quoted(text)}" if text else f"NOT(ISTEXT({cell}))"
