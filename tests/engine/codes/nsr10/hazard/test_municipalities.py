"""Appendix A-4: finding a municipality."""

import pytest

import aparejo
from engine.codes.nsr10.hazard.municipalities import all_municipalities, find_municipality
from tests.engine.codes.nsr10.seismic.support import site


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
