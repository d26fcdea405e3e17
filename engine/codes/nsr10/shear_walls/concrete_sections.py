"""X."""

from engine.calc.expression import Quantity, lookup, maximum, minimum
from engine.text import _
from engine.units import COUNT, MM, MM2, MPA, N_MM_SYSTEM

# Table C.3.5.3-2, by bar number.
BAR_DIAMETERS = {2: 6.4, 3: 9.5, 4: 12.7, 5: 15.9, 6: 19.1, 7: 22.2, 8: 25.4}
BAR_AREAS = {2: 32.0, 3: 71.0, 4: 129.0, 5: 199.0, 6: 284.0, 7: 387.0, 8: 510.0}
FC = Quantity("f'c", _("Concrete strength"), MPA)
FY = Quantity("fy", _("Yield strength of bars"), MPA)
COVER = Quantity("r", _("Cover"), MM)
WIDTH = Quantity("b", _("Width"), MM)
DEPTH = Quantity("h", _("Depth"), MM)
BARS = Quantity("n", _("Bars"), COUNT)
BAR_SIZE = Quantity("N.º", _("Bar size"), COUNT)
GROSS_AREA = Quantity("Ac", _("Area of the section"), MM2, equation=WIDTH * DEPTH, system=N_MM_SYSTEM)
STEEL = Quantity("Ast", _("Area of the bars"), MM2, "C.3.5.3-2", BARS * lookup(BAR_SIZE, BAR_AREAS), N_MM_SYSTEM)
BLOCK_FACTOR = maximum(minimum(1.05 - FC / 140, 0.85), 0.65)  # β1, C.10.2.7.3
