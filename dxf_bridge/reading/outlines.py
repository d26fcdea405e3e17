"""Closed outlines, whether drawn as one polyline or as loose lines."""

import math
from dataclasses import dataclass

import networkx as nx
import shapely

from dxf_bridge.reading.entity_geometry import Point
from engine.messages import Level, Message
from engine.text import Text

_MAX_OVERSHOOT = 10
"""How far a side may run past its corner, as a multiple of the tolerance."""


@dataclass(frozen=True)
class OutlinePath:
    """A chain of points that forms an outline or some of its sides, with the handles of its entities."""

    points: tuple[Point, ...]
    handles: tuple[str, ...]
    repaired: bool = False
    """Whether its sides missed, overshot or overlapped one another."""

    def message(self, level: Level, code: str, text: Text) -> Message:
        """A message about the path, placed at its first point."""
        return Message(level, code, text, self.points[0], self.handles[0])


def close_outlines(
    outline_paths: list[OutlinePath], tolerance: float, merge: bool = True
) -> tuple[list[OutlinePath], list[OutlinePath]]:
    """The closed outlines that the paths make, and the paths that close nothing.

    Ends within `tolerance` meet. With `merge`, outlines of loose lines that share a side become one.
    """
    closed = [OutlinePath(path.points[:-1], path.handles) for path in outline_paths if _closes_itself(path)]
    loose = [path for path in outline_paths if not _closes_itself(path)]
    if not loose:
        return closed, []
    rings, remaining = _end_to_end(loose, tolerance)
    enclosed, unclosed = _enclosed(remaining, tolerance, merge) if remaining else ([], [])
    closed += rings + enclosed
    for outline in closed if merge and unclosed else ():
        # A line on or within an outline of its own layer adds nothing to it.
        area = shapely.make_valid(shapely.Polygon(outline.points)).buffer(tolerance)
        unclosed = [path for path in unclosed if not area.covers(shapely.LineString(path.points))]
    return closed, unclosed


def _closes_itself(path: OutlinePath) -> bool:
    size = max(math.dist(path.points[0], point) for point in path.points)
    return len(path.points) > 3 and math.dist(path.points[0], path.points[-1]) <= 1e-7 * size


def _end_to_end(loose: list[OutlinePath], tolerance: float) -> tuple[list[OutlinePath], list[OutlinePath]]:
    """The rings of paths that each start where another ends, and the remaining paths."""
    ends = shapely.points([point for path in loose for point in (path.points[0], path.points[-1])])
    meeting = nx.Graph(shapely.STRtree(ends).query(ends, "dwithin", tolerance).T.tolist())
    node = {end: min(group) for group in nx.connected_components(meeting) for end in group}
    graph = nx.MultiGraph()
    for index, path in enumerate(loose):
        graph.add_edge(node[2 * index], node[2 * index + 1], path=path, start=node[2 * index])
    rings, remaining = [], []
    for nodes in nx.connected_components(graph):
        part = graph.subgraph(nodes)
        ring = _walk(part, tolerance) if all(degree == 2 for _node, degree in part.degree) else None
        # One that crosses itself is left whole, to be refused for that.
        if ring and len(ring.points) > 2 and not (ring.repaired and shapely.LinearRing(ring.points).is_simple):
            rings.append(ring)
        else:
            remaining += [data["path"] for _first, _last, data in part.edges(data=True)]
    return rings, remaining


def _walk(ring: nx.MultiGraph, tolerance: float) -> OutlinePath:
    sides = []
    for first, last, key in nx.eulerian_circuit(ring, source=min(ring), keys=True):
        side = ring.edges[first, last, key]
        sides.append((side["path"].points[:: 1 if side["start"] == first else -1], side["path"].handles))
    gap = max(math.dist(sides[index - 1][0][-1], points[0]) for index, (points, _handles) in enumerate(sides))
    corners = tuple(point for points, _handles in sides for point in points[:-1])
    return OutlinePath(
        corners, tuple(handle for _points, handles in sides for handle in handles), gap > tolerance / 1000
    )


def _enclosed(
    outline_paths: list[OutlinePath], tolerance: float, merge: bool
) -> tuple[list[OutlinePath], list[OutlinePath]]:
    """The outlines that paths enclose though they miss, cross or overlap, and the paths that bound nothing.

    The paths are buffered until they join, so that each enclosed area is a hole in the buffer.
    """
    lines = [shapely.LineString(path.points) for path in outline_paths]
    buffered = shapely.union_all(shapely.buffer(lines, tolerance / 2, cap_style="square", join_style="mitre"))
    closed, unclosed = [], []
    for region in shapely.get_parts(buffered):
        members = [index for index, line in enumerate(lines) if region.intersects(line)]
        holes = [shapely.Polygon(ring) for ring in region.interiors]
        edges = shapely.buffer(shapely.union_all(shapely.boundary(holes)), _MAX_OVERSHOOT * tolerance)
        # A side that bounds nothing means that a part is open, and the rest must not pass for the whole.
        if strays := [outline_paths[index] for index in members if not edges.covers(lines[index])]:
            unclosed += strays
            continue
        grown = shapely.buffer(holes, tolerance, join_style="mitre")
        faces = shapely.buffer(shapely.union_all(grown) if merge else grown, -tolerance / 2, join_style="mitre")
        handles = tuple(handle for index in members for handle in outline_paths[index].handles)
        closed += [
            OutlinePath(tuple(face.simplify(tolerance / 4).exterior.coords[:-1]), handles, repaired=True)
            for face in shapely.get_parts(faces)
        ]
    return closed, unclosed
