"""Storey drifts, at the centre of mass and at the edges of the plan."""

import numpy as np

from engine.analysis.degrees_of_freedom import DegreesOfFreedom
from engine.analysis.lateral_model import LateralModel
from engine.analysis.seismic_response import SeismicResponse
from engine.arrays import Floats


def has_rigid_diaphragms(dofs: DegreesOfFreedom, floor: int) -> bool:
    """Whether the storey has a rigid diaphragm both above and below it. The ground counts as one."""
    return all(dofs.diaphragms[level] is not None for level in (floor, floor - 1) if level >= 0)


def point_drift(dofs: DegreesOfFreedom, floor: int, points: Floats, direction: Floats) -> Floats:
    """The transformation to a storey's drift along a direction, at these points of the plan."""
    return dofs.at_points(floor, points, direction) - dofs.at_points(floor - 1, points, direction)


def centre_drift(model: LateralModel, direction: Floats) -> Floats:
    """The transformation to each storey's drift, on the vertical through its centre of mass.

    Where a floor is flexible, it is the difference between the floors' mean displacements.
    """
    dofs = model.dofs
    drift = np.diff(dofs.mean_displacement(direction), axis=0, prepend=0.0)
    for floor, diaphragm in enumerate(dofs.diaphragms):
        if diaphragm is not None and diaphragm.covers_floor and has_rigid_diaphragms(dofs, floor):
            drift[floor] = point_drift(dofs, floor, diaphragm.centre[None], direction)[0]
    return drift


def edge_ratios(static: SeismicResponse) -> tuple[Floats, Floats]:
    """The torsional irregularity ratios of each storey: its larger edge value over the mean of its two edges.

    The first array is for drifts and the second for displacements. Accidental torsion acts in the more unfavourable
    sense, and a floor with no rigid diaphragm gives 1.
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


def wall_end_drifts(response: SeismicResponse, floor: int) -> Floats:
    """The resultant drift at each end of a storey's walls, with accidental torsion."""
    building, dofs = response.model.building, response.model.dofs
    points = building.arrays.ends[building.arrays.by_floor[floor]].reshape(-1, 2)
    along, across = (response.with_torsion(point_drift(dofs, floor, points, axis)) for axis in building.axes)
    return np.hypot(along, across)
