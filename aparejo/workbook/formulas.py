"""Renders an equation as a cell formula, with the conversions between the units that its cells show."""

import math
from collections.abc import Callable

from engine.calc.expression import OPPOSITES, Apply, Expr, Number, Quantity

_SUM, _PRODUCT, _POWER, _ATOM = range(1, 5)
_PRECEDENCE = dict.fromkeys(OPPOSITES, 0) | {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_FUNCTIONS = {"floor": "INT", "any": "OR", "all": "AND"}
"""The functions that a spreadsheet calls by another name."""

_Part = tuple[str, int]


def formula(quantity: Quantity, cell_of: Callable[[Quantity], str]) -> str:
    """The spreadsheet formula of a quantity's equation, without the leading equals sign."""
    assert quantity.equation is not None
    system = quantity.system

    def render(expression: Expr) -> _Part:
        if isinstance(expression, Quantity):
            return scaled((cell_of(expression), _ATOM), expression.unit.size / system.size_of(expression.unit))
        if isinstance(expression, Number):
            return _number(expression.value), _ATOM if expression.value >= 0 else _SUM
        assert isinstance(expression, Apply)
        return _applied(expression.operation, [render(term) for term in expression.terms])

    return scaled(render(quantity.equation), system.size_of(quantity.unit) / quantity.unit.size)[0]


def _applied(operation: str, terms: list[_Part]) -> _Part:
    if operation == "lookup":
        key, *pairs = (text for text, _level in terms)
        tests = "".join(f"IF({key}={known},{value}," for known, value in zip(pairs[::2], pairs[1::2], strict=True))
        return tests + "0" + ")" * (len(pairs) // 2), _ATOM
    if operation not in _PRECEDENCE:
        return f"{_FUNCTIONS.get(operation, operation.upper())}({','.join(text for text, _level in terms)})", _ATOM
    level = _PRECEDENCE[operation]
    left, right = terms
    return _wrapped(left, level + (operation == "^")) + operation + _wrapped(right, level + (operation in "-/^")), level


def scaled(part: _Part, factor: float) -> _Part:
    """A part of a formula, given as its text and its precedence, multiplied by a unit conversion factor."""
    if math.isclose(factor, 1):
        return part
    return _wrapped(part, _PRODUCT) + (f"*{_number(factor)}" if factor > 1 else f"/{_number(1 / factor)}"), _PRODUCT


def _wrapped(part: _Part, min_precedence: int) -> str:
    return part[0] if part[1] >= min_precedence else f"({part[0]})"


def _number(value: float) -> str:
    return f"{value:.14g}".upper()
