"""Turns the sorted entities into markup: in metres, with their storeys, in the place of storey 1's plan."""

import math
from dataclasses import replace
from statistics import median

import shapely

from dxf_bridge import markup
from dxf_bridge.conventions import Kind, LayerName
from dxf_bridge.markup import Mark, Markup
from dxf_bridge.reading.elevations import report_levels
from dxf_bridge.reading.hatches import report_fills
from dxf_bridge.reading.hidden_markup import report_hidden
from dxf_bridge.reading.items import Entities, Item
from dxf_bridge.reading.outlines import Trail, close_outlines
from dxf_bridge.reading.plan_frames import Frame, find_frames, frame_of, in_first_plan, shifted
from dxf_bridge.reading.units import Sizes, check_units, infer_units
from engine.messages import InputError, Message, refusal
from engine.model.geometry import Point
from engine.text import _
from engine.units import LENGTH_UNITS, M, size_of_named, split_quantity

_WIDEST_OPENING = 15.0
_MAX_CAUSES = 20
_CLOSING = 0.02
"""Metres by which the sides of an outline may miss one another."""
_ROUGH_CLOSING = 0.01
_AXES = (Kind.WALL, Kind.PARTITION, Kind.BEAM)
_OPENING_TAGS = {"width": ("ANCHO", "WIDTH"), "height": ("ALTO", "HEIGHT"), "sill": ("ANTEPECHO", "SILL")}
_WALL_LINES: dict[Kind, type[markup.Wall | markup.Possible]] = {
    Kind.WALL: markup.Wall,
    Kind.PARTITION: markup.Partition,
    Kind.CHANGE: markup.Change,
    Kind.POSSIBLE: markup.Possible,
}
_PLAIN_LINES = {
    Kind.LOCKED: markup.Locked,
    Kind.CONTINUOUS: markup.Continuous,
    Kind.BEAM: markup.Beam,
    Kind.OPENING: markup.Opening,
}


def require_markup(entities: Entities) -> None:
    if not entities.of(Kind.WALL):
        text = _("The drawing has no walls marked up. Draw their axes on layer AP-MURO, or start with aparejo trace.")
        raise InputError(Message("error", "no-markup", text), *_possible_causes(entities))


def _possible_causes(entities: Entities) -> list[Message]:
    """What was not read, which is often why the rest is refused. The unit may be unknown, so they have no place."""
    unread = (*entities.messages, *report_hidden(entities.hidden, entities.items, []))
    return [replace(each, at=None) for each in unread if each.level != "info"][:_MAX_CAUSES]


def read_marks(entities: Entities, units: str | None) -> Markup:
    """The markup in metres. `units` is the drawing's unit as the settings state it, or None to infer it."""
    require_markup(entities)
    try:
        return _markup(entities, units)
    except InputError as error:
        if error.messages[0].code not in ("no-slab", "outline-open", "frame-blocks", "frame-missing"):
            raise
        raise InputError(*error.messages, *_possible_causes(entities)) from error


def _markup(entities: Entities, units: str | None) -> Markup:
    messages = []
    if units is None:
        units, said = infer_units(entities.header_units, _sizes(entities, _required_slabs(entities)))
        messages.append(said)
    elif slabs := _rough_slabs(entities)[0]:
        messages += check_units(units, entities.header_units, _sizes(entities, slabs))
    size = LENGTH_UNITS[units]

    def in_metres(point: Point) -> Point:
        return (round(point[0] * size, 9), round(point[1] * size, 9))

    messages += [replace(message, at=message.at and in_metres(message.at)) for message in entities.messages]
    items = [
        replace(item, points=tuple(map(in_metres, item.points)), width=item.width * size) for item in entities.items
    ]
    for layer, trails in entities.trails.items():
        scaled = [replace(trail, points=tuple(map(in_metres, trail.points))) for trail in trails]
        items += _outlines(layer, scaled, messages)
    items = _once_each(items, messages)
    fills = [replace(fill, rings=tuple(tuple(map(in_metres, ring)) for ring in fill.rings)) for fill in entities.fills]
    messages += report_fills(fills, ((item.kind, item.points) for item in items))
    frames = find_frames(items)
    hidden = [replace(item, points=tuple(map(in_metres, item.points))) for item in entities.hidden]
    messages += report_hidden(hidden, items, frames)
    messages += report_levels(items, size)
    marks = []
    for item in items:
        if item.kind not in (Kind.PLAN, Kind.PROJECT):
            placed = _place(item, frames, size)
            messages += [placed] if isinstance(placed, Message) else []
            marks += [placed] if isinstance(placed, Mark) else []
    plans = tuple(frame.plan for frame in frames)
    return Markup(tuple(marks), plans, tuple(in_first_plan(frames, message) for message in messages), units)


def _outlines(layer: LayerName, trails: list[Trail], messages: list[Message]) -> list[Item]:
    assert layer.kind is not None
    dots = [trail for trail in trails if shapely.LineString(trail.points).length < _CLOSING / 4]
    text = _("This line has no length, and was not used.")
    messages += [Message("info", "no-length", text, dot.points[0], dot.handles[0]) for dot in dots]
    sides = [trail for trail in trails if trail not in dots]
    closed, unclosed = close_outlines(sides, _CLOSING, merge=layer.kind is not Kind.PLAN)
    for trail in unclosed:
        if layer.kind is not Kind.TIE_COLUMN:
            raise refusal("outline-open", _("This outline is not closed."), trail.points[-1], trail.handles[0])
        text = _("A tie-column is a block, a point or a closed outline. This was not used.")
        messages.append(Message("warning", "entity-unused", text, trail.points[0], trail.handles[0]))
    text = _("The sides of this outline miss or overlap one another, and were joined.")
    messages += [Message("info", "repair", text, trail.points[0], trail.handles[0]) for trail in closed if trail.mended]
    placed = {handle for trail in (*closed, *unclosed) for handle in trail.handles}
    text = _("This line lies on or within an outline of its own layer, and adds nothing to it.")
    spare = [side for side in sides if side.handles[0] not in placed]
    messages += [Message("info", "repair", text, side.points[0], side.handles[0]) for side in spare]
    return [Item(layer.kind, layer, trail.handles[0], trail.points) for trail in closed]


