"""Workbooks that Aparejo 0.1.0 wrote, each from a run that had itself read an edited one."""

from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import aparejo
from tests.aparejo.workbook.support import house, named, remarks, said, shuffle_all, under
from tests.engine.codes.ntc.support import KGF_CM2, OF_2004
from tests.support import SETTINGS

STORED = Path(__file__).with_name("first_release")


def typed(project):
    return {(each.name, each.storey, each.key): each.value for each in project.steel if each.typed}


def test_its_kept_edits_and_new_ones_are_read_after_a_sort(tmp_path):
    """The run before it took f'm = 80 kgf/cm², and 6 bars in MY1 of storey 2."""
    plan = house(tmp_path, dict.fromkeys(SETTINGS) | OF_2004 | {"storeys.count": 2})
    book = openpyxl.load_workbook(STORED / "ntc-cdmx-2004.xlsx")
    under(book, "Walls", "Bar size", "MX2").value, named(book, "walls_vm").value = "#4", 4
    shuffle_all(book, seed=3)
    book.save(tmp_path / "edited.xlsx")
    project = aparejo.load(plan, workbook=tmp_path / "edited.xlsx")
    masonry = project.building.walls[0].type.spec
    assert (*masonry.fm, *masonry.vm) == approx((80 * KGF_CM2, 4 * KGF_CM2))
    assert typed(project) == {("MY1", 2, "bars"): 6, ("MX2", 1, "bar_size"): 4} and not remarks(project)


def test_its_types_and_its_values_by_storey_are_read(tmp_path):
    """The run before it took f'm = 14 MPa, and a dead load of 3.5 kN/m² on storey 2."""
    plan = house(tmp_path, {"storeys.dead": [5, 4]})
    book = openpyxl.load_workbook(STORED / "nsr-10.xlsx")
    *_tie_columns, bond_beams = (row[3] for row in book["Sections"] if row[0].value == "Bars")
    bond_beams.value, named(book, "storeys_dead", 0).value = 6, 4.8
    book.save(tmp_path / "edited.xlsx")
    project = aparejo.load(plan, workbook=tmp_path / "edited.xlsx")
    assert project.settings.specs.storeys.dead == (4.8, 3.5) and project.building.walls[0].type.spec.fm == (14e3,)
    assert typed(project) == {("V1", None, "bars"): 6} and not remarks(project)


@pytest.mark.parametrize(("unit", "implausible"), [("MPa", True), ("kg/cm2", False)])
def test_its_unit_cell_counts_too(tmp_path, unit, implausible):
    book = openpyxl.load_workbook(STORED / "nsr-10.xlsx")
    cell = named(book, "walls_fm")
    cell.value, cell.offset(0, 1).value = 35, unit
    book.save(tmp_path / "edited.xlsx")
    project = aparejo.load(house(tmp_path, {"storeys.dead": [5, 4]}), workbook=tmp_path / "edited.xlsx")
    assert project.building.walls[0].type.spec.fm == approx((35e3 if implausible else 35 * KGF_CM2,))
    assert bool(said(project, "implausible-value")) == implausible
