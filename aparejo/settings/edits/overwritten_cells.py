"""Finds the formulas (black) and the analysis results (grey) that were overwritten, which a run cannot apply."""

import math
from collections import Counter
from collections.abc import Mapping

from aparejo.settings.edits.input_cells import EditedWorkbook, abridged, plain_value
from aparejo.settings.edits.record import Fingerprint, Layout
from aparejo.settings.edits.spreadsheet import Cell
from aparejo.settings.edits.table_location import LocatedTable, locate
from engine.text import Text, _

_TOLERANCE = 1e-10
"""The relative difference that counts as an edit, far above what rounding to 15 digits can cause."""


def report_overwritten(source: EditedWorkbook) -> None:
    """Adds one warning with the addresses of all the overwritten cells."""
    book = source.book
    # A workbook that was saved as values has lost every formula, and nobody overwrote them.
    live = any(cell[1] for sheet in book.sheets for row in book.rows(sheet).values() for cell in row.values())
    places: list[Text | str] = []
    for layout in source.record.layouts:
        if found := locate(book, layout, {}):
            places += _in_table(found, layout, live)
    if places:
        text = _(
            "{file}: these formulas or results were overwritten, and only input cells (blue) are read: "
            "{cells}. Change the drawing or the settings instead.",
            file=source.path.name,
            cells=abridged(places),
        )
        source.warn("edit-unread", text)


def _in_table(found: LocatedTable, layout: Layout, live: bool) -> list[Text | str]:
    rows, places = found.book.rows(found.sheet), []
    fingerprints = {found.lines[index]: each for index, each in layout.fingerprints.items() if index in found.lines}
    if found.across:
        lines = {line: {at: rows[line][at] for at in found.span if at in rows.get(line, ())} for line in fingerprints}
    else:
        body = [(at, rows[at]) for at in found.span if at in rows]
        lines = {line: {at: row[line] for at, row in body if line in row} for line in fingerprints}
    # A row of the reviewer's own, with a remark or a total, fills few of the lines.
    filled = {at: sum(at in cells for cells in lines.values()) for at in found.span}
    min_filled = max(filled.values(), default=0) / 2 if len(found.span) > layout.count else 0
    own = {at for at, count in filled.items() if count > min_filled}
    whole = len(own) == layout.count
    for line, written in fingerprints.items():
        cells = {at: cell for at, cell in lines[line].items() if at in own}
        constants = [at for at, (value, formula, _kind) in cells.items() if not formula and value not in layout.idle]
        if not written.numbers:
            changed = [found.cell(line, at) for at in constants] if live else []
        elif whole and (live or written.numbers == layout.count):
            kept = cells if written.numbers == layout.count else constants
            changed = _changed_numbers([(at, cells[at][0]) for at in kept], written, found, line)
        else:
            changed = []
        places += _addresses(changed)
    for index, counts in layout.words.items():
        if index in found.lines:
            cells_now = [found.cell(found.lines[index], at) for at in sorted(own)]
            places += _addresses(_changed_texts(cells_now, counts, whole))
    return list(places)


def _addresses(cells: list[Cell]) -> list[str]:
    if len(cells) > 3:
        return [f"{cells[0].address}:{cells[-1].address.rpartition('!')[2]}"]
    return [cell.address for cell in cells]


def _changed_texts(cells: list[Cell], written: Mapping[str, int], whole: bool) -> list[Cell]:
    """The cells with a new text or, if the table has all its rows, with one that occurs more often than it did."""

    def spelt(text: str) -> str:
        # A save may tidy spaces, and turn a word of digits into a number.
        return str(plain_value(" ".join(text.split())))

    before: Counter[str] = Counter()
    for word, count in written.items():
        before[spelt(word)] += count
    words = {text: spelt(text) for text in {cell.text for cell in cells}}
    more = Counter(words[cell.text] for cell in cells) - before
    return [
        cell for cell in cells if cell.text and words[cell.text] in more and (whole or words[cell.text] not in before)
    ]


def _changed_numbers(
    cells: list[tuple[int, object]], written: Fingerprint, found: LocatedTable, line: int
) -> list[Cell]:
    """The overwritten numbers of a column. One is identified from the two sums; for more, it gives them all."""
    values = {at: value if isinstance(value, float) else plain_value(value) for at, value in cells}
    numbers = {at: value for at, value in values.items() if isinstance(value, float)}
    step = math.fsum(numbers.values()) - written.total
    squares = math.fsum(value * value for value in numbers.values()) - written.squares
    scale = max(written.squares, 1e-12)
    if abs(step) <= _TOLERANCE * math.sqrt(scale * written.numbers) and abs(squares) <= _TOLERANCE * scale:
        return []
    # From a to b, the sum grows by b - a and the sum of squares by (b - a)(b + a).
    typed = (squares / step + step) / 2 if step else math.nan
    suspects = [at for at, value in numbers.items() if math.isclose(value, typed, rel_tol=1e-6, abs_tol=1e-6)]
    return [found.cell(line, at) for at in suspects or [at for at in values if at not in numbers] or found.span]
