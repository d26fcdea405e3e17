"""Buildings under the Mexico City norms, and their workbooks recomputed by another program."""

import math

import ironcalc
import openpyxl
import pytest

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


EDITIONS = pytest.mark.parametrize("edition", [OF_2004, OF_2023])


def outlined(side):
    return [aparejo.TieColumn(at, corners(side, side, at[0] - side / 2, at[1] - side / 2)) for at in corners(3.6, 3)]


CANOPY = {"slab_types.LIGHT.dead": 0.5, "slab_types.LIGHT.live": 0.4, "slab_types.LIGHT.diaphragm": "flexible"}


STRONG = {"walls.thickness": 0.2, "storeys.dead": 4.0}


def errors(result, code):
    return [str(message.text) for message in result.messages if (message.level, message.code) == ("error", code)]


WEIGHT = 48 * (5 + 1)


SOFT = {"walls.elastic_modulus": 200, "analysis.cracking": 0.1}


UNCOUPLED = {"analysis.model": "cantilever", "storeys.count": 6}


HARD = {"storeys.count": 5, "storeys.dead": 9.0, "walls.vm": "3 kg/cm2", "walls.course": 0.1}


def area(count, eighths):
    return count * math.pi / 4 * (eighths * 2.54 / 8) ** 2


def steel(result, name, storey):
    return result.design.wall_steel[name, storey].data


def slender(thickness, k, eccentricity):
    return (1 - 2 * (eccentricity + thickness / 24) / thickness) * (1 - (k * 240 / 30 / thickness) ** 2)
