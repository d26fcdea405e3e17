"""The shear resistance and the wall density of a storey."""

import math

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, HARD, KGF, OF_2004, OF_2023, WEIGHT, designed, house, one
from tests.support import column


def test_storey_resistance_and_density():
    result = designed(house(), OF_2004, BARE)
    loads = 6 * result.response.gravity.takedown.area[:3].sum() / KGF
    assert one(result, "storey-shear", member="X").capacity / KGF == approx(0.7 * (0.5 * 5 * 15 * 2400 + 0.3 * loads))
    shear = result.response.x.base_shear / result.response.x.reduction / KGF
    assert column(result, "density", "d")[0] == approx(100 * 24 * 0.15 / 48)
    assert column(result, "density", "V/(FR v'm Ap)")[0] == approx(100 * shear / (0.7 * 5 * 48e4))


def test_storey_resistance_keeps_the_sign_of_axial_forces():
    """Taking each wall's worst load at once, as the design of the walls does, would give less."""
    marks = [*house(), *(aparejo.Opening((3, y), (5, y), height=2.1, sill=0) for y in (0, 6))]
    result = designed(marks, OF_2004, HARD, {"analysis.method": "modal"})
    rising, falling = (column(result, "walls", "P", occurrence) for occurrence in (1, 2))
    assert rising[0] == approx(falling[1], rel=0.01) and abs(rising[0] - falling[0]) > 1000
    assert column(result, "storey-resistance", "ΣVmRE+")[0] * 1000 > column(result, "walls", "VmR")[:5].sum()


def test_the_storey_check_of_2023_takes_the_mean_axial_stress():
    """M 4.1.10.1 and M 4.1.12.1: the walls along X are 24 m of the 42 m that carry the floor."""
    result = designed(house(), OF_2023, BARE)
    check, x = one(result, "storey-shear-mean", member="X"), result.response.x
    assert check.demand == approx(0.8 * 1.1 * x.base_shear / x.reduction)
    assert check.capacity / KGF == approx(0.7 * (0.5 * 5 * 15 * 2400 + 0.3 * WEIGHT / KGF * 24 / 42))


@pytest.mark.parametrize(("angle", "share"), [(14, 1), (30, 0.75)])
def test_a_wall_within_15_degrees_counts_in_full(angle, share):
    """M 6.3.3 of 2023. A wall beyond that counts by its squared cosine."""
    end = (1 + 2 * math.cos(math.radians(angle)), 1 + 2 * math.sin(math.radians(angle)))
    result = designed([*house(), aparejo.Wall((1, 1), end)], OF_2023, BARE)
    stress = WEIGHT / KGF / (15 * 4400)
    expected = 0.7 * (0.5 * 5 + 0.3 * stress) * 15 * (2400 + share * 200)
    assert one(result, "storey-shear-mean", member="X").capacity / KGF == approx(expected, rel=1e-4)
