"""What an edition refuses, assumes and says of itself."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, KGF, OF_2004, OF_2023, designed, house
from tests.support import SAMPLES, box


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


def test_a_key_of_the_other_edition_is_named_as_such():
    with pytest.raises(aparejo.InputError, match="is a setting of ntc-cdmx-2004"):
        designed(box(), OF_2023, {"site.zone": "II"})


@pytest.mark.parametrize(("code", "word"), [(OF_2004, "superseded"), (OF_2023, "secondary sources")])
def test_each_result_says_what_its_edition_rests_on(code, word):
    result = designed(house(), code)
    document = result.to_dict("en")
    assert result.verdict == "pass"
    assert any(word in message["text"] and message["level"] == "warning" for message in document["messages"])
    files = result.files("en")
    assert all(word.split()[0].encode() in files[name] for name in ("building.svg", "building-checked.dxf"))


@pytest.mark.parametrize(("live", "seismic"), [(None, 90 * KGF), (0, 0), (3.5, 3.5)])
def test_the_instantaneous_live_load_is_a_dwellings_only_for_a_dwelling(live, seismic):
    result = designed(house(), OF_2004, BARE, {"storeys.live": live, "storeys.live_seismic": None})
    assert result.response.floors[0].total == approx(48 * (5 + seismic))


def test_more_live_load_in_the_earthquake_than_out_of_it_is_pointed_out():
    assert "live-seismic" in [message.code for message in designed(box(), OF_2004, {"storeys.live": 0.5}).messages]


def test_spanish_uses_the_words_of_mexico():
    text = str(designed(house(), OF_2004).files("es")["building.svg"], "utf-8").lower()
    assert "castillo" in text and "dala" in text and "columneta" not in text


def test_the_tower_passes():
    result = aparejo.design(aparejo.load(SAMPLES / "tower.dxf"))
    assert (result.verdict, result.response.method, len(result.project.building.storeys)) == ("pass", "modal", 15)
