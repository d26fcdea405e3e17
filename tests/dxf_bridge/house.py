"""A small two-storey house, drawn in any way that a test asks, and what is known of it by hand calculation."""

import math
from pathlib import Path

import ezdxf
import pytest
from click.testing import CliRunner

import aparejo
from aparejo.cli import cli

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "sample_drawings"
DRAWINGS = ROOT.parent / "shared" / "drawings"
needs_drawings = pytest.mark.skipif(not DRAWINGS.is_dir(), reason="the public plans are not beside the repository")

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
OUTLINE = [(0, 0), (8, 0), (8, 6), (0, 6)]
AXES = [*zip(OUTLINE, OUTLINE[1:] + OUTLINE[:1], strict=True), ((3, 0), (3, 6)), ((3, 2.5), (6.5, 2.5))]
WINDOW = ((5, 0), (6.2, 0))
DOOR = (3, 4.5)
VOID = [(6, 3.8), (7, 3.8), (7, 5.3), (6, 5.3)]
# The axes, less the window and a door 0.9 wide.
PIERS = [
    ((0, 0), (5, 0)),
    ((6.2, 0), (8, 0)),
    ((3, 2.5), (6.5, 2.5)),
    ((0, 6), (8, 6)),
    ((0, 0), (0, 6)),
    ((3, 0), (3, 4.05)),
    ((3, 4.95), (3, 6)),
    ((8, 0), (8, 6)),
]
AREA = 8 * 6 - 1 * 1.5
SETTINGS = """code = "nsr-10"
[project]
name = "Casa Núñez"
[site]
municipality = "Ibagué"
soil = "B"
use_group = "I"
[storeys]
count = 2
dead = 4.2
[walls]
thickness = 0.15
fm = 12
"""


def new_document(version="R2010"):
    document = ezdxf.new(version)
    document.header["$INSUNITS"] = 6
    document.blocks.new("AP-VANO").add_attdef("ANCHO")
    return document


def draw(space, place=lambda point: point, axes=AXES, layer="AP-MURO"):
    """With what every DXF version has. `place` maps the house's metres to the drawing."""
    for start, end in axes:
        space.add_line(place(start), place(end), {"layer": layer})
    space.add_line(*map(place, WINDOW), {"layer": "AP-VANO"})
    space.add_blockref("AP-VANO", place(DOOR), {"layer": "AP-VANO"}).add_attrib("ANCHO", "0.90")
    for name, outline in (("AP-LOSA", OUTLINE), ("AP-VACIO", VOID)):
        space.add_polyline2d([place(point)[:2] for point in outline], close=True, dxfattribs={"layer": name})
    return space


def house(version="R2010", **how):
    document = new_document(version)
    draw(document.modelspace(), **how)
    return document


def save(document, folder, name="casa.dxf", settings=SETTINGS, **how):
    path = folder / name
    document.saveas(path, **how)
    if settings:
        path.with_suffix(".toml").write_text(settings, encoding="utf-8")
    return path


def load(document, folder, **overrides):
    return aparejo.load(save(document, folder), overrides=overrides)


def codes(project, *levels):
    return [message.code for message in project.messages if not levels or message.level in levels]


def refused(path, **overrides):
    with pytest.raises(aparejo.InputError) as caught:
        aparejo.load(path, overrides=overrides)
    return caught.value.messages[0]


def assert_is_the_house(project, place=lambda point: point, within=1e-5):
    """`place` maps the house's metres to those of the results."""
    assert not codes(project, "error")
    assert len(project.building.storeys) == 2
    for storey in project.building.storeys:
        assert len(storey.walls) == len(PIERS)
        for start, end in ([place(point) for point in pier] for pier in PIERS):
            misses = (
                max(math.dist(start, first), math.dist(end, last))
                for wall in storey.walls
                for first, last in ((wall.start, wall.end), (wall.end, wall.start))
            )
            assert min(misses) <= within
        assert [wall.thickness for wall in storey.walls] == pytest.approx([0.15] * len(PIERS))
        assert sum(slab.shape.area for slab in storey.slabs) == pytest.approx(AREA, abs=30 * within)


def invoke(*arguments, lang="en"):
    return CliRunner().invoke(cli, [*map(str, arguments), "--lang", lang])


def line(space, ends, layer="AP-MURO", **more):
    return space.add_line(*ends, dxfattribs={"layer": layer, **more})


def about(project, entity):
    return [(each.level, each.code) for each in project.messages if each.handle == entity.dxf.handle]


def verdict(project):
    return aparejo.design(project).verdict
