"""The units of Mexican practice, in which the norms' constants hold."""

from engine import units as si
from engine.units import KILOGRAM_FORCE, Unit, UnitSystem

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

METRIC = {si.KN: TF, si.KN_M: TF_M, si.KN_PER_M: TF_PER_M, si.MPA: KGF_CM2, si.KPA: KGF_M2, si.KN_PER_M3: KGF_M3}
"""Replaces the units of what every code shares."""
SI = {
    CM: si.MM,
    CM_FINE: si.MM_FINE,
    CM2: si.MM2,
    CM2_WHOLE: si.M2,
    KGF: si.KN,
    KGF_CM: si.KN_M,
    KGF_CM2: si.MPA,
    KGF_PER_M: si.KN_PER_M,
    KGF_M2: si.KPA,
    TF: si.KN,
    TF_M: si.KN_M,
    TF_PER_M: si.KN_PER_M,
}
