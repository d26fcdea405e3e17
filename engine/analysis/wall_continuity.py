"""The vertical continuity of walls: their total height, their critical sections, and which of their ends line up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.model.building import Building
from engine.model.geometry import CONTACT


@dataclass(frozen=True, eq=False)
class WallContinuity:
    """How a set of walls stand on one another from storey to storey. Every index is a position in `rows`."""

    building: Building
    rows: Ints

    @cached_property
    def below(self) -> Ints:
        """The index of the wall under each wall, or -1 on the foundation and on a wall outside the set."""
        index = np.full(len(self.building.walls) + 1, -1)
        index[self.rows] = np.arange(len(self.rows))
        return index[self.building.arrays.parent[self.rows]]

    @cached_property
    def _upper(self) -> list[Ints]:
        """The walls that stand on another, floor by floor."""
        floors = self.building.arrays.floor[self.rows]
        return [np.nonzero((floors == floor) & (self.below >= 0))[0] for floor in range(1, floors.max() + 1)]

    @cached_property
    def end_below(self) -> Ints:
        """The wall end under each end, as [wall, start or end]: its index in the flattened array, or -1 if none."""
        ends = self.building.arrays.ends[self.rows]
        gaps = np.linalg.norm(ends[:, :, None] - ends[self.below][:, None], axis=3)
        found = (gaps.min(axis=2) <= CONTACT) & (self.below >= 0)[:, None]
        return np.where(found, 2 * self.below[:, None] + gaps.argmin(axis=2), -1)

    @cached_property
    def is_critical_section(self) -> Mask:
        """Whether a plastic hinge would form at each wall's base: it is the lowest storey with these two ends."""
        return np.asarray((self.end_below < 0).any(axis=1))

    @cached_property
    def critical_section(self) -> Ints:
        """The index of the nearest wall, at or below each, whose base is a critical section."""
        found = np.arange(len(self.rows))
        for upper in self._upper:
            found[upper] = np.where(self.is_critical_section[upper], upper, found[self.below[upper]])
        return found

    @cached_property
    def base_level(self) -> Floats:
        """The height of each wall's base above the foundation."""
        return (self.building.levels - self.building.heights)[self.building.arrays.floor[self.rows]]

    @cached_property
    def total_height(self) -> Floats:
        """The height from the foundation to the top of the highest wall that each wall carries."""
        return self.max_above(self.building.levels[self.building.arrays.floor[self.rows]])

    @cached_property
    def is_continuous(self) -> Mask:
        """Whether each wall keeps both its ends from the foundation to its top."""
        interrupted = self.is_critical_section & (self.base_level > 0)
        return np.asarray(self.max_below(self.max_above(interrupted * 1.0)) == 0)

    def max_above(self, values: Floats) -> Floats:
        """The maximum of the values over each wall and all the walls that it carries."""
        found = values.copy()
        for upper in reversed(self._upper):
            np.maximum.at(found, self.below[upper], found[upper])
        return found

    def max_below(self, values: Floats) -> Floats:
        """The maximum of the values over each wall and all the walls that carry it."""
        found = values.copy()
        for upper in self._upper:
            found[upper] = np.maximum(found[upper], found[self.below[upper]])
        return found

    def max_above_ends(self, values: Floats) -> Floats:
        """The maximum of the values over each wall end and the ends in line above it, as [wall, start or end]."""
        found = values.copy()
        for upper in reversed(self._upper):
            under = self.end_below[upper]
            np.maximum.at(found.reshape(-1), under[under >= 0], found[upper][under >= 0])
        return found

    def continued_upward(self, begins: Mask, continues: Mask) -> Mask:
        """Whether each wall end stands on one that has a detail such as a boundary element, as [wall, start or end].

        An end has the detail if it `begins` there, or if the end below has it and it `continues`.
        """
        present, from_below = begins.copy(), np.zeros_like(begins)
        for upper in self._upper:
            under = self.end_below[upper]
            from_below[upper] = (under >= 0) & present.reshape(-1)[under]
            present[upper] |= from_below[upper] & continues[upper]
        return from_below
