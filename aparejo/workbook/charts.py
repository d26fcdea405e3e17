"""Excel charts, with their points on a sheet of their own."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from aparejo.output.preview_charts import SERIES_COLOURS, axis_title
from aparejo.workbook.writer import Sheet
from engine.calc.chart import Chart

CHART_ROWS = 19
_WIDTH, _HEIGHT = 470, 330


class ChartData:
    """The sheet that holds the points of all the charts, and the extent that they fill so far."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.column = self.rows = 0

    def add_row(self, charts: Sequence[Chart], sheet: Sheet, row: int) -> None:
        """Places charts on `sheet`, two abreast from `row` down, and writes their points."""
        for number, chart in enumerate(charts):
            place_chart(sheet, row, number, self._native(chart))

    def _native(self, chart: Chart) -> Any:
        sheet, translate = self.sheet, self.sheet.translate
        titles = (translate(chart.title), axis_title(chart.x, translate), axis_title(chart.y, translate))
        signed = any(min(series.x.min(), series.y.min()) < 0 for series in chart.series)
        native = new_chart(sheet, *titles, signed)
        self.rows = max(self.rows, 3 + max(len(series.x) for series in chart.series))
        sheet.text(0, self.column, chart.title, "group", 2 * len(chart.series))
        for series, colour in zip(chart.series, cycle(SERIES_COLOURS)):
            sheet.text(1, self.column, series.label, "symbol", 2)
            for offset, (quantity, values) in enumerate(((chart.x, series.x), (chart.y, series.y))):
                sheet.text(2, self.column + offset, f"{quantity.symbol} {quantity.unit.label}", "label")
                for row, value in enumerate((values / quantity.unit.size).tolist(), 3):
                    sheet.number(row, self.column + offset, value, "value", quantity.unit.decimals)
            add_series(native, sheet, (1, self.column), 3, len(series.x), self.column, colour.value[1], series.markers)
            self.column += 2
        return native


def place_chart(sheet: Sheet, row: int, number: int, chart: object) -> None:
    """Inserts a chart as the `number`-th of those that stand two abreast from `row` down."""
    top = row + CHART_ROWS * (number // 2)
    sheet.page.insert_chart(top, 0, chart, {"x_offset": (_WIDTH + 15) * (number % 2), "object_position": 2})
    for line in range(top, top + CHART_ROWS):
        sheet.height(line, 13.5)
    sheet.keep_together(top, top + CHART_ROWS - 1, 2 * _WIDTH + 15 if number % 2 else _WIDTH)


def new_chart(sheet: Sheet, title: str, x_title: str, y_title: str, signed: bool = False) -> Any:
    """An empty XY scatter chart. Its axes start at zero, unless its values are `signed`."""
    native = sheet.writer.book.add_chart({"type": "scatter", "subtype": "straight"})
    font, lines = {"name": "Arial", "size": 9, "bold": False}, {"visible": True, "line": {"color": "#E0E0E0"}}
    native.set_title({"name": title, "name_font": font | {"size": 11, "bold": True}})
    axis = {"name_font": font, "num_font": font, "num_format": "General", "major_gridlines": lines}
    for set_axis, name in ((native.set_x_axis, x_title), (native.set_y_axis, y_title)):
        set_axis(axis | {"name": name, "label_position": "low", "min": None if signed else 0})
    native.set_legend({"position": "bottom", "font": font})
    native.set_size({"width": _WIDTH, "height": _HEIGHT})
    return native


def add_series(
    native: Any,
    sheet: Sheet,
    name: tuple[int, int],
    row: int,
    count: int,
    column: int,
    colour: str,
    markers: bool = False,
) -> None:
    """Adds `count` points from `row` down to a chart, with x in `column` and y in the next."""
    x, y = ([sheet.page.name, row, column + offset, row + count - 1, column + offset] for offset in (0, 1))
    dot = {"type": "circle", "size": 8, "fill": {"color": colour}, "border": {"color": colour}}
    style = {"line": {"none": True}, "marker": dot} if markers else {"line": {"color": colour, "width": 1.75}}
    native.add_series({"name": [sheet.page.name, *name], "categories": x, "values": y, **style})
