"""Drawings whose layers say little of what they hold."""

from itertools import product

import pytest

from tests.dxf_bridge.tracing.houses import HOUSE, RING, WINDOWS, Sheet, assert_axes, codes, moved, random_house

UNBROKEN = ((0, 0, 1, 0, 0.2), (2, 0, 9, 0, 0.2), *RING[1:], *HOUSE[7:])


def plan_of(sheet: Sheet):
    (plan,) = sheet.trace().plans
    return plan


def window_lines(sheet: Sheet, offsets, layer: str, windows=WINDOWS) -> None:
    """Lines along each window, at these shares of the wall's thickness from its axis, and its two jambs."""
    for x0, y0, x1, y1, thickness in windows:
        dx, dy = (thickness, 0) if x0 == x1 else (0, thickness)
        for share in offsets:
            sheet.line(x0 + dx * share, y0 + dy * share, x1 + dx * share, y1 + dy * share, layer)
        for x, y in ((x0, y0), (x1, y1)):
            sheet.line(x - dx / 2, y - dy / 2, x + dx / 2, y + dy / 2, layer)


@pytest.mark.parametrize("offsets", [(-0.2, 0.2), (0,), (-0.9, -0.15, 0.15, 0.5)], ids=["pane", "line", "sill"])
def test_windows_on_the_wall_layer_need_not_be_flush(offsets):
    sheet = Sheet(angle=12).walls(HOUSE)
    window_lines(sheet, offsets, "MUROS")
    plan = plan_of(sheet)
    assert_axes(plan.walls, sheet.placed(HOUSE))
    assert_axes(plan.windows, sheet.placed(WINDOWS))


def test_unnamed_windows_cut_an_unbroken_wall_and_a_pipe_does_not():
    sheet = Sheet().walls(UNBROKEN)
    window_lines(sheet, (-0.1, 0.1), "P2")
    sheet.line(9, 1, 9, 4, "P2")
    plan = plan_of(sheet)
    assert_axes(plan.walls, HOUSE)
    assert_axes(plan.windows, WINDOWS)


def test_a_window_block_is_known_inside_another_block():
    sheet = Sheet(block="PLANTA")
    sheet.document.blocks.new("PLANTA")
    window = sheet.document.blocks.new("JANELA")
    window.add_line((0, 0), (1.5, 0))
    sheet.walls(RING).space.add_blockref("JANELA", (6, 7))
    sheet.document.modelspace().add_blockref("PLANTA", (0, 0))
    assert_axes(plan_of(sheet).windows, WINDOWS[:1])


def test_a_window_turns_a_corner():
    house = ((0, 0, 9, 0, 0.2), (9, 0, 9, 5, 0.2), (0, 7, 7.5, 7, 0.2), (0, 0, 0, 7, 0.2))
    windows = ((9, 5, 9, 7, 0.2), (7.5, 7, 9, 7, 0.2))
    sheet = Sheet().walls(house)
    sheet.windows(windows)
    assert_axes(plan_of(sheet).windows, windows)


def test_a_dashed_arc_among_the_windows_is_a_door():
    sheet = Sheet().walls(HOUSE)
    sheet.document.linetypes.add("HIDDEN", [0.3, 0.2, -0.1])
    sheet.line(1, 0, 2, 0, "ESQUADRIAS")
    sheet.space.add_arc((1, 0.1), 1, 0, 90, dxfattribs={"layer": "ESQUADRIAS", "linetype": "HIDDEN"})
    assert plan_of(sheet).windows == []


@pytest.mark.parametrize("layer", ["MUROS", "Muebles"])
def test_a_door_by_a_corner_cuts_its_wall_and_its_leaf_is_no_face(layer):
    sheet = Sheet().walls(RING)
    sheet.space.add_arc((0.24, 0.1), 0.9, 0, 90, dxfattribs={"layer": layer})
    sheet.box(0.24, 0.1, 0.28, 1.0, layer)
    assert_axes(plan_of(sheet).walls, [(0, 0, 0.24, 0, 0.2), (1.14, 0, 9, 0, 0.2), *RING[1:]])


@pytest.mark.parametrize("layer", ["0", "ESTRUCTURA"])
def test_walls_run_through_columns_on_unnamed_layers(layer):
    sheet = Sheet(angle=40)
    for x, y in product((0, 4.5, 9), (0, 7)):
        sheet.box(x - 0.15, y - 0.15, x + 0.15, y + 0.15, layer)
    for x, y in product((0, 4.5), (0, 7)):
        sheet.box(x + 0.15, y - 0.1, x + 4.35, y + 0.1)
    for x in (0, 9):
        sheet.box(x - 0.1, 0.15, x + 0.1, 6.85)
    assert_axes(plan_of(sheet).walls, sheet.placed(RING))


def test_a_small_window_on_a_unnamed_layer_is_no_column():
    house = ((0, 0, 3, 0, 0.2), (3.4, 0, 9, 0, 0.2), *RING[1:])
    sheet = Sheet().walls(house)
    sheet.windows([(3, 0, 3.4, 0, 0.2)], "0")
    assert_axes(plan_of(sheet).walls, house)


def test_a_break_in_one_face_is_no_opening():
    sheet = Sheet()
    sheet.box(-0.1, -0.1, 9.1, 7.1)
    for line in (
        (0.1, 0.1, 4, 0.1),
        (4.25, 0.1, 8.9, 0.1),
        (8.9, 0.1, 8.9, 6.9),
        (8.9, 6.9, 0.1, 6.9),
        (0.1, 6.9, 0.1, 0.1),
    ):
        sheet.line(*line)
    assert_axes(plan_of(sheet).walls, RING)


