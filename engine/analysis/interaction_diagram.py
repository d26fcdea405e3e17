"""Axial load and bending of many wall sections at once, by strain compatibility with a rectangular stress block."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace

import numpy as np

from engine.arrays import Floats, Ints, Mask

ULTIMATE_STRAIN = 0.003
STEEL_MODULUS = 200e6

_SEARCH = np.concatenate([[1e-6], np.geomspace(0.004, 0.1, 9)[:-1], np.linspace(0.1, 1.2, 16), [1.6, 3.0, 1e3]])
"""Depths of the neutral axis over the section's, between which each answer is sought."""
_REFINEMENTS = 3

StrengthReduction = Callable[[Floats, Floats], Floats]
"""The strength reduction factor, from the strain of the last bar in tension and the nominal axial load."""


def no_reduction(_strain: Floats, axial: Floats) -> Floats:
    return np.ones_like(axial)


@dataclass(frozen=True, eq=False)
class SectionShapes:
    """Rectangles along one axis, as [section, rectangle]. Where two overlap, their widths add."""

    start: Floats
    end: Floats
    width: Floats

    @property
    def areas(self) -> Floats:
        return self.width * (self.end - self.start)

    @property
    def centroid(self) -> Floats:
        return np.asarray((self.areas * (self.start + self.end)).sum(axis=1) / 2 / self.areas.sum(axis=1))

    @property
    def edges(self) -> Floats:
        """As [section, first or last]."""
        return np.column_stack([self.start.min(axis=1), self.end.max(axis=1)])

    @property
    def section_moduli(self) -> Floats:
        """The elastic section modulus at each edge."""
        centroid = self.centroid[:, None]
        inertia = (self.width * ((self.end - centroid) ** 3 - (self.start - centroid) ** 3)).sum(axis=1) / 3
        return np.asarray(inertia[:, None] / np.abs(self.edges - centroid))


@dataclass(frozen=True, eq=False)
class UltimateState:
    """Sections at their strength, as [section, case]. Compression is positive."""

    depth: Floats
    """Of the neutral axis."""
    axial: Floats
    moment: Floats
    """About the centroid of the plain section."""
    factor: Floats

    @property
    def design_axial(self) -> Floats:
        return self.factor * self.axial

    @property
    def design_moment(self) -> Floats:
        return self.factor * self.moment


@dataclass(frozen=True, eq=False)
class WallSections:
    """Sections that are crushed at their first edge. `turned` crushes the other."""

    shapes: SectionShapes
    places: Floats
    """Of the bars, as [section, bar]."""
    steel: Floats
    block_stress: Floats
    block_depth_ratio: Floats
    """The depth of the stress block over that of the neutral axis."""
    fy: Floats

    def mirrored(self) -> "WallSections":
        shapes = self.shapes
        return replace(self, shapes=SectionShapes(-shapes.end, -shapes.start, shapes.width), places=-self.places)

    def select(self, rows: Ints | Mask) -> "WallSections":
        shapes = SectionShapes(self.shapes.start[rows], self.shapes.end[rows], self.shapes.width[rows])
        return WallSections(shapes, *(getattr(self, field.name)[rows] for field in fields(self)[1:]))

    def at_depths(self, depth: Floats, reduction: StrengthReduction = no_reduction) -> UltimateState:
        shapes, edge = self.shapes, self.shapes.edges[:, :1]
        start, bars = (shapes.start - edge)[:, None], self.places - edge
        block = (self.block_depth_ratio[:, None] * depth)[..., None]
        end = np.clip(block, start, (shapes.end - edge)[:, None])
        pressed = (end - start) * (shapes.width * self.block_stress[:, None])[:, None]

        fy = self.fy[:, None, None]
        stress = np.clip(STEEL_MODULUS * ULTIMATE_STRAIN * (1 - bars[:, None] / depth[..., None]), -fy, fy)
        stress -= (bars[:, None] < block) * self.block_stress[:, None, None]
        of_steel = stress @ np.stack([self.steel, self.steel * bars], axis=2)

        axial = pressed.sum(axis=2) + of_steel[..., 0]
        about_edge = (pressed * (start + end)).sum(axis=2) / 2 + of_steel[..., 1]
        last_bar = np.where(self.steel > 0, bars, 0.0).max(axis=1, keepdims=True)
        factor = reduction(ULTIMATE_STRAIN * (last_bar / depth - 1), axial)
        return UltimateState(depth, axial, axial * (shapes.centroid[:, None] - edge) - about_edge, factor)

    def diagram(self, reduction: StrengthReduction = no_reduction, shares: Floats = _SEARCH) -> UltimateState:
        """From pure tension to pure compression."""
        return self.at_depths(np.ptp(self.shapes.edges, axis=1)[:, None] * shares, reduction)

    def at_axial_loads(self, loads: Floats, reduction: StrengthReduction = no_reduction) -> UltimateState:
        """The state whose reduced axial load is each of `loads`. A load beyond the diagram leaves no moment.

        A wide flange can fold the reduced diagram back on itself; the deepest neutral axis is then the one found.
        """
        distinct, repeats = np.unique(loads, axis=1, return_inverse=True)
        diagram = _points(self.diagram(reduction))
        short = diagram[0][:, None] < distinct[..., None]
        inside = short[..., 0] & (diagram[0][:, -1:] > distinct)
        step = np.minimum(len(_SEARCH) - 1 - short[..., ::-1].argmax(axis=2), len(_SEARCH) - 2) * short[..., 0]
        low, high = (np.take_along_axis(diagram, (step + side)[None], axis=2) for side in (0, 1))

        def on_chord() -> Floats:
            share = np.clip((distinct - low[0]) / np.maximum(high[0] - low[0], 1e-9), 0.0, 1.0)
            return np.asarray(low + share * (high - low))

        for _round in range(_REFINEMENTS):
            found = _points(self.at_depths(on_chord()[2], reduction))
            low, high = np.where(found[0] < distinct, found, low), np.where(found[0] < distinct, high, found)
        axial, moment, depth, factor = on_chord()[..., repeats.ravel()]
        return UltimateState(depth, axial / factor, np.where(inside[:, repeats.ravel()], moment / factor, 0.0), factor)


def _points(state: UltimateState) -> Floats:
    return np.array([state.design_axial, state.design_moment, state.depth, state.factor])
