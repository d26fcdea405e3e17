"""Maps of storey drift, at the centre of mass and at the edges of the plan."""

import numpy as np

from engine.analysis.degrees_of_freedom import Freedoms
from engine.analysis.lateral import LateralModel
from engine.analysis.seismic_response import Shaking
from engine.arrays import Floats


def can_twist(freedoms: Freedoms, floor: int) -> bool:
    """Whether the storey has a rigid floor both above and below."""
    return all(freedoms.bodies[level] is not None for level in (floor, floor - 1) if level >= 0)


def point_drift(freedoms: Freedoms, floor: int, points: Floats, direction: Floats) -> Floats:
    return freedoms.at_points(floor, points, direction) - freedoms.at_points(floor - 1, points, direction)


def centre_drift(model: LateralModel, direction: Floats) -> Floats:
    """Along the vertical through each floor's centre of mass; between mean displacements if a floor is flexible."""
    freedoms = model.freedoms
    drift = np.diff(freedoms.floor_mean(direction), axis=0, prepend=0.0)
    for floor, body in enumerate(freedoms.bodies):
        if body is not None and body.whole and can_twist(freedoms, floor):
            drift[floor] = point_drift(freedoms, floor, body.centre[None], direction)[0]
    return drift


def edge_ratios(static: Shaking) -> tuple[Floats, Floats]:
    """For each storey, the larger of its two edges over their mean: of drifts, and of displacements.

    Accidental torsion is taken the worse way. A floor that cannot twist gives 1.
    """
    building, freedoms = static.model.building, static.model.freedoms
    across = np.array([-static.direction[1], static.direction[0]])
    drifts, displacements = np.ones((2, len(building.storeys)))
    for floor, storey in enumerate(building.storeys):
        edges = storey.extent(across[None]) * across
        if freedoms.bodies[floor] is not None:
            displacements[floor] = _edge_ratio(static, freedoms.at_points(floor, edges, static.direction))
        if can_twist(freedoms, floor):
            drifts[floor] = _edge_ratio(static, point_drift(freedoms, floor, edges, static.direction))
    return drifts, displacements


def _edge_ratio(static: Shaking, edges: Floats) -> float:
    both_ways = np.array([static.signed(edges, torsion) for torsion in (1, -1)])
    largest = np.abs(both_ways).max(axis=1)
    return float((largest / np.maximum(np.abs(both_ways.mean(axis=1)), largest / 100)).max())


def wall_end_drifts(shaking: Shaking, floor: int) -> Floats:
    """The size of the drift at each end of a storey's walls, its two components added as a vector."""
    building, freedoms = shaking.model.building, shaking.model.freedoms
    points = building.arrays.ends[building.arrays.by_floor[floor]].reshape(-1, 2)
    along, across = (shaking.with_torsion(point_drift(freedoms, floor, points, axis)) for axis in building.axes)
    return np.hypot(along, across)
