"""Formulas on the hidden sheet that detect the edits after which the live verdict is no longer valid."""

from dataclasses import dataclass

import numpy as np

from aparejo.workbook.cell_map import CellRange
from aparejo.workbook.inputs import EDITED_STALE, EDITED_UNREAD
from aparejo.workbook.links import Links
from aparejo.workbook.validation import steel_range
from aparejo.workbook.writer import quoted, text_equals
from engine.calc.table import Column, Editable

UNREAD = "unread"
"""The defined name of a cell that is true while an input cell holds text or nothing, or its unit was changed."""
_SUM_TOLERANCE = 1e-11


@dataclass(frozen=True)
class Guards:
    """Formulas that are zero in an untouched workbook, and positive after their kind of edit."""

    stale: str
    """Counts the edits that only a new run can follow, or that a run would refuse."""
    steel_edited: str
    values_edited: str


def write_guards(links: Links) -> Guards:
    """Writes the guards, each as the sum of a column of terms so that no formula grows with the building."""
    cell_map, hidden, inputs = links.cell_map, links.hidden, links.inputs
    translate = hidden.translate
    unread = [
        f"COUNTIF({inputs.states},{quoted(translate(EDITED_UNREAD))})",
        f"ABS(COUNTA({inputs.states})-{inputs.count})",
    ]
    stale, edited, constants = [f"COUNTIF({inputs.states},{quoted(translate(EDITED_STALE))})"], [], []
    for column, strip in cell_map.columns.items():
        if strip.count and isinstance(column.origin, Editable):
            unit = text_equals(strip.unit_cell, column.quantity.unit.label)
            unread.append(f"IF(AND(COUNT({strip.area()})={strip.count},{unit}),0,1)")
            stale.append(_out_of_range(strip, column, column.origin.key))
            edited.append(_overwritten(links, strip, column))
        elif strip.count and column.origin is None:
            values = column.values[np.isfinite(column.values)] / column.quantity.unit.size
            constants.append(_differs(f"SUM({strip.area()})", values.sum(), np.abs(values).sum()))
    # A row that was deleted takes its verdict with it, and one that was copied could stand in for a failure.
    last_verdicts = {(strip.sheet, strip.at(0)[strip.across]): strip for strip in cell_map.verdicts.values()}
    stale += [f"ABS(COUNTA({strip.area()})-{strip.count})" for strip in last_verdicts.values() if strip.count]

    def total(column: int, terms: list[str]) -> str:
        if not terms:
            return "0"
        strip = CellRange(hidden, 0, column, len(terms), False)
        formulas = [f"IFERROR({term},1)" for term in terms]
        hidden.page.write_down(0, column, formulas, [0.0] * len(terms), hidden.writer.cell_format("plain"))
        for row, text in enumerate(formulas):
            if "INT(" in text:  # which some programs apply to a whole range only in an array formula
                hidden.page.write_array_formula(row, column, row, column, f"{{={text}}}", None, 0)
        return f"SUM({strip.area()})"

    unread_count = total(2, unread)
    hidden.formula(0, 1, unread_count, 0, "plain")
    hidden.writer.book.define_name(UNREAD, f"={hidden.address(0, 1)}")
    return Guards(f"{unread_count}+{total(3, stale)}", total(4, edited), total(5, constants))


def _out_of_range(strip: CellRange, column: Column, key: str) -> str:
    area, (low, high, whole) = strip.area(), steel_range(column, key)
    # A number inside the quotes would be read with the locale's decimal mark.
    term = f'COUNTIF({area},">"&{high:.9g})+COUNTIF({area},"<"&{low:.9g})'
    if low:
        # A spacing of zero stands for no steel, and only where the design wrote it.
        term += f"-MIN(COUNTIF({area},0),{np.count_nonzero(column.values == 0)})"
    return term + (f"+SUMPRODUCT({area}-INT({area}))" if whole else "")


def _overwritten(links: Links, strip: CellRange, column: Column) -> str:
    """A test for edited values, weighted by row number so that two edits do not cancel and a sort is no edit."""
    values = column.values / column.quantity.unit.size
    if strip.across:
        terms = "+".join(f"ABS({strip.cell(index)}-{value:.15g})" for index, value in enumerate(values.tolist()))
        return f"IF({terms}>0.000001,1,0)"
    order = links.cell_map.blocks[links.cell_map.table_of[column]].numbered()
    weights = np.arange(1, strip.count + 1)
    total = f"SUMPRODUCT({strip.area()},{order.area()})"
    return _differs(total, float(values @ weights), float(np.abs(values) @ weights))


def _differs(total: str, written: float, size: float) -> str:
    return f"IF(ABS({total}-({written:.15G}))>{max(size, 1) * _SUM_TOLERANCE:.1G},1,0)"
