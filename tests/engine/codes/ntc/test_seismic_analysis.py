"""The choice of the method of analysis."""

import pytest

import aparejo
from tests.engine.codes.ntc.support import BARE, OF_2004, OF_2023, designed, house, one, unmet
from tests.support import corners


def test_the_static_method_has_a_height_limit():
    """S 2.2 of 2004 allows 20 m to an irregular building. S 6.2 of 2023 bars group A."""
    tall = {"storeys.count": 9, "storeys.height": 2.6}
    assert designed(house(), OF_2004, BARE, tall).response.method == "modal"
    forced = designed(house(), OF_2004, BARE, tall, {"analysis.method": "static"})
    assert (one(forced, "analysis-method").capacity, one(forced, "analysis-method").status) == (20, "fail")
    assert "analysis-method" in unmet(designed(house(), OF_2023, {"site.use_group": "A", "analysis.method": "static"}))


def test_a_flexible_roof_on_two_crossing_walls():
    walls = [aparejo.Wall((0, 1.5), (3, 1.5)), aparejo.Wall((1.5, 0), (1.5, 3))]
    settings = {"slab_types.ROOF.diaphragm": "flexible", "slab_types.ROOF.dead": 0.5}
    result = designed([*walls, aparejo.Slab(corners(3, 3), "ROOF")], OF_2004, settings)
    assert 0 < one(result, "shear", "MX1").ratio < 1


@pytest.mark.parametrize("edition", [OF_2004, OF_2023])
def test_the_modes_hold_90_percent_of_the_weight(edition):
    """S 9.1 of 2004 and S 7.2 of 2023."""
    modes = designed(house(), edition, {"storeys.count": 6, "analysis.method": "modal"}).to_dict("en")["modes"]
    assert min(sum(mode["mass_ratio"][axis] for mode in modes) for axis in "xy") >= 0.9
