"""Flanged concrete sections, against a solver of fibres."""

import numpy as np
from pytest import approx

import aparejo
from engine.analysis.flanges import find_flanges
from engine.analysis.joints import find_joints
from engine.codes.nsr10.concrete import boundary_elements as boundary
from tests.engine.codes.nsr10.concrete.support import TALL
from tests.engine.codes.nsr10.plans import CONCRETE, check_of, design_moment, fixed, pinwheel
from tests.support import box, build, corners, result_of, ring, table_of


def test_a_flange_stops_at_its_end_halfway_to_the_next_web_or_at_a_quarter_of_the_height():
    """C.21.9.5.2."""
    marks = [*ring(corners(9, 4)), aparejo.Wall((1, 0), (1, 3)), aparejo.Slab(corners(9, 4))]
    building = build(marks, CONCRETE).building
    joints = find_joints(building, aparejo.analyse(build(marks, CONCRETE)).model.moduli, 0.0)
    rows = np.arange(len(building.walls))
    flanges = find_flanges(building, joints, rows, np.full(len(rows), 2.0))
    widths = {wall.id: own[own > 0].tolist() for wall, own in zip(building.walls, flanges.widths, strict=True)}
    assert widths["MY1"] == approx([0.425, 2.0])
    assert widths["MY2"] == approx([0.425 + 2.0])
    assert flanges.at_ends[[wall.id for wall in building.walls].index("MY2")].tolist() == [True, False]


def phi(strain, _axial):
    return float(np.interp(strain, (0.002, 0.005), (0.65, 0.9)))


def test_a_plain_wall_has_the_strength_and_neutral_axis_of_its_real_bars():
    """C.21.9.5, C.10.2: against a section solved by fibres. The neutral axis is that of C.21.9.6.2."""
    steel = fixed(curtains=2, web_diameter=0.0095, web_spacing=0.2, start_bars=8, end_bars=8, start_zone=0.4)
    steel |= fixed(end_zone=0.4, start_bar_size=6, end_bar_size=6)
    result = aparejo.design(build(pinwheel(), TALL | steel))
    check = check_of(result.to_dict("en"), "flexure")
    bars = [(0.1 + 0.2 * n, 2 * 70.9e-6) for n in range(15)]
    bars += [(x, 2 * 284e-6) for n in range(4) for x in (0.05 + 0.1 * n, 2.95 - 0.1 * n)]
    assert check["capacity"] == approx(design_moment([(0, 3, 0.2)], bars, 23_800, 0.85, check["axial"], phi)[0], 0.01)

    loads = table_of(result, "loads")
    dead, live = (column.values[0] for column in loads.groups[-1].columns[:2])
    depth = design_moment([(0, 3, 0.2)], bars, 23_800, 0.85, 1.2 * dead + live, lambda *_: 1.0)[1]
    assert table_of(result, "wall-ends")[boundary.NEUTRAL_AXIS].values[0] == approx(depth, rel=0.02)


def test_a_flanged_wall_counts_its_flanges_steel_and_load():
    """A box of 4 m: the flanges reach halfway across, so each wall's section bears half the building."""
    steel = {}
    for wall in ("MX1", "MX2", "MY1", "MY2"):
        steel |= fixed(wall, curtains=2, web_diameter=0.0095, web_spacing=0.2, start_bars=0, end_bars=0)
    result = result_of(box(4, 4), TALL | steel | {"analysis.self_weight": False})
    check = check_of(result, "flexure")
    assert check["axial"] == approx(0.9 * 8 * 5 * 16 / 4 * (1 + 2 * 1.9 / 4), rel=1e-3)
    per_metre = 2 * 70.9e-6 / 0.2
    bars = [(0.1 + 0.2 * n, per_metre * 0.2) for n in range(20)] + [(x, per_metre * 1.9) for x in (0, 4)]
    strips = [(-0.1, 4.1, 0.2), (-0.1, 0.1, 1.9), (3.9, 4.1, 1.9)]
    assert check["capacity"] == approx(design_moment(strips, bars, 23_800, 0.85, check["axial"], phi)[0], rel=0.01)


def test_an_unsymmetric_wall_is_checked_in_its_weaker_sense():
    steel = fixed(start_bars=12, start_bar_size=7, end_bars=2, end_bar_size=5)
    turned = fixed(end_bars=12, end_bar_size=7, start_bars=2, start_bar_size=5)
    one, other, even = (
        check_of(result_of(pinwheel(), TALL | fixed(web_diameter=0.0095, web_spacing=0.2) | each), "flexure")
        for each in (steel, turned, steel | fixed(end_bars=12, end_bar_size=7))
    )
    assert one["ratio"] == approx(other["ratio"], rel=1e-6)
    assert one["ratio"] > 1.3 * even["ratio"]
