"""The placing of figures on sheets."""

from dxf_bridge.sheets.figure import Figure
from dxf_bridge.sheets.pens import Pen
from dxf_bridge.sheets.shapes import Polyline
from dxf_bridge.sheets.sheet_layout import A2, lay_out


def test_a_figure_takes_the_gap_under_a_short_one_before_a_new_sheet():
    def blank(width, height):
        return Figure(shapes=[Polyline(Pen.TABLE, ((0, 0), (width, height)))])

    (sheet,) = lay_out(A2, "", [blank(300, 340), blank(200, 100), blank(200, 200)])
    _tall, short, last = (view.box for view in sheet.views)
    assert last[0] == short[0] and last[3] < short[1]
