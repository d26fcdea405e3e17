"""The cells and defined names of an Office Open XML workbook, transitional or strict.

openpyxl reads no strict file, gives either a formula or its result, and spends seconds expanding the shared formulas
that Excel saves. Only a cell's result is needed here, and whether it has a formula.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import column_index_from_string, get_column_letter, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, to_excel
from openpyxl.utils.escape import unescape

Kind = Literal["plain", "date", "percent", "error"]
Content = tuple[float | str | bool | None, bool, Kind]
"""A cell's value, whether a formula gave it, and the kind of its number format."""

_EMPTY: Content = (None, False, "plain")
_ERROR = re.compile(r"#[¡¿]?(?:N/[AD]|(?:NULL|NULO|DIV/0|VALUE|VALOR|REF|NAME|NOMBRE|NUM|SPILL)[!?])|Err:\d+")
_REFERENCE = re.compile(r"=?(?:'(.+)'|([^'!]+))!(\$?[A-Z]{1,3}\$?\d+)(?::(?:.+!)?(\$?[A-Z]{1,3}\$?\d+))?")
_LITERAL = re.compile(r'"[^"]*"|\\.')


class Area(NamedTuple):
    """A rectangle of cells. Rows and columns count from zero, and both ends are included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Cell:
    """One cell as it was saved. A formula whose result was not stored has no value."""

    value: float | str | bool | None
    formula: bool
    kind: Kind
    place: tuple[str, int, int]

    @property
    def address(self) -> str:
        """The sheet and the A1 address of the cell, such as Data!D18."""
        sheet, row, column = self.place
        return f"{sheet}!{get_column_letter(column + 1)}{row + 1}"

    @property
    def text(self) -> str:
        """The cell's value as text, without outer spaces."""
        if isinstance(self.value, float):
            return f"{self.value:.15g}"
        return "" if self.value is None else str(self.value).replace("\xa0", " ").strip()


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _string(item: Element) -> str:
    """The characters of plain or rich text, without its phonetic guides."""
    runs = [item, *item.iterfind("{*}r")]
    return str(unescape("".join(run.findtext("{*}t") or "" for run in runs)))


def _area(reference: str) -> Area | None:
    match = _REFERENCE.fullmatch(reference.strip())
    if not match or "#REF!" in reference:
        return None
    left, top, right, bottom = (int(bound or 1) - 1 for bound in range_boundaries(f"{match[3]}:{match[4] or match[3]}"))
    return Area(match[2] or match[1].replace("''", "'"), top, left, bottom, right)


@cache
def _column(letters: str) -> int:
    return int(column_index_from_string(letters)) - 1


