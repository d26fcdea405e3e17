import io

import ezdxf
import pyogrio
import pytest
import shapely
from ezdxf import bbox
from ezdxf.lldxf.tagger import ascii_tags_loader
from ezdxf.lldxf.tagwriter import TagCollector

import aparejo
from dxf_bridge.annotate.shapes import Colour
from tests.support import SAMPLES, SHARED_DRAWINGS, box, build, corners, draw_box, read_json, run, save


def ours(document):
    return [entity for entity in document.modelspace() if entity.dxf.layer.startswith("AP-R-")]


def originals(path):
    document = ezdxf.readfile(path)
    found = {}
    for entity in (entity for block in document.blocks for entity in block if not entity.dxf.layer.startswith("AP-R-")):
        tags = TagCollector(dxfversion=document.dxfversion)
        entity.export_dxf(tags)
        found[entity.dxf.handle] = tags.tags
    return found


def assert_sound(plan, checked):
    assert originals(checked) == originals(plan)
    before, after = ezdxf.readfile(plan), ezdxf.readfile(checked)
    assert after.dxfversion == before.dxfversion
    assert all(entity.dxf.layer in after.layers for entity in ours(after))
    labels = [bbox.extents([entity]) for entity in ours(after) if entity.dxftype() in ("TEXT", "MTEXT")]
    boxes = [shapely.box(*box.extmin.vec2, *box.extmax.vec2) for box in labels if box.has_data]
    first, second = shapely.STRtree(boxes).query(boxes, "intersects")
    assert len(boxes) > 40
    assert (first == second).all()
    audits = [document.audit() for document in (before, after)]
    assert len(audits[1].errors) + len(audits[1].fixes) <= len(audits[0].errors) + len(audits[0].fixes)
    layers = pyogrio.raw.read(checked, columns=["Layer"], read_geometry=False, encoding="utf-8")[3][0]
    assert {"AP-R-MUROS-P1", "AP-R-COLUMNETAS-P1", "AP-R-AFERENCIA-P1", "AP-R-CENTROS-P1", "AP-R-LEYENDA"} <= set(
        layers
    )


@pytest.mark.parametrize("name", ["two_storey", "failing"])
def test_the_drawing_is_intact_and_legible_and_a_second_run_changes_nothing(tmp_path, name):
    plan, checked = SAMPLES / f"{name}.dxf", tmp_path / f"{name}-checked.dxf"
    run(plan, "--out", tmp_path)
    assert_sound(plan, checked)
    run(checked, "--settings", plan.with_suffix(".toml"), "--out", tmp_path)
    assert read_json(tmp_path / f"{name}-checked.json") == read_json(tmp_path / f"{name}.json")
    assert len(ours(ezdxf.readfile(tmp_path / f"{name}-checked-checked.dxf"))) == len(ours(ezdxf.readfile(checked)))


def test_each_failing_wall_has_a_cloud_and_a_sentence(tmp_path):
    run(SAMPLES / "failing.dxf", "--out", tmp_path)
    result = read_json(tmp_path / "failing.json")
    drawn = ezdxf.readfile(tmp_path / "failing-checked.dxf").modelspace().query('*[layer=="AP-R-FALLAS-P1"]')
    clouds = [shapely.Polygon(cloud.get_points("xy")) for cloud in drawn.query("LWPOLYLINE") if cloud.has_arc]
    sentences = " ".join(note.plain_text() for note in drawn.query("MTEXT"))
    failed = {check["element"] for check in result["checks"] if check["status"] == "fail" and check["storey"] == 1} - {
        None
    }
    assert failed
    for wall in (wall for wall in result["walls"] if wall["id"] in failed and wall["storey"] == 1):
        assert any(
            cloud.area < 2 and cloud.contains(shapely.LineString([wall["start"], wall["end"]])) for cloud in clouds
        )
        assert f"{wall['id']}. Shear (D.10.7.7) fails by" in sentences


def test_a_wall_on_a_bare_slab_has_one_cloud_at_its_place_and_one_note(tmp_path):
    marks = [*box(5, 4), aparejo.Wall((2, 0), (2, 4), storeys=2)]
    drawing, *_others = aparejo.design(build(marks, {"storeys.count": 2})).write(tmp_path, "en").paths
    drawn = ezdxf.readfile(drawing).modelspace()
    text = " ".join(" ".join(note.plain_text() for note in drawn.query("MTEXT")).split())
    assert text.count("4.00 m of structural wall does not reach the foundation") == 1
    assert "(structural walls only)" in text
    walls = drawn.query('LWPOLYLINE[layer=="AP-R-MUROS-P2"]')
    (wall,) = (each for each in walls if each.dxf.color == Colour.UNCHECKED.value[0])
    clouds = [
        shapely.Polygon(each.get_points("xy"))
        for each in drawn.query('LWPOLYLINE[layer=="AP-R-FALLAS-P2"]')
        if each.has_arc
    ]
    (cloud,) = (each for each in clouds if each.area < 0.5)
    assert cloud.contains(shapely.LineString(wall.get_points("xy")).centroid)


def test_result_records_are_as_ezdxf_itself_would_save_them(tmp_path):
    run(SAMPLES / "failing.dxf", "--out", tmp_path)
    checked, again = tmp_path / "failing-checked.dxf", tmp_path / "again.dxf"
    document = ezdxf.readfile(checked)
    assert int(document.header["$HANDSEED"], 16) > max(int(entity.dxf.handle, 16) for entity in ours(document))
    document.saveas(again)
    first, second = (
        list(ascii_tags_loader(io.StringIO(path.read_text("utf-8").split("\nENTITIES\n")[1].split("  0\nENDSEC")[0])))
        for path in (checked, again)
    )
    assert [tag.code for tag in first] == [tag.code for tag in second]


