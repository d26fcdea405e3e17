"""Finds the separate drawings in model space: plans, sections, details and the sheet's border."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.connectivity import close_pairs, connected_groups
from dxf_bridge.tracing.geometry import Box, ReviewNote, Wall, total_length
from dxf_bridge.tracing.line_arrays import Shapes, convex_hull_of, midpoints, wall_rectangles
from dxf_bridge.tracing.openings import Gap
from dxf_bridge.tracing.titles import Title
from dxf_bridge.tracing.tolerances import MAX_DOORWAY_WIDTH
from dxf_bridge.tracing.walls import DetectedWalls
from engine.messages import refusal
from engine.text import Text, _

_MAX_WALL_DISTANCE = 0.8
_MAX_WING_DISTANCE = 2.0
_MAX_FRAGMENT_DISTANCE = 5.0


@dataclass
class View:
    """One separate drawing in model space, such as a plan or a section, with its walls and openings."""

    walls: list[Wall]
    gaps: list[Gap]
    review_notes: list[ReviewNote] = field(default_factory=list)
    title: Title | None = None
    has_plan_title: bool = False
    """Whether its title says "floor plan", though perhaps not of which storey."""
    door_arc_count: int = 0
    storeys: tuple[int, int] | None = None
    rejection: Text | None = None
    """Why it is not traced as a storey."""

    @cached_property
    def hull(self) -> BaseGeometry:
        """The convex hull of its walls."""
        return convex_hull_of(shapely.get_coordinates(wall_rectangles(self.walls)))

    @cached_property
    def length(self) -> float:
        """The total length of its walls, in metres."""
        return total_length(self.walls)

    @property
    def doors(self) -> int:
        """The number of doors, counted by their arcs or by their gaps, whichever gives more."""
        return max(self.door_arc_count, sum(gap.door for gap in self.gaps))

    @cached_property
    def is_enclosed(self) -> bool:
        """Whether walls and openings run round most of it, as round a plan and not a fragment of one."""
        rim = shapely.LineString(shapely.get_coordinates(self.hull))
        around = wall_rectangles([*self.walls, *(gap.span for gap in self.gaps)])
        marks = shapely.line_interpolate_point(rim, np.linspace(0, 1, 40, endpoint=False), normalized=True)
        near = shapely.STRtree(around).query(marks, predicate="dwithin", distance=0.5)[0]
        has_room = len(self.walls) > 3 and not self.hull.buffer(-1.0).is_empty
        return bool(has_room and len(set(near.tolist())) >= 0.55 * len(marks))

    @cached_property
    def has_walls_both_ways(self) -> bool:
        """Whether its walls run in two directions. A section may show only the vertical ones."""
        longest = max(self.walls, key=lambda wall: wall.length)
        return total_length(wall for wall in self.walls if abs(wall.sine(longest)) > 0.5) > 0.15 * self.length

    @cached_property
    def has_openings_both_ways(self) -> bool:
        """Whether it has openings in two directions. A section has none in its slabs."""
        spans = [gap.span for gap in self.gaps if gap.in_line]
        return any(abs(span.sine(spans[0])) > 0.5 for span in spans)


ViewsAndNotes = tuple[list[View], list[ReviewNote]]
"""The views of a drawing, and the review notes that belong to none of them."""


def find_views(found: DetectedWalls, sections: Sequence[Point], windows: Sequence[Box]) -> ViewsAndNotes:
    """The views, from left to right or one for each window, and the review notes that belong to none.

    `sections` are the places of the titles of sections and elevations.
    """
    apart: list[ReviewNote] = []
    if windows:
        centres = midpoints(found.walls)
        members = [np.flatnonzero(shapely.intersects(shapely.box(*box), centres)).tolist() for box in windows]
        if empty := [number for number, inside in enumerate(members, 1) if not inside]:
            raise refusal("window-empty", _("No walls were found in window {number}.", number=empty[0]))
        views = _views(found, members)
    else:
        members = _connected(found)
        views = _views(found, members)
        borders = _borders(views)
        text = _("Runs round the plan without touching it: the sheet's border or the plot's fence? Not traced.")
        apart += [ReviewNote(text, tuple(views[index].walls)) for index in borders]
        inner = [index for index in range(len(views)) if index not in borders]
        members, views = [members[index] for index in inner], [views[index] for index in inner]
        views = _merge_fragments(found, members, views, sections)
        views.sort(key=lambda view: view.hull.bounds)
    hulls = shapely.STRtree([view.hull for view in views])
    hinges = shapely.points(np.reshape([arc.hinge for arc in found.symbols.door_arcs if arc.is_quarter], (-1, 2)))
    for index, count in Counter(hulls.query(hinges, predicate="intersects")[1].tolist()).items():
        views[index].door_arc_count = count
    for note in found.review_notes:
        nearest = hulls.query_nearest(shapely.Point(note.place), max_distance=_MAX_FRAGMENT_DISTANCE)
        (views[nearest[0]].review_notes if len(nearest) else apart).append(note)
    return views, apart


def _views(found: DetectedWalls, members: Sequence[Sequence[int]]) -> list[View]:
    views = [View([found.walls[index] for index in inside], []) for inside in members]
    owner = {index: view for view, inside in zip(views, members, strict=True) for index in inside}
    for gap in found.gaps:
        if (view := owner.get(gap.walls[0])) and view is owner.get(gap.walls[1]):
            view.gaps.append(gap)
    return views


def _connected(found: DetectedWalls) -> list[list[int]]:
    """The groups of walls that touch or share a door. A wide, empty gap separates them unless walls run around it."""
    links = close_pairs(wall_rectangles(found.walls), _MAX_WALL_DISTANCE)
    links += [gap.walls for gap in found.gaps if gap.marked or gap.span.length <= MAX_DOORWAY_WIDTH]
    indices = range(len(found.walls))
    part = {wall: number for number, group in enumerate(connected_groups(indices, links)) for wall in group}
    wide = [gap.walls for gap in found.gaps if part[gap.walls[0]] != part[gap.walls[1]]]
    links += compress(wide, _in_cycle([(part[first], part[second]) for first, second in wide]))
    return connected_groups(indices, links)


def _in_cycle(links: Sequence[tuple[int, int]]) -> list[bool]:
    """Whether each link's ends are also joined some other way."""
    onward = defaultdict(list)
    for number, (first, second) in enumerate(links):
        onward[first].append((number, second))
        onward[second].append((number, first))

    def is_bypassed(link: int) -> bool:
        start, goal = links[link]
        reached, front = {start}, {start}
        while front and goal not in reached:
            front = {part for here in front for number, part in onward[here] if number != link} - reached
            reached |= front
        return goal in reached

    return [is_bypassed(link) for link in range(len(links))]


