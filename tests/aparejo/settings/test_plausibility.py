"""Values that cannot be true stop the pass, and ordinary ones do not."""

import pytest
from pytest import approx

import aparejo
from aparejo import Slab
from aparejo.settings.plausibility import plausible_range
from tests.engine.codes.ntc.support import OF_2004, OF_2023
from tests.support import SAMPLES, SETTINGS, box, build, corners, result_of, ring

MEXICO_2004, MEXICO = (dict.fromkeys(SETTINGS) | edition for edition in (OF_2004, OF_2023))
TWO = {"storeys.count": 2}
LIGHT = {"slab_types.T.diaphragm": "flexible", "slab_types.T.dead": 0.5, "slab_types.T.live": 0.5}
BLOCKS = {"walls.system": "reinforced", "walls.unit": "concrete-hollow", "walls.dissipation": "DMO"}
CONCRETE = {"walls.system": "concrete", "walls.fm": None, "walls.unit_weight": 24, "walls.dissipation": "DMO"}


def said(settings, marks=None, code="implausible-value"):
    given = {key: value for key, value in (SETTINGS | settings).items() if value is not None}
    project = aparejo.build(marks or box(), given)
    return [str(message.text) for message in project.messages if message.code == code]


@pytest.mark.parametrize(
    ("settings", "key", "expected"),
    [
        ({"walls.fm": 35}, "walls.fm", '"35 kg/cm2"'),
        ({"walls.fm": "20"}, "walls.fm", '"20 kg/cm2"'),
        ({"walls.fm": 15, "walls.unit": "clay-horizontal"}, "walls.fm", "prism tests"),
        # D.3.7-1 and D.3.7-2: 0.75 x 0.8 x 3 MPa.
        ({"walls.fm": 15, "walls.fcu": 3}, "walls.fm", "at most 1.8 MPa"),
        ({"walls.fm": "9 MPa", "walls.fcu": "3 MPa"}, "walls.fm", "at most 1.8 MPa"),
        # 0.75 (2 x 60 x 20 + 50 x 0.8 x 7.5) / (75 + 3 x 60) = 7.94.
        ({"walls.fcu": 20, "walls.fcp": 7.5, "walls.unit_height": 0.06}, "walls.fm", "at most 7.94 MPa"),
        ({"walls.fcu": 50}, "walls.fcu", '"50 kg/cm2"'),
        (BLOCKS | {"walls.fm": 35}, "walls.fm", "28 MPa"),
        (CONCRETE | {"walls.fc": 85}, "walls.fc", "70 MPa"),
        (TWO | {"walls.fm": [9, 30]}, "walls.fm", "at storey 2"),
        ({"walls.fm": 12, "walls.elastic_modulus": 48000}, "walls.elastic_modulus", '"48000 kg/cm2"'),
        ({"walls.elastic_modulus": 675}, "walls.elastic_modulus", "0.1 times"),
        ({"walls.shear_modulus": 19200}, "walls.shear_modulus", '"19200 kg/cm2"'),
        ({"walls.unit_weight": 3.2}, "walls.unit_weight", "cubic metre"),
        ({"walls.unit": "clay-hollow", "walls.net_area": 1}, "walls.net_area", "holes"),
        ({"confinement.fc": 70}, "confinement.fc", "50 MPa"),
        ({"confinement.fy": 550}, "confinement.fy", "420 MPa"),
        ({"storeys.height": 1.5}, "storeys.height", "2 m"),
        ({"storeys.dead": 0.42}, "storeys.dead", '"0.42 t/m2"'),
        ({"storeys.dead": 1.0}, "storeys.dead", "flexible"),
        (TWO | {"storeys.live": 0.18}, "storeys.live", '"0.18 t/m2"'),
        (TWO | {"storeys.live": "50 kg/m2"}, "storeys.live", "B.4.2.1-1"),
        (TWO | {"storeys.live": [0.5, 1.8]}, "storeys.live", "at storey 1"),
        ({"site.aa": 0.1}, "site.aa", "0.25"),
        ({"site.fa": 0.6}, "site.fa", "1.3"),
        (MEXICO | {"walls.fm": 15, "walls.vm": "2 kg/cm2"}, "walls.fm", '"15 kg/cm2"'),
        (MEXICO | {"walls.fcu": "10 MPa"}, "walls.fm", "about 40.8 kgf/cm²"),
        (MEXICO | {"walls.vm": 2}, "walls.vm", '"2 kg/cm2"'),
        (MEXICO_2004 | {"walls.fm": "15 kg/cm2", "walls.vm": "1 MPa"}, "walls.vm", "a third"),
        (MEXICO | {"walls.elastic_modulus": 36000}, "walls.elastic_modulus", '"36000 kg/cm2"'),
        (MEXICO | TWO | {"storeys.live": "100 kg/m2"}, "storeys.live", "190 kgf/m²"),
        (MEXICO_2004 | TWO | {"storeys.live_seismic": 0.09}, "storeys.live_seismic", '"0.09 t/m2"'),
        (MEXICO | {"site.a0": 0.1, "site.c": 0.15}, "site.c", "reduced"),
        (MEXICO | {"site.a0": 0.98, "site.c": 1.2}, "site.a0", '"0.98 m/s2"'),
    ],
)
def test_a_value_that_cannot_be_true_is_named_with_its_correction(settings, key, expected):
    (text,) = said(settings)
    assert text.startswith(f"{key} = ") and expected in text


