"""Keys, names and units as people write them."""

import random
import unicodedata

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import OF_2023
from tests.support import SETTINGS, box, build, draw_box, random_house, save

KGF = 9.80665e-3
POUND, INCH = 0.45359237 * KGF, 0.0254
# Each unit's size in that of a bare number.
LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "in": INCH, "ft": 12 * INCH, "Mts.": 1}
STRESSES = {"N/mm2": 1, "kg/cm2": 10 * KGF, "kgf/cm²": 10 * KGF, "t/m2": KGF, "psi": POUND / INCH**2 / 1e3, "GPa": 1e3}
LOADS = {"kPa": 1, "kg/m2": KGF, "Ton/m^2": 1e3 * KGF, "daN/m2": 0.01, "psf": POUND / (12 * INCH) ** 2}
WEIGHTS = {"kN/m3": 1, "kg/m³": KGF, "t/m3": 1e3 * KGF}
ACCELERATIONS = {"g": 1, "m/s2": 1 / 9.81, "cm/s²": 1 / 981, "gal": 1 / 981}
COMMON = {
    "storeys.height": (2.45, LENGTHS),
    "storeys.dead": (4.3, LOADS),
    "storeys.live": (2.1, LOADS),
    "walls.thickness": (0.145, LENGTHS),
    "walls.fm": (7.3, STRESSES),
    "walls.elastic_modulus": (5100, STRESSES),
    "walls.unit_weight": (17.6, WEIGHTS),
    "confinement.fc": (22.5, STRESSES),
}
MEXICAN = {"walls.vm": (0.43, STRESSES), "site.a0": (0.21, ACCELERATIONS), "site.c": (0.83, ACCELERATIONS)}


def refusal(settings):
    with pytest.raises(aparejo.InputError) as refused:
        build(box(), settings)
    return str(refused.value)


@pytest.mark.parametrize("seed", range(6))
def test_the_same_value_in_another_written_unit_gives_the_same_result(seed):
    chance, (marks, settings) = random.Random(seed), random_house(seed)
    values = COMMON | (MEXICAN if seed % 2 else {})
    settings |= dict.fromkeys(SETTINGS) | OF_2023 if seed % 2 else {}
    written = {}
    for key, (value, units) in values.items():
        name = chance.choice(list(units))
        written[key] = f"{value / units[name]:.12g}".replace(".", chance.choice(".,")) + chance.choice(["", " "]) + name
    settings = {key: value for key, value in (SETTINGS | settings).items() if value is not None}
    bare, other = (
        aparejo.design(aparejo.build(marks, settings | typed)).to_dict("en")
        for typed in ({key: value for key, (value, _units) in values.items()}, written)
    )
    assert other["verdict"] == bare["verdict"]
    assert [each["code"] for each in other["messages"]] == [each["code"] for each in bare["messages"]]
    assert [each["status"] for each in other["checks"]] == [each["status"] for each in bare["checks"]]
    expected, found = ([each["ratio"] or 0 for each in result["checks"]] for result in (bare, other))
    assert any(expected) and found == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        ("fy", "4,200 kg/cm2", 4200 * KGF * 1e4),
        ("fy", "60.000 psi", 60_000 * POUND / INCH**2),
        ("fc", "21,500 MPa", 21_500),
    ],
)
def test_a_mark_before_three_digits_is_for_thousands_only_where_decimals_cannot_be_meant(key, typed, expected):
    assert getattr(build(box(), {f"confinement.{key}": typed}).settings.specs.confinement, key) == approx(expected)


@pytest.mark.parametrize(
    ("key", "value", "meant"),
    [
        ("walls.espesor", 0.15, "walls.thickness?"),
        ("muros.espesor", 0.15, "walls.thickness?"),
        ("sitio.municipio", "Cali", "site.municipality?"),
        ("storeys.carga muerta", 4, "storeys.dead?"),
        ("pisos", 2, "storeys.count?"),
        ("beams.altura", 0.3, "beams.depth?"),
        ("slab_types.A.viva", 2, "slab_types.A.live?"),
        ("confirmado.walls.fm", 9, "confirmed.walls.fm?"),
        ("confirmed.fm", 9, "confirmed.walls.fm?"),
        ("confinement.fc", 3000, '20.68 ("3000 psi")?'),
        ("confinement.fc", 210, '20.59 ("210 kg/cm2")?'),
        ("storeys.dead", 450, '4.413 ("450 kg/m2")?'),
    ],
)
def test_the_likely_correction(key, value, meant):
    assert refusal({key: value}).endswith(f"Did you mean {meant}")


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("tolete", "clay-solid"),
        ("Tabique Rojo Recocido", "clay-solid"),
        ("ladrillo de perforacion vertical", "clay-hollow"),
        ("Bloque No. 5", "clay-horizontal"),
        ("tabicón", "concrete-solid"),
        ("bloque de concreto", "concrete-hollow"),
    ],
)
def test_a_unit_by_its_trade_name(name, unit):
    assert build(box(), {"walls.unit": name}).settings.specs.wall_types[None].spec.unit == unit


def test_a_trade_name_of_several_units_is_not_guessed():
    text = refusal({"walls.unit": "bloque"})
    assert "clay-horizontal" in text and "concrete-hollow" in text and "Did you mean" not in text


def test_settings_pasted_with_a_code_fence_and_a_macs_accents(tmp_path):
    plan = save(draw_box(), tmp_path)
    name = unicodedata.normalize("NFD", "Peña")
    text = plan.with_suffix(".toml").read_text(encoding="utf-8")
    plan.with_suffix(".toml").write_text(f'```toml\n{text}\nproject.name = "{name}"\n```\n', encoding="utf-8")
    assert aparejo.load(plan).title == "Peña"
