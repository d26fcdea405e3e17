"""The response of a symmetric room, which along each axis has a single degree of freedom."""

import numpy as np
import pytest
from pytest import approx

from engine.analysis.cantilever import cantilever_model
from engine.analysis.degrees_of_freedom import number_dofs
from engine.analysis.lateral_model import Moduli
from engine.analysis.mass import floor_weights
from engine.analysis.seismic_response import find_modes, rayleigh_period, static_response
from engine.units import GRAVITY
from tests.support import box, build

ALONG_X = np.array([1.0, 0.0])
# Two cantilevers of 6 m, each of stiffness E t / (3r + 4r³), carry 120 kN of slab.
MODULUS, RATIO, WEIGHT = 5e6, 2.5 / 6, 120
STIFFNESS = 2 * MODULUS * 0.15 / (3 * RATIO + 4 * RATIO**3)
PERIOD = 2 * np.pi * np.sqrt(WEIGHT / GRAVITY / STIFFNESS)


@pytest.fixture(scope="module")
def model():
    building = build(box(6, 4)).building
    dofs = number_dofs(building, floor_weights(building, np.zeros(4)))
    return cantilever_model(building, dofs, Moduli(np.full(4, MODULUS), np.full(4, 0.4 * MODULUS)))


def test_the_modal_and_the_rayleigh_periods_are_those_of_an_oscillator(model):
    modes = find_modes(model)
    assert modes.periods[modes.fundamental(ALONG_X)] == approx(PERIOD)
    assert modes.mass_ratios(ALONG_X).max() == approx(1)
    assert rayleigh_period(model, ALONG_X, np.array([7.0])) == approx(PERIOD)


@pytest.mark.parametrize("combination", ["cqc", "srss"])
def test_the_spectral_base_shear_is_the_weight_times_the_acceleration(model, combination):
    response = find_modes(model).spectral_response(ALONG_X, lambda periods: np.full_like(periods, 0.5), combination)
    assert (*response.storey_shears, *response.overturning) == approx((0.5 * WEIGHT, 0.5 * WEIGHT * 2.5))


def test_accidental_torsion_is_shared_by_stiffness_times_lever_arm(model):
    long, short = (MODULUS * 0.15 / (3 * ratio + 4 * ratio**3) for ratio in (2.5 / 6, 2.5 / 4))
    rotation = 100 * 0.2 / (2 * long * 2**2 + 2 * short * 3**2)
    response = static_response(model, ALONG_X, np.array([100.0])).with_accidental_torsion(np.array([0.2]))
    assert response.direct(model.shear) == approx([50, 50, 0, 0], abs=1e-9)
    assert response.with_torsion(model.shear) == approx([50 + long * 2 * rotation] * 2 + [short * 3 * rotation] * 2)
