"""The markup found in a drawing, by kind and still in the drawing's own units."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from dxf_bridge.conventions import Kind, LayerName
from dxf_bridge.reading.entity_geometry import Point, add_attribute, anchor
from dxf_bridge.reading.flatten import PlacedEntity
from dxf_bridge.reading.hatches import MarkupHatch
from dxf_bridge.reading.outlines import OutlinePath
from dxf_bridge.reading.visibility import Hidden
from engine.messages import InputError, Level, Message, refusal
from engine.text import Text, _

_MAX_COORDINATE = 1e12


@dataclass(frozen=True)
class MarkupItem:
    """One piece of markup: a straight segment, a closed outline or a block reference."""

    kind: Kind
    layer: LayerName
    handle: str
    points: tuple[Point, ...]
    width: float = 0.0
    attributes: dict[str, str] | None = None
    """A block's attributes by tag. None if the item is not a block."""
    hidden: Hidden | None = None
    elevation: float = 0.0
    """The minimum Z of its entity."""

    def attribute(self, tags: Iterable[str]) -> tuple[str, str] | None:
        """The first of these tags that the block has, with its value."""
        found = self.attributes or {}
        return next(((tag, found[tag]) for tag in tags if tag in found), None)

    def message(self, level: Level, code: str, text: Text) -> Message:
        """A message about the item, placed at its first point."""
        return Message(level, code, text, self.points[0], self.handle)

    def refusal(self, code: str, text: Text) -> InputError:
        """The error that refuses the drawing because of this item."""
        return InputError(self.message("error", code, text))


@dataclass
class MarkupEntities:
    """The markup entities of a drawing, in its own units, with the messages from classifying them."""

    items: list[MarkupItem] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    """The messages so far, whose places are in the drawing's units."""
    outline_paths: dict[LayerName, list[OutlinePath]] = field(default_factory=lambda: defaultdict(list))
    """The sides of outlines, which can be joined only once the unit says what a small gap is."""
    hatches: list[MarkupHatch] = field(default_factory=list)
    hidden: list[MarkupItem] = field(default_factory=list)
    """The markup that is invisible or clipped, and is left out."""
    header_units: int = 0
    _reported: set[Message] = field(default_factory=set)

    def of(self, kind: Kind) -> list[MarkupItem]:
        """The items of one kind."""
        return [item for item in self.items if item.kind is kind]

    def report(self, level: Level, code: str, text: Text, placed: PlacedEntity) -> None:
        """Adds a message at the entity's place."""
        self.messages.append(Message(level, code, text, place_of(placed), placed.handle))

    def report_once(self, level: Level, code: str, text: Text, placed: PlacedEntity) -> None:
        """Reports a block once, however many of its entities the message is about."""
        self.add_once(Message(level, code, text, place_of(placed), placed.handle))

    def add_once(self, message: Message) -> None:
        """Adds a message, unless it has been given for another place under the same handle."""
        if (placeless := replace(message, at=None)) not in self._reported:
            self._reported.add(placeless)
            self.messages.append(message)

    def project_attributes(self) -> dict[str, str]:
        """The settings in all AP-PROYECTO blocks, by tag. Refuses a tag with two values."""
        found: dict[str, str] = {}
        for item in self.of(Kind.PROJECT):
            for tag, value in (item.attributes or {}).items():
                add_attribute(found, tag, value, item.handle)
        return found


def place_of(placed: PlacedEntity) -> Point | None:
    """A point that locates the entity, if it has a usable one."""
    at = anchor(placed) if placed.entity.dxftype() != "ACAD_PROXY_ENTITY" and hasattr(placed.entity, "ocs") else None
    return at if at and _finite(at) else None


def _finite(point: Point) -> bool:
    return abs(point[0]) < _MAX_COORDINATE and abs(point[1]) < _MAX_COORDINATE


def checked_points(placed: PlacedEntity, points: Sequence[Point | None]) -> tuple[Point, ...]:
    """The entity's points, unchanged. Refuses the drawing if one is missing, infinite or not a number."""
    if not all(point and _finite(point) for point in points):
        text = _("This entity has a coordinate that is not a usable number.")
        raise refusal("coordinates", text, handle=placed.handle)
    return tuple(point for point in points if point)
