"""The search among options of reinforcement."""

import numpy as np

from engine.calc.expression import Quantity, Scope
from engine.design.limits import limit_rule
from engine.design.option_search import best_option, violation, with_overrides
from engine.text import _

NEEDED, PROVIDED = Quantity("D", _("Demand")), Quantity("C", _("Capacity"))


def test_the_first_option_that_passes_is_taken_or_else_the_nearest():
    scope = Scope({NEEDED: [[1.0], [2.5], [9.0]], PROVIDED: [1.0, 2.0, 3.0, 4.0]})
    assert best_option(violation(scope, limit_rule("rule", _("Rule"), "", NEEDED, PROVIDED))).tolist() == [0, 2, 3]


def test_where_no_passing_option_is_enough_the_largest_is_taken():
    sizes = np.array([1.0, 3.0, 2.0, 4.0])
    assert best_option(np.array([[0, 0, 0, 1.0]] * 2), sizes >= [[2], [4]], sizes).tolist() == [1, 1]


def test_a_fixed_value_replaces_every_option():
    options = with_overrides({"bars": PROVIDED}, [np.array([2.0, 4.0])], {"bars": np.array([np.nan, 0.0])})
    assert options[PROVIDED].tolist() == [[2, 4], [0, 0]]
