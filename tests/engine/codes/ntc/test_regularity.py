"""Regularity is measured on the walls as drawn, under either edition."""

import pytest

import aparejo
from tests.engine.codes.ntc.support import CANOPY, OF_2004, OF_2023, STRONG, designed, house, unmet
from tests.support import column, corners


def open_ground_storey():
    """16 m of wall each way at the ground. Upstairs 24 m more along X and 18 m along Y stand on beams."""
    piers = [((x, y), (x + 4, y)) for x in (1, 7) for y in (0, 9)]
    piers += [((x, y), (x, y + 4)) for x in (0, 12) for y in (0, 5)]
    inner = [((0, 3), (12, 3)), ((0, 6), (12, 6)), ((4, 0), (4, 9)), ((8, 0), (8, 9))]
    return [
        *(aparejo.Wall(*ends) for ends in piers),
        *(aparejo.Wall(*ends, storeys=(2, 3)) for ends in inner),
        *(aparejo.Beam(*ends) for ends in inner),
        aparejo.Slab(corners(12, 9)),
    ]


ORDINARY = {
    "windows that do not line up": [
        *house(),
        *(aparejo.Opening((1, y), (2, y), storeys=1) for y in (0, 6)),
        *(aparejo.Opening((1.6, y), (2.8, y), storeys=2) for y in (0, 6)),
    ],
    "eaves": [
        *house()[:-1],
        aparejo.Slab(corners(8, 6), storeys=1),
        aparejo.Slab(corners(9, 7, -0.5, -0.5), storeys=2),
    ],
    "a light canopy": [*house(), aparejo.Slab(corners(2, 1, 3, -1), "LIGHT", storeys=1)],
}


@pytest.mark.parametrize("edition", [OF_2004 | {"site.zone": "I"}, OF_2023])
def test_walls_that_stop_above_the_ground_make_a_weak_storey(edition):
    """S 6.3 of 2004 and S 5.3.3 of 2023."""
    result = designed(open_ground_storey(), edition, STRONG, {"storeys.count": 3})
    assert result.verdict != "pass" and "weak-storey" in unmet(result)
    assert column(result, "regularity", "")[-1] >= 40 / 16 - 1e-9


@pytest.mark.parametrize("edition", [OF_2004, OF_2023])
def test_a_behaviour_factor_above_the_norms_stops_the_pass(edition):
    """S 5 of 2004 and S 4.3 of 2023 give hollow units Q = 1.5."""
    hollow = {"walls.unit": "concrete-hollow", "seismic.q": 2}
    assert unmet(designed(house(), edition, hollow)) == {"behaviour-factor"}
    assert designed(house(), edition, hollow, {"seismic.q": 1.5}).verdict == "pass"


@pytest.mark.parametrize("edition", [OF_2004, OF_2023])
@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_house_passes(edition, name):
    result = designed(ORDINARY[name], edition, {"storeys.count": 2}, CANOPY if "canopy" in name else {})
    assert result.verdict == "pass", unmet(result)
