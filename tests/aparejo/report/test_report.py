import io
import re
import zlib

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

import aparejo
from aparejo import Wall
from aparejo.cli import cli
from aparejo.report.pdf import report_bytes
from tests.engine.quantities.coupled import coupled_walls
from tests.support import SAMPLES, SETTINGS, box, build, checks, draw_box, read_json, save

MEXICAN = {"code": "ntc-cdmx-2004", "site.use_group": "B", "site.zone": "II", "walls.vm": 0.5}
MEXICAN |= {"site.municipality": None, "site.soil": None}


def pages_of(content):
    return [re.sub(r"\s+", " ", page.extract_text()) for page in PdfReader(io.BytesIO(content)).pages]


def report_of(project, lang="en"):
    result = aparejo.design(project)
    return result, pages_of(report_bytes(project, result.design, result.translator(lang), lang))


def command(plan, *arguments):
    return CliRunner().invoke(cli, ["report", str(plan), *map(str, arguments), "--lang", "en"], catch_exceptions=False)


def test_the_report_agrees_with_the_json(tmp_path):
    assert command(SAMPLES / "one_storey.dxf", "--out", tmp_path).exit_code == 0
    assert {"one_storey.pdf", "one_storey-sheets.dxf", "one_storey-sheets.pdf", "one_storey.xlsx"} <= {
        path.name for path in tmp_path.iterdir()
    }
    result, pages = read_json(tmp_path / "one_storey.json"), pages_of((tmp_path / "one_storey.pdf").read_bytes())
    text = " ".join(pages)
    for check in (*checks(result, "shear"), *checks(result, "bond-beam-tension")):
        assert f"{check['demand']:.1f} / {check['capacity']:.1f} = {check['ratio']:.2f}" in text
    assert f"{result['seismic']['x']['base_shear']:.1f} kN" in text
    assert result["input_hash"] in text
    assert all(key in text for key in result["defaults"])
    assert "Summary for the reviewer" in pages[2] and "Stability" in pages[2]
    assert not any("THIS DESIGN" in page for page in pages)


def test_the_cover_and_the_summary_give_the_scope_and_the_confirmed_values():
    _result, pages = report_of(build(box(), {"walls.elastic_modulus": "20000 MPa"}))
    assert "PASSES (structural walls only)" in pages[0]
    assert "This verdict covers the structural walls only" in pages[2]
    assert "walls.elastic_modulus" in pages[2]
    assert "Unusual values confirmed by the engineer" in " ".join(pages[3:])


def test_a_discontinuous_wall_is_listed_once_among_the_findings_with_its_location():
    _result, pages = report_of(build([*box(6, 4), Wall((3, 0), (3, 4), storeys=2)], {"storeys.count": 2}))
    findings = " ".join(pages[3:])
    assert findings.count("does not reach the foundation, and the slab") == 1
    assert "at (3.00, 2.00)" in findings


@pytest.mark.parametrize(
    ("settings", "mark"),
    [({"storeys.count": 3}, "ESTE DISEÑO NO CUMPLE"), ({"site.municipality": "Bogotá"}, "ESTE DISEÑO ESTÁ INCOMPLETO")],
)
def test_a_design_that_does_not_pass_is_marked_on_every_page(settings, mark):
    _result, pages = report_of(build(box(), settings), "es")
    assert all(mark in page for page in pages)
    assert not re.search(r"\b(the|wall|storey|shear)\b", " ".join(pages), re.IGNORECASE)


@pytest.mark.parametrize(
    ("settings", "title"),
    [
        ({"walls.system": "concrete", "walls.fc": 21}, "C.11.9"),
        (
            {"walls.system": "reinforced", "walls.unit": "concrete-hollow", "walls.fm": 12, "walls.thickness": 0.19},
            "D.5.8",
        ),
        (MEXICAN, "NTC-CDMX 2004"),
    ],
)
def test_every_code_and_system_has_a_wall_worked_in_full(settings, title):
    settings = {key: value for key, value in (SETTINGS | settings).items() if value is not None}
    text = " ".join(report_of(aparejo.build(box(), settings))[1])
    assert title in text and re.search(r"≤ .+?\. Ratio 0\.\d\d: OK", text)


