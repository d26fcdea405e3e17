"""NTC-Mampostería 2023, against its formulas worked out here in kgf and cm."""

import numpy as np
from pytest import approx

from tests.engine.codes.ntc.support import HARD, KGF, KGF_CM2, OF_2023, designed, house, one, slender, steel
from tests.support import box, column, random_house


def expected_2023(wall, own, axial):
    length, load, ratio = wall.length * 100, axial / KGF, 250 / (wall.length * 100)
    gross, q = 15 * length, min(own["horizontal_ratio"] * 6000, 6)
    masonry = 0.7 * min(0.5 * 3 * gross + 0.3 * load, 4.5 * gross) * np.interp(ratio, (0.2, 1), (1.5, 1)) * (load >= 0)
    if not q:
        return masonry
    k0, k1 = np.interp(ratio, (1, 1.5), (1.3, 1)), 1 - 0.045 * q
    efficiency = masonry / (0.7 * q * gross) * (k0 * k1 - 1) + 0.55 if load >= 0 else k1 * 0.55
    return masonry + 0.7 * efficiency * q * gross


def test_fe_of_a_slender_wall_and_of_a_short_bearing():
    """M 3.1.2.3."""
    assert column(designed(house(), OF_2023, {"walls.thickness": 0.11}), "walls", "FE")[:2] == approx(
        [slender(11, 1, 11 / 6), slender(11, 0.8, 0)]
    )
    assert column(designed(house(), OF_2023, {"floors.bearing": 0.04}), "walls", "FE")[0] == approx(
        slender(15, 1, 7.5 - 4 / 3)
    )


def test_shear_of_2023():
    """M 6.5.1: VmR by M 6.5.2 with f of M 6.5.2.4, plus VsR by M 6.5.3.4."""
    marks, _settings = random_house(1)
    marks = [mark for mark in marks if not getattr(mark, "thickness", None) and not getattr(mark, "type", None)]
    result = designed(marks, OF_2023, HARD, {"storeys.count": 5, "site.c": 1.2})
    checks = [(wall, one(result, "shear", wall.id, wall.storey)) for wall in result.project.building.walls]
    assert {bool(steel(result, wall.id, wall.storey)["wires"]) for wall, _check in checks} == {True, False}
    assert any(check.axial < 0 for _wall, check in checks)
    for wall, check in checks:
        assert check.capacity / KGF == approx(
            expected_2023(wall, steel(result, wall.id, wall.storey), check.axial), rel=1e-4
        )


def test_a_strong_masonry_needs_horizontal_steel_in_2023():
    result = designed(house(), OF_2023, {"walls.vm": "1 MPa"})
    assert result.verdict == "pass" and all(each.data["wires"] for each in result.design.wall_steel.values())


def test_the_limits_on_horizontal_steel():
    """M 6.5.3: ph fyh from 3 kgf/cm² to 0.15 f'm, six courses apart at most; and 0.05 hj t by M 6.5.3.3.2."""
    result = designed(box(), OF_2023, {"reinforcement.all_walls": True})
    assert one(result, "horizontal-steel", "MX1").demand / KGF_CM2 == approx(3)
    assert one(result, "horizontal-steel-limit", "MX1").capacity / KGF_CM2 == approx(0.15 * 60)
    assert one(result, "horizontal-steel-spacing", "MX1").capacity == approx(6 * 0.07)
    assert one(result, "horizontal-steel-joint", "MX1").capacity * 1e4 == approx(0.05 * 1 * 15)
