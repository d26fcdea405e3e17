"""A building of load-bearing walls. Coordinates are metres, in the place of storey 1's plan."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.arrays import Floats, Ints
from engine.model.elements import (
    Beam,
    DiscontinuousWall,
    LineLoad,
    Opening,
    Slab,
    TieColumn,
    Wall,
    WallLine,
    wall_order,
)
from engine.model.geometry import ANGLE_TOLERANCE, axes_at, endpoints
from engine.model.specs import Specs


@dataclass(frozen=True)
class Storey:
    number: int
    height: float
    wall_lines: tuple[WallLine, ...]
    slabs: tuple[Slab, ...]
    outline: BaseGeometry
    """The slabs as drawn, before voids are taken out."""
    beams: tuple[Beam, ...] = ()
    line_loads: tuple[LineLoad, ...] = ()
    tie_columns: tuple[TieColumn, ...] = ()
    discontinuous_walls: tuple[DiscontinuousWall, ...] = ()
    """Each is also among `line_loads`."""

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        """The piers of all its wall lines, in the order of their ids."""
        piers = (pier for line in self.wall_lines for pier in line.piers)
        return tuple(sorted(piers, key=lambda pier: wall_order(pier.id)))

    @cached_property
    def openings(self) -> tuple[Opening, ...]:
        """The doors and windows of all its walls and partitions."""
        return tuple(opening for line in self.wall_lines for opening in line.openings)

    @property
    def area(self) -> float:
        return sum(slab.shape.area for slab in self.slabs)

    def extent(self, axes: Floats) -> Floats:
        """The outline's reach, as [least or greatest, axis]."""
        along = shapely.get_coordinates(self.outline) @ axes.T
        return np.array([along.min(axis=0), along.max(axis=0)])


@dataclass(frozen=True, eq=False)
class WallArrays:
    """Every wall of every storey as one row, storey 1 first."""

    floor: Ints
    """The storey's number less one."""
    parent: Ints
    """The row of the wall below, or -1 on the foundation."""
    ends: Floats
    middle: Floats
    direction: Floats
    length: Floats
    thickness: Floats
    height: Floats
    by_floor: tuple[slice, ...]

    def __len__(self) -> int:
        return len(self.floor)


@dataclass(frozen=True, eq=False)
class Building:
    storeys: tuple[Storey, ...]
    specs: Specs

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        return tuple(wall for storey in self.storeys for wall in storey.walls)

    @cached_property
    def heights(self) -> Floats:
        return np.array([storey.height for storey in self.storeys])

    @cached_property
    def levels(self) -> Floats:
        return np.cumsum(self.heights)

    @cached_property
    def arrays(self) -> WallArrays:
        row_of = {(wall.storey, wall.id): row for row, wall in enumerate(self.walls)}
        floor = np.array([wall.storey - 1 for wall in self.walls])
        ends = endpoints(self.walls)
        length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        starts = np.searchsorted(floor, np.arange(len(self.storeys) + 1)).tolist()
        return WallArrays(
            floor=floor,
            parent=np.array([row_of[wall.storey - 1, wall.below] if wall.below else -1 for wall in self.walls]),
            ends=ends,
            middle=ends.mean(axis=1),
            direction=(ends[:, 1] - ends[:, 0]) / length[:, None],
            length=length,
            thickness=np.array([wall.thickness for wall in self.walls]),
            height=self.heights[floor],
            by_floor=tuple(map(slice, starts, starts[1:])),
        )

    @cached_property
    def principal_angle(self) -> float:
        """The turn, within 45 degrees, that brings x and y onto the greatest length of wall."""
        first = self.arrays.by_floor[0]
        dx, dy = self.arrays.direction[first].T
        angles = np.round(_within_45_degrees(np.arctan2(dy, dx)), 9)
        candidates = np.array(sorted(set(angles.tolist()), key=abs))
        off = np.abs(_within_45_degrees(angles - candidates[:, None]))
        support = np.maximum(0, 1 - off / ANGLE_TOLERANCE) @ self.arrays.length[first]
        return float(candidates[np.round(support, 6).argmax()])

    @cached_property
    def axes(self) -> Floats:
        """The principal directions, as rows."""
        return axes_at(self.principal_angle)

    @cached_property
    def alignment(self) -> Floats:
        """The squared cosine between each wall and each principal direction."""
        return (self.arrays.direction @ self.axes.T) ** 2


def _within_45_degrees(angles: Floats) -> Floats:
    return (angles + math.pi / 4) % (math.pi / 2) - math.pi / 4
