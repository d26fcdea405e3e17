"""The area that a plan's walls enclose: the outline proposed for its slab, and the walls left outside."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.connectivity import close_pairs, connected_groups, touching_groups
from dxf_bridge.tracing.geometry import ReviewNote, Span, Wall, WallsAndNotes, total_length
from dxf_bridge.tracing.line_arrays import LineIndex, end_points, rows_of, segments, wall_rectangles, wall_union
from dxf_bridge.tracing.openings import Gap
from dxf_bridge.tracing.tolerances import CONTACT_DISTANCE, TOLERANCE
from engine.text import _

_MIN_GARDEN_WALL_DISTANCE = 3.0
_MAX_WING_WALL_LENGTH = 2.0
_LINE_BUFFER = 0.2
_MIN_PASSAGE_WIDTH = 0.7
_BRIDGING_RADII = (0.0, 1.0, 2.0, 4.0)
_MAX_GLAZING_DISTANCE = 10.0
_MAX_ROOM_WIDTH = 7.5
_MIN_AREA_PER_WALL_LENGTH = 2.0
"""The slab area per metre of wall, in m²/m, below which a plan cannot hold a courtyard."""


def enclosed_rooms(walls: Sequence[Wall], gaps: Sequence[Gap], windows: LineIndex) -> BaseGeometry:
    """The area of the closed rooms, measured to the outer faces of their walls."""
    rooms = _filled(_barriers(walls, gaps))
    # Glazing that turns a corner closes a room where no wall points at another.
    return _without_fins(_with_lines(rooms, [windows], 1.0), walls)


def _with_lines(rooms: BaseGeometry, more: Sequence[LineIndex], reach: float) -> BaseGeometry:
    """The rooms, and what these lines enclose with them, up to `reach` beyond their hull."""
    around, inside = rooms.convex_hull.buffer(reach), _offset(rooms, 0.1)
    shapely.prepare(inside)
    rows = np.vstack([lines.rows[lines.tree.query(around, predicate="contains")] for lines in more])
    rows = rows[~shapely.contains(inside, segments(rows))]
    if not len(rows):
        return rooms
    # A window is drawn with dozens of lines a few millimetres apart, and one of them will do.
    rows = rows[np.unique(np.round(rows / _LINE_BUFFER), axis=0, return_index=True)[1]]
    strips = [Wall.between((x0, y0), (x1, y1), 2 * _LINE_BUFFER) for x0, y0, x1, y1 in rows.tolist()]
    buffered = shapely.union_all([_offset(rooms, _LINE_BUFFER), *wall_rectangles(strips, _LINE_BUFFER)])
    parts = shapely.get_parts(_filled(buffered))
    attached = shapely.union_all(parts[shapely.intersects(parts, rooms)])
    return _filled(shapely.union(rooms, _offset(attached, -_LINE_BUFFER)))


def _barriers(walls: Sequence[Wall], gaps: Sequence[Gap]) -> BaseGeometry:
    return wall_union([*walls, *(gap.span for gap in gaps)])


def _offset(shape: BaseGeometry, distance: float) -> BaseGeometry:
    # GEOS divides by zero on the way to a right answer when it mitres a straight angle.
    with np.errstate(divide="ignore", invalid="ignore"):
        return shape.buffer(distance, join_style="mitre", mitre_limit=3.0)


def _filled(shape: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))


def _without_fins(shape: BaseGeometry, walls: Sequence[Wall]) -> BaseGeometry:
    radius = max(wall.thickness for wall in walls) / 2 + 0.1
    return _offset(_offset(shape, -radius), radius)


def _stretches_outside(walls: Sequence[Wall], rooms: BaseGeometry) -> dict[Wall, list[Span]]:
    """The stretches of each wall that bound no room."""
    near = _offset(rooms, TOLERANCE)
    shapely.prepare(near)
    axes = segments(rows_of(walls))
    found = {}
    for index in np.flatnonzero(~shapely.contains(near, axes)).tolist():
        wall = walls[index]
        parts = (part.coords for part in shapely.get_parts(axes[index].difference(near)) if part.length > 0.1)
        found[wall] = [wall.project(Wall.between(part[0], part[-1], 0.0))[:2] for part in parts]
    return found


def _parts(stretches: dict[Wall, list[Span]]) -> list[Wall]:
    return [wall.part(first, last) for wall, spans in stretches.items() for first, last in spans]


def split_garden_walls(walls: Sequence[Wall], gaps: Sequence[Gap], rooms: BaseGeometry) -> WallsAndNotes:
    """The walls, and notes on those without openings that run far out from an already closed building."""
    outside = _stretches_outside(walls, rooms)
    parts = _parts(outside)
    if not parts or rooms.is_empty or total_length(parts) > 0.75 * total_length(walls):
        return list(walls), []
    gaps = [gap for gap in gaps if gap.marked or gap.in_line if not rooms.dwithin(shapely.Point(gap.span.middle), 0.1)]
    links = close_pairs(wall_rectangles(parts + [gap.span for gap in gaps]), CONTACT_DISTANCE)
    garden = []
    for group in connected_groups([*parts, *gaps], links):
        run = [each for each in group if isinstance(each, Wall)]
        openings = [each for each in group if isinstance(each, Gap)]
        # One bare gap may be a gate. More are the windows of rooms that failed to close.
        is_blind = len(openings) < 2 and not any(gap.marked for gap in openings)
        reach = shapely.distance(rooms, shapely.points(end_points(run))).max(initial=0.0)
        if is_blind and reach > _MIN_GARDEN_WALL_DISTANCE and not _nearly_closes_room(run, rooms):
            garden.append(run)
    taken = {part for group in garden for part in group}
    kept = []
    for wall in walls:
        kept += wall.without([span for span in outside.get(wall, ()) if wall.part(*span) in taken], wall.thickness)
    text = _("This encloses no room. Is it a garden or boundary wall? If it carries the slab, move it to AP-MURO.")
    return kept, [ReviewNote(text, tuple(group)) for group in garden]


def _nearly_closes_room(run: Sequence[Wall], rooms: BaseGeometry) -> bool:
    """Whether these walls would make a room but for a crack too narrow to walk through."""
    before = _offset(rooms, _MIN_PASSAGE_WIDTH / 2)
    after = shapely.union_all([before, *wall_rectangles(run, _MIN_PASSAGE_WIDTH / 2, _MIN_PASSAGE_WIDTH / 2)])
    return bool(_filled(after).area - after.area > _filled(before).area - before.area + 1.0)


def slab_outline(
    walls: Sequence[Wall], gaps: Sequence[Gap], rooms: BaseGeometry, closing_lines: Sequence[LineIndex]
) -> tuple[shapely.Polygon, bool]:
    """The outline proposed for the slab, and whether it is a guess because the walls do not close.

    Where they do not, `closing_lines` are tried first, and then ever wider gaps are bridged.
    """
    if _encloses_walls(rooms, walls, _MAX_WING_WALL_LENGTH):
        return simple_outline(rooms), False
    barriers = _with_lines(shapely.union(_barriers(walls, gaps), rooms), closing_lines, _MAX_GLAZING_DISTANCE)
    for radius in _BRIDGING_RADII:
        bridged = _without_fins(_offset(_filled(_offset(barriers, radius)), -radius), walls)
        if _encloses_walls(bridged, walls, _MAX_WING_WALL_LENGTH / 3):
            return simple_outline(bridged), True
    return simple_outline(barriers.convex_hull), True


def _encloses_walls(rooms: BaseGeometry, walls: Sequence[Wall], max_outside: float) -> bool:
    """Whether this is one piece that leaves out no run of wall longer than `max_outside`."""
    if not isinstance(rooms, shapely.Polygon) or rooms.is_empty:
        return False
    return all(total_length(group) < max_outside for group in touching_groups(_parts(_stretches_outside(walls, rooms))))


def courtyard_points(slab: shapely.Polygon, walls: Sequence[Wall]) -> list[Point]:
    """A point in each space too wide for a house's slab to span."""
    if slab.area < _MIN_AREA_PER_WALL_LENGTH * total_length(walls):
        return []
    clear = slab.difference(shapely.union_all(wall_rectangles(walls))).buffer(-_MAX_ROOM_WIDTH / 2)
    return [(x, y) for x, y in shapely.get_coordinates(shapely.point_on_surface(shapely.get_parts(clear))).tolist()]


def simple_outline(shape: BaseGeometry) -> shapely.Polygon:
    """One outline without holes, and without the steps that walls of different thickness leave."""
    whole = shape if isinstance(shape, shapely.Polygon) else shape.convex_hull
    assert isinstance(whole, shapely.Polygon)
    return shapely.Polygon(shapely.Polygon(whole.exterior).simplify(TOLERANCE).normalize().boundary.coords)
