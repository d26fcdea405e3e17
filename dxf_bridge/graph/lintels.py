"""How far a storey's lintels run beyond their doors and windows to reach a structural wall."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dxf_bridge.graph.axes import SNAP_TOLERANCE, Axis, intersection
from engine.analysis.discontinuous_walls import MAX_BRIDGED_GAP, MIN_DISCONTINUOUS_LENGTH
from engine.messages import Message
from engine.model.geometry import CONTACT, EPSILON, Segment, endpoints
from engine.text import _


def _stretches(axis: Axis, others: Sequence[Segment]) -> list[tuple[float, float]]:
    """Where the segments that lie in this axis's line and touch it start and end, as distances along it."""
    found = (axis.covered_by(other, axis.thickness / 2 + CONTACT / 2) for other in others)
    return [each for each in found if each and each[0] <= axis.length + SNAP_TOLERANCE and each[1] >= -SNAP_TOLERANCE]


def _with_stretches(axes: list[Axis], others: Sequence[Segment]) -> Iterator[tuple[Axis, list[tuple[float, float]]]]:
    """Each axis that any of `others` touches in line, with their stretches."""
    tree = shapely.STRtree(shapely.linestrings(endpoints(others if axes else ())))
    for axis in axes:
        near = tree.query(_line(axis), "dwithin", axis.thickness / 2 + CONTACT).tolist()
        if found := _stretches(axis, [others[index] for index in near]):
            yield axis, found


def lintel_axes(openings: list[Axis], short: list[Axis], discontinuous: list[Axis]) -> list[Axis]:
    """The pieces of lintel. It runs on over a pier too short to hold it, and over wall that bridges a gap below."""
    pieces = [*short, *openings]
    return pieces + [
        axis for axis, _met in _with_stretches(discontinuous, pieces) if axis.length <= MAX_BRIDGED_GAP + 1e-3
    ]


def spans_to_supports(beams: list[Axis], openings: list[Axis], walls: list[Axis], outline: BaseGeometry) -> list[Axis]:
    """The pieces that carry a lintel's free end across a gap in the axes, to the next wall or lintel."""
    lintels = [beam for beam in beams if beam.handle is None]
    if not openings or not lintels:
        return []
    supports = [*walls, *beams]
    tree, ends = shapely.STRtree(shapely.linestrings(endpoints(supports))), endpoints(lintels).reshape(-1, 2)
    reach = max(axis.thickness for axis in supports) / 2 + CONTACT
    # Each end touches its own lintel.
    is_free = np.bincount(tree.query(shapely.points(ends), "dwithin", reach)[0], minlength=len(ends)) == 1
    pieces = []
    for index in np.nonzero(is_free)[0].tolist():
        lintel = lintels[index // 2]
        first, last = (lintel.length, lintel.length + MAX_BRIDGED_GAP) if index % 2 else (0, -MAX_BRIDGED_GAP)
        ray = lintel.between(first, last)
        near = [supports[other] for other in tree.query(_line(ray), "dwithin", CONTACT).tolist()]
        gap = min((_distance_to(ray, other) for other in near if other is not lintel), default=np.inf)
        if gap <= MAX_BRIDGED_GAP + 1e-3 and _stretches(lintel, openings):
            piece = ray.between(0, gap)
            pieces += [piece] if outline.buffer(reach).covers(_line(piece)) else []
    return pieces


def _line(axis: Axis) -> shapely.LineString:
    return shapely.LineString([axis.start, axis.end])


def _distance_to(ray: Axis, other: Axis) -> float:
    """How far along the ray the other axis begins or crosses it."""
    met = intersection(ray, other)
    distance = met[0] if met else min(ray.locate(end)[0] for end in (other.start, other.end))
    return distance if distance > SNAP_TOLERANCE else np.inf


def piers_on_lintels(discontinuous: list[Axis], openings: list[Axis], below: Sequence[Segment]) -> Iterator[Message]:
    """A warning for each pier between two `openings` that stands on nothing but the lintel of an opening `below`."""
    piers = [axis for axis, beside in _with_stretches(discontinuous, openings) if len(beside) > 1]
    for axis, under in _with_stretches(piers, below):
        is_on_one = any(first <= SNAP_TOLERANCE and last >= axis.length - SNAP_TOLERANCE for first, last in under)
        if is_on_one and axis.length >= MIN_DISCONTINUOUS_LENGTH - EPSILON:
            text = _(
                "This pier stands on a lintel, which is not checked. The model spans the slab over the pier. Design "
                "the lintel for the slab load that the pier will take as built."
            )
            yield Message("warning", "pier-on-lintel", text, axis.middle, axis.handle)
