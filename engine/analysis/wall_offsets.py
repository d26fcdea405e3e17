"""How far each wall that stops above the foundation is offset from the walls below, in its plane or out of it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.analysis.discontinuous_walls import MIN_DISCONTINUOUS_LENGTH, wall_discontinuities
from engine.arrays import Floats
from engine.model.building import Building, Storey
from engine.model.elements import DiscontinuousWall
from engine.model.geometry import CONTACT, EPSILON, Segment, endpoints


@dataclass(frozen=True)
class WallOffset:
    """A wall that stops, in the storey where it starts."""

    wall: DiscontinuousWall
    storey: int
    out_of_plane: float = 0.0
    """Its length, if no wall lies in its plane below."""
    in_plane: float = 0.0
    """Otherwise, how far it reaches past the nearest wall below, over the length of the part of it that stands on
    a wall. Where no part does, that is over its own length, and so at least 1."""


def wall_offsets(building: Building) -> tuple[WallOffset, ...]:
    """The offset of every wall that stops, the lowest storey first."""
    found = (
        _offset(each.wall, building.storeys[each.storey - 1], building.storeys[each.storey - 2])
        for each in wall_discontinuities(building)
        if each.lowest
    )
    return tuple(filter(None, found))


def _in_line(wall: DiscontinuousWall, others: Sequence[Segment]) -> Floats:
    """Where each of those that lie in the wall's line starts and ends, as distances from its start."""
    dx, dy = wall.direction
    ends = endpoints(others) - wall.start
    return np.sort((ends @ (dx, dy))[np.abs(ends @ (-dy, dx)).max(axis=1) <= wall.thickness / 2 + CONTACT], axis=1)


def _clearance(reaches: Floats, length: float) -> Floats:
    return np.asarray(np.maximum(np.maximum(reaches[:, 0] - length, -reaches[:, 1]), 0.0))


def _offset(wall: DiscontinuousWall, storey: Storey, below: Storey) -> WallOffset | None:
    under = _in_line(wall, (*below.walls, *below.discontinuous_walls))
    if not len(under):
        return WallOffset(wall, storey.number, out_of_plane=wall.length)
    bare = wall.length - float(np.ptp(np.clip(under, 0, wall.length), axis=1).sum())
    if bare < MIN_DISCONTINUOUS_LENGTH - EPSILON:
        return None
    beside = _in_line(wall, storey.walls)
    standing = wall.length - bare + float(np.ptp(beside[_clearance(beside, wall.length) <= CONTACT], axis=1).sum())
    reach = bare + float(_clearance(under, wall.length).min())
    return WallOffset(wall, storey.number, in_plane=reach / (standing if standing > CONTACT else bare))