def test_results_are_in_the_drawings_own_unit(tmp_path):
    run(save(draw_box(width=3600, depth=3000), tmp_path, {"units": "mm"}))
    walls = (
        ezdxf.readfile(tmp_path / "plan-results" / "plan-checked.dxf").modelspace().query('*[layer=="AP-R-MUROS-P1"]')
    )
    assert (walls[0].get_points("xy"), walls[0].dxf.const_width) == ([(0, 0), (3600, 0)], pytest.approx(150))


def test_the_users_text_stays_text(tmp_path):
    name = r"{\C1;Casa}\P 100% ^J Ω"
    run(save(draw_box(ezdxf.new("R2000")), tmp_path, {"project.name": name}))
    notes = ezdxf.readfile(tmp_path / "plan-results" / "plan-checked.dxf").modelspace().query("MTEXT")
    assert name in [ezdxf.decode_dxf_unicode(note.plain_text(fast=False)) for note in notes]


GROUND_WALLS = [
    [
        (-4.675, 278.475),
        (-4.675, 284.275),
        (7.605, 284.125),
        (7.635, 281.275),
        (1.635, 281.275),
        (1.635, 278.475),
        (0.96, 278.475),
    ],
    [(-4.675, 278.475), (-4.0, 278.475)],
    [(1.635, 284.198), (1.635, 282.325), (2.76, 282.325)],
    [(-2.19, 281.275), (-0.515, 281.275), (-0.515, 280.5)],
    [(3.535, 282.25), (3.535, 283.1)],
]
UPPER_WALLS = [
    [(-4.45, 278.475), (-4.675, 278.475), (-4.675, 284.275), (3.61, 284.174)],
    [(4.66, 284.161), (7.605, 284.125), (7.635, 281.275), (-2.19, 281.275)],
    [(1.635, 281.275), (1.635, 278.475), (1.41, 278.475)],
    [(1.635, 284.198), (1.635, 282.325), (2.76, 282.325)],
    [(-3.225, 283.18), (-3.225, 281.275), (-3.9, 281.275)],
    [(3.535, 282.25), (3.535, 283.1)],
    [(-3.07, 278.475), (-2.12, 278.475)],
    [(-0.92, 278.475), (0.03, 278.475)],
]
OUTLINE = [(-4.75, 278.4), (1.71, 278.4), (1.71, 281.2), (7.71, 281.2), (7.68, 284.2), (-4.75, 284.35)]


@pytest.mark.skipif(not SHARED_DRAWINGS.exists(), reason="needs the architects' drawings")
def test_an_architects_two_storey_house_marked_up_where_its_plans_lie(tmp_path):
    document = ezdxf.readfile(SHARED_DRAWINGS / "arquitectura.dxf")
    space = document.modelspace()
    document.blocks.new("AP-PLANTA").add_attdef("PISOS", height=0.1)
    for storey, shift, walls in ((1, 0, GROUND_WALLS), (2, -16.66, UPPER_WALLS)):
        shapes = [("AP-MURO", wall) for wall in walls] + [
            ("AP-LOSA", OUTLINE),
            ("AP-PLANTA", corners(14, 7.5, -5.5, 277.6)),
        ]
        shapes += [("AP-VACIO", corners(3.5, 1.8, -1.94, 282.3)), ("AP-VIGA", [(-4.0, 278.475), (0.96, 278.475)])] * (
            storey == 1
        )
        for layer, points in shapes:
            if layer not in document.layers:
                document.layers.add(layer)
            closed = layer not in ("AP-MURO", "AP-VIGA")
            space.add_lwpolyline([(x + shift, y) for x, y in points], close=closed, dxfattribs={"layer": layer})
        space.add_blockref("AP-PLANTA", (-4.75 + shift, 278.4)).add_auto_attribs({"PISOS": str(storey)})
    plan = save(
        document,
        tmp_path,
        {"units": None, "storeys.count": None, "storeys.dead": [4.2, 3.2], "site.municipality": "Ibagué"},
    )

    assert run(plan, lang="es").exit_code in (0, 1)
    result = read_json(tmp_path / "plan-results" / "plan.json")
    area = shapely.Polygon(OUTLINE).area
    assert [storey["area"] for storey in result["storeys"]] == pytest.approx([area - 6.3, area])
    assert result["verdict"] != "incomplete"
    assert min(wall["start"][0] for wall in result["walls"] if wall["storey"] == 2) == pytest.approx(-4.675)
    assert any(
        message["code"] == "wall-not-continuous" and message["at"][0] == pytest.approx(-3.225)
        for message in result["messages"]
    )
    assert_sound(plan, tmp_path / "plan-results" / "plan-checked.dxf")


def test_a_project_built_in_python_gets_a_drawing_too(tmp_path):
    project = aparejo.load(SAMPLES / "one_storey.dxf")
    rebuilt = aparejo.build(
        project.markup.marks,
        {"code": "nsr-10", "site": {"aa": 0.2, "av": 0.2, "soil": "C", "use_group": "I"}, "walls": {"fm": 8}},
    )
    drawing, *_others = aparejo.design(rebuilt).write(tmp_path, "en").paths
    assert len(ezdxf.readfile(drawing).modelspace().query('*[layer=="AP-R-MUROS-P1"]')) == len(rebuilt.building.walls)
