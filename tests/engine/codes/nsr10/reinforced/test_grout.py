"""Where the bars and the grout of reinforced masonry stand, and what they do to the analysis."""

from importlib import import_module
from itertools import pairwise

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.nsr10.plans import LOW, REINFORCED, check_of, failing_walls, fixed, pinwheel, steel_of
from tests.support import box, checks, codes, corners, failing, result_of, ring


def bars_of(wall):
    """Each bar's x and size."""
    steel, (start, _y), (end, _y) = wall["reinforcement"], wall["start"], wall["end"]
    cells, ends = steel["cells"], steel["end_bars"]
    return [
        (
            start + (end - start) * (cell - 0.5) / cells,
            steel["bar_size" if ends < cell <= cells - ends else "end_bar_size"],
        )
        for cell in steel["bar_cells"]
    ]


@pytest.mark.parametrize(
    ("marks", "count"),
    [(pinwheel(4), 3), (pinwheel(4), 4), ([*box(6, 5), aparejo.Opening((2.1, 0), (3.2, 0), storeys=3)], 3)],
)
def test_every_bar_stands_on_one_no_smaller(marks, count):
    """D.4.2."""
    result = result_of(marks, REINFORCED | {"storeys.count": count})
    assert not failing_walls(result)
    walls = [wall for wall in result["walls"] if wall["start"][1] == wall["end"][1] == 0]
    storeys = [[bar for wall in walls if wall["storey"] == n + 1 for bar in bars_of(wall)] for n in range(count)]
    for lower, upper in pairwise(storeys):
        assert all(any(abs(x - at) < 0.101 and size <= under for at, under in lower) for x, size in upper)
    for steel in (wall["reinforcement"] for wall in walls):
        assert len(steel["bar_cells"]) == 2 * steel["end_bars"] + steel["web_bars"]


@pytest.mark.parametrize("key", ["bar_size", "end_bar_size"])
def test_a_fixed_bar_smaller_than_the_one_above_fails(key):
    steel = fixed("MX1.P1", **{key: 4}) | fixed("MX1.P2", **{key: 5})
    check = check_of(result_of(box(4, 4), REINFORCED | {"storeys.count": 2} | steel), "bar-continuity")
    assert (check["demand"], check["capacity"], check["status"]) == (5, 4, "fail")


DES = REINFORCED | {"walls.dissipation": "DES"}


def test_des_keeps_horizontal_steel_within_a_third_of_the_length():
    """D.7.2.1.1."""
    marks = [*box(6, 6), aparejo.Wall((2, 3), (3, 3))]
    result = result_of(marks, DES)
    short = next(wall["id"] for wall in result["walls"] if wall["start"] == [2, 3])
    steel = steel_of(result, short)
    assert not failing_walls(result) and max(steel["wire_spacing"], steel["beam_spacing"]) <= 1 / 3
    wide = result_of(marks, DES | fixed(short, wire_spacing=0.6, beam_bars=1, beam_spacing=0.4))
    assert {"wire-spacing", "beam-spacing"} <= failing_walls(wide)


def test_the_gap_between_bars_is_that_of_their_places():
    result = result_of(box(1.59, 3), REINFORCED | fixed(end_bars=1, bar_spacing=1.4))
    assert check_of(result, "bar-spacing")["demand"] == approx(6 * 1.59 / 7)
    result = result_of(box(1.59, 3), REINFORCED)
    assert max(far[0] - near[0] for near, far in pairwise(bars_of(result["walls"][0]))) <= 1.2


def test_walls_heavier_than_given_are_analysed_again():
    light, true = (result_of(pinwheel(4), DES | {"walls.unit_weight": weight}) for weight in (14, 21.55))
    assert "grout-weight" in codes(light) and "grout-weight" not in codes(true) and light["verdict"] == "pass"
    for name in ("shear", "out-of-plane-flexure"):
        assert check_of(light, name)["demand"] == approx(check_of(true, name)["demand"], rel=1e-3)


def test_beside_another_system_a_partly_grouted_wall_is_as_stiff_as_its_effective_area():
    plan = corners(6, 6)
    marks = [*ring(plan), aparejo.Wall((1, 3), (5, 3), type="C"), aparejo.Slab(plan)]
    mixed = REINFORCED | {"wall_types.C.system": "concrete", "wall_types.C.fc": 21}

    def on_concrete(result):
        return next(wall["shear_elastic"]["x"] for wall in result["walls"] if wall["type"] == "C")

    result, solid = result_of(marks, mixed), result_of(marks, mixed | {"walls.elastic_modulus": 12_600})
    share = 0.5 + 0.5 * len(steel_of(result)["bar_cells"]) / 30
    net = result_of(marks, mixed | {"walls.elastic_modulus": 12_600 * share})
    assert on_concrete(result) == approx(on_concrete(net), rel=0.02) and on_concrete(result) > 1.2 * on_concrete(solid)
    assert result["verdict"] == "pass" and "grout-stiffness" in codes(result)
    assert "grout-stiffness" not in codes(solid) + codes(result_of(box(), REINFORCED))


def test_a_design_that_outdates_its_last_analysis_is_not_passed(monkeypatch):
    monkeypatch.setattr(import_module("engine.codes.nsr10.design"), "_MAX_ANALYSES", 1)
    assert failing(result_of(pinwheel(4), DES | {"walls.unit_weight": 14})) == {"grout-analysis"}


def test_no_check_is_published_against_a_placeholder():
    result = result_of(box(4, 4), REINFORCED | LOW | {"walls.system": "partially-reinforced"})
    assert not checks(result, "boundary-element") and not checks(result, "masonry-strength-limit")
    untied = result_of(pinwheel(), REINFORCED | {"storeys.count": 4} | fixed(tied_cells=0))
    assert check_of(untied, "boundary-element")["capacity"] == 0
