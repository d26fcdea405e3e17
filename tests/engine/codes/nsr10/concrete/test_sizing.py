"""The choice of a concrete wall's reinforcement, and what the engineer fixes."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.nsr10.concrete.support import TALL
from tests.engine.codes.nsr10.plans import (
    CONCRETE,
    INTERMEDIATE,
    check_of,
    fixed,
    pinwheel,
    steel_of,
)
from tests.support import box, build, codes, failing, result_of


def test_a_pier_too_thin_for_two_curtains_takes_one_of_bars_and_never_mesh():
    marks, thin = [*box(6, 6), aparejo.Opening((0.5, 0), (1.5, 0))], CONCRETE | {"walls.thickness": 0.1}
    result = result_of(marks, thin)
    web = steel_of(result)["web"]
    assert (result["verdict"], web["curtains"], web["kind"]) == ("pass", 1, "bars")
    assert "pier-bars" in failing(result_of(marks, thin | fixed(curtains=2, web_diameter=0.006)))


def test_bars_that_were_asked_for_are_not_swapped_for_mesh_where_they_do_not_fit():
    result = result_of(pinwheel(3, 14), CONCRETE | {"walls.thickness": 0.1, "walls.web": "bars", "storeys.count": 4})
    assert steel_of(result)["web"]["kind"] == "bars" and failing(result) & {"curtains", "web-fit"}


@pytest.mark.parametrize(
    ("steel", "fails"),
    [
        ({"start_zone": 0}, "boundary-element"),
        ({"hoop_spacing": 0.2}, "hoop-spacing"),
        ({"hoop_size": 2}, "hoop-spacing"),
        ({"start_bars": 4, "start_zone": 1.4}, "hoop-legs"),
        ({"end_bars": 0}, "end-steel"),
        ({"end_bars": 8, "end_bar_size": 11}, "end-steel"),
        ({"end_bars": 40, "end_bar_size": 5}, "end-length"),
        ({"web_spacing": 0.5}, "web-spacing"),
        ({"web_diameter": 0.004, "web_spacing": 0.3}, "web-steel"),
        ({"curtains": 0}, "curtains"),
        ({"start_bars": 2, "start_bar_size": 5, "web_diameter": 0.0095, "web_spacing": 0.25}, "flexure"),
    ],
)
def test_steel_that_the_engineer_fixed_is_kept_and_checked(steel, fails):
    assert check_of(result_of(pinwheel(), TALL | fixed(**steel)), fails)["status"] == "fail"


def test_mesh_serves_in_dmo_with_a_warning_and_des_takes_bars():
    house = CONCRETE | {"storeys.count": 2}
    moderate, special = result_of(box(), house | INTERMEDIATE), result_of(box(), house)
    assert (steel_of(moderate)["web"]["kind"], steel_of(special)["web"]["kind"]) == ("mesh", "bars")
    assert "mesh-ductility" in codes(moderate) and "mesh-ductility" not in codes(special)


def test_a_weight_left_from_masonry_is_pointed_out():
    settings = {"walls.system": "concrete", "walls.fc": 21}
    light, usual = (codes(result_of(box(), settings | {"walls.unit_weight": weight})) for weight in (18, 24))
    assert "concrete-too-light" in set(light) - set(usual)


@pytest.mark.parametrize("typed", ["#4", '1/2"', "12.7 mm"])
def test_a_web_bar_by_its_number(typed):
    project = build(box(), {"walls.system": "concrete", "walls.fc": 21, "steel.MX1.web_diameter": typed})
    assert project.building.specs.fixed_steel("MX1", 1) == {"web_diameter": approx(0.0127)}
