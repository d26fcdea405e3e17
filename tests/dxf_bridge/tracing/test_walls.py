"""Wall axes and openings are found in any drafting style, and nothing else is taken for a wall."""

import random

import pytest

from engine.messages import InputError
from tests.dxf_bridge.tracing.houses import HOUSE, RING, STYLES, WINDOWS, Sheet, assert_axes, random_house


def walls_of(sheet: Sheet) -> list:
    (plan,) = sheet.trace().plans
    return plan.walls


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(5))
def test_any_style_unit_angle_and_place_gives_the_same_axes(style, seed):
    rng = random.Random(f"{style}{seed}")
    house = random_house(seed)
    unit, angle = rng.choice(["m", "cm", "mm", "in"]), rng.choice([0, 90, rng.uniform(0, 360)])
    sheet = Sheet(unit, angle, rng.choice([(0, 0), (1_050_000, 985_000)])).walls(house, style, seed=seed)
    trace = sheet.trace()
    assert (trace.unit, trace.review_notes) == (unit, [])
    assert_axes(trace.plans[0].walls, sheet.placed(house), 0.012 if style == "sloppy" else 0.002)


def test_oblique_walls_meet_at_their_axes():
    house = ((0, 0, 9, 0, 0.2), (9, 0, 7, 6, 0.2), (7, 6, 0, 6.1, 0.2), (0, 0, 0, 6.1, 0.2), (3, 0, 0, 3, 0.15))
    sheet = Sheet().walls(house, "wide")
    assert_axes(walls_of(sheet), house)


def test_multilines_are_walls():
    sheet = Sheet()
    style = {"layer": "MUROS", "scale_factor": 0.2, "justification": 1}
    sheet.space.add_mline([(0, 0), (9, 0), (9, 7), (0, 7)], close=True, dxfattribs=style)
    assert_axes(walls_of(sheet), RING)


def test_a_mirrored_and_scaled_block_is_traced_where_it_shows():
    sheet = Sheet("cm", block="CASA")
    sheet.document.blocks.new("CASA")
    sheet.walls(HOUSE, layer="0")
    style = {"layer": "Paredes", "xscale": -0.01, "yscale": 0.01}
    sheet.document.modelspace().add_blockref("CASA", (20, 0, 3), style)
    assert_axes(walls_of(sheet), [(20 - x0, y0, 20 - x1, y1, t) for x0, y0, x1, y1, t in HOUSE])


def test_windows_are_openings_and_doors_are_gaps():
    sheet = Sheet(angle=20).walls(HOUSE)
    sheet.windows(WINDOWS)
    sheet.swing(1, 0.1, 1.0, 0)
    (plan,) = sheet.trace().plans
    assert_axes(plan.walls, sheet.placed(HOUSE))
    assert_axes(plan.windows, sheet.placed(WINDOWS))


def test_windows_and_doors_drawn_over_unbroken_walls_cut_them():
    sheet = Sheet().walls((*RING, *HOUSE[7:]))
    sheet.windows(WINDOWS)
    sheet.swing(1, 0.1, 1.0, 0)
    (plan,) = sheet.trace().plans
    assert_axes(plan.walls, HOUSE)
    assert_axes(plan.windows, WINDOWS)


def test_a_door_standing_open_against_a_wall_does_not_cut_it():
    house = ((0, 0, 9, 0, 0.2), *RING[1:], (4, 1.0, 4, 7, 0.12))
    sheet = Sheet().walls(house)
    sheet.swing(4.06, 0.1, 0.9, 0)
    assert_axes(walls_of(sheet), house)


def test_windows_drawn_on_the_wall_layer_are_not_wall():
    sheet = Sheet().walls(HOUSE)
    sheet.windows(WINDOWS, layer="MUROS")
    (plan,) = sheet.trace().plans
    assert_axes(plan.walls, HOUSE)
    assert_axes(plan.windows, WINDOWS)


