"""A workbook handled as its reviewer would, and recomputed by another program."""

import random
import zipfile

import ironcalc
import openpyxl
from openpyxl.formula.translate import Translator
from openpyxl.utils import range_boundaries

import aparejo
from aparejo.workbook.book import workbook_bytes
from tests.support import draw_box, save


def house(folder, settings=None):
    """Two storeys of confined masonry with a door, saved with their settings."""
    document = draw_box(width=5, depth=4)
    document.modelspace().add_line((2, 0), (3, 0), dxfattribs={"layer": "AP-VANO"})
    folder.mkdir(exist_ok=True)
    return save(document, folder, {"storeys.count": 2} | (settings or {}))


def written(project, path, lang="en"):
    """The workbook alone, which is quicker than all the results."""
    result = aparejo.design(project)
    path.write_bytes(workbook_bytes(project, result.design, result.translator(lang)))
    return path


def named(book, name, index=0):
    sheet, area = next(book.defined_names[name].destinations)
    cells = book[sheet][area]
    return cells[index][0] if isinstance(cells, tuple) else cells


def beside(book, sheet, label):
    """The first value of a transposed table's row."""
    return next(row for row in book[sheet].iter_rows() if row[0].value == label)[3]


def under(book, sheet, label, wall, storey=1):
    heading = next(cell for row in book[sheet].iter_rows(max_row=8) for cell in row if cell.value == label)
    row = next(row for row in book[sheet].iter_rows() if (row[0].value, row[1].value) == (wall, storey))
    return row[heading.column - 1]


def move_rows(sheet, area, order):
    """As Excel sorts: relative references shift with their row, and nothing that points at the rows follows them.

    `order` rearranges the rows' numbers. Gives the row that each came from.
    """
    left, top, right, bottom = range_boundaries(area)
    rows = list(range(top + 1, bottom + 1))
    before = {row: [(cell.value, cell.coordinate) for cell in sheet[row][left - 1 : right]] for row in rows}
    came_from = dict(zip(rows, order(rows), strict=True))
    for row, origin in came_from.items():
        for column, (value, address) in enumerate(before[origin], left):
            cell = sheet.cell(row, column)
            is_formula = isinstance(value, str) and value.startswith("=")
            cell.value = Translator(value, address).translate_formula(cell.coordinate) if is_formula else value
    return came_from


def shuffle_all(book, seed):
    """Every table that has sort buttons. A shuffle stands for any series of sorts."""
    chance = random.Random(seed)
    return {
        sheet.title: move_rows(sheet, sheet.auto_filter.ref, lambda rows: chance.sample(rows, len(rows)))
        for sheet in book
        if sheet.auto_filter.ref
    }


class Live:
    """A workbook in ironcalc."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path)
        self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.model.evaluate()

    def _place(self, cell):
        return self.book.sheetnames.index(cell.parent.title), cell.row, cell.column

    def value(self, cell):
        return self.model.get_cell_value(*self._place(cell))

    def after(self, typed):
        """The verdict, and the line under it, while these cells hold these entries."""
        before = {cell: self.model.get_cell_content(*self._place(cell)) for cell in typed}
        self._type(typed)
        verdict = named(self.book, "verdict")
        shown = self.value(verdict), self.value(verdict.offset(1, 0)).strip()
        self._type(before)
        return shown

    def _type(self, typed):
        for cell, entry in typed.items():
            if entry is None:
                self.model.clear_cell_contents(*self._place(cell))
            else:
                self.model.set_user_input(*self._place(cell), str(entry))
        self.model.evaluate()


def rewritten(path, target, change):
    """A copy in which `change(name, content)` has made each part."""
    with zipfile.ZipFile(path) as old:
        parts = {name: change(name, old.read(name)) for name in old.namelist()}
    with zipfile.ZipFile(target, "w") as new:
        for name, content in parts.items():
            new.writestr(name, content)
    return target


def said(project, code):
    return " ".join(str(message.text) for message in project.messages if message.code == code)


def remarks(project):
    """Its warnings about the workbook."""
    warnings = (message for message in project.messages if message.level == "warning")
    return [str(message.text) for message in warnings if message.code.startswith(("edit-", "workbook-"))]