def _borders(views: Sequence[View]) -> list[int]:
    """The indices of the views that only surround an enclosed plan, which has far more openings than they have."""

    def surrounds(outer: View, inner: View) -> bool:
        return outer.hull.area > 1.5 * inner.hull.area and len(inner.gaps) > 2 * len(outer.gaps) and inner.is_enclosed

    hulls = [view.hull for view in views]
    pairs = shapely.STRtree(hulls).query(hulls, predicate="contains_properly").T.tolist()
    return sorted({outer for outer, inner in pairs if surrounds(views[outer], views[inner])})


def _merge_fragments(
    found: DetectedWalls, members: list[list[int]], views: list[View], sections: Sequence[Point]
) -> list[View]:
    """Joins what lies inside another view to it, and each fragment to the larger view beside it."""
    titles = shapely.points(np.reshape(sections, (-1, 2)))
    while True:
        hulls = np.array([view.hull for view in views], dtype=object)
        links = close_pairs(hulls, 0.0)
        if not links:
            tree = shapely.STRtree(hulls)
            for index, view in enumerate(views):
                near = tree.query(view.hull, predicate="dwithin", distance=_MAX_FRAGMENT_DISTANCE).tolist()
                if hosts := [other for other in near if _is_part_of(view, views[other], titles)]:
                    links.append((index, min(hosts, key=lambda other: hulls[index].distance(hulls[other]))))
        if not links:
            return views
        members = [[wall for inside in group for wall in inside] for group in connected_groups(members, links)]
        views = _views(found, members)


def _is_part_of(view: View, host: View, sections: Shapes) -> bool:
    if host.length <= 1.25 * view.length:
        return False
    apart = view.hull.distance(host.hull)
    if apart < _MAX_WING_DISTANCE and view.length < 0.3 * host.length:
        return True
    to_view, to_host = shapely.distance(view.hull, sections), shapely.distance(host.hull, sections)
    has_section_title = np.any(to_view < np.minimum(to_host, _MAX_WING_DISTANCE))
    return not view.is_enclosed and not (host.has_openings_both_ways and not view.doors and has_section_title)
