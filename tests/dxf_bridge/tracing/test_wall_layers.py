"""The choice of the wall layers and of the drawing unit."""

import pytest

from engine.messages import InputError
from tests.dxf_bridge.tracing.houses import HOUSE, Sheet, assert_axes, codes, moved


def refusal_of(sheet: Sheet, **options: object) -> str:
    with pytest.raises(InputError) as refused:
        sheet.trace(**options)
    return refused.value.messages[0].code


@pytest.mark.parametrize("unit", ["m", "cm", "mm", "in"])
@pytest.mark.parametrize("header", [0, 1, 4, 6])
def test_the_unit_follows_the_dimensions_whatever_the_header_says(unit, header):
    sheet = Sheet(unit).walls(HOUSE)
    sheet.document.units = header
    trace = sheet.trace()
    assert trace.unit == unit
    assert ("units-header" in codes(trace)) == (header not in (0, {"m": 6, "mm": 4, "in": 1}.get(unit)))


def test_feet():
    house = [(*axis[:4], 0.1524) for axis in HOUSE]
    assert Sheet("ft").walls(house).trace().unit == "ft"


def test_two_plausible_units_are_refused_until_one_is_stated():
    # 10 cm walls round rooms of 2 m, or 10 in walls round rooms of 5 m.
    house = [(0, y, 4, y, 0.1) for y in (0, 2, 4)] + [(x, 0, x, 4, 0.1) for x in (0, 2, 4)]
    sheet = Sheet("cm").walls(house)
    assert refusal_of(sheet) == "units-ambiguous"
    assert_axes(sheet.trace(unit="cm").plans[0].walls, house)


def test_without_names_the_layer_is_found_by_its_geometry():
    sheet = Sheet("mm").walls(HOUSE, "lines", layer="Capa 7")
    for row in range(12):
        sheet.line(12, row * 0.4, 18, row * 0.4, "Capa 2")
    sheet.box(-3, -3, 25, 12, "Capa 3")
    sheet.box(-2.8, -2.8, 24.8, 11.8, "Capa 3")
    trace = sheet.trace()
    assert "layers-by-geometry" in codes(trace)
    assert_axes(trace.plans[0].walls, HOUSE)


def test_low_and_frozen_walls_are_left_out_unless_named():
    low, old = (1, 5, 3, 5, 0.12), (5, 1.5, 9, 1.5, 0.12)
    sheet = Sheet().walls(HOUSE).walls([low], layer="Muro bajo").walls([old], layer="Muros viejos")
    sheet.document.layers.add("Muros viejos").freeze()
    trace = sheet.trace()
    assert {"layers-low", "layers-hidden"} <= codes(trace)
    assert_axes(trace.plans[0].walls, HOUSE)
    assert_axes(sheet.trace(layers=("muros", "*BAJO")).plans[0].walls, [*HOUSE, low])


def test_refusals():
    assert refusal_of(Sheet()) == "no-walls"
    assert refusal_of(Sheet().walls(HOUSE), layers=("MURS",)) == "layer-unknown"
    assert refusal_of(Sheet().walls(HOUSE), unit="mm") == "no-walls"
    assert refusal_of(Sheet().walls(HOUSE), windows=((-1, -1, 10, 8), (50, 50, 60, 60))) == "window-empty"
    assert refusal_of(Sheet().walls(HOUSE), storeys=((1, 1), (2, 2))) == "storeys-mismatch"
    assert refusal_of(Sheet().walls(HOUSE).walls(moved(HOUSE, 15)), storeys=((1, 2), (2, 2))) == "storey-twice"


def test_single_lines_are_refused_and_not_paired_across_rooms():
    sheet = Sheet()
    for axis in HOUSE:
        sheet.line(*axis[:4])
    assert refusal_of(sheet) == "no-walls"


def test_an_unbound_reference_is_named():
    sheet = Sheet()
    sheet.document.add_xref_def("planta.dwg", "PLANTA-BASE")
    sheet.space.add_blockref("PLANTA-BASE", (0, 0))
    with pytest.raises(InputError, match="PLANTA-BASE"):
        sheet.trace()


def test_storeys_drawn_over_each_other_are_traced_one_at_a_time():
    sheet = Sheet().walls(HOUSE, layer="MUROS-P1").walls(HOUSE[:7], layer="MUROS-P2")
    assert refusal_of(sheet) == "storeys-superimposed"
    trace = sheet.trace(layers=("MUROS-P2",), storeys=((2, 2),))
    assert (trace.layer_suffix, trace.plans[0].frame) == ("-P2", None)
