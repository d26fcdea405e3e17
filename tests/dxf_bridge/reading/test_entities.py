"""The ways in which CAD programs and drafters draw the same house."""

import math

import pytest
from ezdxf.math import Matrix44

import aparejo
from tests.dxf_bridge import house
from tests.dxf_bridge.house import AXES, assert_is_the_house, codes, draw, load, new_document, refused, save

WALL = {"layer": "AP-MURO"}


def without(layer):
    document = house.house()
    for entity in document.modelspace().query(f'*[layer=="{layer}"]'):
        document.modelspace().delete_entity(entity)
    return document


def test_the_clean_house_needs_no_repair(tmp_path):
    project = load(house.house(), tmp_path)
    assert_is_the_house(project)
    assert codes(project) == ["units-inferred"]


def test_mirrored_entities_whose_extrusion_points_down(tmp_path):
    document = without("AP-MURO")
    for axis in AXES:
        document.modelspace().add_lwpolyline(axis, dxfattribs=WALL | {"const_width": 0.15})
    for entity in document.modelspace():
        entity.transform(Matrix44.y_rotate(math.pi))
    assert document.modelspace()[-1].dxf.extrusion.isclose((0, 0, -1))
    assert_is_the_house(load(document, tmp_path), lambda point: (-point[0], point[1]))


@pytest.mark.parametrize("mirror", [{"xscale": -1}, {"extrusion": (0, 0, -1)}])
def test_a_mirrored_block(tmp_path, mirror):
    document = new_document()
    draw(document.blocks.new("CASA"))
    document.modelspace().add_blockref("CASA", (0, 5), mirror)
    assert_is_the_house(load(document, tmp_path), lambda point: (-point[0], point[1] + 5))


def test_nested_blocks_scaled_unevenly_hand_their_layer_down_to_layer_0(tmp_path):
    document = without("AP-MURO")
    inner = document.blocks.new("EJES", base_point=(1, 1))
    for (x0, y0), (x1, y1) in AXES:
        # Turned a quarter and then stretched 2 by 4, these land on the house's axes, 0.15 wide.
        points = [(y / 4 + 1, -x / 2 + 1) for x, y in ((x0, y0), (x1, y1))]
        inner.add_lwpolyline(points, dxfattribs={"const_width": 0.15 / (4 if y0 == y1 else 2)})
    document.blocks.new("PISO").add_blockref("EJES", (0, 0), {"rotation": 90})
    document.modelspace().add_blockref("PISO", (0, 0), WALL | {"xscale": 2, "yscale": 4})
    assert_is_the_house(load(document, tmp_path))


def test_an_arrayed_block(tmp_path):
    document = house.house(axes=[AXES[1], *AXES[3:]])
    document.blocks.new("TRAMO").add_line((0, 0), (2, 0))
    document.modelspace().add_blockref("TRAMO", (0, 0), WALL).grid(size=(2, 4), spacing=(6, 2))
    assert_is_the_house(load(document, tmp_path))


def dynamic_house():
    document = house.house(axes=AXES[:-1])
    space = document.modelspace()
    state = document.blocks.new_anonymous_block("U")
    document.appids.add("AcDbBlockRepBTag")
    state.block_record.set_xdata(
        "AcDbBlockRepBTag", [(1070, 1), (1005, document.blocks["AP-VANO"].block_record_handle)]
    )
    space.query("INSERT")[0].dxf.name = state.name
    wall = document.blocks.new_anonymous_block("U")
    wall.add_line(*AXES[-1])
    wall.add_line((0, 1), (8, 1), {"invisible": 1})
    space.add_blockref(wall.name, (0, 0), WALL)
    return document


def test_dynamic_blocks_go_by_their_true_name_and_visible_state(tmp_path):
    assert_is_the_house(load(dynamic_house(), tmp_path))


def test_blocks_past_the_limits_are_refused(tmp_path):
    document = house.house()
    document.blocks.new("A").add_line((0, 0), (1, 0))
    document.modelspace().add_blockref("A", (0, 0), WALL).grid(size=(1000, 1000), spacing=(1, 1))
    assert refused(save(document, tmp_path)).code == "too-many-entities"
    document.blocks["A"].add_blockref("A", (0, 0))
    assert refused(save(document, tmp_path)).code == "blocks-too-deep"


def test_an_attribute_twice_is_refused_only_if_it_differs(tmp_path):
    document = house.house()
    door = document.modelspace().query("INSERT")[0]
    door.add_attrib("ancho", "0.90")
    assert_is_the_house(load(document, tmp_path))
    door.add_attrib("ANCHO", "1.20")
    message = refused(save(document, tmp_path))
    assert (message.code, message.handle) == ("attribute-twice", door.dxf.handle)


