"""A slab's outline may be drawn in many ways, and one that is open is refused."""

import math
from itertools import pairwise

import pytest

from tests.dxf_bridge import house
from tests.dxf_bridge.house import AXES, OUTLINE, assert_is_the_house, codes, load, refused, save

SLAB = {"layer": "AP-LOSA"}


def without(layer):
    document = house.house()
    for entity in document.modelspace().query(f'*[layer=="{layer}"]'):
        document.modelspace().delete_entity(entity)
    return document


SIDES = AXES[:4]
OUTLINES = {
    "ends on its first point": ([[*OUTLINE, OUTLINE[0]]], False),
    "loose lines": ([SIDES[2], SIDES[0][::-1], SIDES[3], SIDES[1]], False),
    "stops short": ([[*OUTLINE, (0, 0.008)]], True),
    "overshoots": ([((-0.05, 0), (8.1, 0)), *SIDES[1:]], True),
    "a side twice": ([*SIDES, SIDES[1][::-1]], True),
    "sides overlap": ([((0, 0), (5, 0)), ((3, 0), (8, 0)), *SIDES[1:]], True),
    "two panels share a side": ([*SIDES, ((3, 0), (3, 6))], True),
    "with a stray dot": ([*SIDES, ((20, 20), (20, 20.001))], False),
    "the whole twice": ([[*OUTLINE, OUTLINE[0]]] * 2, True),
}


@pytest.mark.parametrize("way", OUTLINES)
def test_an_outline_that_is_not_one_closed_polyline(tmp_path, way):
    document = without("AP-LOSA")
    pieces, is_repair = OUTLINES[way]
    for piece in pieces:
        document.modelspace().add_lwpolyline(piece, dxfattribs=SLAB)
    project = load(document, tmp_path)
    assert_is_the_house(project)
    assert ("repair" in codes(project)) == is_repair


@pytest.mark.parametrize("units", [None, "m"])
@pytest.mark.parametrize("pieces", [SIDES[:3], [[*OUTLINE, (0, 0.5)]], [*SIDES[:1], *SIDES[2:], ((3, 0), (3, 6))]])
def test_an_open_outline_is_refused_even_if_a_part_of_it_closes(tmp_path, pieces, units):
    document = without("AP-LOSA")
    for piece in pieces:
        for side in pairwise(piece):
            document.modelspace().add_line(*side, SLAB)
    message = refused(save(document, tmp_path), units=units)
    assert message.code == "outline-open" and message.handle


def test_a_bulge_in_a_slab_adds_its_segment(tmp_path):
    document = without("AP-LOSA")
    document.modelspace().add_lwpolyline(
        [(0, 0, 0), (8, 0, 1), (8, 6, 0), (0, 6, 0)], "xyb", close=True, dxfattribs=SLAB
    )
    area = sum(slab.shape.area for slab in load(document, tmp_path).building.storeys[0].slabs)
    assert area == pytest.approx(house.AREA + math.pi * 3**2 / 2, rel=1e-3)
