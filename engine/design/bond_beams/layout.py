"""Lays out a storey's bond beams: along each line of walls, and then across gaps until the rings close."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np
import shapely

from engine.arrays import Floats, Mask
from engine.design.bond_beams.network import Line, LineEnd, Network
from engine.model.building import Storey
from engine.model.elements import Wall
from engine.model.geometry import ANGLE_TOLERANCE, CONTACT, EPSILON, Point, Segment, endpoints

MAX_PLAIN_GAP = 4.0
"""Indoors, a wider gap between two walls in line is crossed only from a free end. The figure is Aparejo's."""
_MAX_ROUNDS = 12


def lay_out_rings(storey: Storey) -> Network:
    """The lines of the storey's bond beams, closed into rings wherever something can carry them."""
    cover = _Cover(storey)
    network = Network(tuple(_wall_lines(storey, cover)))
    for _round in range(_MAX_ROUNDS):
        steps = (_prolonged, _met_at_corners, _linked_sideways, _groups_joined)
        lines = next(filter(None, (step(network, cover) for step in steps)), None)
        if lines is None:
            break
        network = Network(tuple(_merged(lines, storey.walls)))
    return network


class _Cover:
    """Where a bond beam may run with no wall under it: under a slab or round it, in a beam, or on other masonry."""

    def __init__(self, storey: Storey) -> None:
        reach = max(wall.thickness for wall in storey.walls) / 2 + CONTACT
        self.edge = storey.outline.boundary.buffer(reach, join_style="mitre")
        slabs = shapely.union_all([slab.shape for slab in storey.slabs]).buffer(reach, join_style="mitre")
        self.indoors = shapely.union(slabs, self.edge)
        shapely.prepare([self.indoors, self.edge])
        others = shapely.linestrings(endpoints([*storey.beams, *storey.line_loads]))
        outdoors = shapely.buffer(others[~shapely.covers(self.indoors, others)], reach, cap_style="square")
        self.shape = shapely.union_all([self.indoors, *outdoors])
        shapely.prepare(self.shape)

    def allows(self, start: Point, end: Point) -> bool:
        return bool(self.shape.covers(shapely.linestrings([start, end])))

    def is_door(self, start: Point, end: Point) -> bool:
        gap = shapely.linestrings([start, end])
        return bool((self.shape if math.dist(start, end) <= MAX_PLAIN_GAP + EPSILON else self.edge).covers(gap))


def _leading(walls: Sequence[Wall], among: Iterable[int]) -> int:
    """A confined wall before any other, then the thickest, then the longest."""
    return max(
        sorted(among), key=lambda at: (bool(walls[at].tie_columns), walls[at].thickness, round(walls[at].length, 4))
    )


def _in_line(lines: Sequence[Line]) -> list[tuple[Line, list[tuple[float, float, Line]]]]:
    """Groups of collinear lines: the longest of each, and where each member starts and ends along that one."""
    ends = endpoints(lines)
    directions = np.array([line.direction for line in lines])
    left = np.ones(len(lines), dtype=bool)
    groups = []
    for index in sorted(range(len(lines)), key=lambda at: (not lines[at].walls, -round(lines[at].length, 4))):
        if not left[index]:
            continue
        base = lines[index]
        dx, dy = base.direction
        along, aside = np.moveaxis((ends - base.start) @ np.array([[dx, -dy], [dy, dx]]), 2, 0)
        parallel = np.abs(directions @ (-dy, dx)) <= math.sin(ANGLE_TOLERANCE)
        (members,) = np.nonzero(left & parallel & (np.abs(aside).max(axis=1) <= base.thickness / 2 + EPSILON))
        left[members] = False
        spans = zip(np.sort(along[members]).tolist(), members.tolist(), strict=True)
        groups.append((base, [(first, last, lines[member]) for (first, last), member in sorted(spans)]))
    return groups


def _merged(lines: Sequence[Line], walls: Sequence[Wall], cover: _Cover | None = None) -> list[Line]:
    """Collinear lines that touch become one. With `cover`, so do those that only a door parts."""
    merged = []
    for base, members in _in_line(lines):
        chains: list[tuple[float, float, list[Line]]] = []
        for first, last, line in members:
            if chains and (
                first <= chains[-1][1] + base.reach
                or (cover and cover.is_door(base.point_at(chains[-1][1]), base.point_at(first)))
            ):
                chains[-1] = (chains[-1][0], max(chains[-1][1], last), [*chains[-1][2], line])
            else:
                chains.append((first, last, [line]))
        for first, last, parts in chains:
            own = tuple(index for part in parts for index in part.walls)
            if leads := own or [part.governing_wall for part in parts if part.governing_wall >= 0]:
                lead = _leading(walls, leads)
                merged.append(Line(base.point_at(first), base.point_at(last), walls[lead].thickness, own, lead))
    return merged


def _wall_lines(storey: Storey, cover: _Cover) -> list[Line]:
    walls = [Line(wall.start, wall.end, wall.thickness, (index,), index) for index, wall in enumerate(storey.walls)]
    openings = [each for each in storey.openings if each.structural]
    demoted = [each for each in storey.line_loads if each.kind == "unsupported"]
    between = [Line(each.start, each.end, each.thickness, (), -1) for each in openings]
    between += [Line(each.start, each.end, each.thickness, (), -1) for each in demoted]
    indoors = shapely.covers(cover.indoors, shapely.linestrings(endpoints(between)))
    kept = (line for line, inside in zip(between, indoors, strict=True) if inside and line.length > EPSILON)
    return _merged([*walls, *kept], storey.walls, cover)


