"""Spectra, reductions, methods and drift, against the norms' formulas worked out here."""

import math

import numpy as np
import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, KGF, OF_2004, OF_2023, column, designed, house, one, unmet
from tests.support import corners, ring

WEIGHT = 48 * (5 + 1)
SOFT = {"walls.elastic_modulus": 200, "analysis.cracking": 0.1}


def test_a_stiff_building_is_on_the_rising_branch_of_2004():
    result = designed(house(), OF_2004, BARE, {"site.zone": "IIIa"})
    ratio = 2.5 / 8
    stiffness = 3 * 600 * 60 * 98.0665 * 0.15 / (3 * ratio + 4 * ratio**3)
    period = 2 * math.pi * math.sqrt(WEIGHT / 9.81 / stiffness)
    x = result.response.x
    assert (x.period, x.sa, x.reduction) == approx((period, 0.1 + 0.3 * period / 0.53, 1 + period / 0.53))
    assert x.base_shear == approx(x.sa * WEIGHT)


@pytest.mark.parametrize(
    ("settings", "sa", "reduction"),
    [
        ({"site.zone": "I"}, 0.16, 2),
        ({"site.zone": "IIIb", "site.use_group": "A"}, 0.675, 2),
        ({"site.zone": "IIId", "walls.unit": "concrete-hollow"}, 0.30, 1.5),
        ({"seismic.assume": [5]}, 0.32, 1.8),
        ({"seismic.assume": [5, 6]}, 0.32, 1.6),
    ],
)
def test_the_plateau_of_2004(settings, sa, reduction):
    x = designed(house(), OF_2004, BARE, {"seismic.use_period": False}, settings).response.x
    assert (x.sa, x.reduction) == approx((sa, reduction))


def test_static_forces_beyond_tb_in_2004():
    result = designed(
        house(),
        OF_2004,
        BARE,
        SOFT,
        {"storeys.count": 3, "walls.shear_modulus": 80, "walls.thickness": 0.07, "analysis.method": "static"},
    )
    x, levels = result.response.x, np.array([2.5, 5, 7.5])
    q = (1.35 / x.period) ** 1.33
    k1, k2 = (1 - 0.5 * 1.33 * (1 - q)) * 3 / levels.sum(), 0.75 * 1.33 * (1 - q) * 3 / (levels**2).sum()
    assert q < 1
    expected = WEIGHT * (k1 * levels + k2 * levels**2) * max(q * 0.32, 0.08) / x.reduction
    assert column(result, "static-modal", "F")[::2] * 1000 * KGF == approx(expected)


@pytest.mark.parametrize("settings", [{}, SOFT | {"storeys.count": 1, "storeys.dead": 20}, SOFT | {"storeys.count": 4}])
def test_each_branch_of_2023(settings):
    x = designed(house(), OF_2023, BARE, settings).response.x
    p = 0.64 + 0.36 * (1.4 / x.period) ** 2
    if x.period < 0.6:
        sa, ductility = 0.2 + 0.6 * x.period / 0.6, 1 + x.period / 0.6 / 0.8
    else:
        sa, ductility = (
            (0.8, 1 + 1 / 0.8) if x.period < 1.4 else (0.8 * p * (1.4 / x.period) ** 2, 1 + math.sqrt(p) / 0.8)
        )
    assert (x.sa, x.reduction) == approx(
        (max(sa, 0.2), ductility * (2 + max(0.5 * (1 - math.sqrt(x.period / 0.6)), 0)))
    )


def test_drift_at_each_limit_state_of_2023():
    result = designed(house(), OF_2023, BARE)
    x, reduced = result.response.x, column(result, "drifts", "Δ")[0] / 250
    overstrength = 2.5 - 0.5 * math.sqrt(x.period / 0.6)
    safety, damage = (one(result, name, member="X") for name in ("drift", "drift-damage"))
    assert (safety.demand, safety.capacity) == approx((reduced * 1.1 * 2 * overstrength, 0.005))
    assert (damage.demand, damage.capacity) == approx((reduced * x.reduction / 5, 0.002))


