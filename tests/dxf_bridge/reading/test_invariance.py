"""Seeded properties: how a house is drawn does not change its answer. And a bounded fuzz of what parses typing."""

import math
import random
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aparejo
from aparejo.settings import sources
from aparejo.settings.resolve import resolve
from aparejo.settings.text_files import read_toml
from dxf_bridge.conventions import Kind, block_kind, parse_layer, parse_storeys
from dxf_bridge.misspellings import intended_layer
from dxf_bridge.reading.entities import read_entities
from dxf_bridge.reading.marks import read_marks
from engine.units import M, size_of_named, split_quantity
from tests.dxf_bridge import house
from tests.dxf_bridge.house import AXES, METRES, assert_is_the_house, codes, draw, load, new_document

SEEDS = range(5)
fuzz = settings(derandomize=True, database=None, deadline=None, max_examples=100)


def answer(project):
    """What does not depend on the place or the names of the walls."""
    report = aparejo.design(project).to_dict("en")
    worst = Counter()
    for check in report["checks"]:
        key = (check["name"], check["storey"])
        worst[key] = max(worst[key], check["ratio"] or 0)
    figures = {(axis, key): value for axis in "xy" for key, value in report["seismic"][axis].items()}
    return report["verdict"], figures | dict(worst) | {s["number"]: s["weight"] for s in report["storeys"]}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return answer(load(house.house(), tmp_path_factory.mktemp("clean")))


def assert_same(project, clean, within=1e-5):
    verdict, figures = answer(project)
    assert verdict == clean[0]
    assert figures == pytest.approx(clean[1], rel=within, abs=within)


def along(start, end, distance):
    share = distance / math.dist(start, end)
    return tuple(a + (b - a) * share for a, b in zip(start, end, strict=True))


@pytest.mark.parametrize("seed", range(10))
def test_any_unit_under_any_header_at_survey_coordinates(tmp_path, clean, seed):
    dice, unit = random.Random(seed), list(METRES)[seed % 5]
    east, north = dice.uniform(-1.2e6, 5e6), dice.uniform(-1.2e6, 9e6)
    document = new_document()
    document.header["$INSUNITS"] = dice.choice([0, 1, 2, 4, 5, 6])

    def place(point):
        return ((point[0] + east) / METRES[unit], (point[1] + north) / METRES[unit])

    space = draw(document.modelspace(), place, axes=())
    for axis in AXES:
        space.add_lwpolyline(map(place, axis), dxfattribs={"layer": "AP-MURO", "const_width": 0.15 / METRES[unit]})
    try:
        project = load(document, tmp_path)
    except aparejo.InputError as error:
        # A wall of 0.49 ft or 5.9 in could also be one of 0.49 m, and nothing else may be asked.
        assert unit in ("ft", "in") and error.messages[0].code == "units"
        project = load(document, tmp_path, units=unit)
    assert_is_the_house(project, lambda point: (point[0] + east, point[1] + north))
    assert_same(project, clean)


@pytest.mark.parametrize("header", [0, 1, 2, 4, 5, 6])
@pytest.mark.parametrize("unit", METRES)
def test_without_widths_a_unit_is_right_or_is_asked_for(unit, header):
    document = house.house(place=lambda point: (point[0] / METRES[unit], point[1] / METRES[unit]))
    document.header["$INSUNITS"] = header
    try:
        assert read_marks(read_entities(document), None).units == unit
    except aparejo.InputError as error:
        assert error.messages[0].code == "units" and unit in ("ft", "in")


@pytest.mark.parametrize("seed", SEEDS)
def test_axes_cut_up_doubled_reversed_shuffled_and_missing_their_corners(tmp_path, clean, seed):
    dice, pieces = random.Random(seed), []
    for start, end in AXES:
        length = math.dist(start, end)
        # The last wall's far end is free, so there is nothing to tell where it was meant.
        last = length + dice.uniform(-0.008, 0.008) * ((start, end) != AXES[-1])
        cut = dice.uniform(0.2, 0.8) * length
        spans = [(dice.uniform(-0.008, 0.008), cut), (cut + dice.choice([-0.5, 0, 0.004]), last)]
        spans += dice.sample(spans, dice.randint(0, 2))
        pieces += [[along(start, end, place) for place in span][:: dice.choice([1, -1])] for span in spans]
    dice.shuffle(pieces)
    project = load(house.house(axes=pieces), tmp_path)
    assert_is_the_house(project)
    assert_same(project, clean)
    assert "repair" in codes(project, "info") and not codes(project, "warning")


@pytest.mark.parametrize("seed", SEEDS)
def test_every_point_a_few_millimetres_off(tmp_path, clean, seed):
    dice = random.Random(seed)
    document = house.house(place=lambda point: [value + dice.uniform(-0.003, 0.003) for value in point])
    project = load(document, tmp_path)
    assert_is_the_house(project, within=0.01)
    assert not codes(project, "warning")
    assert_same(project, clean, within=0.05)


