"""A storey's walls as a graph: ends, junctions and tie-columns are nodes, and stretches of wall are edges."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

import networkx as nx
import numpy as np
import shapely

from dxf_bridge.graph.axes import SNAP_TOLERANCE, Axis, intersection, near_pairs
from engine.model.geometry import CONTACT, EPSILON, Point


def clusters(points: Sequence[Point], reach: float = CONTACT) -> list[list[int]]:
    """The indices of the points, grouped where they lie within reach of one another."""
    geometries = shapely.points(np.reshape(points, (-1, 2)))
    links = nx.Graph(shapely.STRtree(geometries).query(geometries, "dwithin", reach + EPSILON).T.tolist())
    return sorted(sorted(group) for group in nx.connected_components(links))


def mean_point(points: Iterable[Point]) -> Point:
    """The average of the points, rounded so that it can be a node's key."""
    xs, ys = zip(*points, strict=True)
    return (round(sum(xs) / len(xs), 9), round(sum(ys) / len(ys), 9))


def wall_graph(axes: list[Axis]) -> nx.MultiGraph:
    """The graph of a storey's walls.

    A node is a point, and its `walls` maps each wall through it to the distance along that wall. An edge's `wall` is an
    index into `axes`.
    """
    stations = [(index, distance) for index, axis in enumerate(axes) for distance in (0.0, axis.length)]
    for index, other_index in near_pairs(axes, axes, max(axis.thickness for axis in axes) / 2 + SNAP_TOLERANCE):
        axis, other = axes[index], axes[other_index]
        place = intersection(axis, other)
        if place and -CONTACT <= place[0] <= axis.length + CONTACT and -CONTACT <= place[1] <= other.length + CONTACT:
            stations.append((index, min(max(place[0], 0.0), axis.length)))
    points = [axes[index].point_at(distance) for index, distance in stations]
    graph = nx.MultiGraph()
    along = defaultdict(list)
    for group in clusters(points):
        # A crossing places the node better than an end that runs a little past it.
        node = mean_point(points[member] for member in [member for member in group if member >= 2 * len(axes)] or group)
        walls = {stations[member][0]: axes[stations[member][0]].locate(node)[0] for member in group}
        graph.add_node(node, walls=walls)
        for index, distance in walls.items():
            along[index].append((distance, node))
    for index, nodes in along.items():
        graph.add_edges_from((first, second, {"wall": index}) for (_a, first), (_b, second) in pairwise(sorted(nodes)))
    return graph


def stations_of(graph: nx.MultiGraph, axes: list[Axis]) -> dict[int, list[float]]:
    """The distances along each wall at which it ends or is met."""
    stations = {index: [0.0, axis.length] for index, axis in enumerate(axes)}
    for _node, walls in graph.nodes(data="walls"):
        for index, distance in walls.items():
            if CONTACT < distance < axes[index].length - CONTACT:
                stations[index].append(distance)
    return stations
