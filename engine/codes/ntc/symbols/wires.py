"""The horizontal reinforcement of a wall: wires in the bed joints, or welded mesh."""

from engine.calc.expression import Quantity, when
from engine.codes.ntc.symbols.bars import bar_area
from engine.codes.ntc.symbols.geometry import T
from engine.codes.ntc.symbols.materials import FYH
from engine.codes.ntc.units import CM, CM2, EIGHTHS, KGF_CM2, SHARE, in_kgf
from engine.text import _
from engine.units import COUNT, Unit

MIN_PH_FYH = 3.0
"""The minimum strength of horizontal steel, in kgf/cm²."""
WIDTH_PER_WIRE = 5.0
"""The thickness of wall that each wire needs to have mortar round it, in cm."""

WIRE_SIZE = Quantity("Φ", _("Wire size"), EIGHTHS)
WIRES = Quantity("n", _("Wires"), COUNT)
WIRE_SPACING = Quantity("sh", _("Spacing"), CM)
HORIZONTAL_KEYS = {"wire_size": WIRE_SIZE, "wires": WIRES, "wire_spacing": WIRE_SPACING}
ASH = in_kgf("Ash", _("Steel of one layer"), CM2, "", bar_area(WIRES, WIRE_SIZE))
HAS_WIRES = ASH > 0
_RATIO = when(WIRE_SPACING > 0, ASH / (WIRE_SPACING * T), 0)
PH = in_kgf("ph", _("Ratio of horizontal steel"), Unit(SHARE.label, SHARE.size, decimals=3), "", _RATIO)
PH_FYH = in_kgf("ph·fyh", _("Strength of horizontal steel"), KGF_CM2, "", PH * FYH)
