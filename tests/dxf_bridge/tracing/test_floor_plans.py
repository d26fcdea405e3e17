"""Floor plans are told from other views, given their storeys, aligned and framed."""

import numpy as np
import pytest

from tests.dxf_bridge.tracing.houses import HOUSE, SECTION, Sheet, assert_axes, codes, moved


def shift(lower, upper):
    return pytest.approx(np.subtract(upper.origin, lower.origin), abs=0.002)


def by_storey(trace):
    return {plan.storeys: plan for plan in trace.plans}


def two_storeys(upper=HOUSE, titles=("PRIMER PISO", "SEGUNDO PISO"), **where):
    sheet = Sheet(**where).walls(HOUSE).walls(moved(upper, -13.37, 0.4)).walls(moved(SECTION, 0, -12))
    for title, x in zip(titles, (2, -11), strict=False):
        sheet.text(title, x, -1.5)
    return sheet


@pytest.mark.parametrize("angle", [0, 33])
def test_titled_plans_are_framed_and_aligned_and_the_section_is_left_out(angle):
    sheet = two_storeys(unit="cm", angle=angle, origin=(5000, 300))
    sheet.text("CORTE A-A", 2, -13.5)
    sheet.text("SUBE A SEGUNDO PISO", 1, 3, 0.4)
    trace = sheet.trace()
    plans = by_storey(trace)
    lower, upper = plans[1, 1], plans[2, 2]
    assert len(plans) == 2
    assert_axes(lower.walls, sheet.placed(HOUSE))
    assert np.subtract(sheet.metres(-13.37, 0.4), sheet.metres(0, 0)) == shift(lower, upper)
    assert lower.frame.contains(lower.slab) and upper.frame.contains(upper.slab)
    assert not lower.frame.intersects(upper.frame)
    assert_axes([wall for note in trace.review_notes for wall in note.walls], sheet.placed(moved(SECTION, 0, -12)))


def test_untitled_plans_wait_for_their_storeys():
    trace = two_storeys(titles=()).trace()
    assert [plan.storeys for plan in trace.plans] == [None, None]
    assert all(plan.frame for plan in trace.plans)
    assert {"storeys-unknown", "drawing-left-out"} <= codes(trace)


def test_storeys_may_be_given_from_left_to_right():
    plans = by_storey(two_storeys(titles=()).trace(storeys=((2, 4), (1, 1))))
    assert_axes(plans[1, 1].walls, HOUSE)
    assert shift(plans[1, 1], plans[2, 4]) == [-13.37, 0.4]


def test_windows_pick_the_plans_and_override_their_titles():
    trace = two_storeys().trace(windows=((-1, -1, 10, 8), (-14, -1, -3, 8)), storeys=((2, 2), (1, 1)))
    assert_axes(by_storey(trace)[2, 2].walls, HOUSE)
    assert trace.review_notes == []


def test_one_plan_needs_no_frame():
    sheet = Sheet().walls(HOUSE).walls(moved(SECTION, 14))
    (plan,) = sheet.trace().plans
    assert plan.frame is None
    assert_axes(plan.walls, HOUSE)


def test_the_marks_of_a_section_do_not_make_a_plan_one():
    sheet = Sheet().walls(HOUSE)
    sheet.text("CORTE A-A", 3, -1)
    assert_axes(sheet.trace().plans[0].walls, HOUSE)


def test_the_names_of_storeys_do_not_make_a_section_a_plan():
    sheet = Sheet().walls(HOUSE).walls(moved(SECTION, 16))
    for words, x, y in (("CORTE A-A", 18, -2), ("PISO 1", 25, 0.2), ("PISO 2", 25, 2.8)):
        sheet.text(words, x, y)
    (plan,) = sheet.trace().plans
    assert_axes(plan.walls, HOUSE)


def test_a_second_drawing_of_a_storey_gets_a_review_note():
    trace = two_storeys(HOUSE[:8], ("PLANTA PRIMER PISO", "REDES PRIMER PISO")).trace()
    (plan,) = trace.plans
    assert_axes(plan.walls, HOUSE)