def _outward(network: Network, end: LineEnd) -> Point:
    dx, dy = network.lines[end.line].direction
    return (dx, dy) if end.side else (-dx, -dy)


def _first_met(start: Point, direction: Point, ends: Floats, reach: float, among: Mask) -> Point | None:
    """The point at which a ray first crosses one of these lines, or passes within `reach` of one's end."""
    dx, dy = direction
    along, aside = np.moveaxis((ends[among] - start) @ np.array([[dx, -dy], [dy, dx]]), 2, 0)
    crosses = aside[:, 0] * aside[:, 1] < -EPSILON
    share = aside[crosses, 0] / (aside[crosses, 0] - aside[crosses, 1])
    crossings = along[crosses, 0] + share * (along[crosses, 1] - along[crosses, 0])
    steep = crosses & (np.ptp(aside, axis=1) > reach)
    distances = np.concatenate([crossings, along[~steep][np.abs(aside[~steep]) <= reach]])
    ahead = distances[distances > reach]
    return (start[0] + dx * float(ahead.min()), start[1] + dy * float(ahead.min())) if len(ahead) else None


def _link(network: Network, end: LineEnd, to: Point) -> Line:
    line = network.lines[end.line]
    return Line(network.point(end), to, line.thickness, (), line.governing_wall)


def _rays(network: Network, cover: _Cover, ends: Iterable[LineEnd], groups: Sequence[int]) -> list[Line]:
    """Links straight ahead from these ends, to the first line of another group than their own."""
    coordinates, group_of, links = endpoints(network.lines), np.array(groups), []
    for end in ends:
        start, reach = network.point(end), network.lines[end.line].reach
        met = _first_met(start, _outward(network, end), coordinates, reach, group_of != group_of[end.line])
        if met and cover.allows(start, met):
            links.append(_link(network, end, met))
    return links


def _with(network: Network, links: list[Line]) -> list[Line] | None:
    return [*network.lines, *links] if links else None


def _prolonged(network: Network, cover: _Cover) -> list[Line] | None:
    """Each free end runs on to the next line."""
    return _with(network, _rays(network, cover, network.free_ends, range(len(network.lines))))


def _met_at_corners(network: Network, cover: _Cover) -> list[Line] | None:
    """Two walls that both stop short of their corner run on to it."""
    corners = []
    for one, other in combinations(network.free_ends, 2):
        (x, y), (dx, dy) = network.point(one), _outward(network, one)
        ray, (ex, ey) = Segment((x, y), (x + dx, y + dy)), _outward(network, other)
        along, aside = ray.locate(network.point(other))
        if abs(sine := dx * ey - dy * ex) > math.sin(ANGLE_TOLERANCE):
            theirs = -aside / sine
            own = along + theirs * (dx * ex + dy * ey)
            corner = ray.point_at(own)
            if min(own, theirs) > CONTACT and all(cover.allows(network.point(end), corner) for end in (one, other)):
                corners.append((round(own + theirs, 4), one, other, corner))
    links, taken = [], set[LineEnd]()
    for _length, one, other, corner in sorted(corners, key=lambda each: each[0]):
        if taken.isdisjoint((one, other)):
            taken |= {one, other}
            links += [_link(network, one, corner), _link(network, other, corner)]
    return _with(network, links)


def _shortest(links: list[Line]) -> list[Line]:
    """All that tie for it, so that a plan and its mirror image get the same beams."""
    least = min((link.length for link in links), default=0.0)
    return [link for link in links if link.length <= least + 100 * EPSILON]


def _linked_sideways(network: Network, cover: _Cover) -> list[Line] | None:
    """An end with nothing ahead is tied square to its wall, or failing that to the nearest end of another line."""
    coordinates, square, skew = endpoints(network.lines), [], []
    for end in network.open_ends:
        start, line = network.point(end), network.lines[end.line]
        others, (dx, dy) = np.arange(len(coordinates)) != end.line, line.direction
        met = (_first_met(start, side, coordinates, line.reach, others) for side in ((-dy, dx), (dy, -dx)))
        square += _shortest([_link(network, end, to) for to in met if to and cover.allows(start, to)])
        free = [network.point(other) for other in network.free_ends]
        for targets in (free, [(x, y) for x, y in coordinates[others].reshape(-1, 2).tolist()]) if not square else ():
            aside = [to for to in targets if abs(line.locate(to)[1]) > line.reach and cover.allows(start, to)]
            if aside:
                skew += _shortest([_link(network, end, to) for to in aside])
                break
    return _with(network, square or skew)


def _groups_joined(network: Network, cover: _Cover) -> list[Line] | None:
    """Rings that do not touch are tied along their own lines, or failing that where they are nearest."""
    if not any(network.groups):
        return None
    ends = [LineEnd(index, side) for index in range(len(network.lines)) for side in (0, 1)]
    if links := _rays(network, cover, ends, network.groups):
        return _with(network, links)
    groups = np.array(network.groups)
    for end in ends:
        start, others = network.point(end), shapely.multilinestrings(network.shapes[groups != groups[end.line]])
        x, y = shapely.shortest_line(shapely.Point(start), others).coords[1]
        links += [_link(network, end, (x, y))] if cover.allows(start, (x, y)) else []
    return _with(network, _shortest(links))
