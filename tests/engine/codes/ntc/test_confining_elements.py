"""The sections and stirrups of tie-columns, against figures worked out here in kgf and cm."""

from pytest import approx

from tests.engine.codes.ntc.support import EDITIONS, OF_2004, area, designed, house, one, outlined
from tests.support import box


@EDITIONS
def test_ten_bars_do_not_fit_in_a_short_tie_column(edition):
    """M 3.3.3.1 of 2004 and C 14.2.1 of 2023: bars lie 25 mm clear.

    Five pairs of No. 3 need 2 (2 + 0.635) + 5 × 0.95 + 4 × 2.5 = 20.03 cm, so the tie-column grows to 25.
    """
    result = designed(house(), edition, {"steel.MX1.bars": 10, "steel.MX1.bar_size": 3, "walls.thickness": 0.14})
    assert result.design.wall_steel["MX1", 1].data["tie_column_depth"] == approx(0.25)


def test_a_drawn_tie_column_that_its_steel_outgrows_is_pointed_out():
    result = designed([*box(), *outlined(0.15)], OF_2004, {"steel.MX1.bars": 8, "steel.MX1.bar_size": 5})
    assert [message.code for message in result.messages].count("tie-column-enlarged") == 2


def test_a_shared_tie_column_has_the_heavier_steel():
    result = designed(house(), OF_2004, {"steel.MX1.bars": 8, "steel.MX1.bar_size": 5})
    kinds = {placed.column.at: placed.type for placed in result.design.columns}
    assert (kinds[0, 0].bars, kinds[0, 0].bar_size, kinds[0, 0].depth) == (8, 5, 0.3)
    assert (kinds[0, 6].bars, kinds[0, 6].bar_size, kinds[0, 6].stirrup_spacing) == (4, 3, 0.2)


@EDITIONS
def test_the_stirrups_of_a_tie_column(edition):
    """M 5.1.1 of 2004 and M 6.2.2.3 of 2023: s up to 1.5 t and 20 cm, and Asc of at least 1000 s / (fy hc).

    The area is eq. 6.2.3.3 of 2023.
    """
    result = designed(box(), edition)
    spacing, steel_area = (one(result, name) for name in ("tie-column-stirrups", "tie-column-stirrup-area"))
    assert (spacing.demand, spacing.capacity) == approx((0.2, 0.2))
    assert (steel_area.demand * 1e4, steel_area.capacity * 1e4) == approx((1000 * 20 / (2530 * 15), area(2, 2)))
