"""The placing of labels in a view."""

from pytest import approx

from dxf_bridge.sheets.figure import Figure
from dxf_bridge.sheets.labels import Labels
from dxf_bridge.sheets.pens import Pen
from engine.model.geometry import Segment


def test_a_name_pushed_past_its_wall_has_a_leader():
    labels = Labels(figure := Figure(50))
    for start, end in (((0, 0), (0.4, 0)), ((0.2, -1), (0.2, 1))):
        labels.avoid(Segment(start, end), 0.1)
    labels.beside("MX1·V1", Segment((0, 0), (0.4, 0)), 0.05, Pen.TEXT)
    name, leader = figure.shapes
    assert not 0 <= name.at[0] <= 0.4 and leader.points[0] == approx((0.2, 0))
