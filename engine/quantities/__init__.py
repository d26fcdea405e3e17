"""The quantity take-off, the bar schedule and the cost of a design. It knows no particular code."""

from engine.quantities.tables import quantity_tables
from engine.quantities.take_off import Quantities, StoreyQuantities, take_off_quantities

__all__ = ["Quantities", "StoreyQuantities", "quantity_tables", "take_off_quantities"]
