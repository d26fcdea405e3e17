"""Brings axes to their intersections at corners and tees, and to the lines that close free ends."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.geometry import PARALLEL, SLOP, THICKEST, Lines, Wall, bodies, rows_of, segments
from dxf_bridge.tracing.merging import enclosed, holds

_MISS = 0.04
_OVERSHOOT = 0.055
_JAMB = 0.045
"""What stands this far past a wall that ends on it is a jamb, and no overshoot."""
_COLUMN = 0.35
_CROSSING = 4 * PARALLEL


def join(walls: Sequence[Wall], outlines: Lines) -> list[Wall]:
    rows = rows_of(walls).reshape(-1, 2)
    reach = THICKEST + _COLUMN / 2
    ends, others = shapely.STRtree(bodies(walls)).query(shapely.box(*(rows - reach).T, *(rows + reach).T))
    moves: dict[int, list[tuple[float, Point]]] = defaultdict(list)
    through_columns, places = [], []
    for end, other in zip(ends.tolist(), others.tolist(), strict=True):
        if other == end // 2:
            continue
        wall = outward(walls[end // 2], end % 2)
        if (meeting := _meeting(wall, walls[other])) is None:
            continue
        ahead, point, shortfall, beyond = meeting
        if max(shortfall, beyond) <= _MISS:
            moves[end].append((ahead, point))
        elif max(shortfall, beyond) <= _COLUMN and ahead > 0:
            through_columns.append((end, ahead, point))
            partner = outward(walls[other], walls[other].local(*point)[0] > 0)
            airs = [
                (side, side.length + air / 2) for side, air in ((wall, shortfall), (partner, beyond)) if air > _MISS
            ]
            places += [airs[0], airs[-1]]
    solid = enclosed(outlines, places)
    for index, (end, ahead, point) in enumerate(through_columns):
        if solid[2 * index] and solid[2 * index + 1] and end not in moves:
            moves[end].append((ahead, point))
    joined = []
    for index, wall in enumerate(walls):
        start, finish = (
            max(moves.get(2 * index + side) or [(0.0, (wall.start, wall.end)[side])])[1] for side in (0, 1)
        )
        if wall.local(*finish)[0] - wall.local(*start)[0] > SLOP:
            joined.append(Wall.between(start, finish, wall.thickness, wall.layered))
    return joined


def outward(wall: Wall, side: int) -> Wall:
    """The wall turned so that it ends at its start (side 0) or at its end (side 1)."""
    return wall if side else Wall(*wall.end, *wall.start, wall.thickness, wall.length, -wall.ux, -wall.uy, *wall[8:])


def _meeting(wall: Wall, other: Wall) -> tuple[float, Point, float, float] | None:
    """How far ahead of the wall's end the axes meet, where, and how much air lies between that point and each body."""
    sine = wall.sine(other)
    if abs(sine) < _CROSSING:
        return _kink(wall, other)
    dx, dy = other.x0 - wall.x1, other.y0 - wall.y1
    ahead, along = (dx * other.uy - dy * other.ux) / sine, (dx * wall.uy - dy * wall.ux) / sine
    cosine = math.sqrt(max(0.0, 1 - sine * sine))
    # Two faces stop being a pair where the first of them meets the other wall.
    own = (other.thickness + wall.thickness * cosine) / 2 / abs(sine)
    its = (wall.thickness + other.thickness * cosine) / 2 / abs(sine)
    spare = _OVERSHOOT if 0 < along < other.length else _JAMB
    if ahead < -min(own + spare, other.thickness + spare, wall.length * 0.9):
        return None
    return ahead, wall.at(wall.length + ahead), ahead - own, max(-along, along - other.length) - its


def _kink(wall: Wall, other: Wall) -> tuple[float, Point, float, float] | None:
    """Axes that turn by a few degrees cross too far off to trust, so their ends meet half way."""
    for x, y in (other.start, other.end):
        along, across = wall.local(x, y)
        if abs(wall.sine(other)) > 1e-3 and abs(along - wall.length) <= _MISS and abs(across) <= SLOP:
            return (along - wall.length) / 2, ((x + wall.x1) / 2, (y + wall.y1) / 2), 0.0, 0.0
    return None


def free_ends(walls: Sequence[Wall]) -> list[bool]:
    """For the start and the end of each wall in turn, whether no other wall is there."""
    points = shapely.points(rows_of(walls).reshape(-1, 2))
    ends, others = shapely.STRtree(bodies(walls, SLOP, SLOP)).query(points, predicate="intersects")
    free = np.ones(2 * len(walls), dtype=bool)
    free[ends[others != ends // 2]] = False
    return [bool(end) for end in free]


def reach_caps(walls: Sequence[Wall], outlines: Lines) -> list[Wall]:
    """Lengthens a free end whose faces stop early, at a rebate or a pier, to the line that closes it."""
    ends = [end for end, free in enumerate(free_ends(walls)) if free]
    turned = [outward(walls[end // 2], end % 2) for end in ends]
    rays = rows_of([(*wall.at(wall.length - SLOP), *wall.at(wall.length + THICKEST)) for wall in turned])
    caps: dict[int, float] = {}
    for ray, line in zip(*outlines.tree.query(segments(rays), predicate="intersects").tolist(), strict=True):
        wall, cap = turned[ray], outlines.rows[line].tolist()
        (first, left), (last, right) = wall.local(*cap[:2]), wall.local(*cap[2:])
        if left != right:
            caps[ray] = min(caps.get(ray, math.inf), first + (last - first) * left / (left - right))
    open_ends = [(ray, cap) for ray, cap in caps.items() if cap > turned[ray].length + SLOP]
    inside = enclosed(outlines, [(turned[ray], cap - SLOP / 2) for ray, cap in open_ends])
    result = list(walls)
    for (ray, cap), solid in zip(open_ends, inside, strict=True):
        index, side = divmod(ends[ray], 2)
        wall, gain = result[index], cap - turned[ray].length
        if solid and not holds(wall, turned[ray].at(cap)):
            result[index] = wall.part(0, wall.length + gain) if side else wall.part(-gain, wall.length)
    return result
