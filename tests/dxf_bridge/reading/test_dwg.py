"""DWG, through the `dwg` extra and through a stand-in for the ODA File Converter."""

import json
import shutil
import sys

import ezdxf
import pytest

import aparejo
from dxf_bridge import limits
from dxf_bridge.reading import dwg
from tests.dxf_bridge import house
from tests.dxf_bridge.house import assert_is_the_house, codes, invoke, refused, save
from tests.dxf_bridge.reading.test_entities import dynamic_house


def as_dwg(document, folder):
    """ACadSharp writes the file, and wants each attribute owned by its insert and the current style defined."""
    native = pytest.importorskip("acadsharp.native", reason="the dwg extra is not installed")
    document.dimstyles.add("ISO-25")
    for insert in document.modelspace().query("INSERT"):
        for attribute in insert.attribs:
            attribute.dxf.owner = insert.dxf.handle
    dxf = save(document, folder, "casa del año [1].dxf")
    with native.load() as runtime:
        runtime.write(runtime.read(dxf), dxf.with_suffix(".dwg"))
    dxf.unlink()
    return dxf.with_suffix(".dwg")


@pytest.fixture
def extra_alone(monkeypatch):
    found = [converter for converter in dwg.converters() if not converter.is_oda]
    if not found:
        pytest.skip("the dwg extra is not installed")
    monkeypatch.setattr(dwg, "converters", lambda: found)


@pytest.mark.usefixtures("extra_alone")
def test_a_dwg_is_checked_and_its_results_are_an_overlay(tmp_path):
    document = house.house(place=lambda point: (100 * point[0] + 5000, 100 * point[1]))
    path = as_dwg(document, tmp_path)
    before = path.read_bytes()
    outcome = invoke("run", path, "--out", tmp_path / "out")
    assert outcome.exit_code in (0, 1) and "holds the results alone" in outcome.output
    assert path.read_bytes() == before
    report = json.loads((tmp_path / "out" / f"{path.stem}.json").read_text(encoding="utf-8"))
    assert [storey["area"] for storey in report["storeys"]] == pytest.approx([house.AREA] * 2)
    overlay = ezdxf.readfile(tmp_path / "out" / f"{path.stem}-checked.dxf")
    assert overlay.units == document.units and not overlay.audit().has_errors
    assert all(entity.dxf.layer.startswith("AP-R-") for entity in overlay.modelspace())
    walls = {tuple(wall.vertices()) for wall in overlay.modelspace().query('LWPOLYLINE[layer=="AP-R-MUROS-P1"]')}
    assert walls == {tuple((round(100 * x + 5000), round(100 * y)) for x, y in pier) for pier in house.PIERS}


@pytest.mark.usefixtures("extra_alone")
def test_dynamic_blocks_survive_conversion(tmp_path):
    assert_is_the_house(aparejo.load(as_dwg(dynamic_house(), tmp_path)))


@pytest.mark.usefixtures("extra_alone")
def test_what_conversion_may_lose_on_a_markup_layer_earns_no_pass(tmp_path):
    document = house.house()
    document.layers.add("AP-MURO")
    face = [(0, 1, 0), (3, 1, 0), (3, 1, 2.5), (0, 1, 2.5)]
    document.modelspace().add_polyface({"layer": "AP-MURO"}).append_face(face)
    assert "proxy" in codes(aparejo.load(as_dwg(document, tmp_path)), "error")


@pytest.mark.usefixtures("extra_alone")
def test_a_dwg_cut_short_is_refused(tmp_path):
    path = as_dwg(house.house(), tmp_path)
    path.write_bytes(path.read_bytes()[:3000])
    assert refused(path).code == "dwg-failed"


@house.needs_drawings
@pytest.mark.usefixtures("extra_alone")
def test_a_real_dwg_is_traced(tmp_path):
    assert invoke("trace", house.DRAWINGS / "kegonsa_a102.dwg", "--out", tmp_path / "k.dxf").exit_code == 0
    assert len(ezdxf.readfile(tmp_path / "k.dxf").modelspace().query('*[layer=="AP-MURO"]')) > 20


@pytest.fixture
def plan(tmp_path):
    """A DWG as far as its first bytes go, with the DXF that the stand-in converters give for it after them."""
    path = save(house.house(), tmp_path)
    path.with_suffix(".dwg").write_bytes(b"AC1032" + path.read_bytes())
    return path.with_suffix(".dwg")


def stand_in(body):
    start = "import os, sys, time, pathlib; source, target, *_, name = map(pathlib.Path, sys.argv[1:]); "
    start += "dxf = (source / name).read_bytes()[6:]; write = (target / 'plan.dxf').write_bytes; "
    return dwg.Converter("Stand-in", (sys.executable, "-c", start + body), is_oda=True)


@pytest.mark.parametrize("body", ["write(dxf)", "write(dxf); os._exit(134)"])
def test_the_oda_converter_is_judged_by_what_it_writes(plan, monkeypatch, body):
    monkeypatch.setattr(dwg, "converters", lambda: [stand_in(body)])
    assert_is_the_house(aparejo.load(plan))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("os._exit(139)", "status 139"),
        ("write(dxf[:-500])", "status 0"),
        ("write(dxf); (target / 'plan.dxf.err').write_text('Bad CRC')", "Bad CRC"),
        ("time.sleep(600)", "did not finish"),
    ],
)
def test_a_converter_that_crashes_or_hangs_is_a_refusal(plan, monkeypatch, body, cause):
    monkeypatch.setattr(dwg, "converters", lambda: [stand_in(body)])
    monkeypatch.setattr(limits, "CONVERTER_SECONDS", 0.2 if "sleep" in body else 60)
    outcome = invoke("run", plan)
    assert outcome.exit_code == 2 and cause in outcome.output and "Save the drawing as DXF" in outcome.output
    assert not plan.with_name("casa-results").exists()


def test_the_next_converter_is_tried(plan, monkeypatch):
    missing = dwg.Converter("Gone", (str(plan.with_name("gone")),))
    monkeypatch.setattr(dwg, "converters", lambda: [missing, stand_in("write(dxf)")])
    assert invoke("new", plan.with_name("nuevo.dxf"), "--from", plan).exit_code == 0


def test_the_oda_converter_comes_first_and_with_none_the_message_says_what_to_do(plan, monkeypatch):
    monkeypatch.delenv("APAREJO_ODA", raising=False)
    monkeypatch.setattr(dwg, "_ODA_PLACES", ())
    monkeypatch.setattr(shutil, "which", lambda name: name)
    assert dwg.converters()[0].is_oda
    monkeypatch.setattr(shutil, "which", lambda _name: None)
    monkeypatch.setattr(dwg, "find_spec", lambda _name: None)
    for command in ("run", "trace"):
        outcome = invoke(command, plan)
        assert outcome.exit_code == 2 and "acadsharp[native]" in outcome.output and "ODA" in outcome.output
