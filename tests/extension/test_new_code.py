"""A new country is one package and one line that registers it."""

import math
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.extension.outputs import texts
from tests.support import ROOT, SETTINGS, checks, draw_box, read_json, save

# The registry is read on import, so the toy needs a process of its own.
PROGRAM = f"""
import engine.codes
engine.codes.__path__.append({str(Path(__file__).parent)!r})
engine.codes.PACKAGES["toyland"] = "toyland"
from aparejo.cli import main
main()
"""
TOY = {key: None for key in SETTINGS if key.startswith("site.")} | {
    "code": "toyland",
    "walls.fm": None,
    "walls.thickness": 0.4,
    "analysis.self_weight": False,
    "ground.tremor": 0.25,
    "ground.cohesion": "100 qq/vr²",
}


def aparejo(*arguments):
    command = [sys.executable, "-c", PROGRAM, *map(str, arguments), "--lang", "en"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", errors="replace")


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    plan = save(draw_box(width=4, depth=3), tmp_path_factory.mktemp("toyland"), TOY)
    done = aparejo("report", plan, "--out", plan.parent / "out")
    assert done.returncode == 0 and "Toyland 1999" in done.stdout, done.stdout + done.stderr
    return plan


def strength(cohesion, length):
    """Clause T.3 in quintals and varas, converted to kN."""
    return 3 * math.sqrt(cohesion) * (length / 0.8) * (0.4 / 0.8) * 0.5


def test_its_check_has_its_own_equation_and_units(plan):
    result = read_json(plan.parent / "out" / "plan.json")
    (check,) = checks(result, "earth-shear", "MX1")
    assert (check["demand"], check["capacity"]) == approx((0.25 * 5.0 * 12 / 2, strength(100, 4)))
    assert (result["verdict"], result["settings"]["ground.cohesion"]) == ("pass", 100)
    assert {wall["system"] for wall in result["walls"]} == {"rammed-earth"}


def test_it_reaches_every_output(plan):
    found = texts(plan.parent / "out")
    ratio = f"MY1 {7.5 / strength(100, 3):.2f}"
    wanted = {
        "drawing": ["Toyland 1999", ratio],
        "preview": ["Toyland 1999", ratio],
        "workbook": ["Toyland 1999", "Cohesion of the earth", "qq/vr²", "Earth shear strength", "T.3"],
        "report": ["Toyland 1999", "Cohesion of the earth", "qq/vr²", "qq, vr", "T.3", "rammed-earth"],
        "sheets": ["Toyland 1999", "Cohesion of the earth", "qq/vr²", "rammed-earth"],
    }
    assert not [(output, words) for output in wanted for words in wanted[output] if words not in found[output]]


def test_its_setting_can_be_edited_in_the_workbook(plan):
    book = openpyxl.load_workbook(plan.parent / "out" / "plan.xlsx")
    ((sheet, cell),) = book.defined_names["ground_cohesion"].destinations
    book[sheet][cell] = 1
    book.save(edited := plan.parent / "edited.xlsx")
    assert aparejo("run", plan, "--workbook", edited, "--out", plan.parent / "edited").returncode == 1
    (check,) = checks(read_json(plan.parent / "edited" / "plan.json"), "earth-shear", "MX1")
    assert (check["capacity"], check["status"]) == (approx(strength(1, 4)), "fail")


def test_its_settings_are_checked_as_any_others(plan):
    done = aparejo("run", plan, "--set", "ground.tremour=0.2", "--set", "walls.system=confined")
    said = done.stdout + done.stderr
    assert done.returncode == 2 and "ground.tremor?" in said and "rammed-earth" in said
