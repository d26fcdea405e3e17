"""A result counts only if this very program gave it, from the study's own files."""

import hashlib
import json
import pickle
import shutil
import sys
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx

import aparejo
from aparejo.cli import cli
from aparejo.study import StudyResult, cluster, load_study, packed_cases, result_cache, run_study, runner
from aparejo.study.build_id import source_digest
from tests.support import draw_box, read_json, save

STUDY = 'plans = ["plan.dxf"]\n[set]\nanalysis.self_weight = false\n[grid]\nstoreys.count = [1, 2]\n'
WEIGHTS = [3.6 * 3 * 5.0, 2 * 3.6 * 3 * 5.0]


@pytest.fixture
def file(tmp_path):
    save(draw_box(), tmp_path)
    (tmp_path / "study.toml").write_text(STUDY, encoding="utf-8")
    return tmp_path / "study.toml"


def command(*arguments):
    return CliRunner().invoke(cli, ["study", *map(str, arguments), "--lang", "en"], catch_exceptions=False)


def threaded(file):
    with ThreadPoolExecutor(1) as executor:
        return run_study(load_study(file), executor=executor)


class Elsewhere(Executor):
    """A worker that finds other files at the study's paths, or none where `files` says None."""

    def __init__(self, files, alter=lambda packed: packed):
        self.files, self.alter = files, alter

    def submit(self, function, packed):
        sent, ours = pickle.dumps(self.alter(packed)), {path: path.read_bytes() for path in self.files}
        assert b"pathlib" not in sent
        for path, content in self.files.items():
            path.unlink() if content is None else path.write_bytes(content)
        future = Future()
        future.set_result(function(pickle.loads(sent)))
        for path, content in ours.items():
            path.write_bytes(content)
        return future


def test_a_workers_older_settings_and_missing_drawing_do_not_count(file):
    settings = file.with_name("plan.toml")
    older = settings.read_bytes().replace(b"storeys.dead = 5.0", b"storeys.dead = 3.0")
    assert older != settings.read_bytes()
    result = run_study(load_study(file), executor=Elsewhere({settings: older, file.with_name("plan.dxf"): None}))
    assert [figures["weight"] for figures in result.figures] == approx(WEIGHTS)
    assert threaded(file).resumed == 2


def spectrum(plateau):
    return f"0,{plateau}\n1,{plateau}\n4,0.3\n".encode()


@pytest.mark.parametrize("named_in", ["settings", "absolute", "study", "drawing"])
def test_the_spectrum_travels_too(tmp_path, named_in):
    folder, curve, document = tmp_path / "plans", tmp_path / "site.csv", draw_box()
    folder.mkdir()
    curve.write_bytes(spectrum(1.6))
    if named_in == "drawing":
        document.blocks.new("AP-PROYECTO")
        document.modelspace().add_blockref("AP-PROYECTO", (0, 0)).add_attrib("SITE.SPECTRUM", "../site.csv")
    plan = save(document, folder, {"site.spectrum": {"settings": "../site.csv", "absolute": str(curve)}.get(named_in)})
    overrides = {"site.spectrum": "../site.csv"} if named_in == "study" else {}
    file = folder / "study.toml"
    file.write_text('plans = ["plan.dxf"]\n[set]\n' + "".join(f'{k} = "{v}"' for k, v in overrides.items()))
    (figures,) = run_study(load_study(file), executor=Elsewhere({curve: spectrum(0.8)})).figures
    here = aparejo.load(plan, overrides=overrides)
    assert figures["input_hash"] == here.digest
    assert figures["shear_x"] * aparejo.analyse(here).x.reduction == approx(1.6 * figures["weight"])


def test_a_spectrum_that_only_the_worker_has_is_missing(file):
    file.write_text(STUDY.replace("[set]", '[set]\nsite.spectrum = "site.csv"'), encoding="utf-8")
    remarks = [figures["remark"]["en"] for figures in run_study(load_study(file), executor=Elsewhere({})).figures]
    assert all(str(file.with_name("site.csv")) in remark for remark in remarks)


def test_a_worker_of_another_build_runs_nothing(file):
    executor = Elsewhere({}, lambda packed: replace(packed, program="0.0.9+abc"))
    result = run_study(load_study(file), executor=executor)
    assert all(each["verdict"] == "not-run" and "0.0.9+abc" in each["remark"]["en"] for each in result.figures)


def test_a_file_saved_while_the_study_runs_gives_no_verdict(file):
    settings = file.with_name("plan.toml")

    def save_again(done, _total):
        if done == 0:
            settings.write_bytes(settings.read_bytes().replace(b"dead = 5.0", b"dead = 3.0"))

    result = run_study(load_study(file), executor=Elsewhere({}), progress=save_again)
    assert all("changed while the study ran" in figures["remark"]["en"] for figures in result.figures)


