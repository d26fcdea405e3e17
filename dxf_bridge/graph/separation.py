"""Whether a storey's slabs are one floor. Two buildings are never tied together without a word."""

from collections.abc import Sequence

import networkx as nx
import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.graph.axes import SNAP_TOLERANCE, Axis
from dxf_bridge.graph.slabs import inner_point
from engine.messages import Message, refusal
from engine.model.geometry import CONTACT, endpoints
from engine.text import _

_HALF_WALL_GAP = 0.2
"""Half the widest gap between slabs that are drawn room by room."""
_MIN_SLAB_WIDTH = 0.6
_MIN_CONNECTION = 1.0
"""The width under which a connection lets a part of the floor rotate about it."""
_SEPARATE = _("This slab is not joined to the rest of its storey. Separate buildings need a drawing each.")


def refuse_separate_buildings(outline: BaseGeometry, supports: Sequence[Axis], storey: int) -> None:
    """Refuses slabs that are not one diaphragm: they must touch, or have one wall or beam between them."""
    parts = shapely.get_parts(outline)
    if len(parts) == 1:
        return
    tree = shapely.STRtree(parts)
    links = nx.Graph(tree.query(parts, "dwithin", SNAP_TOLERANCE).T.tolist())
    for axis in supports:
        # Shortened, a wall does not reach across a joint by its end.
        body = axis.between(CONTACT, axis.length - CONTACT) if axis.length > 3 * CONTACT else axis
        nx.add_path(
            links,
            tree.query(
                shapely.LineString([body.start, body.end]), "dwithin", axis.thickness / 2 + SNAP_TOLERANCE
            ).tolist(),
        )
    groups = sorted(nx.connected_components(links), key=lambda group: sum(parts[index].area for index in group))
    if len(groups) > 1:
        raise refusal("separate-buildings", _SEPARATE, inner_point(parts[min(groups[0])]), storey=storey)


def _offset(shape: BaseGeometry, by: float) -> BaseGeometry:
    return shapely.buffer(shape, by, join_style="mitre")


def weak_connections(
    outline: BaseGeometry, walls: Sequence[Axis], supports: Sequence[Axis], storey: int
) -> list[Message]:
    """A message for each wing that only a narrow strip of slab, a wall or a beam ties to the rest."""
    closed = _offset(_offset(outline, _HALF_WALL_GAP), -_HALF_WALL_GAP)
    parts = _offset(shapely.get_parts(_offset(closed, -_MIN_SLAB_WIDTH / 2)), _MIN_SLAB_WIDTH / 2 + SNAP_TOLERANCE)
    if len(parts) < 2:
        return []
    lines = shapely.linestrings(endpoints(walls))
    wings = sorted((part for part in parts if shapely.dwithin(part, lines, CONTACT).sum() > 2), key=shapely.area)
    if len(wings) < 2:
        return []
    ties = shapely.union_all(
        [closed, *shapely.buffer(shapely.linestrings(endpoints(supports)), SNAP_TOLERANCE / 2, cap_style="flat")]
    )
    bridges = shapely.get_parts(ties.difference(shapely.union_all(wings)))
    messages = []
    for wing in wings[:-1]:
        others = shapely.union_all([other for other in wings if other is not wing])
        reaching = [bridge for bridge in bridges if shapely.dwithin(bridge, others, SNAP_TOLERANCE)]
        contact = _offset(wing, SNAP_TOLERANCE).intersection(shapely.union_all([others, *reaching]))
        width = 0.0 if contact.is_empty else 2 * shapely.minimum_bounding_radius(contact)
        if width < _MIN_CONNECTION and shapely.dwithin(wing, others, SNAP_TOLERANCE):
            raise refusal("separate-buildings", _SEPARATE, inner_point(wing), storey=storey)
        if width < _MIN_CONNECTION:
            text = _(
                "Only a narrow strip joins this slab to the rest, so they are not one diaphragm. Analyse them "
                "separately."
            )
        else:
            text = _("Only walls, beams or narrow strips join this slab to the rest. They were taken as one floor.")
        messages.append(
            Message("error" if width < _MIN_CONNECTION else "warning", "slab-neck", text, inner_point(wing))
        )
    return messages
