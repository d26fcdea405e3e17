"""Markup that is frozen, invisible or clipped is reported, and earns no pass where it could matter."""

import pytest
from ezdxf import xclip

from tests.dxf_bridge.house import about, house, line, load

WINDOW, WALL = ((8, 2), (8, 3.5)), ((0, 2), (3, 2))


def in_block(document, ends, layer, on="0"):
    name = f"B{len(document.blocks)}"
    line(document.blocks.new(name), ends, layer)
    return document.modelspace().add_blockref(name, (0, 0), dxfattribs={"layer": on})


def clipped(document, ends, layer, boundary=((-9, -9), (-8, -8))):
    insert = in_block(document, ends, layer)
    xclip.XClip(insert).set_block_clipping_path(boundary)
    return insert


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
