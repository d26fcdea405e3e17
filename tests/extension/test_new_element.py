"""A new kind of element is one designer, which every output shows."""

from dataclasses import replace

import ezdxf
import pytest
from pytest import approx

import aparejo
from engine.calc.checks import Rule, Subject
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes import nsr10
from engine.design.bar_bending import hooked_bar
from engine.design.coverage import ElementDesign
from engine.design.detailing import bar_in_eighths
from engine.design.elements import DesignedElement, ElementKind
from engine.quantities import take_off_quantities
from engine.text import _
from engine.units import KN, M2
from tests.extension.outputs import texts
from tests.support import box, build, checks, corners, draw_box, read_json, save

PEDESTAL = ElementKind("pedestal", _("Pedestals"), "PEDESTALES")
LOAD, AREA = Quantity("P", _("Load of the statue"), KN), Quantity("A", _("Area"), M2)
STRENGTH = Quantity("Pn", _("Crushing strength"), KN, "Z.9-1", 400 * AREA)
CRUSHING = Rule("pedestal-crushing", _("Crushing of the pedestal"), "Z.9", LOAD, STRENGTH)


def pedestals(_design):
    """Two pedestals of 0.5 × 0.5 × 0.8 m, good for 100 kN. The second is overloaded."""
    elements = tuple(
        DesignedElement(
            PEDESTAL,
            f"PD{number}",
            1,
            tuple(corners(0.5, 0.5, x, 1)),
            "PZ1",
            entries=((_("Plinth (m)"), "0.50 × 0.50"),),
            remark=_("Set on a bed of lime"),
            data={"width": 0.5, "reinforcement": {"bars": 4}},
            concrete=0.2,
            bars=(("main", hooked_bar(bar_in_eighths(7), 0.75, 0.25, 1), 4),),
        )
        for number, x in ((1, 0.8), (2, 2.4))
    )
    subjects = [Subject(each.id, each.storey, at=each.inner_point) for each in elements]
    table = Table("pedestals", _("Design of the pedestals"), _("Pedestals"), subjects, element_label=_("Pedestal"))
    table.check(CRUSHING, {LOAD: [40, 150], AREA: 0.25})
    return ElementDesign(elements, (table,))


def design_with(designer, load):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(nsr10, "CODE", replace(nsr10.CODE, designers=(designer,)))
        return aparejo.design(load())


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pedestals")
    design_with(pedestals, lambda: aparejo.load(save(draw_box(), folder))).write_report(folder / "out", "en")
    return folder / "out"


def test_the_json_lists_the_elements_and_their_checks_decide_the_verdict(written):
    result = read_json(written / "plan.json")
    first = {"id": "PD1", "kind": "pedestal", "storey": 1, "type": "PZ1", "width": 0.5, "reinforcement": {"bars": 4}}
    assert first.items() <= result["elements"][0].items()
    assert result["elements"][1]["outline"] == [[2.4, 1], [2.9, 1], [2.9, 1.5], [2.4, 1.5]]
    assert [(each["element"], each["ratio"]) for each in checks(result, CRUSHING.name)] == [("PD1", 0.4), ("PD2", 1.5)]
    assert result["verdict"] == "fail"


def test_it_reaches_every_output(written):
    found = texts(written)
    schedule = ["Pedestals", "PZ1", "0.50 × 0.50", "Set on a bed of lime"]
    wanted = {
        "drawing": [*schedule, "PD1 PZ1 0.40", "Crushing of the pedestal (Z.9) fails"],
        "preview": [*schedule, "PD2 PZ1 1.50"],
        "workbook": [*schedule, "PD1, PD2 (1)", "Crushing strength", "Other elements", "#7"],
        "report": [*schedule, "PD1, PD2 (1)", "Design of the pedestals: PD2", "Z.9-1"],
        "sheets": [*schedule, "PD2·PZ1", "Crushing of the pedestal", "#7"],
    }
    assert not [(output, words) for output in wanted for words in wanted[output] if words not in found[output]]


def test_the_drawing_outlines_each_on_its_own_layer_and_clouds_the_one_that_fails(written):
    space = ezdxf.readfile(written / "plan-checked.dxf").modelspace()
    outlines = space.query('LWPOLYLINE[layer=="AP-R-PEDESTALES-P1"]')
    assert [min(each.vertices()) for each in outlines if each.closed] == [(0.8, 1), (2.4, 1)]
    (cloud,) = (each for each in space.query('LWPOLYLINE[layer=="AP-R-FALLAS-P1"]') if each.closed)
    assert (min(cloud.vertices()), max(cloud.vertices())) == (approx((2.3, 0.9)), approx((3.0, 1.6)))


def test_the_quantities_gain_its_concrete_and_its_bars():
    results = (aparejo.design(build(box())), design_with(pedestals, lambda: build(box())))
    without, with_them = (take_off_quantities(result.design).total for result in results)
    assert with_them.concrete - without.concrete == approx(2 * 0.2)
    # Eight bars of 1.00 m and 7/8 inch, at 7850 kg/m³.
    assert with_them.steel - without.steel == approx(8 * 3.045, rel=1e-3)


def test_an_element_that_its_designer_forgot_to_check_stops_the_pass():
    result = design_with(lambda design: replace(pedestals(design), tables=()), lambda: build(box()))
    assert result.verdict == "incomplete"
    assert [check.element for check in result.checks if check.status != "pass"] == ["PD1", "PD2"]


@pytest.mark.parametrize(("level", "verdict"), [("warning", "pass"), ("error", "incomplete")])
def test_a_designers_error_stops_the_pass(level, verdict):
    found = ElementDesign((), messages=(aparejo.Message(level, "no-room", _("No pedestal fits here.")),))
    assert design_with(lambda _design: found, lambda: build(box())).verdict == verdict
