"""The concrete and the cover of the confining elements."""

import math

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import EDITIONS, KGF_CM2, OF_2023, designed, house, unmet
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
