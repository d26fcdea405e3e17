"""The schedule of the reinforcement of each wall: its end bars and its horizontal steel."""

import numpy as np

from engine.codes.ntc.settings import ReinforcementSpec
from engine.codes.ntc.symbols.bars import AS, BAR_SIZE, BARS, EIGHTH, HC
from engine.codes.ntc.symbols.wires import PH, WIRE_SIZE, WIRE_SPACING, WIRES
from engine.codes.ntc.units import CM
from engine.codes.ntc.wall_table import WallSheet
from engine.design.members import WallReinforcement
from engine.model.building import Building
from engine.text import Text, _

_ANCHORAGE = 0.2
"""The hook at each end of a wire, for quantities."""


def wall_steel(building: Building, sheet: WallSheet) -> dict[tuple[str, int], WallReinforcement]:
    """The reinforcement of each wall, by id and storey. Walls with equal end bars and horizontal steel share a mark."""
    kind = building.specs.section(ReinforcementSpec).horizontal
    quantities = (BARS, BAR_SIZE, WIRES, WIRE_SIZE, WIRE_SPACING)
    table = np.round(np.column_stack([sheet[quantity] for quantity in quantities]), 6)
    table[sheet[PH] <= 0, 2:] = 0
    distinct, of_wall = np.unique(table, axis=0, return_inverse=True)
    described = [_describe(kind, *row) for row in distinct.tolist()]
    arrays = building.arrays
    # A mesh has as much vertical steel as horizontal.
    length = 2 * arrays.length if kind == "mesh" else arrays.length + 2 * _ANCHORAGE
    volumes = sheet[PH] * arrays.thickness * arrays.height * length
    data = zip(table.tolist(), *(values.tolist() for values in (sheet[AS], sheet[HC], sheet[PH])), strict=True)
    return {
        (wall.id, wall.storey): WallReinforcement(
            f"R{mark + 1}",
            described[mark],
            {
                "bars": int(bars),
                "bar_size": int(size),
                "steel_area": round(area, 10),
                "tie_column_depth": round(depth, 4),
                "horizontal": kind if wires else None,
                "wires": int(wires),
                "wire_size": wire or None,
                "wire_spacing": spacing or None,
                "horizontal_ratio": round(ratio, 8),
            },
            bar_volume=volume,
        )
        for wall, mark, volume, ((bars, size, wires, wire, spacing), area, depth, ratio) in zip(
            building.walls, of_wall.ravel().tolist(), volumes.tolist(), data, strict=True
        )
    }


def _describe(kind: str, bars: float, size: float, wires: float, wire: float, spacing: float) -> Text:
    ends = _("{bars:g} #{size:g} at each end", bars=bars, size=size)
    if not wires:
        return ends
    words = {"ends": ends, "wires": wires, "diameter": wire * EIGHTH * 10, "spacing": spacing / CM.size}
    if kind == "mesh":
        return _("{ends}; mesh of {diameter:.1f} mm at {spacing:.3g} cm, faces: {wires:g}", **words)
    return _("{ends}; {wires:g} × {diameter:.1f} mm in the joints at {spacing:.3g} cm", **words)
