"""A drafter's slip is used as it was meant or reported, and never earns a pass."""

import random

import ezdxf
import pytest
from ezdxf import xclip

import aparejo
from tests.dxf_bridge.house import (
    AXES,
    OUTLINE,
    assert_is_the_house,
    codes,
    house,
    invoke,
    load,
    new_document,
    refused,
    save,
)

WINDOW, WALL = ((8, 2), (8, 3.5)), ((0, 2), (3, 2))


def line(space, ends, layer="AP-MURO", **more):
    return space.add_line(*ends, dxfattribs={"layer": layer, **more})


def about(project, entity):
    return [(each.level, each.code) for each in project.messages if each.handle == entity.dxf.handle]


def verdict(project):
    return aparejo.design(project).verdict


def in_block(document, ends, layer, on="0"):
    name = f"B{len(document.blocks)}"
    line(document.blocks.new(name), ends, layer)
    return document.modelspace().add_blockref(name, (0, 0), dxfattribs={"layer": on})


def clipped(document, ends, layer, boundary=((-9, -9), (-8, -8))):
    insert = in_block(document, ends, layer)
    xclip.XClip(insert).set_block_clipping_path(boundary)
    return insert


def test_the_house_passes_without_a_slip(tmp_path):
    assert verdict(load(house(), tmp_path)) == "pass"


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


@pytest.mark.parametrize(
    "layer", ["AP-COLUMNA", "AP-COLUMN-P1", "AP-ANTEPECHO", "AP-PARAPET", "AP-CULATA-P2", "AP-GABLE", "AP-ESCALERAS"]
)
@pytest.mark.parametrize("shape", ["point", "outline"])
def test_what_is_not_designed_is_said_to_be_so(tmp_path, layer, shape):
    document, where = house(), {"layer": layer}
    space = document.modelspace()
    corners = [(1, 1), (1.3, 1), (1.3, 1.3)]
    entity = space.add_point((1, 1), where) if shape == "point" else space.add_lwpolyline(corners, dxfattribs=where)
    project = load(document, tmp_path)
    assert (about(project, entity), verdict(project)) == ([("error", "not-designed")], "incomplete")


@pytest.mark.parametrize(("layer", "code"), [("AP-PREGUNTA", "question"), ("AP-ESCALERA", "not-designed")])
def test_a_note_on_such_a_layer_stands_until_it_is_erased(tmp_path, layer, code):
    document = house()
    note = document.modelspace().add_mtext("¿Muro o baranda?", {"layer": layer, "insert": (1, 1)})
    project = load(document, tmp_path)
    assert (about(project, note), verdict(project)) == ([("error", code)], "incomplete")


def test_a_wall_in_a_frozen_block_is_read_and_reported(tmp_path):
    document = house()
    document.layers.add("VIEJA").freeze()
    insert = in_block(document, WALL, "AP-MURO", "VIEJA")
    project = load(document, tmp_path)
    assert about(project, insert) == [("warning", "layer-hidden")]
    assert WALL in [(wall.start, wall.end) for wall in project.building.walls]


@pytest.mark.parametrize("how", ["invisible", "clipped"])
@pytest.mark.parametrize(
    ("layer", "ends", "level"),
    [
        ("AP-MURO", WALL, "warning"),
        ("AP-MURO-P2", WALL, "error"),
        ("AP-VANO", WINDOW, "error"),
        ("AP-DIVISORIO", WALL, "error"),
    ],
)
def test_what_does_not_show_is_left_out_and_stops_the_pass_if_it_could_harm(tmp_path, how, layer, ends, level):
    document = house()
    hidden = (
        clipped(document, ends, layer) if how == "clipped" else line(document.modelspace(), ends, layer, invisible=1)
    )
    project = load(document, tmp_path)
    assert about(project, hidden) == [(level, "markup-hidden")]
    assert len(project.building.walls) == len(load(house(), tmp_path).building.walls)


