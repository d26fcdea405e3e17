"""NTC-Sismo 2023: the spectrum, its reductions and drift, against the norm's formulas worked out here."""

import math

import pytest
from pytest import approx

from tests.engine.codes.ntc.support import BARE, KGF, OF_2023, SOFT, WEIGHT, designed, house, one, unmet
from tests.support import column


@pytest.mark.parametrize("settings", [{}, SOFT | {"storeys.count": 1, "storeys.dead": 20}, SOFT | {"storeys.count": 4}])
def test_each_branch_of_2023(settings):
    """The spectrum of S 3.1.1 and S 3.1.2, over Q' of S 3.2.1 and R of S 3.3, as S 3.2 asks.

    The ordinate is eq. 3.1.2a with p of eq. 3.1.2b, and R is eq. 3.3.1a with k2 of eq. 3.3.1b.
    """
    x = designed(house(), OF_2023, BARE, settings).response.x
    p = 0.64 + 0.36 * (1.4 / x.period) ** 2
    if x.period < 0.6:
        sa, ductility = 0.2 + 0.6 * x.period / 0.6, 1 + x.period / 0.6 / 0.8
    else:
        sa, ductility = (
            (0.8, 1 + 1 / 0.8) if x.period < 1.4 else (0.8 * p * (1.4 / x.period) ** 2, 1 + math.sqrt(p) / 0.8)
        )
    assert (x.sa, x.reduction) == approx((sa, ductility * (2 + max(0.5 * (1 - math.sqrt(x.period / 0.6)), 0))))


def test_drift_at_each_limit_state_of_2023():
    """S 1.7."""
    result = designed(house(), OF_2023, BARE)
    x, reduced = result.response.x, column(result, "drifts", "Δ")[0] / 250
    overstrength = 2.5 - 0.5 * math.sqrt(x.period / 0.6)
    safety, damage = (one(result, name, member="X") for name in ("drift", "drift-damage"))
    assert (safety.demand, safety.capacity) == approx((reduced * 1.1 * 2 * overstrength, 0.005))
    assert (damage.demand, damage.capacity) == approx((reduced * x.reduction / 5, 0.002))


def test_the_minimum_base_shear_raises_forces_and_not_displacements():
    """S 7.5."""
    weak = {"storeys.count": 2, "analysis.method": "modal", "site.a0": 0.02, "site.c": 0.05}
    scaled, plain = (designed(house(), OF_2023, BARE, weak, {"analysis.scaling": flag}) for flag in (True, False))
    overstrength = 2.5 - 0.5 * math.sqrt(scaled.response.x.period / 0.6)
    assert one(scaled, "base-shear", member="X").capacity == approx(0.05 / overstrength * 2 * WEIGHT)
    assert one(scaled, "drift", None, 1, "X").demand == approx(one(plain, "drift", None, 1, "X").demand)


def test_what_is_not_known_of_2023_is_not_passed():
    result = designed(house(), OF_2023, {"seismic.irregularities": None})
    assert (result.verdict, unmet(result)) == ("incomplete", {"regularity"})
    assert unmet(designed(house(), OF_2023, {"site.use_group": "A"})) == {"infrequent-earthquake"}
    assert "weak-storey" in unmet(designed(house(), OF_2023, {"seismic.irregularities": "strong-elevation"}))


def test_group_a_takes_no_ductility_and_three_quarters_of_the_overstrength():
    """S 3.3.2."""
    x = designed(house(), OF_2023, BARE, {"site.use_group": "A"}).response.x
    assert x.reduction == approx(0.75 * (2.5 - 0.5 * math.sqrt(x.period / 0.6)))


def test_the_falling_branch_has_no_floor_at_a0():
    """Eq. 3.1.2a falls under a0 = 0.2 at a long period."""
    x = designed(house(), OF_2023, BARE, SOFT, {"storeys.count": 8, "analysis.method": "static"}).response.x
    fall = (1.4 / x.period) ** 2
    assert x.sa == approx(0.8 * (0.64 + 0.36 * fall) * fall) and x.sa < 0.2


def test_static_forces_on_the_plateau():
    """Eq. 6.3.1: c / (Q' R') of the weight, shared by height, with Q' = 1 + 1 / 0.8 and R' = 2."""
    result = designed(house(), OF_2023, BARE, {"storeys.count": 2, "seismic.use_period": False})
    base_shear = 0.8 / (2.25 * 2) * 2 * WEIGHT
    assert column(result, "static-modal", "F")[::2] * 1000 * KGF == approx([base_shear / 3, base_shear * 2 / 3])


def test_the_live_loads_of_a_dwelling():
    """CyA table 6.1.1: 190, 100 and 80 kgf/m², on 48 m²."""
    result = designed(house(), OF_2023, {"storeys.live": None, "storeys.live_seismic": None})
    loads = [column(result, "weights", symbol)[0] * 1000 / 48 for symbol in ("Lm", "La", "L")]
    assert loads == approx([190, 100, 80])


@pytest.mark.parametrize(("vm", "count", "level"), [(0.2, 2, "info"), (0.25, 2, "warning"), (0.2, 3, "warning")])
def test_only_a_type_ii_structure_goes_without_tests(vm, count, level):
    """M 1.6.1 allows two storeys the 0.2 MPa of table 12.2.3.2.2. Any other v'm needs the tests of M 2.8.2.1."""
    result = designed(house(), OF_2023, {"walls.vm": f"{vm} MPa", "storeys.count": count})
    assert [message.level for message in result.messages if message.code == "strength-needs-tests"] == [level]


@pytest.mark.parametrize(("width", "group", "level"), [(10, "B", "info"), (11, "B", "warning"), (10, "A", "warning")])
def test_a_type_ii_structure_is_of_group_b_and_at_most_250_square_metres(width, group, level):
    """M 1.6.1, on two storeys of 12 m by the width."""
    result = designed(house(width, 12), OF_2023, {"walls.vm": "0.2 MPa", "storeys.count": 2, "site.use_group": group})
    assert [message.level for message in result.messages if message.code == "strength-needs-tests"] == [level]
