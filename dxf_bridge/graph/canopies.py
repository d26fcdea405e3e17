"""A concrete slab beside a light roof is a diaphragm only if the walls that it touches brace it."""

from dataclasses import replace

import numpy as np
import shapely

from engine.analysis.degrees_of_freedom import is_braced
from engine.messages import Message
from engine.model.building import Storey
from engine.model.geometry import CONTACT, EPSILON, endpoints
from engine.text import _


def with_canopies(storey: Storey, messages: list[Message]) -> Storey:
    """The storey, with each rigid slab that its walls do not brace taken as flexible."""
    rigid = [slab for slab in storey.slabs if not slab.flexible]
    if len(rigid) in (0, len(storey.slabs)):
        return storey
    ends = endpoints(storey.walls)
    reach = np.array([wall.thickness for wall in storey.walls]) / 2 + CONTACT + EPSILON
    unbraced = []
    for part in shapely.get_parts(shapely.union_all([slab.shape for slab in rigid]).buffer(reach.max())):
        own = [slab for slab in rigid if slab.shape.intersects(part)]
        plate = shapely.union_all([slab.shape for slab in own])
        if not is_braced(ends[shapely.dwithin(plate, shapely.linestrings(ends), reach)]):
            unbraced += own
    text = _(
        "Its walls do not brace this slab in both directions, so it is not a diaphragm. Its mass is assigned to them."
    )
    for slab in unbraced:
        at = slab.shape.representative_point()
        messages.append(Message("info", "slab-unbraced", text, (at.x, at.y), slab.handle, storey.number))
    slabs = tuple(replace(slab, flexible=True, unbraced=True) if slab in unbraced else slab for slab in storey.slabs)
    return replace(storey, slabs=slabs)
