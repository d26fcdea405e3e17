"""The choice of section types for many members."""

import numpy as np
import pytest

from engine.design.section_catalogue import Catalogue, Selection


@pytest.mark.parametrize(("may_shrink", "chosen"), [(True, 0), (False, 2)])
def test_a_section_is_reduced_only_while_it_may_shrink(may_shrink, chosen):
    sizes = np.array([1.0, 2.0, 3.0])
    selection = Selection(Catalogue({}, sizes, sizes), sizes[None], np.array([2]))
    assert selection.choose(0.9 / sizes[None], may_shrink).chosen.tolist() == [chosen]
