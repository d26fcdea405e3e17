"""The spans and loads of a floor's beams, overhangs and panels, measured from its load path."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import networkx as nx
import numpy as np
import shapely

from engine.analysis.beam_reactions import BeamSupport
from engine.analysis.floor_loads import DEAD, HANGING, SEISMIC_LIVE, STANDING, FloorLoads
from engine.analysis.overhangs import projections
from engine.arrays import Floats, Ints, Mask, max_by
from engine.model.building import Storey
from engine.model.elements import Beam
from engine.model.geometry import CONTACT, EPSILON, Point

MIN_AVERAGING_RADIUS = 2.5
"""Partitions are averaged over a circle as wide as their panel, and no smaller than this."""


@dataclass(frozen=True)
class FloorMember:
    """A span of a beam, or an overhang of a slab. Loads are unfactored."""

    kind: Literal["beam", "lintel", "cantilever-beam", "overhang"]
    at: Point
    span: float
    """Between supports, or from the root to the tip."""
    load: float
    wall_load: float
    """The part of the load that comes from walls and sills standing on it."""
    wall_moment: float
    """From that part. Per metre of root, in an overhang."""
    walls: tuple[int, ...]
    """Those that it rests on, by their place in the storey."""
    on_beam: bool
    anchored: bool = True
    """False for an overhang that nothing behind it holds down."""
    handle: str | None = None
    area_load: float = 0.0
    """The greatest dead and live load per square metre of an overhang."""


@dataclass(frozen=True)
class Peak:
    """The greatest value of a measure in one panel of slab."""

    at: Point
    value: float
    slab: int


def _service(loads: Floats) -> Floats:
    return np.asarray(loads[:, DEAD:SEISMIC_LIVE].sum(axis=1) + loads[:, HANGING:].sum(axis=1))


def beam_spans(floor: FloorLoads) -> list[FloorMember]:
    """Each span and each cantilever of the floor's beams and lintels, taken as simply supported."""
    bearing, members = floor.framing.supports, []
    for beam in bearing.beams:
        distances, loads = floor.reactions.on_beams[beam]
        service = _service(loads)
        stations = [None, *bearing.supports_of[beam], None]
        for rests in pairwise(stations):
            first, last = (rest.distance if rest else end for rest, end in zip(rests, (0, beam.length), strict=True))
            over_wall = any(start <= (first + last) / 2 <= end for start, end in bearing.over_walls[beam])
            if last - first > 2 * CONTACT + EPSILON and not over_wall:
                on_it = (distances >= first - EPSILON) & (distances <= last + EPSILON)
                members.append(
                    _span(beam, rests, first, last, distances[on_it], service[on_it], loads[on_it, STANDING])
                )
    return members


def _span(
    beam: Beam,
    rests: tuple[BeamSupport | None, BeamSupport | None],
    first: float,
    last: float,
    distances: Floats,
    service: Floats,
    of_walls: Floats,
) -> FloorMember:
    span, places, loads = last - first, distances[of_walls != 0] - first, of_walls[of_walls != 0]
    if rests[0] and rests[1]:
        nearer, further = np.minimum.outer(places, places), np.maximum.outer(places, places)
        moment = ((nearer * (span - further) / span) @ loads).max(initial=0)
    else:
        moment = (places if rests[0] else span - places) @ loads
    return FloorMember(
        "cantilever-beam" if None in rests else "beam" if beam.handle else "lintel",
        beam.point_at((first + last) / 2),
        span,
        float(service.sum()),
        float(loads.sum()),
        float(moment),
        tuple(dict.fromkeys(wall for rest in rests if rest for wall in rest.walls)),
        any(rest and rest.beams for rest in rests),
        handle=beam.handle,
    )


def slab_overhangs(floor: FloorLoads, storey: Storey, counted: Mask) -> list[FloorMember]:
    """Each connected overhang. `counted` tells the point loads on the slab whose moment is wanted."""
    cells, overhangs, on_slab = floor.framing.cells, floor.framing.overhangs, floor.on_slab
    if overhangs is None:
        return []
    tree = shapely.STRtree(overhangs.shapes)
    touching = nx.empty_graph(len(overhangs.cell))
    touching.add_edges_from(tree.query(overhangs.shapes, "dwithin", 1e-3).T.tolist())
    parts = list(nx.connected_components(touching))
    count, group = len(parts), np.zeros(len(overhangs.cell), dtype=int)
    for number, part in enumerate(parts):
        group[list(part)] = number
    group_of_cell = np.full(len(cells.areas), -1)
    group_of_cell[overhangs.cell] = group
    standing = counted & (on_slab.lever > 0)
    roots, levers, loads = cells.points[on_slab.cell[standing]], on_slab.lever[standing], on_slab.loads[standing]
    # Each load spreads towards the root, over a width of twice its lever.
    apart = np.linalg.norm(roots[:, None] - roots, axis=2)
    moments = np.maximum(1 - apart / (2 * levers), 0) @ loads / 2
    per_area = _service(floor.cell_loads[overhangs.cell])
    service = overhangs.areas * per_area
    members = []
    for number in range(count):
        own, carried = group == number, group_of_cell[on_slab.cell[standing]] == number
        loose = own & ~overhangs.anchored
        projection = overhangs.projection[own].max()
        deepest = own & (overhangs.projection >= 0.95 * projection)
        supports = np.unique(cells.supports[overhangs.cell[own]])
        members.append(
            FloorMember(
                "overhang",
                _central(overhangs.centroids[deepest]),
                float(projection),
                float(service[own].sum() + loads[carried].sum()),
                float(loads[carried].sum()),
                float(moments[carried].max(initial=0)),
                tuple(supports[supports < len(storey.walls)].tolist()),
                bool(supports.max() >= len(storey.walls)),
                # A few pieces at a corner lean on their neighbours.
                overhangs.areas[loose].sum() <= overhangs.areas[own].sum() / 2,
                storey.slabs[floor.framing.slab_of_cell[overhangs.cell[deepest][0]]].handle,
                float(per_area[own].max()),
            )
        )
    return members


