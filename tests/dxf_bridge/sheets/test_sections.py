"""The bars of a cross-section."""

import pytest

from dxf_bridge.sheets.sections import bar_positions


@pytest.mark.parametrize("count", range(9))
def test_a_section_has_all_its_bars_and_is_symmetric(count):
    places = bar_positions(count, 16, 24, 4)
    assert len(set(places)) == count and {(16 - x, y) for x, y in places} == set(places)
