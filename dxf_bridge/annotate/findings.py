"""What a design says of each storey, and the places of the plan that it points at."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from dxf_bridge.annotate.shapes import Colour
from engine.analysis.discontinuous_walls import wall_discontinuities
from engine.calc.checks import Check
from engine.design.members import PlacedColumn
from engine.design.results import Design
from engine.messages import Message
from engine.model.geometry import Point
from engine.text import Text

CALLOUT_RADIUS = 0.3
"""The distance within which findings share one mark, since their marks would overlap."""


@dataclass(frozen=True)
class Note:
    """A sentence beside the plan, under the tag that marks its place."""

    tag: str
    colour: Colour
    text: Text
    layer: str


@dataclass
class Findings:
    """What the design says of one storey."""

    checks: list[Check] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    columns: list[PlacedColumn] = field(default_factory=list)
    discontinuous_ends: set[tuple[Point, Point]] = field(default_factory=set)
    """The ends of each structural wall that does not reach the foundation."""


@dataclass
class Callout:
    """A marked place of the plan, and the sentences about it with their colours, the worst first."""

    at: Point
    sentences: dict[Text, Colour]
    marked: bool = True

    @property
    def colour(self) -> Colour:
        """The colour of its worst finding."""
        return next(iter(self.sentences.values()))


def findings_by_storey(design: Design) -> dict[int | None, Findings]:
    """The unmet checks, warnings and tie-columns of each storey. Under None are those with no storey or place."""
    found: dict[int | None, Findings] = defaultdict(Findings)
    count = len(design.response.building.storeys)
    said = set()
    for check in design.checks:
        if check.status != "pass" and check.name != "markup":
            found[min(check.storey or 1, count) if check.storey or check.subject.at else None].checks.append(check)
            said.add((check.subject.at, check.advice))
    for message in design.messages:
        # An error that is also the reason for a check not made is written once, with the check.
        if message.level != "info" and (message.at, message.text) not in said:
            found[min(message.storey or 1, count) if message.at else None].messages.append(message)
    for placed in design.columns:
        found[placed.column.storey].columns.append(placed)
    for each in wall_discontinuities(design.response.building):
        found[each.storey].discontinuous_ends.add((each.wall.start, each.wall.end))
    return found


def message_colour(message: Message) -> Colour:
    """The colour of a warning, or for an error that of a check not made, since it also stops the pass."""
    return Colour.UNCHECKED if message.level == "error" else Colour.WARNING


def callouts(findings: Iterable[tuple[Point, Text, Colour]]) -> list[Callout]:
    """The findings gathered by place, in the order given."""
    found: list[Callout] = []
    cells: dict[tuple[int, int], list[Callout]] = defaultdict(list)
    for at, text, colour in findings:
        x, y = (math.floor(part / CALLOUT_RADIUS) for part in at)
        nearby = (callout for dx in (0, -1, 1) for dy in (0, -1, 1) for callout in cells.get((x + dx, y + dy), ()))
        if (callout := next((each for each in nearby if math.dist(each.at, at) < CALLOUT_RADIUS), None)) is None:
            found.append(callout := Callout(at, {}))
            cells[x, y].append(callout)
        callout.sentences.setdefault(text, colour)
    return found
