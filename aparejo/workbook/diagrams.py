"""The sheet on which the reader picks a wall and sees its force diagrams."""

from itertools import cycle

from aparejo.output.preview_charts import SERIES_COLOURS, axis_title
from aparejo.workbook.charts import CHART_ROWS, add_series, new_chart, place_chart
from aparejo.workbook.writer import Sheet
from engine.calc.chart import Diagrams
from engine.text import _

_FIRST_POINT = CHART_ROWS + 5


def write_diagrams(sheet: Sheet, data: Sheet, first_row: int, diagrams: Diagrams) -> None:
    """Writes the wall picker and its charts. Every wall's points go on the `data` sheet, from `first_row` down."""
    translate, points = sheet.translate, len(diagrams.levels)
    last_row = first_row + len(diagrams.names) - 1
    names = f"{data.address(first_row, 0)}:{data.address(last_row, 0, data)}"
    shown = int(next(iter(diagrams.values.values())).max(axis=1).round(6).argmax())
    sheet.widths([14] * 10)
    sheet.text(0, 0, diagrams.title, "heading")
    sheet.line(1, (diagrams.label,), "group")
    sheet.text(1, 1, diagrams.names[shown], "picker")
    sheet.text(1, 2, _("Pick another from the list."), "plain")
    sheet.page.data_validation(1, 1, 1, 1, {"validate": "list", "source": f"={names}"})
    data.text(first_row - 1, 0, diagrams.title, "heading")
    for row, name in enumerate(diagrams.names, first_row):
        data.text(row, 0, name)
    for place, ((quantity, values), colour) in enumerate(zip(diagrams.values.items(), cycle(SERIES_COLOURS))):
        table, first = (values / quantity.unit.size).tolist(), 1 + place * points
        for row, line in enumerate(table, first_row):
            for column, value in enumerate(line, first):
                data.number(row, column, value, "value", quantity.unit.decimals)
        titles = [axis_title(axis, translate) for axis in (quantity, diagrams.y)]
        sheet.texts(_FIRST_POINT - 1, dict(enumerate(titles, 2 * place)), "label")
        for point, level in enumerate((diagrams.levels / diagrams.y.unit.size).tolist()):
            column_cells = f"{data.address(first_row, first + point)}:{data.address(last_row, first + point, data)}"
            picked = f"INDEX({column_cells},MATCH($B$2,{names},0))"
            sheet.formula(
                _FIRST_POINT + point, 2 * place, picked, table[shown][point], "formula", quantity.unit.decimals
            )
            sheet.number(_FIRST_POINT + point, 2 * place + 1, level, "value", diagrams.y.unit.decimals)
        chart = new_chart(sheet, translate(quantity.label), titles[0], titles[1])
        add_series(chart, sheet, (1, 1), _FIRST_POINT, points, 2 * place, colour.value[1])
        place_chart(sheet, 3, place, chart)
    sheet.height(_FIRST_POINT - 1, 26)
