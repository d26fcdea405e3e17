"""The whole set of sheets, in order."""

import math
from itertools import groupby

from dxf_bridge.sheets.coupling import coupling_figures
from dxf_bridge.sheets.details import Details
from dxf_bridge.sheets.elevations import Elevations
from dxf_bridge.sheets.figure import SCALES, Figure
from dxf_bridge.sheets.notes import GeneralNotes
from dxf_bridge.sheets.paging import A1, A2, Sheet, lay_out
from dxf_bridge.sheets.plans import Plans, plan_scale
from dxf_bridge.sheets.schedule import schedule_figures
from dxf_bridge.sheets.sections import name_ends, section_figures
from dxf_bridge.sheets.tabular import table
from dxf_bridge.sheets.title_block import TitleBlock, Titles
from engine.design.bar_layout.members import MemberLayout
from engine.design.results import Design
from engine.quantities import take_off_quantities
from engine.text import Translate, _

_MOST_STOREYS_ON_A2 = 5
_PLANS, _ELEVATIONS = _("Structural plans"), _("Wall elevations")


def construction_sheets(design: Design, titles: Titles, translate: Translate) -> list[Sheet]:
    """On A2 for a low building whose plan fits it at 1:50, and otherwise on A1."""
    frame, quantities = MemberLayout(design), take_off_quantities(design)
    building = frame.building
    paper = A2 if len(building.storeys) <= _MOST_STOREYS_ON_A2 and plan_scale(building, A2.room) == SCALES[0] else A1
    room, ends = paper.room, name_ends(frame)
    plans, details = Plans(frame, room, translate), Details(frame, translate)
    elevations = Elevations(frame, plans.axes, plans.grid, ends, room, translate)
    legends = {translate(_PLANS): plans.legend(), translate(_ELEVATIONS): elevations.legend()}
    groups = (
        (
            _("General notes"),
            [*GeneralNotes(design, room[1], translate).figures(), *details.lengths(quantities, room[1])],
            True,
        ),
        (_PLANS, [*plans.figures(), legends[translate(_PLANS)]], False),
        (_ELEVATIONS, [*elevations.figures(), legends[translate(_ELEVATIONS)]], False),
        (
            _("Sections and details"),
            [*section_figures(frame, ends, translate), *details.figures()],
            False,
        ),
        (_("Coupling beams"), coupling_figures(frame, room[1], translate), False),
        (_("Bar schedule and quantities"), schedule_figures(design, quantities, room[1], translate), True),
    )
    sheets = [
        sheet for title, figures, columns in groups for sheet in lay_out(paper, translate(title), figures, columns)
    ]
    for title, legend in legends.items():
        *earlier, last = (sheet for sheet in sheets if sheet.title == title)
        repeated = [sheet.place(legend, in_columns=False) for sheet in earlier]
        if any(repeated) and len(last.views) == 1:
            sheets.pop(next(at for at, sheet in enumerate(sheets) if sheet is last))
    for number, sheet in enumerate(sheets, 1):
        sheet.number = f"E-{number:02}"
    sheets[0].place(_index(sheets, translate), in_columns=True)
    block = TitleBlock(paper, titles, design.verdict, design.scope, translate)
    for sheet in sheets:
        sheet.border = block.border(sheet, len(sheets))
    return sheets


def _index(sheets: list[Sheet], translate: Translate) -> Figure:
    rows = []
    for title, group in groupby(sheets, lambda sheet: sheet.title):
        first, *rest = (sheet.number for sheet in group)
        rows.append([" … ".join([first, *rest[-1:]]), title])
    heads = [translate(_("Sheet")), translate(_("This sheet shows"))]
    return table(translate(_("List of sheets")), heads, rows, math.inf)[0]