def test_a_clip_through_a_wall_leaves_the_part_that_shows(tmp_path):
    document = house()
    clipped(document, WALL, "AP-MURO", [(-1, 1), (2, 3)])
    [wall] = [wall for wall in load(document, tmp_path).building.storeys[0].walls if wall.middle[1] == 2]
    assert wall.length == pytest.approx(2, abs=1e-3)


@pytest.mark.parametrize(("end", "doubled"), [((6.5, 2.7), True), ((6.5, 2.2), True), ((5, 4), False)])
def test_a_wall_drawn_twice_out_of_line_and_a_true_corner(tmp_path, end, doubled):
    document = house()
    line(document.modelspace(), ((3, 2.5), end))
    assert ("walls-overlap" in codes(load(document, tmp_path), "error")) == doubled


def test_a_stray_partition_has_a_warning_at_its_place(tmp_path):
    document = house()
    line(document.modelspace(), ((20, 0), (22, 0)), "AP-DIVISORIO")
    [message] = [each for each in load(document, tmp_path).messages if each.code == "partition-off-slab"]
    assert (message.level, message.at) == ("warning", (21, 0))


def test_a_hole_or_a_loose_line_on_the_slabs_layer(tmp_path):
    document = house()
    space = document.modelspace()
    hole = space.add_lwpolyline([(1, 1), (2, 1), (2, 3), (1, 3)], close=True, dxfattribs={"layer": "AP-LOSA"})
    loose = line(space, ((4, 4), (5, 4)), "AP-LOSA")
    project = load(document, tmp_path)
    assert (about(project, hole), about(project, loose)) == ([("warning", "slab-within-slab")], [("info", "repair")])


@pytest.mark.parametrize("units", ["cm", "mm", "in"])
def test_a_unit_that_gives_no_building_is_refused_by_name(tmp_path, units):
    text = refused(save(house(), tmp_path), units=units).describe()
    assert f'units = "{units}"' in text and 'Did you mean units = "m"' in text


def test_metres_read_as_feet_do_not_pass(tmp_path):
    project = load(house(), tmp_path, units="ft")
    assert "units" in codes(project, "error") and verdict(project) != "pass"


@pytest.mark.parametrize(
    ("raised", "stops"), [([*AXES, WALL], True), (AXES, False), ([WALL], False)], ids=["more", "the same", "a stray Z"]
)
def test_storeys_drawn_over_one_another_in_3d(tmp_path, raised, stops):
    document = house()
    for ends in raised:
        line(document.modelspace(), [(x, y, 2.5) for x, y in ends])
    assert codes(load(document, tmp_path), "error") == ["three-dimensional"] * stops


def wireframe(folder, rings, levels):
    document = new_document()
    for ring in rings:
        for a, b in zip(ring, ring[1:] + ring[:1], strict=True):
            for z in levels:
                panel = [(*a, z), (*b, z), (*b, z + 3), (*a, z + 3)]
                for ends in zip(panel, panel[1:] + panel[:1], strict=True):
                    line(document.modelspace(), ends, "Muros")
    return save(document, folder, settings=None)


@pytest.mark.parametrize(
    ("apart", "size", "levels", "traced"), [(0.8, 3, [0, 3, 6], False), (0.8, 3, [0], False), (0.2, 1, [0], True)]
)
def test_trace_refuses_a_wireframe_unless_it_is_one_storey_of_wall_faces(tmp_path, apart, size, levels, traced):
    width, depth = 8 * size, 6 * size
    rooms = [(apart, width / 2 - apart / 2), (width / 2 + apart / 2, width - apart)]
    rings = [[(left, apart), (right, apart), (right, depth - apart), (left, depth - apart)] for left, right in rooms]
    outcome = invoke("trace", wireframe(tmp_path, [[(x * size, y * size) for x, y in OUTLINE], *rings], levels))
    assert (outcome.exit_code, "3D model" in outcome.output) == ((0, False) if traced else (2, True))


