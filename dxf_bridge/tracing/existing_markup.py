"""The markup that a drawing already holds, which tracing must neither repeat nor undo."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import shapely
from ezdxf.entities import Insert
from shapely.geometry.base import BaseGeometry

from dxf_bridge.conventions import Kind, block_kind, parse_layer, parse_storeys
from dxf_bridge.reading.entity_geometry import Point, anchor, attributes, strokes
from dxf_bridge.reading.flatten import PlacedEntity, block_name
from dxf_bridge.tracing.geometry import (
    LineIndex,
    ReviewNote,
    Wall,
    covered_length,
    midpoints,
    rows_of,
    segments,
    total_length,
)
from engine.text import fold
from engine.units import LENGTH_UNITS

_DEFAULT_THICKNESS = 0.15


class DrawnFrame(NamedTuple):
    outline: BaseGeometry
    origin: Point
    storeys: tuple[int, int] | None
    walls: list[Wall]


@dataclass(frozen=True)
class ExistingMarkup:
    walls: list[Wall]
    axes: LineIndex
    """Of walls, partitions and openings alike."""
    slabs: LineIndex
    review_notes: LineIndex
    notes: list[Point]
    frames: list[DrawnFrame]

    def is_marked_up(self, walls: Sequence[Wall]) -> bool:
        """Whether most of a plan is marked. What is missing from it then, the drafter has taken out."""
        return (
            bool(self.walls) and sum(map(covered_length, self.axes.along(walls, 0.5, 0.03))) > total_length(walls) / 2
        )

    def unmarked(self, walls: Sequence[Wall]) -> list[Wall]:
        covered = self.axes.along(walls, 1.0, 0.03)
        return [
            part
            for wall, spans in zip(walls, covered, strict=True)
            for part in (wall.without(spans, 1.25 * wall.thickness) if spans else [wall])
        ]

    def has_slab(self, area_of_plan: BaseGeometry) -> bool:
        near = self.slabs.shapes[self.slabs.tree.query(area_of_plan, predicate="dwithin", distance=2.0)]
        return bool(
            shapely.GeometryCollection(list(near)).convex_hull.intersection(area_of_plan).area > area_of_plan.area / 10
        )

    def frame_around(self, area_of_plan: BaseGeometry) -> DrawnFrame | None:
        return next((frame for frame in self.frames if frame.outline.contains(area_of_plan.centroid)), None)

    def has_review_note(self, review_note: ReviewNote) -> bool:
        place = shapely.Point(review_note.place)
        noted = any(shapely.dwithin(place, shapely.Point(note), 0.05) for note in self.notes)
        drawn = (
            lines.tree.query(place, predicate="dwithin", distance=0.05).size for lines in (self.review_notes, self.axes)
        )
        return noted or (review_note.at is None and any(drawn))


def stated_unit(markup: Sequence[PlacedEntity]) -> str | None:
    """The unit in the drawing's AP-PROYECTO block."""
    stated = (fold(attributes(placed).get("UNITS", "")) for placed in _blocks(markup, Kind.PROJECT))
    return next((unit for unit in stated if unit in LENGTH_UNITS), None)


def has_project(markup: Sequence[PlacedEntity]) -> bool:
    return bool(_blocks(markup, Kind.PROJECT))


def _blocks(markup: Sequence[PlacedEntity], kind: Kind) -> list[PlacedEntity]:
    return [p for p in markup if isinstance(p.entity, Insert) and block_kind(block_name(p.entity)) is kind]


def read_existing(markup: Sequence[PlacedEntity], scale: float, storeys: tuple[int, int] | None) -> ExistingMarkup:
    """With `storeys`, what a layer's name keeps for other storeys is left out."""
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
    axes, slabs, review_notes = (
        LineIndex(rows_of(lines)) for lines in (walls + drawn[Kind.OPENING], drawn[Kind.SLAB], drawn[Kind.DOUBT])
    )
    return ExistingMarkup(walls, axes, slabs, review_notes, notes, _frames(markup, drawn[Kind.PLAN], walls, scale))


def _frames(
    markup: Sequence[PlacedEntity], sides: Sequence[Wall], walls: Sequence[Wall], scale: float
) -> list[DrawnFrame]:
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