def test_packed_cases_are_submitted_within_a_memory_budget(file, monkeypatch):
    monkeypatch.setattr(runner, "_MAX_BYTES_IN_FLIGHT", 1)
    events = []
    executor = Elsewhere({}, lambda packed: events.append("sent") or packed)
    run_study(load_study(file), executor=executor, progress=lambda done, _total: events.append(done))
    assert events == [0, "sent", 1, "sent", 2]


def test_the_build_changes_with_the_source_and_not_with_line_endings(tmp_path):
    (tmp_path / "engine" / "__pycache__").mkdir(parents=True)
    digests = []
    for content in (b"PHI = 0.6\n", b"PHI = 0.6\r\n", b"PHI = 0.5\n"):
        (tmp_path / "engine" / "shear.py").write_bytes(content)
        (tmp_path / "engine" / "__pycache__" / "shear.pyc").write_bytes(content)
        digests.append(source_digest(tmp_path))
    assert digests[0] == digests[1] != digests[2]


def test_a_case_that_another_build_ran_runs_again(file, monkeypatch):
    with monkeypatch.context() as patch:
        for module in (result_cache, packed_cases, sys.modules["aparejo.study.case_results"]):
            patch.setattr(module, "program_id", lambda: "0.1.0+earlier")
        assert [threaded(file).resumed for _round in range(2)] == [0, 2]
    assert threaded(file).resumed == 0


def test_figures_from_before_there_were_scopes_still_open_and_are_not_reused(file):
    result = threaded(file)
    older = [{key: value for key, value in each.items() if key not in ("scope", "program")} for each in result.figures]
    for kept in (result.folder / "cases").iterdir():
        content = json.dumps(older[0]).encode()
        kept.write_bytes(hashlib.sha256(content).hexdigest().encode() + b"\n" + content)
    assert threaded(file).resumed == 0
    StudyResult(result.study, result.folder, tuple(older), 0).write("en")
    assert "structural walls only" in [
        cell.value for cell in openpyxl.load_workbook(result.folder / "study.xlsx").active[5]
    ]


def test_equal_plans_beside_different_spectra_are_different_cases(tmp_path):
    (tmp_path / "a").mkdir()
    save(draw_box(), tmp_path / "a", {"site.spectrum": "site.csv"})
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    for name, plateau in (("a", 1.0), ("b", 2.0)):
        (tmp_path / name / "site.csv").write_bytes(spectrum(plateau))
    (tmp_path / "study.toml").write_text('plans = ["a/plan.dxf", "b/plan.dxf"]')
    first, second = threaded(tmp_path / "study.toml").figures
    assert second["shear_x"] / second["weight"] == approx(2 * first["shear_x"] / first["weight"])


@pytest.fixture
def dask(monkeypatch):
    """A scheduler and a worker in this process."""
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "NO_WORKER_SECONDS", 0.2)
    monkeypatch.setattr(runner, "_WATCH_SECONDS", 0.05)
    options = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as local:
        yield local


def test_each_verdict_has_its_scope_beside_it(file, dask):
    outcome = command(file, "--scheduler", dask.scheduler_address)
    assert "0 not run. Scope: structural walls only." in outcome.output
    folder = file.with_name("study-results")
    assert [case["scope"] for case in read_json(folder / "study.json")["cases"]] == ["walls"] * 2
    heading, row = ([cell.value for cell in openpyxl.load_workbook(folder / "study.xlsx").active[n]] for n in (3, 5))
    assert row[heading.index("Verdict") + 1] == "structural walls only"


def test_a_cluster_with_no_worker_is_refused(file, dask):
    dask.sync(dask.workers[0].close)
    outcome = command(file, "--scheduler", dask.scheduler_address)
    assert (outcome.exit_code, outcome.output.count("no worker")) == (2, 1)


def test_when_the_last_worker_leaves_what_was_finished_is_kept(file, dask, monkeypatch):
    monkeypatch.setattr(runner, "_MAX_BYTES_IN_FLIGHT", 1)
    with dask.get_client() as client:

        def leave(done, _total):
            if done == 1:
                dask.sync(dask.workers[0].close)

        first, second = run_study(load_study(file), executor=client.get_executor(), progress=leave).figures
    assert first["weight"] == approx(WEIGHTS[0]) and "no worker" in second["remark"]["en"]
    assert threaded(file).resumed == 1


@pytest.mark.parametrize(
    ("missing", "hint"),
    [("aparejo", "the scheduler has no Aparejo"), ("aparejo.study.build_id", "the scheduler has 0.")],
)
def test_a_cluster_without_this_aparejo_gives_one_message(file, dask, monkeypatch, missing, hint):
    study = load_study(file)
    with dask.get_client() as client, monkeypatch.context() as patch, pytest.raises(aparejo.InputError) as refused:
        patch.setitem(sys.modules, missing, None)
        run_study(study, executor=client.get_executor())
    (message,) = refused.value.messages
    assert hint in message.describe() and "worker tcp://127.0.0.1" in message.describe()
