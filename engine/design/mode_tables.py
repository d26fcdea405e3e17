"""What the table of modes holds under every code."""

import numpy as np

from engine.analysis.seismic_response import Modes
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.model.building import Building
from engine.text import _
from engine.units import Unit

_SHARE = Unit("%", 0.01, decimals=2)


def add_mass_shares(table: Table, modes: Modes, building: Building) -> None:
    """For as many modes as the table has rows."""
    for name, axis in zip("XY", building.axes, strict=True):
        ratios = modes.mass_ratios(axis)[: len(table.subjects)]
        shares = {
            Quantity("", _("Share of the mass"), _SHARE): ratios,
            Quantity("Σ", _("Running total"), _SHARE): np.cumsum(ratios),
        }
        table.add(_("Along {axis}", axis=name), shares)
