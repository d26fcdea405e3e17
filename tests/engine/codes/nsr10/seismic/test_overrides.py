"""The engineer's overrides against what was measured."""

import pytest

from aparejo import Slab
from tests.engine.codes.nsr10.seismic.support import CONCRETE, ELL, LOPSIDED, TWO
from tests.support import box, failing, result_of, ring


@pytest.mark.parametrize(
    ("marks", "settings"),
    [
        (LOPSIDED, {"seismic.dismiss": ["1aP", "1bP"]}),
        (LOPSIDED, {"seismic.phi_p": 0.9}),
        ([*ring(ELL), Slab(ELL)], {"seismic.dismiss": ["2P"]}),
        (box(6, 6), TWO | {"walls.thickness": [0.12, 0.25], "seismic.phi_a": 1}),
        (box(2, 3), CONCRETE | {"seismic.phi_r": 1}),
        (box(6, 6), {"seismic.cracked_drift": True}),
        (box(6, 6), {"seismic.drift_limit": "1 %"}),
    ],
)
def test_a_setting_against_a_measure_stops_the_pass(marks, settings):
    """Against table A.3-6, table A.3-7, A.3.3.8.2, A.6.4.1.1 and A.6.4.1.3."""
    assert "setting-contradicted" in failing(result_of(marks, settings))


@pytest.mark.parametrize(
    ("marks", "settings"),
    [
        (box(6, 6), {"seismic.phi_p": 1, "seismic.phi_a": 1, "seismic.dismiss": ["1aP"]}),
        ([*ring(ELL), Slab(ELL)], {"seismic.phi_p": 0.8}),
        ([*ring(ELL), Slab(ELL)], {"seismic.dismiss": ["2P"], "site.municipality": "Ibagué"}),
        (box(6, 6), CONCRETE | {"storeys.count": 4, "storeys.dead": [5, 12, 5, 5], "seismic.dismiss": ["2A"]}),
        (box(6, 6), CONCRETE | {"seismic.cracked_drift": True}),
    ],
)
def test_a_setting_that_the_code_allows_is_taken(marks, settings):
    assert "setting-contradicted" not in failing(result_of(marks, settings))
