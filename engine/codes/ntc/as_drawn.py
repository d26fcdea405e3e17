"""Each storey's stiffness, strength and size with its walls as drawn, those that do not reach the foundation too."""

from dataclasses import dataclass

import numpy as np
import shapely

from engine.analysis.lateral_model import Moduli, timoshenko_stiffness
from engine.arrays import Floats, sum_by
from engine.codes.ntc.torsion import Rigidity
from engine.model.building import Building, Storey
from engine.model.elements import DiscontinuousWall
from engine.model.fields import at_storey
from engine.model.geometry import CONTACT, EPSILON, endpoints

MAX_OPENING_WIDTH = 2.5
"""A stretch no longer than this, between two structural walls, stands over a mere door or window."""
MAX_OPENING_SHARE = 0.5
"""Such stretches are left out while their area is within this share of that of the walls in their direction."""


@dataclass(frozen=True, eq=False)
class AsDrawn:
    """The measures of regularity that discontinuous walls change, as [storey, direction]."""

    stiffness: Floats
    strength: Floats
    """v'm times the area of the walls."""
    eccentricity: Floats
    extent: Floats
    """The size of the storey's group of walls."""
    discontinuous: Floats
    """The length of the discontinuous walls that count."""


def measure_as_drawn(building: Building, rigidity: Rigidity, moduli: Moduli, diagonal_strength: Floats) -> AsDrawn:
    """Adds the discontinuous walls to the model's storeys, in proportion to their stiffness with both ends held."""
    walls, count = building.arrays, len(building.storeys)
    areas = (walls.length * walls.thickness)[:, None] * building.alignment
    sway = timoshenko_stiffness(walls.height, walls.length, walls.thickness, moduli)[0][:, None] * building.alignment
    area, own_sway = sum_by(walls.floor, areas, count), sum_by(walls.floor, sway, count)
    strength = sum_by(walls.floor, areas * diagonal_strength[:, None], count)
    gain, shift, extent, lengths = np.zeros((4, count, 2))
    for floor, (storey, rows) in enumerate(zip(building.storeys, walls.by_floor, strict=True)):
        stretches = storey.discontinuous_walls
        ends = endpoints(stretches) @ building.axes.T
        extent[floor] = np.ptp(np.concatenate([walls.ends[rows] @ building.axes.T, ends]), axis=(0, 1))
        if not stretches:
            continue
        length, thickness = np.array([(each.length, each.thickness) for each in stretches]).T
        shares = (np.diff(ends, axis=1)[:, 0] / length[:, None]) ** 2
        over_opening = _over_openings(storey, length)
        few = (length * thickness * over_opening) @ shares <= MAX_OPENING_SHARE * area[floor] + EPSILON
        shares = shares * (1 - np.outer(over_opening, few))
        typical = Moduli(moduli.elastic[rows].mean(keepdims=True), moduli.shear[rows].mean(keepdims=True))
        added = (
            timoshenko_stiffness(np.full(len(length), storey.height), length, thickness, typical)[0][:, None] * shares
        )
        usual = float(diagonal_strength[rows].mean())
        strength[floor] += (length * thickness * [_strength_of(each, storey, usual) for each in stretches]) @ shares
        gain[floor], lengths[floor] = added.sum(axis=0) / own_sway[floor], length @ shares
        arms = ends.mean(axis=1)[:, ::-1] - rigidity.centre[floor]
        shift[floor] = (added * arms).sum(axis=0) / (added.sum(axis=0) + own_sway[floor])
    return AsDrawn(rigidity.stiffness * (1 + gain), strength, rigidity.eccentricity - shift, extent, lengths)


def _over_openings(storey: Storey, lengths: Floats) -> Floats:
    """1 for each short discontinuous wall that has a structural wall at both ends, and 0 for the others."""
    walls = shapely.multilinestrings(endpoints(storey.walls))
    held = shapely.dwithin(walls, shapely.points(endpoints(storey.discontinuous_walls)), 2 * CONTACT).all(axis=1)
    return np.asarray(held & (lengths <= MAX_OPENING_WIDTH + EPSILON), dtype=float)


def _strength_of(wall: DiscontinuousWall, storey: Storey, usual: float) -> float:
    return at_storey(wall.type.spec.vm, storey.number) if wall.type.spec.vm else usual
