"""The same tables and charts, shown in other units. No value changes: each is held in kN and m."""

from collections.abc import Mapping
from dataclasses import replace

from engine.calc.chart import Chart, Diagrams
from engine.calc.checks import Rule
from engine.calc.expression import Apply, Expr, Quantity
from engine.calc.table import CellRef, Column, Group, Linked, RuleResult, Table, TextColumn
from engine.units import Unit


class Conversion:
    """A change of display units. Each object is converted once, so that references between them still hold."""

    def __init__(self, units: Mapping[Unit, Unit]) -> None:
        self.units = units
        self._quantities: dict[Quantity, Quantity] = {}
        self._columns: dict[Column, Column] = {}
        self._tables: dict[Table, Table] = {}

    def quantity(self, quantity: Quantity) -> Quantity:
        """The quantity in its new unit, with its equation reading the converted quantities."""
        if quantity not in self._quantities:
            unit = self.units.get(quantity.unit, quantity.unit)
            equation = quantity.equation and self._expression(quantity.equation)
            same = unit is quantity.unit and equation is quantity.equation
            self._quantities[quantity] = quantity if same else replace(quantity, unit=unit, equation=equation)
        return self._quantities[quantity]

    def _expression(self, expression: Expr) -> Expr:
        if isinstance(expression, Quantity):
            return self.quantity(expression)
        if isinstance(expression, Apply):
            terms = tuple(map(self._expression, expression.terms))
            return expression if terms == expression.terms else replace(expression, terms=terms)
        return expression

    def column(self, column: Column | TextColumn) -> Column | TextColumn:
        """The column with its quantity and its sources converted."""
        return column if isinstance(column, TextColumn) else self._numbers(column)

    def _numbers(self, column: Column) -> Column:
        if column not in self._columns:
            quantity, origin = self.quantity(column.quantity), column.origin
            if isinstance(origin, Mapping):
                inputs = {self.quantity(key): self._numbers(source) for key, source in origin.items()}
                origin = origin if inputs == origin else inputs
            elif isinstance(origin, Linked):
                origin = self._linked(origin)
            same = quantity is column.quantity and origin is column.origin
            self._columns[column] = column if same else replace(column, quantity=quantity, origin=origin)
        return self._columns[column]

    def _linked(self, linked: Linked) -> Linked:
        read = {source.column for sources in linked.sources for source in sources if isinstance(source, CellRef)}
        if all(self._numbers(column) is column for column in read):
            return linked
        sources = [
            [CellRef(self._numbers(each.column), each.row) if isinstance(each, CellRef) else each for each in row]
            for row in linked.sources
        ]
        return replace(linked, sources=sources)

    def _rule(self, rule: Rule) -> Rule:
        axial = rule.axial and self.quantity(rule.axial)
        return replace(rule, demand=self.quantity(rule.demand), capacity=self.quantity(rule.capacity), axial=axial)

    def _outcome(self, outcome: RuleResult) -> RuleResult:
        rule, checks = self._rule(outcome.rule), outcome.checks
        if rule.demand.unit is not outcome.rule.demand.unit:
            checks = tuple(check and replace(check, unit=rule.demand.unit) for check in checks)
        return RuleResult(rule, self._numbers(outcome.demand), self._numbers(outcome.capacity), checks)

    def _group(self, group: Group) -> Group:
        outcome = group.outcome and self._outcome(group.outcome)
        return replace(group, columns=tuple(map(self.column, group.columns)), outcome=outcome)

    def table(self, table: Table) -> Table:
        """The converted table, which can be indexed by the original quantities as well as the converted ones."""
        if table not in self._tables:
            columns = {quantity: self._numbers(column) for quantity, column in table.numbers.items()}
            self._tables[table] = replace(
                table,
                context=[self.table(other) for other in table.context],
                groups=[self._group(group) for group in table.groups],
                _columns=columns | {column.quantity: column for column in columns.values()},
            )
        return self._tables[table]

    def chart(self, chart: Chart) -> Chart:
        """The chart with both axes in the new units."""
        return replace(chart, x=self.quantity(chart.x), y=self.quantity(chart.y))

    def diagrams(self, diagrams: Diagrams) -> Diagrams:
        """The diagrams with their levels and ordinates in the new units."""
        values = {self.quantity(quantity): found for quantity, found in diagrams.values.items()}
        return replace(diagrams, y=self.quantity(diagrams.y), values=values)
