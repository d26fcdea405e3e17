"""The choice of a masonry wall's reinforcement and grout."""

import aparejo
from engine.codes.nsr10.reinforced import detailing, wall_rules
from tests.engine.codes.nsr10.plans import REINFORCED, fixed, pinwheel
from tests.support import build, failing, result_of, table_of


def test_cells_too_small_for_ties_take_grout_until_none_are_needed():
    """D.5.8.5: under 0.20 f'm no boundary element is needed."""
    settings = REINFORCED | {"walls.thickness": 0.14, "walls.fm": 10, "storeys.count": 2, "storeys.dead": 3.6}
    sparse = fixed(bar_size=4, bar_spacing=1.2)
    assert "boundary-fit" in failing(result_of(pinwheel(3, 6), settings | sparse))
    result = aparejo.design(build(pinwheel(3, 6), settings))
    table = table_of(result, "reinforced-walls")
    load, moment, area = (
        table[each].values[0] for each in (detailing.EDGE_LOAD, detailing.EDGE_MOMENT, wall_rules.AREA)
    )
    assert load / area + 6 * moment / (area * 3) <= 0.2 * 10e3
    assert "boundary-fit" not in failing(result.to_dict("en"))
