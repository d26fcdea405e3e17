"""Refuses a 3D model whose view from above is not a storey's plan."""

import math
from collections.abc import Iterable
from itertools import pairwise

from dxf_bridge.reading.elevations import MIN_STOREY_HEIGHT
from dxf_bridge.reading.entity_geometry import vertices
from dxf_bridge.tracing.inventory import Inventory
from engine.messages import refusal
from engine.text import _

_MIN_VERTICAL_EDGES = 4
_MIN_VERTICAL_SHARE = 0.1
"""The share of vertical edges. A wireframe has a third or a half, and a plan with stray Z almost none."""


def refuse_wireframe(inventory: Inventory, layers: Iterable[str], scale: float) -> None:
    """Refuses wall layers that are a 3D wireframe, unless it is one storey high at `scale` metres per unit."""
    entities = (placed for layer in layers for placed in inventory.layers[layer])
    edges = [(a, b) for placed in entities for a, b in pairwise(vertices(placed)) if inventory.in_windows(a.x, a.y)]
    verticals = [(a, b) for a, b in edges if abs(a.z - b.z) > 100 * math.hypot(a.x - b.x, a.y - b.y) + 1e-9]
    if len(verticals) < max(_MIN_VERTICAL_EDGES, _MIN_VERTICAL_SHARE * len(edges)):
        return
    heights = [point.z for edge in verticals for point in edge]
    tallest = max(abs(a.z - b.z) for a, b in verticals)
    if tallest * scale < MIN_STOREY_HEIGHT or max(heights) - min(heights) > 1.5 * tallest:
        text = _(
            "The walls are a 3D model, from Z = {low:.4g} to {high:.4g}, and not a storey's plan. Export each storey's "
            "plan in 2D, or copy each storey's wall axes to a layer such as AP-MURO-P2.",
            low=min(heights),
            high=max(heights),
        )
        raise refusal("three-dimensional", text)
