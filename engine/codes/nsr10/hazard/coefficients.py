"""A.2.2, A.2.4 and A.2.5: the coefficients of the site and of the building's use."""

from engine.calc.expression import Quantity
from engine.text import _

AA = Quantity("Aa", _("Peak acceleration coefficient"), clause="A.2.2")
AV = Quantity("Av", _("Peak velocity coefficient"), clause="A.2.2")
FA = Quantity("Fa", _("Soil factor, short periods"), clause="A.2.4-3")
FV = Quantity("Fv", _("Soil factor, intermediate periods"), clause="A.2.4-4")
IMPORTANCE = Quantity("I", _("Importance factor"), clause="A.2.5-1")
