"""What a run prints."""

import pytest

from tests.support import SAMPLES, draw_box, read_json, run, save


def listed_under(output, heading):
    return output.partition(f"\n{heading}\n")[2].partition("\n\n")[0].splitlines()


def test_only_the_defaults_that_bear_on_safety_are_shown_with_their_values(tmp_path):
    plan = save(draw_box(), tmp_path, {"storeys.dead": None, "confinement.fy": 420})
    lines = listed_under(run(plan).stdout, "Defaults that bear on safety")
    shown = {line.rpartition("(")[2].rstrip(")"): line for line in lines}
    assert ": 4.5 kN/m² (" in shown["storeys.dead"] and ": 21 MPa (" in shown["confinement.fc"]
    assert not shown.keys() & {"confinement.fy", "storeys.live", "prices.steel", "analysis.combination"}
    assert {*shown, "prices.steel"} <= set(read_json(tmp_path / "plan-results" / "plan.json")["defaults"])


def test_a_concrete_building_is_not_asked_about_its_masonry_unit(tmp_path):
    output = run(save(draw_box(), tmp_path, {"walls.system": "concrete", "walls.fc": 28})).stdout
    assert "(walls.fy)" in output and "(walls.unit)" not in output


def test_a_code_shows_its_own_defaults_in_its_own_units(tmp_path):
    site = {"code": "ntc-cdmx-2004", "site.zone": "I", "site.use_group": "B", "site.municipality": None}
    plan = save(draw_box(), tmp_path, site | {"site.soil": None, "walls.fm": "60 kg/cm2", "walls.vm": "3 kg/cm2"})
    output = run(plan).stdout
    assert "6000 kgf/cm² (reinforcement.fyh)" in output and "workbook.units" not in output


@pytest.mark.parametrize(
    ("sample", "scope", "verdict", "wanted", "unwanted"),
    [
        ("one_storey", "walls", "PASSES (structural walls only)", "aparejo report", "aparejo suggest"),
        ("failing", "walls", "FAILS (structural walls only)", "Open failing-checked.dxf", "aparejo report"),
        ("one_storey", "building", "INCOMPLETE (whole building)", "Notes of one_storey.xlsx", "aparejo report"),
    ],
)
def test_the_verdict_comes_first_and_the_next_steps_last(tmp_path, sample, scope, verdict, wanted, unwanted):
    output = run(SAMPLES / f"{sample}.dxf", "--set", f"scope={scope}", "--out", tmp_path).stdout
    steps = listed_under(output, "What to do next")
    assert output.splitlines()[0].endswith(verdict) and output.splitlines()[-1] == steps[-1]
    assert wanted in " ".join(steps) and unwanted not in " ".join(steps)


def test_every_kind_of_failure_has_its_row(tmp_path):
    plan = save(draw_box(), tmp_path, {"storeys.count": 8, "storeys.dead": 12, "walls.thickness": 0.08})
    output = run(plan).stdout
    checks = read_json(tmp_path / "plan-results" / "plan.json")["checks"]
    failed = {check["name"] for check in checks if check["status"] == "fail"}
    assert len(failed) > 6 and sum(line.endswith(" FAILS") for line in output.splitlines()) == len(failed)


def test_many_warnings_of_one_kind_hide_no_other(tmp_path):
    document = draw_box()
    for step in range(30):
        document.modelspace().add_line((step, 9), (step, 10), dxfattribs={"layer": "AP-DUDA"})
    document.modelspace().add_line((9, 0), (9, 3), dxfattribs={"layer": "AP-MURO"})
    output = run(save(document, tmp_path)).output
    assert "(29 more like it)" in output and "slab does not reach it" in output
