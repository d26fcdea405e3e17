"""The microzonations of Bogotá and Cali."""

from pytest import approx

import aparejo
from tests.engine.codes.nsr10.seismic.support import site
from tests.support import box, build, codes, failing, result_of


def test_bogota_takes_its_tabulated_corners():
    (spectrum,) = site(municipality="Bogotá", microzone="lacustre 200", use_group="II").spectra
    assert spectrum([0, 1.87, 3, 5]) == approx(
        [0.495, 0.495, 1.2 * 0.2 * 3.5 * 1.1 / 3, 1.2 * 0.2 * 3.5 * 4 * 1.1 / 25]
    )


def test_cali_is_checked_under_both_curves():
    settings = {"site.municipality": "Cali", "site.microzone": "4C", "walls.system": "reinforced"}
    assert result_of(box(), settings)["seismic"]["x"]["sa"] == approx(2.5 * 0.25 * 1.6)
    slender = {"storeys.count": 14, "analysis.method": "static"}
    assert aparejo.analyse(build(box(), settings | slender)).x.sa == approx(2.5 * 0.25 * 1.04)


def test_bogota_without_its_microzone_does_not_pass():
    """A.2.9.1: an adopted microzonation replaces the national spectrum."""
    result = result_of(box(), {"site.municipality": "Bogotá"})
    assert (result["verdict"], failing(result)) == ("incomplete", {"microzone"})
    assert result_of(box(), {"site.municipality": "Bogotá", "site.microzone": "none"})["verdict"] == "pass"


def test_a_city_with_a_study_of_its_own_is_warned_of():
    assert "microzonation-lacking" in codes(result_of(box(), {"site.municipality": "Manizales"}))
