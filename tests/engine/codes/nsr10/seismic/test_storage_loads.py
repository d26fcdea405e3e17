"""A.4.3: a floor with the live load of a store earns no pass until its seismic live load is stated."""

import pytest
from pytest import approx

from tests.support import WEIGHTLESS, box, checks, codes, result_of


def test_a_storage_load_without_live_seismic_stops_the_pass():
    """A.4.3, from the 6 kN/m² of light storage in table B.4.2.1-1."""
    result = result_of(box(), {"storeys.live": 6})
    (check,) = checks(result, "storage-weight")
    assert (result["verdict"], check["status"], check["clause"]) == ("incomplete", "not-checked", "A.4.3")
    assert "storage-weight" in codes(result)
    assert result_of(box(), {"storeys.live": 5.9})["verdict"] == "pass"


@pytest.mark.parametrize("key", ["storeys.live_seismic", "slab_types.STORE.live_seismic"])
@pytest.mark.parametrize("stated", [0, 1.5])
def test_any_stated_value_settles_it_and_is_weighed(key, stated):
    result = result_of(box(type="STORE"), WEIGHTLESS | {"slab_types.STORE.live": 6, key: stated})
    assert result["verdict"] == "pass"
    assert result["storeys"][0]["weight"] == approx(3.6 * 3 * (5 + stated))


def test_a_value_for_another_slab_type_does_not_settle_it():
    settings = {"slab_types.STORE.live": 6, "slab_types.OTHER.live": 7, "slab_types.OTHER.live_seismic": 0}
    assert checks(result_of(box(type="STORE"), settings), "storage-weight")
