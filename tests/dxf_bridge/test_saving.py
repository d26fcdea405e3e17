"""A saved drawing keeps its text as CAD reads it."""

from tests.dxf_bridge.house import house, invoke, save


def test_a_letter_outside_the_code_page_is_escaped_as_cad_reads_it(tmp_path):
    document = house("R2004")
    document.encoding = "cp1251"
    invoke("run", save(document, tmp_path), "--set", "project.name=Peña")
    written = (tmp_path / "casa-results" / "casa-checked.dxf").read_bytes()
    assert rb"Pe\U+00F1a" in written and rb"\xf1" not in written
