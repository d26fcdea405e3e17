"""Runs the stages of tracing in order, and says what was chosen and why."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import product

import shapely
from ezdxf.document import Drawing

from dxf_bridge.conventions import Storeys, format_storeys, shared_storeys
from dxf_bridge.tracing import slabs
from dxf_bridge.tracing.existing_markup import ExistingMarkup, has_project, read_existing, stated_unit
from dxf_bridge.tracing.floor_plans import assign_storeys, titled_views
from dxf_bridge.tracing.geometry import Box, ReviewNote, Wall, total_length
from dxf_bridge.tracing.inventory import Inventory, Label
from dxf_bridge.tracing.layer_roles import Role, role_of
from dxf_bridge.tracing.line_arrays import LineIndex, midpoints
from dxf_bridge.tracing.plan_frames import TracedPlan, align_and_frame
from dxf_bridge.tracing.titles import is_open_air
from dxf_bridge.tracing.views import View
from dxf_bridge.tracing.wall_layers import choose_wall_layers, unreadable_content_warnings
from dxf_bridge.tracing.walls import DetectedWalls, split_partitions
from dxf_bridge.tracing.wireframes import refuse_wireframe
from engine.messages import InputError, Message, refusal
from engine.text import Text, _
from engine.units import LENGTH_UNITS


@dataclass(frozen=True)
class TraceOptions:
    """What the drafter states about a drawing. Whatever is left out is inferred."""

    layers: tuple[str, ...] = ()
    unit: str | None = None
    windows: tuple[Box, ...] = ()
    """A rectangle around each plan, in drawing units."""
    storeys: tuple[Storeys, ...] = ()
    """The storeys of each window, or else of each plan from left to right."""


@dataclass(frozen=True)
class Trace:
    """The markup to add to a drawing, in metres."""

    unit: str
    plans: list[TracedPlan]
    review_notes: list[ReviewNote]
    messages: list[Message]
    layer_suffix: str = ""
    needs_project_block: bool = True
    """Whether an AP-PROYECTO block is still to be added."""


@contextmanager
def gc_paused() -> Iterator[None]:
    """Pauses garbage collection. Reading and tracing make many objects and little garbage, so it only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@gc_paused()
def trace_drawing(document: Drawing, options: TraceOptions | None = None) -> Trace:
    """The markup proposed for an architect's drawing, which is not changed. Raises InputError if it has no plan."""
    options = options or TraceOptions()
    inventory = Inventory(document, options.windows)
    stated = stated_unit(inventory.markup)
    _check_options(options, stated)
    chosen, messages = choose_wall_layers(inventory, options.layers, options.unit or stated)
    layers, unit, found = chosen.layers, chosen.unit, chosen.found
    if options.unit or stated:
        messages.append(Message("info", "units-stated", _("Unit, as stated: {unit}.", unit=unit)))
    messages += unreadable_content_warnings(inventory)

    scale = LENGTH_UNITS[unit]
    refuse_wireframe(inventory, layers, scale)
    labels = inventory.labels(scale)
    windows = [(x0 * scale, y0 * scale, x1 * scale, y1 * scale) for x0, y0, x1, y1 in options.windows]
    views, notes = titled_views(found, labels, windows)
    assign_storeys(views, options.storeys, bool(windows))
    traced = [view for view in views if view.rejection is None]
    lone_storey = options.storeys[0] if len(options.storeys) == 1 and not options.windows else None
    existing = read_existing(inventory.markup, scale, lone_storey)
    for view in views:
        if view.rejection is not None and not existing.is_marked_up(view.walls):
            notes.append(ReviewNote(view.rejection, tuple(view.walls)))
            text = _("{place}: {reason}", place=_view_label(view, scale), reason=view.rejection)
            messages.append(_view_message(view, "drawing-left-out", text))
    if not traced:
        text = _("No drawing in model space is a storey's plan. Mark the plan with --window.")
        raise InputError(Message("error", "no-plan", text), *messages)

    plans = []
    for view in traced:
        plan, summary = _trace_plan(view, found, labels, scale)
        if existing.is_marked_up(plan.walls):
            text = _("{place}: already marked up, and left as it is.", place=_view_label(view, scale))
            messages.append(_view_message(view, "plan-already-marked", text))
        else:
            plans.append(_with_partitions(plan, inventory, layers, scale))
            messages += summary
    framed = len(traced) > 1 or bool(existing.frames) or bool(options.windows and options.storeys)
    if framed:
        messages += _frame_plans(plans, existing)
    elif plans and lone_storey is None:
        messages.append(Message("info", "one-plan", _("There is one plan, so its markup applies to every storey.")))
    notes += [note for plan in plans for note in plan.review_notes]
    if notes := [note for note in notes if not existing.has_review_note(note)]:
        text = _("Notes to review on layer AP-DUDA: {count}. That layer is not analysed.", count=len(notes))
        messages.append(Message("warning", "doubts", text))
    suffix = f"-P{format_storeys(lone_storey)}" if lone_storey and not framed else ""
    plans = [_only_new(plan, existing) for plan in plans]
    return Trace(unit, plans, notes, messages, suffix, not has_project(inventory.markup))


def _check_options(options: TraceOptions, stated: str | None) -> None:
    if options.unit and stated and options.unit != stated:
        text = _(
            "--units says {given}, but block AP-PROYECTO says {stated}. Correct one of them.",
            given=options.unit,
            stated=stated,
        )
        raise refusal("units-conflict", text)
    if options.windows and options.storeys and len(options.windows) != len(options.storeys):
        raise refusal("storeys-mismatch", _("Give one --storey for each --window, in the same order."))
    for index, storeys in enumerate(options.storeys):
        for earlier in options.storeys[:index]:
            if shared := shared_storeys(storeys, earlier):
                raise refusal("storey-twice", _("Storey {number} is given to two plans.", number=shared[0]))


