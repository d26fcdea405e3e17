"""The re-entrant corners of a floor plan, measured against the plan's dimensions in the principal axes."""

import numpy as np
import shapely

from engine.analysis.plan_shape import SLIVER, closed_plan, gross_outline, without_holes, without_slivers
from engine.arrays import Floats
from engine.model.building import Storey


def _bounds(shape: shapely.Geometry) -> Floats:
    """The bounding box, as [minimum or maximum, axis]."""
    return np.reshape(shapely.bounds(shape), (2, 2))


def reentrant_corner_ratio(storey: Storey, axes: Floats) -> float:
    """The shorter projection of the largest re-entrant corner, over the plan's dimension in that direction."""
    outline, ratios = gross_outline(storey, axes), [0.0]
    for corner in without_slivers(outline.convex_hull.difference(outline)):
        sides = np.ptp(_bounds(corner), axis=0)
        # A sliver along a slanted edge has a large box and is no corner.
        if corner.area >= 0.2 * sides.prod():
            ratios.append(float((sides / np.ptp(_bounds(outline), axis=0)).min()))
    return max(ratios)


def reentrant_depth_ratio(storey: Storey, axes: Floats) -> float:
    """The depth of the deepest re-entrant corner or slot, however narrow, over the plan's dimension along it."""
    outline = without_holes(closed_plan(storey.outline, axes))
    box, ratios = _bounds(outline), [reentrant_corner_ratio(storey, axes)]
    for bounds in map(_bounds, without_slivers(outline.envelope.difference(outline))):
        open_sides = (np.abs(bounds - box) < SLIVER).any(axis=0)
        if open_sides.sum() == 1:
            ratios.append(float((np.ptp(bounds, axis=0) / np.ptp(box, axis=0))[open_sides][0]))
    return max(ratios)