@pytest.mark.parametrize(
    ("code", "settings", "limit"),
    [
        (OF_2004, {}, 0.0025),
        (OF_2004, {"reinforcement.all_walls": True}, 0.0035),
        (OF_2004, {"walls.unit": "clay-hollow"}, 0.0015),
        (OF_2023, {"reinforcement.all_walls": True}, 0.010),
        (OF_2023, {"walls.unit": "clay-hollow"}, 0.004),
        (OF_2023, {"storeys.count": 7}, 0.002),
        (OF_2023, {"seismic.irregularities": ["torsion", "setbacks"]}, 0.0035),
        (OF_2023, {"seismic.irregularities": ["5.2.2"]}, 0.003),
        (OF_2023, {"site.use_group": "A"}, 0.0015),
    ],
)
def test_drift_limits(code, settings, limit):
    assert one(designed(house(), code, BARE, settings), "drift", storey=1, member="X").capacity == approx(limit)


def test_the_modal_base_shear_is_raised_to_its_least():
    tall = {"storeys.count": 8, "analysis.method": "modal", "seismic.dismiss": [2, 10]}
    result = designed(house(), OF_2004, BARE, tall)
    assert one(result, "base-shear", member="X").capacity == approx(0.8 * 0.32 / 2 * 8 * WEIGHT)
    assert "base-shear" in unmet(designed(house(), OF_2004, BARE, tall, {"analysis.scaling": False}))


def test_2023_raises_forces_to_the_least_and_leaves_displacements():
    weak = {"storeys.count": 2, "analysis.method": "modal", "site.a0": 0.02, "site.c": 0.05}
    scaled, plain = (designed(house(), OF_2023, BARE, weak, {"analysis.scaling": flag}) for flag in (True, False))
    overstrength = 2.5 - 0.5 * math.sqrt(scaled.response.x.period / 0.6)
    assert one(scaled, "base-shear", member="X").capacity == approx(0.05 / overstrength * 2 * WEIGHT)
    assert one(scaled, "drift", None, 1, "X").demand == approx(one(plain, "drift", None, 1, "X").demand)


def test_the_static_method_has_a_height_limit():
    tall = {"storeys.count": 9, "storeys.height": 2.6}
    assert designed(house(), OF_2004, BARE, tall).response.method == "modal"
    forced = designed(house(), OF_2004, BARE, tall, {"analysis.method": "static"})
    assert (one(forced, "analysis-method").capacity, one(forced, "analysis-method").status) == (20, "fail")
    assert "analysis-method" in unmet(designed(house(), OF_2023, {"site.use_group": "A", "analysis.method": "static"}))


SLOT = [(0, 0), (12, 0), (12, 8), (6.5, 8), (6.5, 4), (5.5, 4), (5.5, 8), (0, 8)]


@pytest.mark.parametrize(
    ("marks", "settings", "factor"),
    [
        (house(), {}, 1),
        (house(16, 6), {}, 0.9),
        ([*house(), aparejo.Void(corners(1.5, 1.5, 1, 0.5)), aparejo.Void(corners(1.5, 1.5, 5.5, 4))], {}, 0.9),
        ([*ring(corners(12, 8)), aparejo.Slab(SLOT)], {"seismic.dismiss": [1]}, 0.9),
        ([*house(), aparejo.Wall((0.5, 0.5), (7.5, 0.5), 0.6)], {}, 0.7),
        (house(), {"storeys.count": 3, "storeys.dead": [5, 7, 5], "seismic.dismiss": [10]}, 0.9),
    ],
)
def test_regularity_of_2004(marks, settings, factor):
    assert designed(marks, OF_2004, BARE, {"seismic.use_period": False}, settings).response.x.reduction == approx(
        2 * factor
    )