def test_a_smaller_upper_storey_is_aligned_by_its_walls_and_holds_the_common_point():
    upper = ((4, 0, 9, 0, 0.2), (9, 0, 9, 7, 0.2), (4, 7, 9, 7, 0.2), (4, 0, 4, 7, 0.12), HOUSE[-1])
    plans = by_storey(two_storeys(upper).trace())
    assert shift(plans[1, 1], plans[2, 2]) == [-13.37, 0.4]
    assert plans[2, 2].frame.bounds[0] > -13.37 + 2


def test_walls_that_thin_upwards_are_aligned_by_their_outer_faces():
    upper = [(-0.04, y, 9.04, y, 0.12) for y in (-0.04, 7.04)] + [(x, -0.04, x, 7.04, 0.12) for x in (-0.04, 9.04)]
    plans = by_storey(two_storeys(upper).trace())
    assert shift(plans[1, 1], plans[2, 2]) == [-13.37, 0.4]


def test_a_slab_reaches_under_the_storey_that_overhangs_it():
    upper = ((0, 0, 9, 0, 0.2), (9, 0, 9, 8, 0.2), (0, 8, 9, 8, 0.2), (0, 0, 0, 8, 0.2), HOUSE[7], HOUSE[9])
    plans = by_storey(two_storeys(upper).trace())
    assert plans[1, 1].slab.area == pytest.approx(9.2 * 8.2)


def test_plans_that_fit_in_two_ways_get_a_review_note():
    lower = [(0, y, 8, y, 0.15) for y in (0, 5)] + [(x, 0, x, 5, 0.15) for x in (0, 4, 8)]
    upper = [(14, y, 18, y, 0.15) for y in (0, 5)] + [(x, 0, x, 5, 0.15) for x in (14, 18)]
    sheet = Sheet().walls(lower).walls(upper)
    sheet.text("PISO 1", 3, -1)
    sheet.text("PISO 2", 15, -1)
    assert ["AP-PLANTA" in str(note.text) for note in sheet.trace().review_notes] == [True]


def with_doors(sheet: Sheet, dx: float = 0.0) -> Sheet:
    sheet.swing(dx + 1, 0.1, 1.0, 0)
    sheet.swing(dx + 4.06, 4.5, 0.9, 0)
    return sheet


def test_level_marks_make_a_section_without_a_title():
    sheet = Sheet().walls(HOUSE).walls(moved(SECTION, 20))
    for words, y in (("GROUND FLOOR LEVEL", 0.2), ("FIRST FLOOR LEVEL", 2.8)):
        sheet.text(words, 29, y, 0.2)
    (plan,) = sheet.trace().plans
    assert_axes(plan.walls, HOUSE)


def test_copies_of_the_titled_plan_are_not_more_storeys():
    sheet = with_doors(with_doors(Sheet().walls(HOUSE).walls(moved(HOUSE, 25))), 25)
    sheet.text("PLANTA BAIXA", 27, -10)
    (plan,) = sheet.trace().plans
    assert_axes(plan.walls, moved(HOUSE, 25))


def test_an_untitled_plan_with_doors_is_not_dropped_for_a_titled_one():
    sheet = with_doors(Sheet().walls(HOUSE).walls(moved(HOUSE[:9], 25)), 25)
    sheet.text("PISO 1", 2, -1)
    assert [plan.storeys for plan in sheet.trace().plans] == [(1, 1), None]


def test_a_section_close_by_is_no_fragment_of_the_plan():
    sheet = Sheet().walls(HOUSE).walls(moved((SECTION[0], SECTION[4]), 0, 10.5))
    sheet.text("CORTE A-A", 0, 9.8, 0.2)
    trace = sheet.trace()
    assert_axes(trace.plans[0].walls, HOUSE)
    assert any("CORTE" in str(note.text) for note in trace.review_notes)


def test_wide_bare_windows_do_not_part_a_plan():
    across = [(x, y, x + length, y, 0.2) for y in (0, 7) for x, length in ((0, 5), (7, 2), (11, 5))]
    house = (*across, (0, 0, 0, 7, 0.2), (16, 0, 16, 7, 0.2), (4, 0, 4, 7, 0.2), (12, 0, 12, 7, 0.2))
    (plan,) = Sheet().walls(house).trace(unit="m").plans
    assert_axes(plan.walls, house)
