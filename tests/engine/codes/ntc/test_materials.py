"""The concrete and the cover of the confining elements."""

import math

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import EDITIONS, KGF_CM2, OF_2004, OF_2023, designed, errors, house, unmet
from tests.support import column


@pytest.mark.parametrize(("fc", "factor"), [(200, 8000), (250, 14000)])
def test_lintels_and_slab_strips_are_concrete(fc, factor):
    def analysed(fm):
        return designed(house(), OF_2023, {"confinement.fc": f"{fc} kg/cm2", "walls.fm": f"{fm} kg/cm2"})

    for fm in (30, 60):
        lintels = analysed(fm).design.response.model.moduli.lintels
        assert lintels.elastic / KGF_CM2 == approx(factor * math.sqrt(fc))


@EDITIONS
def test_too_little_cover_fails(edition):
    """M 3.3.4.1 of 2004 and M 4.2.4.1.1 of 2023: 20 mm."""
    assert "cover" in unmet(designed(house(), edition, {"confinement.cover": "1.5 cm"}))


def test_a_slab_strip_is_no_thicker_than_the_floors_weight_allows():
    light = {"storeys.dead": 3.0, "storeys.count": 3}
    doors = [*house(), *(aparejo.Opening((1.5, y), (2.5, y), height=2.5) for y in (0, 3, 6))]
    stated, possible = (designed(doors, OF_2023, light, {"floors.thickness": each}) for each in (0.3, 3.0 / 24))
    assert "slab-strip-thinned" in {message.code for message in stated.messages}
    assert column(stated, "drifts", "Δ") == approx(column(possible, "drifts", "Δ"))


@pytest.mark.parametrize(("edition", "share"), [(OF_2004, 0.4), (OF_2023, 0.2)])
@pytest.mark.parametrize(("unit", "factor"), [("clay-solid", 600), ("concrete-solid", 800)])
def test_the_moduli_of_masonry(edition, share, unit, factor):
    """Em by M 2.8.5.2 of 2004 and M 2.8.5.4 of 2023; Gm by M 2.8.6.2 and eq. 2.8.6.4.1."""
    moduli = designed(house(), edition, {"walls.unit": unit}).design.response.model.moduli
    assert (moduli.elastic[0] / KGF_CM2, moduli.shear[0] / KGF_CM2) == approx((factor * 60, share * factor * 60))


@EDITIONS
def test_the_yield_strength_of_wire_is_capped(edition):
    """M 5.4.3.1 of 2004 and M 6.5.3.1.3 of 2023: 6000 kgf/cm²."""
    result = designed(house(), edition, {"reinforcement.fyh": "7000 kg/cm2"})
    assert column(result, "confinement", "fyh", 1) == approx([6000])


@pytest.mark.parametrize(("unit", "tabulated"), [("concrete-solid", 5), ("clay-solid", 4)])
def test_fm_over_what_its_units_give_is_suspect(unit, tabulated):
    """Tables 2.8.1.4.1 and 2.8.1.4.2 of 2023, for units of 10 MPa in mortar of type I."""
    units = {"walls.unit": unit, "walls.fcu": "10 MPa"}
    results = (designed(house(), OF_2023, units, {"walls.fm": share * tabulated}) for share in (1, 1.1))
    assert [bool(errors(result, "implausible-value")) for result in results] == [False, True]
