"""Which of the drawings in model space are plans, and which storeys each one shows."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import shapely

from dxf_bridge.conventions import Storeys
from dxf_bridge.tracing.alignment import align
from dxf_bridge.tracing.geometry import Box, total_length
from dxf_bridge.tracing.inventory import Label
from dxf_bridge.tracing.titles import Title, names_a_plan, read_title, renumber_from_one
from dxf_bridge.tracing.views import View, ViewsAndNotes, find_views
from dxf_bridge.tracing.walls import DetectedWalls
from engine.messages import refusal
from engine.text import _

_MAX_TITLE_DISTANCE = 6.0
_MAX_TITLE_DISTANCE_BELOW = 14.0
"""How far under a plan its title may be, with the garden and the street drawn between them."""
_STOREY_HEIGHTS = (2.2, 4.5)


class _NearbyTitle(NamedTuple):
    title: Title
    text_height: float
    distance: float


def titled_views(found: DetectedWalls, labels: Sequence[Label], windows: Sequence[Box]) -> ViewsAndNotes:
    """The views of model space, each with the nearby text that is most likely its title."""
    titles = [(label, title) for label in labels if (title := read_title(label.text))]
    views, review_notes = find_views(found, [label.at for label, title in titles if title.is_section], windows)
    tree = shapely.STRtree([view.hull for view in views])

    def nearest(label: Label, of_a_plan: bool) -> tuple[float, int] | None:
        point, reach = shapely.Point(label.at), _MAX_TITLE_DISTANCE + 10 * label.height
        near = tree.query(point, predicate="dwithin", distance=reach).tolist()
        if of_a_plan:
            far = tree.query(point, predicate="dwithin", distance=_MAX_TITLE_DISTANCE_BELOW).tolist()
            near += [index for index in far if views[index].hull.bounds[1] > point.y and views[index].doors]
        return min(((_title_distance(views[index], point), index) for index in near), default=None)

    candidates: dict[int, list[_NearbyTitle]] = defaultdict(list)
    marks, sections = _level_marks(titles), {}
    for label, title in titles:
        if owner := nearest(label, title.storeys is not None and label not in marks):
            distance, index = owner
            if label in marks and views[index].door_arc_count < 2:
                sections[index] = Title(title.text, None, is_section=True)
            # Words inside a drawing are more often a note than its title.
            candidates[index].append(_NearbyTitle(title, round(label.height * (1.0 if distance else 0.6), 3), distance))
    for index, nearby in candidates.items():
        views[index].title = sections.get(index) or _best_title(views[index], nearby, alone=len(views) == 1)
    for label in labels:
        if names_a_plan(label.text) and (owner := nearest(label, True)):
            views[owner[1]].has_plan_title = True
    return views, review_notes


def _level_marks(titles: Sequence[tuple[Label, Title]]) -> set[Label]:
    """The names of storeys written one above another, a storey's height apart, as beside a section."""
    named = [(label, title.storeys) for label, title in titles if title.storeys]
    marks = set()
    for (lower, storeys), (upper, above) in permutations(named, 2):
        in_a_column = abs(upper.at[0] - lower.at[0]) < 1.0 and above > storeys
        if in_a_column and _STOREY_HEIGHTS[0] < upper.at[1] - lower.at[1] < _STOREY_HEIGHTS[1]:
            marks |= {lower, upper}
    # A mezzanine or a double height leaves a longer step in the column.
    column = shapely.union_all([shapely.box(x - 1, y - 6, x + 1, y + 6) for x, y in (mark.at for mark in marks)])
    return {label for label, _storeys in named if shapely.intersects_xy(column, *label.at)}


def _best_title(view: View, candidates: list[_NearbyTitle], alone: bool) -> Title | None:
    """The most likely title of a view. A plan also carries section marks, and a section the names of storeys."""
    storeys = {each.title.storeys for each in candidates} - {None}
    if view.doors > 1 or ((view.doors or view.has_openings_both_ways) and (alone or len(storeys) == 1)):
        candidates = [each for each in candidates if not each.title.is_section]
        candidates = [each for each in candidates if each.title.storeys or (each.distance and not alone)]
    elif len(storeys) > 1:
        candidates = [each for each in candidates if each.title.is_section] or candidates
    return max(candidates, key=lambda each: (each.text_height, -each.distance)).title if candidates else None


