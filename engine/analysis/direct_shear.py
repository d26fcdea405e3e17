"""The direct response to lateral forces: that of a building whose rigid floors are held from turning."""

import numpy as np

from engine.analysis.lateral import LateralModel
from engine.analysis.seismic_response import Shaking
from engine.arrays import Floats


def shift(model: LateralModel, direction: Floats, floor_forces: Floats) -> Shaking:
    """The response to these floor forces with every rigid floor, or rigid part of one, held from turning."""
    freedoms = model.freedoms
    free = np.ones(freedoms.count, dtype=bool)
    free[[body.first + 2 for body in freedoms.bodies if body is not None]] = False
    loads = floor_forces @ freedoms.floor_mean(direction)
    displacements = np.zeros(freedoms.count)
    displacements[free] = np.linalg.solve(model.stiffness[np.ix_(free, free)], loads[free])
    return Shaking(model, direction, displacements[:, None], np.ones((1, 1)), np.zeros_like(displacements))
