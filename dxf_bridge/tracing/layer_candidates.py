"""Finds the wall layers by what is drawn on them, where their names do not tell."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from dxf_bridge.tracing.faces import clipped
from dxf_bridge.tracing.geometry import (
    Box,
    Floats,
    Shapes,
    bodies,
    groups,
    lengths_of,
    middles,
    neighbours,
    total_length,
    usual_thickness,
)
from dxf_bridge.tracing.inventory import Survey
from dxf_bridge.tracing.units import HEADER_UNITS, Reading, readings
from dxf_bridge.tracing.walls import Found, find_walls
from engine.units import LENGTH_UNITS

_TRIED = 5
_LEAST_WALL = 6.0
_DOOR_WORTH = 5.0
"""A door that shuts between a layer's walls counts as this many metres of them."""
_MOSTLY_FACES = 0.75
_THICKEST_COMPANION = 0.4


@dataclass
class Candidate:
    """Layers, and the walls that they give in their likeliest unit."""

    layers: list[str]
    unit: str
    readings: list[Reading]
    found: Found

    @cached_property
    def built(self) -> float:
        """The length of the walls that join, at corners or across openings, into something larger than furniture."""
        walls = self.found.walls
        links = neighbours(bodies(walls), 0.05) + [gap.walls for gap in self.found.gaps]
        parts = ([walls[index] for index in group] for group in groups(len(walls), links) if len(group) > 2)
        return sum(length for part in parts if (length := total_length(part)) > _LEAST_WALL)

    @cached_property
    def purity(self) -> float:
        """The share of the lines that are those walls' faces."""
        faces = self.found.faces
        return min(1.0, 2.2 * total_length(self.found.walls) / float(np.sum(lengths_of(faces.rows)) or 1.0))

    @property
    def merit(self) -> float:
        doors = sum(gap.door for gap in self.found.gaps)
        fit = math.exp(-self.readings[0].misfit / 2) if self.readings else 1.0
        return (self.built + _DOOR_WORTH * doors) * fit * math.sqrt(self.purity)


def rows_on(survey: Survey, layers: Sequence[str], windows: Sequence[Box]) -> Floats:
    return clipped(survey.linework(layers).rows(), windows, 1.0)


def readings_of(survey: Survey, layers: Sequence[str], windows: Sequence[Box]) -> list[Reading]:
    return readings(rows_on(survey, layers, windows), survey.door_radii, HEADER_UNITS.get(survey.document.units))


def candidate(survey: Survey, layers: Sequence[str], unit: str | None, windows: Sequence[Box]) -> Candidate | None:
    likely = [] if unit else readings_of(survey, layers, windows)
    unit = likely[0].unit if likely else unit
    return Candidate(list(layers), unit, likely, find_walls(survey, layers, unit, windows)) if unit else None


def ranked(survey: Survey, layers: Iterable[str], unit: str | None, windows: Sequence[Box]) -> list[Candidate]:
    """Those of these layers whose double lines make walls, best first."""
    promising = []
    for layer in layers:
        likely = [reading for reading in readings_of(survey, [layer], windows) if unit in (None, reading.unit)]
        if likely:
            length = float(np.sum(lengths_of(rows_on(survey, [layer], windows)))) * LENGTH_UNITS[likely[0].unit]
            promising.append((length * likely[0].paired * math.exp(-likely[0].misfit), layer, likely))
    tried = [
        Candidate([layer], likely[0].unit, likely, find_walls(survey, [layer], likely[0].unit, windows))
        for _promise, layer, likely in sorted(promising, key=lambda entry: -entry[0])[:_TRIED]
    ]
    return sorted((each for each in tried if each.found.walls), key=lambda each: -each.merit * bool(each.built))


def completes(other: Candidate, main: Candidate) -> bool:
    """Whether a layer holds the rest of the same walls: those inside, those outside, or another storey's."""
    walls, known = other.found.walls, main.found.walls
    if other.unit != main.unit or other.purity < _MOSTLY_FACES or usual_thickness(walls) > _THICKEST_COMPANION:
        return False
    lengths = np.array([wall.length for wall in walls])
    if np.sum(lengths) < 0.15 * total_length(known):
        return False

    def share_near(places: Shapes, shapes: Shapes, distance: float) -> float:
        hits = shapely.STRtree(shapes).query(places, predicate="dwithin", distance=distance)[0]
        return float(np.sum(lengths[np.unique(hits)]) / np.sum(lengths))

    # Hatches, beams and windows lie on the walls, or in their gaps.
    if share_near(middles(walls), bodies([*known, *(gap.span for gap in main.found.gaps if gap.in_line)]), 0.0) > 0.3:
        return False
    doors = sum(gap.door for gap in other.found.gaps)
    return (doors > 1 and other.built > 0) or share_near(bodies(walls), bodies(known), 0.03) > 0.4
