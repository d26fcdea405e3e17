"""What a design takes to build, and what that costs. It knows no particular code."""

from engine.quantities.tables import quantity_tables
from engine.quantities.take_off import Amounts, Quantities, take_quantities

__all__ = ["Amounts", "Quantities", "quantity_tables", "take_quantities"]
