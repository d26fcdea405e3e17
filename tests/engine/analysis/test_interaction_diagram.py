"""The section solver against concreteproperties, and against points worked in closed form."""

import json
from pathlib import Path

import numpy as np
import pytest

from engine.analysis.interaction_diagram import SectionShapes, WallSections
from engine.codes.nsr10.concrete import wall_rules as concrete
from engine.codes.nsr10.reinforced import wall_rules as masonry

REFERENCE = json.loads(Path(__file__).with_name("concreteproperties.json").read_text())


def section_of(rectangles, bars, block_stress, block_depth_ratio, fy=420e3):
    """Rectangles are (start, end, width), and bars (place, area)."""
    shapes = SectionShapes(*np.array(rectangles, dtype=float).T[:, None])
    return WallSections(shapes, *np.array(bars).T[:, None], *np.array([[block_stress], [block_depth_ratio], [fy]]))


@pytest.mark.parametrize("name", ["rectangle", "tee", "ell"])
@pytest.mark.parametrize("compressed", ["first", "last"])
def test_diagram_agrees_with_concreteproperties(name, compressed):
    given = REFERENCE["sections"][name]
    section = section_of(
        [(x0 / 1e3, x1 / 1e3, (y1 - y0) / 1e3) for x0, x1, y0, y1 in given["rectangles"]],
        [(x / 1e3, area / 1e6) for x, _y, area in given["bars"]],
        0.85e3 * given["fc"],
        given["block_share"],
    )
    points = [point for point in given["points"] if point["crushed"] == compressed]
    loads = np.array([[point["axial"] / 1e3 for point in points]])
    state = (section if compressed == "first" else section.mirrored()).at_axial_loads(loads)
    assert state.moment[0] == pytest.approx([point["moment"] / 1e6 for point in points], rel=0.01)
    assert state.depth[0] == pytest.approx([point["depth"] / 1e3 for point in points], rel=0.01)


# 2.00 × 0.19 m, f'm = 12 MPa, and 400 mm² at 0.10 m from each end. The block carries 0.8 f'm b = 1824 kN/m.
MASONRY = section_of([(0, 2, 0.19)], [(0.1, 400e-6), (1.9, 400e-6)], 9600, 0.85)


def test_masonry_in_pure_bending_with_one_layer_of_steel():
    """D.5.6-2 and D.5.6-3: Mn = As fy (d - a/2), with a = As fy / (0.80 f'm b)."""
    section = section_of([(0, 2, 0.19)], [(1.9, 400e-6)], 9600, 0.85)
    assert section.at_axial_loads(np.zeros((1, 1))).moment[0, 0] == pytest.approx(
        168 * (1.9 - 168 / 1824 / 2), rel=1e-4
    )


def test_masonry_at_the_balanced_point():
    block = 0.85 * 1.9 * 0.003 / (0.003 + 0.0021)
    displaced = 9600 * 400e-6
    load = 1824 * block - displaced
    moment = 1824 * block * (1 - block / 2) + (2 * 168 - displaced) * 0.9
    state = MASONRY.at_axial_loads(np.array([[load]]))
    assert (state.moment[0, 0], state.depth[0, 0]) == pytest.approx((moment, block / 0.85), rel=2e-3)


def test_masonry_diagram_runs_from_the_steels_yield_to_the_squash_load():
    diagram = MASONRY.diagram()
    assert diagram.axial[0, [0, -1]] == pytest.approx([-336, 9600 * (0.38 - 800e-6) + 336], rel=1e-4)
    assert diagram.moment[0, [0, -1]] == pytest.approx([0, 0], abs=0.01)


@pytest.mark.parametrize("load", [-336.1, 3977.0, np.nan])
def test_a_load_beyond_the_diagram_leaves_no_moment(load):
    assert not MASONRY.at_axial_loads(np.array([[load]])).moment[0, 0] > 0


def test_reduced_diagram_is_read_at_the_factored_load():
    """With both bars yielding, Pn = 1824 a − 3.84, and φPn = Pu."""
    nominal = 600 / 0.6
    block = (nominal + 3.84) / 1824
    moment = 1824 * block * (1 - block / 2) + (336 - 3.84) * 0.9
    state = MASONRY.at_axial_loads(
        np.array([[600.0]]), lambda _strain, axial: masonry.flexure_phi(axial, np.array(365.0))
    )
    assert state.design_moment[0, 0] == pytest.approx(0.6 * moment, rel=1e-3)


def test_masonry_factor_falls_in_a_straight_line_with_the_factored_load():
    """D.5.1.5.2: halfway to the transition load, φ is halfway from 0.85 to 0.60."""
    loads = np.array([-50, 0, 100 / 0.725, 200 / 0.6, 900])
    assert masonry.flexure_phi(loads, np.array(200.0)) == pytest.approx([0.85, 0.85, 0.725, 0.6, 0.6])


def test_concrete_factor_follows_the_strain_of_the_last_bar():
    """C.9.3.2.2 and C.10.3.3: φ rises from 0.65 to 0.90 as the net tensile strain goes from 0.002 to 0.005."""
    strains = np.array([-0.001, 0.002, 0.0035, 0.005, 0.05])
    assert concrete.flexure_phi(strains, np.array(0.0021)) == pytest.approx([0.65, 0.65, 0.775, 0.9, 0.9])
