"""The translation that registers one storey's plan on another's."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.geometry import Floats, Wall
from dxf_bridge.tracing.line_arrays import lengths_of, sample_evenly, table_of, wall_union

_MAX_CORNERS = 300
_MAX_CANDIDATES = 10
_SAMPLES = 160
_VOTING_CELL_SIZE = 0.02


class Alignment(NamedTuple):
    """The best translation between two plans, how well it fits, and whether another fits almost as well."""

    shift: Point
    """The vector from a point of the lower plan to the same point of the upper one."""
    share: float
    """The share of the upper plan's wall length that then stands on the lower plan's walls."""
    ambiguous: bool


def align(lower: Sequence[Wall], upper: Sequence[Wall]) -> Alignment:
    """The translation that best matches two plans.

    Faces are matched as well as axes, since a wall that gets thinner upwards keeps one face and not its axis.
    """
    below, above = _outline(tuple(lower)), _outline(tuple(upper))
    lower_edges, upper_edges = _edges(below), _edges(above)
    on_faces, on_axes = _sample_points(upper_edges), _sample_points(table_of(upper)[:, :4])
    shapely.prepare(below)
    shifts = _candidates(lower_edges, upper_edges)
    shares = shapely.intersects_xy(below, *np.moveaxis(on_axes - np.array(shifts)[:, None], 2, 0)).mean(axis=1).tolist()
    # A face is marked by a point just inside it and one just outside, which must fall the same way below.
    inward = _sample_points(upper_edges, _VOTING_CELL_SIZE / 2) - on_faces
    scored = []
    for shift, share in zip(shifts, shares, strict=True):
        if share >= max(shares) / 2:
            left, right = (shapely.intersects_xy(below, *(on_faces - shift + side).T) for side in (inward, -inward))
            scored.append((share + float(np.mean(left != right)), share, (float(shift[0]), float(shift[1]))))
    score, share, best = max(scored)
    other_scores = (other for other, _share, shift in scored if math.dist(shift, best) > 0.3)
    return Alignment(best, share, max(other_scores, default=0.0) > 0.95 * score)


@lru_cache(maxsize=4)
def _outline(walls: tuple[Wall, ...]) -> BaseGeometry:
    return wall_union(walls).simplify(0.002)


def _edges(outline: BaseGeometry) -> Floats:
    points, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(outline)), return_index=True)
    return np.asarray(np.hstack([points[:-1], points[1:]])[ring[:-1] == ring[1:]])


def _sample_points(rows: Floats, lateral: float = 0.0) -> Floats:
    """Points spread evenly along the lines, or this far to their left."""
    lengths = lengths_of(rows)
    chosen, shares = sample_evenly(lengths, _SAMPLES)
    start, end, share = rows[chosen, :2], rows[chosen, 2:], shares[:, None]
    left = (end - start)[:, ::-1] * [-1, 1] / lengths[chosen, None]
    return np.asarray(start * share + end * (1 - share) + left * lateral)


def _candidates(below: Floats, above: Floats) -> list[Floats]:
    """The shifts that bring the most corners together, and those that line up the outer corners."""
    shifts = (_corners(above)[:, None] - _corners(below)[None]).reshape(-1, 2)
    cells = np.round((shifts - shifts[0]) / _VOTING_CELL_SIZE).astype(np.int64)
    cell = cells[:, 0] * 2**31 + cells[:, 1]
    order = np.argsort(cell, kind="stable")
    _keys, starts, votes = np.unique(cell[order], return_index=True, return_counts=True)
    best = np.argsort(-votes, kind="stable")[:_MAX_CANDIDATES]
    winners = (np.sort(shifts[order[starts[key] : starts[key] + votes[key]]], axis=0) for key in best)
    voted = [alike[len(alike) // 2] for alike in winners]
    sides = np.concatenate([pick(above[:, :2], axis=0) - pick(below[:, :2], axis=0) for pick in (np.min, np.max)])
    return voted + [sides[[x, y]] for x in (0, 2) for y in (1, 3)]


def _corners(edges: Floats) -> Floats:
    longest = edges[np.argsort(-lengths_of(edges).round(3), kind="stable")[:_MAX_CORNERS]]
    return longest[:, :2]