def test_a_window_block_is_known_by_its_name():
    sheet = Sheet().walls(RING)
    window = sheet.document.blocks.new("VENTANA-150")
    for y in (-0.1, 0, 0.1):
        window.add_line((0, y), (1.5, y))
    sheet.space.add_blockref("VENTANA-150", (6, 7), {"layer": "MUROS"})
    assert_axes(sheet.trace().plans[0].windows, WINDOWS[:1])


@pytest.mark.parametrize("treads", [2, 3, 12])
def test_stairs_on_the_wall_layer_are_not_walls(treads):
    sheet = Sheet().walls(HOUSE)
    for step in range(treads + 1):
        sheet.line(4.8 + 0.28 * step, 0.1, 4.8 + 0.28 * step, 1.1)
    sheet.line(4.8, 1.1, 4.8 + 0.28 * treads, 1.1)
    trace = sheet.trace()
    assert_axes(trace.plans[0].walls, HOUSE)
    assert trace.review_notes


@pytest.mark.parametrize(
    "furniture",
    [
        [(0.1, 4, 0.7, 6.9)],
        [(4.06, 2.84, 7, 3.44)],
        [(1.5, 3, 2.7, 3.45)],
        [(0.1, 5, 2, 5.3)],
        [(1, 3, 3, 3.8), (1.16, 3, 2.84, 3.64)],
        [(2, 4, 2.3, 4.3)],
    ],
    ids=["wardrobe", "counter", "table", "shelf", "sofa", "column"],
)
def test_furniture_on_the_wall_layer_is_not_wall(furniture):
    sheet = Sheet().walls(HOUSE)
    for box in furniture:
        sheet.box(*box)
    assert_axes(walls_of(sheet), HOUSE)


@pytest.mark.parametrize("well", [0.08, 0.15, 0.3])
def test_the_well_between_two_flights_is_not_a_wall(well):
    sheet = Sheet().walls(HOUSE)
    for step in range(8):
        sheet.line(5.5 + 0.28 * step, 0.1, 5.5 + 0.28 * step, 1.1)
        sheet.line(5.5 + 0.28 * step, 1.1 + well, 5.5 + 0.28 * step, 2.1 + well)
    sheet.box(5.5, 1.1, 7.46, 1.1 + well)
    assert_axes(walls_of(sheet), HOUSE)


def test_an_exploded_hatch_adds_no_walls():
    sheet = Sheet().walls(HOUSE)
    for step in range(60):
        sheet.line(2.1 + 0.11 * step, -0.1, 2.3 + 0.11 * step, 0.1)
    assert_axes(walls_of(sheet), HOUSE)


def test_dashed_lines_are_not_faces():
    sheet = Sheet().walls(HOUSE)
    sheet.document.linetypes.add("HIDDEN", [0.3, 0.2, -0.1])
    for y in (5, 5.2):
        sheet.space.add_line((0.1, y), (3.94, y), {"layer": "MUROS", "linetype": "HIDDEN"})
    assert_axes(walls_of(sheet), HOUSE)


@pytest.mark.parametrize("apart", [0.25, 0.3, 0.6])
def test_the_gap_between_two_walls_is_not_a_third(apart):
    house = (*RING, (4, 0, 4, 7, 0.15), (4 + apart, 0, 4 + apart, 7, 0.15))
    assert_axes(walls_of(Sheet().walls(house)), house)


def test_walls_either_side_of_a_joint_are_two():
    sheet = Sheet().walls(RING)
    second = [(x0 + 9.225, y0, x1 + 9.225, y1, t) for x0, y0, x1, y1, t in RING]
    upright = [wall for wall in walls_of(sheet.walls(second)) if abs(wall.ux) < 0.1]
    assert_axes(upright, [*RING[1::2], *second[1::2]])


@pytest.mark.parametrize("layer", ["COLUMNAS", "MUROS"])
def test_columns_do_not_break_a_wall(layer):
    sheet = Sheet()
    for x in (0, 4.5, 9):
        for y in (0, 7):
            sheet.box(x - 0.15, y - 0.15, x + 0.15, y + 0.15, layer)
    for y in (0, 7):
        sheet.box(0.15, y - 0.1, 4.35, y + 0.1)
        sheet.box(4.65, y - 0.1, 8.85, y + 0.1)
    for x in (0, 9):
        sheet.box(x - 0.1, 0.15, x + 0.1, 6.85)
    assert_axes(walls_of(sheet), RING)


