"""The values that the stages of tracing pass on, in metres."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.tolerances import TOLERANCE
from engine.text import Text

Floats = NDArray[np.float64]
Box = tuple[float, float, float, float]
"""A rectangle: left, bottom, right, top."""
Span = tuple[float, float]
"""A stretch of an axis: its two distances from the axis's start."""
Probe = tuple[float, float, float, float]
"""A short test line, x0, y0, x1, y1, that is laid over the drawing to see what it crosses."""


class Wall(NamedTuple):
    """A straight axis with its thickness, length and unit direction. Openings and plain lines take the same form."""

    x0: float
    y0: float
    x1: float
    y1: float
    thickness: float
    length: float
    ux: float
    uy: float
    layered: bool = False
    """Whether a face is drawn with several lines, as finishes are."""
    glazed: bool = False
    """Whether lines run along its middle, as in a window."""

    @classmethod
    def between(cls, start: Point, end: Point, thickness: float, layered: bool = False, glazed: bool = False) -> "Wall":
        """The wall whose axis runs from `start` to `end`."""
        dx, dy = end[0] - start[0], end[1] - start[1]
        length = math.hypot(dx, dy) or 1e-12
        return cls(*start, *end, thickness, length, dx / length, dy / length, layered, glazed)

    @property
    def start(self) -> Point:
        """The first end point of the axis."""
        return (self.x0, self.y0)

    @property
    def end(self) -> Point:
        """The second end point of the axis."""
        return (self.x1, self.y1)

    @property
    def middle(self) -> Point:
        """The midpoint of the axis."""
        return self.at(self.length / 2)

    def at(self, along: float, across: float = 0.0) -> Point:
        """The point at a distance `along` the axis from its start, and `across` to the left of it."""
        return (self.x0 + self.ux * along - self.uy * across, self.y0 + self.uy * along + self.ux * across)

    def local(self, x: float, y: float) -> Point:
        """A point's distance along the axis from its start, and to the left of it."""
        dx, dy = x - self.x0, y - self.y0
        return (dx * self.ux + dy * self.uy, dy * self.ux - dx * self.uy)

    def contains(self, point: Point, margin: float = 0.0) -> bool:
        """Whether a point lies within the wall's rectangle, enlarged by `margin` on every side."""
        along, across = self.local(*point)
        return -margin <= along <= self.length + margin and abs(across) <= self.thickness / 2 + margin

    def probe_along(self, first: float, last: float, across: float = 0.0) -> Probe:
        """A line parallel to the axis, from `first` to `last` along it and `across` to its left."""
        return (*self.at(first, across), *self.at(last, across))

    def probe_across(self, along: float, first: float, last: float) -> Probe:
        """A line square to the axis at `along`, from `first` to `last` to its left."""
        return (*self.at(along, first), *self.at(along, last))

    def part(self, first: float, last: float) -> "Wall":
        """The wall between two distances along this axis, which may lie beyond its ends."""
        (x0, y0), (x1, y1) = self.at(first), self.at(last)
        return Wall(x0, y0, x1, y1, self.thickness, last - first, self.ux, self.uy, self.layered, self.glazed)

    def sine(self, other: "Wall") -> float:
        """The sine of the angle from this axis to another, positive counter-clockwise."""
        return self.ux * other.uy - self.uy * other.ux

    def project(self, other: "Wall") -> tuple[float, float, float]:
        """Where another axis begins and ends along this one, and how far to the side it lies where they meet."""
        (first, left), (last, right) = sorted((self.local(other.x0, other.y0), self.local(other.x1, other.y1)))
        middle = (max(first, 0.0) + min(last, self.length)) / 2
        share = min(1.0, max(0.0, (middle - first) / (last - first or 1.0)))
        return first, last, left + (right - left) * share

    def without(self, spans: Sequence[Span], min_length: float) -> list["Wall"]:
        """The parts of the wall outside these spans, less those under `min_length`. With no spans, the whole wall."""
        if not spans:
            return [self]
        parts, reached = [], 0.0
        for first, last in (*sorted(spans), (self.length, self.length)):
            if min(first, self.length) - reached >= min_length:
                parts.append(self.part(reached, min(first, self.length)))
            reached = max(reached, last)
        return parts


@dataclass(frozen=True)
class ReviewNote:
    """Something for the drafter to decide, drawn on layer AP-DUDA: a text, and the axes or lines that it is about."""

    text: Text
    walls: tuple[Wall, ...] = ()
    lines: tuple[tuple[Point, ...], ...] = ()
    at: Point | None = None

    @property
    def place(self) -> Point:
        """The point at which the text is written."""
        if self.at is not None:
            return self.at
        if not self.walls:
            return self.lines[0][len(self.lines[0]) // 2]
        return max(self.walls, key=lambda wall: wall.length).middle


WallsAndNotes = tuple[list[Wall], list[ReviewNote]]
"""The walls that a filter keeps, and the review notes on those that it sets apart."""


def merge_spans(spans: Iterable[Span], gap: float = TOLERANCE) -> list[Span]:
    """The spans in order, with those that overlap or lie within `gap` of each other merged."""
    merged: list[Span] = []
    for first, last in sorted(spans):
        if merged and first <= merged[-1][1] + gap:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return merged


def covered_length(spans: Iterable[Span]) -> float:
    """The sum of the spans' lengths."""
    return sum(last - first for first, last in spans)


def total_length(walls: Iterable[Wall]) -> float:
    """The sum of the lengths of the walls' axes."""
    return sum(wall.length for wall in walls)


def weighted_median(values: Sequence[float] | Floats, weights: Sequence[float] | Floats) -> float:
    """The value at which the cumulative weight reaches half of the total."""
    order = np.argsort(values)
    running = np.cumsum(np.asarray(weights)[order])
    return float(np.asarray(values)[order][np.searchsorted(running, running[-1] / 2)])


def typical_thickness(walls: Sequence[Wall]) -> float:
    """The median thickness of the walls, weighted by slenderness so that wardrobes and counters count little."""
    return weighted_median([wall.thickness for wall in walls], [wall.length / wall.thickness for wall in walls])
