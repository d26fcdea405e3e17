"""The direct response to lateral forces: that of a building whose rigid floors are held from turning."""

import numpy as np

from engine.analysis.lateral_model import LateralModel
from engine.analysis.seismic_response import SeismicResponse
from engine.arrays import Floats


def direct_shear_response(model: LateralModel, direction: Floats, floor_forces: Floats) -> SeismicResponse:
    """The response to these floor forces with every rigid floor, or rigid part of one, held from turning."""
    dofs = model.dofs
    free = np.ones(dofs.count, dtype=bool)
    free[[body.rotation_dof for body in dofs.diaphragms if body is not None]] = False
    loads = floor_forces @ dofs.mean_displacement(direction)
    displacements = np.zeros(dofs.count)
    displacements[free] = np.linalg.solve(model.stiffness[np.ix_(free, free)], loads[free])
    return SeismicResponse(model, direction, displacements[:, None], np.ones((1, 1)), np.zeros_like(displacements))