def test_a_narrow_window_is_not_walled_up():
    house = ((0, 0, 3, 0, 0.2), (3.4, 0, 9, 0, 0.2), *RING[1:])
    assert_axes(walls_of(Sheet().walls(house)), house)


def test_garden_walls_get_review_notes_and_stay_outside_the_slab():
    garden = ((9, 7, 9, 15, 0.2), (0, 15, 9, 15, 0.2))
    trace = Sheet().walls((*HOUSE, *garden)).trace()
    assert_axes(trace.plans[0].walls, HOUSE, within=0.12)
    assert trace.plans[0].slab.area == pytest.approx(9.2 * 7.2)
    assert sum(wall.length for note in trace.review_notes for wall in note.walls) == pytest.approx(17, abs=0.2)


def test_a_garage_with_a_wide_door_on_an_unnamed_layer_is_not_a_garden():
    garage = ((9, 0, 9.5, 0, 0.2), (14.5, 0, 15, 0, 0.2), (15, 0, 15, 7, 0.2), (9, 7, 15, 7, 0.2))
    sheet = Sheet().walls((*HOUSE, *garage))
    sheet.line(9.5, 0, 14.5, 0, "Capa 4")
    trace = sheet.trace()
    assert (trace.plans[0].slab.area, trace.review_notes) == (pytest.approx(15.2 * 7.2), [])


def test_a_patio_inside_the_slab_gets_a_review_note():
    sheet = Sheet().walls(HOUSE)
    sheet.text("PATIO", 6, 5)
    assert ["no roof" in str(note.text) for note in sheet.trace().review_notes] == [True]


def test_a_curved_wall_gets_a_review_note_and_never_its_chord():
    sheet = Sheet().walls(HOUSE)
    for radius in (1.5, 1.7):
        sheet.space.add_arc((2, 4), radius, 0, 120, dxfattribs={"layer": "MUROS"})
    trace = sheet.trace()
    assert_axes(trace.plans[0].walls, HOUSE)
    assert ["Curved" in str(note.text) for note in trace.review_notes] == [True]


def test_partitions_keep_their_own_layer():
    sheet = Sheet().walls(HOUSE[:7]).walls(HOUSE[7:], "rectangles", layer="DRYWALL")
    (plan,) = sheet.trace().plans
    assert_axes(plan.walls, HOUSE[:7])
    assert_axes(plan.partitions, HOUSE[7:])


def test_walls_that_do_not_close_get_a_slab_and_a_review_note():
    trace = Sheet().walls((*RING[1:], (4, 2, 4, 7, 0.2))).trace()
    assert trace.plans[0].slab.area == pytest.approx(9.2 * 7.2, rel=0.03)
    assert ["guess" in str(note.text) for note in trace.review_notes] == [True]


@pytest.mark.parametrize("seed", range(12))
def test_noise_is_traced_or_refused_and_never_breaks_the_rules_of_markup(seed):
    rng = random.Random(seed)
    sheet = Sheet()
    for _line in range(rng.choice([1, 5, 150])):
        x, y, length = round(rng.uniform(0, 8), 1), round(rng.uniform(0, 8), 1), rng.choice([0, 0.1, 1, 4])
        sheet.line(x, y, *rng.choice([(x + length, y), (x, y + length), (x + length, y + length)]))
    sheet.line(0, 0, float("nan"), 1e300)
    try:
        trace = sheet.trace(unit="m")
    except InputError:
        return
    for plan in trace.plans:
        assert plan.slab.is_valid
        for wall in plan.walls:
            assert 0.07 <= wall.thickness <= 0.6
            for other in plan.walls:
                first, last, aside = wall.project(other)
                if other is not wall and abs(wall.sine(other)) < 0.01 and first < wall.length - 1e-3 and last > 1e-3:
                    assert abs(aside) >= (wall.thickness + other.thickness) / 2 - 1e-3
