"""The doors and windows of a wall under Title E."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.nsr10.plans import check_of
from tests.engine.codes.nsr10.title_e.support import GOVERNS
from tests.support import box, checks, failing, result_of


def test_openings_are_measured_along_their_run():
    """E.3.4.1 and E.3.4.2."""
    windows = [aparejo.Opening((1, 0), (2.5, 0), height=1.2, sill=0.9), aparejo.Opening((3, 0), (4.4, 0), height=2.1)]
    result = result_of([*box(8, 6), *windows], GOVERNS)
    area, pier = check_of(result, "opening-area"), check_of(result, "opening-spacing")
    assert (area["demand"], area["capacity"]) == approx((1.5 * 1.2 + 1.4 * 2.1, 0.35 * 20))
    assert (pier["demand"], pier["capacity"], pier["status"]) == (approx(0.7), approx(0.5), "fail")


def test_a_gap_in_the_axes_is_a_door():
    """E.3.4.3: openings take under half the wall's length."""

    def with_gap(start, end):
        return result_of([aparejo.Wall((0, 0), (start, 0)), aparejo.Wall((end, 0), (8, 0)), *box(8, 6)[1:]], GOVERNS)

    wide = check_of(with_gap(1.5, 6.5), "opening-width")
    assert (wide["demand"], wide["status"]) == (approx(5), "fail")
    assert not {name for name in failing(with_gap(3, 4)) if name.startswith("opening")}


@pytest.mark.parametrize(
    ("marks", "fails"),
    [
        ([aparejo.Wall((1, 0), (8, 0)), *box(8, 6)[1:]], True),
        ([aparejo.Wall((1, 0), (8, 0)), *box(8, 6)[1:3], aparejo.Wall((0, 1), (0, 6)), box(8, 6)[4]], True),
        ([*box(8, 6), aparejo.Opening((0.15, 0), (1.15, 0))], True),
        ([*box(8, 6), aparejo.Opening((0.4, 0), (1.4, 0))], False),
        ([*box(8, 6), aparejo.Wall((0, 3), (3, 3))], False),
    ],
)
def test_a_corner_is_measured_from_the_crossing_walls_face(marks, fails):
    assert ("opening-corner" in failing(result_of(marks, GOVERNS | {"walls.thickness": 0.25}))) == fails


@pytest.mark.parametrize(("gap", "is_door"), [(5.5, False), (0.9, True)])
def test_two_inner_walls_with_a_room_between_them_are_not_one_wall_with_a_door(gap, is_door):
    inner = [aparejo.Wall((0, 3), (1.5, 3)), aparejo.Wall((1.5 + gap, 3), (8.5, 3))]
    result = result_of([*box(8.5, 6), *inner], GOVERNS)
    assert [check["demand"] for check in checks(result, "opening-width")] == approx([gap] * is_door)
    assert result["verdict"] == "pass"
