"""The forces in a wall. Compression is positive."""

from engine.calc.expression import Quantity
from engine.codes.ntc.units import KGF, KGF_CM
from engine.text import _
from engine.units import FACTOR

FAT = Quantity("FAT", _("Torsion factor"), FACTOR)
PU = Quantity("Pu", _("Axial load"), KGF)
P_SERVICE = Quantity("Pg", _("Dead and instantaneous live load"), KGF)
VU = Quantity("Vu", _("Shear"), KGF)
P_SHEAR = Quantity("P", _("Unfactored load with Vu"), KGF)
MU = Quantity("Mu", _("Moment"), KGF_CM)
PU_FLEXURE = Quantity("Pu", _("Axial load with Mu"), KGF)
