"""Finds a table again after rows and columns were inserted or deleted, or its sheet was renamed or copied.

A spreadsheet program keeps the defined names up to date, a script does not, and some programs drop them. So the names
say where to look, and the headings say what is there.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from aparejo.settings.edits.record import Layout
from aparejo.settings.edits.spreadsheet import Area, Cell, Spreadsheet

_SEARCH_ROWS = 12
"""The number of rows, above and below the expected one, in which a table's headings are searched for."""
_LABEL_COLUMNS = 3
"""The number of columns from a transposed table's labels to its first value."""


@dataclass(frozen=True)
class LocatedTable:
    """A table's present position. A line is one of its columns, or one of its rows if it is transposed."""

    book: Spreadsheet
    sheet: str
    across: bool
    span: range
    """The rows of the table's subjects, or their columns if it is transposed."""
    parts: Mapping[str, int]
    """The position of each line that is read back."""
    lines: Mapping[int, int] = field(default_factory=dict)
    """The position of each line of its layout that is still there."""

    def cell(self, line: int, subject: int) -> Cell:
        """The cell of one subject in the line at that position."""
        return self.book.cell(self.sheet, *((line, subject) if self.across else (subject, line)))

    def cells(self, line: int) -> list[Cell]:
        """Every subject's cell in the line at that position."""
        return [self.cell(line, subject) for subject in self.span]

    def unit_cells(self, line: int) -> list[Cell]:
        """The heading with a line's unit, then the next two, in case something was inserted in between."""
        places = range(self.span.stop, self.span.stop + 3) if self.across else range(self.span.start)[:-4:-1]
        return [self.cell(line, place) for place in places]


def locate(
    book: Spreadsheet, layout: Layout, names: Mapping[str, str], sheet: str | None = None
) -> LocatedTable | None:
    """Finds a table on `sheet`, or on any sheet.

    `names` gives the defined name of each part. A part that was deleted is left out of the result.
    """
    named = book.area(layout.name, sheet)
    if named or sheet:
        areas = [named or Area(sheet or "", *(book.area(layout.name) or ("", *layout.corners))[1:])]
    elif layout.sheet in book.sheets:
        areas = [Area(layout.sheet, *layout.corners)]
    else:
        areas = [Area(each, *layout.corners) for each in book.sheets] if names else []
    for area in areas:
        if headed := (_transposed_headings if layout.across else _row_headings)(book, layout, area):
            return _with_parts(book, layout, names, area.sheet, *headed)
    return locate_by_names(book, names, sheet) if names and named else None


def locate_by_names(book: Spreadsheet, names: Mapping[str, str], sheet: str | None = None) -> LocatedTable | None:
    """Finds a table by its defined names alone, which is all that workbooks of the first release offer."""
    areas = {part: area for part, name in names.items() if (area := book.area(name, sheet) or book.area(name))}
    if not areas:
        return None
    first = next(iter(areas.values()))
    across = any(area.right > area.left for area in areas.values()) or len({area.top for area in areas.values()}) > 1
    spans = {
        part: range(area.left, area.right + 1) if across else range(area.top, area.bottom + 1)
        for part, area in areas.items()
    }
    span = next(iter(spans.values()))
    parts = {part: area.top if across else area.left for part, area in areas.items() if spans[part] == span}
    return LocatedTable(book, sheet or first.sheet, across, _within(book, sheet or first.sheet, span, across), parts)


def _within(book: Spreadsheet, sheet: str, span: range, across: bool) -> range:
    return span if across else range(span.start, min(span.stop, max(book.rows(sheet), default=0) + 1))


_Headings = dict[int, str]


def _row_headings(book: Spreadsheet, layout: Layout, area: Area) -> tuple[_Headings, range] | None:
    rows, expected = book.rows(area.sheet), area.top - layout.heading_rows
    for row in sorted(
        range(max(expected - _SEARCH_ROWS, 0), expected + _SEARCH_ROWS + 1), key=lambda row: abs(row - expected)
    ):
        width = max(rows.get(row, {}), default=-1) + 1
        headings = {column: book.cell(area.sheet, row, column).text for column in range(width)}
        if _match_layout(layout, headings):
            start = row + layout.heading_rows
            stop = min(max(area.bottom, start + area.bottom - area.top), max(rows)) + 1
            # A row that was added at the end lies outside the name.
            first = min(column for column, text in headings.items() if text in layout.labels)
            while book.cell(area.sheet, stop, first).text and book.cell(area.sheet, stop - 1, first).text:
                stop += 1
            return headings, range(start, stop)
    return None


def _transposed_headings(book: Spreadsheet, layout: Layout, area: Area) -> tuple[_Headings, range] | None:
    window = range(
        max(area.top - _SEARCH_ROWS, 0), min(area.bottom, max(book.rows(area.sheet), default=0)) + _SEARCH_ROWS + 1
    )
    for column in range(area.left + _LABEL_COLUMNS):
        headings = {row: book.cell(area.sheet, row, column).text for row in window}
        if _match_layout(layout, headings):
            start = max(area.left, column + _LABEL_COLUMNS)
            return headings, range(start, start + area.right - area.left + 1)
    return None


def _match_layout(layout: Layout, headings: _Headings) -> bool:
    labels = set(filter(None, layout.labels))
    return len(labels & set(headings.values())) > 0.6 * len(labels)


def _aligned(labels: Sequence[str], headings: _Headings) -> Iterator[tuple[int, int]]:
    """Each label's index with its position now. A heading that was retyped in its place still counts."""
    positions = list(headings)
    matcher = SequenceMatcher(None, labels, list(headings.values()), autojunk=False)
    for change, start, stop, first, last in matcher.get_opcodes():
        if change == "equal" or (change == "replace" and stop - start == last - first):
            yield from zip(range(start, stop), positions[first:last], strict=True)


def _with_parts(
    book: Spreadsheet, layout: Layout, names: Mapping[str, str], sheet: str, headings: _Headings, span: range
) -> LocatedTable:
    lines, parts = dict(_aligned(layout.labels, headings)), {}
    for part, index in layout.parts.items():
        label, area = layout.labels[index], book.area(names[part], sheet) if part in names else None
        named = area and (area.top if layout.across else area.left)
        deleted = part in names and book.has_name(names[part]) and not book.area(names[part])
        # A name follows a column that was moved, and tells one from a copy beside it.
        others = {position for other, position in lines.items() if other != index}
        if (
            named is not None
            and named not in others
            and (headings.get(named) == label or label not in headings.values())
        ):
            parts[part] = named
        elif index in lines and (headings[lines[index]] == label or not deleted):
            parts[part] = lines[index]
    return LocatedTable(book, sheet, layout.across, span, parts, lines)
