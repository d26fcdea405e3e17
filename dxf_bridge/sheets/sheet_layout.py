"""Lays figures out on sheets of paper."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from dxf_bridge.annotate.shapes import Box
from dxf_bridge.sheets.figure import Figure
from engine.model.geometry import Point

# In millimetres.
MARGIN, BINDING, TITLE_HEIGHT = 10.0, 20.0, 34.0
_PAD, _GAP = 6.0, 9.0
_MAX_VIEWPORTS = 60
"""AutoCAD shows no more than 64 viewports of a layout at once."""


@dataclass(frozen=True)
class Paper:
    """A paper size, in landscape and in millimetres."""

    name: str
    width: float
    height: float

    @property
    def border(self) -> Box:
        """The sheet's border, within the margins and the binding edge."""
        return (BINDING, MARGIN, self.width - MARGIN, self.height - MARGIN)

    @property
    def room(self) -> Point:
        """The width and the height that are left for figures, above the title block."""
        left, bottom, right, top = self.border
        return (right - left - 2 * _PAD, top - bottom - TITLE_HEIGHT - 2 * _PAD)


A2, A1 = Paper("A2", 594, 420), Paper("A1", 841, 594)


@dataclass(frozen=True)
class View:
    """A figure in its place on a sheet."""

    figure: Figure
    box: Box
    """The figure's place, in millimetres of paper."""


@dataclass
class Sheet:
    """One sheet of the set, with its views."""

    paper: Paper
    title: str
    views: list[View] = field(default_factory=list)
    number: str = ""
    border: Figure = field(default_factory=Figure)
    """The border and the title block, in the paper's own coordinates."""

    def place(self, figure: Figure, in_columns: bool) -> bool:
        """Adds a figure after the last, on a new row or column, or in a gap. Returns False if there is no room."""
        (width, height), (across, down) = figure.size, self.paper.room
        left, top = self.paper.border[0] + _PAD, self.paper.border[3] - _PAD
        boxes = [view.box for view in self.views]
        if not boxes:
            corners = [(left, top)]
        elif in_columns:
            last = boxes[-1]
            corners = [(last[0], last[1] - _GAP), (max(box[2] for box in boxes) + _GAP, top)]
        else:
            last = boxes[-1]
            corners = [(last[2] + _GAP, last[3]), (left, min(box[1] for box in boxes) - _GAP)]
            corners += [(box[0], box[1] - _GAP) for box in boxes]
        for x, y in corners if len(boxes) < _MAX_VIEWPORTS else ():
            box = (x, y - height, x + width, y)
            inside = box[2] <= left + across and box[1] >= top - down
            if not boxes or (inside and not any(_touch(box, other) for other in boxes)):
                self.views.append(View(figure, box))
                return True
        return False


def _touch(one: Box, other: Box) -> bool:
    return all(one[side] < other[side + 2] + _GAP / 2 and other[side] < one[side + 2] + _GAP / 2 for side in (0, 1))


def lay_out(paper: Paper, title: str, figures: Iterable[Figure], in_columns: bool = False) -> list[Sheet]:
    """The sheets that hold these figures in order, filled by rows or by columns."""
    sheets: list[Sheet] = []
    for figure in figures:
        if not (sheets and sheets[-1].place(figure, in_columns)):
            sheets.append(Sheet(paper, title))
            sheets[-1].place(figure, in_columns)
    return sheets
