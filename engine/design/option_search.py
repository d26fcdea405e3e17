"""The search for the lightest reinforcement that passes, among options that lie along the last axis of arrays."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, Ints, Mask
from engine.calc.checks import PASSING_RATIO, Rule
from engine.calc.expression import Quantity, Scope

Values = dict[Quantity, Floats]
MAX_ITERATIONS = 30


def add_axes(values: Mapping[Quantity, ArrayLike], dimensions: int) -> Values:
    """The values with axes added at the end, so that those by wall broadcast against options and cases."""
    arrays = {quantity: np.asarray(value, dtype=float) for quantity, value in values.items()}
    return {
        quantity: array.reshape(array.shape + (1,) * (dimensions - array.ndim)) for quantity, array in arrays.items()
    }


def with_overrides(keys: Mapping[str, Quantity], options: Iterable[Floats], fixed: Mapping[str, Floats]) -> Values:
    """Each quantity's options along a new last axis, replaced by the engineer's value wherever that is not NaN."""
    return {
        quantity: np.where(np.isnan(fixed[key])[..., None], row, fixed[key][..., None])
        for (key, quantity), row in zip(keys.items(), options, strict=True)
    }


def violation(scope: Scope, *rules: Rule) -> Floats:
    """A penalty for failing these rules, zero where all pass. It is bounded, so that no rule hides the rest."""
    ratios = (rule.ratio(scope) for rule in rules)
    return np.asarray(
        sum(np.where(ratio <= PASSING_RATIO, 0.0, 0.05 + np.log(np.clip(ratio, 1.0, 1e3))) for ratio in ratios)
    )


def best_option(penalty: Floats, enough: Mask | bool = True, size: Floats | float = 0.0) -> Ints:
    """The index of the cheapest option that is `enough`, among those with the smallest penalty.

    Options are in order of cost. Where none is enough, the one of largest `size` is taken.
    """
    best = penalty <= penalty.min(axis=-1, keepdims=True) + 0.01
    largest = np.where(best, size, -np.inf).argmax(axis=-1)
    return np.asarray(np.where((best & enough).any(axis=-1), (best & enough).argmax(axis=-1), largest))


def take_option(options: Mapping[Quantity, Floats], choice: Ints) -> Values:
    """Each quantity's value in the chosen option."""
    return {
        quantity: np.take_along_axis(values, choice[..., None], axis=-1)[..., 0] for quantity, values in options.items()
    }


def same_values(one: Mapping[Quantity, Floats], other: Mapping[Quantity, Floats]) -> bool:
    """Whether two choices of reinforcement are identical."""
    return all(np.array_equal(values, other[quantity]) for quantity, values in one.items())


def rounded_up(length: Floats, step: float = 0.05) -> Floats:
    """The lengths rounded up to a multiple of `step`, in m."""
    return np.asarray(np.round(np.ceil(length / step - 1e-6) * step, 6))


def take_rows(values: Mapping[Quantity, Floats], rows: Ints) -> Values:
    """These rows of each quantity."""
    return {quantity: column[rows] for quantity, column in values.items()}
