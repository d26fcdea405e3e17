"""The elastic spectrum, from the code or from a file."""

import pytest
from pytest import approx

import aparejo
from engine.calc.expression import evaluate
from engine.codes.nsr10.hazard.spectrum import T0, TC, TL
from tests.engine.codes.nsr10.seismic.support import site
from tests.support import box, build


def test_the_spectrum_of_armenia_on_soil_d():
    """A.2.6.1, on its three branches: A.2.6-3, A.2.6-1 and A.2.6-5. The plateau holds at T = 0."""
    (spectrum,) = site(municipality="63001", soil="D").spectra
    assert spectrum([0, 0.7, 1, 5]) == approx([0.8125, 0.8125, 1.2 * 0.25 * 1.9, 1.2 * 0.25 * 1.9 * 4.56 / 25])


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
    """A.2.9.4."""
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


def test_the_corner_periods_of_armenia_on_soil_d():
    """T0 by A.2.6-6, Tc by A.2.6-2 and TL by A.2.6-4, with Aa = Av = 0.25, Fa = 1.3 and Fv = 1.9."""
    (spectrum,) = site(municipality="63001", soil="D").spectra
    assert [evaluate(period, spectrum.given) for period in (T0, TC, TL)] == approx([0.146, 0.702, 4.56], abs=5e-4)
