"""The response modification factor R."""

from pytest import approx

import aparejo
from aparejo import Slab, Wall
from tests.support import box, build, codes, corners, result_of, ring


def test_r_takes_the_smallest_factor_of_each_family():
    """A.3.3-1, with φp of table A.3-6 and φa of table A.3-7. In Ibagué, A.3.3.7 waives both.

    A.3.3.3 takes the smallest of each family.
    """
    cross = [(0, 3), (3, 3), (3, 0), (9, 0), (9, 3), (12, 3), (12, 9), (9, 9), (9, 12), (3, 12), (3, 9), (0, 9)]
    marks = [*ring(cross), Slab(cross), Wall((5.5, 5.5), (6.5, 6.5))]
    settings = {"storeys.count": 3, "storeys.dead": [5, 12, 5]}
    assert aparejo.analyse(build(marks, settings)).x.reduction == approx(2 * 0.9 * 0.9)
    assert aparejo.analyse(build(marks, settings | {"site.municipality": "Ibagué"})).x.reduction == approx(2)
    overridden = result_of(marks, settings | {"seismic.dismiss": ["2A"], "seismic.phi_p": 0.8, "seismic.phi_r": 0.75})
    assert overridden["seismic"]["y"]["reduction"] == approx(2 * 0.8 * 0.75)
    assert {"factor-overridden", "irregularity-dismissed"} <= set(codes(overridden))


def test_mixed_systems_take_the_lower_r():
    """A.3.2.5: R0 in one direction is at most 1.25 times that in the other."""
    concrete = {"wall_types.C.system": "concrete", "wall_types.C.fc": 21}
    marks = (
        [Wall((0, y), (6, y)) for y in (0, 6)]
        + [Wall((x, 0), (x, 6), type="C") for x in (0, 6)]
        + [Slab(corners(6, 6))]
    )
    response = aparejo.analyse(build(marks, concrete))
    assert (response.x.reduction, response.y.reduction) == approx((2, 2.5))


def test_two_slender_concrete_walls_lack_redundancy():
    """A.3.3.8: by A.3.3.8.2(d), losing one of two slender walls gives φr = 0.75."""
    settings = {"walls.system": "concrete", "walls.fc": 21}
    response = aparejo.analyse(build(box(2, 3), settings))
    assert (response.x.reduction, response.y.reduction) == approx((5 * 0.75, 5))
