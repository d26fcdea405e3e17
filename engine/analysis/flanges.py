"""The walls that cross a wall and act as its flanges, and the forces on the section that they make together."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.interaction_diagram import SectionShapes
from engine.analysis.joints import Joints
from engine.arrays import Floats, Ints, Mask
from engine.model.building import Building, WallArrays
from engine.model.geometry import CONTACT

_MAX_SKEW = math.sin(math.radians(15))


@dataclass(frozen=True, eq=False)
class Flanges:
    """The effective flanges of each web, in arrays of [web, flange]. Unused entries have no width."""

    walls: WallArrays
    webs: Ints
    """The row of each web in `walls`."""
    rows: Ints
    """The row of each flange's own wall."""
    places: Floats
    """The distance of each flange from the start of its web."""
    positions_on_flange: Floats
    """The distance of the web from the start of each flange's own wall."""
    overhangs: Floats
    """The effective overhangs from the web's faces, as [web, flange, toward the start or the end of its wall]."""

    @cached_property
    def widths(self) -> Floats:
        """The effective width of each flange, net of the web's thickness."""
        return np.asarray(self.overhangs.sum(axis=2))

    @cached_property
    def thickness(self) -> Floats:
        """The thickness of each flange, which is zero in an unused entry."""
        return np.where(self.widths > 0, self.walls.thickness[self.rows], 0.0)

    @cached_property
    def shapes(self) -> SectionShapes:
        """The rectangles of each flanged section. The web comes first, and reaches the far face of an end flange."""
        start, end = self.places - self.thickness / 2, self.places + self.thickness / 2
        return SectionShapes(
            np.column_stack([np.minimum(start.min(axis=1), 0.0), start]),
            np.column_stack([np.maximum(end.max(axis=1), self.walls.length[self.webs]), end]),
            np.column_stack([self.walls.thickness[self.webs], self.widths]),
        )

    @cached_property
    def from_ends(self) -> Floats:
        """The distance of each flange from the ends of its web, as [web, flange, start or end]."""
        return np.stack([self.places, self.walls.length[self.webs, None] - self.places], axis=2)

    @cached_property
    def at_ends(self) -> Mask:
        """Whether each web has a flange at its start and at its end, as [web, start or end]."""
        closes = self.from_ends <= self.thickness[..., None] / 2 + CONTACT
        return np.asarray((closes & (self.widths > 0)[..., None]).any(axis=1))

    def resultants(self, axial: Floats, moment: Floats) -> tuple[Floats, Floats]:
        """The axial load on each flanged section and its moment about the centroid.

        The arguments are each wall's own forces, as [row, case]. A flange takes its wall's axial load in proportion to
        its effective width.
        """
        centroid = self.shapes.centroid
        total = axial[self.webs]
        total_moment = moment[self.webs] + total * (self.walls.length[self.webs] / 2 - centroid)[:, None]
        for rows, width, place in zip(self.rows.T, self.widths.T, self.places.T, strict=True):
            flange_load = axial[rows] * (width / self.walls.length[rows])[:, None]
            total, total_moment = total + flange_load, total_moment + flange_load * (place - centroid)[:, None]
        return total, total_moment


def find_flanges(building: Building, joints: Joints, webs: Ints, max_overhang: Floats) -> Flanges:
    """The effective flanges that the walls in `webs` give one another.

    An overhang stops at the end of its wall, halfway to the next web, or at `max_overhang`.
    """
    walls = building.arrays
    index = {row: number for number, row in enumerate(webs.tolist())}
    first, second = walls.direction[joints.junction_rows].transpose(1, 0, 2)
    is_flange = (np.abs((first * second).sum(axis=1)) <= _MAX_SKEW) & np.isin(joints.junction_rows, webs).all(axis=1)
    crossed: dict[int, list[tuple[float, int, float]]] = {row: [] for row in index}
    pairs, positions = joints.junction_rows[is_flange].tolist(), joints.junction_positions[is_flange].tolist()
    for (one, other), (on_one, on_other) in zip(pairs, positions, strict=True):
        crossed[one].append((on_one, other, on_other))
        crossed[other].append((on_other, one, on_one))

    thickness, length = walls.thickness.tolist(), walls.length.tolist()
    count = max(1, *map(len, crossed.values()))
    rows, (places, positions_on_flange) = np.repeat(webs[:, None], count, axis=1), np.zeros((2, len(webs), count))
    overhangs = np.zeros((len(webs), count, 2))
    for web, crossings in crossed.items():
        for slot, (place, flange, on_flange) in enumerate(sorted(crossings)):
            where = index[web], slot
            rows[where], places[where], positions_on_flange[where] = flange, place, on_flange
            for side, (sign, available) in enumerate(((-1, on_flange), (1, length[flange] - on_flange))):
                halves = [
                    (sign * (other_at - on_flange) - (thickness[web] + thickness[other]) / 2) / 2
                    for other_at, other, _place in crossed[flange]
                    if sign * (other_at - on_flange) > CONTACT
                ]
                overhang = min(available - thickness[web] / 2, max_overhang[index[web]], *halves)
                overhangs[(*where, side)] = max(overhang, 0.0)
    return Flanges(walls, webs, rows, places, positions_on_flange, overhangs)
