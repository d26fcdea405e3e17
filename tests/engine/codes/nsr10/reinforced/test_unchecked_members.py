"""The lintels and control joints that the design of reinforced masonry does not cover."""

import aparejo
from tests.engine.codes.nsr10.plans import REINFORCED, failing_walls
from tests.support import box, checks, codes, result_of


def test_masonry_longer_than_its_control_joints_allow_is_pointed_out():
    """D.4.5.9.1: joints are at most 8 m apart."""
    assert "control-joint" in set(codes(result_of(box(9, 4), REINFORCED))) - set(
        codes(result_of(box(8, 4), REINFORCED))
    )


def test_lintels_that_the_model_counts_on_are_not_passed():
    """D.5.6: masonry lintels are not designed."""
    result = result_of(
        [*box(6, 6), aparejo.Opening((2.5, 0), (3.5, 0))], REINFORCED | {"analysis.model": "wide-column"}
    )
    assert not failing_walls(result) and checks(result, "coupling-beam")[0]["status"] == "not-checked"
