"""The load takedown: every weight reaches the foundation."""

import pytest
from pytest import approx

import aparejo
from aparejo import Opening, Partition
from engine.design.bond_beams.runs import bond_beam_runs
from tests.support import WEIGHTLESS, box, build, random_house


def test_the_masonry_above_and_below_an_opening_is_dead_load():
    def weight(*openings):
        response = aparejo.analyse(build([*box(6, 4), Partition((0, 2), (6, 2), 0.1), *openings]))
        return response.gravity.axial[:, 0].sum() + response.gravity.takedown.on_ground

    assert weight() - weight(Opening((2, 2), (3.5, 2), height=1.0, sill=0.9)) == approx(1.5 * 1.0 * 0.1 * 18)


@pytest.mark.parametrize("seed", range(8))
def test_reactions_sum_to_the_weight(seed):
    marks, settings = random_house(seed)
    response = aparejo.analyse(build(marks, settings | {"walls.unit_weight": 24}))
    building, gravity = response.building, response.gravity
    slabs = [slab for storey in building.storeys for slab in storey.slabs]
    others = sum(weight.per_metre * weight.length for storey in building.storeys for weight in storey.line_loads)
    walls = sum(wall.length * wall.thickness * 2.5 * 24 for wall in building.walls)
    reactions = gravity.axial[building.arrays.by_floor[0]].sum(axis=0)
    gaps = sum(last - first for runs in bond_beam_runs(building) for run in runs for first, last in run.gaps)
    # Bond beams run on across the gaps, and none is over 0.25 m by 0.25 m.
    assert 0.99 * walls <= gravity.own_weight.sum() <= 1.01 * walls + gaps * 0.25**2 * 24
    dead = sum(slab.shape.area * 5 for slab in slabs) + others + gravity.own_weight.sum()
    assert reactions[0] + gravity.takedown.on_ground == approx(dead, rel=1e-9)
    assert reactions[1] == approx(2 * sum(slab.shape.area for slab in slabs) + 3 * 2, rel=1e-9)


def test_an_eccentric_pier_bends_the_wall_under_it():
    marks = [*box(6, 4), Opening((2, 0), (6, 0), storeys=2)]
    response = aparejo.analyse(build(marks, {"storeys.count": 2} | WEIGHTLESS))
    assert response.gravity.moment[0, 0] == approx(-2 * response.gravity.axial[4, 0])
