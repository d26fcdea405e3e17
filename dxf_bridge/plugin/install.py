"""Puts the plug-in where AutoCAD and BricsCAD load it."""

import codecs
import os
import sys
from collections.abc import Mapping
from pathlib import Path

import ezdxf

from dxf_bridge import template
from dxf_bridge.conventions import Kind
from dxf_bridge.plugin.lisp import DottedPair, dumps
from dxf_bridge.plugin.prompts import PROMPTS
from dxf_bridge.plugin.steps import table_steps
from engine.text import Translate

SOURCE = Path(__file__).with_name("aparejo.lsp")
_BUNDLE = "Aparejo.bundle"
_STARTUP_COMMENT = b"; Aparejo"
_MANIFEST = """<?xml version="1.0" encoding="utf-8"?>
<ApplicationPackage SchemaVersion="1.0" ProductType="Application" Name="Aparejo" AppVersion="{version}"
    ProductCode="{{6F0B6C1E-52A4-4B7D-9C35-A9A4E70D2B11}}">
  <CompanyDetails Name="Aparejo" />
  <Components>
    <RuntimeRequirements Platform="AutoCAD*|ACADLT" />
    <ComponentEntry AppName="Aparejo" ModuleName="./Contents/aparejo.lsp" PerDocument="True" />
  </Components>
</ApplicationPackage>
"""


def _user_data() -> Path:
    if roaming := os.environ.get("APPDATA"):
        return Path(roaming)
    return Path.home() / {"win32": "AppData/Roaming", "darwin": "Library/Application Support"}.get(
        sys.platform, ".local/share"
    )


def autocad_folder() -> Path:
    """The user's folder from which AutoCAD loads plug-in bundles."""
    return _user_data() / "Autodesk" / ("ApplicationAddins" if sys.platform == "darwin" else "ApplicationPlugins")


def bricscad_startup_files() -> list[Path]:
    """The on_doc_load.lsp of each version and language of BricsCAD that this user has run."""
    return [folder / "on_doc_load.lsp" for folder in sorted(_user_data().glob("Bricsys/BricsCAD/V*/*/Support"))]


def script_in(folder: Path) -> Path:
    """The path of aparejo.lsp within the bundle in this folder."""
    return folder.absolute() / _BUNDLE / "Contents" / SOURCE.name


def installed_script(translators: Mapping[str, Translate]) -> str:
    """The shipped AutoLISP, followed by this installation's Python, translated prompts and layers."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    layers = ezdxf.new()
    for kind in Kind:
        template.add_layer(layers, kind)
    values = {
        "program": str(windowless if windowless.exists() else sys.executable),
        # -P keeps the drawing's folder, where the process starts, off Python's path.
        "arguments": "-P -m aparejo plugin serve",
        "texts": [
            [lang, *(DottedPair(key, translate(text)) for key, text in PROMPTS.items())]
            for lang, translate in translators.items()
        ],
        "layers": table_steps(layers),
    }
    settings = [f"(setq ap:*{name}* '{dumps(value)})" for name, value in values.items()]
    return "\n".join([SOURCE.read_text(encoding="ascii"), ";;; This installation", *settings, "(princ)", ""])


def install_bundle(folder: Path, translators: Mapping[str, Translate], version: str) -> Path:
    """Writes the plug-in's bundle into this folder, and returns the path of its script."""
    script = script_in(folder)
    script.parent.mkdir(parents=True, exist_ok=True)
    _write_atomically(script, installed_script(translators).encode("ascii"))
    _write_atomically(script.parents[1] / "PackageContents.xml", _MANIFEST.format(version=version).encode("ascii"))
    return script


def remove_bundle(folder: Path) -> None:
    """Deletes the bundle's files, and its folders if that leaves them empty."""
    script = script_in(folder)
    for file in (script, script.parents[1] / "PackageContents.xml"):
        file.unlink(missing_ok=True)
    for emptied in script.parents[:2]:
        if emptied.is_dir() and not any(emptied.iterdir()):
            emptied.rmdir()


def set_startup(startup: Path, script: Path | None) -> bool:
    """Makes a BricsCAD start-up file load the script, or none. The user's own lines are kept byte for byte.

    Returns False, and changes nothing, if the file is in UTF-16.
    """
    content = startup.read_bytes() if startup.exists() else b""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return False
    kept = b"".join(line for line in content.splitlines(keepends=True) if not line.rstrip().endswith(_STARTUP_COMMENT))
    if script is not None:
        kept += b"\r\n" if kept and not kept.endswith(b"\n") else b""
        kept += f'(load {dumps(str(script))} "") '.encode("ascii") + _STARTUP_COMMENT + b"\r\n"
    if not kept:
        startup.unlink(missing_ok=True)
    elif kept != content:
        _write_atomically(startup, kept)
    return True


def _write_atomically(path: Path, content: bytes) -> None:
    staged = path.with_name(f"{path.name}.part")
    try:
        staged.write_bytes(content)
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)
