"""aparejo watch. Each pause between two polls is where a test saves its next file."""

import json
from pathlib import Path

import ezdxf
import pytest

from aparejo.output.files import write_files
from tests.dxf_bridge import house


@pytest.fixture
def plan(tmp_path):
    return house.save(house.house(), tmp_path)


def watch(plan, monkeypatch, script):
    def pause(_seconds):
        if next(script, "done") == "done":
            raise KeyboardInterrupt

    monkeypatch.setattr("aparejo.commands.watch.time", type("Clock", (), {"sleep": staticmethod(pause)}))
    return house.invoke("watch", plan)


def settle():
    yield from [None] * 3


def storeys(plan):
    return len(json.loads((plan.parent / "casa-results/casa.json").read_text(encoding="utf-8"))["storeys"])


def overlay(plan):
    return ezdxf.readfile(plan.parent / "casa-results/casa-overlay.dxf").modelspace()


def test_each_save_runs_once_and_a_half_written_one_does_no_harm(plan, monkeypatch):
    def script():
        yield from settle()
        assert storeys(plan) == 2 and all(entity.dxf.layer.startswith("AP-R-") for entity in overlay(plan))
        whole, drawn = plan.read_bytes(), len(overlay(plan))
        for size in (1000, 2000, 3000):
            plan.write_bytes(whole[:size])
            yield
        yield from settle()
        plan.unlink()
        yield from settle()
        assert len(overlay(plan)) == drawn
        plan.write_bytes(whole)
        plan.with_suffix(".toml").write_text(house.SETTINGS.replace("count = 2", "count =  1"), encoding="utf-8")
        yield from settle()
        assert storeys(plan) == 1

    outcome = watch(plan, monkeypatch, script())
    assert outcome.exit_code == 0, outcome.output
    assert outcome.output.count("Checks:") == 2 and outcome.output.count("was not checked") == 2


def test_a_refusal_takes_the_place_of_the_last_verdict_in_the_overlay(plan, monkeypatch):
    def script():
        yield from settle()
        plan.with_suffix(".toml").write_text(house.SETTINGS.replace("0.15", "15"), encoding="utf-8")
        yield from settle()

    assert watch(plan, monkeypatch, script()).exit_code == 2
    said = " ".join(entity.plain_text() for entity in overlay(plan))
    assert "could not be checked" in said and "walls.thickness" in said and "PASSES" not in said


def test_a_locked_drawing_is_tried_again_with_no_new_save(plan, monkeypatch):
    def script():
        def locked(path, read=Path.read_bytes):
            if path == plan:
                raise PermissionError(13, "in use")
            return read(path)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "read_bytes", locked)
            plan.write_bytes(plan.read_text(encoding="utf-8").encode() + b"\n")
            yield from settle()
        yield from settle()

    outcome = watch(plan, monkeypatch, script())
    assert outcome.output.count("in use") == 1 and storeys(plan) == 2


def test_a_missing_plan_is_refused_at_once(tmp_path):
    assert house.invoke("watch", tmp_path / "nada.dxf").exit_code == 2


def test_a_result_that_stays_locked_has_one_stand_in_until_that_is_edited(tmp_path):
    (tmp_path / "casa.xlsx").mkdir()
    for content in (b"1", b"2"):
        assert write_files(tmp_path, {"casa.xlsx": content}).paths == (tmp_path / "casa-new.xlsx",)
    (tmp_path / "casa-new.xlsx").write_bytes(b"mine")
    assert write_files(tmp_path, {"casa.xlsx": b"3"}).paths == (tmp_path / "casa-new-2.xlsx",)
    assert (tmp_path / "casa-new.xlsx").read_bytes() == b"mine"
