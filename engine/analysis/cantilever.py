"""The cantilever and storey models, in which only the floors join one wall to another."""

import numpy as np

from engine.analysis.degrees_of_freedom import DegreesOfFreedom
from engine.analysis.lateral_model import LateralModel, Moduli, at_base, timoshenko_stiffness
from engine.arrays import Floats, sum_by
from engine.model.building import Building, WallArrays


def cantilever_model(building: Building, dofs: DegreesOfFreedom, moduli: Moduli) -> LateralModel:
    """Each wall is a Timoshenko cantilever. Piers that stand on one wall share its rotation there."""
    walls = building.arrays
    sway, bending = timoshenko_stiffness(walls.height, walls.length, walls.thickness, moduli)
    drift = dofs.walls - at_base(walls, dofs.walls)
    rotation = _rotations(walls, drift, sway, bending)
    shear = sway[:, None] * (drift - (walls.height / 2)[:, None] * (rotation + at_base(walls, rotation)))
    return _from_shears(building, dofs, moduli, drift, shear)


def _rotations(walls: WallArrays, drift: Floats, sway: Floats, bending: Floats) -> Floats:
    """The map of each wall's rotation at its top: eliminated from the roof down, then found from the ground up."""
    half = walls.height / 2
    same_end, other_end = sway * half**2 + bending, sway * half**2 - bending
    push = (sway * half)[:, None] * drift
    diagonal, load = same_end.copy(), push.copy()
    for rows in reversed(walls.by_floor[1:]):
        carry = other_end[rows] / diagonal[rows]
        np.add.at(diagonal, walls.parent[rows], same_end[rows] - carry * other_end[rows])
        np.add.at(load, walls.parent[rows], push[rows] - carry[:, None] * load[rows])
    rotation = load / diagonal[:, None]
    for rows in walls.by_floor[1:]:
        rotation[rows] -= (other_end[rows] / diagonal[rows])[:, None] * rotation[walls.parent[rows]]
    return rotation


def storey_model(building: Building, dofs: DegreesOfFreedom, moduli: Moduli, floor_forces: Floats) -> LateralModel:
    """A shear building, with the springs of `storey_stiffness`."""
    drift = dofs.walls - at_base(building.arrays, dofs.walls)
    springs = storey_stiffness(building.arrays, moduli, floor_forces)
    return _from_shears(building, dofs, moduli, drift, springs[:, None] * drift)


def storey_stiffness(walls: WallArrays, moduli: Moduli, floor_forces: Floats) -> Floats:
    """Each storey's shear over its drift, for the wall alone under this pattern of forces."""
    sway, bending = timoshenko_stiffness(walls.height, walls.length, walls.thickness, moduli)
    # Piers on one wall share its part of the pattern as they would share a sway.
    share = np.ones(len(walls))
    for rows in walls.by_floor[1:]:
        parent = walls.parent[rows]
        share[rows] = share[parent] * sway[rows] / sum_by(parent, sway[rows], len(walls))[parent]
    shear = share * floor_forces[walls.floor]
    for rows in reversed(walls.by_floor[1:]):
        np.add.at(shear, walls.parent[rows], shear[rows])
    foot, head = (moment[:, 0] for moment in _moments(walls, shear[:, None]))
    turn = (foot + head) / 2 / bending
    rotation = turn.copy()
    for rows in walls.by_floor[1:]:
        rotation[rows] += rotation[walls.parent[rows]]
    return shear / (shear / sway + walls.height * (rotation - turn / 2))


def _moments(walls: WallArrays, shear: Floats) -> tuple[Floats, Floats]:
    own = shear * walls.height[:, None]
    foot = own.copy()
    for rows in reversed(walls.by_floor[1:]):
        np.add.at(foot, walls.parent[rows], foot[rows])
    return foot, foot - own


def _from_shears(
    building: Building, dofs: DegreesOfFreedom, moduli: Moduli, drift: Floats, shear: Floats
) -> LateralModel:
    stiffness = drift.T @ shear
    foot, head = _moments(building.arrays, shear)
    return LateralModel(building, dofs, moduli, (stiffness + stiffness.T) / 2, shear, foot, head, np.zeros_like(shear))
