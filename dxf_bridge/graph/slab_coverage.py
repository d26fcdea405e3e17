"""Marks that lie off their storey's slab. A garden wall is harmless; rooms that the slab misses are not."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.graph.axes import SNAP_TOLERANCE, Axis
from dxf_bridge.graph.slabs import inner_point
from engine.messages import Message
from engine.model.geometry import CONTACT, endpoints
from engine.text import _

_MIN_ROOM = 2.0
"""The area in m² that walls must enclose beyond the slab to make a room, and not a planter or a duct."""
_MAX_UNHELD_SHARE = 0.25
"""The share of a storey's wall length that can be garden walls or the sides of a stair well."""
_REMEDY = _(
    "Extend the slab on AP-LOSA over them, with AP-VACIO where it is open to the sky, or move them to AP-DIVISORIO if "
    "they are non-structural."
)


def _reached(axes: Sequence[Axis], shape: BaseGeometry) -> list[bool]:
    reach = [axis.thickness / 2 + CONTACT for axis in axes]
    return list(shapely.dwithin(shape, shapely.linestrings(endpoints(axes)), reach).tolist())


def _length(axes: Sequence[Axis]) -> float:
    return sum(axis.length for axis in axes)


def walls_without_slab(
    outside: list[Axis], held: list[Axis], lines: list[Axis], outline: BaseGeometry, storey: int
) -> Iterator[Message]:
    """An error where the structural walls `outside` the slab show that a part of the building is not in the model.

    `lines` are all the storey's structural axes, uncut by doors and windows.
    """
    if not outside:
        return
    longest = max(outside, key=lambda axis: axis.length)
    if (room := _unroofed_room(outside, lines, outline)) is not None:
        text = _("Structural walls enclose {area:.1f} m² here that no slab covers.", area=room.area)
        at = inner_point(room)
    elif storey > 1 or _length(outside) > _MAX_UNHELD_SHARE * _length([*outside, *held]):
        text = _("{length:.1f} m of structural wall has no slab to hold its top.", length=_length(outside))
        at = longest.middle
    else:
        return
    text = _("{problem} Those walls were not checked. {remedy}", problem=text, remedy=_REMEDY)
    yield Message("error", "walls-without-slab", text, at, longest.handle)


def _unroofed_room(outside: list[Axis], lines: list[Axis], outline: BaseGeometry) -> BaseGeometry | None:
    # Drawn 1.2 m thick, walls close across a door that is only a gap in their axes.
    half = 0.6
    solid = shapely.union_all(
        [outline.buffer(SNAP_TOLERANCE), *shapely.buffer(shapely.linestrings(endpoints(lines)), half)]
    )
    loose = shapely.multilinestrings(endpoints(outside))
    holes = (shapely.Polygon(ring) for part in shapely.get_parts(solid) for ring in part.interiors)
    rooms = (hole.buffer(half, join_style="mitre").difference(outline) for hole in holes)
    bounded = [room for room in rooms if room.area >= _MIN_ROOM and shapely.dwithin(room, loose, CONTACT)]
    return max(bounded, key=shapely.area, default=None)


def walls_in_voids(walls: list[Axis], slab: BaseGeometry) -> Iterator[Message]:
    """Messages for the walls that have only voids beside them. `slab` is net of voids."""
    bare = [axis for axis, reached in zip(walls, _reached(walls, slab), strict=True) if not reached]
    for axis in bare:
        text = _("Only voids lie beside this wall. It was counted with the floor, which its bond beam must tie it to.")
        yield Message("warning", "wall-in-void", text, axis.middle, axis.handle)
    if _length(bare) > _MAX_UNHELD_SHARE * _length(walls):
        text = _(
            "{length:.1f} m of structural wall touches no slab, only voids, so the floor cannot load it as the model "
            "says. Correct the voids, or move those walls to AP-DIVISORIO.",
            length=_length(bare),
        )
        yield Message("error", "walls-without-slab", text, bare[0].middle, bare[0].handle)


def stray_marks(
    partitions: list[Axis], beams: list[Axis], outline: BaseGeometry, floor: BaseGeometry | None
) -> Iterator[Message]:
    """Warnings for partitions and beams off the slab. A partition stands on `floor`, which is None at the ground."""
    texts = {
        "partition-off-slab": _(
            "This partition lies off the slab, and its weight is still counted. Check its position."
        ),
        "beam-off-slab": _("This beam lies off the slab, and its weight is still counted. Check its position."),
    }
    shapes = (outline if floor is None else floor, outline)
    for (code, text), axes, shape in zip(texts.items(), (partitions, beams), shapes, strict=True):
        lines = shapely.linestrings(endpoints(axes))
        if shapely.covers(shape, lines).all():
            continue
        widened = shape.buffer(max(axis.thickness for axis in axes) / 2 + CONTACT, join_style="mitre")
        for axis, over in zip(axes, shapely.length(shapely.intersection(lines, widened)), strict=True):
            if over < axis.length / 2:
                yield Message("warning", code, text, axis.middle, axis.handle)
