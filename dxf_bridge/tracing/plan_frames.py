"""Aligns the storeys' plans: their common point, their frames, and slabs that also carry the storey above."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import shapely
from shapely.affinity import translate

from dxf_bridge.conventions import Storeys
from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.alignment import align
from dxf_bridge.tracing.existing_markup import DrawnFrame
from dxf_bridge.tracing.geometry import ReviewNote, Wall
from dxf_bridge.tracing.line_arrays import convex_hull_of
from dxf_bridge.tracing.slabs import simple_outline
from engine.messages import Message, refusal
from engine.text import _

_FRAME_MARGINS = (1.0, 0.5, 0.2, 0.02)
_MIN_ALIGNED_SHARE = 0.5
_AMBIGUOUS_ALIGNMENT = _("The plans' alignment is uncertain. Put each AP-PLANTA block on the same point.")


@dataclass
class TracedPlan:
    """The markup proposed for one plan, in metres and in that plan's own place."""

    storeys: Storeys | None
    walls: list[Wall]
    slab: shapely.Polygon | None
    partitions: list[Wall] = field(default_factory=list)
    windows: list[Wall] = field(default_factory=list)
    review_notes: list[ReviewNote] = field(default_factory=list)
    origin: Point | None = None
    frame: shapely.Polygon | None = None

    @property
    def corners(self) -> list[Point]:
        """The corners of the slab and the end points of every axis."""
        slab = [(x, y) for x, y in shapely.get_coordinates(self.slab).tolist()]
        return slab + [end for wall in self.walls + self.partitions + self.windows for end in (wall.start, wall.end)]


def align_and_frame(plans: Sequence[TracedPlan], drawn: Sequence[DrawnFrame]) -> list[Message]:
    """Gives each plan its origin and frame, in step with the frames that the drawing already has."""
    ordered = sorted(plans, key=lambda plan: plan.storeys or (10**6, 0))
    known = [TracedPlan(frame.storeys, frame.walls, None, origin=frame.origin) for frame in drawn if frame.walls]
    messages = []
    for plan in ordered:
        if known:
            number = plan.storeys[0] if plan.storeys else 0
            nearest = min(known, key=lambda other: abs((other.storeys or (0, 0))[1] - number + 0.5))
            messages.append(_align_origin(plan, nearest))
        else:
            plan.origin = _lowest_corner(plan)
        known.append(plan)
    own_slabs = [plan.slab for plan in ordered]
    for lower, upper in pairwise(ordered):
        _extend_slab_under_overhang(lower, upper)
    if not drawn:
        _keep_origins_inside(ordered)
    if _assign_frames(ordered, drawn):
        return messages
    for plan, slab in zip(ordered, own_slabs, strict=True):
        if plan.slab is not slab:
            text = _("The storey above overhangs this slab, and the plans lie too close to draw that. Move them apart.")
            plan.slab = slab
            plan.review_notes.append(ReviewNote(text, at=plan.origin))
    if _assign_frames(ordered, drawn):
        return messages
    for plan in ordered:
        if plan.origin and not convex_hull_of(plan.corners).intersects(shapely.Point(plan.origin)):
            plan.origin = _lowest_corner(plan)
            plan.review_notes.append(ReviewNote(_AMBIGUOUS_ALIGNMENT, at=plan.origin))
    if _assign_frames(ordered, drawn):
        return messages
    raise refusal("frames-overlap", _("The plans lie too close to each other to be framed. Move them apart."))


def _lowest_corner(plan: TracedPlan) -> Point:
    return min((end for wall in plan.walls + plan.partitions for end in (wall.start, wall.end)), key=sum)


def _align_origin(plan: TracedPlan, base: TracedPlan) -> Message:
    assert base.origin is not None
    (dx, dy), share, ambiguous = align(base.walls + base.partitions, plan.walls + plan.partitions)
    plan.origin = (base.origin[0] + dx, base.origin[1] + dy)
    text = _(
        "Plans aligned: one lies ({dx:.2f}, {dy:.2f}) m from the other, and {share:.0%} of its walls match.",
        dx=round(dx, 2) + 0.0,
        dy=round(dy, 2) + 0.0,
        share=share,
    )
    if is_uncertain := ambiguous or share < _MIN_ALIGNED_SHARE:
        plan.review_notes.append(ReviewNote(_AMBIGUOUS_ALIGNMENT, at=plan.origin))
    storey = plan.storeys[0] if plan.storeys else None
    return Message("warning" if is_uncertain else "info", "plans-aligned", text, storey=storey)


def _extend_slab_under_overhang(lower: TracedPlan, upper: TracedPlan) -> None:
    """Extends a storey's slab, which is the floor of the next, under whatever overhangs it."""
    if lower.storeys and upper.storeys and lower.storeys[1] + 1 == upper.storeys[0] and lower.slab and upper.slab:
        assert lower.origin is not None and upper.origin is not None
        above = translate(upper.slab, lower.origin[0] - upper.origin[0], lower.origin[1] - upper.origin[1])
        if above.intersects(lower.slab) and above.difference(lower.slab.buffer(0.05)).area > 0.05:
            lower.slab = simple_outline(lower.slab.union(above))


def _keep_origins_inside(plans: Sequence[TracedPlan]) -> None:
    """Moves the common point to a corner that every plan covers, since a small upper storey has a small frame."""
    hulls = [convex_hull_of(plan.corners) for plan in plans]
    origins = [plan.origin or (0.0, 0.0) for plan in plans]
    smallest = min(range(len(plans)), key=lambda index: hulls[index].area)
    common = shapely.intersection_all([translate(hull, -x, -y) for hull, (x, y) in zip(hulls, origins, strict=True)])
    x0, y0 = origins[smallest]
    ends = [(x - x0, y - y0) for wall in plans[smallest].walls for x, y in (wall.start, wall.end)]
    is_inside = common.intersects(shapely.Point(0, 0))
    if not is_inside and (inside := [end for end in ends if common.intersects(shapely.Point(end))]):
        dx, dy = min(inside, key=sum)
        for plan, (x, y) in zip(plans, origins, strict=True):
            plan.origin = (x + dx, y + dy)


def _assign_frames(plans: Sequence[TracedPlan], drawn: Sequence[DrawnFrame]) -> bool:
    """Gives the plans the widest frames that do not meet, if there are any."""
    hulls = [convex_hull_of([*plan.corners, plan.origin or plan.corners[0]]) for plan in plans]
    for shapes in ([hull.envelope for hull in hulls], hulls):
        for margin in _FRAME_MARGINS:
            frames = [shape.buffer(margin, join_style="mitre") for shape in shapes]
            others = shapely.STRtree(frames + [frame.outline for frame in drawn])
            if others.query(frames, predicate="intersects").shape[1] == len(frames):
                for plan, frame in zip(plans, frames, strict=True):
                    plan.frame = frame
                return True
    return False
