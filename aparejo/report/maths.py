"""An equation as typst maths: with its symbols, and with the numbers filled in."""

import json
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from aparejo.report.governing_case import GoverningCase
from engine.calc.expression import Apply, Expr, Number, Quantity, Scope
from engine.units import Unit, UnitSystem

_SUM, _PRODUCT, _POWER, _ATOM = range(1, 5)
_SIMPLE_SYMBOL = re.compile(r"(?:(min|max) )?(φ?)([A-Za-z\u0391-\u03c9])('?)([A-Za-z0-9]{0,4})")
_POWERS = {2: "²", 3: "³", 4: "⁴"}

_Part = tuple[str, int]


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def symbol(name: str) -> _Part:
    """A symbol as typst maths, with its precedence.

    φVn becomes φV with the subscript n, and "max Vu" becomes V with u,max. Anything longer is set as it is written.
    """
    if numbered := re.fullmatch(r"(.+) (\(\d+\))", name):
        return f"attach({symbol(numbered[1])[0]}, tr: {_string(numbered[2])})", _POWER
    name = name.partition(" = ")[0]
    if simple := _SIMPLE_SYMBOL.fullmatch(name):
        bound, factor, letter, prime, subscript = simple.groups()
        subscript = ",".join(filter(None, (subscript, bound)))
        text = f"{factor} {letter}{prime}".strip() + (f"_{_string(subscript)}" if subscript else "")
        return text, _POWER if factor else _ATOM
    return f"italic({_string(name)})", _SUM if re.search(r"[ /·−+]", name) else _ATOM


def number_text(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, never in exponent form, which is slower to check by hand."""
    if not math.isfinite(value):
        return "—"
    if abs(value) < 1e-12:
        return "0"
    text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def with_unit(value: float, unit: Unit) -> str:
    """A value in a unit, with that unit's label, as a typst string."""
    return _string(f"{number_text(value / unit.size)} {unit.label}".strip())


def system_label(system: UnitSystem) -> str:
    """The units of force and length of a unit system, such as "MN, m"."""
    return ", ".join(system.names)


def _own_unit(system: UnitSystem, unit: Unit) -> Unit:
    """The unit of this dimension in which an equation gives its result."""
    powers = list(zip(system.names, (unit.force, unit.length), strict=True))
    above, below = (
        "·".join(name + _POWERS.get(sign * power, "") for name, power in powers if sign * power > 0) for sign in (1, -1)
    )
    return Unit(f"{above or 1}/{below}" if below else above, system.size_of(unit))


@dataclass(frozen=True)
class WorkedEquation:
    """The steps of one equation, as typst maths."""

    symbols: str
    numbers: str
    """The equation with its numbers substituted, in its own units."""
    results: tuple[str, ...]
    """The result in those units, and then in the quantity's unit if that differs."""
    conditions: tuple[str, ...]
    plain: bool
    """Whether the equation is a single number or symbol, so that there is nothing to substitute."""


def worked(quantity: Quantity, values: Mapping[Quantity, float], name_of: Callable[[Quantity], str]) -> WorkedEquation:
    """A quantity's equation worked with these values. `name_of` gives the symbol to print for each quantity."""
    case = GoverningCase(quantity, values)

    def render(expression: Expr, numeric: bool, depth: int = 0) -> _Part:
        """`depth` counts the fractions that it lies in."""
        if isinstance(expression, Apply):
            divides = expression.operation == "/"
            terms = [render(term, numeric, depth + divides) for term in expression.terms]
            if divides and depth + all(level >= _POWER for _text, level in terms) > 1:
                return f"{_wrapped(terms[0], _PRODUCT)} slash {_wrapped(terms[1], _ATOM)}", _SUM
            return _applied(expression.operation, terms, numeric)
        if isinstance(expression, Quantity) and not numeric:
            return symbol(name_of(expression))
        value = case.value_of(expression)
        return number_text(value, 5) if math.isfinite(value) else '"—"', _ATOM if value >= 0 else _SUM

    def side(expression: Expr) -> str:
        text = render(expression, False)[0]
        return text if isinstance(expression, Number) else f"{text} = {_string(number_text(case.value_of(expression)))}"

    def condition(left: Expr, relation: str, right: Expr) -> str:
        return side(left) if relation == "=" and isinstance(right, Number) else f"{side(left)} {relation} {side(right)}"

    own, result = _own_unit(quantity.system, quantity.unit), float(Scope(values)[quantity])
    converted = result != 0 and bool(own.label) and not math.isclose(own.size, quantity.unit.size)
    return WorkedEquation(
        "" if isinstance(case.expression, Number) else render(case.expression, False)[0],
        render(case.expression, True)[0],
        (*([with_unit(result, own)] if converted else []), with_unit(result, quantity.unit)),
        tuple(dict.fromkeys(condition(*each) for each in case.conditions)),
        not isinstance(case.expression, Apply),
    )


def _applied(operation: str, terms: list[_Part], numeric: bool) -> _Part:
    texts = [text for text, _level in terms]
    if operation == "-" and texts[0] == "0" and not numeric:
        return f"-{_wrapped(terms[1], _PRODUCT)}", _SUM
    if operation in ("+", "-"):
        # A negative number keeps its brackets after either sign.
        if texts[1].startswith("-"):
            return f"{texts[0]} {operation} ({texts[1]})", _SUM
        return f"{texts[0]} {operation} {_wrapped(terms[1], _SUM + (operation == '-'))}", _SUM
    if operation == "*":
        sign = "times" if numeric else "dot"
        return f"{_wrapped(terms[0], _PRODUCT)} {sign} {_wrapped(terms[1], _PRODUCT)}", _PRODUCT
    if operation == "/":
        # A fraction within another would otherwise shrink until it could not be read.
        return f"display(frac({texts[0]}, {texts[1]}))", _POWER
    if operation == "^":
        return f"{_wrapped(terms[0], _ATOM)}^({texts[1]})", _POWER
    name = operation if operation in ("sqrt", "min", "max", "floor", "abs") else f"op({_string(operation)})"
    return f"{name}({', '.join(texts)})", _ATOM


def _wrapped(part: _Part, min_level: int) -> str:
    return part[0] if part[1] >= min_level else f"({part[0]})"
