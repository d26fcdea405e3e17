"""The layout and geometry of tie-columns in their walls."""

import numpy as np
from pytest import approx

import aparejo
from engine.design.confining_elements import ConfiningGeometry, confining_layout
from tests.support import box, build


def geometry_of(marks, depths):
    layout = confining_layout(build(marks).building)
    widths, beams = np.full(len(layout.columns), 0.15), np.full(len(layout.rows), 0.15)
    return ConfiningGeometry(
        layout, widths, np.array([depths.get(column.at, 0.2) for column in layout.columns]), beams, beams
    )


def test_a_corner_column_is_a_column_in_each_of_its_walls():
    layout = geometry_of(box(), {}).layout
    assert (len(layout.columns), len(layout.column_of), layout.walls_per_column.tolist()) == (4, 8, [2] * 4)
    assert layout.lengthwise.tolist() == (layout.building.arrays.length[layout.row_of] > 3.5).tolist()


def test_unequal_columns_resist_a_moment_about_their_own_centroid():
    """D.10.7-7, with D.10.7-9 and D.10.7-10: columns 400, 200 and 200 mm deep, flush with the ends of a 6 m wall."""
    geometry = geometry_of([aparejo.Wall((1, 2), (7, 2)), *box(8, 4)], {(1, 2): 0.4})
    layout = geometry.layout
    (own,) = (each for each in layout.columns_in_wall if layout.columns[layout.column_of[each[0]]].at == (1, 2))
    areas, arms = np.array([0.06, 0.03, 0.03]), np.array([0.2, 3, 5.9]) - (2 * 0.2 + 3 + 5.9) / 4
    assert geometry.area_share[own] == approx([0.5, 0.25, 0.25])
    assert geometry.force_per_moment[own] == approx(areas * arms / (areas @ arms**2))
    assert geometry.tributary_width[own] == approx([1.6, 2.85, 1.55])
