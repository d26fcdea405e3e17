"""The markup that a drawing already holds, which tracing must neither repeat nor undo."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.conventions import Kind, Storeys, parse_layer, parse_storeys
from dxf_bridge.reading.entity_geometry import Point, anchor, attributes, strokes
from dxf_bridge.reading.flatten import PlacedEntity
from dxf_bridge.tracing.geometry import ReviewNote, Wall, covered_length, total_length
from dxf_bridge.tracing.line_arrays import LineIndex, midpoints, rows_of, segments
from engine.text import fold
from engine.units import LENGTH_UNITS

_DEFAULT_THICKNESS = 0.15


class DrawnFrame(NamedTuple):
    """An AP-PLANTA frame that the drawing already has, with the marked-up walls inside it."""

    outline: BaseGeometry
    origin: Point
    storeys: Storeys | None
    walls: list[Wall]


@dataclass(frozen=True)
class ExistingMarkup:
    """The markup that is already in the drawing, in metres."""

    walls: list[Wall]
    axes: LineIndex
    """The axes of the walls, partitions and openings."""
    slabs: LineIndex
    review_lines: LineIndex
    """The lines on layer AP-DUDA."""
    review_points: list[Point]
    """The insertion points of the texts on layer AP-DUDA."""
    frames: list[DrawnFrame]

    def is_marked_up(self, walls: Sequence[Wall]) -> bool:
        """Whether most of a plan's walls are marked up. Those that are not were then erased by the drafter."""
        marked = sum(map(covered_length, self.axes.along(walls, 0.5, 0.03)))
        return bool(self.walls) and marked > total_length(walls) / 2

    def unmarked(self, walls: Sequence[Wall]) -> list[Wall]:
        """The parts of these walls that no existing axis covers."""
        covered = zip(walls, self.axes.along(walls, 1.0, 0.03), strict=True)
        return [part for wall, spans in covered for part in wall.without(spans, 1.25 * wall.thickness)]

    def has_slab(self, outline: BaseGeometry) -> bool:
        """Whether a slab is already drawn over a tenth or more of this outline."""
        near = self.slabs.shapes[self.slabs.tree.query(outline, predicate="dwithin", distance=2.0)]
        return bool(shapely.GeometryCollection(list(near)).convex_hull.intersection(outline).area > outline.area / 10)

    def frame_around(self, outline: BaseGeometry) -> DrawnFrame | None:
        """The existing frame that holds this outline's centroid, if any."""
        return next((frame for frame in self.frames if frame.outline.contains(outline.centroid)), None)

    def has_review_note(self, note: ReviewNote) -> bool:
        """Whether an earlier trace left this note, or the drafter has since marked up the lines that it is about."""
        place = shapely.Point(note.place)
        noted = any(shapely.dwithin(place, shapely.Point(point), 0.05) for point in self.review_points)
        drawn = (each.tree.query(place, predicate="dwithin", distance=0.05) for each in (self.review_lines, self.axes))
        return noted or (note.at is None and any(map(len, drawn)))


def stated_unit(markup: Sequence[PlacedEntity]) -> str | None:
    """The unit in the drawing's AP-PROYECTO block."""
    stated = (fold(attributes(placed).get("UNITS", "")) for placed in _blocks(markup, Kind.PROJECT))
    return next((unit for unit in stated if unit in LENGTH_UNITS), None)


def has_project(markup: Sequence[PlacedEntity]) -> bool:
    """Whether the markup includes an AP-PROYECTO block."""
    return bool(_blocks(markup, Kind.PROJECT))


def _blocks(markup: Sequence[PlacedEntity], kind: Kind) -> list[PlacedEntity]:
    return [placed for placed in markup if placed.block_kind is kind]


def read_existing(markup: Sequence[PlacedEntity], scale: float, storeys: Storeys | None) -> ExistingMarkup:
    """The drawing's markup, at `scale` metres per unit. With `storeys`, layers for other storeys are left out."""
    drawn: dict[Kind | None, list[Wall]] = defaultdict(list)
    notes = []
    for placed in markup:
        name = parse_layer(placed.layer)
        if name is None or (
            storeys and name.storeys and (name.storeys[0] > storeys[1] or name.storeys[1] < storeys[0])
        ):
            continue
        if name.kind is Kind.DOUBT and placed.entity.dxftype() == "MTEXT" and (at := anchor(placed)):
            notes.append((at[0] * scale, at[1] * scale))
        for stroke in strokes(placed):
            points = [(x * scale, y * scale) for x, y in stroke.points]
            thickness = stroke.width * scale or _DEFAULT_THICKNESS
            drawn[name.kind] += [Wall.between(a, b, thickness) for a, b in pairwise(points) if a != b]
    walls = drawn[Kind.WALL] + drawn[Kind.PARTITION]
    indexed = (walls + drawn[Kind.OPENING], drawn[Kind.SLAB], drawn[Kind.DOUBT])
    axes, slabs, review_lines = (LineIndex(rows_of(lines)) for lines in indexed)
    return ExistingMarkup(walls, axes, slabs, review_lines, notes, _frames(markup, drawn[Kind.PLAN], walls, scale))


def _frames(markup: Sequence[PlacedEntity], sides: list[Wall], walls: list[Wall], scale: float) -> list[DrawnFrame]:
    outlines = shapely.get_parts(shapely.polygonize(list(segments(rows_of(sides)))))
    centres = midpoints(walls)
    frames = []
    for placed in _blocks(markup, Kind.PLAN):
        x, y = anchor(placed) or (0.0, 0.0)
        origin, storeys = (x * scale, y * scale), parse_storeys(attributes(placed).get("PISOS", ""))
        for outline in outlines[shapely.intersects(outlines, shapely.Point(origin))]:
            inside = [wall for wall, held in zip(walls, shapely.contains(outline, centres), strict=True) if held]
            frames.append(DrawnFrame(outline, origin, storeys, inside))
    return frames
