"""The strengths of the masonry, the concrete and the steel."""

from engine.calc.expression import Quantity, minimum
from engine.codes.ntc.units import CM, KGF_CM2, in_kgf
from engine.design.limits import MAX_ALLOWED
from engine.text import _

FM = Quantity("f'm", _("Masonry strength"), KGF_CM2)
VM = Quantity("v'm", _("Diagonal strength"), KGF_CM2)
FC = Quantity("f'c", _("Concrete strength"), KGF_CM2)
FY = Quantity("fy", _("Yield strength of bars"), KGF_CM2)
FYT = Quantity("fyt", _("Yield strength of stirrups"), KGF_CM2)
COVER = Quantity("r", _("Cover to the stirrups"), CM)
STATED_FYH = Quantity("fyh", _("Yield strength of horizontal steel"), KGF_CM2)
MAX_FYH = Quantity("max fyh", MAX_ALLOWED, KGF_CM2)
FYH = in_kgf("fyh", _("Yield strength for design"), KGF_CM2, "", minimum(STATED_FYH, MAX_FYH))
JOINT = Quantity("hj", _("Thickness of a mortar joint"), CM)
ETA_MESH = Quantity("η", _("Efficiency η of mesh"))
NET_AREA_RATIO = Quantity("fan", _("Net area of a unit over its gross area"))
COURSE = Quantity("hj", _("Height of a course"), CM)
