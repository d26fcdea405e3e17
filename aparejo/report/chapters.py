"""The report's chapters, in order."""

from collections.abc import Sequence
from textwrap import shorten

from aparejo.project import Project
from aparejo.report import figures, prose
from aparejo.report.document import Document, Words
from aparejo.report.extras import Section
from aparejo.report.findings import confirmed_values, errors_of, warnings_of, write_findings
from aparejo.report.plans import PLAN_HEIGHT, plan_figures, ratio_legend
from aparejo.report.ratios import write_checks
from aparejo.report.tables import Strip, cells_of, shown, write_strips, write_table
from aparejo.report.worked import Working, governing_row
from engine.analysis.gravity import DEAD, LIVE
from engine.calc.checks import Check, Subject
from engine.calc.table import Table, TextColumn
from engine.calc.wording import STATUSES, ratio_text, storey_ranges, subject_text, worst_of_each_rule
from engine.design import results
from engine.design.elements import SCHEDULE_HEADINGS, schedule_rows, schedules
from engine.design.results import Design
from engine.quantities.tables import BARS_SHEET, QUANTITIES_SHEET
from engine.text import Text, _
from engine.units import KN, KN_M, KPA, M

_DEMAND_SHEETS = (results.SEISMIC_SHEET, results.REGULARITY_SHEET)
_RESPONSE_SHEETS = (results.MODES_SHEET, results.STOREYS_SHEET)
_OWN_CHAPTERS = (
    results.DATA_SHEET,
    results.LOADS_SHEET,
    *_DEMAND_SHEETS,
    *_RESPONSE_SHEETS,
    results.DRIFTS_SHEET,
    results.FORCES_SHEET,
)
_CHECKS_IN_SUMMARY, _WARNINGS_IN_SUMMARY = 16, 3
_LONGEST_WARNING = 260