def _central(points: Floats) -> Point:
    x, y = points[np.round(np.linalg.norm(points - points.mean(axis=0), axis=1), 6).argmin()].tolist()
    return x, y


def _half_spans(floor: FloorLoads, storey: Storey) -> tuple[Floats, Ints, Floats]:
    """The corners of the cells that span, the cell of each, and its distance from that cell's support."""
    cells, overhangs = floor.framing.cells, floor.framing.overhangs
    corners, cell, reach = projections(cells.shapes, cells.supports, floor.framing.supports)
    angles = np.array([np.nan if slab.span is None else slab.span for slab in storey.slabs])
    angle = angles[floor.framing.slab_of_cell[cell]]
    x, y = (corners - cells.points[cell]).T
    reach = np.where(np.isnan(angle), reach, np.abs(x * np.cos(angle) + y * np.sin(angle)))
    if overhangs is not None:
        (mixed,) = np.nonzero(np.isin(cell, overhangs.cell))
        on_it = shapely.STRtree(overhangs.shapes).query(shapely.points(corners[mixed]), "dwithin", 1e-3)[0]
        reach[mixed[on_it]] = 0
    return corners, cell, np.round(reach, 4)


def long_spans(floor: FloorLoads, storey: Storey, limits: Floats) -> list[Peak]:
    """The span of each panel that is over its slab's limit: twice the greatest distance to a support."""
    corners, cell, reach = _half_spans(floor, storey)
    slab = floor.framing.slab_of_cell[cell]
    over = 2 * reach > limits[slab] + 1e-3
    # A corner on a wall that runs along the span belongs to the panel of its cell.
    inward = shapely.get_coordinates(shapely.centroid(floor.framing.cells.shapes[cell[over]])) - corners[over]
    return _by_panel(floor, corners[over] + 1e-3 * inward, 2 * reach[over], slab[over])


def partition_loads(floor: FloorLoads, storey: Storey, counted: Mask, limit: float, shortest: float) -> list[Peak]:
    """The panels longer than `shortest` in which the `counted` point loads come to over `limit` per square metre."""
    on_slab, cells = floor.on_slab, floor.framing.cells
    points, loads, borne = on_slab.points[counted], on_slab.loads[counted], on_slab.cell[counted]
    if loads.sum() <= limit * np.pi * MIN_AVERAGING_RADIUS**2:
        return []
    _corners, cell, reach = _half_spans(floor, storey)
    half_span = max_by(cell, reach, len(cells.areas))[borne]
    radius = np.maximum(half_span, MIN_AVERAGING_RADIUS) + 1e-3
    places = shapely.points(points)
    centre, near = shapely.STRtree(places).query(places, "dwithin", radius)
    per_area = np.bincount(centre, loads[near], len(points)) / (np.pi * radius**2)
    over = (per_area > limit) & (2 * half_span > shortest + 1e-3)
    return _by_panel(floor, points[over], per_area[over], floor.framing.slab_of_cell[borne[over]])


def _by_panel(floor: FloorLoads, points: Floats, values: Floats, slabs: Ints) -> list[Peak]:
    """Points with no support between them are in one panel."""
    peaks = []

    def hidden_from(point: Floats) -> Mask:
        lines = shapely.linestrings(np.stack([np.broadcast_to(point + EPSILON, points.shape), points], axis=1))
        return np.isin(np.arange(len(points)), floor.framing.supports.tree.query(lines, "intersects")[0])

    while len(points):
        top = int(values.argmax())
        hidden = hidden_from(points[top])
        hidden[top] = False
        peaks.append(Peak(_central(points[~hidden & (values >= 0.99 * values[top])]), float(values[top]), slabs[top]))
        points, values, slabs = points[hidden], values[hidden], slabs[hidden]
    return peaks
