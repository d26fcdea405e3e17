"""An equation as it stands for one row: the branch taken, without what only guards a spreadsheet's cell."""

from collections.abc import Mapping

from engine.calc.expression import OPPOSITES, Apply, Expr, Number, Quantity, Scope

_GUARD = 0.001
"""A floor up to this only keeps a divisor from zero, or an edited value from turning negative."""
_HAIR = 1e-6
_MIRRORED = str.maketrans("<>", "><")


class Case:
    def __init__(self, quantity: Quantity, values: Mapping[Quantity, float]) -> None:
        assert quantity.equation is not None
        self._quantity, self._scope = quantity, Scope(values)
        self.conditions: list[tuple[Expr, str, Expr]] = []
        """Why these branches were taken."""
        self.expression = self._reduced(quantity.equation)

    def value_of(self, expression: Expr) -> float:
        """In the equation's own units."""
        probe = Quantity("", self._quantity.label, equation=expression, system=self._quantity.system)
        return float(self._scope[probe])

    def quantities(self) -> list[Quantity]:
        """Those that it shows, in order."""
        sides = [side for left, _relation, right in self.conditions for side in (left, right)]
        return list(Quantity("", self._quantity.label, equation=Apply("max", (self.expression, *sides))).inputs())

    def _reduced(self, expression: Expr) -> Expr:
        if not isinstance(expression, Apply):
            edits = isinstance(expression, Quantity) and expression.for_edits
            return Number(self.value_of(expression)) if edits else expression
        operation = expression.operation
        if operation == "lookup":
            return Number(self.value_of(expression))
        if operation == "if":
            test, then, otherwise = expression.terms
            self._explain(test)
            return self._reduced(then if self.value_of(test) else otherwise)
        terms = list(map(self._reduced, expression.terms))
        needed = [term for place, term in enumerate(terms) if not self._idle(expression, place, term)]
        if operation == "floor" and isinstance(terms[0], Quantity) and self.value_of(terms[0]).is_integer():
            return terms[0]
        if len(needed) == 1 < len(terms):
            return needed[0]
        return Apply(operation, tuple(needed or terms))

    def _idle(self, whole: Apply, place: int, term: Expr) -> bool:
        if not isinstance(term, Number):
            return False
        if whole.operation == "max":
            return 0 <= term.value <= _GUARD and self.value_of(whole) > term.value
        if whole.operation == "*" or (whole.operation == "/" and place):
            return abs(term.value - 1) < _HAIR
        return term.value == 0 and (whole.operation == "+" or (whole.operation == "-" and place == 1))

    def _explain(self, test: Expr) -> None:
        """Notes the comparisons and flags that decide a condition, each as it holds."""
        holds = bool(self.value_of(test))
        if isinstance(test, Apply) and test.operation in ("any", "all", "not"):
            for term in test.terms:
                if test.operation == "not" or bool(self.value_of(term)) == holds:
                    self._explain(term)
        elif isinstance(test, Apply) and test.operation in OPPOSITES:
            left, right = map(self._reduced, test.terms)
            relation = test.operation if holds else OPPOSITES[test.operation]
            if not isinstance(left, Number):
                self.conditions.append((left, relation, right))
            elif not isinstance(right, Number):
                self.conditions.append((right, relation.translate(_MIRRORED), left))
        elif not isinstance(flag := self._reduced(test), Number):
            self.conditions.append((flag, "=", Number(self.value_of(flag))))
