"""A spectrum that the engineer gives."""

import pytest
from pytest import approx

from tests.engine.codes.ntc.support import OF_2004, OF_2023, designed, house, unmet
from tests.support import box


@pytest.mark.parametrize("edition", [OF_2004, OF_2023 | dict.fromkeys(("site.a0", "site.c", "site.ta", "site.tb"))])
@pytest.mark.parametrize(
    ("rows", "known"),
    [("0,0.1\n0.01,0.11", False), ("0,0.1\n0.3,0.2", False), ("0,0.1\n0.6,0.3,plateau\n1.5,0.3\n3,0.1", True)],
)
def test_an_engineers_spectrum_must_reach_the_period_and_its_plateau(tmp_path, edition, rows, known):
    (tmp_path / "site.csv").write_text(rows, encoding="utf-8")
    result = designed(box(), edition, {"site.spectrum": str(tmp_path / "site.csv")})
    assert unmet(result) == (set() if known else {"spectrum-range"})
    assert "own-spectrum" in [message.code for message in result.messages]


def test_a_spectrum_file_replaces_the_zone(tmp_path):
    (tmp_path / "site.csv").write_text("0,0.5\n1,0.5\n3,0.1\n")
    for code, unset in ((OF_2004, ["zone"]), (OF_2023, ["a0", "c", "ta", "tb"])):
        site = {f"site.{key}": None for key in unset} | {"site.spectrum": str(tmp_path / "site.csv")}
        assert designed(house(), code, site).response.x.sa == approx(0.5)
