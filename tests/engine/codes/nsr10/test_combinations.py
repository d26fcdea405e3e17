"""B.2.4.2: the load combinations for strength design."""

import pytest

from engine.codes.nsr10.combinations import load_combinations


@pytest.mark.parametrize("combines_100_30", [False, True])
def test_the_full_set_without_wind(combines_100_30):
    """B.2.4.2, as factors on D, L, Lr, Ex and Ey. L is not halved as B.2.4.2.1 would allow."""
    gravity = [(1.4, 0, 0, 0, 0), (1.2, 1.6, 0.5, 0, 0), (1.2, 1, 1.6, 0, 0)]
    senses = [(1, 0), (-1, 0), (0, 1), (0, -1)]
    seismic = [(dead, live, 0, *sense) for dead, live in ((1.2, 1), (0.9, 0)) for sense in senses]
    found = load_combinations(combines_100_30)
    assert [(each.dead, each.live, each.roof_live, *each.earthquake) for each in found] == gravity + seismic
    assert ["0.3E" in each.name for each in found] == [False] * 3 + [combines_100_30] * 8
