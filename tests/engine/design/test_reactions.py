"""The reactions at the base of each wall, against statics worked out here."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, OF_2004, designed
from tests.support import WEIGHTLESS, box, build

AREA, SQUARE = 3.6**2, box(3.6, 3.6)
TWO = {"storeys.count": 2}


@pytest.fixture(scope="module")
def reactions():
    return aparejo.design(build(SQUARE, TWO | WEIGHTLESS)).design.reactions


def test_each_wall_of_storey_1_carries_a_quarter_of_both_floors(reactions):
    assert [wall.storey for wall in reactions.walls] == [1] * 4
    assert reactions.dead == approx(2 * 5 * AREA / 4, rel=1e-3)
    assert reactions.live == approx(2 * 2 * AREA / 4, rel=1e-3)
    assert reactions.gravity_moments == approx(0)


def test_the_seismic_reactions_have_accidental_torsion_and_are_divided_by_r(reactions):
    """Each of four equal walls takes half the force along it, and 5 % more from torsion. It acts at 5/3 storeys."""
    shear = 0.8125 * 2 * 5 * AREA / 2 / 2 * 1.05
    assert reactions.seismic_shear == approx(shear)
    assert reactions.seismic_moment == approx(shear * 2.5 * 5 / 3)
    assert reactions.seismic_axial == approx(0)


def test_the_factored_reactions_act_together_in_each_combination(reactions):
    forces = reactions.factored
    gravity, uplift = forces.names.index("1.2D+1.6L+0.5Lr"), forces.names.index("0.9D-Ex")
    assert forces.axial[:, gravity] == approx(1.2 * reactions.dead + 1.6 * reactions.live)
    assert forces.shear[:, gravity] == approx(0)
    assert (forces.axial[0, uplift], forces.shear[0, uplift]) == approx(
        (0.9 * reactions.dead[0], reactions.seismic_shear[0])
    )


def test_a_code_with_a_seismic_live_load_combines_it():
    forces = designed(SQUARE, OF_2004, BARE).design.reactions.factored
    assert forces.axial[:, 1] == approx(1.1 * (5 + 1) * AREA / 4, rel=1e-3)
