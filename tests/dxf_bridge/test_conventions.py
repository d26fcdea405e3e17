"""Ranges of storeys, and the names of layers that come from an xref."""

from itertools import combinations_with_replacement, product

import pytest

from dxf_bridge.conventions import format_storeys, parse_storeys, shared_storeys, without_xref_prefix

RANGES = list(combinations_with_replacement(range(1, 6), 2))


def storeys_in(span):
    return set(range(span[0], span[1] + 1)) if span else set()


def test_shared_storeys_are_the_intersection_of_the_two_ranges():
    for first, second in product([*RANGES, None], repeat=2):
        shared, expected = shared_storeys(first, second), storeys_in(first) & storeys_in(second)
        assert storeys_in(shared) == expected and (shared is None) == (not expected)


def test_a_range_of_storeys_is_read_back_as_it_was_written():
    assert (format_storeys((2, 2)), format_storeys((2, 5))) == ("2", "2-5")
    assert [parse_storeys(format_storeys(span)) for span in RANGES] == RANGES


@pytest.mark.parametrize("name", ["Baños", "casa|Baños", "casa$0$Baños", "casa|Ba\\U+00F1os"])
def test_a_name_loses_its_xref_prefix_and_keeps_its_spelling(name):
    assert without_xref_prefix(name) == "Baños"
