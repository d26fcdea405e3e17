"""Hatches on markup layers. One that fills other markup is decoration; one that stands alone was meant as markup."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import shapely
from ezdxf import path as paths
from ezdxf.entities import Hatch

from dxf_bridge.conventions import Kind
from dxf_bridge.reading.entity_geometry import Point, world
from dxf_bridge.reading.flatten import PlacedEntity
from engine.messages import Message
from engine.text import _

_LINE_MARGIN = 0.35
"""The distance from an axis, in metres, within which a hatch belongs to that wall or opening."""
_BLOCK_MARGIN = 1.5
_MAX_UNCOVERED_SHARE = 0.1


@dataclass(frozen=True)
class MarkupHatch:
    """A hatch on a markup layer, with its boundary loops."""

    kind: Kind
    layer: str
    handle: str
    rings: tuple[tuple[Point, ...], ...]


def read_hatch(placed: PlacedEntity, kind: Kind) -> MarkupHatch:
    """The boundary of a HATCH entity, in world coordinates and drawing units."""
    assert isinstance(placed.entity, Hatch)
    rings = (
        tuple(world(placed, point) for point in outline.flattening(1e9, segments=4))
        for outline in paths.from_hatch(placed.entity)
    )
    return MarkupHatch(kind, placed.layer, placed.handle, tuple(ring for ring in rings if len(ring) > 2))


def _area(hatch: MarkupHatch) -> shapely.Geometry:
    area: shapely.Geometry = shapely.Polygon()
    for ring in hatch.rings:
        area = area.symmetric_difference(shapely.make_valid(shapely.Polygon(ring)).buffer(0))
    return area


def _surroundings(points: tuple[Point, ...]) -> shapely.Geometry:
    if len(points) == 1:
        return shapely.Point(points[0]).buffer(_BLOCK_MARGIN)
    shape = shapely.LineString(points) if len(points) == 2 else shapely.make_valid(shapely.Polygon(points))
    return shape.buffer(_LINE_MARGIN)


def report_hatches(hatches: list[MarkupHatch], marked: Iterable[tuple[Kind, tuple[Point, ...]]]) -> Iterator[Message]:
    """A warning for each hatch that fills other markup, and an error for each that stands alone. In metres."""
    kinds = {hatch.kind for hatch in hatches}
    near = [(kind, _surroundings(points)) for kind, points in marked if kind in kinds]
    covered = {kind: shapely.union_all([shape for other, shape in near if other is kind]) for kind in kinds}
    for hatch in hatches:
        area, at = _area(hatch), hatch.rings[0][0] if hatch.rings else None
        if area.difference(covered[hatch.kind]).area <= _MAX_UNCOVERED_SHARE * area.area:
            text = _("A {entity} on layer {layer} is not markup, and was not used.", entity="HATCH", layer=hatch.layer)
            yield Message("warning", "entity-unused", text, at, hatch.handle)
        else:
            text = _(
                "A hatch on layer {layer} is not markup, and was not used. Draw the line or the outline that it "
                "stands for.",
                layer=hatch.layer,
            )
            yield Message("error", "entity-unused", text, at, hatch.handle)