@pytest.mark.parametrize("seed", SEEDS)
def test_upper_walls_a_few_centimetres_off_the_lower(tmp_path, clean, seed):
    dice = random.Random(seed)
    document = house.house(layer="AP-MURO-P1")
    for axis in AXES:
        dx, dy = dice.uniform(-0.04, 0.04), dice.uniform(-0.04, 0.04)
        document.modelspace().add_line(*[(x + dx, y + dy) for x, y in axis], {"layer": "AP-MURO-P2"})
    project = load(document, tmp_path)
    assert_is_the_house(project)
    assert "repair" in codes(project, "info") and not codes(project, "warning")
    assert_same(project, clean, within=0.002)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_nest_of_turned_mirrored_and_scaled_blocks(tmp_path, seed):
    dice, document = random.Random(seed), new_document()
    moves = [
        (complex(dice.uniform(-9, 9), dice.uniform(-9, 9)), dice.uniform(0, 360), dice.choice([1, -1]), scale)
        for scale in (0.01, 4, 25)
    ]
    draw(document.blocks.new("B0"))
    for depth, (at, angle, mirror, scale) in enumerate(moves):
        parent = document.blocks.new(f"B{depth + 1}") if depth < 2 else document.modelspace()
        look = {"rotation": angle, "xscale": mirror * scale, "yscale": scale}
        parent.add_blockref(f"B{depth}", (at.real, at.imag), look)

    def place(point):
        z = complex(*point)
        for at, angle, mirror, scale in moves:
            z = at + complex(mirror * z.real, z.imag) * scale * 1j ** (angle / 90)
        return (z.real, z.imag)

    assert_is_the_house(load(document, tmp_path), place)


@pytest.mark.parametrize("mirror", [(-1, 1), (1, -1), (-1, -1)])
def test_a_mirrored_house_has_the_same_answer(tmp_path, clean, mirror):
    assert_same(load(house.house(place=lambda p: (mirror[0] * p[0], mirror[1] * p[1])), tmp_path), clean, 1e-3)


def text_fragments(*words):
    return st.lists(st.sampled_from(words) | st.text(max_size=3), max_size=7).map("".join)


NUMBERS = text_fragments(
    "0", "1", "9" * 30, "15", ".", ",", "-", "e", "e999", " ", "cm", "m", "kg/", "nan", "inf", "[", "]", ";"
)


@fuzz
@given(
    text_fragments(
        "AP-", "MURO", "vano", "R-", "-", "P", "N", "2", "9" * 9, "|", "$0$", "\\U+", "00D1", "D800", "\\M+", "²"
    )
)
def test_any_layer_name_is_parsed_or_passed_over(name):
    for candidate in (name, f"AP-MURO-{name}"):
        layer = parse_layer(candidate)
        assert layer is None or intended_layer(candidate) is None
        assert layer is None or layer.storeys is None or all(isinstance(number, int) for number in layer.storeys)
        assert block_kind(candidate) in (None, layer and layer.kind)
    assert parse_storeys(name) is None or any(letter.isnumeric() for letter in name)


@fuzz
@given(
    st.sampled_from(Kind), st.integers(1, 60), st.integers(0, 9), st.sampled_from(["", "x|", "a b$0$"]), st.randoms()
)
def test_a_layer_name_means_what_was_written(kind, first, more, prefix, dice):
    name = f"{prefix}AP-{dice.choice(kind.value)}-Baño 2B-{dice.choice('PN')}{first}-{first + more}"
    layer = parse_layer("".join(dice.choice([letter.lower(), letter.upper()]) for letter in name))
    assert (layer.kind, layer.type, layer.storeys) == (kind, "bano-2b", (first, first + more))


@pytest.mark.parametrize("typed", ["2, 5", "2 5", "2.5", "1½", "¼", "2 y 5", "-1", "?", ""])
def test_what_is_not_a_span_of_storeys(typed):
    assert parse_storeys(typed) is None


@fuzz
@given(st.decimals("0.01", "999", places=2), st.sampled_from(list(METRES)), st.sampled_from(".,"), st.booleans())
def test_a_typed_length_means_what_was_written(number, unit, mark, shout):
    value, name = split_quantity(f"{number} {unit.upper() if shout else unit}".replace(".", mark))
    assert value * size_of_named(name, M) == pytest.approx(float(number) * METRES[unit])


@pytest.fixture(scope="module")
def drawing():
    return house.house()


@fuzz
@given(NUMBERS | text_fragments("\\U+", "00F1", "D800", "%%", "c", "^", "0.9"))
def test_any_width_of_a_door_is_a_length_or_is_refused(drawing, text):
    drawing.modelspace().query("INSERT")[0].attribs[0].dxf.unprotected_set("text", text)
    try:
        marks = read_marks(read_entities(drawing), "m").marks
    except aparejo.InputError as error:
        assert error.messages[0].code in ("opening-size", "opening-width")
    else:
        assert all(0 < mark.width <= 15 for mark in marks if getattr(mark, "width", None) is not None)


@fuzz
@given(st.sampled_from(["PISOS", "ALTURA", "MUERTA", "FM", "UNITS", "SUELO", "MUNICIPIO", "."]) | st.text(), NUMBERS)
def test_any_attribute_of_the_project_is_a_setting_or_is_refused(tag, text):
    base = {"NORMA": "nsr-10", "MUNICIPIO": "Cali", "SUELO": "B", "GRUPO": "I", "FM": "8"}
    try:
        resolved = resolve(sources.from_attributes(base | {"MUNICIPIO": "Pasto", tag: text}, Path()), 1)
    except aparejo.InputError as error:
        assert error.messages[0].describe()
    else:
        assert all(1.5 <= height <= 8 for height in resolved.specs.storeys.height)


@fuzz
@given(
    text_fragments("a", " = ", "\n", "[", "]", '"', "“", "0,15", "#", "\\", ".csv", "{", "\ufeff", "\0"),
    st.binary(max_size=2),
)
def test_any_settings_file_is_read_or_refused(tmp_path_factory, text, tail):
    path = tmp_path_factory.getbasetemp() / "fuzz.toml"
    path.write_bytes(text.encode("utf-8") + tail)
    try:
        assert isinstance(read_toml(path), dict)
    except aparejo.InputError as error:
        assert error.messages[0].code == "settings-syntax"
