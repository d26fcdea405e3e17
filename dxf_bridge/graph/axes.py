"""Cleans one storey's axes: collinear pieces become one, and ends that nearly meet do."""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import shapely

from engine.messages import Message, refusal
from engine.model.geometry import CONTACT, EPSILON, Point, Segment, endpoints
from engine.text import Text, _

SNAP_TOLERANCE = 0.02
"""The widest gap in an axis that is closed as a drafting slip. A wider one is a door."""
PARALLEL = math.sin(math.radians(3))
_MIN_REPORTED_MOVE = 1e-4
MAX_FACE_SPACING = 0.31
"""The distance within which two lines without width may be the faces of one wall."""


@dataclass(frozen=True)
class Axis(Segment):
    """The centre line of a wall or a beam, with its thickness and its mark's handle."""

    thickness: float
    kind: Hashable
    """Its type of wall. Two axes join only if their kinds and their thicknesses are equal."""
    handle: str | None = None
    has_width: bool = True
    """False for a bare line, which takes its type's thickness and might be a face."""
    line: int = 0
    """The index of its wall line in the storey, which the pieces cut from it keep."""

    def between(self, first: float, last: float) -> "Axis":
        """The part of its line between two distances from its start."""
        return replace(self, start=self.point_at(first), end=self.point_at(last))

    def covered_by(self, other: Segment, reach: float) -> tuple[float, float] | None:
        """The stretch of this axis's line along which a parallel segment lies within reach, unclipped."""
        (first, first_aside), (last, last_aside) = sorted((self.locate(other.start), self.locate(other.end)))
        if abs(last_aside - first_aside) > max(PARALLEL * other.length, min(SNAP_TOLERANCE, other.length / 4)):
            return None
        middle = (max(first, 0) + min(last, self.length)) / 2
        aside = float(np.interp(middle, (first, last), (first_aside, last_aside)))
        return (first, last) if abs(aside) <= reach + EPSILON else None


def offset_tolerance(*thicknesses: float) -> float:
    """The offset within which two parallel axes are the same wall, drawn loosely."""
    return min(max(thicknesses) / 2, CONTACT)


