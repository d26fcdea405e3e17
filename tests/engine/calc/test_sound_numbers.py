"""A check never passes on a number that is not sound."""

import numpy as np
import pytest

from engine.calc.checks import Rule, Subject, verdict_of
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.text import _


@pytest.mark.parametrize(
    ("demand", "capacity"), [(1, 0), (0, 0), (1, -2), (1, np.nan), (np.nan, 1), (0, np.inf), (1.00001, 1)]
)
def test_what_is_not_a_sound_number_never_passes(demand, capacity):
    asked, given = Quantity("D", _("Demand")), Quantity("C", _("Capacity"))
    table = Table("test", _("Test"), _("Test"), [Subject("MX1", 1)])
    table.check(Rule("rule", _("Rule"), "X", asked, given), {asked: [[0, demand]], given: [[1, capacity]]}, ["a", "b"])
    assert [(check.status, check.combination) for check in table.checks] == [("fail", "b")]


def test_no_checks_is_no_pass():
    assert verdict_of([]) == "incomplete"
