"""E.3.4: the doors and windows of each run of wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from engine.design.bond_beams.runs import BondBeamRun
from engine.model.building import Storey
from engine.model.elements import Opening, Wall
from engine.model.geometry import CONTACT, EPSILON, Segment, endpoints

MIN_PIER = 0.5  # E.3.4.2
_MAX_DOOR_WIDTH = 1.2
"""An inner wall that stops further than this from the next just ends there. The figure is Aparejo's."""


@dataclass(frozen=True)
class WallRun:
    """Walls and openings that follow one another along a line."""

    wall: Wall
    """The first structural wall, which names the run."""
    length: float
    openings: tuple[tuple[float, float, float], ...]
    """Where each starts and ends along the run, and its height."""
    faces: tuple[float, float]
    """The positions of the corners' faces at its two ends; infinitely far where an end is no corner."""

    @property
    def open_length(self) -> float:
        """The total width of the run's openings."""
        return sum(end - start for start, end, _height in self.openings)

    @property
    def open_area(self) -> float:
        """The total area of the run's openings."""
        return sum((end - start) * height for start, end, height in self.openings)

    @property
    def tightest_pier(self) -> tuple[float, float]:
        """The required and the actual width of the most critical pier between two openings."""
        piers = [
            (max(MIN_PIER, *(min(end - start, height) / 2 for start, end, height in (one, other))), other[0] - one[1])
            for one, other in pairwise(self.openings)
        ]
        return min(piers, key=lambda pier: pier[1] / pier[0], default=(0.0, self.length))

    @property
    def closed_ends(self) -> int:
        """The number of the run's ends that have no opening at their corner."""
        return 2 - (self.openings[0][0] <= self.faces[0] + CONTACT) - (self.openings[-1][1] >= self.faces[1] - CONTACT)


def find_runs(storey: Storey, bond_beams: Sequence[BondBeamRun]) -> list[WallRun]:
    """The runs of a storey that have an opening and a structural wall."""
    plan = _Plan(storey, bond_beams)
    runs, seen = [], set[Segment]()
    for wall in storey.walls:
        if wall in seen:
            continue
        chain, crossings = _chain(wall, plan), _crossings(wall, storey)
        seen |= {piece for _start, _end, piece in chain}
        openings = [
            (start, end, max(piece.head - piece.sill, EPSILON))
            for start, end, piece in chain
            if isinstance(piece, Opening)
        ]
        first = last = chain[0][0]
        for start, end, _piece in chain:
            if start > last + CONTACT:
                openings.append((last, start, storey.height))
            last = max(last, end)
        before, after = (_gap_beyond(wall, *end, crossings, plan) for end in ((first, -1), (last, 1)))
        openings += [
            (*gap, storey.height) for gap in ((first - before, first), (last, last + after)) if gap[1] > gap[0]
        ]
        first, last = first - before, last + after
        if openings:
            near, far = (_corner_face(wall, *end, crossings, plan) - first for end in ((first, -1), (last, 1)))
            along = tuple((start - first, end - first, height) for start, end, height in sorted(openings))
            runs.append(WallRun(wall, last - first, along, (near, far)))
    return runs


class _Plan:
    """Tells a storey's façades from its inner walls."""

    def __init__(self, storey: Storey, bond_beams: Sequence[BondBeamRun]) -> None:
        self.storey = storey
        self.reach = max(wall.thickness for wall in storey.walls) / 2 + CONTACT
        self.indoors = storey.outline.buffer(self.reach)
        self.edge = storey.outline.boundary.buffer(self.reach)
        masonry = [weight for weight in storey.line_loads if weight.kind in ("unsupported", "partition")]
        self.pieces: list[Segment] = [*storey.walls, *masonry, *storey.openings]
        enclosing = [*self.pieces, *(run for run in bond_beams if run.walls)]
        self.lines = shapely.STRtree(shapely.linestrings(endpoints(enclosing)))

    def is_facade(self, wall: Wall, start: float, end: float) -> bool:
        """Whether this part of a wall's line is at the slab's edge or, under an eave, has no wall beyond it."""
        if self.edge.covers(_line(wall, start, end)):
            return True
        far, places = self.storey.outline.length, (start + (end - start) * share for share in (0.25, 0.5, 0.75))
        sights = [
            [(wall.point_at(place, side * self.reach), wall.point_at(place, side * far)) for side in (1, -1)]
            for place in places
        ]
        blocked = self.lines.query(shapely.linestrings(sights).ravel(), "intersects")[0]
        return len(set((blocked % 2).tolist())) < 2

    def is_door(self, wall: Wall, start: float, end: float) -> bool:
        """Whether a gap between two pieces in line is an opening in one wall, and not a room between two."""
        if not self.indoors.covers(_line(wall, start, end)):
            return False
        return end - start <= _MAX_DOOR_WIDTH + EPSILON or self.is_facade(wall, start, end)