def oriented(start: Point, end: Point) -> tuple[Point, Point]:
    """The two ends in order from left to right, or upward if the line is nearer to vertical."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    return (start, end) if (dx if abs(dx) >= abs(dy) - EPSILON else dy) > 0 else (end, start)


def near_pairs(first: list[Axis], second: list[Axis], reach: float) -> list[list[int]]:
    """The indices of each axis of `first` and each of `second` that lie within reach of one another."""
    tree = shapely.STRtree(shapely.linestrings(endpoints(second)))
    return sorted(tree.query(shapely.linestrings(endpoints(first)), "dwithin", reach + EPSILON).T.tolist())


def clean_axes(axes: list[Axis], messages: list[Message]) -> list[Axis]:
    """The axes with collinear pieces merged and ends snapped. Each repair is added to `messages`."""
    # Ends drawn out to a crossing wall may come to touch a collinear one, so merging comes twice.
    return merge_collinear(_snap_ends(merge_collinear(axes, messages), messages), messages)


def merge_collinear(axes: list[Axis], messages: list[Message]) -> list[Axis]:
    """The axes with collinear, touching pieces joined along the line of the longest."""
    turned = (replace(axis, start=ends[0], end=ends[1]) for axis in axes for ends in [oriented(axis.start, axis.end)])
    axes = sorted(turned, key=lambda axis: (-round(axis.length, 6), axis.start, axis.end))
    neighbours = defaultdict(list)
    for first, second in near_pairs(axes, axes, CONTACT + SNAP_TOLERANCE):
        neighbours[first].append(second)
    taken: set[int] = set()
    merged = []
    for index, line in enumerate(axes):
        if index in taken:
            continue
        taken.add(index)
        group = [index]
        for member in group:
            for other in neighbours[member]:
                if other not in taken and _continues(line, axes[member], axes[other]):
                    taken.add(other)
                    group.append(other)
        merged += [line] if len(group) == 1 else _project_onto(line, [axes[member] for member in group], messages)
    return sorted(merged, key=lambda axis: (axis.start, axis.end))


def _continues(line: Axis, member: Axis, other: Axis) -> bool:
    reach = offset_tolerance(member.thickness, other.thickness)
    if max(abs(line.locate(end)[1]) for end in (other.start, other.end)) > reach + EPSILON:
        return False
    stretch = member.covered_by(other, reach)
    if stretch is None:
        return False
    overlap = min(stretch[1], member.length) - max(stretch[0], 0)
    # Unlike walls that only touch end to end keep their own lines, as when their faces are flush.
    return overlap > CONTACT or (
        (member.kind, member.thickness) == (other.kind, other.thickness) and overlap >= -SNAP_TOLERANCE - EPSILON
    )


def _project_onto(line: Axis, group: list[Axis], messages: list[Message]) -> list[Axis]:
    spans = [sorted(line.locate(end)[0] for end in (axis.start, axis.end)) for axis in group]
    stretches = sorted(
        ((span[0], span[1], axis) for span, axis in zip(spans, group, strict=True)), key=lambda item: item[:2]
    )
    first, last, kept = stretches[0]
    for axis in group:
        aside = max(abs(line.locate(end)[1]) for end in (axis.start, axis.end))
        if aside > _MIN_REPORTED_MOVE:
            messages.append(
                repair_note(
                    _("This axis was moved {distance:.1f} mm into line with its neighbour.", distance=aside * 1000),
                    axis.middle,
                    axis,
                )
            )
    for start, end, axis in stretches[1:]:
        if (axis.kind, axis.thickness) != (kept.kind, kept.thickness):
            text = _(
                "Two walls of different kind or thickness are drawn in the same place; the other is {other}.",
                other=kept.handle or "—",
            )
            raise refusal("walls-overlap", text, line.point_at(start), axis.handle)
        if start > last + _MIN_REPORTED_MOVE:
            messages.append(
                repair_note(
                    _("A gap of {distance:.1f} mm in this axis was closed.", distance=(start - last) * 1000),
                    line.point_at(start),
                    axis,
                )
            )
        elif start < last - _MIN_REPORTED_MOVE:
            messages.append(repair_note(_("This axis overlaps another, and counts once."), axis.middle, axis))
        last = max(last, end)
    return [replace(line.between(first, last), handle=kept.handle)]


def intersection(axis: Segment, other: Segment) -> tuple[float, float] | None:
    """Where two lines cross, as a distance along each. None if they are parallel."""
    (first, first_aside), (last, last_aside) = axis.locate(other.start), axis.locate(other.end)
    if abs(first_aside - last_aside) <= PARALLEL * other.length:
        return None
    share = first_aside / (first_aside - last_aside)
    return first + (last - first) * share, other.length * share


def _snap_ends(axes: list[Axis], messages: list[Message]) -> list[Axis]:
    """An end within the body of a crossing wall moves along its own line to that wall's axis."""
    moves: dict[tuple[int, int], float] = {}
    for index, other_index in near_pairs(
        axes, axes, 1.5 * (max((axis.thickness for axis in axes), default=0) / 2 + SNAP_TOLERANCE)
    ):
        axis, other = axes[index], axes[other_index]
        if (place := intersection(axis, other)) is None:
            continue
        slack = axis.thickness / 2 + SNAP_TOLERANCE + EPSILON
        for side, distance in enumerate((0.0, axis.length)):
            move = place[0] - distance
            reach = min(other.thickness / 2 + SNAP_TOLERANCE, axis.length / 3) + EPSILON
            if (
                abs(move) <= reach
                and -slack <= place[1] <= other.length + slack
                and abs(move) < abs(moves.get((index, side), math.inf))
            ):
                moves[index, side] = move
    met = []
    for index, axis in enumerate(axes):
        start, end = (
            move if abs(move) > 1e-8 else 0.0 for move in (moves.get((index, 0), 0.0), moves.get((index, 1), 0.0))
        )
        met.append(axis.between(start, axis.length + end) if start or end else axis)
        for move, at in ((start, axis.start), (end, axis.end)):
            if abs(move) > _MIN_REPORTED_MOVE:
                messages.append(
                    repair_note(
                        _(
                            "This end was moved {distance:.1f} mm to meet the wall that crosses it.",
                            distance=abs(move) * 1000,
                        ),
                        at,
                        axis,
                    )
                )
    return met


def refuse_overlapping_bodies(axes: list[Axis], messages: list[Message]) -> None:
    """Refuses parallel walls that share space, and reports two that may be the faces of one wall."""
    thickest = max((axis.thickness for axis in axes), default=0)
    for index, other_index in near_pairs(axes, axes, max(thickest + SNAP_TOLERANCE, MAX_FACE_SPACING)):
        axis, other = axes[index], axes[other_index]
        apart = (axis.thickness + other.thickness) / 2
        reach = max(apart + SNAP_TOLERANCE / 2, 0.0 if axis.has_width or other.has_width else MAX_FACE_SPACING)
        stretch = axis.covered_by(other, reach) if index < other_index else None
        if stretch and min(stretch[1], axis.length) - max(stretch[0], 0) > 2 * apart:
            at = axis.point_at((min(stretch[1], axis.length) + max(stretch[0], 0)) / 2)
            if axis.covered_by(other, apart - SNAP_TOLERANCE):
                text = _(
                    "This wall and a parallel one, {other}, take up the same space. Draw one axis for each wall.",
                    other=other.handle or "—",
                )
                raise refusal("walls-overlap", text, at, axis.handle)
            text = _(
                "Two walls lie side by side here. If these lines are the two faces of one wall, draw its axis alone; "
                "if they are two walls with a joint between them, draw them as polylines with width."
            )
            messages.append(Message("error", "walls-touch", text, at, axis.handle))


def repair_note(text: Text, at: Point, axis: Axis) -> Message:
    """The note that records a repair made to an axis."""
    return Message("info", "repair", text, at, axis.handle)


def remainder(axis: Axis, stretches: list[tuple[float, float]]) -> list[Axis]:
    """What is left of an axis once these stretches are taken out."""
    if not stretches:
        return [axis]
    left, reached = [], 0.0
    for first, last in [*sorted(stretches), (axis.length, axis.length)]:
        if min(first, axis.length) - reached > SNAP_TOLERANCE:
            left.append(axis.between(reached, min(first, axis.length)))
        reached = max(reached, last)
    return left
