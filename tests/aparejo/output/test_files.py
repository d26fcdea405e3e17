"""Result files that were edited, are locked, or are out of date."""

from pathlib import Path

import aparejo
from tests.support import draw_box, run, save


def test_an_edited_result_is_set_aside(tmp_path):
    plan = save(draw_box(), tmp_path)
    results = tmp_path / "plan-results"
    run(plan)
    run(plan, "--set", "walls.fm=10")
    assert len(list(results.glob("plan*"))) == 4
    (results / "plan.xlsx").write_bytes(b"the reviewer's notes")
    assert "plan-edited.xlsx" in run(plan).output
    assert (results / "plan-edited.xlsx").read_bytes() == b"the reviewer's notes"


def test_a_locked_result_gets_another_name(tmp_path, monkeypatch):
    plan, replace = save(draw_box(), tmp_path), Path.replace

    def locked(source, target):
        if target.name == "plan.xlsx":
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    assert "plan-new.xlsx" in run(plan).output
    assert (tmp_path / "plan-results" / "plan-new.xlsx").exists()


def test_a_report_left_from_another_design_is_pointed_out(tmp_path):
    plan = save(draw_box(), tmp_path)
    aparejo.design(aparejo.load(plan)).write_report(tmp_path / "plan-results", "en")
    assert "out of date" not in run(plan).output
    assert "out of date: plan.pdf, plan-sheets.dxf" in run(plan, "--set", "storeys.count=5").output
