"""Expected values are worked out here from the plan and the regulation, with none of Aparejo's geometry."""

from dataclasses import replace

import pytest
from pytest import approx

import aparejo
from engine.design.bar_layout.vertical_bars import WallCage, vertical_bars
from engine.design.detailing import Detailing, DistributedBars, EndBars, WallLayout, bar_in_eighths
from engine.design.members import WallReinforcement
from engine.quantities import quantity_tables, take_off_quantities
from engine.quantities.tables import NO_LAPS
from tests.support import SAMPLES, SETTINGS, box, build, corners, ring

NTC = {"code": "ntc-cdmx-2004", "site.zone": "I", "site.use_group": "B", "walls.vm": 0.5}
NTC = {key: value for key, value in SETTINGS.items() if not key.startswith("site.")} | NTC


def designed(marks=None, settings=None):
    return aparejo.design(build(marks or box(), settings)).design


def pieces(design, use):
    lines = [line for line in take_off_quantities(design).schedule if line.use == use]
    return sorted((line.piece.bar.name, line.piece.length, line.count) for line in lines)


@pytest.fixture(scope="module")
def room():
    """3.6 × 3.0 m between axes, 2.5 m high, with a 0.15 × 0.30 tie-column along x at each corner."""
    design = designed()
    (column,), (beam,) = design.column_types, design.beam_types
    assert (column.width, column.depth, column.bars, column.bar_size, column.stirrup_spacing) == (0.15, 0.3, 6, 3, 0.2)
    assert (beam.width, beam.depth, beam.bars, beam.bar_size, beam.stirrup_spacing) == (0.15, 0.25, 4, 3, 0.2)
    return design


def test_masonry_and_concrete_of_one_room(room):
    total = take_off_quantities(room).total
    between_columns = 2 * (3.75 - 2 * 0.30) + 2 * (3.15 - 2 * 0.15)
    assert total.masonry_area == approx(between_columns * (2.5 - 0.25)) == approx(27.0)
    assert total.units == 1543  # 27 m² of 0.25 × 0.07 modules is 1542.9
    assert total.mortar == approx(27 * 0.15 - 27 / (0.25 * 0.07) * 0.24 * 0.06 * 0.15)
    assert total.column_concrete == approx(4 * 0.15 * 0.30 * 2.5)
    assert total.beam_concrete == approx(between_columns * 0.15 * 0.25)
    assert total.masonry + total.concrete == approx((3.75 * 3.15 - 3.45 * 2.85) * 2.5)
    assert (total.grout, total.floor_area) == (0, approx(10.8))


def test_steel_and_cost_of_one_room(room):
    # A N.º 3 hook is 12 db, 3 db of bend and the bar: 152 mm. A stirrup's is 75 mm and 3 db: 94 mm.
    number_3 = 4 * 6 * (2.48 + 0.16) + 2 * 4 * (3.70 + 0.32) + 2 * 4 * (3.10 + 0.32)
    # Each column has 10 stirrups in its lower 0.9 m, 12 in its upper 0.9 m and the beam, and 2 between.
    number_2 = 4 * (24 * (0.70 + 0.2) + 22 * (0.10 + 0.2)) + 2 * (17 + 16) * (0.60 + 0.2)
    taken = take_off_quantities(room)
    by_size = {bar.name: mass for bar, mass in taken.total.steel_by_size.items()}
    assert by_size == approx({"N.º 2": 0.250 * number_2, "N.º 3": 0.560 * number_3})
    assert taken.cost == approx(4.05 * 130 + 0.717429 * 110 + 0.9 * 200 + (41.4 + 68.8128) * 1.5)


@pytest.mark.parametrize(
    ("size", "settings", "lap", "anchorage", "hook"),
    [
        (3, {}, 0.55, 0.21, 0.16),  # 1.3 × 420 × 9.5 / (2.1 √21) = 539 mm, and 0.24 × 420 × 9.5 / √21 = 209 mm
        (5, {"confinement.fc": 28}, 0.80, 0.31, 0.26),  # 781 mm, 303 mm
        (7, {}, 1.60, 0.49, 0.36),  # with 1.7: 1556 mm, 488 mm
        (8, {}, 2.80, 0.56, 0.41),  # thicker than its cover, so with 1.1: 2751 mm, 559 mm
        (2, {"confinement.fy": 240, "confinement.fc": 35}, 0.30, 0.15, 0.11),  # the least lengths
    ],
)
def test_laps_and_hooks_follow_title_c(size, settings, lap, anchorage, hook):
    detailing = designed(settings=settings).detailing
    rule = detailing.rule(detailing.bar(size))
    assert (rule.lap, rule.anchorage, rule.hook) == (lap, anchorage, hook)


def test_a_tie_column_laps_the_one_above_and_hooks_at_the_top():
    design = designed(box(6, 5), {"storeys.count": 2, "site.municipality": "Leticia"})
    assert {kind.bar_size for kind in design.column_types} == {3}
    lines = [line for line in take_off_quantities(design).schedule if line.use == "main" and line.member[0] == "C"]
    assert {(line.by_storey[0][0], line.piece.shape, line.piece.length) for line in lines} == {
        (1, "straight", 2.5 + 0.55),
        (2, "L", 2.64),
    }


def test_a_tie_column_that_steps_in_gets_starters():
    design = designed(settings={"storeys.count": 2})
    wide, narrow = (replace(design.columns[0].type, name=name, bars=4, bar_size=3, width=0.15) for name in "AB")
    sections = {1: replace(wide, depth=0.30), 2: replace(narrow, depth=0.15)}
    columns = [replace(each, type=sections[each.column.storey], centre=each.column.at) for each in design.columns]
    stepped = replace(design, columns=tuple(columns), bond_beams={})
    assert pieces(stepped, "starter") == [("N.º 3", 2 * 0.55, 16)]
    assert pieces(stepped, "main") == [("N.º 3", 2.64, 16)] * 2


