"""Tells a wall that stops above the foundation from the masonry that merely bridges a door or window."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Mask
from engine.model.building import Building, Storey
from engine.model.elements import DiscontinuousWall, Wall
from engine.model.geometry import CONTACT, EPSILON, Segment, endpoints

MAX_BRIDGED_GAP = 2.4
"""Over a gap up to this wide a wall arches, and an ordinary lintel carries the rest."""
MIN_DISCONTINUOUS_LENGTH = 0.4
"""A shorter stretch could not be a structural wall, and weighs as a partition."""


@dataclass(frozen=True)
class WallDiscontinuity:
    """A stretch of wall, marked structural, whose load has no way down through walls."""

    wall: DiscontinuousWall
    storey: int
    gap: float | None
    """Between the nearest walls below, along its line. None if there is no wall to one side."""
    lowest: bool
    """False where it stands on another that stops."""


def wall_discontinuities(building: Building) -> tuple[WallDiscontinuity, ...]:
    """The discontinuous walls of every storey, less those that bridge an ordinary opening."""
    found: list[WallDiscontinuity] = []
    lower: list[WallDiscontinuity] = []
    judged: dict[object, list[tuple[DiscontinuousWall, float | None]]] = {}
    for below, storey in zip(building.storeys, building.storeys[1:], strict=False):
        own: list[WallDiscontinuity] = []
        if storey.discontinuous_walls:
            key = (
                tuple((wall.start, wall.end, wall.thickness, wall.handle) for wall in storey.discontinuous_walls),
                tuple(wall.type.name for wall in storey.discontinuous_walls),
                *(endpoints(pieces).tobytes() for pieces in (storey.walls, below.walls, below.openings)),
            )
            if key not in judged:
                judged[key] = _not_bridging(storey, below)
            under = endpoints([each.wall for each in lower])
            own = [
                WallDiscontinuity(wall, storey.number, gap, not _lies_over(wall, under)) for wall, gap in judged[key]
            ]
        found += own
        lower = own
    return tuple(found)


def _not_bridging(storey: Storey, below: Storey) -> list[tuple[DiscontinuousWall, float | None]]:
    found = []
    own, under, openings = (endpoints(pieces) for pieces in (storey.walls, below.walls, below.openings))
    for wall in storey.discontinuous_walls:
        if wall.length < MIN_DISCONTINUOUS_LENGTH - EPSILON:
            continue
        places, _in_line = _meetings(wall, under, below.walls)
        before, after = places[places[:, 0] <= CONTACT, 1], places[places[:, 1] >= wall.length - CONTACT, 0]
        gap = float(after.min() - before.max()) if len(before) and len(after) else None
        places, in_line = _meetings(wall, own, storey.walls)
        abuts = np.column_stack(
            [(places[:, 0] <= end + CONTACT) & (places[:, 1] >= end - CONTACT) for end in (0, wall.length)]
        )
        held = abuts[in_line].any() or _touches(wall, openings)
        if not (held and gap is not None and gap <= MAX_BRIDGED_GAP + 1e-3):
            found.append((wall, gap))
    return found


def _in_axes_of(line: Segment, ends: Floats) -> tuple[Floats, Floats]:
    """The distance of each end along the line and to its left, both as [segment, start or end]."""
    dx, dy = line.direction
    return (ends - line.start) @ (dx, dy), (ends - line.start) @ (-dy, dx)


def _meetings(line: Segment, ends: Floats, walls: Sequence[Wall]) -> tuple[Floats, Mask]:
    """Where these walls lie along the line or cross it, as [wall, first or last], and which lie along it."""
    along, aside = _in_axes_of(line, ends)
    half = np.array([wall.thickness for wall in walls]) / 2
    near = np.abs(aside) <= half[:, None] + CONTACT + EPSILON
    in_line, step = near.all(axis=1), aside[:, 0] - aside[:, 1]
    fraction = np.clip(aside[:, 0] / np.where(np.abs(step) > EPSILON, step, np.inf), 0, 1)
    crossing = along[:, 0] + fraction * (along[:, 1] - along[:, 0])
    places = np.where(in_line[:, None], np.sort(along), np.column_stack([crossing - half, crossing + half]))
    meets = near.any(axis=1) | (aside[:, 0] * aside[:, 1] < 0)
    return places[meets], in_line[meets]


def _touches(wall: DiscontinuousWall, ends: Floats) -> bool:
    """Whether any of these segments lies in its line, under it or against one of its ends."""
    along, aside = _in_axes_of(wall, ends)
    in_line = (np.abs(aside) <= wall.thickness / 2 + CONTACT).all(axis=1)
    return bool((in_line & (along.max(axis=1) >= -CONTACT) & (along.min(axis=1) <= wall.length + CONTACT)).any())


def _lies_over(wall: DiscontinuousWall, ends: Floats) -> bool:
    """Whether these segments cover all but a sliver of it."""
    along, aside = _in_axes_of(wall, ends)
    in_line = (np.abs(aside) <= wall.thickness / 2 + CONTACT).all(axis=1)
    covered = np.ptp(np.clip(along[in_line], 0, wall.length), axis=1).sum()
    return bool(covered > 0 and wall.length - covered < MIN_DISCONTINUOUS_LENGTH)
