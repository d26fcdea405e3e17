"""Direct shear: the response to lateral forces of a building whose rigid diaphragms are restrained from rotating."""

import numpy as np

from engine.analysis.lateral_model import LateralModel
from engine.analysis.seismic_response import SeismicResponse
from engine.arrays import Floats


def direct_shear_response(model: LateralModel, direction: Floats, floor_forces: Floats) -> SeismicResponse:
    """The static response to these floor forces, with the rotation of every rigid diaphragm fixed."""
    dofs = model.dofs
    free = np.ones(dofs.count, dtype=bool)
    free[[diaphragm.rotation_dof for diaphragm in dofs.diaphragms if diaphragm is not None]] = False
    loads = floor_forces @ dofs.mean_displacement(direction)
    displacements = np.zeros(dofs.count)
    displacements[free] = np.linalg.solve(model.stiffness[np.ix_(free, free)], loads[free])
    return SeismicResponse.static(model, direction, displacements)