def test_no_bar_is_longer_than_the_stock():
    design = designed(box(14, 3), {"quantities.stock_length": 6})
    lines = [line for line in take_off_quantities(design).schedule if line.walls == ("MX1", "MX2")]
    beam = design.bond_beams["MX1", 1]
    rule = design.detailing.rule(design.detailing.bar(beam.bar_size))
    assert max(line.piece.length for line in lines) <= 6
    run = sum(line.piece.length * line.count for line in lines) / (2 * beam.bars)
    assert run == approx(14.1 + 2 * rule.lap + 2 * rule.hook, abs=0.03)


def test_partitions_sills_and_heads_are_counted_apart():
    window = aparejo.Opening((2, 0), (3.2, 0), height=1.0, sill=1.1)
    partition = aparejo.Partition((1, 1), (3, 1), thickness=0.1)
    total = take_off_quantities(designed([*box(6, 4), window, partition])).total
    assert total.other_area == approx(1.2 * (2.5 - 1.0 - 0.2) + 2 * 2.5)  # the bond beam is 0.2 m deep


def test_the_units_size_and_the_prices_are_settings(room):
    settings = {"walls.unit_length": "29 cm", "walls.unit_height": 0.09, "prices.steel": 0, "prices.masonry": 0}
    taken = take_off_quantities(designed(settings=settings))
    assert taken.total.units == 27 / (0.30 * 0.10)
    assert taken.cost == approx(27 * 0.15 * (1 - 0.29 * 0.09 / 0.03) * 110 + 0.9 * 200)


def test_quantities_do_not_depend_on_where_the_plan_lies(room):
    points = [(100 + 0.8 * x - 0.6 * y, -50 + 0.6 * x + 0.8 * y) for x, y in corners(3.6, 3.0)]
    assert take_off_quantities(designed([*ring(points), aparejo.Slab(points)])).cost == approx(
        take_off_quantities(room).cost
    )


def test_a_code_without_laps_gets_none_and_says_so():
    design = replace(aparejo.design(aparejo.build(box(), NTC)).design, detailing=Detailing())
    assert {line.piece.shape for line in take_off_quantities(design).schedule if line.use == "main"} == {"straight"}
    assert quantity_tables(design)[-1].note == NO_LAPS


def test_steel_that_a_code_gives_by_volume_alone_still_counts(room):
    steel = {
        (wall.id, 1): WallReinforcement("R1", NO_LAPS, {}, bar_volume=0.001) for wall in room.response.building.walls
    }
    bare = replace(room, wall_steel=steel, columns=(), bond_beams={}, detailing=Detailing())
    assert take_off_quantities(bare).total.steel == approx(4 * 7.85)


def test_concrete_walls_of_one_room():
    design = designed(settings={"walls.system": "concrete", "walls.fc": 28, "walls.web": "bars"})
    total = take_off_quantities(design).total
    assert (total.concrete, total.masonry, total.units) == (approx(13.2 * 0.15 * (2.5 - 0.1)), 0, 0)
    web = design.wall_steel["MX1", 1].data["web"]
    level = -(-2.5 // web["spacing"]) * web["curtains"]
    assert pieces(design, "horizontal") == [("N.º 3", 2.96 + 0.32, 2 * level), ("N.º 3", 3.56 + 0.32, 2 * level)]


def test_a_bar_laps_only_into_a_cell_that_has_one():
    def wall(*cells, lap):
        run = DistributedBars(bar_in_eighths(3), 1, 1.2, lap, at=tuple(0.2 * cell + 0.1 for cell in cells))
        end = EndBars(bar_in_eighths(4), 1, 1, 0.2, 0.45)
        return WallCage(WallLayout((run,), (), (end, None), cell=0.2, cells=10), 0.0, 2.0)

    found = vertical_bars(wall(3, 6, lap=0.3), (wall(3, 5, lap=0.4),))
    assert sorted((round(bar.at, 1), bar.use, bar.lap) for bar in found) == [
        (0.1, "end", 0.45),
        (0.7, "vertical", 0.4),
        (1.1, "starter", 0.4),
        (1.3, "vertical", None),
    ]


@pytest.mark.parametrize("name", ["reinforced_block", "twelve_storey"])
def test_the_schedule_is_near_the_designs_own_estimate_of_its_steel(name):
    """The schedule is heavier by its hooks and its whole bars."""
    design = aparejo.design(aparejo.load(SAMPLES / f"{name}.dxf")).design
    taken = take_off_quantities(design)
    estimate = 7850 * sum(steel.bar_volume for steel in design.wall_steel.values())
    assert 0.98 < taken.total.steel / estimate < 1.25
    assert sum(line.mass for line in taken.schedule) == approx(taken.total.steel)
    assert taken.total.grout == approx(sum(steel.grout_volume for steel in design.wall_steel.values()))
    assert "bulk" not in {line.use for line in taken.schedule}


def test_the_hoops_of_a_long_flange_are_cut_from_the_stock():
    tower = {"walls.system": "concrete", "walls.fc": 21, "walls.thickness": 0.2, "walls.boundary_method": "stress"}
    tower |= {"storeys.count": 18, "storeys.dead": 10, "walls.unit_weight": 24}

    def hoops(stock):
        design = aparejo.design(build(box(4, 4), tower | {"quantities.stock_length": stock})).design
        return [line for line in take_off_quantities(design).schedule if line.use == "stirrup"]

    whole, cut = hoops(12), hoops(6)
    assert max(line.piece.length for line in whole) > 6 >= max(line.piece.length for line in cut)
    assert sum(line.mass for line in cut) > sum(line.mass for line in whole)
