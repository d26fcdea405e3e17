"""The code's own exceptions to its tables of irregularities."""

import numpy as np
import pytest

import aparejo
from aparejo import Slab, Wall
from engine.codes.nsr10.regularity.exemptions import exemption_of
from tests.engine.codes.nsr10.seismic.support import TWO, found
from tests.support import box, build, corners, failing, ring


def test_an_attic_may_be_dismissed():
    """Table A.3-7 exempts a one-storey attic from 3A."""
    attic = [Wall((3, 0), (3, 6)), Wall((0, 3), (3, 3))]
    lower = [*ring(corners(9, 6), storeys=1), Slab(corners(9, 6), storeys=1), *attic]
    marks = [*lower, *ring(corners(3, 6), storeys=2), Slab(corners(3, 6), storeys=2)]
    assert "3A" in found(marks, TWO)
    dismissed = aparejo.design(build(marks, TWO | {"seismic.dismiss": ["3A"]})).to_dict("en")
    assert "setting-contradicted" not in failing(dismissed)


@pytest.mark.parametrize(("drifts", "holds"), [((1.29, 1, 1, 1), True), ((1.31, 1, 1, 1), False), ((2, 2, 2, 1), True)])
def test_even_drifts_exempt_a_mass_irregularity(drifts, holds):
    """A.3.3.5.1: each storey but the top two drifts less than 1.3 times the one above."""
    building = build(box(), {"storeys.count": 4}).building
    exemption = exemption_of("2A", (2,), building, np.column_stack([drifts, np.ones(4)]))
    assert (exemption.clause, exemption.holds) == ("A.3.3.5.1", holds)
