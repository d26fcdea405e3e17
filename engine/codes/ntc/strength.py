"""The resistance factors, FE and VmR, as far as both editions agree on them."""

from engine.calc.expression import Expr, all_of, minimum, when
from engine.codes.ntc.symbols.geometry import AT, BALANCED, BEARING, CLEAR_HEIGHT, K_HEIGHT, T
from engine.codes.ntc.symbols.materials import VM
from engine.codes.ntc.units import CM, in_kgf
from engine.text import _

# 2023: M 4.1.6.2 for axial load, M 4.1.6.4 for shear and M 4.1.6.3.1 for flexure. 2004: M 3.1.4.
FR_AXIAL, FR_TENSION, FR_SHEAR = 0.6, 0.8, 0.7
FR_FLEXURE, FR_FLEXURE_COMPRESSED = 0.8, 0.6

# ec is eq. 3.1.2.2.2 of 2023 and M 3.2.2.2 (eq. 3.1) of 2004. FE is M 3.1.2.3.1, and M 3.2.2.3 (eq. 3.2).
ECCENTRICITY = in_kgf(
    "ec", _("Eccentricity of the load"), CM, "", when(BEARING > 0, T / 2 - minimum(BEARING, T) / 3, 0)
)
SLENDER_FE = (1 - 2 * (ECCENTRICITY + T / 24) / T) * (1 - (K_HEIGHT * CLEAR_HEIGHT / (30 * T)) ** 2)
_TABULATED_FE = when(BEARING > 0, 0.6, 0.7)
_TABULATED_HOLDS = all_of(CLEAR_HEIGHT / T <= 20, ECCENTRICITY <= T / 6, K_HEIGHT <= 1, BALANCED)
UNRESTRAINED_FE = when(_TABULATED_HOLDS, _TABULATED_FE, minimum(_TABULATED_FE, SLENDER_FE))
"""FE of a wall that only the floors restrain."""


def basic_masonry_shear(load: Expr) -> Expr:
    """VmR before f: eq. 6.5.2.1 (2004: M 5.4.2, eq. 5.7), with P of M 6.5.2.3. It is zero in tension (M 6.5.1.3)."""
    return when(load >= 0, FR_SHEAR * minimum(0.5 * VM * AT + 0.3 * load, 1.5 * VM * AT), 0)
