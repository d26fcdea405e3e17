"""Bond beams up the height of a storey, and tie-columns at its openings."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import EDITIONS, designed, house, one, unmet
from tests.support import box


@EDITIONS
@pytest.mark.parametrize(("beams", "spacing"), [(0, 3.2), (1, 1.6)])
def test_bond_beams_are_at_most_three_metres_apart(edition, beams, spacing):
    """M 5.1.1 of 2004 and M 6.2.1.2 of 2023."""
    result = designed(box(), edition, {"storeys.height": 3.2, "reinforcement.intermediate_beams": beams})
    check = one(result, "bond-beam-spacing")
    assert (check.demand, check.capacity) == approx((spacing, 3))


@EDITIONS
def test_a_jamb_without_its_tie_column_fails(edition):
    """M 5.1.3 of 2004 and M 6.2.5 of 2023."""
    columns = [aparejo.TieColumn((x, y)) for x in (0, 2, 4, 6, 8) for y in (0, 3, 6)]
    result = designed([*house(), *columns, aparejo.Opening((0.6, 0), (1.6, 0))], edition)
    check = one(result, "opening-confinement")
    assert (check.demand, check.capacity) == (2, 0) and "tie-column-placement" in unmet(result)
