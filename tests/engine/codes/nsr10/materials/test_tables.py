"""The limits on units, mortar and grout."""

import pytest
from pytest import approx

from tests.support import box, checks, result_of


def test_a_stated_grout_under_one_and_a_quarter_fm_fails():
    """D.3.5.3."""
    settings = {"walls.system": "reinforced", "walls.fm": 12}
    statuses = [
        checks(result_of(box(), settings | {"walls.fcr": fcr}), "grout-strength")[0]["status"] for fcr in (14, 15)
    ]
    assert statuses == ["fail", "pass"]


@pytest.mark.parametrize(("unit", "minimum"), [("clay-solid", 15), ("clay-horizontal", 3), ("clay-hollow", 5)])
def test_the_minimum_strength_of_units(unit, minimum):
    """D.10.3.2.1 and table D.10.3-1."""
    (check,) = checks(result_of(box(), {"walls.unit": unit, "walls.fcu": 10, "walls.fm": 4}), "unit-strength")
    assert check["ratio"] == approx(minimum / 10)


@pytest.mark.parametrize(("mortar", "status"), [(7.5, "fail"), (12.5, "pass")])
def test_mortar_must_be_of_type_s_or_stronger(mortar, status):
    """D.3.4 and table D.3.4-1: type N serves only in systems of grade DMI."""
    assert checks(result_of(box(), {"walls.fcp": mortar}), "mortar-strength")[0]["status"] == status
