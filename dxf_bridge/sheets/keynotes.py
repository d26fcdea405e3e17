"""The numbered keynotes of the plans, at the places that prevent a pass or need a design of their own."""

from collections.abc import Iterable

from dxf_bridge.annotate.findings import callouts, findings_by_storey
from dxf_bridge.annotate.shapes import Colour
from dxf_bridge.sheets.figure import Figure
from dxf_bridge.sheets.gridlines import in_plan
from dxf_bridge.sheets.labels import Labels
from dxf_bridge.sheets.pens import Pen
from dxf_bridge.sheets.shapes import Circle
from dxf_bridge.sheets.tables import notes
from engine.calc.wording import check_sentence, worst_first
from engine.design.results import Design
from engine.model.geometry import Point, Segment
from engine.text import Text, Translate, _

_SPANS = ("long-span", "long-overhang")
"""The warnings that matter on site. The others are about the drawing, and the report has them."""
_RADIUS = 2.5
"""The radius of a keynote's circle, in millimetres of paper."""
_MAX_NOTES = 24


class Keynotes:
    """The keynotes of all the plans. Places with the same findings share a number."""

    def __init__(self, design: Design, translate: Translate) -> None:
        self.building, self.translate = design.response.building, translate
        self.findings = findings_by_storey(design)
        self.numbers: dict[tuple[Text, ...], int] = {}
        self.unmarked = 0

    def _findings_in(self, storey: int) -> Iterable[tuple[Point, Text, Colour]]:
        found = self.findings[storey]
        for check in worst_first(found.checks):
            if check.subject.at and not check.element:
                yield check.subject.at, check_sentence(check), Colour.FAILURE
        for message in found.messages:
            if message.at and (message.level == "error" or message.code in _SPANS):
                yield message.at, message.text, Colour.FAILURE if message.level == "error" else Colour.WARNING

    def draw(self, figure: Figure, labels: Labels, storeys: Iterable[int]) -> None:
        """Circles each place in the plan of these storeys, in red if it prevents a pass."""
        radius = _RADIUS * figure.mm
        for spot in callouts(each for storey in storeys for each in self._findings_in(storey)):
            sentences = tuple(spot.sentences)
            if sentences not in self.numbers and len(self.numbers) == _MAX_NOTES:
                self.unmarked += 1
                continue
            number = self.numbers.setdefault(sentences, len(self.numbers) + 1)
            (x, y), pen = in_plan(self.building, spot.at), Pen.FAILURE if spot.colour is Colour.FAILURE else Pen.TEXT
            figure.shapes.append(Circle(pen, (x, y), radius))
            labels.avoid(Segment((x - radius, y), (x + radius, y)), 2 * radius)
            labels.near(self.translate(_("Note {number}", number=number)), (x, y), radius, pen)

    def figures(self, max_height: float) -> list[Figure]:
        """The list of the keynotes that were drawn."""
        lines = [" ".join(map(self.translate, sentences)) for sentences in self.numbers]
        if self.unmarked:
            lines.append(self.translate(_("The checked drawing marks {count} more places.", count=self.unmarked)))
        return notes(_("Notes on the plans"), lines, max_height, self.translate) if lines else []