class Chapters:
    def __init__(self, document: Document, project: Project, design: Design) -> None:
        self.document, self.project, self.design = document, project, design

    def write(self, sections: Sequence[Section]) -> None:
        for chapter in (
            self.summary,
            self.building,
            self.materials,
            self.loads,
            self.earthquake,
            self.response,
            self.drifts,
            self.walls,
            self.reactions,
        ):
            chapter()
        write_findings(self.document, self.project, self.design)
        for section in sections:
            self.document.heading(section.title)
            for paragraph in section.paragraphs:
                self.document.paragraph(paragraph)

    def sheets(self, *names: Text) -> None:
        for name in names:
            for table in self.design.tables:
                if table.sheet == name:
                    write_table(self.document, table)
            charts = [chart for chart in self.design.charts if chart.sheet == name]
            self.document.figures(figures.chart_figures(charts, self.document.translate), 2, 6.5)

    def summary(self) -> None:
        document, design = self.document, self.design
        document.heading(_("Summary for the reviewer"), new_page=True)
        look = "strong" if design.verdict == "pass" else "alert"
        document.paragraph(prose.conclusion(design), *prose.scope(design), look=look)
        rows: list[list[Words]] = []
        for figure in design.key_figures:
            if isinstance(figure, TextColumn):
                rows.append([figure.label, "", "", figure.values[0]])
            else:
                quantity = figure.quantity
                rows.append(
                    [
                        quantity.label,
                        quantity.symbol,
                        quantity.clause,
                        f"{' / '.join(map(str, cells_of(figure)))} {quantity.unit.label}".strip(),
                    ]
                )
        document.table("", (_("Site and seismic forces"), _("Symbol"), _("Clause"), _("Value, or X / Y")), rows, "LllR")
        worst = [check for check in worst_of_each_rule(design.checks) if check.strength or check.status != "pass"][
            :_CHECKS_IN_SUMMARY
        ]
        cells: list[list[Words]] = [
            [check.label, check.clause, subject_text(check), ratio_text(check), STATUSES[check.status]]
            for check in worst
        ]
        alerts = ((row, 4) for row, check in enumerate(worst) if check.status != "pass")
        document.table(
            "", (_("Worst checks"), _("Clause"), _("Where"), _("Ratio"), _("Verdict")), cells, "LlLnn", alerts
        )
        confirmed = confirmed_values(document, design)
        warnings = list(map(document.translate, [*errors_of(document, design), *warnings_of(document, design)]))
        document.bullets(confirmed)
        document.bullets(shorten(text, _LONGEST_WARNING, placeholder="…") for text in warnings[:_WARNINGS_IN_SUMMARY])
        more = len(warnings) - _WARNINGS_IN_SUMMARY
        text = _("The assumptions, and what is not checked, are in “Findings, assumptions and limits”.")
        document.paragraph(text, *([_("So are {count} more warnings.", count=more)] if more > 0 else []), look="note")

    def building(self) -> None:
        document = self.document
        document.heading(_("The building and its structural system"), new_page=True)
        document.paragraph(*prose.description(self.design))
        document.figures(
            [(_("The structural walls, in the colour of their worst ratio."), figures.view_figure(self.design))],
            height=11,
        )
        document.legend(ratio_legend())
        text = _(
            "The plans have X across the page and Y up it. CM is the centre of mass, and CR the centre of rigidity. "
            "Outlined walls are non-structural. The construction sheets give the dimensions and the steel."
        )
        document.paragraph(text, *prose.turn(self.design))
        document.figures(*plan_figures(self.design), PLAN_HEIGHT)

    def materials(self) -> None:
        code = self.project.settings.code
        self.document.heading(_("Codes and materials"))
        self.document.paragraph(_("The design follows {code}.", code=code.title), *code.basis)
        self.sheets(results.DATA_SHEET)

    def loads(self) -> None:
        document, code = self.document, self.project.settings.code
        document.heading(_("Gravity loads and combinations"))
        document.paragraph(*prose.load_path(self.design))
        unit = self.design.units.get(KPA, KPA)
        slabs: dict[tuple[Words, ...], list[int]] = {}
        for storey in self.design.response.building.storeys:
            for slab in storey.slabs:
                row: tuple[Words, ...] = (
                    _("Two-way") if slab.span is None else _("One-way"),
                    _("Flexible") if slab.flexible else _("Rigid"),
                    f"{slab.shape.area:.2f}",
                    *(shown(load, unit) for load in (slab.dead, slab.live, slab.live_seismic)),
                )
                slabs.setdefault(row, []).append(storey.number)
        loads = (
            _("{what} ({unit})", what=what, unit=unit.label)
            for what in (_("Dead load"), _("Live load"), _("Live, with earthquake"))
        )
        document.table(
            _("Slabs"),
            (_("Storey"), _("Span"), _("Diaphragm"), _("{what} ({unit})", what=_("Area"), unit="m²"), *loads),
            ((storey_ranges(storeys), *row) for row, storeys in slabs.items()),
            "lLLNNNN",
        )
        self.sheets(results.LOADS_SHEET)
        names = {check.combination for check in self.design.checks if check.combination}
        if not names:
            return
        governing = sorted(names, key=lambda name: (len(name.partition(":")[0]), name))
        document.paragraph(
            *code.combinations,
            _(
                "Each check takes the combination that is worst for it. Those that govern here are: {names}.",
                names="; ".join(name.replace(" ", "\N{NO-BREAK SPACE}") for name in governing),
            ),
        )

    def earthquake(self) -> None:
        self.document.heading(_("Seismic demand"))
        self.document.paragraph(*prose.earthquake(self.design))
        self.sheets(*_DEMAND_SHEETS)

    def response(self) -> None:
        self.document.heading(_("Model and response"))
        self.document.paragraph(*prose.model(self.design), *self.project.settings.code.model_basis)
        self.sheets(*_RESPONSE_SHEETS)
        self.sheets(results.FORCES_SHEET)
        self.document.figures(figures.diagram_figures(self.design, self.document.translate))

    def drifts(self) -> None:
        if not any(table.sheet == results.DRIFTS_SHEET for table in self.design.tables):
            return
        self.document.heading(_("Drifts and stability"))
        self.document.paragraph(*prose.drift(self.design))
        self.sheets(results.DRIFTS_SHEET)

    def walls(self) -> None:
        document = self.document
        document.heading(_("Design of the elements") if self.design.other_elements else _("Design of the walls"))
        document.paragraph(
            _(
                "Of each kind of element, the one with the worst ratio is worked in full, from the same definitions "
                "as the workbook. Tables then give demand / capacity = ratio for all."
            ),
            _("An equation with several cases shows the one that applies. Walls with the same figures share a row."),
            _(
                "Where the code has no symbol, the report gives its own. A symbol with a second meaning takes a number "
                "in brackets."
            ),
        )
        rest = [
            table for table in self.design.tables if table.sheet not in (*_OWN_CHAPTERS, QUANTITIES_SHEET, BARS_SHEET)
        ]
        for table in rest:
            if _checks_walls(table):
                row = governing_row(table)
                subject = Check(table.subjects[row], "", table.title, "", "pass")
                document.heading(_("{title}: {who}", title=table.title, who=subject_text(subject)), 2)
                if table.note:
                    document.paragraph(table.note, look="note")
                Working(document, table, row).write()
                write_checks(document, table)
        self.schedules()
        self.supporting([table for table in rest if not _checks_walls(table)])

    def supporting(self, tables: Sequence[Table]) -> None:
        document = self.document
        charts = [chart for chart in self.design.charts if chart.sheet not in _OWN_CHAPTERS]
        if tables or charts:
            document.heading(_("Sections and supporting tables"))
        for sheet in dict.fromkeys([*(table.sheet for table in tables), *(chart.sheet for chart in charts)]):
            document.heading(sheet, 2)
            for table in tables:
                if table.sheet == sheet:
                    write_table(document, table)
            own = [chart for chart in charts if chart.sheet == sheet]
            document.figures(figures.chart_figures(own, document.translate), 2, 6.5)

    def schedules(self) -> None:
        """The schedule of each kind of element, with where each type is used."""
        for kind, schedule in schedules(self.design.elements).items():
            rows = schedule_rows(schedule)
            self.document.heading(_("Schedule: {kind}", kind=kind.title), 2)
            self.document.table("", SCHEDULE_HEADINGS, rows, "lLL")

    def reactions(self) -> None:
        document, design = self.document, self.design
        response = design.response
        force, moment = prose.shown_unit(design, KN), prose.shown_unit(design, KN_M)
        document.heading(_("Reactions on the foundation"))
        document.paragraph(
            _(
                "Gravity loads are unfactored. The seismic shear and moment are the design values in the wall's "
                "plane, and act either way."
            )
        )
        walls, loads = response.building.storeys[0].walls, response.gravity.axial
        columns = [
            (_("Length"), [wall.length for wall in walls], M),
            (_("Dead load"), loads[: len(walls), DEAD].tolist(), force),
            (_("Live load"), loads[: len(walls), LIVE:].sum(axis=1).tolist(), force),
        ]
        if diagrams := design.diagrams:
            rows = [diagrams.names.index(wall.id) for wall in walls]
            columns += [
                (quantity.label, values[rows, 0].tolist(), moment if quantity.unit.length else force)
                for quantity, values in diagrams.values.items()
            ]
        if design.seismic_axial is not None and design.seismic_axial[: len(walls)].any():
            document.paragraph(_("The earthquake also pushes and pulls on the walls that are joined or coupled."))
            columns.append((_("Seismic axial force"), design.seismic_axial[: len(walls)].tolist(), force))
        strips = [
            Strip(
                document.translate(_("{what} ({unit})", what=what, unit=unit.label)),
                [shown(value, unit) for value in values],
            )
            for what, values, unit in columns
        ]
        write_strips(document, "", [Subject(wall.id) for wall in walls], strips)


def _checks_walls(table: Table) -> bool:
    return (
        not table.transposed and any(subject.element or subject.at for subject in table.subjects) and bool(table.checks)
    )
