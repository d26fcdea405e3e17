"""Beams and lintels pass their loads to their supports by the lever rule."""

import numpy as np
from pytest import approx

import aparejo
from aparejo import Beam, Opening, Partition
from tests.engine.analysis.test_tributary import areas
from tests.support import box, build, by_wall, codes, result_of


def test_a_beam_transfers_its_slab_to_its_two_ends():
    found = areas([*box(8, 4, type="A"), Beam((3, 0), (3, 4))], {"slab_types.A.span": "x"})
    assert found == approx({"MX1": 8, "MX2": 8, "MY1": 6, "MY2": 10})


def test_a_beam_on_a_beam_follows_the_lever_rule_twice():
    plain = [*box(8, 4), Beam((4, 0), (4, 4)), Beam((4, 1), (8, 1))]
    loaded = [*plain, Partition((5.5, 1), (6.5, 1), 0.1, storeys=2)]
    before, after = (
        aparejo.analyse(build(marks, {"storeys.count": 2})).gravity.axial[:4, 0] for marks in (plain, loaded)
    )
    assert after - before == approx(0.1 * 2.5 * 18 * np.array([0.375, 0.125, 0, 0.5]), abs=1e-6)


def test_a_lintel_transfers_its_slab_to_the_piers():
    found = areas([*box(6, 4, type="A"), Opening((1, 0), (3, 0))], {"slab_types.A.span": "y"})
    assert [found["MX1"], found["MX2"]] == approx([2 * 2, 4 * 2])


def test_a_beam_with_no_support_is_reported():
    result = result_of([*box(6, 4), Beam((2, 2), (4, 2), handle="B1")])
    assert "beam-unsupported" in codes(result)
    assert by_wall(result, "tributary_area")["MX1"] == approx(8)