def test_the_simplified_method_shares_shear_by_effective_area():
    marks = [*house(), aparejo.Wall((1, 1.5), (2, 1.5)), aparejo.Wall((6, 4.5), (7, 4.5))]
    result = designed(marks, OF_2004, BARE, {"analysis.method": "simplified", "storeys.count": 2})
    short = (1.33 * 1 / 2.5) ** 2
    assert one(result, "shear", "MX1", 1).demand == approx(1.1 * 0.16 * 2 * WEIGHT * 8 / (24 + 2 * short))
    assert one(result, "shear", "MX2", 1).demand == approx(1.1 * 0.16 * 2 * WEIGHT * short / (24 + 2 * short))
    assert result.verdict == "pass"


def test_the_simplified_method_fails_outside_its_conditions():
    result = designed(house(13, 6), OF_2004, {"analysis.method": "simplified", "storeys.count": 6})
    assert {"simplified-plan", "simplified-height", "simplified-slenderness"} <= unmet(result)


def test_a_spectrum_file_replaces_the_zone(tmp_path):
    (tmp_path / "site.csv").write_text("0,0.5\n1,0.5\n3,0.1\n")
    for code, unset in ((OF_2004, ["zone"]), (OF_2023, ["a0", "c", "ta", "tb"])):
        site = {f"site.{key}": None for key in unset} | {"site.spectrum": str(tmp_path / "site.csv")}
        assert designed(house(), code, site).response.x.sa == approx(0.5)


@pytest.mark.parametrize(("live", "seismic"), [(None, 90 * KGF), (0, 0), (3.5, 3.5)])
def test_the_instantaneous_live_load_is_a_dwellings_only_for_a_dwelling(live, seismic):
    result = designed(house(), OF_2004, BARE, {"storeys.live": live, "storeys.live_seismic": None})
    assert result.response.floors[0].total == approx(48 * (5 + seismic))


def test_each_slab_brings_its_own_instantaneous_load_to_its_walls():
    marks = [*house()[:-1], aparejo.Slab(corners(4, 6)), aparejo.Slab(corners(4, 6, 4), "STORE")]
    result = designed(marks, OF_2004, BARE, {"slab_types.STORE.live": 4, "slab_types.STORE.live_seismic": 3})
    left, right = (one(result, "shear", name).axial for name in ("MY1", "MY3"))
    assert right / left == approx(8 / 6, rel=1e-3)


def test_what_is_not_known_of_2023_is_not_passed():
    result = designed(house(), OF_2023, {"seismic.irregularities": None})
    assert (result.verdict, unmet(result)) == ("incomplete", {"regularity"})
    assert unmet(designed(house(), OF_2023, {"site.use_group": "A"})) == {"infrequent-earthquake"}
    assert "weak-storey" in unmet(designed(house(), OF_2023, {"seismic.irregularities": "strong-elevation"}))


@pytest.mark.parametrize(("code", "word"), [(OF_2004, "superseded"), (OF_2023, "secondary sources")])
def test_each_result_says_what_its_edition_rests_on(code, word):
    result = designed(house(), code)
    document = result.to_dict("en")
    assert result.verdict == "pass"
    assert any(word in message["text"] and message["level"] == "warning" for message in document["messages"])
    files = result.files("en")
    assert all(word.split()[0].encode() in files[name] for name in ("building.svg", "building-checked.dxf"))


@pytest.mark.parametrize(
    ("code", "settings", "word"),
    [
        (OF_2004, {"site.zone": None}, "site.zone"),
        (OF_2004, {"site.use_group": None}, "use_group"),
        (OF_2004, {"walls.vm": None}, "walls.vm"),
        (OF_2004, {"walls.system": "concrete"}, "confined"),
        (OF_2004, {"walls.unit": "clay-horizontal"}, "horizontal holes"),
        (OF_2023, {"site.ts": None}, "site.ts"),
        (OF_2023, {"site.ta": 2}, "site.tb"),
        (OF_2023, {"analysis.method": "simplified"}, "must be one of"),
        (OF_2023, {"site.use_group": "A", "walls.unit": "clay-hollow"}, "hollow"),
    ],
)
def test_refusals(code, settings, word):
    with pytest.raises(aparejo.InputError, match=word):
        designed(house(), code, settings)
