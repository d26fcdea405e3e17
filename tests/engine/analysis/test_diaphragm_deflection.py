"""A diaphragm on two walls, against the closed form of a simple Timoshenko beam."""

import numpy as np
from pytest import approx

from engine.analysis.diaphragm_deflection import diaphragm_deflection, diaphragm_profile
from tests.support import box, build


def test_a_slab_on_two_walls_sways_as_a_simple_beam():
    along = np.array([0.0, 1.0])
    profile = diaphragm_profile(build(box(30, 5)).building.storeys[0], along)
    modulus, spring = 2e6, 1e6
    sway = diaphragm_deflection(
        profile, along, np.array([(0, 2.5), (30, 2.5)]), np.tile(along, (2, 1)), np.full(2, spring), modulus
    )
    bending, shear = 5 * 30**3 / (384 * modulus * 5**3 / 12), 1.2 * 30 / (8 * modulus / 2.4 * 5)
    assert profile.slenderness == approx(6)
    assert sway.walls == approx(0.5 / spring)
    assert sway.slab.max() == approx(0.5 / spring + bending + shear, rel=2e-3)
