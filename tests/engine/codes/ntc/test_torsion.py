"""FAT against a rigid floor solved in three dimensions here, at each design eccentricity."""

import math
import random
from itertools import product

import numpy as np
import pytest
from pytest import approx

import aparejo
from engine.analysis.seismic_response import static_response
from engine.codes.ntc.combinations import load_combinations, wall_forces
from engine.codes.ntc.design import analyse_building
from engine.codes.ntc_cdmx_2004.edition import Edition2004
from tests.engine.codes.ntc.support import BARE, KGF, OF_2004, OF_2023, designed, house, one, unmet
from tests.support import column, corners

WIDTH, DEPTH, HEIGHT = 12.0, 8.0, 2.5


def lopsided(seed):
    chance = random.Random(seed)
    walls = [aparejo.Wall((1, y), (1 + chance.uniform(1.5, 9), y)) for y in (0, chance.uniform(2, 6), DEPTH)]
    walls += [aparejo.Wall((x, 0.5), (x, 0.5 + chance.uniform(1.5, 7))) for x in (0, 11, WIDTH)]
    return [*walls, aparejo.Slab(corners(WIDTH, DEPTH))]


def solved(result, accidental=0.1, combined=True):
    """The worst shear and displacement of each wall, under 100/30 at each pair of design eccentricities."""
    walls, modulus = result.project.building.walls, 600 * 60 * 98.0665
    shear_modulus = (0.4 if result.project.settings.general.code.endswith("2004") else 0.2) * modulus
    stiffness = np.array(
        [
            1
            / (4 * (HEIGHT / wall.length) ** 3 / (modulus * 0.15) + 1.2 * HEIGHT / (shear_modulus * 0.15 * wall.length))
            for wall in walls
        ]
    )
    rows = np.array(
        [(*wall.direction, wall.middle[0] * wall.direction[1] - wall.middle[1] * wall.direction[0]) for wall in walls]
    )
    flexibility = np.linalg.inv(rows.T @ (stiffness[:, None] * rows))
    centre = np.array([-flexibility[2, 1], flexibility[2, 0]]) / flexibility[2, 2]
    effects = []
    for axis, seismic in enumerate((result.response.x, result.response.y)):
        force, across = seismic.base_shear / seismic.reduction, 1 - axis
        static = (WIDTH / 2, DEPTH / 2)[across] - centre[across]
        shift = math.copysign(accidental * (WIDTH, DEPTH)[across], static)
        places = centre[across] + np.array([0.0, 1.5 * static + shift, static - shift])
        loads = force * np.array([(1 - axis, axis, place * (2 * axis - 1)) for place in places])
        effects.append(np.abs(stiffness * (loads @ flexibility @ rows.T)).max(axis=0))
    if not combined:
        return 1.1 * np.array(effects), stiffness
    return 1.1 * np.maximum(effects[0] + 0.3 * effects[1], effects[1] + 0.3 * effects[0]), stiffness


@pytest.mark.parametrize(("seed", "code"), list(product(range(4), (OF_2004, OF_2023))))
def test_one_storey_agrees_with_the_3d_solution(seed, code):
    """S 8.5 of 2004 and S 2.3 of 2023: the design eccentricities 1.5 es + ea and es - ea.

    Those are eqs. 2.3.1 of 2023, with the accidental torsion of eq. 2.3.3.
    """
    result = designed(lopsided(seed), code, BARE, {"analysis.method": "static"})
    expected, _stiffness = solved(result)
    assert column(result, "walls", "FAT").max() > 1.1
    assert [one(result, "shear", wall.id).demand for wall in result.project.building.walls] == approx(
        expected, rel=1e-6
    )


def test_the_factor_itself_is_the_3d_shear_over_the_direct():
    result = designed(lopsided(0), OF_2004, BARE)
    alone, stiffness = solved(result, combined=False)
    walls, force = result.project.building.walls, result.response.x.base_shear / result.response.x.reduction
    along_x = np.array([wall.id.startswith("MX") for wall in walls])
    direct = 1.1 * force * stiffness[along_x] / stiffness[along_x].sum()
    assert column(result, "walls", "FAT")[along_x] == approx(alone[0][along_x] / direct)


