"""The resistance factors, FE and VmR, as far as both editions agree on them."""

from engine.calc.expression import Expr, all_of, minimum, when
from engine.codes.ntc.symbols.geometry import AT, BALANCED, BEARING, CLEAR_HEIGHT, K_HEIGHT, T
from engine.codes.ntc.symbols.materials import VM
from engine.codes.ntc.units import CM, in_kgf
from engine.text import _

FR_AXIAL, FR_TENSION, FR_SHEAR = 0.6, 0.8, 0.7
FR_FLEXURE, FR_FLEXURE_COMPRESSED = 0.8, 0.6

ECCENTRICITY = in_kgf(
    "ec", _("Eccentricity of the load"), CM, "", when(BEARING > 0, T / 2 - minimum(BEARING, T) / 3, 0)
)
SLENDER_FE = (1 - 2 * (ECCENTRICITY + T / 24) / T) * (1 - (K_HEIGHT * CLEAR_HEIGHT / (30 * T)) ** 2)
_TABULATED_FE = when(BEARING > 0, 0.6, 0.7)
_TABULATED_HOLDS = all_of(CLEAR_HEIGHT / T <= 20, ECCENTRICITY <= T / 6, K_HEIGHT <= 1, BALANCED)
UNRESTRAINED_FE = when(_TABULATED_HOLDS, _TABULATED_FE, minimum(_TABULATED_FE, SLENDER_FE))
"""FE of a wall that only the floors restrain."""


def basic_masonry_shear(load: Expr) -> Expr:
    """VmR under an unfactored axial load, before the 2023 aspect factor f. A wall in tension has none."""
    return when(load >= 0, FR_SHEAR * minimum(0.5 * VM * AT + 0.3 * load, 1.5 * VM * AT), 0)
