"""The traced markup is added to the drawing without repeating or changing what is there."""

import io
from collections import Counter

import ezdxf
import numpy as np
import pytest
from ezdxf.lldxf.tagwriter import TagCollector

from dxf_bridge.saving import dxf_bytes
from dxf_bridge.tracing.tracer import TraceOptions, trace_drawing
from dxf_bridge.tracing.writing import draw_trace
from engine.messages import InputError
from tests.dxf_bridge.tracing.houses import HOUSE, SECTION, WINDOWS, Sheet, assert_axes, codes, moved


def traced(document, **options):
    """The drawing as it is read back after tracing."""
    draw_trace(document, trace_drawing(document, TraceOptions(**options)))
    return ezdxf.read(io.StringIO(dxf_bytes(document).decode(document.output_encoding)))


def on(document, layer, kind="*"):
    return document.modelspace().query(f'{kind}[layer=="{layer}"]')


def axes(document, layer="AP-MURO", scale=1.0):
    return [np.array([*e[0][:2], *e[1][:2], e.dxf.const_width]) * scale for e in on(document, layer, "LWPOLYLINE")]


def census(document):
    return Counter((entity.dxftype(), entity.dxf.layer) for entity in document.modelspace())


def sheet_of_two(unit="m"):
    sheet = Sheet(unit).walls(HOUSE).walls(moved(HOUSE, 14)).walls(moved(SECTION, 0, -12))
    sheet.windows(WINDOWS)
    sheet.box(1.5, 3, 2.7, 3.45)
    for title, x, y in (("PISO 1", 3, -1), ("PISOS 2 A 3", 17, -1), ("CORTE {A}\\B", 3, -13)):
        sheet.text(title, x, y)
    return sheet


def test_the_markup_is_in_the_drawings_units_and_the_architects_work_is_untouched():
    document = sheet_of_two("mm").document
    before = {entity.dxf.handle: TagCollector.dxftags(entity) for entity in document.modelspace()}
    result = traced(document)
    assert_axes(axes(result, scale=0.001), [*HOUSE, *moved(HOUSE, 14)])
    assert len(on(result, "AP-VANO", "LINE")) == 2
    assert [slab.closed for slab in on(result, "AP-LOSA")] == [True, True]
    first, second = on(result, "AP-PLANTA", "INSERT")
    assert (first.get_attrib_text("PISOS"), second.get_attrib_text("PISOS")) == ("1", "2-3")
    assert (second.dxf.insert - first.dxf.insert).isclose((14000, 0), abs_tol=0.01)
    assert on(result, "AP-PROYECTO")[0].get_attrib_text("UNITS") == "mm"
    assert any("CORTE \\{A\\}\\\\B" in note.text for note in on(result, "AP-DUDA", "MTEXT"))
    assert {handle: TagCollector.dxftags(document.entitydb[handle]) for handle in before} == before
    auditor = result.audit()
    assert (result.dxfversion, auditor.errors, auditor.fixes) == ("AC1024", [], [])


def test_r12_is_raised_to_r2000(tmp_path):
    Sheet(document=ezdxf.new("R12")).walls(HOUSE, "lines", layer="MAMPOSTERÍA").document.saveas(tmp_path / "old.dxf")
    result = traced(ezdxf.readfile(tmp_path / "old.dxf"))
    assert (result.dxfversion, result.audit().errors) == ("AC1015", [])
    assert_axes(axes(result), HOUSE)
    assert on(result, "MAMPOSTERÍA")


def test_gdal_reads_the_result(tmp_path):
    pyogrio = pytest.importorskip("pyogrio")
    (tmp_path / "marked.dxf").write_bytes(dxf_bytes(traced(sheet_of_two().document)))
    _meta, _ids, _shapes, (layers,) = pyogrio.raw.read(tmp_path / "marked.dxf", columns=["Layer"], read_geometry=False)
    assert list(layers).count("AP-MURO") == 2 * len(HOUSE)


def test_tracing_again_adds_nothing_and_does_not_bring_back_what_was_erased():
    once = traced(sheet_of_two().document)
    on(once, "AP-MURO")[0].destroy()
    before = census(once)
    assert "plan-already-marked" in codes(trace_drawing(once))
    assert census(traced(once)) == before


def test_walls_that_the_drafter_has_begun_are_kept_and_not_doubled():
    sheet = Sheet().walls(HOUSE)
    sheet.line(9, 0, 9, 7, "AP-DIVISORIO")
    sheet.box(-0.5, -0.5, 9.5, 7.5, "AP-LOSA-CUBIERTA")
    result = traced(sheet.document)
    assert_axes(axes(result), HOUSE[:2] + HOUSE[3:])
    assert not on(result, "AP-LOSA")


def test_a_plan_traced_later_is_aligned_on_the_frame_already_there():
    first = traced(sheet_of_two().document, windows=((-1, -1, 10, 8),), storeys=((1, 1),))
    with pytest.raises(InputError, match="already has a frame"):
        trace_drawing(first, TraceOptions(windows=((13, -1, 24, 8),), storeys=((1, 1),)))
    result = traced(first, windows=((13, -1, 24, 8),), storeys=((2, 2),))
    lower, upper = on(result, "AP-PLANTA", "INSERT")
    assert (upper.dxf.insert - lower.dxf.insert).isclose((14, 0), abs_tol=1e-4)
    assert len(on(result, "AP-PROYECTO")) == 1


def test_storeys_in_one_place_go_on_layers_of_their_own():
    document = Sheet().walls(HOUSE, layer="MUROS-P1").walls(HOUSE[:7], layer="MUROS-P2").document
    for storey in (1, 2):
        document = traced(document, layers=(f"MUROS-P{storey}",), storeys=((storey, storey),))
    assert_axes(axes(document, "AP-MURO-P1"), HOUSE)
    assert_axes(axes(document, "AP-MURO-P2"), HOUSE[:7])
    assert len(on(document, "AP-LOSA-P2")) == 1


def test_a_unit_that_contradicts_the_project_block_is_refused():
    with pytest.raises(InputError, match="AP-PROYECTO says m"):
        trace_drawing(traced(Sheet().walls(HOUSE).document), TraceOptions(unit="cm"))
