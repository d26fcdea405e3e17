"""Necks: the places where a floor narrows between two wider parts, and the force that each must pass."""

from dataclasses import dataclass

import numpy as np
import shapely

from engine.analysis.seismic_response import SeismicResponse
from engine.arrays import Floats, Mask
from engine.model.building import Storey
from engine.model.geometry import CONTACT, Point

MAX_WIDTH_RATIO = 1 / 3
"""Of the greatest width of the floor on each side."""
_WALL_GAP = 0.2
"""Half of the widest wall between slabs that were drawn room by room."""


@dataclass(frozen=True, eq=False)
class Constriction:
    """A straight cut right across a floor."""

    normal: Floats
    place: float
    """Along the normal."""
    width: float
    """Of the slab that it cuts."""
    area_share: float
    """Of the floor that lies before it."""
    at: Point


def find_constrictions(storey: Storey, axes: Floats) -> list[Constriction]:
    """The cuts along each principal axis that meet little slab."""
    if storey.area > 0.999 * storey.outline.convex_hull.area:
        return []
    origin = np.array(storey.outline.bounds[:2])
    shapes = shapely.transform([slab.shape for slab in storey.slabs], lambda xy: np.round((xy - origin) @ axes.T, 6))
    plate = shapely.union_all(shapely.buffer(shapes, _WALL_GAP, join_style="mitre")).buffer(
        -_WALL_GAP, join_style="mitre"
    )
    corners, found = shapely.get_coordinates(plate), []
    for axis, normal in enumerate(axes):
        borders = np.unique(np.round(corners[:, axis], 3))
        places = (borders[:-1] + borders[1:]) / 2
        ends = np.stack(np.broadcast_arrays(places[:, None], np.reshape(plate.bounds, (2, 2))[:, 1 - axis]), axis=2)
        cuts = shapely.intersection(shapely.linestrings(ends[..., ::-1] if axis else ends), plate)
        widths = shapely.length(cuts)
        areas = widths * np.diff(borders)
        flanking = np.minimum(np.maximum.accumulate(widths), np.maximum.accumulate(widths[::-1])[::-1])
        for index in np.nonzero(widths < MAX_WIDTH_RATIO * flanking)[0].tolist():
            middle = ends[index].mean(axis=0)[:: -1 if axis else 1]
            inside = shapely.get_coordinates(shapely.centroid(cuts[index]))
            x, y = origin + (inside[0] if len(inside) else middle) @ axes
            before = (areas[:index].sum() + areas[index] / 2) / areas.sum()
            found.append(
                Constriction(normal, places[index] + origin @ normal, widths[index], before, (float(x), float(y)))
            )
    return found


@dataclass(frozen=True, eq=False)
class TransferForce:
    """What passes through a neck, from the part of the floor whose own walls take less than its inertia."""

    force: float
    relieved_walls: Mask
    """The walls of that part, among all the building's."""
    relieved_shear: float
    """What they take of the storey's shear."""


def transfer_force(neck: Constriction, floor: int, static: SeismicResponse, inertia: float) -> TransferForce | None:
    """The elastic force through a neck, with the floor's force raised to `inertia` where that is more.

    None where the earthquake pulls on the neck and a wall runs through it, which ties the two parts.
    """
    walls = static.model.building.arrays
    reach, own = walls.ends @ neck.normal - neck.place, walls.floor == floor
    through = own & (reach.min(axis=1) < -CONTACT) & (reach.max(axis=1) > CONTACT)
    if abs(neck.normal @ static.direction) > 0.5 and through.any():
        return None
    before = reach.mean(axis=1) < 0
    shears = static.signed(static.model.shear) * (walls.direction @ static.direction)
    taken = shears * (own * 1.0 - (walls.floor == floor + 1))
    force, of_part = float(taken.sum()), float(taken[before].sum())
    extra = max(inertia - force, 0.0) * (neck.area_share - np.clip(of_part / force, 0, 1))
    passed = float(neck.area_share * force - of_part + extra)
    helped = own & (before == (passed > 0)) & (np.abs(walls.direction @ static.direction) > 0.5)
    return TransferForce(abs(passed), helped, float(shears[helped].sum()))
