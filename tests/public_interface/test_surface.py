"""Nothing public is renamed or removed. `surface.json` records what has been offered: add to it, and never cut it."""

import json
import re
from pathlib import Path

import pytest

from aparejo.settings.schema import General, tables_of
from dxf_bridge.conventions import parse_layer
from engine.codes import PACKAGES, load_code
from tests.public_interface import surface
from tests.support import ROOT

OFFERED = json.loads(Path(__file__).with_name("surface.json").read_text(encoding="utf-8"))


def lost(part, offered_now):
    assert OFFERED[part]
    return set(OFFERED[part]) - set(offered_now)


def test_the_python_interface_keeps_its_names_attributes_and_arguments():
    assert not lost("python", surface.exports())


def test_no_released_function_gains_a_required_argument():
    released = {name.partition("(")[0] for name in OFFERED["python"] if "(" in name}
    added = set(surface.exports()) - set(OFFERED["python"])
    assert not [name for name in added if name.partition("(")[0] in released and "(" in name and "=…" not in name]


def test_the_commands_keep_their_flags():
    assert not lost("commands", surface.flags())


def test_the_results_keep_their_json_keys_defined_names_and_layers():
    assert not {part: gone for part, found in surface.outputs().items() if (gone := lost(part, found))}


@pytest.mark.parametrize("code", PACKAGES)
def test_every_setting_is_still_read(code):
    tables, families = tables_of(load_code(code))
    keys = {*General.model_fields}
    keys |= {f"{name}.{key}" for name, table in tables.items() for key in table.model_fields}
    keys |= {f"{name}.NAME.{key}" for name, table in families.items() for key in table.model_fields}
    offered = {
        key for owner, _colon, key in (each.rpartition(": ") for each in OFFERED["settings"]) if owner in ("", code)
    }
    assert offered and offered <= keys


def test_every_markup_layer_keeps_its_meaning():
    for layer, meaning in map(str.split, OFFERED["markup layers"]):
        assert parse_layer(f"{layer}-P2").kind.layer == f"AP-{meaning}"


@pytest.mark.parametrize("part", ["checks", "messages"])
def test_check_names_and_message_codes_are_stable(part):
    """The reference pages are generated from the source, and another test holds them to it."""
    page = (ROOT / "docs" / "reference" / f"{part}.md").read_text(encoding="utf-8")
    assert not lost(part, re.findall(r"^\| ?`([^`]+)`", page, re.MULTILINE))
