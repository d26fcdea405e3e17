"""The architect's entities as plain lines, in the drawing's units."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from ezdxf import path as paths
from ezdxf.entities import Arc, Circle, Ellipse, Hatch, Line, MLine, Solid, Spline

from dxf_bridge.reading.entity_geometry import Point, Stroke, strokes, world
from dxf_bridge.reading.flatten import PlacedEntity
from dxf_bridge.tracing.geometry import Floats, Wall
from dxf_bridge.tracing.line_arrays import lengths_of, rows_of

MAX_COORDINATE = 1e12
Curve = tuple[Point, ...]


@dataclass
class Linework:
    """The geometry of some entities: straight lines, polyline bulges, curves, hatches and wide polylines."""

    lines: list[tuple[float, ...]] = field(default_factory=list)
    bulges: list[Curve] = field(default_factory=list)
    curved: list[PlacedEntity] = field(default_factory=list)
    """Arcs, ellipses and splines. Most are furniture, so they are cut into chords only when asked for."""
    hatches: list[list[list[Point]]] = field(default_factory=list)
    """The rings of each hatch."""
    wide: list[Wall] = field(default_factory=list)
    """Polylines with a width, which is a wall's thickness or only a pen's."""

    def rows(self, scale: float = 1.0, min_width: float = 0.0) -> Floats:
        """Every straight line, multiplied by `scale`. A polyline at least `min_width` wide gives its two edges."""
        lines = list(self.lines)
        for band in self.wide:
            sides = (band.thickness / 2, -band.thickness / 2) if band.thickness * scale >= min_width else (0.0,)
            lines += [band.probe_along(0, band.length, side) for side in sides]
        rows = rows_of(lines)
        rows = rows[(np.abs(rows) < MAX_COORDINATE).all(axis=1)] * scale
        return rows[lengths_of(rows) > 0]

    def curves(self) -> list[Curve]:
        """Every curve, as the points of its chords."""
        chords = (stroke.points for placed in self.curved for stroke in strokes(placed))
        return self.bulges + [curve for curve in chords if is_finite(curve)]


def is_finite(points: Iterable[Point]) -> bool:
    """Whether all coordinates are usable numbers: not NaN, infinite or absurdly large."""
    return all(abs(x) + abs(y) < MAX_COORDINATE for x, y in points)


def merge_linework(parts: Iterable[Linework]) -> Linework:
    """One linework that holds all of these."""
    found = Linework()
    for part in parts:
        found.lines += part.lines
        found.bulges += part.bulges
        found.curved += part.curved
        found.hatches += part.hatches
        found.wide += part.wide
    return found


def linework_of(entities: Iterable[PlacedEntity]) -> Linework:
    """The plan geometry of these entities, in world coordinates."""
    found = Linework()
    for placed in entities:
        entity = placed.entity
        if isinstance(entity, Line):
            found.lines.append(world(placed, entity.dxf.start) + world(placed, entity.dxf.end))
        elif isinstance(entity, Arc | Circle | Ellipse | Spline):
            found.curved.append(placed)
        elif isinstance(entity, Hatch):
            _add_hatch(found, placed, entity)
        elif isinstance(entity, Solid):
            ring = [world(placed, corner) for corner in entity.wcs_vertices(close=True)]
            found.lines += [(*start, *end) for start, end in pairwise(ring)]
            found.hatches.append([ring])
        elif isinstance(entity, MLine):
            parts = (part for part in entity.virtual_entities() if isinstance(part, Line))
            found.lines += [world(placed, part.dxf.start) + world(placed, part.dxf.end) for part in parts]
        else:
            for stroke in strokes(placed):
                _add_stroke(found, stroke)
    return found


def _add_stroke(found: Linework, stroke: Stroke) -> None:
    if stroke.curved:
        if is_finite(stroke.points):
            found.bulges.append(stroke.points)
    elif stroke.width and not stroke.tapered:
        found.wide.append(Wall.between(stroke.points[0], stroke.points[1], stroke.width))
    else:
        found.lines.append((*stroke.points[0], *stroke.points[1]))


def _add_hatch(found: Linework, placed: PlacedEntity, hatch: Hatch) -> None:
    rings = []
    for outline in paths.from_hatch(hatch):
        ring = [world(placed, outline.start)]
        for step in outline:
            ring.append(world(placed, step.end))
            if step.type == paths.Command.LINE_TO:
                found.lines.append((*ring[-2], *ring[-1]))
        rings.append(ring)
    if all(map(is_finite, rings)):
        found.hatches.append(rings)
