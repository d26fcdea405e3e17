"""The design's tables, cut to the width of a page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from aparejo.report.document import Document, Words
from aparejo.report.widths import PAGE, SMALLEST_TYPE, column_widths, even_parts
from engine.calc.checks import Subject
from engine.calc.table import WALL_LABEL, Column, Group, RuleResult, Table, TextColumn
from engine.calc.wording import STATUSES, ratio_text, value_text
from engine.text import _
from engine.units import Unit

_LONGEST_TABLE, _ROWS_ON_A_PAGE = 250, 58
_LONGEST_CELL = 30
_LABEL_ROOM = 90.0


@dataclass(frozen=True)
class Strip:
    """A column as it is printed."""

    head: str
    cells: Sequence[str]
    align: str = "N"
    group: str = ""
    failing: Sequence[bool] = ()

    @property
    def least_width(self) -> float:
        return column_widths(self.head, self.cells, self.align.lower() != "n")[0]

    def at(self, rows: Sequence[int]) -> "Strip":
        failing = [self.failing[row] for row in rows] if self.failing else ()
        return replace(self, cells=[self.cells[row] for row in rows], failing=failing)


def shown(value: float | None, unit: Unit) -> str:
    """Without the unit, which the heading has."""
    text = value_text(value, unit).removesuffix(unit.label).strip()
    return text if text.strip("-0.") else text.lstrip("-")


def cells_of(column: Column | TextColumn) -> Sequence[Words]:
    if isinstance(column, TextColumn):
        return column.values
    return [shown(value, column.quantity.unit) for value in column.values.tolist()]


def _printed(group: Group) -> list[Column | TextColumn]:
    return [column for column in group.columns if isinstance(column, TextColumn) or not column.quantity.for_edits]


def _applies(group: Group) -> bool:
    return group.outcome is None or any(group.outcome.checks)


def _verdicts(document: Document, outcome: RuleResult) -> list[str]:
    return [
        f"{ratio_text(check)} {document.translate(STATUSES[check.status])}" if check else "" for check in outcome.checks
    ]


def _failing(outcome: RuleResult) -> list[bool]:
    return [bool(check and check.status == "fail") for check in outcome.checks]


def write_table(document: Document, table: Table) -> None:
    if not any(map(_applies, table.groups)):
        return
    shapes = {tuple(map(type, group.columns)) for group in table.groups}
    if not table.transposed:
        _in_rows(document, table)
    elif len(table.subjects) == 1 and len(table.groups) > 3 and len(shapes) == 1 and not table.checks:
        _by_group(document, table)
    else:
        _upright(document, table)
    if table.note:
        document.paragraph(table.note, look="note")


def _by_group(document: Document, table: Table) -> None:
    """A long list of like groups, each in one row."""
    rows: list[list[Words]] = []
    for group in table.groups:
        quantities = [column.quantity for column in group.columns if isinstance(column, Column)]
        numbers = [
            document.translate(column.quantity.label) + f": {value_text(column.values[0], column.quantity.unit)}"
            if column.quantity.label != group.title
            else value_text(column.values[0], column.quantity.unit)
            for column in group.columns
            if isinstance(column, Column)
        ]
        words = [column.values[0] for column in group.columns if isinstance(column, TextColumn)]
        rows.append([group.title, ", ".join(each.clause for each in quantities if each.clause), *numbers, *words])
    document.table(table.title, (), rows, "Ll" + "r" * (len(rows[0]) - 2))


def _upright(document: Document, table: Table) -> None:
    rows: list[list[Words]] = []
    alerts, titles, remarks = [], [], []
    for group in filter(_applies, table.groups):
        columns, outcome = _printed(group), group.outcome
        if outcome:
            alerts += [(len(rows), place) for place, fails in enumerate(_failing(outcome)) if fails]
        if outcome or (columns and len(table.groups) > 1):
            titles.append(len(rows))
            verdicts = _verdicts(document, outcome) if outcome else [""] * len(table.subjects)
            rows.append([group.title, "", outcome.rule.clause if outcome else "", "", *verdicts])
        for column in columns:
            if isinstance(column, TextColumn) and (remark := _remark(document, table, column)):
                remarks.append(remark)
            elif isinstance(column, TextColumn):
                rows.append([column.label, "", "", "", *column.values])
            else:
                quantity = column.quantity
                rows.append([quantity.label, quantity.symbol, quantity.clause, quantity.unit.label, *cells_of(column)])
    head: list[Words] = ["", _("Symbol"), _("Clause"), _("Unit")]
    kept = [0, *(place for place in (1, 2, 3) if any(row[place] for row in rows))]
    head += [subject.member or _("Value") for subject in table.subjects]
    widths = [
        column_widths(document.translate(name), (document.translate(row[place]) for row in rows), True)[0]
        for place, name in enumerate(head)
    ]
    for part in even_parts(widths[4:], PAGE - _LABEL_ROOM - sum(widths[place] for place in kept[1:])):
        places = [*kept, *range(4 + part.start, 4 + part.stop)]
        document.table(
            _("{title} (continued)", title=table.title) if part.start else table.title,
            [head[place] for place in places],
            ([row[place] for place in places] for row in rows),
            "Llll"[: len(kept)] + "r" * (len(places) - len(kept)),
            ((row, places.index(4 + place)) for row, place in alerts if 4 + place in places),
            titles,
        )
    for remark in remarks:
        document.paragraph(remark, look="small")


def _remark(document: Document, table: Table, column: TextColumn) -> str:
    """Sentences go under a table of several subjects, whose columns they would swell."""
    texts = list(map(document.translate, column.values))
    if len(texts) < 2 or max(map(len, texts)) <= _LONGEST_CELL:
        return ""
    names = (document.translate(subject.member or "") for subject in table.subjects)
    said = "; ".join(f"({name}) {text}" for name, text in zip(names, texts, strict=True) if text)
    return f"{document.translate(column.label)}: {said if len(set(texts)) > 1 else texts[0]}."


def _strips(document: Document, group: Group, titled: bool) -> list[Strip]:
    translate, outcome = document.translate, group.outcome
    title = translate(
        _("{title} ({clause})", title=group.title, clause=outcome.rule.clause) if outcome else group.title
    )
    title = title if titled or outcome else ""
    strips = []
    for column in _printed(group):
        cells = list(map(translate, cells_of(column)))
        if isinstance(column, TextColumn):
            strips.append(Strip(translate(column.label), cells, "L", title))
        else:
            quantity = column.quantity
            under = f"{quantity.symbol} {f'({quantity.unit.label})' if quantity.unit.label else ''}".strip()
            strips.append(Strip(f"{translate(quantity.label)}\n{under}".strip(), cells, "N", title))
    if outcome:
        strips.append(Strip(translate(_("Ratio")), _verdicts(document, outcome), "N", title, _failing(outcome)))
    return strips


def _in_rows(document: Document, table: Table) -> None:
    titled = len(table.groups) > 1 and any(len(group.columns) > 1 for group in table.groups)
    strips = [strip for group in filter(_applies, table.groups) for strip in _strips(document, group, titled)]
    subjects, storeys = table.subjects, {subject.storey or 0 for subject in table.subjects}
    # What is checked is given whole, however long.
    abridged = len(subjects) > _LONGEST_TABLE and len(storeys) > 1 and not table.checks
    if abridged:
        rows = [row for row, subject in enumerate(subjects) if (subject.storey or 0) == min(storeys)]
        subjects, strips = [subjects[row] for row in rows], [strip.at(rows) for strip in strips]
    write_strips(document, table.title, subjects, strips, table.member_label, table.element_label)
    if abridged:
        text = _("The other storeys are on the workbook's sheet “{sheet}”.", sheet=table.sheet)
        document.paragraph(text, look="note")


def write_strips(
    document: Document,
    title: Words,
    subjects: Sequence[Subject],
    strips: Sequence[Strip],
    member_label: Words | None = None,
    element_label: Words = WALL_LABEL,
) -> None:
    """A row for each subject. What is wider than the page is cut between groups."""
    names, rows = _subject_strips(document, subjects, strips, member_label, element_label)
    page = PAGE / SMALLEST_TYPE if len(rows) > _ROWS_ON_A_PAGE / 2 else PAGE
    room = page - sum(strip.least_width for strip in names)
    pieces: list[list[Strip]] = []
    for _group, run in groupby((strip.at(rows) for strip in strips), lambda strip: strip.group):
        together = list(run)
        pieces += [together[part] for part in even_parts([strip.least_width for strip in together], room)]
    for part in even_parts([sum(strip.least_width for strip in piece) for piece in pieces], room):
        columns = [*names, *(strip for piece in pieces[part] for strip in piece)]
        spans = [(group, len(list(run))) for group, run in groupby(strip.group for strip in columns)]
        document.table(
            _("{title} (continued)", title=title) if part.start else title,
            [strip.head for strip in columns],
            zip(*(strip.cells for strip in columns), strict=True),
            "".join(strip.align for strip in columns),
            ((row, place) for place, strip in enumerate(columns) for row, fails in enumerate(strip.failing) if fails),
            spans=spans if len(spans) > 1 else (),
        )


def _subject_strips(
    document: Document,
    subjects: Sequence[Subject],
    strips: Sequence[Strip],
    member_label: Words | None,
    element_label: Words,
) -> tuple[list[Strip], list[int]]:
    """The columns that name each row, and the rows to print. A storey's walls with the same figures share one."""
    alike: dict[object, list[int]] = {}
    for row, subject in enumerate(subjects):
        key = (subject.storey, subject.member, *(strip.cells[row] for strip in strips)) if subject.element else row
        alike.setdefault(key, []).append(row)
    sets, translate = list(alike.values()), document.translate
    firsts, names = [subjects[rows[0]] for rows in sets], []
    if any(subject.element for subject in subjects):
        walls = [", ".join(subjects[row].element or "" for row in rows) for rows in sets]
        names.append(Strip(translate(element_label), walls, "l"))
    if member_label:
        names.append(Strip(translate(member_label), [translate(subject.member or "") for subject in firsts], "l"))
    if any(subject.storey for subject in subjects):
        names.append(Strip(translate(_("Storey")), [str(subject.storey or "") for subject in firsts], "l"))
    return names, [rows[0] for rows in sets]
