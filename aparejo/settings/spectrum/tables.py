"""Splits a text file with any separator, or a workbook, into rows of cells."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from aparejo.settings.text_files import read_content, read_text
from engine.messages import refusal
from engine.text import _
from engine.units import SECOND, G, size_of_named, split_quantity

_SEPARATORS = ("\t", ";", "|", ", ", ",", " ")
_ERROR = re.compile(r"#[¡¿]?(?:[A-ZÁÉÍÓÚÑ/0]+[!?]|N/[AD]\b|#+\s*$)|Err:\d+|(?i:[+-]?(?:nan|inf|infinity)\b)")
_COMMENT = re.compile(r"\s*\"?(?:#|\$|//|%|!|\*)")
_LONE_UNIT = re.compile(r"(?<=\d) (?=(?:s|seg|g|gal|c?m/s[2²])(?:\s|$))")
_WORDS = re.compile(r"\"[^\"]*\"|\S+(?: ?[(\[][^)\]]*[)\]])*")
_WIDE_GAP = re.compile(r"(?:\s{2,}|\t)(?![\s(\[])")
_SPACED_COMMAS = re.compile(r"\s*\d+(?:,\d+)?, +\d+(?:,\d+)?\s*")
_MAX_ROWS, _MAX_COLUMNS, _MAX_UNPACKED = 20_000, 60, 50_000_000


@dataclass(frozen=True)
class Row:
    """One row of a table. Its `number` is the line in an editor, or the row in a spreadsheet."""

    number: int
    cells: tuple[str, ...]
    text: str
    is_comment: bool = False
    is_split_by_spaces: bool = False

    def cell(self, column: int) -> str:
        """The text in a column, which is empty beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


def quantity_in(cell: str) -> tuple[float, str] | None:
    """The number in a cell with its unit, if it has none or one of time or acceleration."""
    typed = split_quantity(cell.replace("−", "-"))
    if typed is None or not math.isfinite(typed[0]):
        return None
    return typed if not typed[1] or size_of_named(typed[1], G) or size_of_named(typed[1], SECOND) else None


def is_error(cell: str) -> bool:
    """Whether a cell holds what a spreadsheet or a program writes for a failed calculation."""
    return bool(_ERROR.match(cell))


def read_tables(path: Path) -> dict[str, list[Row]]:
    """The rows of each sheet of a workbook, or those of a text file under the name ""."""
    content = read_content(path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _sheets(content, path)
    lines = [(number, line) for number, line in enumerate(read_text(path).split("\n"), 1) if line.strip()]
    # Titles hold commas and spaces of their own, so only lines of numbers choose the separator.
    sample = lines[:: len(lines) // 200 + 1]
    separator = max(_SEPARATORS, key=lambda mark: sum(_weight(_split(line, mark)) for _number, line in sample))
    rows = [_row(number, line, separator) for number, line in lines]
    if separator == "\t" and _is_padded(rows):
        rows = [replace(row, cells=tuple(filter(None, row.cells))) for row in rows]
    return {"": rows}


def _is_padded(rows: list[Row]) -> bool:
    """Whether tabs line up two columns on the screen, so that an empty cell is no column."""
    filled = [[cell for cell in row.cells if cell] for row in rows if any(map(quantity_in, row.cells))]
    return all(len(cells) == 2 for cells in filled) and all(sum(map(bool, row.cells)) <= 2 for row in rows)


def _weight(cells: tuple[str, ...]) -> int:
    numbers = sum(quantity_in(cell) is not None for cell in cells)
    return 0 if numbers < 2 else 3 if numbers == sum(map(bool, cells)) else 2


def _row(number: int, line: str, separator: str) -> Row:
    mark, spaced = _COMMENT.match(line), separator == " "
    if mark and not is_error(line.strip().lstrip('"')):
        return Row(number, _split(line.replace(mark[0].strip(' \t"'), "", 1).lstrip(), separator), line, True, spaced)
    return Row(number, _split(line, separator), line, False, spaced)


def _split(line: str, separator: str) -> tuple[str, ...]:
    cells: Sequence[str]
    if separator == " ":
        cells = _WORDS.findall(_LONE_UNIT.sub("", line))
        # Headings of several words are set apart by wider gaps.
        if _WIDE_GAP.search(line.strip()) and not any(map(quantity_in, cells)):
            cells = _WIDE_GAP.split(line.strip())
    elif separator == ", ":
        cells = line.split(separator) if _SPACED_COMMAS.fullmatch(line) else _split(line, ",")
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            cells = [line]
    return tuple(cell.strip().removeprefix("=").strip("'\"\u200b\ufeff").strip() for cell in cells)


def _sheets(content: bytes, path: Path) -> dict[str, list[Row]]:
    import openpyxl  # slow to import

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > _MAX_UNPACKED:
            raise ValueError("too large")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (openpyxl.load_workbook(io.BytesIO(content), data_only=only) for only in (True, False))
        sheets = {}
        for sheet in values.worksheets:
            if sheet.max_row > _MAX_ROWS and any(sheet.cell(_MAX_ROWS, at).value for at in range(1, _MAX_COLUMNS)):
                raise ValueError("too long")
            size = {"max_row": min(sheet.max_row, _MAX_ROWS), "max_col": min(sheet.max_column, _MAX_COLUMNS)}
            pairs = zip(
                *(each.iter_rows(**size, values_only=True) for each in (sheet, formulas[sheet.title])), strict=True
            )
            rows = (tuple(map(_cell_text, *pair)) for pair in pairs)
            sheets[sheet.title] = [
                Row(number, cells, " ".join(filter(None, cells))) for number, cells in enumerate(rows, 1) if any(cells)
            ]
    # openpyxl has no exception of its own for a file that it cannot read.
    except Exception as error:
        text = _("{file} cannot be read as a workbook. Save its spectrum as CSV, or as .xlsx.", file=path.name)
        raise refusal("spectrum-file", text) from error
    return sheets


def _cell_text(value: object, formula: object) -> str:
    """The text of a workbook's cell. A formula that was saved without its value counts as an error."""
    if value is None:
        return "" if formula is None else "#N/A"
    return str(value).replace("\xa0", " ").strip().lstrip("'")
