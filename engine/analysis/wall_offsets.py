"""The in-plane and out-of-plane offsets of discontinuous walls from the walls below them."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.discontinuous_walls import (
    MIN_DISCONTINUOUS_LENGTH,
    collinear_extents,
    covered_length,
    wall_discontinuities,
)
from engine.arrays import Floats
from engine.model.building import Building, Storey
from engine.model.elements import DiscontinuousWall
from engine.model.geometry import CONTACT, EPSILON, endpoints


@dataclass(frozen=True)
class WallOffset:
    """The offset of a discontinuous wall, in its lowest storey."""

    wall: DiscontinuousWall
    storey: int
    out_of_plane: float = 0.0
    """The wall's length, if no wall lies in its plane in the storey below."""
    in_plane: float = 0.0
    """Otherwise, how far it extends past the nearest wall below, over the length of it that stands on a wall.

    Where none of it does, the divisor is its own length, and the ratio is at least 1.
    """


def wall_offsets(building: Building) -> tuple[WallOffset, ...]:
    """The offset of every discontinuous wall, from the lowest storey up."""
    found = (
        _offset(each.wall, building.storeys[each.storey - 1], building.storeys[each.storey - 2])
        for each in wall_discontinuities(building)
        if each.lowest
    )
    return tuple(filter(None, found))


def _clearance(extents: Floats, length: float) -> Floats:
    return np.asarray(np.maximum(np.maximum(extents[:, 0] - length, -extents[:, 1]), 0.0))


def _offset(wall: DiscontinuousWall, storey: Storey, below: Storey) -> WallOffset | None:
    below_extents = collinear_extents(wall, endpoints((*below.walls, *below.discontinuous_walls)))
    if not len(below_extents):
        return WallOffset(wall, storey.number, out_of_plane=wall.length)
    unsupported = wall.length - covered_length(wall, below_extents)
    if unsupported < MIN_DISCONTINUOUS_LENGTH - EPSILON:
        return None
    same_storey = collinear_extents(wall, endpoints(storey.walls))
    adjoining = same_storey[_clearance(same_storey, wall.length) <= CONTACT]
    supported = wall.length - unsupported + float(np.ptp(adjoining, axis=1).sum())
    offset = unsupported + float(_clearance(below_extents, wall.length).min())
    return WallOffset(wall, storey.number, in_plane=offset / (supported if supported > CONTACT else unsupported))
