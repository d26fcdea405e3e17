"""Maps of storey drift, at the centre of mass and at the edges of the plan."""

import numpy as np

from engine.analysis.degrees_of_freedom import DegreesOfFreedom
from engine.analysis.lateral_model import LateralModel
from engine.analysis.seismic_response import SeismicResponse
from engine.arrays import Floats


def has_rigid_diaphragms(dofs: DegreesOfFreedom, floor: int) -> bool:
    """Whether the storey has a rigid floor both above and below."""
    return all(dofs.diaphragms[level] is not None for level in (floor, floor - 1) if level >= 0)


def point_drift(dofs: DegreesOfFreedom, floor: int, points: Floats, direction: Floats) -> Floats:
    return dofs.at_points(floor, points, direction) - dofs.at_points(floor - 1, points, direction)


def centre_drift(model: LateralModel, direction: Floats) -> Floats:
    """Along the vertical through each floor's centre of mass; between mean displacements if a floor is flexible."""
    dofs = model.dofs
    drift = np.diff(dofs.mean_displacement(direction), axis=0, prepend=0.0)
    for floor, body in enumerate(dofs.diaphragms):
        if body is not None and body.covers_floor and has_rigid_diaphragms(dofs, floor):
            drift[floor] = point_drift(dofs, floor, body.centre[None], direction)[0]
    return drift


def edge_ratios(static: SeismicResponse) -> tuple[Floats, Floats]:
    """For each storey, the larger of its two edges over their mean: of drifts, and of displacements.

    Accidental torsion is taken the worse way. A floor that cannot twist gives 1.
    """
    building, dofs = static.model.building, static.model.dofs
    across = np.array([-static.direction[1], static.direction[0]])
    drifts, displacements = np.ones((2, len(building.storeys)))
    for floor, storey in enumerate(building.storeys):
        edges = storey.extent(across[None]) * across
        if dofs.diaphragms[floor] is not None:
            displacements[floor] = _edge_ratio(static, dofs.at_points(floor, edges, static.direction))
        if has_rigid_diaphragms(dofs, floor):
            drifts[floor] = _edge_ratio(static, point_drift(dofs, floor, edges, static.direction))
    return drifts, displacements


def _edge_ratio(static: SeismicResponse, edges: Floats) -> float:
    both_ways = np.array([static.signed(edges, torsion) for torsion in (1, -1)])
    largest = np.abs(both_ways).max(axis=1)
    return float((largest / np.maximum(np.abs(both_ways.mean(axis=1)), largest / 100)).max())


def wall_end_drifts(shaking: SeismicResponse, floor: int) -> Floats:
    """The size of the drift at each end of a storey's walls, its two components added as a vector."""
    building, dofs = shaking.model.building, shaking.model.dofs
    points = building.arrays.ends[building.arrays.by_floor[floor]].reshape(-1, 2)
    along, across = (shaking.with_torsion(point_drift(dofs, floor, points, axis)) for axis in building.axes)
    return np.hypot(along, across)
