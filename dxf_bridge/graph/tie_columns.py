"""Lays out tie-columns, or finds those that a drafter's layout lacks, so that they line up from storey to storey."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

import networkx as nx
import numpy as np
import shapely

from dxf_bridge import markup
from dxf_bridge.graph.axes import Axis
from dxf_bridge.graph.network import clusters
from engine.model.elements import TieColumn
from engine.model.geometry import CONTACT, EPSILON, Point, division_count, endpoints

_NODE_TOLERANCE = 0.20
"""A column this close to an end or a junction stands for it, since its centre lies within the wall."""
_SIDE_TOLERANCE = 0.06


@dataclass(eq=False)
class StoreyWalls:
    """What the layout needs of a storey. Typical storeys share one."""

    axes: list[Axis]
    graph: nx.MultiGraph
    spacing: list[float | None]
    """The maximum tie-column spacing of each wall, or None if it takes no tie-columns."""
    drawn: list[markup.TieColumn]
    tree: shapely.STRtree = field(init=False)

    def __post_init__(self) -> None:
        self.tree = shapely.STRtree(shapely.linestrings(endpoints(self.axes)))

    def stations(self, places: list[Point], among: Iterable[int] | None = None) -> dict[int, list[tuple[float, int]]]:
        """For each confined wall, the places that lie on it: their distance along it and their index, in order."""
        indices = list(range(len(places)) if among is None else among)
        points = shapely.points(np.reshape([places[index] for index in indices], (-1, 2)))
        found = defaultdict(list)
        for point, wall in self.tree.query(points, "dwithin", 4 * CONTACT).T.tolist():
            axis = self.axes[wall]
            along, aside = axis.locate(places[indices[point]])
            on_it = (
                abs(aside) <= axis.thickness / 2 + _SIDE_TOLERANCE + EPSILON
                and -CONTACT - EPSILON <= along <= axis.length + CONTACT + EPSILON
            )
            if on_it and self.spacing[wall]:
                found[wall].append((along, indices[point]))
        return defaultdict(list, {wall: sorted(stations) for wall, stations in found.items()})

    def required_nodes(self, places: list[Point], among: Iterable[int] | None = None) -> list[tuple[Point, set[int]]]:
        """Each end and junction of a confined wall, with the places that can stand for it."""
        stations = self.stations(places, among)
        required_nodes = []
        for node, walls in self.graph.nodes(data="walls"):
            serving = [
                {
                    index
                    for along, index in stations[wall]
                    if abs(along - distance) <= min(_NODE_TOLERANCE, self.axes[wall].length / 3) + EPSILON
                }
                for wall, distance in walls.items()
                if self.spacing[wall]
            ]
            required_nodes += [(node, set.intersection(*serving))] if serving else []
        return required_nodes

    def wide_gaps(self, places: list[Point], among: Iterable[int] | None = None) -> list[tuple[int, float, float]]:
        """Each wall with two adjacent tie-columns that are too far apart, and their distances along it."""
        return [
            (wall, first, last)
            for wall, stations in self.stations(places, among).items()
            for (first, _a), (last, _b) in pairwise(stations)
            if last - first > (self.spacing[wall] or 0) + EPSILON
        ]


@dataclass(frozen=True)
class ColumnLayout:
    """The tie-columns of each storey and of each of its walls, and the marks that were used."""

    columns: list[list[TieColumn]]
    of_walls: list[dict[int, tuple[TieColumn, ...]]]
    used: set[markup.TieColumn]


def lay_out_tie_columns(floors: list[StoreyWalls]) -> ColumnLayout:
    """Tie-columns at every end and junction of a confined wall, and between them within its maximum spacing."""
    distinct = list(dict.fromkeys(floors))
    drawn = {floor: _on_walls(floor) for floor in distinct}
    places, place_of = _drawn_places([mark for floor in distinct for mark in drawn[floor]])
    for is_junction in (True, False):
        for floor in distinct:
            bare = [
                node
                for node, serving in floor.required_nodes(places)
                if not serving and (len(floor.graph.nodes[node]["walls"]) > 1) is is_junction
            ]
            places += bare
    # Upper walls are the thinner, so their spacing is the closer.
    for floor in reversed(distinct):
        for wall, first, last in floor.wide_gaps(places):
            parts = int(division_count(last - first, floor.spacing[wall] or math.inf))
            places += [floor.axes[wall].point_at(first + (last - first) * step / parts) for step in range(1, parts)]

    names = {index: f"K{number}" for number, index in enumerate(_reading_order(places), 1)}
    columns, of_walls = [], []
    above: set[int] = set()
    stations_in: dict[StoreyWalls, dict[int, list[tuple[float, int]]]] = {}
    for number, floor in reversed(list(enumerate(floors, 1))):
        # Of two marks in one place the lesser outline holds, since it is the one that may fail.
        own = {place_of[mark]: mark for mark in sorted(drawn[floor], key=_outline_area, reverse=True)}
        if floor not in stations_in or floor.drawn:
            stations_in[floor] = floor.stations(
                places, _complete(floor, places, set(own) | above) if floor.drawn else None
            )
        above = {index for stations in stations_in[floor].values() for _along, index in stations}
        made = {
            index: TieColumn(
                number,
                places[index],
                "drawn" if index in own else "missing" if floor.drawn else "laid-out",
                own[index].outline if index in own else (),
                id=names[index],
                handle=own[index].handle if index in own else None,
            )
            for index in sorted(above, key=lambda index: (len(names[index]), names[index]))
        }
        columns.append(list(made.values()))
        of_walls.append(
            {wall: tuple(made[index] for _along, index in stations) for wall, stations in stations_in[floor].items()}
        )
    return ColumnLayout(columns[::-1], of_walls[::-1], set(place_of))


def _outline_area(mark: markup.TieColumn) -> float:
    return float(shapely.MultiPoint(mark.outline).convex_hull.area) if mark.outline else math.inf


def _reading_order(places: list[Point]) -> list[int]:
    return sorted(range(len(places)), key=lambda index: (round(places[index][1], 2), round(places[index][0], 2)))


def _on_walls(floor: StoreyWalls) -> list[markup.TieColumn]:
    on_walls = {
        index for stations in floor.stations([mark.at for mark in floor.drawn]).values() for _along, index in stations
    }
    return [floor.drawn[index] for index in sorted(on_walls)]


def _drawn_places(marks: list[markup.TieColumn]) -> tuple[list[Point], dict[markup.TieColumn, int]]:
    """Marks that nearly coincide, in one storey or in several, are one column, in the place of the lowest."""
    groups = clusters([mark.at for mark in marks])
    return [marks[group[0]].at for group in groups], {
        marks[member]: index for index, group in enumerate(groups) for member in group
    }


def _complete(floor: StoreyWalls, places: list[Point], chosen: set[int]) -> set[int]:
    """Adds to a drafter's columns those that the rules still call for."""
    for node, serving in floor.required_nodes(places):
        if not serving & chosen:
            chosen |= {min(serving, key=lambda index: math.dist(node, places[index]))} if serving else set()
    stations = floor.stations(places)
    for wall, first, last in floor.wide_gaps(places, chosen):
        chosen |= {index for along, index in stations[wall] if first < along < last}
    return chosen
