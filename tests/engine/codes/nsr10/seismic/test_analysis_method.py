"""The choice between the static and the modal method."""

import pytest

import aparejo
from aparejo import Slab
from tests.engine.codes.nsr10.seismic.support import ELL
from tests.support import build, failing, result_of, ring


@pytest.mark.parametrize(
    ("settings", "method"),
    [
        ({"storeys.count": 8}, "modal"),
        ({"storeys.count": 6}, "static"),
        ({"storeys.count": 3, "storeys.dead": [5, 12, 5]}, "modal"),
        ({"storeys.count": 8, "site.municipality": "Ibagué"}, "static"),
    ],
)
def test_the_method_follows_the_hazard_the_height_and_the_regularity(settings, method):
    """A.3.4.2."""
    assert aparejo.analyse(build([*ring(ELL), Slab(ELL)], settings)).method == method


def test_a_method_that_is_not_allowed_fails():
    """A.3.4.2: an irregular building of eight levels needs the modal method."""
    assert "analysis-method" in failing(
        result_of([*ring(ELL), Slab(ELL)], {"storeys.count": 8, "analysis.method": "static"})
    )
