"""The case of an equation that governs for one element, without the terms that only guard a spreadsheet's cell."""

from collections.abc import Mapping

from engine.calc.expression import OPPOSITES, Apply, Expr, Number, Quantity, Scope

_GUARD = 0.001
"""A lower bound up to this only keeps a divisor from zero, or an edited value from turning negative."""
_TOLERANCE = 1e-6
_MIRRORED = str.maketrans("<>", "><")


class GoverningCase:
    """A quantity's equation reduced to the branches that these values take, with the conditions that select them."""

    def __init__(self, quantity: Quantity, values: Mapping[Quantity, float]) -> None:
        assert quantity.equation is not None
        self._quantity, self._scope = quantity, Scope(values)
        self.conditions: list[tuple[Expr, str, Expr]] = []
        """Why these branches were taken."""
        self.expression = self._simplified(quantity.equation)

    def value_of(self, expression: Expr) -> float:
        """The value of a part of the equation, in the equation's own units."""
        probe = Quantity("", self._quantity.label, equation=expression, system=self._quantity.system)
        return float(self._scope[probe])

    def quantities(self) -> list[Quantity]:
        """The quantities that appear in the reduced equation and in its conditions, in order."""
        sides = [side for left, _relation, right in self.conditions for side in (left, right)]
        return list(Quantity("", self._quantity.label, equation=Apply("max", (self.expression, *sides))).inputs())

    def _simplified(self, expression: Expr) -> Expr:
        if not isinstance(expression, Apply):
            for_edits = isinstance(expression, Quantity) and expression.for_edits
            return Number(self.value_of(expression)) if for_edits else expression
        operation = expression.operation
        if operation == "lookup":
            return Number(self.value_of(expression))
        if operation == "if":
            test, then, otherwise = expression.terms
            self._explain(test)
            return self._simplified(then if self.value_of(test) else otherwise)
        terms = list(map(self._simplified, expression.terms))
        needed = [term for index, term in enumerate(terms) if not self._is_redundant(expression, index, term)]
        if operation == "floor" and isinstance(terms[0], Quantity) and self.value_of(terms[0]).is_integer():
            return terms[0]
        if len(needed) == 1 < len(terms):
            return needed[0]
        return Apply(operation, tuple(needed or terms))

    def _is_redundant(self, whole: Apply, index: int, term: Expr) -> bool:
        """Whether a term is a number that changes nothing: a guard that does not bind, a factor of 1 or a zero."""
        if not isinstance(term, Number):
            return False
        if whole.operation == "max":
            return 0 <= term.value <= _GUARD and self.value_of(whole) > term.value
        if whole.operation == "*" or (whole.operation == "/" and index):
            return abs(term.value - 1) < _TOLERANCE
        return term.value == 0 and (whole.operation == "+" or (whole.operation == "-" and index == 1))

    def _explain(self, test: Expr) -> None:
        """Notes the comparisons and flags that decide a condition, each as it holds."""
        holds = bool(self.value_of(test))
        if isinstance(test, Apply) and test.operation in ("any", "all", "not"):
            for term in test.terms:
                if test.operation == "not" or bool(self.value_of(term)) == holds:
                    self._explain(term)
        elif isinstance(test, Apply) and test.operation in OPPOSITES:
            left, right = map(self._simplified, test.terms)
            relation = test.operation if holds else OPPOSITES[test.operation]
            if not isinstance(left, Number):
                self.conditions.append((left, relation, right))
            elif not isinstance(right, Number):
                self.conditions.append((right, relation.translate(_MIRRORED), left))
        elif not isinstance(flag := self._simplified(test), Number):
            self.conditions.append((flag, "=", Number(self.value_of(flag))))
