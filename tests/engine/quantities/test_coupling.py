import math
from dataclasses import replace

from pytest import approx

import aparejo
from engine.quantities import take_off_quantities
from tests.engine.quantities.coupled import coupled_walls

DIAMETERS = {3: 0.0095, 4: 0.0127, 5: 0.0159, 6: 0.0191}


def first_beam(project, diagonal=False):
    """Its entry in the JSON, and its type's pieces by their use, with how many a beam has."""
    result = aparejo.design(project)
    beams = result.design.detailing.coupling_beams()
    beam = next(beam for beam in beams if bool(beam.type.rise) == diagonal)
    (data,) = result.design.wall_steel[beam.walls[0], beam.storey].data["coupling_beams"]
    alike = sum(other.name == beam.name for other in beams)
    lines = (line for line in take_off_quantities(result.design).schedule if line.member == beam.name)
    pieces = {}
    for line in lines:
        pieces.setdefault(line.use, []).append((line.piece, line.count / alike))
    return data, pieces


def test_straight_bars_cross_the_span_and_are_anchored_in_both_walls():
    data, pieces = first_beam(coupled_walls(0.3, 2))
    ld = 1.25 * 420 / math.sqrt(28) * DIAMETERS[data["bar_size"]] / 2.1
    assert ld <= data["anchorage"] < ld + 0.05
    ((bar, count),), ((hoop, hoops),) = pieces["main"], pieces["stirrup"]
    assert (bar.shape, count) == ("straight", 2 * data["bars"]) and bar.length == approx(1 + 2 * data["anchorage"])
    assert hoop.sides[:2] == (0.21, 0.26) and hoops == math.ceil(round(0.9 / data["hoops"]["spacing"], 6)) + 1
    assert pieces.keys() == {"main", "stirrup"}


def test_a_bar_is_hooked_in_a_wall_too_short_to_anchor_it():
    data, pieces = first_beam(coupled_walls(0.3, 2, door=(0.6, 1.6)))
    ((bar, _count),) = pieces["main"]
    assert bar.shape == "L" and bar.sides[0] == approx(0.58 + 1 + data["anchorage"])


def test_diagonals_come_with_cross_ties_and_distributed_bars():
    data, pieces = first_beam(coupled_walls(0.6, 14), diagonal=True)
    ((bar, count),), ((side, sides),), ((_hoop, hoops),) = pieces["diagonal"], pieces["horizontal"], pieces["stirrup"]
    assert 0.3 < data["rise"] < 0.6 and count == 2 * data["bars"]
    assert bar.length == approx(math.hypot(1, data["rise"]) + 2 * data["anchorage"], abs=0.01)
    assert sides * math.pi / 4 * side.bar.diameter**2 >= 0.002 * 0.25 * 0.6
    # Legs at most 0.1 m apart in a core of 0.21 by 0.56 m.
    assert {tie.sides[0]: number / hoops for tie, number in pieces["cross-tie"]} == {0.21: 5, 0.56: 2}


def test_their_steel_is_in_the_totals_and_a_door_head_is_not_counted_twice():
    design = aparejo.design(coupled_walls(0.3, 2)).design
    taken = take_off_quantities(design)
    without = take_off_quantities(replace(design, detailing=replace(design.detailing, coupling_beams=tuple))).total
    own = sum(line.mass for line in taken.schedule if line.member.startswith("VA"))
    assert own > 0 and taken.total.steel == approx(without.steel + own)
    assert taken.total.concrete == approx(without.concrete)
