"""An expression tree: evaluated on arrays here, and rendered as a cell formula by the workbook."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, Mask
from engine.text import Text
from engine.units import KN_M_SYSTEM, NUMBER, Unit, UnitSystem


class Expr:
    """A node of an equation. Arithmetic and comparisons on it build larger equations."""

    def __add__(self, other: Term) -> Expr:
        return _apply("+", self, other)

    def __radd__(self, other: Term) -> Expr:
        return _apply("+", other, self)

    def __sub__(self, other: Term) -> Expr:
        return _apply("-", self, other)

    def __rsub__(self, other: Term) -> Expr:
        return _apply("-", other, self)

    def __mul__(self, other: Term) -> Expr:
        return _apply("*", self, other)

    def __rmul__(self, other: Term) -> Expr:
        return _apply("*", other, self)

    def __truediv__(self, other: Term) -> Expr:
        return _apply("/", self, other)

    def __rtruediv__(self, other: Term) -> Expr:
        return _apply("/", other, self)

    def __pow__(self, other: Term) -> Expr:
        return _apply("^", self, other)

    def __neg__(self) -> Expr:
        return _apply("-", 0, self)

    def __abs__(self) -> Expr:
        return _apply("abs", self)

    def __le__(self, other: Term) -> Expr:
        return _apply("<=", self, other)

    def __lt__(self, other: Term) -> Expr:
        return _apply("<", self, other)

    def __ge__(self, other: Term) -> Expr:
        return _apply(">=", self, other)

    def __gt__(self, other: Term) -> Expr:
        return _apply(">", self, other)


Term = Expr | float
OPPOSITES = {"<=": ">", ">": "<=", "<": ">=", ">=": "<", "=": "!=", "!=": "="}
"""Each comparison, with the one that holds where it does not."""
LOGIC = {*OPPOSITES, "any", "all", "not"}
_ROUNDING = 1e-12
"""Values that differ by this fraction compare as equal, as they do in a spreadsheet: 0.15 m is not under 150 mm."""


@dataclass(frozen=True, eq=False)
class Number(Expr):
    """A constant, in the units of the equation that holds it."""

    value: float


@dataclass(frozen=True, eq=False)
class Apply(Expr):
    """An operator or a function with its operands."""

    operation: str
    terms: tuple[Expr, ...]

    def __bool__(self) -> bool:
        # Python's `and`, `or` and `a < b < c` would silently drop a condition.
        if self.operation in LOGIC:
            raise TypeError("A condition is joined with any_of, all_of or not_, and tested with when.")
        return True


@dataclass(frozen=True, eq=False)
class Quantity(Expr):
    """A symbol of the code. With an `equation` it is computed, in the units of `system`; without, it is given."""

    symbol: str
    label: Text
    unit: Unit = NUMBER
    clause: str = ""
    equation: Expr | None = None
    system: UnitSystem = KN_M_SYSTEM
    for_edits: bool = False
    """It only lets the workbook follow an edit, so a worked example leaves it out."""

    def inputs(self) -> tuple[Quantity, ...]:
        """The quantities that its equation reads directly, in order."""
        return tuple(dict.fromkeys(_quantities(self.equation))) if self.equation else ()


def _quantities(expression: Expr) -> Iterator[Quantity]:
    if isinstance(expression, Quantity):
        yield expression
    elif isinstance(expression, Apply):
        for term in expression.terms:
            yield from _quantities(term)


def _apply(operation: str, *terms: Term) -> Expr:
    return Apply(operation, tuple(term if isinstance(term, Expr) else Number(term) for term in terms))


def sqrt(term: Term) -> Expr:
    """The square root, taken in the units of the equation's system."""
    return _apply("sqrt", term)


def minimum(*terms: Term) -> Expr:
    """The smallest term, or NaN if any is NaN."""
    return _apply("min", *terms)


def maximum(*terms: Term) -> Expr:
    """The largest term, or NaN if any is NaN."""
    return _apply("max", *terms)


def floor(term: Term) -> Expr:
    """The term rounded down to a whole number."""
    return _apply("floor", term)


def equals(left: Term, right: Term) -> Expr:
    """The condition that two terms are equal. `==` is not available, since quantities are keys of mappings."""
    return _apply("=", left, right)


