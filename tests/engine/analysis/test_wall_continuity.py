"""How the walls of one storey stand on those of the storey below."""

import numpy as np
from pytest import approx

from aparejo import Opening
from engine.analysis.wall_continuity import WallContinuity
from tests.support import box, build


def test_a_wall_that_is_shortened_upstairs_has_a_second_critical_section():
    building = build([*box(6, 4), Opening((4, 0), (6, 0), storeys=(2, 3))], {"storeys.count": 3}).building
    continuity = WallContinuity(building, np.arange(len(building.walls)))
    front, back = (
        [row for row, wall in enumerate(building.walls) if wall.start[1] == wall.end[1] == y] for y in (0, 4)
    )
    assert continuity.is_critical_section[front].tolist() == [True, True, False]
    assert continuity.critical_section[front].tolist() == [front[0], front[1], front[1]]
    assert continuity.critical_section[back].tolist() == [back[0]] * 3
    assert continuity.is_continuous[back].all() and not continuity.is_continuous[front].any()
    assert continuity.total_height[front] == approx(7.5)
    assert continuity.base_level[front] == approx([0, 2.5, 5])
