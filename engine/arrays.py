"""Array types, and reductions over groups of rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


def sum_by(groups: Ints, values: Floats, count: int) -> Floats:
    """The sum of the rows of `values` in each of `count` groups."""
    totals = np.zeros((count, *values.shape[1:]))
    np.add.at(totals, groups, values)
    return totals


def max_by(groups: Ints, values: Floats, count: int, initial: float = 0.0) -> Floats:
    """The maximum of the rows of `values` in each of `count` groups, and never less than `initial`."""
    largest = np.full((count, *values.shape[1:]), initial)
    np.maximum.at(largest, groups, values)
    return largest


def argmax_by(groups: Ints, values: Floats) -> Ints:
    """For each group in order, the index of its largest value. No group may be empty."""
    order = np.lexsort((-np.round(values, 9), groups))
    return order[np.unique(groups[order], return_index=True)[1]]


def sum_from_top(values: Floats) -> Floats:
    """Running totals from the last row to the first, as floor forces become storey shears."""
    return np.cumsum(values[::-1], axis=0)[::-1]
