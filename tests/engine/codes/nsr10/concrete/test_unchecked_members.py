"""The concrete members that are reported as not checked."""

import pytest

import aparejo
from tests.engine.codes.nsr10.plans import CONCRETE, pinwheel
from tests.support import checks, codes, failing, result_of


@pytest.mark.parametrize(("storeys", "made"), [(2, True), (10, False)])
def test_walls_cast_as_one_section_pass_only_while_its_edge_is_lightly_stressed(storeys, made):
    """C.21.9.5.1: the joined section is not designed, so it passes only where it needs no element."""
    halves = [aparejo.Wall((2, 0), (4, 0)), aparejo.Wall((4, 0), (6, 0), thickness=0.2)]
    result = result_of([*halves, *pinwheel(4)[1:]], CONCRETE | {"storeys.count": storeys})
    assert ("joined-section" in failing(result)) != made
    assert ("joined-section" in codes(result)) == made


def test_a_wall_as_short_as_a_column_is_not_passed():
    """C.21.9.8: a pier up to 2.5 thicknesses long is detailed as a column."""
    result = result_of(pinwheel(0.6, 3.0), CONCRETE | {"walls.thickness": 0.25})
    assert {check["status"] for check in checks(result, "wall-pier")} == {"not-checked"}
