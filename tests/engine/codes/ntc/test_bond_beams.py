"""Bond beams, against figures worked out here in kgf and cm."""

import math
from itertools import pairwise

from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import EDITIONS, KGF, OF_2004, OF_2023, area, designed, house, one, unmet
from tests.support import corners, ring

SHEETING = {"slab_types.LIGHT.dead": 0.3, "slab_types.LIGHT.live": 0.4, "slab_types.LIGHT.diaphragm": "flexible"}
SHEETING |= {"slab_types.LIGHT.roof": True, "slab_types.LIGHT.live_seismic": 0.2, "walls.unit_weight": 18}


def shed(length):
    return [*ring(corners(length, 4)), aparejo.Slab(corners(length, 4), "LIGHT")]


def test_out_of_plane_flexure_under_a_light_roof():
    """C 5.2.2.

    In zone II the reduced ordinate is at most 0.32 / (2 × 0.9), since the roof is not rigid.
    """
    result = designed(shed(4), OF_2004, SHEETING)
    check, kind = one(result, "bond-beam-lateral-flexure", "MX1"), result.design.bond_beams["MX1", 1]
    width, depth = kind.width * 100, kind.depth * 100
    supported_weights = 18 * 0.15 * 2.5 / 2 + (0.3 + 0.2) * 4 / 4 + 24 * kind.width * kind.depth
    assert check.demand == approx(1.1 * 0.32 / 1.8 * supported_weights * 4**2 / 8)
    bar = kind.bar_size * 2.54 / 8
    steel, effective = kind.bars // 2 * math.pi / 4 * bar**2, width - 2 - 0.635 - bar / 2
    index = steel * 4200 / (0.85 * 200 * depth * effective)
    assert check.capacity / KGF * 100 == approx(0.9 * steel * 4200 * effective * (1 - index / 2))
    assert result.verdict == "pass"


@EDITIONS
def test_a_long_wall_under_roof_sheeting_fails_until_cross_walls_hold_it(edition):
    stated = {"seismic.irregularities": "flexible-diaphragm"} if edition is OF_2023 else {}
    assert "bond-beam-lateral-flexure" in unmet(designed(shed(20), edition, SHEETING, stated))
    across = [aparejo.Wall((x, 0), (x, 4)) for x in (4, 8, 12, 16)]
    assert designed([*shed(20), *across], edition, SHEETING, stated).verdict == "pass"


@EDITIONS
def test_a_bond_beam_has_one_section_along_its_run_and_crosses_the_door(edition):
    stops = [0, 2, 3, 8]
    (first, _door, second) = (((a, 0), (b, 0)) for a, b in pairwise(stops))
    marks = [aparejo.Wall(*first, thickness=0.2), aparejo.Wall(*second), *house()[1:]]
    result = designed(marks, edition)
    assert result.design.bond_beams["MX1", 1] == result.design.bond_beams["MX2", 1]
    assert result.design.bond_beams["MX2", 1].width == approx(0.2)
    assert "bond-beam-ring" not in unmet(result)


def test_out_of_plane_shear_is_taken_by_the_concrete_alone():
    """C 5.5.3, for two No. 3 bars on each face of a beam of 15 × 20 cm. It is too shallow for a size effect."""
    result = designed(shed(4), OF_2004, SHEETING, {"confinement.beam_depth": 0.2})
    kind, effective = result.design.bond_beams["MX1", 1], 15 - 2 - 0.635 - 0.9525 / 2
    assert (kind.width, kind.depth, kind.bars, kind.bar_size) == (0.15, 0.2, 4, 3)
    expected = 0.75 * 2 * (area(2, 3) / (20 * effective)) ** (1 / 3) * math.sqrt(200) * 20 * effective
    assert one(result, "bond-beam-lateral-shear", "MX1").capacity / KGF == approx(expected)
