"""Whether a storey's slabs are one floor. Two buildings are never tied together without a word."""

from collections.abc import Sequence

import networkx as nx
import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.graph.axes import TOUCHING, Axis
from dxf_bridge.graph.slabs import inside
from engine.messages import Message, refusal
from engine.model.geometry import CONTACT, endpoints
from engine.text import _

_OVER_A_WALL = 0.2
"""Half the widest gap between slabs that are drawn room by room."""
_NECK = 0.6
_HINGE = 1.0
"""A part that is held over less than this turns freely about the place."""
_SEPARATE = _("This slab is not joined to the rest of its storey. Separate buildings need a drawing each.")


def refuse_separate_buildings(outline: BaseGeometry, supports: Sequence[Axis], storey: int) -> None:
    """Slabs are one diaphragm if they touch, or if one wall or beam lies between them."""
    parts = shapely.get_parts(outline)
    if len(parts) == 1:
        return
    tree = shapely.STRtree(parts)
    links = nx.Graph(tree.query(parts, "dwithin", TOUCHING).T.tolist())
    for axis in supports:
        # Shortened, a wall does not reach across a joint by its end.
        body = axis.between(CONTACT, axis.length - CONTACT) if axis.length > 3 * CONTACT else axis
        nx.add_path(
            links,
            tree.query(shapely.LineString([body.start, body.end]), "dwithin", axis.thickness / 2 + TOUCHING).tolist(),
        )
    groups = sorted(nx.connected_components(links), key=lambda group: sum(parts[index].area for index in group))
    if len(groups) > 1:
        raise refusal("separate-buildings", _SEPARATE, inside(parts[min(groups[0])]), storey=storey)


def _resized(shape: BaseGeometry, by: float) -> BaseGeometry:
    return shapely.buffer(shape, by, join_style="mitre")


def weak_joints(outline: BaseGeometry, walls: Sequence[Axis], supports: Sequence[Axis], storey: int) -> list[Message]:
    """Parts with walls of their own, which only a neck of slab, a wall or a beam ties to the rest."""
    closed = _resized(_resized(outline, _OVER_A_WALL), -_OVER_A_WALL)
    parts = _resized(shapely.get_parts(_resized(closed, -_NECK / 2)), _NECK / 2 + TOUCHING)
    if len(parts) < 2:
        return []
    lines = shapely.linestrings(endpoints(walls))
    wings = sorted((part for part in parts if shapely.dwithin(part, lines, CONTACT).sum() > 2), key=shapely.area)
    if len(wings) < 2:
        return []
    ties = shapely.union_all(
        [closed, *shapely.buffer(shapely.linestrings(endpoints(supports)), TOUCHING / 2, cap_style="flat")]
    )
    bridges = shapely.get_parts(ties.difference(shapely.union_all(wings)))
    messages = []
    for wing in wings[:-1]:
        others = shapely.union_all([other for other in wings if other is not wing])
        reaching = [bridge for bridge in bridges if shapely.dwithin(bridge, others, TOUCHING)]
        contact = _resized(wing, TOUCHING).intersection(shapely.union_all([others, *reaching]))
        width = 0.0 if contact.is_empty else 2 * shapely.minimum_bounding_radius(contact)
        if width < _HINGE and shapely.dwithin(wing, others, TOUCHING):
            raise refusal("separate-buildings", _SEPARATE, inside(wing), storey=storey)
        if width < _HINGE:
            text = _(
                "Only a narrow neck joins this slab to the rest, so they do not move as one floor. Analyse them apart."
            )
        else:
            text = _("Only walls, beams or narrow strips join this slab to the rest. They were taken as one floor.")
        messages.append(Message("error" if width < _HINGE else "warning", "slab-neck", text, inside(wing)))
    return messages
