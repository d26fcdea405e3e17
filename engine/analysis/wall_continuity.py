"""A wall through its storeys: how high it goes, where it starts anew, and which ends line up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.model.building import Building
from engine.model.geometry import CONTACT


@dataclass(frozen=True, eq=False)
class WallContinuity:
    """Over some of the building's walls. Every index is a place in `rows`."""

    building: Building
    rows: Ints

    @cached_property
    def below(self) -> Ints:
        """-1 on the foundation, or on a wall that is not among these."""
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
        """As [wall, start or end]: the end under it, numbered along the flattened array; -1 if none."""
        ends = self.building.arrays.ends[self.rows]
        gaps = np.linalg.norm(ends[:, :, None] - ends[self.below][:, None], axis=3)
        found = (gaps.min(axis=2) <= CONTACT) & (self.below >= 0)[:, None]
        return np.where(found, 2 * self.below[:, None] + gaps.argmin(axis=2), -1)

    @cached_property
    def is_critical_section(self) -> Mask:
        """Where a hinge would form: the lowest storey in which the wall has these ends."""
        return np.asarray((self.end_below < 0).any(axis=1))

    @cached_property
    def critical_section(self) -> Ints:
        """Each wall's storey that `starts`."""
        found = np.arange(len(self.rows))
        for upper in self._upper:
            found[upper] = np.where(self.is_critical_section[upper], upper, found[self.below[upper]])
        return found

    @cached_property
    def base_level(self) -> Floats:
        return (self.building.levels - self.building.heights)[self.building.arrays.floor[self.rows]]

    @cached_property
    def total_height(self) -> Floats:
        """From the foundation to the top of the highest wall that each carries."""
        return self.max_above(self.building.levels[self.building.arrays.floor[self.rows]])

    @cached_property
    def is_continuous(self) -> Mask:
        """Walls that keep both ends from the foundation to their top."""
        broken = self.is_critical_section & (self.base_level > 0)
        return np.asarray(self.max_below(self.max_above(broken * 1.0)) == 0)

    def max_above(self, values: Floats) -> Floats:
        """Of each wall and all that it carries."""
        found = values.copy()
        for upper in reversed(self._upper):
            np.maximum.at(found, self.below[upper], found[upper])
        return found

    def max_below(self, values: Floats) -> Floats:
        """Of each wall and all that carry it."""
        found = values.copy()
        for upper in self._upper:
            found[upper] = np.maximum(found[upper], found[self.below[upper]])
        return found

    def max_above_ends(self, values: Floats) -> Floats:
        """As [wall, start or end]: of each end and those in line over it."""
        found = values.copy()
        for upper in reversed(self._upper):
            under = self.end_below[upper]
            np.maximum.at(found.reshape(-1), under[under >= 0], found[upper][under >= 0])
        return found

    def continued_upward(self, begins: Mask, continues: Mask) -> Mask:
        """As [wall, start or end]: the ends that stand on one which `begins` something, or in which it `continues`."""
        present, handed = begins.copy(), np.zeros_like(begins)
        for upper in self._upper:
            under = self.end_below[upper]
            handed[upper] = (under >= 0) & present.reshape(-1)[under]
            present[upper] |= handed[upper] & continues[upper]
        return handed
