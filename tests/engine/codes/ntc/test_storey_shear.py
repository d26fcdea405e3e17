"""The shear resistance and the wall density of a storey."""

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
    """M 4.1.12.1: the walls along X are 24 m of the 42 m that carry the floor."""
    result = designed(house(), OF_2023, BARE)
    check, x = one(result, "storey-shear-mean", member="X"), result.response.x
    assert check.demand == approx(0.8 * 1.1 * x.base_shear / x.reduction)
    assert check.capacity / KGF == approx(0.7 * (0.5 * 5 * 15 * 2400 + 0.3 * WEIGHT / KGF * 24 / 42))