@pytest.mark.parametrize("method", ["static", "modal"])
def test_no_wall_of_a_tall_building_gets_less_than_the_3d_analysis_gives(method):
    result = designed(lopsided(0), OF_2004, {"storeys.count": 5, "analysis.method": method})
    model = result.response.model
    shears = column(result, "static-modal", "V", 0 if method == "static" else 2)[1::2] * 1000 * KGF
    pushed = static_response(model, np.array([0.0, 1.0]), -np.diff(shears, append=0.0)).with_accidental_torsion(
        np.full(5, 0.1 * WIDTH)
    )
    # A modal run has no floor forces, so only its accidental torsion is compared.
    minimum = pushed.with_torsion(model.axial) if method == "static" else np.abs(model.axial @ pushed.torsion_shape)
    earthquake = analyse_building(model.building, Edition2004(model.building.specs))[-1]
    forces, _service = wall_forces(earthquake, list(load_combinations(1.4, 1.4).values())[1:9])
    assert (np.ptp(forces.axial, axis=1) / 2 >= 1.1 * minimum - 1e-6).all()


def test_drift_covers_the_3d_solution():
    result = designed(lopsided(1), OF_2004, BARE)
    shears, stiffness = solved(result)
    worst = (shears / 1.1 / stiffness).max() * 2 / HEIGHT
    found = max(one(result, "drift", member=axis).demand for axis in "XY")
    assert worst * (1 - 1e-9) <= found < 1.1 * worst


def test_a_skew_wall_is_a_little_above_the_3d_solution():
    result = designed([*lopsided(2), aparejo.Wall((4, 6.6), (6, 7.6))], OF_2004, BARE)
    expected, _stiffness = solved(result)
    ratios = np.array([one(result, "shear", wall.id).demand for wall in result.project.building.walls]) / expected
    assert ratios.min() > 0.999999 and ratios.max() < 1.15


def test_a_turned_plan_gives_the_same_checks():
    def turned(mark):
        def turn(point):
            return (point[0] * 0.96 - point[1] * 0.28 + 40, point[0] * 0.28 + point[1] * 0.96 - 7)

        if isinstance(mark, aparejo.Slab):
            return aparejo.Slab([turn(point) for point in mark.outline])
        return aparejo.Wall(turn(mark.start), turn(mark.end))

    results = [designed(marks, OF_2004, {"storeys.count": 3}) for marks in (lopsided(3), map(turned, lopsided(3)))]
    for name in ("shear", "flexure", "drift"):
        first, second = (
            sorted(check.ratio or 0 for check in result.checks if check.name == name) for result in results
        )
        assert first == approx(second, rel=0.01)


def test_fat_leaves_gravity_alone():
    result = designed(house(), OF_2004, BARE, {"checks.combinations": "seismic"})
    area = result.response.gravity.takedown.area[0]
    assert column(result, "walls", "FAT")[0] > 1.05
    assert one(result, "axial", "MX1").demand == approx(1.1 * (5 + 1) * area)
    assert one(result, "shear", "MX1").axial == approx((5 + 1) * area)


def test_the_accidental_eccentricity_of_2023_grows_with_height():
    """S 2.3, eq. 2.3.2."""
    result = designed(house(), OF_2023, {"storeys.count": 3})
    assert column(result, "storey-torsion", "ea/b") == approx(np.repeat([0.05, 0.075, 0.1], 2))


def test_a_light_porch_does_not_take_the_torsion_from_a_rigid_floor():
    porch = [aparejo.Slab(corners(2, 1, 5, DEPTH), "LIGHT")]
    light = {"diaphragm": "flexible", "dead": 0.3, "live": 0.4, "live_seismic": 0.2}
    result = designed([*lopsided(1), *porch], OF_2004, BARE, {"slab_types": {"LIGHT": light}})
    expected, _stiffness = solved(result)
    found = np.array([one(result, "shear", wall.id).demand for wall in result.project.building.walls])
    assert (found >= 0.98 * expected).all() and found.sum() < 1.3 * expected.sum()
    assert "torsion" not in unmet(result)


def test_a_flexible_roof_has_no_torsion():
    marks = [*house()[:-1], aparejo.Slab(corners(8, 6), storeys=1), aparejo.Slab(corners(8, 6), "LIGHT", storeys=2)]
    result = designed(marks, OF_2004, {"storeys.count": 2, "slab_types.LIGHT.diaphragm": "flexible"})
    factors = column(result, "walls", "FAT")
    assert factors[:6].max() > 1.05 and factors[6:] == approx(1) and result.verdict == "pass"
