"""Finds the wall layers by what is drawn on them, where their names do not tell."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from dxf_bridge.tracing.faces import clip_to_windows
from dxf_bridge.tracing.geometry import (
    Box,
    Floats,
    Shapes,
    close_pairs,
    connected_components,
    lengths_of,
    midpoints,
    total_length,
    typical_thickness,
    wall_rectangles,
)
from dxf_bridge.tracing.inventory import Inventory
from dxf_bridge.tracing.units import HEADER_UNITS, UnitEstimate, estimates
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
    """Layers, and the walls that they give in their likeliest unit."""

    layers: list[str]
    unit: str
    estimates: list[UnitEstimate]
    found: DetectedWalls

    @cached_property
    def connected_length(self) -> float:
        """The length of the walls that join, at corners or across openings, into something larger than furniture."""
        walls = self.found.walls
        links = close_pairs(wall_rectangles(walls), 0.05) + [gap.walls for gap in self.found.gaps]
        parts = (
            [walls[index] for index in group] for group in connected_components(len(walls), links) if len(group) > 2
        )
        return sum(length for part in parts if (length := total_length(part)) > _MIN_CONNECTED_LENGTH)

    @cached_property
    def face_share(self) -> float:
        """The share of the lines that are those walls' faces."""
        faces = self.found.faces
        return min(1.0, 2.2 * total_length(self.found.walls) / float(np.sum(lengths_of(faces.rows)) or 1.0))

    @property
    def score(self) -> float:
        doors = sum(gap.door for gap in self.found.gaps)
        fit = math.exp(-self.estimates[0].penalty / 2) if self.estimates else 1.0
        return (self.connected_length + _DOOR_EQUIVALENT_LENGTH * doors) * fit * math.sqrt(self.face_share)


def rows_on(inventory: Inventory, layers: Sequence[str], windows: Sequence[Box]) -> Floats:
    return clip_to_windows(inventory.linework(layers).rows(), windows, 1.0)


def unit_estimates_on(inventory: Inventory, layers: Sequence[str], windows: Sequence[Box]) -> list[UnitEstimate]:
    return estimates(
        rows_on(inventory, layers, windows), inventory.door_radii, HEADER_UNITS.get(inventory.document.units)
    )


def evaluate_layers(
    inventory: Inventory, layers: Sequence[str], unit: str | None, windows: Sequence[Box]
) -> LayerCandidate | None:
    likely = [] if unit else unit_estimates_on(inventory, layers, windows)
    unit = likely[0].unit if likely else unit
    return LayerCandidate(list(layers), unit, likely, find_walls(inventory, layers, unit, windows)) if unit else None


def rank_layers(
    inventory: Inventory, layers: Iterable[str], unit: str | None, windows: Sequence[Box]
) -> list[LayerCandidate]:
    """Those of these layers whose double lines make walls, best first."""
    promising = []
    for layer in layers:
        likely = [
            estimate for estimate in unit_estimates_on(inventory, [layer], windows) if unit in (None, estimate.unit)
        ]
        if likely:
            length = float(np.sum(lengths_of(rows_on(inventory, [layer], windows)))) * LENGTH_UNITS[likely[0].unit]
            promising.append((length * likely[0].paired * math.exp(-likely[0].penalty), layer, likely))
    tried = [
        LayerCandidate([layer], likely[0].unit, likely, find_walls(inventory, [layer], likely[0].unit, windows))
        for _promise, layer, likely in sorted(promising, key=lambda entry: -entry[0])[:_MAX_LAYERS_TRIED]
    ]
    return sorted(
        (each for each in tried if each.found.walls), key=lambda each: -each.score * bool(each.connected_length)
    )


def is_companion_layer(other: LayerCandidate, main: LayerCandidate) -> bool:
    """Whether a layer holds the rest of the same walls: those inside, those outside, or another storey's."""
    walls, known = other.found.walls, main.found.walls
    if (
        other.unit != main.unit
        or other.face_share < _MIN_FACE_SHARE
        or typical_thickness(walls) > _MAX_COMPANION_THICKNESS
    ):
        return False
    lengths = np.array([wall.length for wall in walls])
    if np.sum(lengths) < 0.15 * total_length(known):
        return False

    def share_near(places: Shapes, shapes: Shapes, distance: float) -> float:
        hits = shapely.STRtree(shapes).query(places, predicate="dwithin", distance=distance)[0]
        return float(np.sum(lengths[np.unique(hits)]) / np.sum(lengths))

    # Hatches, beams and windows lie on the walls, or in their gaps.
    if (
        share_near(
            midpoints(walls), wall_rectangles([*known, *(gap.span for gap in main.found.gaps if gap.in_line)]), 0.0
        )
        > 0.3
    ):
        return False
    doors = sum(gap.door for gap in other.found.gaps)
    return (doors > 1 and other.connected_length > 0) or share_near(
        wall_rectangles(walls), wall_rectangles(known), 0.03
    ) > 0.4
