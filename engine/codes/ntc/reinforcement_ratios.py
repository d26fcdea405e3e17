"""The minimum and maximum reinforcement ratios of each storey."""

import numpy as np

from engine.arrays import Floats, max_by, sum_by
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.ntc.symbols.bars import AS, HC, MAX_STEEL_RATIO
from engine.codes.ntc.symbols.geometry import T
from engine.codes.ntc.symbols.materials import FYH
from engine.codes.ntc.symbols.wires import MIN_PH_FYH, PH
from engine.codes.ntc.units import CM2, SHARE
from engine.codes.ntc.wall_table import WallSheet
from engine.design.limits import MAX_ALLOWED, MIN_ALLOWED
from engine.design.load_tables import storey_subjects
from engine.model.building import Building
from engine.text import _
from engine.units import Unit

RATIOS_SHEET = _("Steel ratios")

END_STEEL = Quantity("ΣAs", _("Steel at the ends of all walls"), CM2)
REINFORCED_SHARE = Quantity("", _("Walls that have it"), Unit("%", 0.01, decimals=0))


def ratios_table(building: Building, sheet: WallSheet) -> Table:
    """The range of vertical and horizontal reinforcement ratios in each storey, beside their limits."""
    floor, count = building.arrays.floor, len(building.storeys)
    note = _("As designed in this run. Each wall's own limits are checked in its row.")
    table = Table(
        "steel-ratios",
        _("Minimum and maximum reinforcement ratios"),
        RATIOS_SHEET,
        storey_subjects(building),
        note=note,
    )

    def extremes(symbol: str, unit: Unit, values: Floats, rows: np.ndarray) -> dict[Quantity, Floats]:
        lowest, highest = (sign * max_by(floor[rows], sign * values[rows], count, -np.inf) for sign in (-1, 1))
        return {
            Quantity(symbol, label, unit): np.where(np.isfinite(found), found, 0.0)
            for label, found in ((_("Minimum"), lowest), (_("Maximum"), highest))
        }

    every, has = np.ones(len(floor), dtype=bool), sheet[PH] > 0
    section_area = sheet[T] * sheet[HC]
    min_ratios = sheet[sheet.rules.vertical_limits[0].demand] / section_area
    vertical = {
        Quantity("min", MIN_ALLOWED, SHARE): max_by(floor, min_ratios, count),
        **extremes("As/(t hc)", SHARE, sheet[AS] / section_area, every),
        Quantity("max", MAX_ALLOWED, SHARE): MAX_STEEL_RATIO,
        END_STEEL: sum_by(floor, 2 * sheet[AS], count),
    }
    table.add(_("Vertical steel"), vertical)
    fyh = float(sheet.table[FYH].values[0])
    max_strength = -max_by(floor, -sheet[sheet.rules.horizontal_limits[1].capacity], count, -np.inf)
    horizontal = {
        Quantity("min", MIN_ALLOWED, PH.unit): MIN_PH_FYH * FYH.unit.size / fyh,
        **extremes("ph", PH.unit, sheet[PH], has),
        Quantity("max", MAX_ALLOWED, PH.unit): max_strength / fyh,
        REINFORCED_SHARE: np.bincount(floor, has) / np.bincount(floor),
    }
    table.add(_("Horizontal steel"), horizontal)
    return table
