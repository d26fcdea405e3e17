"""Figures printed by Coral Vargas (2017), Ortega Hoyos and Yascual Álvarez (2023), and Palacios Delgado and
Jiménez Ortega (2021). data/published.json names the section of each."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import aparejo
from engine.analysis.cantilever import storey_stiffness
from engine.analysis.lateral_model import Moduli
from engine.analysis.seismic_response import find_modes
from engine.calc.expression import Scope
from engine.codes.nsr10.hazard import period, spectrum
from engine.codes.nsr10.materials.properties import find_materials
from engine.codes.nsr10.seismic import base_shear
from tests.support import WEIGHTLESS, box, build

PUBLISHED = json.loads((Path(__file__).parent / "data" / "published.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", PUBLISHED["wall_stiffness"]["cases"])
@pytest.mark.parametrize("model", ["cantilever", "storey"])
def test_wall_stiffness(case, model):
    settings = {"storeys.height": case["h"], "walls.elastic_modulus": case["E"] / 1000, "analysis.model": model}
    response = aparejo.analyse(build(box(case["L"], 4), settings))
    assert response.model.stiffness[0, 0] / 2 == approx(case["K"], rel=1e-3)


@pytest.mark.parametrize("case", PUBLISHED["two_storey_stiffness"]["cases"])
def test_two_storey_stiffness(case):
    """The source prints 32 for the second storey of the first case; moment-area gives 34."""
    walls = build(box(4, 3), {"storeys.count": 2}).building.arrays
    found = storey_stiffness(walls, Moduli(np.full(8, 4e6), np.full(8, 1.6e6)), np.array(case["floor_forces"], float))
    r = 2.5 / 4
    assert found[[0, 4]] == approx([4e6 * 0.15 / (3 * r + beta * r**3) for beta in case["beta"]], rel=1e-9)


@pytest.mark.parametrize("case", PUBLISHED["masonry_strength"]["cases"])
def test_masonry_strength(case):
    """The source rounds Rm before the last step, hence 1 %."""
    unit = {"walls.unit": f"{case['unit']}-solid", "walls.unit_height": f"{case['height']} mm"}
    building = build(box(), {"walls.fm": None, "walls.fcu": case["fcu"], "walls.fcp": case["fcp"], **unit}).building
    assert find_materials(building).kinds[0].strength / 1000 == approx(case["fm"], rel=0.01)


def test_shear_building_modes():
    case = PUBLISHED["shear_building_modes"]
    settings = {"storeys.count": 4, "storeys.dead": case["mass"][0] * 9.81 / 36, **WEIGHTLESS}
    model = aparejo.analyse(build(box(6, 6), settings)).model
    drift = np.eye(4) - np.eye(4, k=-1)
    springs = drift.T @ np.diag(case["storey_stiffness"]) @ drift
    modes = find_modes(replace(model, stiffness=np.kron(springs, np.diag([1, 1e4, 1e6]))))
    assert modes.periods[:4] == approx(case["periods"], rel=1e-3)
    assert modes.shapes[::3, 0] / modes.shapes[-3, 0] == approx(case["first_mode"], abs=1e-3)


@pytest.mark.parametrize("case", PUBLISHED["nsr10_base_shear_scaling"]["cases"])
def test_base_shear_scaling(case):
    site = PUBLISHED["nsr10_base_shear_scaling"]
    scope = Scope(
        {
            **dict.fromkeys((spectrum.FA, spectrum.FV, spectrum.IMPORTANCE), 1.0),
            spectrum.AA: site["Aa"],
            spectrum.AV: site["Av"],
            period.BUILDING_HEIGHT: site["height"],
            period.MODEL_PERIOD: case["model_period"],
            base_shear.WEIGHT: case["static_shear"] / case["Sa"],
            base_shear.MODAL_SHEAR: case["modal_shear"],
            base_shear.MIN_SHARE: base_shear.min_modal_share(regular=False),
        }
    )
    found = [scope[quantity] for quantity in (period.TA, period.CU, period.PERIOD, spectrum.SA, base_shear.SCALE)]
    assert found == approx([site["Ta"], site["Cu"], case["period"], case["Sa"], case["factor"]], rel=0.01)