def _trace_plan(
    view: View, found: DetectedWalls, labels: Sequence[Label], scale: float
) -> tuple[TracedPlan, list[Message]]:
    rooms = slabs.enclosed_rooms(view.walls, view.gaps, found.symbols.windows)
    walls, garden = slabs.split_garden_walls(view.walls, view.gaps, rooms)
    kept = set(walls) if garden else None
    gaps = [gap for gap in view.gaps if kept is None or all(found.walls[index] in kept for index in gap.walls)]
    closing_lines = [found.symbols.windows, found.symbols.doors] + ([] if garden else [found.faces])
    slab, guessed = slabs.slab_outline(walls, gaps, rooms, closing_lines)
    windows = [gap.span for gap in gaps if gap.window]
    plan = TracedPlan(view.storeys, walls, slab, windows=windows, review_notes=view.review_notes + garden)
    if guessed:
        text = _("The walls do not close, so the slab's outline is a guess. Correct it on AP-LOSA.")
        plan.review_notes.append(ReviewNote(text, at=(slab.centroid.x, slab.centroid.y)))
    text = _("If this space has no roof, cut it out of the slab, and remove the walls that only fence it from AP-MURO.")
    labelled = [label.at for label in labels if is_open_air(label.text) and slab.contains(shapely.Point(label.at))]
    plan.review_notes += [ReviewNote(text, at=at) for at in labelled or slabs.courtyard_points(slab, walls)]
    text = _(
        "{place}: {count} walls, {length:.1f} m in all, {thicknesses} m thick; "
        "windows: {windows}; a slab of {area:.1f} m².",
        place=_view_label(view, scale),
        count=len(walls),
        length=total_length(walls),
        thicknesses=_thicknesses(walls),
        windows=len(windows),
        area=slab.area,
    )
    messages = [_view_message(view, "plan-traced", text)]
    if total_length(wall for wall in walls if wall.layered) > total_length(walls) / 4:
        text = _("Walls are drawn with their finishes, which the thicknesses include. Narrow them to the masonry.")
        messages.append(Message("warning", "walls-layered", text))
    return plan, messages


def _thicknesses(walls: Sequence[Wall]) -> str:
    thinnest, thickest = (f"{pick(wall.thickness for wall in walls):.3g}" for pick in (min, max))
    return thinnest if thinnest == thickest else f"{thinnest}-{thickest}"


def _with_partitions(plan: TracedPlan, inventory: Inventory, layers: Sequence[str], scale: float) -> TracedPlan:
    light = [layer for layer in layers if role_of(layer) is Role.PARTITION]
    bearing = [layer for layer in layers if layer not in light]
    if light and bearing:
        faces = (LineIndex(inventory.linework(names).rows(scale)) for names in (light, bearing))
        plan.walls, plan.partitions = split_partitions(plan.walls, *faces)
    return plan


def _frame_plans(plans: Sequence[TracedPlan], existing: ExistingMarkup) -> list[Message]:
    unframed = [plan for plan in plans if plan.slab is None or existing.frame_around(plan.slab) is None]
    if not unframed:
        return []
    for plan, frame in product(unframed, existing.frames):
        if shared := shared_storeys(plan.storeys, frame.storeys):
            text = _(
                "The drawing already has a frame for storey {number}. Trace the other plan with --window and --storey.",
                number=shared[0],
            )
            raise refusal("storey-twice", text)
    messages = align_and_frame(unframed, existing.frames)
    frames = shapely.union_all([plan.frame for plan in unframed] + [frame.outline for frame in existing.frames])
    if not shapely.intersects(frames, midpoints(existing.walls)).all():
        text = _("Walls marked earlier lie outside every frame. Draw an AP-PLANTA frame and block for their plan.")
        messages.append(Message("warning", "markup-unframed", text))
    if unnumbered := [plan for plan in unframed if plan.storeys is None]:
        text = _("No title gives this plan's storey. Type it in the PISOS attribute of its AP-PLANTA block.")
        for plan in unnumbered:
            plan.review_notes.append(ReviewNote(text, at=plan.frame.bounds[:2] if plan.frame else plan.origin))
        text = _(
            "Plans whose storey is unknown: {count}. They cannot be checked until PISOS is filled in, "
            "or the architect's file is traced with one --storey for each plan, from left to right.",
            count=len(unnumbered),
        )
        messages.append(Message("warning", "storeys-unknown", text))
    return messages


def _only_new(plan: TracedPlan, existing: ExistingMarkup) -> TracedPlan:
    walls, partitions, windows = map(existing.unmarked, (plan.walls, plan.partitions, plan.windows))
    slab = None if plan.slab is None or existing.has_slab(plan.slab) else plan.slab
    return replace(plan, walls=walls, partitions=partitions, windows=windows, slab=slab)


def _view_label(view: View, scale: float) -> Text:
    """A view's title and position, in the drawing's own coordinates, which the drafter can type to get there."""
    x, y = view.hull.centroid.x / scale, view.hull.centroid.y / scale
    if view.title and view.rejection is None:
        return _("{title}, at ({x:.1f}, {y:.1f})", title=view.title.text, x=x, y=y)
    return _("The drawing at ({x:.1f}, {y:.1f})", x=x, y=y)


def _view_message(view: View, code: str, text: Text) -> Message:
    return Message("info", code, text, storey=view.storeys[0] if view.storeys and view.rejection is None else None)
