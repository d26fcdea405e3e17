"""NTC-Mampostería 2023, against its formulas worked out here in kgf and cm."""

import numpy as np
from pytest import approx

from tests.engine.codes.ntc.support import HARD, KGF, KGF_CM2, OF_2023, area, designed, house, one, slender, steel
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
    """M 3.1.2.3.1, with the eccentricity of eq. 3.1.2.2.2."""
    assert column(designed(house(), OF_2023, {"walls.thickness": 0.11}), "walls", "FE")[:2] == approx(
        [slender(11, 1, 11 / 6), slender(11, 0.8, 0)]
    )
    assert column(designed(house(), OF_2023, {"floors.bearing": 0.04}), "walls", "FE")[0] == approx(
        slender(15, 1, 7.5 - 4 / 3)
    )


def test_shear_of_2023():
    """M 6.5.1: VmR by M 6.5.2 with f of M 6.5.2.4, plus VsR by M 6.5.3.4.

    Those are eqs. 6.5.1.1, 6.5.2.1 and 6.5.3.4.1, with FR by M 4.1.6.4. Under tension VmR is zero (M 6.5.1.3, M
    6.5.2.3).
    """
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
    """M 6.5.2.2."""
    result = designed(house(), OF_2023, {"walls.vm": "1 MPa"})
    assert result.verdict == "pass" and all(each.data["wires"] for each in result.design.wall_steel.values())


def test_the_limits_on_horizontal_steel():
    """M 6.5.3: ph fyh from 3 kgf/cm² to 0.15 f'm, six courses apart at most; and 0.05 hj t by M 6.5.3.3.2.

    The minimum is M 6.5.3.3.1, and the spacing M 6.5.3.2.1.
    """
    result = designed(box(), OF_2023, {"reinforcement.all_walls": True})
    assert one(result, "horizontal-steel", "MX1").demand / KGF_CM2 == approx(3)
    assert one(result, "horizontal-steel-limit", "MX1").capacity / KGF_CM2 == approx(0.15 * 60)
    assert one(result, "horizontal-steel-spacing", "MX1").capacity == approx(6 * 0.07)
    assert one(result, "horizontal-steel-joint", "MX1").capacity * 1e4 == approx(0.05 * 1 * 15)


def test_mesh():
    """M 6.5.4: η = 0.5, with fyh of at most 5000 kgf/cm² (M 6.5.4.1.3)."""
    result = designed(house(), OF_2023, {"reinforcement.horizontal": "mesh", "reinforcement.all_walls": True})
    own = steel(result, "MX1", 1)
    strength = area(own["wires"], own["wire_size"]) / (15.24 * 15) * 5000
    assert 2.5 <= strength < 6 and column(result, "walls", "VsR")[0] == approx(0.7 * 0.5 * strength * 15 * 800)


def test_the_end_zones_of_a_tie_column():
    """M 6.2.3.2: stirrups at half of 15 cm, over a sixth of a storey of 3 m."""
    zone = designed(box(), OF_2023, {"storeys.height": 3}).design.columns[0].type.end_zone
    assert (zone.spacing, zone.length) == approx((0.075, 0.5))


def test_a_bar_is_at_most_a_sixth_of_the_shorter_side():
    """M 4.2.2.1.2: 25 mm in a wall of 15 cm, which a No. 8 exceeds."""
    results = (designed(box(), OF_2023, {"steel.MX1.bars": 4, "steel.MX1.bar_size": size}) for size in (6, 8))
    assert [one(result, "tie-column-steel-limit", "MX1").capacity > 0 for result in results] == [True, False]
