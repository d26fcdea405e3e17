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

_REACH = 0.35
"""Metres from an axis within which a fill is that wall's or that opening's."""
_BLOCK_REACH = 1.5
_MOST_BARE = 0.1


@dataclass(frozen=True)
class Fill:
    kind: Kind
    layer: str
    handle: str
    rings: tuple[tuple[Point, ...], ...]


def read_fill(placed: PlacedEntity, kind: Kind) -> Fill:
    assert isinstance(placed.entity, Hatch)
    rings = (
        tuple(world(placed, point) for point in outline.flattening(1e9, segments=4))
        for outline in paths.from_hatch(placed.entity)
    )
    return Fill(kind, placed.layer, placed.handle, tuple(ring for ring in rings if len(ring) > 2))


def _area(fill: Fill) -> shapely.Geometry:
    area: shapely.Geometry = shapely.Polygon()
    for ring in fill.rings:
        area = area.symmetric_difference(shapely.make_valid(shapely.Polygon(ring)).buffer(0))
    return area


def _reach_of(points: tuple[Point, ...]) -> shapely.Geometry:
    if len(points) == 1:
        return shapely.Point(points[0]).buffer(_BLOCK_REACH)
    shape = shapely.LineString(points) if len(points) == 2 else shapely.make_valid(shapely.Polygon(points))
    return shape.buffer(_REACH)


def report_fills(fills: list[Fill], marked: Iterable[tuple[Kind, tuple[Point, ...]]]) -> Iterator[Message]:
    """All is in metres."""
    kinds = {fill.kind for fill in fills}
    near = [(kind, _reach_of(points)) for kind, points in marked if kind in kinds]
    covered = {kind: shapely.union_all([shape for other, shape in near if other is kind]) for kind in kinds}
    for fill in fills:
        area, at = _area(fill), fill.rings[0][0] if fill.rings else None
        if area.difference(covered[fill.kind]).area <= _MOST_BARE * area.area:
            text = _("A {entity} on layer {layer} is not markup, and was not used.", entity="HATCH", layer=fill.layer)
            yield Message("warning", "entity-unused", text, at, fill.handle)
        else:
            text = _(
                "A hatch on layer {layer} is not markup, and was not used. Draw the line or the outline that it "
                "stands for.",
                layer=fill.layer,
            )
            yield Message("error", "entity-unused", text, at, fill.handle)