class Spreadsheet:
    """An .xlsx file, whose sheets are parsed when first asked for. A damaged file may raise nearly anything."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = next(path for kind, path in self._related("").values() if kind == "officeDocument")
        book, related = self._xml(main), self._related(main)
        self._paths = {
            sheet.attrib["name"]: related[value][1]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for name, value in sheet.attrib.items()
            if _local(name) == "id"
        }
        self.sheets = list(self._paths)
        self._names: dict[str, dict[str | None, Area | None]] = {}
        for defined in book.iterfind("{*}definedNames/{*}definedName"):
            scope = defined.get("localSheetId")
            area = _area(defined.text or "")
            owner = None if scope is None else dict(enumerate(self.sheets)).get(int(scope), "")
            scopes = self._names.setdefault(defined.attrib["name"].lower(), {})
            scopes[owner] = area if area and area.sheet in self._paths else None
        in_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        self._epoch = MAC_EPOCH if in_1904 else WINDOWS_EPOCH
        by_kind = {kind: path for kind, path in related.values() if path.lower() in self._parts}
        strings = self._xml(by_kind["sharedStrings"]).iterfind("{*}si") if "sharedStrings" in by_kind else ()
        self._strings = list(map(_string, strings))
        self._kinds = self._number_kinds(self._xml(by_kind["styles"])) if "styles" in by_kind else {}
        self._rows: dict[str, dict[int, dict[int, Content]]] = {}

    def _xml(self, path: str) -> Element:
        return fromstring(self._archive.read(self._parts[path.lower()]))

    def _related(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that the one at `path` refers to."""
        folder, name = posixpath.split(path)
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
            )
            for each in self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    @staticmethod
    def _number_kinds(styles: Element) -> dict[str, Kind]:
        own = {int(each.attrib["numFmtId"]): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
        kinds: dict[str, Kind] = {}
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            index = int(style.get("numFmtId", 0))
            code = own.get(index) or BUILTIN_FORMATS.get(index, "")
            if is_date_format(code) and code.lower() not in ("standard", "estándar"):
                kinds[str(number)] = "date"
            elif "%" in _LITERAL.sub("", code):
                kinds[str(number)] = "percent"
        return kinds

    def has_name(self, name: str) -> bool:
        """Whether a defined name exists, even if its cells have been deleted."""
        return name.lower() in self._names

    def area(self, name: str, sheet: str | None = None) -> Area | None:
        """The cells of a defined name. A copied sheet has names of its own, which serve if the original is gone."""
        scopes = self._names.get(name.lower(), {})
        areas = [area for area in (scopes.get(None), *scopes.values()) if area and sheet in (None, area.sheet)]
        return areas[0] if areas and (scopes.get(None) or len(areas) == 1) else None

    def date(self, serial: float) -> str:
        """The date that a number stands for, as in 2026-05-07."""
        try:
            return str(from_excel(serial, self._epoch)).removesuffix(" 00:00:00")
        except (OverflowError, ValueError):
            return f"{serial:g}"

    def cell(self, sheet: str, row: int, column: int) -> Cell:
        """The cell at a row and a column, counted from zero. It may be empty."""
        value, formula, kind = self.rows(sheet).get(row, {}).get(column, _EMPTY)
        is_error = isinstance(value, str) and _ERROR.fullmatch(value.strip())
        return Cell(value, formula, "error" if is_error else kind, (sheet, row, column))

    def rows(self, sheet: str) -> dict[int, dict[int, Content]]:
        """The cells that hold anything, by row and column."""
        if sheet not in self._rows:
            rows, number = {}, -1
            with self._archive.open(self._parts[self._paths[sheet].lower()]) as stream:
                for _event, element in iterparse(stream):
                    if element.tag.endswith("}row") and "drawing" not in element.tag.lower():
                        number = int(float(element.get("r", number + 2))) - 1
                        rows[number] = self._row(element)
                        element.clear()
            self._rows[sheet] = rows
        return self._rows[sheet]

    def _row(self, row: Element) -> dict[int, Content]:
        space = row.tag.removesuffix("row")
        formula_tag, value_tag = f"{space}f", f"{space}v"
        cells: dict[int, Content] = {}
        column = -1
        for cell in row:
            place = cell.get("r")
            column = _column(place.rstrip("0123456789")) if place else column + 1
            if not len(cell):
                continue
            stored, form = cell.findtext(value_tag), cell.get("t", "n")
            value: float | str | bool | None
            kind: Kind = "plain"
            if form == "inlineStr":
                value = "".join(map(_string, cell.iterfind(f"{space}is")))
            elif not stored:
                value = "" if form == "str" and stored is not None else None
            elif form == "n":
                value, kind = float(stored), self._kinds.get(cell.get("s", "0"), "plain")
            elif form == "s":
                value = self._strings[int(stored)]
            elif form == "b":
                value = stored in ("1", "true")
            elif form == "d":
                day = stored if "-" in stored else f"1899-12-31T{stored.lstrip('T')}"
                value, kind = float(to_excel(datetime.fromisoformat(day).replace(tzinfo=None), self._epoch)), "date"
            else:
                value, kind = stored, "error" if form == "e" else "plain"
            cells[column] = (value, cell.find(formula_tag) is not None, kind)
        return cells