@pytest.mark.parametrize(
    ("add", "code"),
    [
        (lambda space: space.add_lwpolyline([(0, 1, 0.3), (3, 1, 0)], "xyb", dxfattribs=WALL), "curved"),
        (lambda space: space.add_arc((1, 1), 1, 0, 90, dxfattribs=WALL), "curved"),
        (lambda space: space.add_mline([(0, 1), (3, 1)], dxfattribs=WALL), "entity-unused"),
        (lambda space: space.add_line((0, 1), (3, 1), {"layer": "AP-MURRO"}), "layer-unknown"),
        (lambda space: space.add_line((1, 6), (2, 6), {"layer": "AP_VANO"}), "layer-unknown"),
        (lambda space: space.add_line((1, 5), (2, 5), {"layer": "AP-VANO"}), "opening-unused"),
    ],
)
def test_markup_that_cannot_be_used_is_named_and_earns_no_pass(tmp_path, add, code):
    document = house.house()
    entity = add(document.modelspace())
    result = aparejo.design(load(document, tmp_path))
    assert [(m.code, m.handle) for m in result.project.messages if m.level == "error"] == [(code, entity.dxf.handle)]
    assert len(result.project.building.storeys[0].walls) == len(house.PIERS)
    assert result.verdict != "pass"


@pytest.mark.parametrize("kind", ["ACAD_PROXY_ENTITY", "AEC_WALL"])
def test_a_proxy_object_says_how_to_export_it(tmp_path, kind):
    path = save(house.house(), tmp_path)
    record = f"  0\n{kind}\n  5\nFFF\n100\nAcDbEntity\n  8\nAP-MURO\n100\nAcDbProxyEntity\n 90\n498\n"
    path.write_text(path.read_text().replace("ENTITIES\n", "ENTITIES\n" + record))
    (message,) = (message for message in aparejo.load(path).messages if message.level == "error")
    assert "AECTOACAD" in message.describe() and message.handle == "FFF"


def test_an_unbound_xref_is_named_unless_it_is_the_overlay(tmp_path):
    document = house.house()
    for name, file in (("ARQ", "..\\arquitectura.dwg"), ("R", "casa-results\\casa-overlay.dxf")):
        document.add_xref_def(file, name)
        document.modelspace().add_blockref(name, (0, 0))
    (message,) = (message for message in load(document, tmp_path).messages if message.code == "xref")
    assert "arquitectura.dwg" in message.describe()


def test_hidden_layers_are_read_and_reported(tmp_path):
    document = house.house()
    document.layers.add("ap-muro").off()
    document.layers.add("AP-LOSA").freeze()
    project = load(document, tmp_path)
    assert_is_the_house(project)
    assert codes(project).count("layer-hidden") == 2


@pytest.mark.parametrize("layer", ["ap-wall", "Ap - Múros", "planta 1$0$AP-MURO", "base|AP-MURO-N1-2", "AP-WALL-P1-P2"])
def test_a_layer_by_another_spelling(tmp_path, layer):
    document = house.house()
    for entity in document.modelspace().query('*[layer=="AP-MURO"]'):
        entity.dxf.unprotected_set("layer", layer)
    assert_is_the_house(load(document, tmp_path))


def test_a_storey_named_in_the_wrong_way_is_not_passed_over(tmp_path):
    document = house.house()
    document.modelspace().add_line((1, 6), (2, 6), {"layer": "AP-VANO-PISO2"})
    assert "layer-storeys" in codes(load(document, tmp_path), "error")


def test_stray_heights_are_flattened_and_reported(tmp_path):
    document = house.house(place=lambda point: (*point, 2.6 * point[0] - point[1]))
    project = load(document, tmp_path)
    assert_is_the_house(project)
    assert any("Z other than 0" in message.describe() for message in project.messages)


def test_plans_side_by_side_with_a_frame_drawn_twice(tmp_path):
    document = new_document()
    document.blocks.new("AP-PLANTA")
    space = document.modelspace()
    for storey, left in ((2, 0), (1, 40)):
        draw(space, lambda point, left=left: (point[0] + left, point[1]))
        for _copy in range(storey):
            frame = [(left - 1, -1), (left + 9, -1), (left + 9, 7), (left - 1, 7)]
            space.add_lwpolyline(frame, close=True, dxfattribs={"layer": "AP-PLANTA"})
            space.add_blockref("AP-PLANTA", (left, 0)).add_attrib("PISOS", str(storey))
    assert_is_the_house(load(document, tmp_path), lambda point: (point[0] + 40, point[1]))
