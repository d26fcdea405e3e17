"""Reports markup that was left out because it does not show. Leaving out a window must not earn a pass."""

from collections.abc import Iterator

import shapely

from dxf_bridge.conventions import Kind
from dxf_bridge.reading.items import MarkupItem
from dxf_bridge.reading.plan_frames import Frame, frame_of
from dxf_bridge.reading.visibility import Hidden
from engine.messages import Level, Message
from engine.model.geometry import CONTACT
from engine.text import _

_SAFE_TO_OMIT = (Kind.WALL, Kind.BEAM, Kind.TIE_COLUMN, Kind.POSSIBLE, Kind.LOCKED, Kind.DOUBT)
"""The kinds that only add strength or support: a building that passes without them does not rely on them."""
_CAUSES = {
    Hidden.INVISIBLE: _("it is invisible"),
    Hidden.CLIPPED: _("XCLIP hides it"),
    Hidden.OTHER_STATE: _("its dynamic block is in another visibility state"),
}
_REMEDIES = {
    Hidden.INVISIBLE: _("Show it with UNISOLATEOBJECTS, or erase it."),
    Hidden.CLIPPED: _("Move the clip's boundary to show it, or erase it from its block."),
}


def report_hidden(hidden: list[MarkupItem], shown: list[MarkupItem], frames: list[Frame]) -> Iterator[Message]:
    """A message for each hidden entity: an error if the building may seem safer without it. In metres."""
    if not hidden:
        return
    built = [point for item in shown if item.kind in (Kind.WALL, Kind.SLAB) for point in item.points]
    extent = shapely.MultiPoint(built).convex_hull.buffer(2 * CONTACT)
    reported = set()
    for item in hidden:
        assert item.hidden is not None
        level = _level(item, extent, frames)
        if (key := (item.handle, item.kind, item.hidden, level)) in reported:
            continue
        reported.add(key)
        text = _("Markup of {layer} was left out here: {cause}.", layer=item.kind.layer, cause=_CAUSES[item.hidden])
        if level == "error":
            remedy = _REMEDIES[item.hidden]
            text = _("{problem} The building may be heavier or weaker with it. {remedy}", problem=text, remedy=remedy)
        centre = shapely.MultiPoint(item.points).centroid
        yield Message(level, "markup-hidden", text, (centre.x, centre.y), item.handle)


def _level(item: MarkupItem, extent: shapely.Geometry, frames: list[Frame]) -> Level:
    if item.hidden is Hidden.OTHER_STATE:
        return "info"
    if item.kind in (Kind.PLAN, Kind.PROJECT):
        return "error" if item.kind is Kind.PROJECT or not frames else "warning"
    frame = frame_of(frames, item.points)
    lowest = max((item.layer.storeys or (1,))[0], frame.plan.storeys[0] if frame else 1)
    # A wall that starts upstairs may be a load on a slab, and no help.
    if item.kind in _SAFE_TO_OMIT and (item.kind is not Kind.WALL or lowest == 1):
        return "warning"
    return "error" if shapely.MultiPoint(item.points).convex_hull.intersects(extent) else "warning"
