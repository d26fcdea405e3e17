"""The checks of all the walls, in brief."""

from collections.abc import Sequence
from dataclasses import replace

from aparejo.report.document import Document, Words
from aparejo.report.tables import Strip, shown, write_strips, write_table
from engine.calc.checks import Check, Subject
from engine.calc.table import RuleResult, Table
from engine.calc.wording import STATUSES, ratio_text, subject_text
from engine.text import _

_FEW_COLUMNS = 12
"""A table of limits alone, with no more than these, is given whole."""


def write_checks(document: Document, table: Table) -> None:
    outcomes = [group.outcome for group in table.groups if group.outcome and any(group.outcome.checks)]
    strengths = [outcome for outcome in outcomes if outcome.rule.strength]
    limits = [outcome for outcome in outcomes if not outcome.rule.strength]
    if strengths:
        _strengths(document, table, strengths)
    if not strengths and sum(len(group.columns) for group in table.groups) <= _FEW_COLUMNS:
        write_table(document, replace(table, note=None))
    elif limits:
        _limits(document, table, limits)


def _strengths(document: Document, table: Table, outcomes: Sequence[RuleResult]) -> None:
    """Each wall and storey; of a wall's members, the worst."""
    places = list(dict.fromkeys(map(_place, table.subjects)))
    strips = []
    for outcome in outcomes:
        ranked = sorted(filter(None, outcome.checks), key=lambda check: check.severity)
        worst = {_place(check.subject): check for check in ranked}
        checks = [worst.get(place) for place in places]
        unit = outcome.demand.quantity.unit.label
        head = f"{document.translate(outcome.rule.label)}\n{outcome.rule.clause}" + (f" ({unit})" if unit else "")
        failing = [bool(check and check.status == "fail") for check in checks]
        strips.append(Strip(head, [_division(check) if check else "" for check in checks], failing=failing))
    write_strips(
        document, _("{title}: demand / capacity = ratio", title=table.title), places, strips, None, table.element_label
    )
    if len(places) < len(table.subjects):
        document.paragraph(_("Where a wall has several, each figure is that of the worst."), look="note")


def _place(subject: Subject) -> Subject:
    """What belongs to no one wall, as a coupling beam, goes by its own name."""
    return Subject(subject.element or str(subject.member), subject.storey)


def _limits(document: Document, table: Table, outcomes: Sequence[RuleResult]) -> None:
    """Each rule where it comes nearest to its limit. The findings list every place where one fails."""
    rows: list[list[Words]] = []
    alerts = []
    for outcome in outcomes:
        checks = list(filter(None, outcome.checks))
        worst = max(checks, key=lambda check: check.severity)
        failed = sum(check.status == "fail" for check in checks)
        alerts += [(len(rows), 6)] if failed else []
        verdict = _("FAILS in {count}", count=failed) if failed else STATUSES["pass"]
        where = subject_text(worst)
        rows.append([worst.label, worst.clause, str(len(checks)), where, worst.unit.label, _division(worst), verdict])
    document.table(
        _("{title}: limits of size and detailing", title=table.title),
        ("", _("Clause"), _("Cases"), _("The worst"), _("Unit"), _("Ratio"), _("Verdict")),
        rows,
        "LlnLlnn",
        alerts,
    )


def _division(check: Check) -> str:
    return f"{shown(check.demand, check.unit)} / {shown(check.capacity, check.unit)} = {ratio_text(check)}"
