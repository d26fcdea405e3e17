"""A.2: the coefficients of a site, and the refusal to guess them."""

import pytest
from pytest import approx

import aparejo
from engine.codes.nsr10.hazard.coefficients import FA, FV, IMPORTANCE
from tests.engine.codes.nsr10.seismic.support import site
from tests.support import box, codes, result_of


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


def test_soil_f_with_stated_factors_is_told_of_its_site_study():
    """A.2.10.1.1."""
    assert "soil-f" in codes(result_of(box(), {"site.soil": "F", "site.fa": 1.5, "site.fv": 3}))


@pytest.mark.parametrize(("name", "aa", "av"), [("63001", 0.25, 0.25), ("Bogotá", 0.15, 0.20)])
def test_aa_and_av_are_the_municipalitys(name, aa, av):
    """A.2.2."""
    found = site(municipality=name, soil="B")
    assert (found.aa, found.av) == (aa, av)


@pytest.mark.parametrize(
    ("soil", "aa", "av", "fa", "fv"),
    [("A", 0.3, 0.3, 0.8, 0.8), ("C", 0.3, 0.4, 1.1, 1.4), ("D", 0.05, 0.5, 1.6, 1.5), ("E", 0.15, 0.25, 2.1, 3.0)],
)
def test_soil_factors_are_interpolated(soil, aa, av, fa, fv):
    """Tables A.2.4-3 and A.2.4-4."""
    (spectrum,) = site(aa=aa, av=av, soil=soil).spectra
    assert (spectrum.given[FA], spectrum.given[FV]) == approx((fa, fv))


@pytest.mark.parametrize(("group", "factor"), [("I", 1.0), ("II", 1.1), ("III", 1.25), ("IV", 1.5)])
def test_the_importance_factor(group, factor):
    """Table A.2.5-1."""
    assert site(aa=0.2, av=0.2, soil="B", use_group=group).spectra[0].given[IMPORTANCE] == factor


@pytest.mark.parametrize(
    ("aa", "av", "hazard"),
    [(0.1, 0.1, "low"), (0.1, 0.15, "intermediate"), (0.2, 0.2, "intermediate"), (0.25, 0.2, "high")],
)
def test_the_hazard_zone_follows_the_larger_coefficient(aa, av, hazard):
    """A.2.3."""
    assert site(aa=aa, av=av, soil="B").hazard == hazard
