"""The ADM-8 study's published tables, in the engine and in the recomputed workbook."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from aparejo.language import translator
from aparejo.workbook.book import workbook_bytes
from engine.calc.checks import Subject
from engine.calc.expression import Scope
from engine.calc.table import Table
from engine.codes.ntc.symbols.bars import BAR_SIZE, BARS, HC, INNER_STEEL
from engine.codes.ntc.symbols.forces import P_SHEAR, PU, PU_FLEXURE, VU
from engine.codes.ntc.symbols.geometry import BEARING, COLUMN_SPACING, K_HEIGHT, MIN_HC, SLAB_THICKNESS, H, L, T
from engine.codes.ntc.symbols.materials import COVER, FM, FY, FYH, VM
from engine.codes.ntc.symbols.wires import WIRE_SIZE, WIRE_SPACING, WIRES
from engine.codes.ntc.torsion import DirectShears, find_torsion
from engine.codes.ntc.wall_rules import WallRules
from engine.codes.ntc_cdmx_2004.masonry import masonry_2004
from engine.text import _
from tests.engine.codes.ntc.support import KGF, OF_2004, Recomputed, designed, house
from tests.support import ROOT

PUBLISHED = json.loads((ROOT / "tests/engine/codes/ntc/adm8.json").read_text(encoding="utf-8"))
WALLS, GOVERNING, TORSION = (
    PUBLISHED[f"adm8_{name}"] for name in ("walls", "governing_combination", "torsion_factors")
)
RULES = WallRules(masonry_2004(mesh=False, restrained=True))
STRENGTHS = ("PR", "MR", "VmR", "VsR")


def inside(shown):
    return {quantity: np.asarray(value) * quantity.unit.size for quantity, value in shown.items()}


def workbook(folder, settings):
    designed(house(), OF_2004, {"storeys.count": 2}, settings).write(folder, "en")
    return Recomputed(folder / "building.xlsx", "Walls", "MR/Mu")


@pytest.mark.parametrize("case", WALLS["cases"], ids=lambda case: str(case["wall"]))
def test_the_engine_gives_the_published_strengths(case):
    # The study prints FE and no L'. Tie-columns no further apart than H give its 0.9.
    shown = {T: 25, H: 260, L: case["L"], MIN_HC: 25, COLUMN_SPACING: min(case["L"], 200), K_HEIGHT: 0.8}
    shown |= {SLAB_THICKNESS: 10, COVER: 2, INNER_STEEL: 0}
    shown |= {BEARING: 2, FM: 60, VM: 5, FY: 4200, FYH: 6000, BARS: case["bars"]}
    shown |= {BAR_SIZE: case["bar_size"], WIRES: case["wires"], WIRE_SIZE: 1.25, WIRE_SPACING: 20}
    scope = Scope(inside(shown | {PU: case["Pu_axial"], P_SHEAR: case["P"], PU_FLEXURE: case["Pu_bending"]}))
    found = [scope[quantity] / quantity.unit.size for quantity in (RULES.pr, RULES.mr, RULES.vmr, RULES.vsr)]
    assert found == approx([case[name] for name in STRENGTHS], rel=1e-4, abs=0.5)
    assert (scope[RULES.fe], scope[HC]) == approx((WALLS["FE"], WALLS["hc"] / 100))


def test_the_workbook_gives_the_published_strengths(tmp_path):
    sheet = workbook(tmp_path, {"walls.thickness": 0.25, "storeys.height": 2.6})
    for row, case in enumerate(WALLS["cases"]):
        loads = {("Pu", 0): case["Pu_axial"], "Vu": case["Vu"], "P": case["P"], "Mu": case["Mu"]}
        steel = {
            "Bars": case["bars"],
            "Bar size": case["bar_size"],
            "Wires": case["wires"],
            "Wire size": 1.25,
            "sh": 20,
        }
        sheet.type(row, loads | steel | {("Pu", 1): case["Pu_bending"], "L": case["L"], "L'": min(case["L"], 200)})
        assert [sheet.read(row, name) for name in STRENGTHS] == approx(
            [case[name] for name in STRENGTHS], rel=1e-4, abs=0.5
        )
        assert sheet.read(row, "MR/Mu") == approx(case["MR"] / case["Mu"], rel=1e-4)
        assert sheet.read(row, "PR/Pu") == approx(case["PR"] / case["Pu_axial"], rel=1e-4)


def test_the_columns_are_adm8s_in_its_order(tmp_path):
    sheet = workbook(tmp_path, {})
    assert sheet.labels[:3] == ["Wall", "Storey", "Direction"]
    expected = "t L H hc FAT Pu Vu P Mu Pu n Φ As MR MR/Mu k FE PR PR/Pu VmR Φ n sh VsR VmR+VsR VR/Vu"
    assert " ".join(sheet.symbols[3:29]) == expected


def test_the_engine_finds_the_published_governing_combination():
    cases = GOVERNING["cases"]
    table = Table("wall", _("Wall"), _("Wall"), [Subject("MX1", 1)])
    shown = {T: 15, L: 190, VM: 5, FYH: 6000, WIRES: 0, WIRE_SIZE: 1.25, WIRE_SPACING: 20}
    table.add(_("Wall"), inside(shown))
    loads = inside({VU: [[1000 * abs(case["Vu"]) for case in cases]], P_SHEAR: [[1000 * case["P"] for case in cases]]})
    table.check(RULES.shear, loads, list("12345678"))
    (check,) = table.checks
    assert check.combination == "4"
    assert (check.demand / KGF, check.capacity / KGF) == approx((6940, 7390), abs=6)
    strengths = Scope(inside(shown) | loads)[RULES.vmr][0] / KGF / 1000
    assert strengths == approx([case["VmR"] for case in cases], abs=0.011)


def test_the_workbook_ranks_the_published_combinations(tmp_path):
    sheet = workbook(tmp_path, {})
    for row, case in enumerate(GOVERNING["cases"]):
        sheet.type(row, {"L": 190, "Vu": 1000 * abs(case["Vu"]), "P": 1000 * case["P"], "Wires": 0})
        assert sheet.read(row, "VmR") / 1000 == approx(case["VmR"], abs=0.011)
    assert np.argmin([sheet.read(row, "VR/Vu") for row in range(8)]) == 3


def published_torsion(shears):
    x, y = TORSION["rigidity_centre"]
    offsets = [wall["y"] - y for wall in TORSION["x_walls"]] + [wall["x"] - x for wall in TORSION["y_walls"]]
    axis = np.array([0] * len(TORSION["x_walls"]) + [1] * len(TORSION["y_walls"]))
    direct_shears = DirectShears(
        floor=np.zeros_like(axis),
        axis=axis,
        shear=np.array(shears) * 1000 * KGF,
        drift=np.array([TORSION["drift"]["x"], TORSION["drift"]["y"]])[axis] / 100,
        offset=np.array(offsets),
        skew=np.zeros(len(axis)),
        width=np.array([TORSION["plan"][::-1]]),
        centre=np.array([[y, x]]),
        eccentricity=np.zeros((1, 2)),
        storey_shear=np.ones((1, 2)),
        is_rigid=np.array([True]),
    )
    return find_torsion(
        direct_shears, [Subject(f"M{number}", 1) for number in range(len(axis))], np.array([0.1]), False, ""
    )


TORSION_WALLS = TORSION["x_walls"] + TORSION["y_walls"]


def test_the_engine_gives_the_published_torsion_factors():
    found = published_torsion([wall["shear"] for wall in TORSION_WALLS]).factors.values
    assert found == approx([wall["FAT"] for wall in TORSION_WALLS], abs=0.005)


def test_the_workbook_gives_the_published_torsion_factors(tmp_path):
    result, tables = designed(house(), OF_2004), published_torsion([1.0] * len(TORSION_WALLS)).tables
    for table in tables:
        table.sheet = _("Published")
    path = tmp_path / "torsion.xlsx"
    path.write_bytes(
        workbook_bytes(result.project, replace(result.design, tables=result.design.tables + tables), translator("en"))
    )
    sheet = Recomputed(path, "Published", "Vd")
    for row, wall in enumerate(TORSION_WALLS):
        sheet.type(row, {"Vd": wall["shear"]})
    assert [sheet.read(row, "FAT") for row in range(20)] == approx([wall["FAT"] for wall in TORSION_WALLS], abs=0.005)
