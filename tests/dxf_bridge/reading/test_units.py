"""The drawing unit is inferred, or checked, from the dimensions of the markup."""

import pytest

from tests.dxf_bridge.house import assert_is_the_house, codes, house, load, refused, save, verdict


@pytest.mark.parametrize("units", ["cm", "mm", "in"])
def test_a_unit_that_gives_no_building_is_refused_by_name(tmp_path, units):
    text = refused(save(house(), tmp_path), units=units).describe()
    assert f'units = "{units}"' in text and 'Did you mean units = "m"' in text


def test_metres_read_as_feet_do_not_pass(tmp_path):
    project = load(house(), tmp_path, units="ft")
    assert "units" in codes(project, "error") and verdict(project) != "pass"


def test_two_plausible_units_are_refused_and_stating_one_decides_it(tmp_path):
    document = house(place=lambda point: (point[0] / 0.3048, point[1] / 0.3048))
    document.header["$INSUNITS"] = 0
    message = refused(save(document, tmp_path))
    assert message.code == "units" and "m, ft" in message.describe()
    assert_is_the_house(load(document, tmp_path, units="ft"))