def _title_distance(view: View, point: shapely.Point) -> float:
    """A text's distance from a view, doubled unless it lies below the view and not to its right, as titles do."""
    _left, bottom, right, _top = view.hull.bounds
    return float(view.hull.distance(point)) * (1.0 if point.y <= bottom and point.x <= right else 2.0)


def assign_storeys(views: Sequence[View], requested: Sequence[Storeys], windowed: bool) -> None:
    """Gives each floor plan its storeys, as requested or else from its title, and each other view its rejection.

    With `windowed`, the drafter drew a window around each view, which says that it is a plan.
    """
    if not windowed:
        _reject_non_plans(views)
    plans = [view for view in views if view.rejection is None]
    if requested:
        _number_as_requested(plans, requested)
    else:
        _number_by_titles(plans, windowed)


def _number_as_requested(plans: Sequence[View], storeys: Sequence[Storeys]) -> None:
    if len(plans) != len(storeys):
        described = [_("one with {length:.0f} m of wall", length=plan.length) for plan in plans]
        text = _(
            "--storey was given {given} times, but the plans found are {found}: {places}. "
            "Give one for each, from left to right, or mark each plan with --window.",
            given=len(storeys),
            found=len(plans),
            places=tuple(described),
        )
        raise refusal("storeys-mismatch", text)
    for plan, span in zip(plans, storeys, strict=True):
        plan.storeys = span


def _number_by_titles(plans: Sequence[View], windowed: bool) -> None:
    titled = [(plan, plan.title) for plan in plans if plan.title and plan.title.storeys]
    for (plan, _title), span in zip(titled, renumber_from_one([title for _plan, title in titled]), strict=True):
        plan.storeys = span
    taken: set[int] = set()
    named: list[View] = []
    for plan in sorted(
        plans, key=lambda plan: (not plan.storeys, not plan.has_plan_title, -plan.doors, -round(plan.length, 2))
    ):
        if plan.storeys is not None:
            shown = set(range(plan.storeys[0], plan.storeys[1] + 1))
            if shown & taken:
                plan.rejection = _("A second drawing of storey {number}. Not traced.", number=min(shown & taken))
            else:
                taken |= shown
        elif not windowed and any(_is_a_copy(plan, other) for other in named):
            plan.rejection = _("A copy of a titled plan. If it is another storey, trace it with --window and --storey.")
        elif titled and not windowed and plan.doors < 2:
            plan.rejection = _("No title gives this drawing's storey. Trace it with --window and --storey.")
        if plan.storeys or plan.has_plan_title:
            named.append(plan)


def _is_a_copy(view: View, other: View) -> bool:
    """Whether two views show the same walls, as under furniture or wiring, perhaps rotated to fit the sheet."""
    if abs(view.length / other.length - 1) > 0.07:
        return False
    return bool(abs(view.hull.area / other.hull.area - 1) < 0.06 or align(other.walls, view.walls).share > 0.95)


def _reject_non_plans(views: Sequence[View]) -> None:
    for view in views:
        if view.title and view.title.storeys is None:
            view.rejection = _("Its title, {title}, is not that of a storey's plan. Not traced.", title=view.title.text)
    rest = [view for view in views if view.rejection is None]
    if len(rest) < 2:
        return
    main = max(
        rest,
        key=lambda view: (
            view.title is not None,
            view.has_walls_both_ways,
            view.doors,
            view.is_enclosed,
            view.has_openings_both_ways,
            view.length,
        ),
    )
    for view in rest:
        if view is not main and view.title is None and not _looks_like(view, main):
            view.rejection = _("Has no title, and does not look like a floor plan: a section or a detail? Not traced.")


def _looks_like(view: View, plan: View) -> bool:
    if view.length < 0.2 * plan.length or not view.has_walls_both_ways:
        return False
    if view.doors or view.has_plan_title:
        return True
    # An elevation's frames and mouldings have every thickness but the walls'.
    thicknesses = {wall.thickness for wall in plan.walls}
    is_built_alike = total_length(wall for wall in view.walls if wall.thickness in thicknesses) > view.length / 2
    if view.has_openings_both_ways and is_built_alike and (not plan.doors or view.is_enclosed):
        return True
    return align(plan.walls, view.walls).share > 0.7