def png():
    def chunk(kind, data):
        return len(data).to_bytes(4, "big") + kind + data + zlib.crc32(kind + data).to_bytes(4, "big")

    header = (1).to_bytes(4, "big") * 2 + bytes([8, 0, 0, 0, 0])
    return (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(b"\0\x80")) + chunk(b"IEND", b"")
    )


def test_the_engineers_sections_and_logo_and_text_that_looks_like_markup(tmp_path):
    name = '#panic("x") *Casa* $a^2$ <b> @ref'
    (tmp_path / "suelo.txt").write_bytes(f"Cimentación\r\n\r\n= {name}\r\n".encode("cp1252"))
    (tmp_path / "logo.png").write_bytes(png())
    plan = save(draw_box(), tmp_path, {"project.name": name})
    assert command(plan, "--section", tmp_path / "suelo.txt", "--logo", tmp_path / "logo.png").exit_code == 0
    content = (tmp_path / "plan-results" / "plan.pdf").read_bytes()
    pages = pages_of(content)
    assert name in pages[1] and "Cimentación" in pages[1] and f"= {name}" in pages[-1]
    assert b"/Image" in content


@pytest.mark.parametrize("content", [b"GIF89a", png()[:30]])
def test_a_bad_logo_is_refused_and_nothing_is_written(tmp_path, content):
    (tmp_path / "logo.png").write_bytes(content)
    assert command(save(draw_box(), tmp_path), "--logo", tmp_path / "logo.png").exit_code == 2
    assert not (tmp_path / "plan-results").exists()


def test_the_summary_is_one_page_and_a_mexican_report_has_mexican_words():
    settings = {key: value for key, value in (SETTINGS | MEXICAN).items() if value is not None}
    _result, pages = report_of(aparejo.build(box(), settings | {"storeys.count": 2}), "es")
    assert "derogadas" in pages[2] and "La edificación tiene 2 niveles" in pages[3]
    text = " ".join(pages)
    assert not re.findall(
        r"\b(?:piso \d|pisos|columnetas?|derivas?|aferentes?|numeral|matrícula)\b", text, re.IGNORECASE
    )
    assert "kN/m" not in text and "MPa" not in text


def test_a_coupling_beam_is_worked_in_full():
    text = " ".join(report_of(coupled_walls(0.3, 2))[1])
    assert re.search(r"Coupling beams: MX\d-MX\d, storey \d", text) and "Straight anchorage in each wall" in text
    assert "Slope of the diagonals" not in text and "Storey stiffness" not in text


def test_reactions_hold_the_seismic_axial_force_of_coupled_walls():
    result, pages = report_of(coupled_walls(0.5, 3))
    reactions = " ".join(pages).rpartition("Reactions on the foundation")[2].partition("Findings, assumptions")[0]
    assert "Seismic axial force (kN)" in reactions
    forces = next(table for table in result.design.tables if table.key == "wall-forces")
    largest = max(group.columns[-1].values[0] for group in forces.groups)
    assert largest > 10 and re.search(rf"MX1[^.]*( [\d.]+){{5}} {largest:.1f}", reactions)


def test_a_house_designed_by_rules_alone_has_no_empty_chapter():
    text = " ".join(report_of(build(box(), {"title_e.governs": True}))[1])
    assert "Title E governs" in text and "Drifts and stability" not in text and "Those that govern here" not in text


def test_the_drift_quoted_governs_among_all_the_drift_checks():
    settings = {"walls.system": "reinforced", "walls.unit": "concrete-hollow", "walls.fm": 12, "walls.thickness": 0.19}
    result, pages = report_of(build(box(), settings | {"storeys.count": 3, "storeys.dead": [5, 5, 4]}))
    drifts = {check.name: check for check in sorted(result.checks, key=lambda check: check.severity)}
    ratios = [check.ratio for name, check in drifts.items() if "drift" in name]
    assert len({round(ratio, 2) for ratio in ratios}) == 2
    assert f"The governing drift is {max(ratios):.2f} times" in " ".join(pages)
    assert "5 kN/m² (1-2); 4 kN/m² (3)" in " ".join(pages)