def test_short_piers_at_a_corner_and_across_a_wall_are_kept():
    corner = ((0, 0, 0.4, 0, 0.3), (1.6, 0, 9, 0, 0.3), (0, 0, 0, 0.4, 0.3), (0, 1.6, 0, 7, 0.3))
    house = (*corner, (9, 0, 9, 7, 0.3), (0, 7, 9, 7, 0.3), (4, 0, 4, 7, 0.12), (3.7, 4, 4.3, 4, 0.12))
    assert_axes(plan_of(Sheet().walls(house)).walls, house)


def test_a_cavity_wall_is_one_wall_with_a_warning():
    sheet = Sheet()
    for out in (0.15, 0.045, -0.045, -0.15):
        sheet.box(-out, -out, 9 + out, 7 + out)
    trace = sheet.trace(unit="m")
    assert_axes(trace.plans[0].walls, [(*axis[:4], 0.3) for axis in RING])
    assert "walls-layered" in codes(trace)


def test_grid_and_dimension_lines_on_the_wall_layer_are_no_faces():
    house = [(*axis[:4], 0.3 if axis[4] == 0.2 else 0.15) for axis in HOUSE]
    sheet = Sheet().walls(house, layer="0")
    for x in (0, 9):
        sheet.line(x, -4, x, 9, "0")
    for y in (-1.5, -1.9):
        sheet.line(0, y, 9, y, "0")
    assert_axes(plan_of(sheet).walls, house)


@pytest.mark.parametrize("as_block", [True, False])
def test_a_sofa_as_thick_as_the_walls_is_not_wall(as_block):
    sheet = Sheet().walls(HOUSE, layer="0")
    left = 4.06 if as_block else 5
    if as_block:
        sheet.space.add_blockref(sheet.document.blocks.new("A$C1").name, (0, 0))
        sheet.block = "A$C1"
    for first, last, depth in ((0, 1.8, 0.2), (0, 0.9, 1.0), (0.9, 1.8, 1.0)):
        sheet.box(left + first, 1.2, left + last, 1.2 + depth, "0")
    assert_axes(plan_of(sheet).walls, HOUSE)


def test_a_legend_on_the_named_layer_does_not_hide_the_plan():
    sheet = Sheet().walls(HOUSE, layer="A6")
    for y in (0, 1):
        sheet.box(-9, y, -7, y + 0.4, "Paredes")
    assert_axes(plan_of(sheet).walls, HOUSE)


def test_unnamed_layers_that_complete_each_other_are_both_walls():
    sheet = Sheet().walls(HOUSE[:7], layer="L1").walls(HOUSE[7:], layer="L2").walls(HOUSE[:2], "hatch", "L3")
    sheet.windows(WINDOWS, "L4")
    assert_axes(plan_of(sheet).walls, HOUSE)


def test_partitions_are_not_all_the_walls():
    plan = plan_of(Sheet().walls(HOUSE[:7], layer="L1").walls(HOUSE[7:], "rectangles", "DRYWALL"))
    assert_axes(plan.walls, HOUSE[:7])
    assert_axes(plan.partitions, HOUSE[7:])


def test_walls_on_a_layer_named_for_something_else_are_the_last_resort():
    assert_axes(plan_of(Sheet().walls(HOUSE, layer="CORTE")).walls, HOUSE)


def test_in_portuguese_a_muro_is_a_fence():
    trace = Sheet().walls(HOUSE, layer="ALVENARIA").walls([(5, 5, 8, 5, 0.2)], layer="MURO").trace()
    assert_axes(trace.plans[0].walls, HOUSE)
    assert "layers-low" in codes(trace)


def test_unnamed_doors_decide_the_unit():
    house = [(0, y, 4, y, 0.1) for y in (0, 2, 4)] + [(x, 0, x, 4, 0.1) for x in (0, 2, 4)]
    sheet = Sheet("cm").walls(house)
    sheet.space.add_arc((50, 5), 80, 0, 90)
    sheet.space.add_line((50, 5), (50, 85))
    assert sheet.trace().unit == "cm"


def test_the_border_of_the_sheet_is_no_wall_and_joins_no_plans():
    house = random_house(1)
    sheet = Sheet().walls(house, layer="0").walls(moved(house, 22), layer="0")
    for inset in (0, 0.25):
        sheet.box(inset - 5, inset - 5, 45 - inset, 25 - inset, "0")
    left, right = sheet.trace().plans
    assert_axes(left.walls, house)
    assert_axes(right.walls, moved(house, 22))


def test_a_room_with_a_crack_is_no_garden():
    sheet = Sheet().walls((*HOUSE, (9, 0, 15, 0, 0.2), (15, 0, 15, 7.3, 0.2), (9.4, 7.3, 15, 7.3, 0.2)))
    assert max(wall.x0 for wall in plan_of(sheet).walls) == pytest.approx(15)


def test_an_unnamed_yard_gets_a_review_note():
    yard = ((9, 0, 25, 0, 0.2), (25, 0, 25, 12, 0.2), (9, 12, 25, 12, 0.2), (9, 7, 9, 12, 0.2))
    assert ["no roof" in str(note.text) for note in Sheet().walls((*HOUSE, *yard)).trace(unit="m").review_notes] == [
        True
    ]
