"""Versions, encodings, paths and damage: the file's form does not change the answer."""

import json

import ezdxf
import pyogrio
import pytest

import aparejo
from dxf_bridge import limits
from tests.dxf_bridge import house
from tests.dxf_bridge.house import assert_is_the_house, codes, refused, save

VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
WITHOUT_SITE = house.SETTINGS.replace('municipality = "Ibagué"', "").replace('name = "Casa Núñez"', "")


def accented(version, town="Ibagué", name="Casa Núñez", void="AP-VACÍO"):
    document = house.house(version)
    space = document.modelspace()
    document.layers.add("AP-VACIO").dxf.unprotected_set("name", void)
    space.query('*[layer=="AP-VACIO"]')[0].dxf.unprotected_set("layer", void)
    document.blocks.new("AP-PROYECTO").add_point((0, 0))
    block = space.add_blockref("AP-PROYECTO", (-3, 0))
    block.add_attrib("MUNICIPIO", town)
    block.add_attrib("NOMBRE", name)
    return document


def assert_accents_survive(path):
    project = aparejo.load(path)
    assert_is_the_house(project)
    assert project.title == "Casa Núñez"
    return project


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", VERSIONS)
def test_every_version_as_text_and_as_binary(tmp_path, version, form):
    project = assert_accents_survive(save(accented(version), tmp_path, settings=WITHOUT_SITE, fmt=form))
    assert ("dxf-upgraded" in codes(project)) == (version == "R12")


@pytest.mark.parametrize("release", [b"AC1012", b"AC1014"])
def test_releases_13_and_14(tmp_path, release):
    path = save(accented("R2000"), tmp_path, settings=WITHOUT_SITE)
    path.write_bytes(path.read_bytes().replace(b"AC1015", release))
    assert_accents_survive(path)


@pytest.mark.parametrize(
    ("version", "header", "encoding"),
    [
        ("R12", "DOS850", "cp850"),
        ("R12", "ANSI_1252", "utf-8"),
        ("R2000", "ANSI_1252", "utf-8"),
        ("R2010", "ANSI_1252", "cp1252"),
        ("R2010", "ANSI_1252", "utf-8-sig"),
    ],
)
def test_text_in_an_encoding_that_the_header_hides(tmp_path, version, header, encoding):
    document = accented(version)
    path = save(document, tmp_path, settings=WITHOUT_SITE)
    text = path.read_text(encoding=document.output_encoding).replace("ANSI_1252", header)
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert "code-page" in codes(assert_accents_survive(path), "info")


def test_a_code_page_without_the_letters_escapes_them(tmp_path):
    document = accented("R2000")
    document.encoding = "cp1251"
    path = save(document, tmp_path, settings=WITHOUT_SITE)
    path.write_bytes(path.read_bytes().replace(b"\\xe9", b"\\U+00E9").replace(b"\\xcd", b"\\U+00CD"))
    assert path.read_bytes().isascii() and b"ANSI_1251" in path.read_bytes()
    assert_is_the_house(aparejo.load(path))


def test_escapes_and_codes_in_names_and_attributes(tmp_path):
    document = accented("R2018", name="Casa %%uN\\U+00FA\\U+00F1ez%%u", void="AP-VAC\\U+00CDO")
    town = document.modelspace()[-1].get_attrib("MUNICIPIO")
    town.set_mtext(ezdxf.entities.MText.new(dxfattribs={"text": "{\\fArial|b1;Ibagu\\U+00E9}"}))
    assert_accents_survive(save(document, tmp_path, settings=WITHOUT_SITE))
    assert aparejo.load(save(accented("R12", name="%%c 1/2"), tmp_path, settings=WITHOUT_SITE)).title == "Ø 1/2"


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_the_checked_drawing_is_sound_and_keeps_what_was_there(tmp_path, version):
    folder = tmp_path / "Diseños & planos (2ª versión)"
    folder.mkdir()
    name = "{\\P} %<x>% ñ"
    path = save(accented(version, name="Casa"), folder, "casa nº 1.v2.DXF", WITHOUT_SITE)
    before = path.read_bytes()
    assert house.invoke("run", path, "--set", f"project.name={name}").exit_code in (0, 1)
    assert path.read_bytes() == before
    results = folder / "casa nº 1.v2-results"
    checked = ezdxf.readfile(results / "casa nº 1.v2-checked.dxf")
    original = ezdxf.readfile(path)
    assert checked.dxfversion == max(original.dxfversion, "AC1015")
    assert not checked.audit().has_errors
    assert len(pyogrio.raw.read(results / "casa nº 1.v2-checked.dxf")[2]) > len(original.modelspace())
    for entity in original.modelspace():
        kept = checked.entitydb[entity.dxf.handle].dxfattribs()
        assert entity.dxfattribs(drop={"owner"}).items() <= kept.items()
    added = [entity for entity in checked.modelspace() if entity.dxf.layer.startswith("AP-R-")]
    assert all(entity.dxf.layer in checked.layers for entity in added)
    assert name in [entity.plain_text() for entity in added if entity.dxftype() == "MTEXT"]
    report = json.loads((results / "casa nº 1.v2.json").read_text(encoding="utf-8"))
    assert report["storeys"][0]["area"] == pytest.approx(house.AREA)


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda content: b"", "not-dxf"),
        (lambda content: b"%PDF-1.7\n" + content[-50:], "not-dxf"),
        (lambda content: content[: len(content) // 2], "truncated"),
        (lambda content: content[: len(content) // 2].ljust(len(content), b"\0"), "truncated"),
    ],
)
def test_what_is_not_a_whole_dxf_is_refused(tmp_path, spoil, code):
    path = save(house.house(), tmp_path)
    path.write_bytes(spoil(path.read_bytes()))
    assert refused(path).code == code


def test_recovery_is_reported(tmp_path):
    path = save(house.house(), tmp_path)
    path.write_bytes(path.read_bytes().replace(b"  0\nENDSEC\n", b"", 1))
    project = aparejo.load(path)
    assert_is_the_house(project)
    assert "recovered" in codes(project, "warning") and "recovery-step" in codes(project)


def test_a_wall_that_recovery_drops_or_misplaces_earns_no_pass(tmp_path):
    path = save(house.house(), tmp_path)
    content = path.read_bytes()
    assert content.count(b" 11\n6.5\n") == 1
    path.write_bytes(content.replace(b" 11\n6.5\n", b" 11\n6,5\n"))
    try:
        project = aparejo.load(path)
    except aparejo.InputError:
        return
    assert codes(project, "error")


def test_the_limits_refuse(tmp_path, monkeypatch):
    path = save(house.house(), tmp_path)
    monkeypatch.setattr(limits, "RECORDS", 10)
    assert refused(path).code == "too-many-entities"
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    assert refused(path).code == "file-too-large"