@dataclass(frozen=True)
class _Crossing:
    """Another wall, where it reaches a wall's line."""

    at: float
    half: float
    """Half the crossing wall's thickness."""
    ends_there: bool

    def meets(self, place: float) -> bool:
        return abs(self.at - place) <= self.half + CONTACT


def _crossings(wall: Wall, storey: Storey) -> list[_Crossing]:
    found, reach = [], wall.thickness / 2 + CONTACT
    for other in storey.walls:
        (start, one), (end, two) = wall.locate(other.start), wall.locate(other.end)
        ends_there = min(abs(one), abs(two)) <= reach
        if max(abs(one), abs(two)) > reach and (ends_there or one * two < 0):
            share = min(max(one / (one - two), 0.0), 1.0)
            found.append(_Crossing(start + (end - start) * share, other.thickness / 2, ends_there))
    return found


def _line(wall: Wall, start: float, end: float) -> shapely.LineString:
    return shapely.LineString([wall.point_at(start), wall.point_at(end)])


def _corner_face(wall: Wall, end: float, sign: int, crossings: list[_Crossing], plan: _Plan) -> float:
    """The face of the corner at a run's end. An inner wall that butts on the side of another makes no corner."""
    met = [each for each in crossings if each.meets(end)]
    if not any(each.ends_there for each in met) and not plan.is_facade(wall, end - sign * wall.thickness * 4, end):
        return sign * math.inf
    return sign * min([sign * end, *(sign * each.at - each.half for each in met)])


def _gap_beyond(wall: Wall, end: float, sign: int, crossings: list[_Crossing], plan: _Plan) -> float:
    """The width of the door that a façade leaves by stopping short of a crossing wall, or of its corner."""
    if any(each.meets(end) for each in crossings):
        return 0.0
    if ahead := [each for each in crossings if sign * (each.at - end) > 0]:
        nearest = min(ahead, key=lambda each: abs(each.at - end))
        gap = abs(nearest.at - end)
        is_door = nearest.ends_there or gap - nearest.half <= _MAX_DOOR_WIDTH
        if is_door and plan.indoors.covers(_line(wall, end, nearest.at)) and plan.is_facade(wall, end, nearest.at):
            return gap
    edge = _line(wall, end, end + sign * plan.storey.outline.length).intersection(plan.edge)
    start = shapely.Point(wall.point_at(end))
    along = max((part.length for part in shapely.get_parts(edge) if part.distance(start) <= EPSILON), default=0.0)
    return along - plan.reach if along > 2 * plan.reach + EPSILON else 0.0


def _is_partition(piece: Segment) -> bool:
    return not piece.structural if isinstance(piece, Opening) else getattr(piece, "kind", None) == "partition"


def _chain(wall: Wall, plan: _Plan) -> list[tuple[float, float, Segment]]:
    """The pieces in the wall's line, in order along it, as far as a gap that is no door."""
    in_line = []
    for piece in plan.pieces:
        (start, start_aside), (end, end_aside) = wall.locate(piece.start), wall.locate(piece.end)
        if max(abs(start_aside), abs(end_aside)) <= wall.thickness / 2:
            in_line.append((min(start, end), max(start, end), piece))
    chains: list[list[tuple[float, float, Segment]]] = []
    last = 0.0
    for item in sorted(in_line, key=lambda item: item[:2]):
        if not chains or (item[0] > last + CONTACT and not plan.is_door(wall, last, item[0])):
            chains.append([])
        chains[-1].append(item)
        last = max(end for _start, end, _piece in chains[-1])
    chain = next(chain for chain in chains if any(piece is wall for _start, _end, piece in chain))
    # Indoors, a partition that goes on from a wall's end is no part of it.
    for tip in (0, -1):
        while _is_partition(chain[tip][2]) and not plan.is_facade(wall, *chain[tip][:2]):
            chain.pop(tip)
    return chain
