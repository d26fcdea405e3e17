"""A study runs every case, resumes after an interruption, and refuses an invalid file."""

import os
from concurrent.futures import ThreadPoolExecutor

import ezdxf
import openpyxl
import pytest
from click.testing import CliRunner
from pytest import approx

import aparejo
from aparejo.cli import cli
from aparejo.study import Case, Study, load_study, run_study
from tests.support import SAMPLES, draw_box, read_json, save

STUDY = """
name = "=Casas"
plans = ["plan.dxf"]
[set]
analysis.self_weight = false
[grid]
storeys.count = [1, 2]
[variants.slab.light]
storeys.dead = 3
[variants.slab.heavy]
"storeys.dead" = 6
[variants.slab.absurd]
storeys.dead = 600
"""


@pytest.fixture
def file(tmp_path):
    save(draw_box(ezdxf.new("R2010")), tmp_path)
    (tmp_path / "study.toml").write_text(STUDY, encoding="utf-8")
    return tmp_path / "study.toml"


def command(*arguments):
    return CliRunner().invoke(cli, ["study", *map(str, arguments), "--lang", "en"], catch_exceptions=False)


def threaded(file, **options):
    with ThreadPoolExecutor(1) as executor:
        return run_study(load_study(file), executor=executor, **options)


def assert_results(folder):
    cases = read_json(folder / "study.json")["cases"]
    assert [case.get("weight") for case in cases[:4]] == approx([3.6 * 3 * load for load in (3, 6, 6, 12)])
    assert [case["verdict"] for case in cases[4:]] == ["not-run"] * 2 and "storeys.dead" in cases[4]["remark"]


def test_the_command_runs_every_case_and_records_those_that_cannot_run(file):
    outcome = command(file, "--jobs", 2)
    assert outcome.exit_code == 1 and "2 not run" in outcome.output
    assert_results(file.with_name("study-results"))
    book = openpyxl.load_workbook(file.with_name("study-results") / "study.xlsx")
    rows = list(book["Cases"].iter_rows(min_row=5, values_only=True))
    assert [row[2:4] for row in rows[:3]] == [("light", "1"), ("light", "2"), ("heavy", "1")] and rows[5][
        4
    ] == "NOT RUN"
    assert book["Cases"]["A1"].data_type == "s" and len(book["Charts"]._charts) >= 5


def test_it_resumes_after_an_interruption(file):
    def interrupt(done, _total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        threaded(file, progress=interrupt)
    damaged = next((file.with_name("study-results") / "cases").iterdir())
    damaged.write_bytes(damaged.read_bytes().replace(b"weight", b"weighs"))
    result = threaded(file)
    result.write("en")
    assert result.resumed == 2
    assert_results(result.folder)


def test_a_changed_input_is_run_again(file):
    assert [threaded(file).resumed for _round in range(2)] == [0, 4]
    settings = file.with_name("plan.toml")
    settings.write_text(settings.read_text(encoding="utf-8").replace("walls.fm = 9", "walls.fm = 8"), encoding="utf-8")
    assert threaded(file).resumed == 0
    draw_box(ezdxf.new("R2010"), 4, 3).saveas(file.with_name("plan.dxf"))
    assert threaded(file).figures[0]["weight"] == approx(36)


class Fatal:
    """Ends the worker that receives it, as running out of memory would."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_costs_its_own_case_alone(file):
    plan = file.with_name("plan.dxf")
    cases = (Case(plan, None, {"walls.fm": Fatal()}, {"plan": "a"}), Case(plan, None, {}, {"plan": "b"}))
    result = run_study(Study(file, "", cases), jobs=1)
    assert [figures["verdict"] for figures in result.figures] == ["not-run", "pass"]


def test_a_dask_cluster(file):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert command(file, "--scheduler", cluster.scheduler_address, "--out", file.with_name("out")).exit_code == 1
    assert_results(file.with_name("out"))


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ('plan = ["plan.dxf"]', "Did you mean plans"),
        ('plans = ["absent.dxf"]', "does not exist"),
        ('plans = "plan.dxf"\n[grid]\nwalls.fm = 8', "must list"),
        ('plans = "plan.dxf"\n[grid]\nwalls.fm = [8]\n[variants.a.b]\nwalls.fm = 9', "both"),
        ('plans = "plan.dxf"\n[[exclude]]\nplan = "house"', "not in the study"),
        ('plans = "plan.dxf"\n[[exclude]]\nplan = "plan"', "every case"),
        ('plans = "plan.dxf"\n[grid]\n' + "\n".join(f"{key} = {list(range(20))}" for key in "abcd"), "limit"),
    ],
)
def test_a_study_that_cannot_be_meant_is_refused(file, text, hint):
    file.write_text(text, encoding="utf-8")
    with pytest.raises(aparejo.InputError, match=hint):
        load_study(file)


def test_the_sample_has_the_24_cases_of_adm8():
    cases = load_study(SAMPLES / "tower_study.toml").cases
    assert len(cases) == 24 and sum(case.labels["plan"] == "tower_half" for case in cases) == 6


def test_a_case_runs_again_when_a_spectrum_in_another_folder_changes(tmp_path):
    (tmp_path / "plans").mkdir()
    save(draw_box(), tmp_path / "plans", {"site.spectrum": "../site.csv"})
    file = tmp_path / "plans" / "study.toml"
    file.write_text('plans = ["plan.dxf"]', encoding="utf-8")
    shears = []
    for sa in (1.0, 1.0, 2.0):
        (tmp_path / "site.csv").write_text(f"0,{sa}\n1,{sa}\n4,0.3\n", encoding="utf-8")
        result = threaded(file)
        shears.append((result.resumed, result.figures[0]["shear_x"]))
    assert shears[1:] == [(1, shears[0][1]), (0, approx(2 * shears[0][1], rel=0.02))]
