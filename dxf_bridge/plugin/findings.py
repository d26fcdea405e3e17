"""The findings that the drafter steps through with APNEXT, in the drawing's own coordinates."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ezdxf import bbox
from ezdxf.document import Drawing

from dxf_bridge.markup import Markup
from engine.calc.checks import Check
from engine.calc.wording import check_sentence, worst_first
from engine.design.results import Design
from engine.messages import Message
from engine.model.geometry import Point
from engine.text import Translate
from engine.units import LENGTH_UNITS

_VIEW_MARGIN = 3.0
"""How much larger than its subject a view is, in metres."""


@dataclass(frozen=True)
class Finding:
    """A text for the drafter, with the centre and the height of the view to zoom to, in drawing units."""

    centre: Point
    height: float
    text: str


def findings_of_design(design: Design, source: Markup, translate: Translate) -> list[Finding]:
    """A finding for each wall, storey or place that does not pass, worst first; then each placed warning."""
    storeys = design.response.building.storeys
    extents = {(each.id, each.storey): each.outline for each in design.other_elements}
    extents |= {(wall.id, wall.storey): (wall.start, wall.end) for storey in storeys for wall in storey.walls}
    groups: dict[tuple[int | None, Sequence[Point]], dict[str, Check]] = defaultdict(dict)
    for check in worst_first(check for check in design.checks if check.status != "pass"):
        left, bottom, right, top = storeys[min(check.storey or 1, len(storeys)) - 1].outline.bounds
        points: Sequence[Point] = (check.subject.at,) if check.subject.at else ((left, bottom), (right, top))
        own = extents.get((check.element or "", check.storey or 0))
        groups[check.storey, own or points].setdefault(check.name if own else str(check_sentence(check)), check)
    findings = [
        _finding(source, storey, points, " ".join(translate(check_sentence(check)) for check in checks.values()))
        for (storey, points), checks in groups.items()
    ]
    return findings + [
        _finding(source, message.storey, [message.at], message.describe(translate))
        for message in design.messages
        if message.level == "warning" and message.at
    ]


def _finding(source: Markup, storey: int | None, points: Sequence[Point], text: str) -> Finding:
    size = LENGTH_UNITS[source.units]
    dx, dy = next((plan.offset for plan in source.plans if plan.storeys[0] <= (storey or 0) <= plan.storeys[1]), (0, 0))
    xs, ys = zip(*points, strict=True)
    centre = (((min(xs) + max(xs)) / 2 + dx) / size, ((min(ys) + max(ys)) / 2 + dy) / size)
    return Finding(centre, (max(max(xs) - min(xs), max(ys) - min(ys)) + _VIEW_MARGIN) / size, text)


def findings_of_refusal(document: Drawing, messages: Iterable[Message], translate: Translate) -> list[Finding]:
    """A finding for each message that names an entity. It is placed by the entity, since the unit may be unknown."""
    findings = []
    for message in messages:
        entity = document.entitydb.get(message.handle or "")
        # A block that holds itself has no size.
        box = bbox.extents([] if entity is None or message.code == "blocks-too-deep" else [entity], fast=True)
        if box.has_data and 0 < (side := max(box.size.x, box.size.y)) < 1e12:
            findings.append(Finding((box.center.x, box.center.y), 1.5 * side, message.describe(translate)))
    return findings
