"""NTC-Sismo 2023, chapter 5: a setting that a measure contradicts stops the pass."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, CANOPY, OF_2023, STRONG, designed, errors, house, one, unmet
from tests.support import box, column, corners, ring, table_of


def shop():
    """Walls on three sides of 6 × 9 m, and none along the street."""
    walls = [((0, 0), (0, 9)), ((0, 9), (6, 9)), ((6, 9), (6, 0)), ((0, 7), (4.5, 7))]
    return [*(aparejo.Wall(*ends) for ends in walls), aparejo.Beam((0, 0), (6, 0)), aparejo.Slab(corners(6, 9))]


def test_the_edge_ratio_is_that_of_a_rigid_floor_on_springs():
    """The measure of S 5.2.1.

    Walls of 4 m at y = 0 and 2 m at y = 6, and two of 6 m across them, each a cantilever with shear deformation.
    """
    ends = [((0, 0), (4, 0)), ((1, 6), (3, 6)), ((0, 0), (0, 6)), ((4, 0), (4, 6))]
    result = designed([*(aparejo.Wall(*each) for each in ends), aparejo.Slab(corners(4, 6))], OF_2023, BARE)
    long, short, across = (1 / (4 * (2.5 / length) ** 3 + 1.2 * 2.5 / length / 0.2) for length in (4, 2, 6))
    centre = 6 * short / (long + short)
    rotation = (3 - centre) / (long * centre**2 + short * (6 - centre) ** 2 + 2 * across * 2**2)
    near, far = (1 / (long + short) + rotation * (y - centre) for y in (0, 6))
    assert column(result, "regularity", "")[0] == approx(2 * far / (near + far), rel=1e-3)


def test_an_open_shop_front_contradicts_no_irregularities():
    """S 5.2.2."""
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


def test_a_room_on_the_roof_is_no_setback():
    """S 5.3.1."""
    room = [*ring(corners(4, 3), storeys=3), aparejo.Slab(corners(4, 3), storeys=3)]
    below = [aparejo.Wall(wall.start, wall.end, storeys=(1, 2)) for wall in house()[:-1]]
    result = designed([*below, aparejo.Slab(corners(8, 6), storeys=(1, 2)), *room], OF_2023, {"storeys.count": 3})
    assert not any("“setbacks”" in text for text in errors(result, "regularity-contradicted"))
    half = [*ring(corners(4, 6), storeys=3), aparejo.Slab(corners(4, 6), storeys=3)]
    result = designed([*below, aparejo.Slab(corners(8, 6), storeys=(1, 2)), *half], OF_2023, {"storeys.count": 3})
    assert any("“setbacks”" in text and "0.50" in text for text in errors(result, "regularity-contradicted"))


LEAN_TO = [*house(), aparejo.Slab(corners(2, 6, 8), "LIGHT")]
COURTYARD = [(0, 0), (12, 0), (12, 8), (8, 8), (8, 4), (4, 4), (4, 8), (0, 8)]


@pytest.mark.parametrize(
    ("clause", "row", "marks", "settings", "value"),
    [
        ("S 5.2.3", 2, [*ring(COURTYARD), aparejo.Slab(COURTYARD)], {}, 4 / 8),
        ("S 5.2.4", 3, LEAN_TO, CANOPY, 1),
        ("S 5.2.5", 4, [*box(8, 6), aparejo.Void(corners(4, 3, 2, 1.5))], {}, 12 / 48),
        (
            "S 5.3.2",
            6,
            house(),
            {"storeys.count": 2, "walls.thickness": [0.15, 0.25]},
            None,
        ),
    ],
)
def test_a_measured_irregularity_lowers_the_drift_limit(clause, row, marks, settings, value):
    """S 5.2.3 (a recess), S 5.2.4 (a flexible slab), S 5.2.5 (a void) and S 5.3.2 (a stiffer storey above)."""
    result = designed(marks, OF_2023, BARE, settings)
    found, limit = (column(result, "regularity", "", occurrence)[row] for occurrence in (0, 1))
    assert table_of(result, "regularity").subjects[row].member == clause
    assert found > limit and (value is None or found == approx(value, rel=1e-4))
    assert one(result, "drift", None, 1, "X").capacity <= 0.8 * 0.005 * (1 + 1e-9)
