"""The recesses in a floor's outline and the voids within it, in the principal axes."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.analysis.plan_shape import reentrant_corner_ratio
from engine.arrays import Floats
from engine.model.building import Storey

_WALL_GAP = 0.2
_SLIVER = 0.01


def _closed(shape: BaseGeometry, axes: Floats) -> BaseGeometry:
    """Over the walls between slabs that were drawn room by room."""
    turned = shapely.transform(shape, lambda points: np.round(points @ axes.T, 6))
    return turned.buffer(_WALL_GAP, join_style="mitre").buffer(-_WALL_GAP, join_style="mitre")


def _pieces(shape: BaseGeometry) -> list[BaseGeometry]:
    return [piece for piece in shapely.get_parts(shape) if piece.area > _SLIVER]


def _filled(shape: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))


def reentrant_depth_ratio(storey: Storey, axes: Floats) -> float:
    """The deepest recess over the plan's size in that direction. A slot counts by its depth, however narrow."""
    plate = _filled(_closed(storey.outline, axes))
    box = np.reshape(plate.bounds, (2, 2))
    shares = [reentrant_corner_ratio(storey, axes)]
    for pocket in _pieces(plate.envelope.difference(plate)):
        bounds = np.reshape(pocket.bounds, (2, 2))
        opens = (np.abs(bounds - box) < _SLIVER).any(axis=0)
        if opens.sum() == 1:
            shares.append(float((np.ptp(bounds, axis=0) / np.ptp(box, axis=0))[opens][0]))
    return max(shares)


def slab_voids(storey: Storey, axes: Floats) -> list[BaseGeometry]:
    slabs = _closed(shapely.union_all([slab.shape for slab in storey.slabs]), axes)
    return _pieces(_filled(_closed(storey.outline, axes)).difference(slabs).buffer(-_SLIVER).buffer(_SLIVER))
