"""A catalogue of reinforced sections, and the choice of a few of them for many members."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from engine.arrays import Floats, Ints
from engine.calc.checks import PASSING_RATIO
from engine.calc.expression import Quantity
from engine.design.section_grouping import group_sections
from engine.model.geometry import EPSILON


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The section types that meet the detailing rules, cheapest first. Arrays have one entry for each type."""

    values: Mapping[Quantity, Floats]
    cost: Floats
    area: Floats

    def __getitem__(self, quantity: Quantity) -> Floats:
        return self.values[quantity]

    @lru_cache(maxsize=64)  # noqa: B019
    def distinct(self, *quantities: Quantity) -> tuple[Ints, Ints]:
        """One type for each distinct set of these quantities, and the index among them of every type."""
        table = np.column_stack([self[quantity] for quantity in quantities])
        _rows, first, inverse = np.unique(table, axis=0, return_index=True, return_inverse=True)
        return first, inverse.reshape(-1)


@dataclass(frozen=True, eq=False)
class Selection:
    """The type chosen for each member of one kind, with the catalogue and the costs that it was chosen from."""

    catalogue: Catalogue
    costs: Floats
    """The cost as [member, type], infinite where the type does not fit."""
    chosen: Ints

    def __getitem__(self, quantity: Quantity) -> Floats:
        return self.catalogue[quantity][self.chosen]

    def choose(self, ratios: Floats, may_shrink: bool) -> "Selection":
        """The cheapest selection of a few types that pass, given demand/capacity ratios as [member, type].

        Where no type passes, the nearest is taken. Without `may_shrink` sections only grow, so an iteration must end.
        """
        fits = np.isfinite(self.costs)
        if not may_shrink:
            fits &= self.catalogue.area >= self.catalogue.area[self.chosen, None] - EPSILON
        ratios = np.where(fits, np.minimum(ratios, 1e6), np.inf)
        reachable = np.maximum(ratios.min(axis=1, keepdims=True) * (1 + EPSILON), 0)
        serves = ratios <= np.where(reachable <= PASSING_RATIO, PASSING_RATIO, reachable * 1.05)
        if not may_shrink and serves[np.arange(len(serves)), self.chosen].all():
            return self
        chosen = group_sections(np.where(serves, self.costs, np.inf))
        return self if np.array_equal(chosen, self.chosen) else replace(self, chosen=chosen)
