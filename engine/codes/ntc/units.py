"""The units of Mexican practice, in which the norms' constants hold."""

from engine.calc.expression import Expr, Quantity
from engine.text import Text
from engine.units import KILOGRAM_FORCE, KN, KN_M, KN_PER_M, KN_PER_M3, KPA, M2, MM, MM2, MM_FINE, MPA, Unit, UnitSystem

KGF_CM_SYSTEM = UnitSystem(KILOGRAM_FORCE, 0.01, ("kgf", "cm"))

CM = Unit("cm", 0.01, length=1, decimals=1)
CM_FINE = Unit("cm", 0.01, length=1, decimals=3)
CM2 = Unit("cm²", 1e-4, length=2)
CM2_WHOLE = Unit("cm²", 1e-4, length=2, decimals=0)
KGF = Unit("kgf", KILOGRAM_FORCE, force=1, decimals=0)
KGF_CM = Unit("kgf·cm", KILOGRAM_FORCE / 100, force=1, length=1, decimals=0)
KGF_CM2 = Unit("kgf/cm²", KILOGRAM_FORCE * 1e4, force=1, length=-2)
KGF_PER_M = Unit("kgf/m", KILOGRAM_FORCE, force=1, length=-1, decimals=0)
KGF_M2 = Unit("kgf/m²", KILOGRAM_FORCE, force=1, length=-2, decimals=0)
KGF_M3 = Unit("kgf/m³", KILOGRAM_FORCE, force=1, length=-3, decimals=0)
TF = Unit("tf", 1000 * KILOGRAM_FORCE, force=1)
TF_M = Unit("tf·m", 1000 * KILOGRAM_FORCE, force=1, length=1, decimals=1)
TF_PER_M = Unit("tf/m", 1000 * KILOGRAM_FORCE, force=1, length=-1, decimals=1)
EIGHTHS = Unit("1/8″")
DRIFT = Unit("", decimals=5)
SHARE = Unit("%", 0.01, decimals=2)

METRIC = {KN: TF, KN_M: TF_M, KN_PER_M: TF_PER_M, MPA: KGF_CM2, KPA: KGF_M2, KN_PER_M3: KGF_M3}
"""The units that replace those of the tables that all codes share."""
SI = {
    CM: MM,
    CM_FINE: MM_FINE,
    CM2: MM2,
    CM2_WHOLE: M2,
    KGF: KN,
    KGF_CM: KN_M,
    KGF_CM2: MPA,
    KGF_PER_M: KN_PER_M,
    KGF_M2: KPA,
    TF: KN,
    TF_M: KN_M,
    TF_PER_M: KN_PER_M,
}


def in_kgf(symbol: str, label: Text, unit: Unit, clause: str, equation: Expr) -> Quantity:
    """A quantity whose equation is written in kgf and cm."""
    return Quantity(symbol, label, unit, clause, equation, KGF_CM_SYSTEM)
