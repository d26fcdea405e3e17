"""Fills the tables' cells: values, formulas, ratios and verdicts."""

from collections.abc import Mapping

from aparejo.workbook.cell_map import CellRange
from aparejo.workbook.formulas import formula, scaled
from aparejo.workbook.guards import UNREAD
from aparejo.workbook.links import Links
from aparejo.workbook.validation import validate_steel
from aparejo.workbook.writer import quoted
from engine.calc.checks import PASSING_RATIO
from engine.calc.table import Column, Editable, Linked, RuleResult
from engine.calc.wording import STATUSES
from engine.text import _

NO_RATIO = "—"
RUN_AGAIN = _("RUN AGAIN")
NOT_APPLICABLE = _("n/a")


def write_column(links: Links, column: Column) -> None:
    """Writes the values of a table's column, with the formula of each that has one."""
    cell_map, unit, origin = links.cell_map, column.quantity.unit, column.origin
    strip, values = cell_map.columns[column], (column.values / unit.size).tolist()
    if isinstance(origin, Mapping):
        cells = {
            quantity: cell_map.columns[source].pattern
            if cell_map.table_of[source] is cell_map.table_of[column]
            else links.cell(source, 0, strip.sheet)
            for quantity, source in origin.items()
        }
        formulas = strip.filled(formula(column.quantity, cells.__getitem__))
    else:
        formulas = links.formulas(column, origin) if isinstance(origin, Linked) else [""] * len(values)
    strip.write(formulas, values, "input" if isinstance(origin, Editable) else "value", "formula", unit.decimals)
    if isinstance(origin, Editable) and values:
        validate_steel(strip, column, origin.key)


def write_rule_result(links: Links, outcome: RuleResult) -> None:
    """Writes a rule's ratios and verdicts. While an input cell cannot be read, they say to run again."""
    cell_map = links.cell_map
    ratios, verdicts = cell_map.ratios[outcome], cell_map.verdicts[outcome]
    sheet, table = ratios.sheet, cell_map.table_of[outcome.capacity]
    translate = sheet.translate
    translated = {status: translate(word) for status, word in STATUSES.items()}
    passes, fails, again = quoted(translated["pass"]), quoted(translated["fail"]), quoted(translate(RUN_AGAIN))
    factor = outcome.demand.quantity.unit.size / outcome.capacity.quantity.unit.size

    def beside(strip: CellRange) -> bool:
        same_start = strip.column == ratios.column if ratios.across else strip.row == ratios.row
        return (strip.sheet, strip.across, strip.count) == (sheet, ratios.across, ratios.count) and same_start

    demand, capacity = (
        cell_map.columns[column].pattern if beside(cell_map.columns[column]) else links.cell(column, 0, sheet)
        for column in (outcome.demand, outcome.capacity)
    )
    ratio, quotient = ratios.pattern, scaled((f"{demand}/{capacity}", 2), factor)[0]

    def where_checked(strip: CellRange, template: str) -> list[str]:
        return [text if check else "" for text, check in zip(strip.filled(template), outcome.checks, strict=True)]

    ratios.write(
        where_checked(ratios, f'IFERROR(IF(OR({UNREAD},{capacity}<=0),"{NO_RATIO}",{quotient}),"{NO_RATIO}")'),
        ["" if check is None else NO_RATIO if check.ratio is None else check.ratio for check in outcome.checks],
        "ratio",
        "ratio",
        2,
    )
    verdict = f"IF(ISNUMBER({ratio}),IF({ratio}<={PASSING_RATIO},{passes},{fails}),IF({UNREAD},{again},{fails}))"
    not_applicable = translate(NOT_APPLICABLE)
    words = [translated[check.status] if check else not_applicable for check in outcome.checks]
    verdicts.write(where_checked(verdicts, verdict), words, "centred", "centred", None)
    last = len(outcome.checks) - 1
    sheet.highlight(verdicts.at(0), verdicts.at(last), STATUSES["fail"], "fail")
    rule = {"type": "formula", "criteria": f"{verdicts.relative(0)}={fails}", "format": sheet.writer.alerts["fail"]}
    # In a wide table the verdict is out of sight of the steel, and the row's name is not.
    name = cell_map.names.get(table)
    for strip in (ratios, *([name] if name and not name.across and beside(name) else [])):
        sheet.page.conditional_format(*strip.at(0), *strip.at(last), dict(rule))
