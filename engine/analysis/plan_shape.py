"""The outline of a storey's floor plan, its voids and the skew of its walls, on which the codes judge regularity."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.arrays import Floats
from engine.model.building import Building, Storey

WALL_GAP = 0.2
"""Half of the thickest wall that may lie between slabs that were drawn room by room."""
SLIVER = 0.01
"""A width in m, or an area in m², up to which a piece of a plan is a drafting error."""


def closed_plan(shape: BaseGeometry, axes: Floats, origin: Floats | float = 0.0, decimals: int = 6) -> BaseGeometry:
    """A shape in the principal axes, with the gaps closed that walls leave between slabs drawn room by room."""
    rotated = shapely.transform(shape, lambda points: np.round((points - origin) @ axes.T, decimals))
    return rotated.buffer(WALL_GAP, join_style="mitre").buffer(-WALL_GAP, join_style="mitre")


def without_holes(shape: BaseGeometry) -> BaseGeometry:
    """The area within the outer boundaries of a shape."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))


def without_slivers(shape: BaseGeometry) -> list[BaseGeometry]:
    """The polygons of a shape that are larger than a drafting error."""
    return [piece for piece in shapely.get_parts(shape) if piece.area > SLIVER]


def gross_outline(storey: Storey, axes: Floats) -> BaseGeometry:
    """The floor's outer boundary in the principal axes, measured from a corner of its bounding box."""
    return without_holes(closed_plan(storey.outline, axes, np.array(storey.outline.bounds[:2]), 7))


def open_area_ratio(storey: Storey, axes: Floats) -> float:
    """The area of a floor's voids and re-entrant corners, as a fraction of the area of its convex hull."""
    return max(0.0, 1 - storey.area / gross_outline(storey, axes).convex_hull.area)


def slab_voids(storey: Storey, axes: Floats) -> list[BaseGeometry]:
    """The openings in a floor's diaphragm, as polygons in the principal axes."""
    slabs = closed_plan(shapely.union_all([slab.shape for slab in storey.slabs]), axes)
    voids = without_holes(closed_plan(storey.outline, axes)).difference(slabs)
    return without_slivers(voids.buffer(-SLIVER).buffer(SLIVER))


def skew_angles(building: Building) -> Floats:
    """The angle between each wall and the nearer principal direction, in radians."""
    return np.asarray(np.arcsin(np.sqrt(building.alignment.min(axis=1))))
