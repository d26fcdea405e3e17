"""B.2.4.2: the strength combinations, and each wall's forces under them."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.gravity import DEAD
from engine.arrays import Floats
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis

_GRAVITY = {"1.4D": (1.4, 0, 0), "1.2D+1.6L+0.5Lr": (1.2, 1.6, 0.5), "1.2D+L+1.6Lr": (1.2, 1, 1.6)}
_WITH_EARTHQUAKE = {"1.2D+L": (1.2, 1, 0), "0.9D": (0.9, 0, 0)}
_SEISMIC = [(name, axis, sign) for name in _WITH_EARTHQUAKE for axis in (0, 1) for sign in (1, -1)]

GRAVITY_FACTORS = np.array([*_GRAVITY.values(), *(_WITH_EARTHQUAKE[name] for name, _axis, _sign in _SEISMIC)]).T
"""As [DEAD or LIVE or ROOF_LIVE, combination]."""
SEISMIC_FACTORS = np.array([(0, 0)] * len(_GRAVITY) + [np.eye(2)[axis] * sign for _name, axis, sign in _SEISMIC]).T
"""As [direction, combination]."""
SEISMIC_CASES = slice(len(_GRAVITY), None)


def combination_names(orthogonal: bool) -> list[str]:
    return [
        *_GRAVITY,
        *(
            f"{name}{'+' if sign > 0 else '-'}E{'xy'[axis]}" + (f"±0.3E{'yx'[axis]}" if orthogonal else "")
            for name, axis, sign in _SEISMIC
        ),
    ]


@dataclass(frozen=True, eq=False)
class WallForces:
    """As [wall, combination]. Seismic effects have no sign, so the axial force is taken both ways."""

    names: list[str]
    axial: Floats
    top_axial: Floats
    shear: Floats
    base_moment: Floats
    top_moment: Floats


def wall_forces(earthquake: SeismicAnalysis) -> WallForces:
    gravity, floors = earthquake.response.gravity, earthquake.response.building.arrays.floor
    axial, shear, foot, head = (
        earthquake.effects(quantity, floors, earthquake.orthogonal) @ SEISMIC_FACTORS
        for quantity in (
            lambda model: model.axial,
            lambda model: model.shear,
            lambda model: model.base_moment,
            lambda model: model.top_moment,
        )
    )
    load = gravity.axial @ GRAVITY_FACTORS + axial
    eccentric = np.abs(gravity.moment @ GRAVITY_FACTORS)
    return WallForces(
        combination_names(earthquake.orthogonal),
        load,
        load - np.outer(gravity.own_weight, GRAVITY_FACTORS[DEAD]),
        np.abs(shear),
        eccentric + np.abs(foot),
        eccentric + np.abs(head),
    )
