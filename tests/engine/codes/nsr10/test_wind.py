"""The warning that wind may govern."""

from tests.engine.codes.nsr10.seismic.support import ROOF
from tests.support import box, codes, result_of


def test_wind_is_named_where_it_may_govern():
    """B.6.1.3.

    A tall light shed has 0.4 x 20 x 2 = 16 kN of wind, and under 0.05 x 250 = 13 kN of earthquake.
    """
    shed = ROOF | {"storeys.height": 4, "site.municipality": "Leticia", "site.soil": "A", "walls.thickness": 0.15}
    shed |= {"walls.unit": "concrete-hollow", "walls.unit_weight": 12}
    assert "wind-may-govern" in codes(result_of(box(20, 4, type="ROOF"), shed))
    assert "wind-may-govern" in codes(result_of(box(), {"site.municipality": "88001"}))
    assert "wind-may-govern" not in codes(result_of(box()))
