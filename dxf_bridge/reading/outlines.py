"""Closed outlines, whether drawn as one polyline or as loose lines."""

import math
from dataclasses import dataclass

import networkx as nx
import shapely

from dxf_bridge.reading.entity_geometry import Point

_OVERSHOOT = 10
"""How many reaches a side may run past its corner."""


@dataclass(frozen=True)
class Trail:
    points: tuple[Point, ...]
    handles: tuple[str, ...]
    mended: bool = False
    """Whether its sides missed, overshot or overlapped one another."""


def close_outlines(trails: list[Trail], reach: float, merge: bool = True) -> tuple[list[Trail], list[Trail]]:
    """The closed outlines that the trails make, and the trails that close nothing.

    Ends within `reach` meet. With `merge`, loose outlines that share a side are one.
    """
    closed = [Trail(trail.points[:-1], trail.handles) for trail in trails if _closes_itself(trail)]
    loose = [trail for trail in trails if not _closes_itself(trail)]
    if not loose:
        return closed, []
    rings, tangled = _end_to_end(loose, reach)
    enclosed, unclosed = _enclosed(tangled, reach, merge) if tangled else ([], [])
    closed += rings + enclosed
    for outline in closed if merge and unclosed else ():
        # A line on or within an outline of its own layer adds nothing to it.
        area = shapely.make_valid(shapely.Polygon(outline.points)).buffer(reach)
        unclosed = [trail for trail in unclosed if not area.covers(shapely.LineString(trail.points))]
    return closed, unclosed


def _closes_itself(trail: Trail) -> bool:
    size = max(math.dist(trail.points[0], point) for point in trail.points)
    return len(trail.points) > 3 and math.dist(trail.points[0], trail.points[-1]) <= 1e-7 * size


def _end_to_end(loose: list[Trail], reach: float) -> tuple[list[Trail], list[Trail]]:
    """The rings of trails that each start where another ends, and the other trails."""
    ends = shapely.points([point for trail in loose for point in (trail.points[0], trail.points[-1])])
    meeting = nx.Graph(shapely.STRtree(ends).query(ends, "dwithin", reach).T.tolist())
    node = {end: min(group) for group in nx.connected_components(meeting) for end in group}
    graph = nx.MultiGraph()
    for index, trail in enumerate(loose):
        graph.add_edge(node[2 * index], node[2 * index + 1], trail=trail, start=node[2 * index])
    rings, tangled = [], []
    for nodes in nx.connected_components(graph):
        part = graph.subgraph(nodes)
        ring = _walk(part, reach) if all(degree == 2 for _node, degree in part.degree) else None
        # One that crosses itself is left whole, to be refused for that.
        if ring and len(ring.points) > 2 and not (ring.mended and shapely.LinearRing(ring.points).is_simple):
            rings.append(ring)
        else:
            tangled += [data["trail"] for _first, _last, data in part.edges(data=True)]
    return rings, tangled


def _walk(ring: nx.MultiGraph, reach: float) -> Trail:
    sides = []
    for first, last, key in nx.eulerian_circuit(ring, source=min(ring), keys=True):
        side = ring.edges[first, last, key]
        sides.append((side["trail"].points[:: 1 if side["start"] == first else -1], side["trail"].handles))
    gap = max(math.dist(sides[index - 1][0][-1], points[0]) for index, (points, _handles) in enumerate(sides))
    corners = tuple(point for points, _handles in sides for point in points[:-1])
    return Trail(corners, tuple(handle for _points, handles in sides for handle in handles), gap > reach / 1000)


def _enclosed(trails: list[Trail], reach: float, merge: bool) -> tuple[list[Trail], list[Trail]]:
    """Drawn with a thick pen, sides that miss, cross or overlap all join, and what they enclose is a hole."""
    lines = [shapely.LineString(trail.points) for trail in trails]
    ink = shapely.union_all(shapely.buffer(lines, reach / 2, cap_style="square", join_style="mitre"))
    closed, unclosed = [], []
    for blot in shapely.get_parts(ink):
        members = [index for index, line in enumerate(lines) if blot.intersects(line)]
        holes = [shapely.Polygon(ring) for ring in blot.interiors]
        edges = shapely.buffer(shapely.union_all(shapely.boundary(holes)), _OVERSHOOT * reach)
        # A side that bounds nothing means that a part is open, and the rest must not pass for the whole.
        if strays := [trails[index] for index in members if not edges.covers(lines[index])]:
            unclosed += strays
            continue
        grown = shapely.buffer(holes, reach, join_style="mitre")
        faces = shapely.buffer(shapely.union_all(grown) if merge else grown, -reach / 2, join_style="mitre")
        handles = tuple(handle for index in members for handle in trails[index].handles)
        closed += [
            Trail(tuple(face.simplify(reach / 4).exterior.coords[:-1]), handles, mended=True)
            for face in shapely.get_parts(faces)
        ]
    return closed, unclosed
