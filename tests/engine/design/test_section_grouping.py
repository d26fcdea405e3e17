"""The choice of a few sections for many members."""

import numpy as np
import pytest

from engine.design.section_grouping import group_sections


def test_a_type_that_saves_little_is_dropped():
    costs = np.array([[1.0, 1.02, 3], [np.inf, 1.02, 3], [np.inf, 1.02, 3], [np.inf, np.inf, 3]])
    assert group_sections(costs).tolist() == [1, 1, 1, 2]


def test_a_section_that_saves_more_than_its_penalty_is_kept():
    """The light section saves 3 of a total cost of 5, which is far above the penalty of 4 %."""
    assert group_sections(np.array([[1.0, 2], [1, 2], [1, 2], [np.inf, 2]])).tolist() == [0, 0, 0, 1]


@pytest.mark.parametrize("seed", range(5))
def test_every_member_gets_an_adequate_section_whatever_their_order(seed):
    chance = np.random.default_rng(seed)
    capacities = np.linspace(1, 3, 12)
    costs = np.where(chance.uniform(1, 3, (30, 1)) <= capacities, capacities, np.inf)
    chosen, order = group_sections(costs), chance.permutation(30)
    assert np.isfinite(costs[np.arange(30), chosen]).all()
    assert group_sections(costs[order]).tolist() == chosen[order].tolist()
