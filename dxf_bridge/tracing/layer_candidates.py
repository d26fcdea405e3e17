"""Finds the wall layers by what is drawn on them, where their names do not tell."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from dxf_bridge.tracing.connectivity import touching_groups
from dxf_bridge.tracing.geometry import Wall, total_length, typical_thickness
from dxf_bridge.tracing.inventory import Inventory
from dxf_bridge.tracing.line_arrays import Shapes, lengths_of, midpoints, wall_rectangles
from dxf_bridge.tracing.units import UnitEstimate
from dxf_bridge.tracing.walls import DetectedWalls, find_walls
from engine.units import LENGTH_UNITS

_MAX_LAYERS_TRIED = 5
_MIN_CONNECTED_LENGTH = 6.0
_DOOR_EQUIVALENT_LENGTH = 5.0
"""A door that shuts between a layer's walls counts as this many metres of them."""
_MIN_FACE_SHARE = 0.75
_MAX_COMPANION_THICKNESS = 0.4


@dataclass
class LayerCandidate:
    """Layers that may be the wall layers, with the walls that they give in their most likely unit."""

    layers: list[str]
    unit: str
    estimates: list[UnitEstimate]
    found: DetectedWalls

    @cached_property
    def connected_length(self) -> float:
        """The length of the walls that join, at corners or across openings, into something larger than furniture."""
        groups = touching_groups(self.found.walls, (gap.walls for gap in self.found.gaps))
        lengths = (total_length(group) for group in groups if len(group) > 2)
        return sum(length for length in lengths if length > _MIN_CONNECTED_LENGTH)

    @cached_property
    def face_share(self) -> float:
        """The share of the lines that are those walls' faces."""
        faces = self.found.faces
        return min(1.0, 2.2 * total_length(self.found.walls) / float(np.sum(lengths_of(faces.rows)) or 1.0))

    @property
    def score(self) -> float:
        """How likely these are the wall layers, from their connected length, doors and unit. Higher is better."""
        doors = sum(gap.door for gap in self.found.gaps)
        fit = math.exp(-self.estimates[0].penalty / 2) if self.estimates else 1.0
        return (self.connected_length + _DOOR_EQUIVALENT_LENGTH * doors) * fit * math.sqrt(self.face_share)


def evaluate_layers(inventory: Inventory, layers: Sequence[str], unit: str | None) -> LayerCandidate | None:
    """The walls that these layers give in `unit`, or else in their most likely unit. None if no unit fits."""
    likely = [] if unit else inventory.unit_estimates(layers)
    unit = likely[0].unit if likely else unit
    return LayerCandidate(list(layers), unit, likely, find_walls(inventory, layers, unit)) if unit else None


def rank_layers(inventory: Inventory, layers: Iterable[str], unit: str | None) -> list[LayerCandidate]:
    """The layers whose double lines make walls, best first. Only the most promising few are traced."""
    promising = []
    for layer in layers:
        if likely := [estimate for estimate in inventory.unit_estimates([layer]) if unit in (None, estimate.unit)]:
            length = float(np.sum(lengths_of(inventory.rows([layer])))) * LENGTH_UNITS[likely[0].unit]
            promising.append((length * likely[0].paired * math.exp(-likely[0].penalty), layer, likely))
    tried = (
        LayerCandidate([layer], likely[0].unit, likely, find_walls(inventory, [layer], likely[0].unit))
        for _promise, layer, likely in sorted(promising, key=lambda entry: -entry[0])[:_MAX_LAYERS_TRIED]
    )
    with_walls = (each for each in tried if each.found.walls)
    return sorted(with_walls, key=lambda each: -each.score if each.connected_length else 0.0)


def is_companion_layer(other: LayerCandidate, main: LayerCandidate) -> bool:
    """Whether a layer holds the rest of the same building's walls: the interior, the exterior or another storey's."""
    walls, known = other.found.walls, main.found.walls
    lengths = np.array([wall.length for wall in walls])
    if other.unit != main.unit or other.face_share < _MIN_FACE_SHARE:
        return False
    if typical_thickness(walls) > _MAX_COMPANION_THICKNESS or np.sum(lengths) < 0.15 * total_length(known):
        return False

    def share_near(places: Shapes, others: Sequence[Wall], distance: float) -> float:
        hits = shapely.STRtree(wall_rectangles(others)).query(places, predicate="dwithin", distance=distance)[0]
        return float(np.sum(lengths[np.unique(hits)]) / np.sum(lengths))

    # Hatches, beams and windows lie on the walls, or in their gaps.
    if share_near(midpoints(walls), [*known, *(gap.span for gap in main.found.gaps if gap.in_line)], 0.0) > 0.3:
        return False
    doors = sum(gap.door for gap in other.found.gaps)
    return (doors > 1 and other.connected_length > 0) or share_near(wall_rectangles(walls), known, 0.03) > 0.4
