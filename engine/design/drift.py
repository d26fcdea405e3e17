"""What the drift checks of all codes share: P-delta effects, and drifts that follow an edited modulus."""

import numpy as np

from engine.calc.expression import Expr, Quantity, minimum, when
from engine.calc.table import CellRef, Column, Linked
from engine.text import _
from engine.units import FACTOR


def stability_index(load: Expr, drift: Expr, shear: Expr, height: Expr) -> Expr:
    """The storey's second-order moment over its first-order moment, P Δ / (V H)."""
    return load * drift / (shear * height)


def p_delta_factor(index: Expr, negligible: float) -> Expr:
    """The amplification of drifts and forces, 1 / (1 - Q). Past Q = 0.9 it is held finite: the check on Q must fail."""
    return when(index <= negligible, 1, 1 / (1 - minimum(index, 0.9)))


def flexibility_ratio(analysed: Quantity, modulus: Quantity) -> Quantity:
    """The factor by which drifts grow when a strength, and so `modulus`, is overtyped in the workbook."""
    symbol, label = f"{analysed.symbol}/{modulus.symbol}", _("Change in flexibility since the analysis")
    return Quantity(symbol, label, FACTOR, equation=analysed / modulus, for_edits=True)


def max_flexibility_ratio(by_material: Column, rows: int) -> Linked:
    """Cells that each take the largest flexibility ratio of any material, which is 1 until something is overtyped."""
    sources = [CellRef(by_material, row) for row in range(len(by_material.values))]
    return Linked(np.ones(rows), [sources] * rows, "max")