def _once_each(items: list[Item], messages: list[Message]) -> list[Item]:
    """Axes are left to the wall graph, which also merges those that only overlap."""
    kept: dict[object, Item] = {}
    for index, item in enumerate(items):
        attributes = None if item.attributes is None else frozenset(item.attributes.items())
        key = index if item.kind in _AXES else (item.kind, item.layer, frozenset(item.points), attributes)
        if kept.setdefault(key, item) is not item:
            text = _("This is drawn twice, and counts once.")
            messages.append(Message("info", "repair", text, item.points[0], item.handle))
    return list(kept.values())


def _rough_slabs(entities: Entities) -> tuple[list[shapely.Polygon], list[Trail]]:
    """The slabs, and the sides on layers where none closes.

    Their sizes are all that judging the unit needs, so gaps are judged against the outlines' own size.
    """
    slabs, open_sides = [], []
    for layer, trails in entities.trails.items():
        if layer.kind is Kind.SLAB:
            longest = max(shapely.LineString(trail.points).length for trail in trails)
            closed, unclosed = close_outlines(trails, _ROUGH_CLOSING * longest)
            slabs += [shapely.make_valid(shapely.Polygon(trail.points)) for trail in closed]
            open_sides += [] if closed else unclosed
    return slabs, open_sides


def _required_slabs(entities: Entities) -> list[shapely.Polygon]:
    slabs, unclosed = _rough_slabs(entities)
    if unclosed:
        raise refusal("outline-open", _("This outline is not closed."), unclosed[0].points[-1], unclosed[0].handles[0])
    if not slabs:
        raise refusal("no-slab", _("This storey has no slab. Draw its outline on layer AP-LOSA."), storey=1)
    return slabs


def _sizes(entities: Entities, slabs: list[shapely.Polygon]) -> Sizes:
    walls = entities.of(Kind.WALL)
    # Storeys drawn over one another count once, and so do doubled lines.
    length = shapely.union_all(shapely.linestrings([wall.points for wall in walls])).length
    widths = [wall.width for wall in walls if wall.width]
    openings = [math.dist(*item.points) for item in entities.of(Kind.OPENING) if item.attributes is None]
    return Sizes(
        shapely.union_all(slabs).area,
        max(length, 1e-9),
        median(widths) if widths else None,
        median(openings) if openings else None,
    )


def _place(item: Item, frames: list[Frame], size: float) -> Mark | Message:
    span, points = item.layer.storeys, item.points
    if span and not 1 <= span[0] <= span[1]:
        raise refusal(
            "layer-storeys",
            _("This entity's layer names storeys that cannot be: they count from 1 up."),
            points[0],
            item.handle,
        )
    if frames:
        frame = frame_of(frames, points)
        if frame is None:
            return Message(
                "error",
                "outside-frames",
                _("This does not lie within one plan's frame, and was not used."),
                points[0],
                item.handle,
            )
        first, last = frame.plan.storeys
        span = (max(first, span[0]), min(last, span[1])) if span else (first, last)
        if span[0] > span[1]:
            return Message(
                "error",
                "storeys-disagree",
                _("This entity's layer and its frame name different storeys, so it was not used."),
                points[0],
                item.handle,
            )
        points = tuple(shifted(point, frame.plan.offset) for point in points)
    return replace(_mark(item, points, size), storeys=span, handle=item.handle)


def _mark(item: Item, points: tuple[Point, ...], size: float) -> Mark:
    if item.kind in _WALL_LINES:
        return _WALL_LINES[item.kind](points[0], points[1], round(item.width, 6) or None, item.layer.type)
    if item.kind is Kind.OPENING and item.attributes is not None:
        width, height, sill = (_dimension(item, tags, size) for tags in _OPENING_TAGS.values())
        if not width:
            raise refusal(
                "opening-width", _("This block AP-VANO needs its width in attribute ANCHO."), points[0], item.handle
            )
        return markup.Opening(points[0], points[0], height, sill, width)
    if item.kind in _PLAIN_LINES:
        return _PLAIN_LINES[item.kind](points[0], points[1])
    if item.kind is Kind.TIE_COLUMN:
        centre = shapely.MultiPoint(points).convex_hull.centroid
        return markup.TieColumn((round(centre.x, 9), round(centre.y, 9)), points if len(points) > 2 else ())
    return markup.Slab(points, item.layer.type) if item.kind is Kind.SLAB else markup.Void(points)


def _dimension(item: Item, tags: tuple[str, ...], drawing_size: float) -> float | None:
    """A bare number is in metres, unless it is too large to be, when it is in the drawing's unit."""
    tag = next((tag for tag in tags if tag in (item.attributes or {})), None)
    if tag is None or item.attributes is None:
        return None
    number, name = split_quantity(item.attributes[tag]) or (math.nan, "")
    size = size_of_named(name, M) if name else 1.0 if number <= _WIDEST_OPENING else drawing_size
    if size is None or not 0 <= number * size <= _WIDEST_OPENING:
        text = _(
            "Attribute {tag} must be a length in metres, such as 0.90, and it is “{value}”.",
            tag=tag,
            value=item.attributes[tag],
        )
        raise refusal("opening-size", text, item.points[0], item.handle)
    return number * size
