import pytest
from pytest import approx

import aparejo
from engine.codes.nsr10.hazard.municipalities import all_municipalities, find_municipality
from engine.codes.nsr10.hazard.site import resolve_site
from engine.codes.nsr10.settings import SiteSpec
from tests.support import box, build, codes, failing, result_of


def site(**values):
    return resolve_site(SiteSpec(**{"use_group": "I", **values}))


def test_every_municipality_is_found_by_code_and_by_name_with_department():
    places = all_municipalities()
    assert len(places) == 1123
    for place in places:
        assert find_municipality(place.dane) is place
        assert find_municipality(place.name.upper(), place.department) is place
    hazards = [site(municipality=place.dane, soil="B").hazard for place in places]
    assert [hazards.count(hazard) for hazard in ("high", "intermediate", "low")] == [548, 436, 139]


@pytest.mark.parametrize(
    ("typed", "dane"),
    [
        ("POPAYAN", "19001"),
        ("bogotá", "11001"),
        ("5001", "05001"),
        ("Armenia, Quindio", "63001"),
        ("Dosquebradas", "66170"),
        ("Istmina", "27361"),
    ],
)
def test_names_are_read_as_people_type_them(typed, dane):
    assert find_municipality(typed).dane == dane


def test_a_shared_name_is_refused_with_its_candidates():
    with pytest.raises(aparejo.InputError, match=r"Antioquia, 05059.*Quindío, 63001"):
        find_municipality("Armenia")


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(aparejo.InputError, match="Popayán"):
        find_municipality("Popallan")


def test_the_spectrum_of_armenia_on_soil_d():
    (spectrum,) = site(municipality="63001", soil="D").spectra
    assert spectrum([0, 0.7, 1, 5]) == approx([0.8125, 0.8125, 1.2 * 0.25 * 1.9, 1.2 * 0.25 * 1.9 * 4.56 / 25])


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
    result = result_of(box(), {"site.municipality": "Bogotá"})
    assert (result["verdict"], failing(result)) == ("incomplete", {"microzone"})
    assert result_of(box(), {"site.municipality": "Bogotá", "site.microzone": "none"})["verdict"] == "pass"


def test_a_city_with_a_study_of_its_own_is_warned_of():
    assert "microzonation-lacking" in codes(result_of(box(), {"site.municipality": "Manizales"}))


@pytest.mark.parametrize(
    "values",
    [
        {"soil": "D"},
        {"aa": 0.2, "soil": "D"},
        {"municipality": "Pasto"},
        {"municipality": "Pasto", "soil": "F"},
        {"municipality": "Pasto", "microzone": "Cerros"},
        {"municipality": "Cali", "microzone": "Cerros"},
    ],
)
def test_a_site_is_never_guessed(values):
    with pytest.raises(aparejo.InputError):
        site(**values)


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("T,Sa\r\n0,0.9\r\n0.5,0.9\r\n2,0.3\r\n", "utf-8-sig"),
        ("Período (s);Sa (g)\r\n0;0,9\r\n0,5;0,9\r\n2;0,3\r\n;\r\n", "cp1252"),
        ("0\t0,9\n0,5\t0,9\n2\t0,3", "utf-16"),
        ('"0","0,9"\n"0,5","0,9"\n"2","0,3"', "ascii"),
    ],
)
def test_a_spectrum_as_excel_saves_it(tmp_path, content, encoding):
    (tmp_path / "site.csv").write_bytes(content.encode(encoding))
    response = aparejo.analyse(build(box(), {"site.spectrum": str(tmp_path / "site.csv")}))
    assert (response.x.sa, response.x.reduction) == approx((0.9, 2))


def test_a_rising_spectrum_lowers_r(tmp_path):
    (tmp_path / "site.csv").write_text("0,0.3\n0.2,0.9\n0.6,0.9\n3,0.2")
    x = aparejo.analyse(build(box(), {"site.spectrum": str(tmp_path / "site.csv")})).x
    assert (x.sa, x.reduction) == approx((0.3 + 3 * x.period, 1 + x.period / 0.2))


@pytest.mark.parametrize(
    "content", ["", "0,0.5", "0,0.5\n1,nan", "0,5\n1,9.8", "0.5,0.5\n1,0.3", "0,0.5\n0,0.6\n1,0.3", "0,0,5\n1,0,3"]
)
def test_a_spectrum_that_cannot_be_meant_is_refused(tmp_path, content):
    (tmp_path / "site.csv").write_text(content)
    with pytest.raises(aparejo.InputError, match=r"site\.csv"):
        build(box(), {"site.spectrum": str(tmp_path / "site.csv")})
