"""The simplified method of 2004."""

from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import BARE, OF_2004, WEIGHT, designed, house, one, unmet


def test_the_simplified_method_shares_shear_by_effective_area():
    """M 3.2.3.3, with c = 0.16 from table S 7.1."""
    marks = [*house(), aparejo.Wall((1, 1.5), (2, 1.5)), aparejo.Wall((6, 4.5), (7, 4.5))]
    result = designed(marks, OF_2004, BARE, {"analysis.method": "simplified", "storeys.count": 2})
    short = (1.33 * 1 / 2.5) ** 2
    assert one(result, "shear", "MX1", 1).demand == approx(1.1 * 0.16 * 2 * WEIGHT * 8 / (24 + 2 * short))
    assert one(result, "shear", "MX2", 1).demand == approx(1.1 * 0.16 * 2 * WEIGHT * short / (24 + 2 * short))
    assert result.verdict == "pass"


def test_the_simplified_method_fails_outside_its_conditions():
    """M 3.2.3.3."""
    result = designed(house(13, 6), OF_2004, {"analysis.method": "simplified", "storeys.count": 6})
    assert {"simplified-plan", "simplified-height", "simplified-slenderness"} <= unmet(result)
