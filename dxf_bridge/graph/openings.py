"""Cuts doors and windows out of a storey's axes, leaving piers."""

from collections import defaultdict
from dataclasses import dataclass, replace

import shapely

from dxf_bridge.graph.axes import SNAP_TOLERANCE, Axis, remainder
from dxf_bridge.markup import Opening
from engine.model.geometry import CONTACT, EPSILON, Segment, endpoints

_MIN_CUT = 0.001
_MAX_JAMB = 0.6


@dataclass(frozen=True)
class Gap:
    """The stretch of a wall line that an opening takes. `axis` has that wall's thickness and kind."""

    axis: Axis
    opening: Opening


def cut_openings(axes: list[Axis], openings: list[Opening]) -> tuple[list[Axis], list[Gap], set[Opening]]:
    """The solid stretches, the gaps, and the openings that found a wall.

    An opening may span a gap between two axes of one kind and thickness, which are then one wall line.
    """
    lines = list(range(len(axes)))
    tree = shapely.STRtree(shapely.linestrings(endpoints(axes)))
    cuts: dict[int, list[tuple[float, float]]] = defaultdict(list)
    gaps, used = [], set()
    for opening in openings:
        line = _line_of(opening, axes, tree)
        near = tree.query(shapely.LineString([line.start, line.end]), "dwithin", 4 * CONTACT).tolist() if line else []
        hosts = []
        for index in sorted(near):
            axis = axes[index]
            stretch = axis.covered_by(line, axis.thickness / 2 + CONTACT / 2) if line else None
            if stretch and (overlap := min(stretch[1], axis.length) - max(stretch[0], 0)) >= -CONTACT - EPSILON:
                hosts.append((round(overlap, 6), axis.thickness, index, stretch))
        if not hosts:
            continue
        used.add(opening)
        _overlap, _thickness, index, (first, last) = max(hosts)
        # An opening drawn twice has one lintel.
        fresh = remainder(
            axes[index].between(first, last), [(start - first, end - first) for start, end in cuts[index]]
        )
        gaps += [(index, axis, opening) for axis in fresh]
        for overlap, thickness, host, stretch in hosts:
            if lines[host] != lines[index] and (axes[host].kind, thickness) == (
                axes[index].kind,
                axes[index].thickness,
            ):
                lines = [lines[index] if each == lines[host] else each for each in lines]
            if overlap > _MIN_CUT or host == index:
                cuts[host].append(stretch)
    piers = [
        pier
        for index, axis in enumerate(axes)
        for pier in remainder(
            replace(axis, line=lines[index]),
            [cut for cut in cuts[index] if cut[1] > _MIN_CUT and cut[0] < axis.length - _MIN_CUT],
        )
    ]
    return piers, [Gap(replace(axis, handle=None, line=lines[index]), mark) for index, axis, mark in gaps], used


def jambs(openings: list[Opening], used: set[Opening]) -> list[Opening]:
    """The short sides of an opening that is drawn as a rectangle. They lie across its wall."""
    ends = {point for opening in used for point in opening.points}
    return [
        opening
        for opening in openings
        if opening.width is None
        and Segment(opening.start, opening.end).length <= _MAX_JAMB
        and ends.issuperset(opening.points)
    ]


def _line_of(opening: Opening, axes: list[Axis], tree: shapely.STRtree) -> Segment | None:
    """A block takes the direction of the wall whose line passes nearest to it."""
    if opening.width is None:
        line = Segment(opening.start, opening.end)
        return line if line.length > SNAP_TOLERANCE else None
    centre, half = opening.place, opening.width / 2
    candidates: list[tuple[float, int, float]] = []
    for index in tree.query(shapely.Point(centre), "dwithin", half + 2 * CONTACT).tolist():
        along, aside = axes[index].locate(centre)
        if abs(aside) <= axes[index].thickness / 2 + CONTACT / 2 + EPSILON:
            beyond = max(-along, along - axes[index].length, 0.0)
            candidates.append((round(abs(aside) + beyond, 6), index, along))
    if not candidates:
        return None
    _distance, index, along = min(candidates)
    return axes[index].between(along - half, along + half)
