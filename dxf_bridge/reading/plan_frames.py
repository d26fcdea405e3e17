"""Plans drawn side by side: which storeys a place belongs to, and where it lies in storey 1's plan."""

from dataclasses import dataclass, replace
from itertools import combinations

import shapely

from dxf_bridge.conventions import Kind, Storeys, parse_storeys, shared_storeys
from dxf_bridge.markup import Plan
from dxf_bridge.reading.items import MarkupItem
from engine.messages import Message, refusal
from engine.model.geometry import CONTACT, Point
from engine.text import _

_STOREY_TAGS = ("PISOS", "PISO", "NIVELES", "NIVEL", "STOREYS")


@dataclass(frozen=True)
class Frame:
    """The AP-PLANTA frame around one floor plan."""

    plan: Plan
    area: shapely.Polygon
    handle: str


def find_frames(items: list[MarkupItem]) -> list[Frame]:
    """The plan frames among these items, lowest storey first, in metres. Refuses a frame that is ill-formed."""
    outlines = [item for item in items if item.kind is Kind.PLAN and item.attributes is None]
    blocks = [item for item in items if item.kind is Kind.PLAN and item.attributes is not None]
    frames, origins = [], []
    for outline in outlines:
        area = shapely.make_valid(shapely.Polygon(outline.points)).buffer(CONTACT / 10, join_style="mitre")
        inside = [block for block in blocks if area.intersects(shapely.Point(block.points[0]))]
        if len(inside) != 1:
            text = _("A plan's frame must hold one block AP-PLANTA, and this holds {count}.", count=len(inside))
            raise outline.refusal("frame-blocks", text)
        origins.append(inside[0])
        frames.append(Frame(Plan(_storeys_of(inside[0]), inside[0].points[0]), area, outline.handle))
    for block in blocks:
        if not any(block is origin for origin in origins):
            raise block.refusal("frame-missing", _("This block AP-PLANTA lies in no closed frame."))
    for first, second in combinations(frames, 2):
        if shared := shared_storeys(first.plan.storeys, second.plan.storeys):
            text = _("Two plans are both for storey {number}.", number=shared[0])
            raise refusal("frames-repeat", text, second.plan.offset, second.handle)
    frames.sort(key=lambda frame: frame.plan.storeys)
    return [
        replace(frame, plan=replace(frame.plan, offset=shifted(frame.plan.offset, frames[0].plan.offset)))
        for frame in frames
    ]


def _storeys_of(block: MarkupItem) -> Storeys:
    _tag, typed = block.attribute(_STOREY_TAGS) or ("", "")
    span = parse_storeys(typed)
    if span is None or not 1 <= span[0] <= span[1]:
        text = _("Attribute PISOS must name a storey or a range, such as 2 or 2-5, and it is “{value}”.", value=typed)
        raise block.refusal("frame-storeys", text)
    return span


def shifted(point: Point, offset: Point) -> Point:
    """A point less an offset, rounded so that the same point of two plans compares equal."""
    return (round(point[0] - offset[0], 9), round(point[1] - offset[1], 9))


def frame_of(frames: list[Frame], points: tuple[Point, ...]) -> Frame | None:
    """The one frame that holds all the points."""
    xs, ys = zip(*points, strict=True)
    holding = [frame for frame in frames if shapely.intersects_xy(frame.area, xs, ys).all()]
    return holding[0] if len(holding) == 1 else None


def in_first_plan(frames: list[Frame], message: Message) -> Message:
    """The message with its place moved to storey 1's plan, and its storey set from its frame."""
    if message.at is None or (frame := frame_of(frames, (message.at,))) is None:
        return message
    return replace(message, at=shifted(message.at, frame.plan.offset), storey=frame.plan.storeys[0])
