"""Marks drawn twice and not quite in line, which would otherwise both count."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from dxf_bridge import markup
from dxf_bridge.graph.axes import MAX_FACE_SPACING, SNAP_TOLERANCE, Axis, near_pairs
from dxf_bridge.graph.network import clusters
from engine.messages import Message
from engine.model.geometry import CONTACT, EPSILON, Point
from engine.text import _

_MIN_CORNER = math.sin(math.radians(15))
"""Walls that meet at a sharper angle share over four thicknesses of section, which no corner of a building does."""
_SHARP_CORNER = math.sin(math.radians(30))
"""Up to this angle, a wall with over a third of its length within another is a copy of it too."""
_MIN_COPIED_WALLS = 3


def _run_within(axis: Axis, other: Axis, reach: float) -> tuple[float, Point]:
    """The length of `axis` along which `other` lies within reach, and the middle of that stretch."""
    (first, first_aside), (last, last_aside) = sorted((axis.locate(other.start), axis.locate(other.end)))
    low, high = max(first, 0.0), min(last, axis.length)
    slope = (last_aside - first_aside) / max(last - first, EPSILON)
    if abs(slope) > EPSILON:
        enters, leaves = sorted(first + (side - first_aside) / slope for side in (-reach, reach))
        low, high = max(low, enters), min(high, leaves)
    elif abs(first_aside) > reach:
        high = low
    return high - low, axis.point_at((low + high) / 2)


def overlapping_pairs(axes: list[Axis], bare_lines_apart: float = 0.0) -> Iterator[tuple[int, int, Point]]:
    """The pairs of axes that run along each other, parallel or skew, with their bodies in the same space."""
    if len(axes) < 2:
        return
    pairs = np.array(near_pairs(axes, axes, max(bare_lines_apart, *(axis.thickness for axis in axes))))
    along = np.array([axis.direction for axis in axes])
    one, two = along[pairs[:, 0]], along[pairs[:, 1]]
    sines = np.abs(one[:, 0] * two[:, 1] - one[:, 1] * two[:, 0])
    sharp = (pairs[:, 0] < pairs[:, 1]) & (sines < _SHARP_CORNER)
    for (index, other_index), sine in zip(pairs[sharp].tolist(), sines[sharp].tolist(), strict=True):
        axis, other = axes[index], axes[other_index]
        apart = (axis.thickness + other.thickness) / 2
        is_bare = not (axis.has_width or other.has_width) and sine < _MIN_CORNER
        run, at = _run_within(axis, other, max(apart - SNAP_TOLERANCE, bare_lines_apart * is_bare))
        if run > 2 * apart + EPSILON and (sine < _MIN_CORNER or 3 * run > min(axis.length, other.length)):
            yield index, other_index, at


def duplicate_walls(axes: list[Axis], structural: Sequence[bool], told: set[str | None]) -> Iterator[Message]:
    """An error where a structural wall would count twice or may be a partition, and a warning for two partitions.

    `told` are the handles of walls already reported as lying side by side.
    """
    for index, other_index, at in overlapping_pairs(axes, MAX_FACE_SPACING):
        axis, other = axes[index], axes[other_index]
        count, name = structural[index] + structural[other_index], other.handle or "—"
        apart = (axis.thickness + other.thickness) / 2
        if count == 2 and axis.handle not in told:
            text = _(
                "This wall and another, {other}, run along each other, so their section would count twice. Erase the "
                "copy, or draw one axis for the stretch that they share.",
                other=name,
            )
            yield Message("error", "walls-overlap", text, at, axis.handle)
        elif count == 2 or _run_within(axis, other, apart - SNAP_TOLERANCE)[0] <= 2 * apart:
            continue
        elif count == 1:
            text = _(
                "A structural wall and a partition take up the same space; the other is {other}. Erase one of them.",
                other=name,
            )
            yield Message("error", "walls-overlap", text, at, axis.handle)
        else:
            text = _(
                "This partition and another, {other}, take up the same space. The weight of both is counted.",
                other=name,
            )
            yield Message("warning", "partitions-overlap", text, at, axis.handle)


def duplicate_beams(beams: list[Axis]) -> Iterator[Message]:
    """A warning for each two drawn beams that take up the same space."""
    for index, other_index, at in overlapping_pairs(beams):
        text = _(
            "This beam and another, {other}, take up the same space. Both count: erase the copy.",
            other=beams[other_index].handle or "—",
        )
        yield Message("warning", "beams-overlap", text, at, beams[index].handle)


def _share_a_storey(first: markup.Mark, second: markup.Mark) -> bool:
    return not (first.span and second.span) or (first.span[0] <= second.span[1] and second.span[0] <= first.span[1])


def duplicate_tie_columns(marks: list[markup.TieColumn]) -> Iterator[Message]:
    """A note for each tie-column that nearly coincides with another of its storey, and so counts once."""
    for group in clusters([mark.at for mark in marks]) if marks else ():
        members = [marks[index] for index in group]
        for index, mark in enumerate(members):
            if any(_share_a_storey(mark, earlier) for earlier in members[:index]):
                yield Message("info", "repair", _("This is drawn twice, and counts once."), mark.at, mark.handle)


def duplicate_slabs(slabs: list[markup.Slab], walls: list[markup.Wall]) -> Iterator[Message]:
    """A message for each slab over a shifted copy of itself. It is an error if walls were copied too."""
    alike: dict[object, list[markup.Slab]] = {}
    for slab in slabs:
        left, bottom = min(slab.outline)
        shape = frozenset((round(x - left, 3), round(y - bottom, 3)) for x, y in slab.outline)
        alike.setdefault((slab.type, shape), []).append(slab)
    for first, second in (pair for group in alike.values() for pair in combinations(group, 2)):
        shift = np.subtract(min(second.outline), min(first.outline))
        if not _share_a_storey(first, second) or len(first.outline) < 3 or np.hypot(*shift) <= CONTACT:
            continue
        one, two = (shapely.make_valid(shapely.Polygon(slab.outline)) for slab in (first, second))
        if 4 * one.intersection(two).area <= one.area:
            continue
        text = _(
            "This slab is a copy of another, {other}, and lies {distance:.2f} m off it.",
            other=first.handle or "—",
            distance=float(np.hypot(*shift)),
        )
        if _copied([wall for wall in walls if _share_a_storey(wall, second)], shift) >= _MIN_COPIED_WALLS:
            text = _("{problem} So do its walls, which would count twice. Erase one copy of the plan.", problem=text)
            yield Message("error", "plan-doubled", text, second.place, second.handle)
        else:
            text = _("{problem} What they cover together was taken as the slab.", problem=text)
            yield Message("warning", "slab-doubled", text, second.place, second.handle)


def _copied(walls: list[markup.Wall], shift: np.ndarray) -> int:
    """How many walls have their like at this shift."""
    ends = np.array([(wall.start, wall.end) for wall in walls]).reshape(-1, 2, 2)
    here, there = ({frozenset(map(tuple, pair)) for pair in each.round(3).tolist()} for each in (ends, ends + shift))
    return len(here & there)
