"""Regularity is measured on the walls as drawn, and a setting that the measure contradicts stops the pass."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, OF_2004, OF_2023, column, designed, house, one, unmet
from tests.support import corners, ring

CANOPY = {"slab_types.LIGHT.dead": 0.5, "slab_types.LIGHT.live": 0.4, "slab_types.LIGHT.diaphragm": "flexible"}
STRONG = {"walls.thickness": 0.2, "storeys.dead": 4.0}


def shop():
    """Walls on three sides of 6 × 9 m, and none along the street."""
    walls = [((0, 0), (0, 9)), ((0, 9), (6, 9)), ((6, 9), (6, 0)), ((0, 7), (4.5, 7))]
    return [*(aparejo.Wall(*ends) for ends in walls), aparejo.Beam((0, 0), (6, 0)), aparejo.Slab(corners(6, 9))]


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


def errors(result, code):
    return [str(message.text) for message in result.messages if (message.level, message.code) == ("error", code)]


def test_the_edge_ratio_is_that_of_a_rigid_floor_on_springs():
    """Walls of 4 m at y = 0 and 2 m at y = 6, and two of 6 m across them, each a cantilever with shear deformation."""
    ends = [((0, 0), (4, 0)), ((1, 6), (3, 6)), ((0, 0), (0, 6)), ((4, 0), (4, 6))]
    result = designed([*(aparejo.Wall(*each) for each in ends), aparejo.Slab(corners(4, 6))], OF_2023, BARE)
    long, short, across = (1 / (4 * (2.5 / length) ** 3 + 1.2 * 2.5 / length / 0.2) for length in (4, 2, 6))
    centre = 6 * short / (long + short)
    twist = (3 - centre) / (long * centre**2 + short * (6 - centre) ** 2 + 2 * across * 2**2)
    near, far = (1 / (long + short) + twist * (y - centre) for y in (0, 6))
    assert column(result, "regularity", "")[0] == approx(2 * far / (near + far), rel=1e-3)


def test_an_open_shop_front_contradicts_no_irregularities():
    result = designed(shop(), OF_2023, STRONG)
    (text,) = errors(result, "regularity-contradicted")
    assert "“strong-torsion”" in text and "limit is 1.3" in text
    assert result.verdict != "pass" and "regularity" in unmet(result)


def test_stating_it_ends_the_contradiction_and_lowers_the_drift_limit():
    result = designed(shop(), OF_2023, STRONG, {"seismic.irregularities": "strong-torsion"})
    assert not errors(result, "regularity-contradicted") and "regularity" not in unmet(result)
    assert one(result, "drift", member="X").capacity == approx(0.6 * 0.005)


def test_stating_a_milder_irregularity_is_not_enough():
    assert "regularity" in unmet(designed(shop(), OF_2023, STRONG, {"seismic.irregularities": "torsion"}))


def test_a_condition_of_2004_that_fails_as_measured_cannot_be_dismissed():
    long = house(16, 5)
    assert designed(long, OF_2004).verdict == "pass"
    result = designed(long, OF_2004, {"seismic.dismiss": [3]})
    assert result.verdict == "incomplete" and "3" in errors(result, "regularity-overruled")[0]


@pytest.mark.parametrize("edition", [OF_2004 | {"site.zone": "I"}, OF_2023])
def test_walls_that_stop_above_the_ground_make_a_weak_storey(edition):
    result = designed(open_ground_storey(), edition, STRONG, {"storeys.count": 3})
    assert result.verdict != "pass" and "weak-storey" in unmet(result)
    assert column(result, "regularity", "")[-1] >= 40 / 16 - 1e-9


@pytest.mark.parametrize("edition", [OF_2004, OF_2023])
def test_a_behaviour_factor_above_the_norms_stops_the_pass(edition):
    hollow = {"walls.unit": "concrete-hollow", "seismic.q": 2}
    assert unmet(designed(house(), edition, hollow)) == {"behaviour-factor"}
    assert designed(house(), edition, hollow, {"seismic.q": 1.5}).verdict == "pass"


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


@pytest.mark.parametrize("edition", [OF_2004, OF_2023])
@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_house_passes(edition, name):
    result = designed(ORDINARY[name], edition, {"storeys.count": 2}, CANOPY if "canopy" in name else {})
    assert result.verdict == "pass", unmet(result)


def test_a_room_on_the_roof_is_no_setback():
    room = [*ring(corners(4, 3), storeys=3), aparejo.Slab(corners(4, 3), storeys=3)]
    below = [aparejo.Wall(wall.start, wall.end, storeys=(1, 2)) for wall in house()[:-1]]
    result = designed([*below, aparejo.Slab(corners(8, 6), storeys=(1, 2)), *room], OF_2023, {"storeys.count": 3})
    assert not any("“setbacks”" in text for text in errors(result, "regularity-contradicted"))
    half = [*ring(corners(4, 6), storeys=3), aparejo.Slab(corners(4, 6), storeys=3)]
    result = designed([*below, aparejo.Slab(corners(8, 6), storeys=(1, 2)), *half], OF_2023, {"storeys.count": 3})
    assert any("“setbacks”" in text and "0.50" in text for text in errors(result, "regularity-contradicted"))
