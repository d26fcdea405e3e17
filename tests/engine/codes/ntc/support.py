"""Buildings under the Mexico City norms, and their workbooks recomputed by another program."""

import ironcalc
import openpyxl

import aparejo
from tests.support import corners, ring

KGF = 9.80665e-3
KGF_CM2 = KGF * 1e4

COMMON = {
    "units": "m",
    "site.use_group": "B",
    "storeys.count": 1,
    "storeys.height": 2.5,
    "storeys.dead": 5.0,
    "storeys.live": 1.7,
    "storeys.live_seismic": 1.0,
    "walls.thickness": 0.15,
    "walls.fm": "60 kg/cm2",
    "walls.vm": "5 kg/cm2",
}
OF_2004 = COMMON | {"code": "ntc-cdmx-2004", "site.zone": "II"}
SASID = {"site.a0": 0.2, "site.c": 0.8, "site.ta": 0.6, "site.tb": 1.4, "site.k": 0.64, "site.ts": 0.75}
OF_2023 = COMMON | SASID | {"code": "ntc-cdmx-2023", "storeys.live": 1.9, "seismic.irregularities": "none"}
BARE = {"analysis.self_weight": False, "analysis.model": "cantilever"}


def house(width=8.0, depth=6.0):
    """Symmetric about both axes, with an interior wall each way."""
    inner = [aparejo.Wall((width / 2, 0), (width / 2, depth)), aparejo.Wall((0, depth / 2), (width, depth / 2))]
    return [*ring(corners(width, depth)), *inner, aparejo.Slab(corners(width, depth))]


def designed(marks, *layers):
    settings = {key: value for layer in layers for key, value in layer.items()}
    return aparejo.design(aparejo.build(marks, {key: value for key, value in settings.items() if value is not None}))


def one(result, name, element=None, storey=None, member=None):
    (check,) = (
        check
        for check in result.checks
        if check.name == name
        and element in (None, check.element)
        and storey in (None, check.storey)
        and member in (None, check.subject.member)
    )
    return check


def unmet(result):
    return {check.name for check in result.checks if check.status != "pass"}


def column(result, key, symbol, occurrence=0):
    """A table's values in the unit that they are shown in."""
    table = next(table for table in result.design.tables if table.key == key)
    columns = [each for group in table.groups for each in group.columns if hasattr(each, "quantity")]
    found = [each for each in columns if each.quantity.symbol == symbol][occurrence]
    return found.values / found.quantity.unit.size


class Recomputed:
    """One sheet's table in ironcalc, by the symbols of its columns."""

    def __init__(self, path, sheet, anchor):
        book = openpyxl.load_workbook(path)
        self.model, self.index = ironcalc.load_from_xlsx(str(path), "en", "UTC"), book.sheetnames.index(sheet)
        row = next(row for row in book[sheet].iter_rows() if anchor in [cell.value for cell in row])
        self.symbols, self.first = [cell.value for cell in row], row[0].row + 2
        self.labels = [cell.value for cell in book[sheet][row[0].row - 2]]

    def _place(self, row, name):
        name, occurrence = name if isinstance(name, tuple) else (name, 0)
        places = [place for place, heads in enumerate(zip(self.symbols, self.labels, strict=True), 1) if name in heads]
        return self.index, self.first + row, places[occurrence]

    def type(self, row, values):
        for name, value in values.items():
            self.model.set_user_input(*self._place(row, name), str(value))
        self.model.evaluate()

    def read(self, row, name):
        return self.model.get_cell_value(*self._place(row, name))
