"""The least and greatest steel ratios of each storey."""

import numpy as np

from engine.arrays import Floats, max_by, sum_by
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.ntc import symbols as s
from engine.codes.ntc.units import CM2, SHARE
from engine.codes.ntc.wall_table import WallSheet
from engine.design.load_tables import storey_subjects
from engine.model.building import Building
from engine.text import _
from engine.units import Unit

RATIOS_SHEET = _("Steel ratios")
_LEAST, _GREATEST = _("Least"), _("Greatest")

END_STEEL = Quantity("ΣAs", _("Steel at the ends of all walls"), CM2)
REINFORCED_SHARE = Quantity("", _("Walls that have it"), Unit("%", 0.01, decimals=0))


def ratios_table(building: Building, sheet: WallSheet) -> Table:
    floor, count = building.arrays.floor, len(building.storeys)
    note = _("As designed in this run. Each wall's own limits are checked in its row.")
    table = Table(
        "steel-ratios", _("Least and greatest steel ratios"), RATIOS_SHEET, storey_subjects(building), note=note
    )

    def extremes(symbol: str, unit: Unit, values: Floats, rows: np.ndarray) -> dict[Quantity, Floats]:
        least, greatest = (sign * max_by(floor[rows], sign * values[rows], count, -np.inf) for sign in (-1, 1))
        return {
            Quantity(symbol, label, unit): np.where(np.isfinite(found), found, 0.0)
            for label, found in ((_LEAST, least), (_GREATEST, greatest))
        }

    every, has = np.ones(len(floor), dtype=bool), sheet[s.PH] > 0
    section_area = sheet[s.T] * sheet[s.HC]
    table.add(
        _("Vertical steel"),
        {
            Quantity("min", s.LEAST, SHARE): max_by(
                floor, sheet[sheet.rules.vertical_limits[0].demand] / section_area, count
            ),
            **extremes("As/(t hc)", SHARE, sheet[s.AS] / section_area, every),
            Quantity("max", s.GREATEST, SHARE): s.MOST_STEEL_RATIO,
            END_STEEL: sum_by(floor, 2 * sheet[s.AS], count),
        },
    )
    fyh = float(sheet.table[s.FYH].values[0])
    most = -max_by(floor, -sheet[sheet.rules.horizontal_limits[1].capacity], count, -np.inf)
    table.add(
        _("Horizontal steel"),
        {
            Quantity("min", s.LEAST, s.PH.unit): s.LEAST_HORIZONTAL * s.FYH.unit.size / fyh,
            **extremes("ph", s.PH.unit, sheet[s.PH], has),
            Quantity("max", s.GREATEST, s.PH.unit): most / fyh,
            REINFORCED_SHARE: np.bincount(floor, has) / np.bincount(floor),
        },
    )
    return table