@pytest.mark.parametrize(
    "settings",
    [
        {"walls.fm": 18},
        {"walls.fm": 8, "walls.unit": "clay-horizontal"},
        {"walls.fm": 24, "walls.fcu": 40},
        {"walls.fm": None, "walls.fcu": 15, "walls.fcp": 17.5, "walls.unit_height": 0.06},
        {"walls.elastic_modulus": 3400, "walls.shear_modulus": 1360},
        {"wall_types.UNUSED.fm": 35},
        BLOCKS | {"walls.fm": 25},
        CONCRETE | {"walls.fc": "6000 psi", "walls.elastic_modulus": 25000},
        TWO | {"storeys.dead": "240 kg/m2", "storeys.live": "180 kg/m2", "storeys.height": [2.2, 1.6]},
        {"site.aa": 0.3, "site.av": 0.2, "site.fa": 1.3, "site.fv": 2.0},
        MEXICO | TWO | {"storeys.live": ["190 kg/m2", "100 kg/m2"], "storeys.live_seismic": ["100 kg/m2", "70 kg/m2"]},
        MEXICO | {"walls.fcu": "150 kg/cm2"},
        MEXICO | {"walls.fm": 1.5, "walls.vm": 0.2},
        MEXICO_2004 | {"walls.fm": "15 kg/cm2", "walls.vm": "3.5 kg/cm2", "walls.elastic_modulus": "5250 kg/cm2"},
    ],
)
def test_ordinary_values_are_plausible(settings):
    assert said(settings) == said(settings, code="value-confirmed") == []


@pytest.mark.parametrize("name", ["one_storey", "two_storey", "failing"])
def test_the_samples_are_plausible(name):
    assert not {"implausible-value", "value-confirmed"} & {
        message.code for message in aparejo.load(SAMPLES / f"{name}.dxf").messages
    }


def test_a_light_roof_may_have_a_roofs_live_load_and_a_floor_may_not():
    """The 0.5 kN/m² of table B.4.2.1-2, against the 1.8 of table B.4.2.1-1."""
    walls, outline = ring(corners(4, 3)), corners(4, 3)
    assert said(TWO | LIGHT, [*walls, Slab(outline, storeys=1), Slab(outline, "T", storeys=2)]) == []
    (text,) = said(TWO | LIGHT | {"slab_types.T.roof": True}, [*walls, Slab(outline, "T")])
    assert text.startswith("slab_types.T.live = ") and "A floor" in text


def test_the_error_names_the_type_that_gives_the_value():
    marks = [*ring(corners(4, 3), type="A"), Slab(corners(4, 3))]
    (own,), (inherited,) = said({"wall_types.A.fm": 30}, marks), said({"wall_types.A.fcu": 5}, marks)
    assert own.startswith("wall_types.A.fm = 30") and inherited.startswith("walls.fm = 9")
    assert "wall_types.A.fcu" in inherited


@pytest.mark.parametrize(
    ("settings", "verdict"),
    [
        ({"walls.fm": 22}, "incomplete"),
        ({"walls.fm": "22 MPa"}, "pass"),
        ({"walls.fm": 22, "confirmed.walls.fm": 22}, "pass"),
        ({"walls.fm": 22, "confirmed": {"walls": {"fm": "224.3 kg/cm2"}}}, "pass"),
        ({"walls.fm": 30, "confirmed.walls.fm": 22}, "incomplete"),
        ({"walls.fm": "11 MPa", "walls.fcu": 15}, "incomplete"),
        ({"walls.fcu": 15, "walls.fm": 11, "confirmed.walls.fm": 11}, "pass"),
    ],
)
def test_the_engineer_confirms_one_value_and_not_its_key(settings, verdict):
    result = result_of(box(), settings)
    expected = ("warning", "value-confirmed") if verdict == "pass" else ("error", "implausible-value")
    assert result["verdict"] == verdict
    assert expected in [(message["level"], message["code"]) for message in result["messages"]]


def test_a_unit_confirms_only_its_own_storey():
    assert "at storey 2" in said(TWO | {"walls.fm": ["22 MPa", 22]})[0]


def test_the_plausible_range_ends_where_the_errors_begin():
    project = build(box(), {"walls.fcu": 20})
    assert plausible_range(project.settings, project.building, "walls.fm")[1] == approx(0.6 * 20e3, rel=0.025)


@pytest.mark.parametrize(("live", "believed"), [(1.7, False), (1.8, True)])
def test_a_floor_of_a_dwelling_has_the_codes_live_load(live, believed):
    """Table B.4.2.1-1: 1.8 kN/m²."""
    messages = build(box(), {"storeys.count": 2, "storeys.live": live}).messages
    assert any(message.code == "implausible-value" for message in messages) != believed
