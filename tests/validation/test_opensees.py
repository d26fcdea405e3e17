"""One plan of 13 walls at 2, 5 and 10 storeys, solved with OpenSees as cantilevers and as shells."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import aparejo
from engine.analysis.seismic_response import static_response
from tests.support import WEIGHTLESS, build

REFERENCE = json.loads((Path(__file__).parent / "data" / "opensees.json").read_text(encoding="utf-8"))
pytestmark = pytest.mark.parametrize("case", REFERENCE["cases"], ids=lambda case: str(case["storeys"]))


def response_of(case, model):
    marks = [*(aparejo.Wall(*axis) for axis in REFERENCE["wall_axes"]), aparejo.Slab(REFERENCE["slab"])]
    settings = {
        "storeys.count": case["storeys"],
        "storeys.dead": REFERENCE["dead"],
        "walls.elastic_modulus": REFERENCE["E"] / 1000,
        "analysis.method": "modal",
        "analysis.model": model,
    }
    return aparejo.analyse(build(marks, settings | WEIGHTLESS))


@pytest.mark.parametrize(("axis", "direction"), [("x", (1.0, 0.0)), ("y", (0.0, 1.0))])
def test_cantilever_pushes(case, axis, direction):
    response, expected = response_of(case, "cantilever"), case[f"cantilever_push_{axis}"]
    model, direction = response.model, np.array(direction)
    pushed = static_response(model, direction, np.array(case["floor_forces"]))
    assert pushed.signed(model.dofs.mean_displacement(direction)) == approx(expected["floor_displacements"], rel=1e-3)
    order = {frozenset(map(tuple, axis)): index for index, axis in enumerate(REFERENCE["wall_axes"])}
    shears = [
        expected["wall_shears_by_storey"][wall.storey - 1][order[frozenset((wall.start, wall.end))]]
        for wall in response.building.walls
    ]
    assert len(shears) == 13 * case["storeys"]
    assert pushed.direct(model.shear) == approx(shears, rel=1e-3)


def test_cantilever_periods(case):
    assert [mode.period for mode in response_of(case, "cantilever").modes[:3]] == approx(
        case["cantilever_periods"], rel=1e-3
    )


def test_wide_column_periods_are_near_the_shells(case):
    periods = [mode.period for mode in response_of(case, "wide-column").modes[:3]]
    assert periods[0] == approx(case["shell_periods"][0], rel=0.05)
    assert periods[1:] == approx(case["shell_periods"][1:], rel=0.10)
