"""Measures of a storey's plan, on which the codes judge regularity."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.arrays import Floats
from engine.model.building import Building, Storey

_WALL_GAP = 0.2


def _plate(storey: Storey, axes: Floats) -> BaseGeometry:
    """The outline in the principal axes, closed over the walls between slabs that were drawn room by room."""
    origin = np.array(storey.outline.bounds[:2])
    turned = shapely.transform(storey.outline, lambda points: np.round((points - origin) @ axes.T, 7))
    closed = turned.buffer(_WALL_GAP, join_style="mitre").buffer(-_WALL_GAP, join_style="mitre")
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(closed))))


def reentrant_corner_ratio(storey: Storey, axes: Floats) -> float:
    """For the deepest re-entrant corner, the lesser of its two sides over the plan's size in that direction."""
    plate = _plate(storey, axes)
    size = np.diff(np.reshape(plate.bounds, (2, 2)), axis=0)[0]
    shares = [0.0]
    for pocket in shapely.get_parts(plate.convex_hull.difference(plate)):
        if pocket.area > 0.01:
            sides = np.diff(np.reshape(pocket.bounds, (2, 2)), axis=0)[0]
            # A sliver along a slanted edge has a large box and is no corner.
            if pocket.area >= 0.2 * sides.prod():
                shares.append(float((sides / size).min()))
    return max(shares)


def open_area_ratio(storey: Storey, axes: Floats) -> float:
    """Voids and recesses over the gross area."""
    return max(0.0, 1 - storey.area / _plate(storey, axes).convex_hull.area)


def skew_angles(building: Building) -> Floats:
    """How far each wall is from the nearer principal direction."""
    return np.asarray(np.arcsin(np.sqrt(building.alignment.min(axis=1))))
