"""Finds the periods and the spectral accelerations in a table. A row of the curve is read or refused, never dropped."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from aparejo.settings.spectrum import headings
from aparejo.settings.spectrum.tables import Row, is_error, quantity_in, read_tables
from engine.messages import InputError, refusal
from engine.model.fields import Curve
from engine.text import Text, _, fold
from engine.units import GRAVITY, SECOND, G, size_of_named

MAX_PERIOD, MAX_FIRST_PERIOD, MAX_ORDINATE = 100.0, 0.1, 4.0
_TOLERANCE = 0.01
"""The relative difference between two ordinates that rounding alone can cause."""
_MAX_DIP_RATIO = 4.0
"""A point this many times under both of its neighbours is a typing error: a misplaced decimal mark gives ten."""
_PERCENT_OF_G = 0.01
_WORDS = re.compile(r"[^\W\d_]{3}")


def read_curve(path: Path) -> Curve:
    """The elastic spectrum in a text file or a workbook, in s and g."""
    tables = read_tables(path)
    with_numbers = {name: rows for name, rows in tables.items() if sum(map(_holds_numbers, rows)) > 1}
    headed = {name: rows for name, rows in with_numbers.items() if _heading_row(rows) is not None}
    chosen = headed or with_numbers or {"": next(iter(tables.values()), [])}
    if len(chosen) > 1:
        text = _(
            "{file} has a table in each of the sheets {names}. Save the elastic spectrum's sheet alone.",
            file=path.name,
            names=tuple(chosen),
        )
        raise refusal("spectrum-file", text)
    return _SpectrumTable(path.name, *chosen.values()).curve()


def curve_text(curve: Curve) -> str:
    """The curve as a CSV that reads back the same, with whatever its own file said of a reduction."""
    notes = [f"# Reduced: {curve.said_reduced}"] if curve.said_reduced else []
    notes += [f"# {curve.reduction_factor}"] if curve.reduction_factor else []
    rows = (f"{period!r},{sa!r}" for period, sa in zip(curve.periods, curve.accelerations, strict=True))
    return "\n".join([*notes, "T (s),Sa (g)", *rows]) + "\n"


def _number_columns(row: Row) -> tuple[int, ...]:
    return () if row.is_comment else tuple(column for column, cell in enumerate(row.cells) if quantity_in(cell))


def _holds_numbers(row: Row) -> bool:
    return len(_number_columns(row)) > 1


def _lists_periods(row: Row) -> bool:
    return headings.names_period(row.cell(0)) and len(_number_columns(row)) > 2


def _heading_row(rows: list[Row]) -> int | None:
    """The row that names the period, with numbers under that name and beside them."""
    for index, row in enumerate(rows):
        for column in (column for column, cell in enumerate(row.cells) if headings.names_period(cell)):
            below = [each for each in rows[index + 1 : index + 12] if not each.is_comment][:5]
            first = next((at for at, each in enumerate(below) if quantity_in(each.cell(column))), len(below))
            another = any(map(headings.names_period, (each.cell(column) for each in below[:first])))
            count = sum(column in _number_columns(each) and _holds_numbers(each) for each in below)
            named = [cell for cell in row.cells if cell and not quantity_in(cell)]
            beside_a_value = quantity_in(row.cell(column + 1))
            if count > 1 and len(named) > 1 and not another and not beside_a_value:
                return index
    return None


@dataclass(frozen=True)
class _Point:
    period: float
    ordinate: float
    unit: str
    row: int


class _SpectrumTable:
    """The rows of one file, split into the titles above the curve and the body that holds it."""

    def __init__(self, name: str, rows: list[Row]) -> None:
        self.name, self.rows = name, rows
        counts = Counter(column for row in rows if _holds_numbers(row) for column in _number_columns(row))
        if not counts:
            raise self._too_short()
        at = _heading_row(rows)
        if at is None and (across := next(filter(_lists_periods, rows), None)):
            problem = _("the periods run along the row. Transpose the table, so that they run down a column.")
            raise self._refused(across.number, problem)
        if at is not None:
            counts = Counter(column for row in rows[at + 1 :] for column in _number_columns(row))
        # Site data beside the curve fill only a few rows of their columns.
        self.columns = sorted(column for column, count in counts.items() if 2 * count > max(counts.values()))
        self.columns = self.columns if len(self.columns) > 1 else sorted(dict(counts.most_common(2)))
        self.names: dict[int, str] = {}
        self.heading: Row | None = None
        if at is None or not self._use_headings(at):
            self._use_two_columns()

    def _refused(self, row: int, problem: Text) -> InputError:
        return refusal("spectrum-file", _("{file}, row {row}: {problem}", file=self.name, row=row, problem=problem))

    def _too_short(self) -> InputError:
        text = _("{file} needs at least two rows, each with a period in s and an acceleration.", file=self.name)
        return refusal("spectrum-file", text)

    def _use_headings(self, at: int) -> bool:
        """Picks the columns by their headings. False if those do not line up, as when spaces split them."""
        heading, start = self.rows[at], at + 1
        names = list(heading.cells)
        periods = [column for column, cell in enumerate(names) if headings.names_period(cell)]
        widest = max(len(row.cells) for row in self.rows[start:] if _holds_numbers(row))
        if sum(map(bool, names)) > widest and (len(self.columns) == 2 or heading.is_split_by_spaces):
            return False
        # Units may have a row of their own.
        while (
            not any(quantity_in(self.rows[start].cell(column)) for column in self.columns)
            or self.rows[start].is_comment
        ):
            row = self.rows[start]
            if any(is_error(row.cell(column)) for column in self.columns):
                break
            if not row.is_comment and any(headings.units_in(cell) for cell in row.cells):
                names = [f"{name} {row.cell(column)}".strip() for column, name in enumerate(names)]
            start += 1
        self.heading, self.names = heading, dict(enumerate(names))
        self.titles, self.body = self.rows[:at], self.rows[start:]
        self.titles += [row for row in self.rows[at + 1 : start] if row.is_comment]
        self.ordinate_column = self._elastic_column([column for column in self.columns if column not in periods])
        to_the_left = [column for column in periods if column < self.ordinate_column]
        self.period_column = to_the_left[-1] if to_the_left else periods[0]
        return True

    def _use_two_columns(self) -> None:
        start = next(index for index, row in enumerate(self.rows) if set(self.columns[:2]) <= set(_number_columns(row)))
        if len(self.columns) > 2:
            problem = _(
                "it holds {count} numbers, and no heading says which is the period and which is Sa. Head the columns "
                "T and Sa. With decimal commas, separate them with semicolons.",
                count=len(self.columns),
            )
            raise self._refused(self.rows[start].number, problem)
        self.period_column, self.ordinate_column = self.columns
        # Site data may be numbers too, but words then come between them and the curve.
        for index in range(start + 1, len(self.rows) - 2):
            row, following = self.rows[index], self.rows[index + 1]
            if index - start < 3 and not _number_columns(row) and headings.names_acceleration(row.text):
                start = index + 1 if _holds_numbers(following) and not row.is_comment else start
        start = self._skip_site_data(start)
        while start and self._is_broken(self.rows[start - 1], self.rows[start]):
            start -= 1
        self.titles, self.body = self.rows[:start], self.rows[start:]
        worded = [row for row in self.titles if re.search(r"[^\W\d_]", row.text)]
        last = worded[-1] if worded else None
        if last and len(last.cells) == 2 and not any(map(quantity_in, last.cells)):
            self.names = {self.ordinate_column: last.cells[1]}
            if re.search(r"\b(?:hz|fre[cq]\w*)\b", fold(last.cells[0])):
                raise self._refused(last.number, _("the first column must be the period, and not the frequency."))
            self._elastic_column([self.ordinate_column])

    def _skip_site_data(self, start: int) -> int:
        """The curve's first row. A first pair that is out of order is site data if labelled, else refused."""
        rest = [quantity_in(row.cell(self.period_column)) for row in self.rows[start:] if _holds_numbers(row)]
        first, *periods = (each[0] if each else math.nan for each in rest)
        if len(periods) < 3 or not periods[0] < first or periods[0] > MAX_FIRST_PERIOD:
            return start
        if not all(low < high for low, high in pairwise(periods)):
            return start
        labels = [cell for cell in self.rows[start - 1].cells if cell] if start else []
        if len(labels) == 2 and not any(headings.names_period(each) or quantity_in(each) for each in labels):
            return next(index for index in range(start + 1, len(self.rows)) if _holds_numbers(self.rows[index]))
        if any(map(headings.names_period, labels)):
            return start
        problem = _("it is out of the order of periods. If it is not a point, head the columns T and Sa under it.")
        raise self._refused(self.rows[start].number, problem)

    def _is_broken(self, row: Row, first: Row) -> bool:
        """Whether the row above the first valid one is a damaged row of the curve, and not a title."""
        period, ordinate = row.cell(self.period_column), row.cell(self.ordinate_column)
        if row.is_comment or is_error(period) or is_error(ordinate):
            return not row.is_comment
        if (number := quantity_in(period)) and (next_one := quantity_in(first.cell(self.period_column))):
            return number[0] < next_one[0]
        return bool(quantity_in(ordinate)) and not re.match(r"[^\W\d_](?![.,]\d)", period)

    def _elastic_column(self, columns: list[int]) -> int:
        row = self.heading.number if self.heading else self.body[0].number
        named = [column for column in columns if self.names.get(column)] or columns
        left = [column for column in named if not headings.names_other_quantity(self.names.get(column, ""))]
        if not left:
            raise self._refused(row, _("no column holds accelerations. Head the elastic spectrum's column Sa."))
        for wanted, test in (
            (True, headings.names_acceleration),
            (False, headings.says_reduced),
            (False, headings.names_another_spectrum),
            (True, headings.says_elastic),
        ):
            left = [column for column in left if test(self.names.get(column, "")) == wanted] or left
        plain = [column for column in left if not headings.says_design(self.names.get(column, ""))]
        first = (plain or left)[0]
        for other in left:
            ratios = self._ratios(other, first)
            same = all(math.isclose(ratio, 1, rel_tol=2 * _TOLERANCE) for ratio in ratios)
            # A design curve under a plain Sa is its reduction.
            if not same and (other in plain or not plain or max(ratios) > 1 + _TOLERANCE):
                problem = _(
                    "the columns {names} may each be the spectrum. Head the right one “Sa elastic”, or delete the "
                    "others.",
                    names=tuple(f"“{headings.excerpt(self.names.get(column, ''))}”" for column in left),
                )
                raise self._refused(row, problem)
        return first

    def _ratios(self, column: int, other: int) -> list[float]:
        top, bottom = (min(headings.units_in(self.names.get(each, "")), default=1.0) for each in (column, other))
        pairs = ((quantity_in(row.cell(column)), quantity_in(row.cell(other))) for row in self.body)
        return [over[0] * top / (under[0] * bottom) for over, under in pairs if over and under and under[0]]

    def _points(self) -> list[_Point]:
        rows = [
            row for row in self.body if not row.is_comment and (not self.heading or row.cells != self.heading.cells)
        ]
        # Notes and totals may follow the curve.
        while rows and self._is_note(rows[-1]):
            rows.pop()
        points = []
        for row in rows:
            cells = row.cell(self.period_column), row.cell(self.ordinate_column)
            if not any(cells) and (self.heading or not _number_columns(row)):
                continue
            period, ordinate = map(quantity_in, cells)
            if not period or (period[1] and not size_of_named(period[1], SECOND)):
                raise self._refused(row.number, _not_a_number(cells[0], _("a period in s")))
            if not ordinate or (ordinate[1] and not size_of_named(ordinate[1], G)):
                raise self._refused(row.number, _not_a_number(cells[1], _("an acceleration")))
            if self.ordinate_column + 1 in _number_columns(row) and not self._is_known(self.ordinate_column + 1):
                problem = _("it has a number too many. With decimal commas, separate the columns with semicolons.")
                raise self._refused(row.number, problem)
            points.append(_Point(period[0], *ordinate, row.number))
        return points

    def _is_known(self, column: int) -> bool:
        return bool(self.names.get(column))

    def _is_note(self, row: Row) -> bool:
        period, ordinate = row.cell(self.period_column), row.cell(self.ordinate_column)
        if is_error(period) or quantity_in(period) or re.match(r"[\d.,]+\S*$|\d.*\d$", period):
            return False
        return bool(_WORDS.search(period)) or not (quantity_in(ordinate) or is_error(ordinate))

    def _unit_size(self) -> float | None:
        """The ordinates' unit in g, from the column's heading or the nearest title that names one."""
        nearest = [row.text for row in reversed(self.titles)]
        for text in (self.names.get(self.ordinate_column, ""), *nearest):
            if len(sizes := headings.units_in(text)) > 1:
                problem = _(
                    "{file} names more than one unit in “{words}”. Head the column with its own, as in “Sa (g)”.",
                    file=self.name,
                    words=headings.excerpt(text),
                )
                raise refusal("spectrum-file", problem)
            if sizes:
                return sizes.pop()
        return None

    def curve(self) -> Curve:
        """The validated spectrum, in order of period."""
        points, stated = self._points(), self._unit_size()
        if len(points) < 2:
            raise self._too_short()
        if _are_swapped(points):
            text = _(
                "{file}: the columns seem swapped, with Sa first and the period second. Swap them, or head them Sa "
                "and T.",
                file=self.name,
            )
            raise refusal("spectrum-file", text)
        # "%g" often heads fractions of g, and no elastic spectrum peaks under 4 % of g.
        if stated == _PERCENT_OF_G and max(point.ordinate for point in points) <= MAX_ORDINATE:
            stated = 1.0
        by_period: dict[float, tuple[float, int]] = {}
        for point in points:
            size = size_of_named(point.unit, G) if point.unit else stated
            ordinate = point.ordinate * (size or 1.0)
            if not 0 <= point.period <= MAX_PERIOD:
                raise self._refused(point.row, _not_a_number(f"{point.period:g}", _("a period in s")))
            if not 0 < ordinate <= MAX_ORDINATE:
                raise self._refused(point.row, _out_of_range(ordinate, size, max(each.ordinate for each in points)))
            earlier, row = by_period.setdefault(point.period, (ordinate, point.row))
            if not math.isclose(earlier, ordinate, rel_tol=_TOLERANCE):
                problem = _("row {other} gives another Sa for the period {period:g} s.", other=row, period=point.period)
                raise self._refused(point.row, problem)
            by_period[point.period] = (max(earlier, ordinate), row)
        periods = tuple(sorted(by_period))
        if len(periods) < 2:
            raise self._too_short()
        if periods[0] > MAX_FIRST_PERIOD:
            raise self._refused(by_period[periods[0]][1], _("the curve must start at a period of 0.1 s or less."))
        ordinates = tuple(by_period[period][0] for period in periods)
        for before, here, after, period in zip(ordinates, ordinates[1:], ordinates[2:], periods[1:], strict=False):
            if here * _MAX_DIP_RATIO < min(before, after):
                problem = _(
                    "Sa is {value:.4g} g, between {before:.4g} and {after:.4g} g. Check its decimal mark.",
                    value=here,
                    before=before,
                    after=after,
                )
                raise self._refused(by_period[period][1], problem)
        return Curve(self.name, periods, ordinates, *self._signs_of_reduction(max(ordinates)))

    def _signs_of_reduction(self, peak: float) -> tuple[str, str]:
        """The words that call the curve reduced, and those that only give a factor."""
        heading = self.names.get(self.ordinate_column, "")
        if headings.says_reduced(heading):
            return headings.excerpt(heading), ""
        others = [name for column, name in self.names.items() if column != self.ordinate_column]
        if headings.says_elastic(heading) or any(map(headings.says_reduced, others)):
            return "", ""
        lines = [row.text for row in (*self.titles, *(row for row in self.body if not _holds_numbers(row)))]
        if said := next(filter(headings.says_reduced, lines), None):
            return headings.excerpt(said), ""
        factor = headings.reduction_factor_in(lines)
        if factor and (plateau := headings.plateau_in(lines)):
            return ("", "") if peak > 0.95 * plateau[0] else (f"{plateau[1]}; {factor}", "")
        return "", "" if any(map(headings.says_elastic, lines)) else factor