def any_of(*conditions: Expr) -> Expr:
    """Logical or. A condition is a comparison, or a flag: a quantity that is 1 or 0."""
    return _apply("any", *conditions)


def all_of(*conditions: Expr) -> Expr:
    """Logical and, of comparisons and flags."""
    return _apply("all", *conditions)


def not_(condition: Expr) -> Expr:
    """Logical negation, of a comparison or a flag."""
    return _apply("not", condition)


def when(condition: Expr, then: Term, otherwise: Term) -> Expr:
    """One of two branches. A condition that rests on a NaN takes neither, and gives NaN."""
    return _apply("if", condition, then, otherwise)


def interpolate(term: Expr, start: tuple[float, float], end: tuple[float, float]) -> Expr:
    """The straight line between two points, held constant beyond them."""
    slope = (end[1] - start[1]) / (end[0] - start[0])
    beyond = minimum(maximum(term, start[0]), end[0]) - start[0]
    return start[1] + slope * beyond if slope > 0 else start[1] - (-slope) * beyond


def lookup(key: Expr, table: Mapping[int, float]) -> Expr:
    """The table's value for a whole-number key, and zero for a key that it lacks."""
    return _apply("lookup", key, *(item for pair in table.items() for item in pair))


def _look_up(key: Floats, *pairs: Floats) -> Floats:
    return np.select([key == known for known in pairs[::2]], pairs[1::2], 0.0)


def _at_most(left: Floats, right: Floats) -> Mask:
    return left <= right + _ROUNDING * np.abs(right)


def _known(result: ArrayLike, *operands: Floats) -> ArrayLike:
    """The result, with NaN wherever an operand is NaN."""
    for operand in operands:
        if operand.dtype != bool and (unknown := np.isnan(operand)).any():
            result = np.where(unknown, np.nan, result)
    return result


_OPERATIONS: dict[str, Callable[..., ArrayLike]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "<=": lambda left, right: _known(_at_most(left, right), left, right),
    ">=": lambda left, right: _known(_at_most(right, left), left, right),
    "<": lambda left, right: _known(~_at_most(right, left), left, right),
    ">": lambda left, right: _known(~_at_most(left, right), left, right),
    "=": lambda left, right: _known(_at_most(left, right) & _at_most(right, left), left, right),
    "any": lambda *values: _known(reduce(np.logical_or, values), *values),
    "all": lambda *values: _known(reduce(np.logical_and, values), *values),
    "not": lambda value: _known(np.logical_not(value), value),
    "abs": np.abs,
    "sqrt": np.sqrt,
    "floor": np.floor,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "if": lambda condition, then, otherwise: _known(np.where(condition, then, otherwise), condition),
    "lookup": _look_up,
}


class Scope:
    """Values for given quantities, from which any other is computed on demand. Arrays broadcast."""

    def __init__(self, given: Mapping[Quantity, ArrayLike]) -> None:
        self._values = {quantity: np.asarray(value, dtype=float) for quantity, value in given.items()}

    def __getitem__(self, quantity: Quantity) -> Floats:
        if quantity not in self._values:
            if quantity.equation is None:
                raise KeyError(f"{quantity.symbol} is not given")
            # A NaN or an infinity is left to reach its check, which then fails.
            with np.errstate(all="ignore"):
                value = self._evaluate(quantity.equation, quantity.system)
                size = quantity.system.size_of(quantity.unit)
                self._values[quantity] = value if size == 1 else value * size
        return self._values[quantity]

    def _evaluate(self, expression: Expr, system: UnitSystem) -> Floats:
        if isinstance(expression, Quantity):
            size = system.size_of(expression.unit)
            return self[expression] if size == 1 else self[expression] / size
        if isinstance(expression, Number):
            return np.asarray(expression.value, dtype=float)
        assert isinstance(expression, Apply)
        values = [self._evaluate(term, system) for term in expression.terms]
        return np.asarray(_OPERATIONS[expression.operation](*values))


def evaluate(quantity: Quantity, given: Mapping[Quantity, float]) -> float:
    """One quantity for one set of given values, in kN and m."""
    return float(Scope(given)[quantity])
