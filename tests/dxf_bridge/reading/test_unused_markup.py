"""Markup that a drafter meant, and that cannot be read, never leaves a pass."""

import pytest

import aparejo
from tests.support import box, build, codes, corners, draw_box, read_json, run, save


def outcome(document, folder, settings=None, *options):
    run(save(document, folder, settings), *options)
    return read_json(folder / "plan-results" / "plan.json")


def about(result, entity):
    return [(each["level"], each["code"]) for each in result["messages"] if each["handle"] == entity.dxf.handle]


def hatch(document, layer, points):
    fill = document.modelspace().add_hatch(dxfattribs={"layer": layer})
    fill.paths.add_polyline_path(points)
    return fill


@pytest.mark.parametrize("layer", ["AP-VANO", "AP-MURO", "AP-DIVISORIO", "AP-LOSA"])
def test_an_architects_block_on_a_markup_layer(tmp_path, layer):
    document = draw_box()
    document.blocks.new("VENTANA").add_line((0, 0), (1, 0), dxfattribs={"layer": "A-GLAZ"})
    window = document.modelspace().add_blockref("VENTANA", (1, 0), dxfattribs={"layer": layer})
    result = outcome(document, tmp_path)
    assert (result["verdict"], about(result, window)) == ("incomplete", [("error", "entity-unused")])


def test_a_block_with_some_markup_in_it_is_used(tmp_path):
    document = draw_box()
    block = document.blocks.new("VENTANA")
    block.add_line((0, 0), (1, 0))
    block.add_line((0, 0.05), (1, 0.05), dxfattribs={"layer": "A-GLAZ"})
    window = document.modelspace().add_blockref("VENTANA", (1, 0), dxfattribs={"layer": "AP-VANO"})
    result = outcome(document, tmp_path)
    assert (len(result["walls"]), about(result, window)) == (5, [])


@pytest.mark.parametrize(
    ("layer", "points", "level"),
    [
        ("AP-LOSA", corners(3.6, 3), "warning"),
        ("AP-MURO", corners(3.6, 0.15, 0, -0.075), "warning"),
        ("AP-LOSA", corners(3.6, 1.5, 0, 3), "error"),
        ("AP-VANO", corners(1, 0.15, 1, -0.075), "error"),
        ("AP-MURO", corners(3.6, 0.15, 0, 1.5), "error"),
    ],
)
def test_a_hatch_is_harmless_only_over_markup(tmp_path, layer, points, level):
    document = draw_box()
    fill = hatch(document, layer, points)
    result = outcome(document, tmp_path)
    assert about(result, fill) == [(level, "entity-unused")]
    assert result["verdict"] == ("pass" if level == "warning" else "incomplete")


def test_a_point_is_no_opening(tmp_path):
    document = draw_box()
    document.modelspace().add_point((1, 0), dxfattribs={"layer": "AP-VANO"})
    assert outcome(document, tmp_path)["verdict"] == "incomplete"


def test_an_opening_drawn_as_a_rectangle(tmp_path):
    document = draw_box()
    window = document.modelspace().add_lwpolyline(
        corners(1, 0.15, 1.3, -0.075), close=True, dxfattribs={"layer": "AP-VANO"}
    )
    result = outcome(document, tmp_path)
    assert (len(result["walls"]), about(result, window)) == (5, [])


def test_a_stretched_opening_block_is_pointed_out(tmp_path):
    document = draw_box()
    document.blocks.new("AP-VANO")
    window = document.modelspace().add_blockref("AP-VANO", (1.8, 0), dxfattribs={"xscale": 3})
    window.add_attrib("ANCHO", "1")
    assert about(outcome(document, tmp_path), window) == [("warning", "opening-stretched")]


@pytest.mark.parametrize(
    ("apart", "width", "flagged"), [(0.17, 0, True), (0.3, 0, True), (0.5, 0, False), (0.2, 0.15, False)]
)
def test_two_lines_may_be_one_walls_faces(tmp_path, apart, width, flagged):
    document = draw_box()
    line = [(0, apart), (3.6, apart)]
    document.modelspace().add_lwpolyline(line, dxfattribs={"layer": "AP-MURO", "const_width": width})
    if width:
        document.modelspace()[0].dxf.const_width = width
    assert ("walls-touch" in codes(outcome(document, tmp_path))) == flagged


def test_settings_in_a_title_block_count_and_other_markup_there_is_reported(tmp_path):
    document = draw_box()
    document.blocks.new("AP-PROYECTO")
    layout = document.layout("Layout1")
    layout.add_blockref("AP-PROYECTO", (0, 0)).add_attrib("PISOS", "2")
    line = layout.add_line((1, 0), (2, 0), dxfattribs={"layer": "AP-VANO"})
    result = outcome(document, tmp_path, {"storeys.count": None})
    assert (len(result["storeys"]), len(result["walls"]), about(result, line)) == (2, 8, [("error", "paper-space")])


@pytest.mark.parametrize(("options", "verdict"), [((), "incomplete"), (("--set", "storeys.count=1"), "pass")])
def test_storeys_above_the_count(tmp_path, options, verdict):
    document = draw_box()
    document.modelspace()[0].dxf.layer = "AP-MURO-P1-5"
    result = outcome(document, tmp_path, None, *options)
    assert result["verdict"] == verdict and "storeys-dropped" in codes(result)


def test_a_plan_that_is_out_of_line_is_named_in_the_refusal():
    upper = [
        aparejo.Wall(*ends, storeys=2)
        for ends in (((0, 0), (3.6, 0)), ((0, 3), (3.6, 3)), ((0.15, 0), (0.15, 3)), ((3.45, 0), (3.45, 3)))
    ]
    lower = [aparejo.Wall(each.start, each.end, storeys=1) for each in box()[:4]]
    with pytest.raises(aparejo.InputError, match="AP-PLANTA"):
        aparejo.design(build([*lower, *upper, box()[4]], {"storeys.count": 2}))
