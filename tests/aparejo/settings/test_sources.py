"""An unusual value is judged alike from every source, and its confirmation reaches every result."""

import io

import openpyxl
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

import aparejo
from aparejo.cli import cli
from tests.support import codes, draw_box, read_json, run, save


def objections(project):
    return [
        (each.code, str(each.text))
        for each in project.messages
        if each.code in ("implausible-value", "value-confirmed")
    ]


def command(name, plan, *arguments):
    return CliRunner().invoke(cli, [name, str(plan), *map(str, arguments), "--lang", "en"], catch_exceptions=False)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({"FM": "35"}, "implausible-value"),
        ({"FM": "35 MPa"}, "value-confirmed"),
        ({"FM": "35", "CONFIRMED.WALLS.FM": "35"}, "value-confirmed"),
    ],
)
def test_a_value_in_the_block(tmp_path, values, code):
    document = draw_box()
    block = document.blocks.new("AP-PROYECTO")
    for tag in values:
        block.add_attdef(tag)
    document.modelspace().add_blockref("AP-PROYECTO", (0, 0)).add_auto_attribs(values)
    ((found, text),) = objections(aparejo.load(save(document, tmp_path, {"walls.fm": None})))
    assert found == code and "AP-PROYECTO" in text


def test_an_override_is_not_covered_by_the_unit_in_the_file(tmp_path):
    plan = save(draw_box(), tmp_path, {"walls.fm": "22 MPa"})
    done = run(plan, "--set", "walls.fm=35", lang="es")
    assert done.exit_code == 1 and "verosímil" in done.output
    assert read_json(tmp_path / "plan-results" / "plan.json")["verdict"] == "incomplete"


def test_a_value_typed_in_the_workbook(tmp_path):
    plan = save(draw_box(), tmp_path, {"walls.fm": "22 MPa"})
    assert run(plan).exit_code == 0
    book = openpyxl.load_workbook(tmp_path / "plan-results" / "plan.xlsx")
    ((sheet, cell),) = book.defined_names["walls_fm"].destinations
    for typed, code in ((22, "value-confirmed"), (35, "implausible-value"), ("35 MPa", "value-confirmed")):
        book[sheet][cell.replace("$", "")] = typed
        book.save(tmp_path / "edited.xlsx")
        assert [each for each, _text in objections(aparejo.load(plan, workbook=tmp_path / "edited.xlsx"))] == [code]


def test_the_report_shows_what_was_confirmed(tmp_path):
    assert command("report", save(draw_box(), tmp_path, {"walls.fm": "22 MPa"}), "--out", tmp_path).exit_code == 0
    pages = PdfReader(io.BytesIO((tmp_path / "plan.pdf").read_bytes())).pages
    assert "the engineer confirmed it" in " ".join(" ".join(page.extract_text() for page in pages[:5]).split())


def test_a_suggestion_keeps_its_spectrum_and_its_confirmations(tmp_path):
    (tmp_path / "site.txt").write_text("Espectro reducido\nT;Sa (cm/s2)\n0;981\n1;981\n4;245,25\n", encoding="utf-8")
    settings = {
        "site.spectrum": "site.txt",
        "confirmed.site.spectrum": "site.txt",
        "walls.elastic_modulus": "1500 MPa",
        "walls.thickness": 0.1,
    }
    plan = save(draw_box(), tmp_path, settings)
    assert command("suggest", plan, "--out", tmp_path / "out").exit_code == 0
    suggested = tmp_path / "out" / "plan-suggested.dxf"
    curve = aparejo.load(suggested).settings.specs.code["site"].spectrum
    assert (curve.periods, curve.accelerations) == ((0, 1, 4), pytest.approx((1, 1, 0.25)))
    assert run(suggested, "--out", tmp_path).exit_code == 0
    assert codes(read_json(tmp_path / "plan-suggested.json")).count("value-confirmed") == 2
