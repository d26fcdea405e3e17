"""Plane geometry, and the tolerances of a drawn plan, in metres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats

Point = tuple[float, float]

EPSILON = 1e-6
"""The tolerance for rounding error, so that a plan gives the same answer wherever it lies."""
CONTACT = 0.10
"""The distance from a wall's face within which a slab, a beam or a tie-column counts as on it."""
ANGLE_TOLERANCE = math.radians(2)
"""The angle within which a wall counts as parallel to an axis."""


@dataclass(frozen=True)
class Segment:
    """A straight line in plan, between two points."""

    start: Point
    end: Point

    @cached_property
    def length(self) -> float:
        """The distance from its start to its end, in metres."""
        return math.dist(self.start, self.end)

    @cached_property
    def direction(self) -> Point:
        """The unit vector from its start to its end."""
        length = self.length
        return ((self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length)

    @property
    def middle(self) -> Point:
        """The point halfway along it."""
        return ((self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2)

    def point_at(self, distance: float, aside: float = 0.0) -> Point:
        """The point at a distance along its line from its start, and `aside` to the left of it."""
        dx, dy = self.direction
        return (self.start[0] + dx * distance - dy * aside, self.start[1] + dy * distance + dx * aside)

    def rectangle(self, width: float, beyond: float = 0.0) -> tuple[Point, ...]:
        """The corners of a strip of this width along the segment, which runs on `beyond` each end."""
        first, last, half = -beyond, self.length + beyond, width / 2
        return tuple(map(self.point_at, (first, last, last, first), (-half, -half, half, half)))

    def locate(self, point: Point) -> tuple[float, float]:
        """The point's distance along the segment's line from its start, and to the left of it."""
        dx, dy = self.direction
        x, y = point[0] - self.start[0], point[1] - self.start[1]
        return (x * dx + y * dy, y * dx - x * dy)

    def locate_all(self, points: Floats) -> tuple[Floats, Floats]:
        """The distances that `locate` gives, for an array of points whose last axis is x or y."""
        dx, dy = self.direction
        return (points - self.start) @ (dx, dy), (points - self.start) @ (-dy, dx)

    def extent_of(self, other: "Segment") -> tuple[float, float]:
        """Where another segment's projection on this one's line begins and ends, as distances from its start."""
        first, second = self.locate(other.start)[0], self.locate(other.end)[0]
        return min(first, second), max(first, second)


def endpoints(segments: Sequence[Segment]) -> Floats:
    """Coordinates as [segment, start or end, x or y]."""
    return np.array([(segment.start, segment.end) for segment in segments], dtype=float).reshape(-1, 2, 2)


def division_count(length: Floats | float, longest: float) -> Floats:
    """The number of equal parts that leaves none longer than `longest`."""
    return np.asarray(np.maximum(1, np.ceil(np.asarray(length) / longest - EPSILON)))


def sample_points(ends: Floats, spacing: float) -> tuple[Floats, np.ndarray, Floats]:
    """The middles of equal parts of each segment: the points, the segment of each, and its share of that segment."""
    counts = division_count(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), spacing).astype(int)
    owner = np.repeat(np.arange(len(ends)), counts)
    step = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
    fraction = ((step + 0.5) / counts[owner])[:, None]
    return ends[owner, 0] * (1 - fraction) + ends[owner, 1] * fraction, owner, 1.0 / counts[owner]


def axes_at(angle: float) -> Floats:
    """Two unit vectors as rows: x and y turned by the angle."""
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
