"""A misspelt markup layer is told from an architect's layer, and reported with its correction."""

import pytest

from tests.dxf_bridge.house import about, assert_is_the_house, house, line, load, verdict

WINDOW, WALL = ((8, 2), (8, 3.5)), ((0, 2), (3, 2))


@pytest.mark.parametrize("layer", ["APVANO", "AP_VANO", "AP VANO", "AP-VANNO", "AP.VANO", "PA-VANO", "AP-VNAO"])
def test_a_misspelt_layer_is_named_with_its_correction(tmp_path, layer):
    document = house()
    window = line(document.modelspace(), WINDOW, layer)
    project = load(document, tmp_path)
    [message] = [each for each in project.messages if each.handle == window.dxf.handle]
    assert (message.level, message.at) == ("error", WINDOW[0])
    assert layer in message.describe() and "Did you mean AP-VANO?" in message.describe()
    assert verdict(project) == "incomplete"


@pytest.mark.parametrize(
    "layer", ["A-WALL", "MUROS", "A-PLANTA", "APARATOS", "APOYOS", "CAPA MURO", "TAPA", "APTO-101"]
)
def test_an_architects_layer_is_no_misspelling(tmp_path, layer):
    document = house()
    entity = line(document.modelspace(), WINDOW, layer)
    assert about(load(document, tmp_path), entity) == []


def test_the_upper_floor_of_an_architect_who_writes_pb_and_pa(tmp_path):
    document = house()
    line(document.modelspace(), WALL, "PB-MUROS")
    line(document.modelspace(), WALL, "PA-MUROS")
    assert_is_the_house(load(document, tmp_path))


def test_a_storey_written_in_words(tmp_path):
    document = house()
    window = line(document.modelspace(), WINDOW, "AP-VANO-PISO2")
    assert about(load(document, tmp_path), window) == [("error", "layer-storeys")]
