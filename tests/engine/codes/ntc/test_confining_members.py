"""Tie-columns, bond beams and lintels, against figures worked out here in kgf and cm."""

import math
from itertools import pairwise

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import KGF, KGF_CM2, OF_2004, OF_2023, column, designed, house, one, unmet
from tests.support import box, corners, random_house, ring

EDITIONS = pytest.mark.parametrize("edition", [OF_2004, OF_2023])
SHEETING = {"slab_types.LIGHT.dead": 0.3, "slab_types.LIGHT.live": 0.4, "slab_types.LIGHT.diaphragm": "flexible"}
SHEETING |= {"slab_types.LIGHT.roof": True, "slab_types.LIGHT.live_seismic": 0.2, "walls.unit_weight": 18}


def shed(length):
    return [*ring(corners(length, 4)), aparejo.Slab(corners(length, 4), "LIGHT")]


@EDITIONS
@pytest.mark.parametrize(("side", "count"), [(3.6, 2), (3.72, 3)])
def test_tie_columns_lie_within_one_and_a_half_clear_heights(edition, side, count):
    """Storeys of 2.50 m under a slab of 0.10 m give 3.60 m."""
    result = designed(box(side, side), edition)
    assert {len(wall.tie_columns) for wall in result.project.building.walls} == {count}
    assert one(result, "tie-column-spacing", "MX1").capacity == approx(3.6)


@pytest.mark.parametrize(("fc", "factor"), [(200, 8000), (250, 14000)])
def test_lintels_and_slab_strips_are_concrete(fc, factor):
    def analysed(fm):
        return designed(house(), OF_2023, {"confinement.fc": f"{fc} kg/cm2", "walls.fm": f"{fm} kg/cm2"})

    for fm in (30, 60):
        lintels = analysed(fm).design.response.model.moduli.lintels
        assert lintels.elastic / KGF_CM2 == approx(factor * math.sqrt(fc))


@EDITIONS
def test_ten_bars_do_not_fit_in_a_short_tie_column(edition):
    """Five pairs of No. 3 need 2 (2 + 0.635) + 5 × 0.95 + 4 × 2.5 = 20.03 cm, so the tie-column grows to 25."""
    result = designed(house(), edition, {"steel.MX1.bars": 10, "steel.MX1.bar_size": 3, "walls.thickness": 0.14})
    assert result.design.wall_steel["MX1", 1].data["tie_column_depth"] == approx(0.25)


@EDITIONS
@pytest.mark.parametrize("seed", range(3))
def test_chosen_bars_fit_and_come_in_few_kinds(edition, seed):
    marks = [mark for mark in random_house(seed)[0] if not getattr(mark, "type", None)]
    result = designed(marks, edition, {"storeys.count": 5, "walls.thickness": 0.14, "walls.vm": "3 kg/cm2"})
    for kind in result.design.column_types:
        bar = kind.bar_size * 2.54 / 8
        pairs = math.ceil(kind.bars / 2)
        assert 2 * (2 + 0.635) + pairs * bar + (pairs - 1) * max(2.5, bar) <= kind.depth * 100 + 1e-6
    steel = [each.data for each in result.design.wall_steel.values() if each.data["wires"]]
    assert 0 < len({(each["wires"], each["wire_size"], each["wire_spacing"]) for each in steel}) <= 4


@EDITIONS
def test_too_little_cover_fails(edition):
    assert "cover" in unmet(designed(house(), edition, {"confinement.cover": "1.5 cm"}))


def test_the_sideways_bending_of_a_bond_beam_under_a_light_roof():
    """In zone II the reduced ordinate is at most 0.32 / (2 × 0.9), since the roof is not rigid."""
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


def test_a_slab_strip_is_no_thicker_than_the_floors_weight_allows():
    light = {"storeys.dead": 3.0, "storeys.count": 3}
    doors = [*house(), *(aparejo.Opening((1.5, y), (2.5, y), height=2.5) for y in (0, 3, 6))]
    stated, possible = (designed(doors, OF_2023, light, {"floors.thickness": each}) for each in (0.3, 3.0 / 24))
    assert "slab-strip-thinned" in {message.code for message in stated.messages}
    assert column(stated, "drifts", "Δ") == approx(column(possible, "drifts", "Δ"))
