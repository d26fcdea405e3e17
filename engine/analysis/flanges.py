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

_MOST_SKEW = math.sin(math.radians(15))


@dataclass(frozen=True, eq=False)
class Flanges:
    """Arrays are [web, flange]. A web with fewer flanges than the rest has the others at no width."""

    walls: WallArrays
    webs: Ints
    """Rows of `walls`."""
    rows: Ints
    places: Floats
    """Along the web."""
    positions_on_flange: Floats
    """Along the flange's own wall."""
    overhangs: Floats
    """From the web's faces, as [web, flange, toward the start or the end of the flange's wall]."""

    @cached_property
    def widths(self) -> Floats:
        return np.asarray(self.overhangs.sum(axis=2))

    @cached_property
    def thickness(self) -> Floats:
        return np.where(self.widths > 0, self.walls.thickness[self.rows], 0.0)

    @cached_property
    def shapes(self) -> SectionShapes:
        """The web comes first. It reaches the far face of a flange at its end."""
        start, end = self.places - self.thickness / 2, self.places + self.thickness / 2
        return SectionShapes(
            np.column_stack([np.minimum(start.min(axis=1), 0.0), start]),
            np.column_stack([np.maximum(end.max(axis=1), self.walls.length[self.webs]), end]),
            np.column_stack([self.walls.thickness[self.webs], self.widths]),
        )

    @cached_property
    def from_ends(self) -> Floats:
        """As [web, flange, the web's start or end]."""
        return np.stack([self.places, self.walls.length[self.webs, None] - self.places], axis=2)

    @cached_property
    def at_ends(self) -> Mask:
        """As [web, start or end]: whether a flange closes it."""
        closes = self.from_ends <= self.thickness[..., None] / 2 + CONTACT
        return np.asarray((closes & (self.widths > 0)[..., None]).any(axis=1))

    def resultants(self, axial: Floats, moment: Floats) -> tuple[Floats, Floats]:
        """The section's axial load and its moment about the centroid, from each wall's own as [row, anything].

        A flange brings the share of its wall's axial load that its width bears.
        """
        centroid = self.shapes.centroid
        total = axial[self.webs]
        about = moment[self.webs] + total * (self.walls.length[self.webs] / 2 - centroid)[:, None]
        for rows, width, place in zip(self.rows.T, self.widths.T, self.places.T, strict=True):
            brought = axial[rows] * (width / self.walls.length[rows])[:, None]
            total, about = total + brought, about + brought * (place - centroid)[:, None]
        return total, about


def find_flanges(building: Building, joints: Joints, webs: Ints, longest: Floats) -> Flanges:
    """Only `webs` serve as flanges. An overhang stops at its wall's end, halfway to the next web, or at `longest`."""
    walls = building.arrays
    index = {row: number for number, row in enumerate(webs.tolist())}
    first, second = walls.direction[joints.junction_rows].transpose(1, 0, 2)
    square = (np.abs((first * second).sum(axis=1)) <= _MOST_SKEW) & np.isin(joints.junction_rows, webs).all(axis=1)
    crossed: dict[int, list[tuple[float, int, float]]] = {row: [] for row in index}
    for (one, other), (on_one, on_other) in zip(
        joints.junction_rows[square].tolist(), joints.junction_positions[square].tolist(), strict=True
    ):
        crossed[one].append((on_one, other, on_other))
        crossed[other].append((on_other, one, on_one))

    thickness, length = walls.thickness.tolist(), walls.length.tolist()
    count = max(1, *map(len, crossed.values()))
    rows, (places, positions_on_flange) = np.repeat(webs[:, None], count, axis=1), np.zeros((2, len(webs), count))
    overhangs = np.zeros((len(webs), count, 2))
    for web, crossings in crossed.items():
        for slot, (place, flange, met) in enumerate(sorted(crossings)):
            where = index[web], slot
            rows[where], places[where], positions_on_flange[where] = flange, place, met
            for side, (sign, room) in enumerate(((-1, met), (1, length[flange] - met))):
                halves = [
                    (sign * (other_at - met) - (thickness[web] + thickness[other]) / 2) / 2
                    for other_at, other, _place in crossed[flange]
                    if sign * (other_at - met) > CONTACT
                ]
                overhangs[(*where, side)] = max(min(room - thickness[web] / 2, longest[index[web]], *halves), 0.0)
    return Flanges(walls, webs, rows, places, positions_on_flange, overhangs)
