"""NTC-Mampostería 2004, against its formulas worked out here in kgf and cm."""

import numpy as np
import pytest
from pytest import approx

from engine.calc.expression import evaluate
from engine.codes.ntc.symbols.forces import P_SHEAR
from engine.codes.ntc.symbols.geometry import L, T
from engine.codes.ntc.symbols.materials import FYH, VM
from engine.codes.ntc.symbols.wires import PH
from engine.codes.ntc.wall_rules import WallRules
from engine.codes.ntc_cdmx_2004.masonry import masonry_2004
from tests.engine.codes.ntc.support import KGF, KGF_CM2, OF_2004, area, designed, house, one, slender, steel, unmet
from tests.support import box, column


def test_tie_columns_restrain_a_wall_in_2004():
    """M 3.2.2.4 (eq. 3.3), on FE of M 3.2.2.3 (eq. 3.2) with the eccentricity of M 3.2.2.2 (eq. 3.1)."""
    assert column(designed(house(), OF_2004), "walls", "FE")[3] == approx(
        slender(15, 1, 2.5) * (1 - 240 / 300) + 240 / 300, abs=0.01
    )
    assert column(designed(house(7, 6), OF_2004), "walls", "FE")[0] == approx(
        slender(15, 1, 2.5) * (1 - 240 / 350) + 240 / 350
    )
    assert column(designed(house(), OF_2004, {"seismic.tie_columns_restrain": False}), "walls", "FE")[:2] == approx(
        [0.6, 0.7]
    )


@pytest.mark.parametrize(("wires", "efficiency"), [(1, 0), (2, 0.6), (3, None)])
def test_the_efficiency_of_wires_in_2004(wires, efficiency):
    """M 5.4.3.4, and the minimum of M 5.4.3.3."""
    fixed = {"steel.MX1.wires": wires, "steel.MX1.wire_size": '5/32"', "steel.MX1.wire_spacing": "20 cm"}
    result = designed(house(), OF_2004, fixed)
    strength = area(wires, 1.25) / (20 * 15) * 6000
    efficiency = np.interp(strength, (6, 9), (0.6, 0.2)) if efficiency is None else efficiency
    assert column(result, "walls", "VsR")[0] == approx(0.7 * efficiency * strength * 15 * 800)
    assert unmet(result) == ({"horizontal-steel"} if wires == 1 else set())


def test_mesh_in_2004():
    """M 5.4.4: η = 0.5, and fyh of at most 5000 kgf/cm²."""
    result = designed(house(), OF_2004, {"reinforcement.horizontal": "mesh", "reinforcement.all_walls": True})
    own = steel(result, "MX1", 1)
    strength = area(own["wires"], own["wire_size"]) / (15.24 * 15) * 5000
    assert strength >= 3 and column(result, "walls", "VsR")[0] == approx(0.7 * 0.5 * strength * 15 * 800)


def test_mesh_is_no_more_efficient_than_the_2004_norm_says():
    mesh = {"reinforcement.horizontal": "mesh", "reinforcement.all_walls": True}
    plain, raised = (
        one(designed(house(), OF_2004, mesh, {"reinforcement.mesh_efficiency": value}), "shear", "MX1").capacity
        for value in (None, 0.75)
    )
    assert raised == plain


def test_steel_in_all_walls_must_be_enough_to_count_in_2004():
    settings = {"reinforcement.all_walls": True, "walls.vm": "9 kg/cm2", "analysis.self_weight": False}
    check = one(designed(box(3.6, 3.6), OF_2004, settings), "horizontal-steel", "MX1")
    load = (5.0 + 1.0) * 3.6**2 / 4 / KGF
    assert (check.status, check.demand / KGF_CM2) == ("pass", approx(0.5 * 9 + 0.3 * load / (15 * 360), rel=1e-3))


@pytest.mark.parametrize(("load", "masonry"), [(-1, 0), (10_000, 0.7 * (7500 + 3000)), (90_000, 0.7 * 22_500)])
def test_the_shear_strength_is_that_of_the_masonry_plus_that_of_the_steel(load, masonry):
    """M 5.4 and M 5.4.2, in tension, in compression and at the cap, for AT = 3000 cm² and ph fyh = 9 kgf/cm².

    VmR is eq. 5.7.
    """
    rules = WallRules(masonry_2004(mesh=False, restrained=True))
    given = {T: 0.15, L: 2.0, VM: 5 * KGF_CM2, P_SHEAR: load * KGF, PH: 0.0015, FYH: 6000 * KGF_CM2}
    assert evaluate(rules.vmr, given) / KGF == approx(masonry)
    assert evaluate(rules.vr, given) / KGF == approx(masonry + 0.7 * 0.2 * 9 * 3000)


def test_the_limits_on_horizontal_steel():
    """M 5.4.3.3: 12 kgf/cm² in solid units. M 5.4.3.2, as the ADM-8 study reads it: four courses."""
    result = designed(box(), OF_2004, {"reinforcement.all_walls": True})
    assert one(result, "horizontal-steel-limit", "MX1").capacity / KGF_CM2 == approx(12)
    assert one(result, "horizontal-steel-spacing", "MX1").capacity == approx(4 * 0.07)
