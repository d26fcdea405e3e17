"""Brings axes to their intersections at corners and tees, and to the lines that close free ends."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.geometry import Wall
from dxf_bridge.tracing.line_arrays import LineIndex, end_points, wall_rectangles
from dxf_bridge.tracing.merging import is_between_lines
from dxf_bridge.tracing.tolerances import MAX_THICKNESS, PARALLEL_SINE, TOLERANCE

_MAX_GAP = 0.04
_MAX_OVERSHOOT = 0.055
_MIN_JAMB = 0.045
"""What stands this far past a wall that ends on it is a jamb, and no overshoot."""
_MAX_COLUMN_WIDTH = 0.35
_MIN_CROSSING_SINE = 4 * PARALLEL_SINE


def join_axes(walls: Sequence[Wall], outlines: LineIndex) -> list[Wall]:
    """The walls with their axes extended or trimmed to meet at corners and tees, also through columns."""
    points, reach = end_points(walls), MAX_THICKNESS + _MAX_COLUMN_WIDTH / 2
    near = shapely.STRtree(wall_rectangles(walls)).query(shapely.box(*(points - reach).T, *(points + reach).T))
    targets: dict[int, list[tuple[float, Point]]] = defaultdict(list)
    through_columns, places = [], []
    for end, other in near.T.tolist():
        if other == end // 2:
            continue
        wall = oriented_to_end(walls[end // 2], end % 2)
        if (intersection := _intersection(wall, walls[other])) is None:
            continue
        ahead, point, shortfall, beyond = intersection
        if max(shortfall, beyond) <= _MAX_GAP:
            targets[end].append((ahead, point))
        elif max(shortfall, beyond) <= _MAX_COLUMN_WIDTH and ahead > 0:
            through_columns.append((end, ahead, point))
            partner = oriented_to_end(walls[other], walls[other].local(*point)[0] > 0)
            both = ((wall, shortfall), (partner, beyond))
            gaps = [(side, side.length + gap / 2) for side, gap in both if gap > _MAX_GAP]
            places += [gaps[0], gaps[-1]]
    solid = is_between_lines(outlines, places)
    for index, (end, ahead, point) in enumerate(through_columns):
        if solid[2 * index] and solid[2 * index + 1] and end not in targets:
            targets[end].append((ahead, point))
    joined = []
    for index, wall in enumerate(walls):
        start = max(targets[2 * index], default=(0.0, wall.start))[1]
        finish = max(targets[2 * index + 1], default=(0.0, wall.end))[1]
        if wall.local(*finish)[0] - wall.local(*start)[0] > TOLERANCE:
            joined.append(Wall.between(start, finish, wall.thickness, wall.layered))
    return joined


def oriented_to_end(wall: Wall, side: int) -> Wall:
    """The wall turned so that it ends at its start (side 0) or at its end (side 1)."""
    return wall if side else Wall(*wall.end, *wall.start, wall.thickness, wall.length, -wall.ux, -wall.uy, *wall[8:])


def _intersection(wall: Wall, other: Wall) -> tuple[float, Point, float, float] | None:
    """How far ahead of the wall's end the axes meet, the point, and the clear distance from it to each wall."""
    sine = wall.sine(other)
    if abs(sine) < _MIN_CROSSING_SINE:
        return _kink(wall, other)
    dx, dy = other.x0 - wall.x1, other.y0 - wall.y1
    ahead, along = (dx * other.uy - dy * other.ux) / sine, (dx * wall.uy - dy * wall.ux) / sine
    cosine = math.sqrt(max(0.0, 1 - sine * sine))
    # Two faces stop being a pair where the first of them meets the other wall.
    own = (other.thickness + wall.thickness * cosine) / 2 / abs(sine)
    its = (wall.thickness + other.thickness * cosine) / 2 / abs(sine)
    allowance = _MAX_OVERSHOOT if 0 < along < other.length else _MIN_JAMB
    if ahead < -min(own + allowance, other.thickness + allowance, wall.length * 0.9):
        return None
    return ahead, wall.at(wall.length + ahead), ahead - own, max(-along, along - other.length) - its


def _kink(wall: Wall, other: Wall) -> tuple[float, Point, float, float] | None:
    """The junction of axes that turn by a few degrees: half way between their ends, since they cross too far off."""
    for x, y in (other.start, other.end):
        along, across = wall.local(x, y)
        if abs(wall.sine(other)) > 1e-3 and abs(along - wall.length) <= _MAX_GAP and abs(across) <= TOLERANCE:
            return (along - wall.length) / 2, ((x + wall.x1) / 2, (y + wall.y1) / 2), 0.0, 0.0
    return None


def free_ends(walls: Sequence[Wall]) -> list[bool]:
    """For the start and the end of each wall in turn, whether no other wall is there."""
    points = shapely.points(end_points(walls))
    ends, others = shapely.STRtree(wall_rectangles(walls, TOLERANCE, TOLERANCE)).query(points, predicate="intersects")
    free = np.ones(2 * len(walls), dtype=bool)
    free[ends[others != ends // 2]] = False
    return [bool(end) for end in free]


def extend_to_end_caps(walls: Sequence[Wall], outlines: LineIndex) -> list[Wall]:
    """Lengthens a free end whose faces stop early, at a rebate or a pier, to the line that closes it."""
    ends = [end for end, free in enumerate(free_ends(walls)) if free]
    turned = [oriented_to_end(walls[end // 2], end % 2) for end in ends]
    rays = [wall.probe_along(wall.length - TOLERANCE, wall.length + MAX_THICKNESS) for wall in turned]
    caps: dict[int, float] = {}
    for ray, line in outlines.crossings(rays).T.tolist():
        wall, cap = turned[ray], outlines.rows[line].tolist()
        (first, left), (last, right) = wall.local(*cap[:2]), wall.local(*cap[2:])
        if left != right:
            caps[ray] = min(caps.get(ray, math.inf), first + (last - first) * left / (left - right))
    open_ends = [(ray, cap) for ray, cap in caps.items() if cap > turned[ray].length + TOLERANCE]
    inside = is_between_lines(outlines, [(turned[ray], cap - TOLERANCE / 2) for ray, cap in open_ends])
    result = list(walls)
    for (ray, cap), solid in zip(open_ends, inside, strict=True):
        index, side = divmod(ends[ray], 2)
        wall, gain = result[index], cap - turned[ray].length
        if solid and not wall.contains(turned[ray].at(cap)):
            result[index] = wall.part(0, wall.length + gain) if side else wall.part(-gain, wall.length)
    return result