KINDS = ["MURO", "DIVISORIO", "VANO", "VIGA", "LOSA", "VACIO", "COLUMNETA", "CAMBIO", "CONTINUO", "COLUMNA", "CULATA"]


def add_at_random(document, chance):
    """One entity of any shape, on a markup layer spelt in any way, in any place and state."""
    layer = chance.choice(["AP-"] * 5 + ["ap-", "AP_", "AP"]) + chance.choice(KINDS)
    layer += chance.choice(["", "", "", "-P1", "-P2", "-P7"])
    state = chance.choice(["plain"] * 6 + ["invisible", "layout", "block", "frozen", "clipped"])
    in_a_block = state in ("block", "frozen", "clipped")
    space = document.layout("Layout1") if state == "layout" else document.modelspace()
    space = document.blocks.new("B") if in_a_block else space
    x, y = chance.choice([(0.7, 0.8), (4, 3.3), (8, 1), (1, 6), (20, 20)])
    a, b = (x, y), chance.choice([(x + 1.2, y), (x, y + 1.2), (x + 1, y + 0.7)])
    square, where = [a, (x + 0.9, y), (x + 0.9, y + 0.9), (x, y + 0.9)], {"layer": layer}
    shapes = [
        *[lambda: space.add_line(a, b, where), lambda: space.add_lwpolyline(square, close=True, dxfattribs=where)] * 4,
        lambda: space.add_line(a, a, where),
        lambda: space.add_arc(a, 1, 0, 90, dxfattribs=where),
        lambda: space.add_circle(a, 0.3, where),
        lambda: space.add_point(a, where),
        lambda: space.add_text("M1", dxfattribs=where),
        lambda: space.add_solid(square, where),
        lambda: space.add_3dface(square, where),
        lambda: space.add_xline(a, (1, 0), where),
        lambda: space.add_mline([a, b], dxfattribs=where),
    ]
    entity = chance.choice(shapes)()
    entity.dxf.invisible = state == "invisible"
    if not in_a_block:
        return entity
    insert = document.modelspace().add_blockref("B", (0, 0), dxfattribs={"layer": "VIEJA"})
    if state == "frozen":
        document.layers.add("VIEJA").freeze()
    if state == "clipped":
        xclip.XClip(insert).set_block_clipping_path([(-9, -9), (-8, -8)])
    return insert


def model(project):
    return [
        (storey.walls, storey.beams, storey.line_loads, storey.tie_columns, round(storey.area, 6))
        for storey in project.building.storeys
    ]


def is_used_or_reported(seed, folder, plain):
    document = house()
    handle = add_at_random(document, random.Random(seed)).dxf.handle
    try:
        project = load(document, folder)
    except aparejo.InputError as error:
        return any(message.handle or message.storey for message in error.messages)
    return model(project) != plain or any(message.handle == handle for message in project.messages)


def test_every_markup_entity_is_used_or_reported(tmp_path):
    plain = model(load(house(), tmp_path))
    assert model(load(house(), tmp_path)) == plain
    assert [seed for seed in range(60) if not is_used_or_reported(seed, tmp_path, plain)] == []


def test_an_r12_viewport_keeps_its_view(tmp_path):
    document = house("R12")
    document.layout().add_viewport((100, 80), (180, 140), view_center_point=(4, 3), view_height=7.5)
    invoke("run", save(document, tmp_path))
    checked = ezdxf.readfile(tmp_path / "casa-results" / "casa-checked.dxf")
    views = [(*each.dxf.view_center_point.vec2, each.dxf.view_height) for each in checked.query("VIEWPORT")]
    assert (4, 3, 7.5) in views


def test_a_letter_outside_the_code_page_is_escaped_as_cad_reads_it(tmp_path):
    document = house("R2004")
    document.encoding = "cp1251"
    invoke("run", save(document, tmp_path), "--set", "project.name=Peña")
    written = (tmp_path / "casa-results" / "casa-checked.dxf").read_bytes()
    assert rb"Pe\U+00F1a" in written and rb"\xf1" not in written
