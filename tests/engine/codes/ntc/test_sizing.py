"""The choice of reinforcement."""

import math
from operator import itemgetter

import pytest

from tests.engine.codes.ntc.support import EDITIONS, HARD, OF_2004, UNCOUPLED, designed, house, one, steel
from tests.support import random_house


def test_no_lighter_kind_of_the_buildings_steel_passes():
    result = designed(house(), OF_2004, HARD, UNCOUPLED)
    own, kinds = steel(result, "MX1", 1), [each.data for each in result.design.wall_steel.values()]
    assert {one(result, name, "MX1", 1).status for name in ("shear", "flexure", "axial")} == {"pass"}
    fixed = {}
    for weight, keys in (
        ("steel_area", ("bars", "bar_size")),
        ("horizontal_ratio", ("wires", "wire_size", "wire_spacing")),
    ):
        next_lighter = max((kind for kind in kinds if kind[weight] < own[weight]), key=itemgetter(weight))
        fixed |= {key: next_lighter[key] for key in keys}
    lighter = designed(house(), OF_2004, HARD, UNCOUPLED, {"steel": {"MX1": {"P1": fixed}}})
    assert one(lighter, "shear", "MX1", 1).status == "fail"
    assert "fail" in {one(lighter, name, "MX1", 1).status for name in ("flexure", "axial")}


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