def _not_a_number(cell: str, expected: Text) -> Text:
    if not cell:
        return _("{expected} is missing.", expected=expected)
    return _(
        "“{cell}” is not {expected}.", cell=headings.excerpt(cell) if not is_error(cell) else cell, expected=expected
    )


def _out_of_range(ordinate: float, size: float | None, peak: float) -> Text:
    problem = _("Sa is {value:.4g} g, and must be over 0 and up to 4 g.", value=ordinate)
    if size is not None or ordinate <= 0:
        return problem
    unit = "m/s2" if peak <= MAX_ORDINATE * GRAVITY else "cm/s2"
    return _("{problem} If it is in {unit}, head its column “Sa ({unit})”.", problem=problem, unit=unit)


def _are_swapped(points: list[_Point]) -> bool:
    """Whether the two columns are the wrong way round: periods rise from about zero, and ordinates do not."""
    periods, ordinates = [point.period for point in points], [point.ordinate for point in points]
    rises = all(low <= high for low, high in pairwise(ordinates)) and ordinates[0] <= MAX_FIRST_PERIOD
    valid = len(set(periods)) == len(periods) and min(periods) <= MAX_FIRST_PERIOD and ordinates[0] > 0
    return rises and not valid and periods != sorted(set(periods)) and len(set(ordinates)) > 0.8 * len(ordinates)
