"""Turns a DWG into a DXF, through the ODA File Converter or the `dwg` extra, each under a time limit."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from dxf_bridge import limits
from dxf_bridge.conventions import Kind, parse_layer
from engine.messages import InputError, Message, refusal
from engine.text import Text, _

_WORKER = Path(__file__).with_name("dwg_worker.py")
_ODA_PLACES = (
    (os.environ.get("PROGRAMFILES", "C:/Program Files"), "ODA/ODAFileConverter*/ODAFileConverter.exe"),
    ("/Applications", "ODAFileConverter.app/Contents/MacOS/ODAFileConverter"),
)


@dataclass(frozen=True)
class Converter:
    """An installed program that converts DWG to DXF."""

    name: str
    command: tuple[str, ...]
    """The command to run in a folder that holds plan.dwg. The ODA File Converter takes further arguments."""
    is_oda: bool = False


def converters() -> list[Converter]:
    """The DWG converters that are installed, the best first."""
    installed = (str(path) for folder, pattern in _ODA_PLACES for path in sorted(Path(folder).glob(pattern))[::-1])
    oda = os.environ.get("APAREJO_ODA") or shutil.which("ODAFileConverter") or next(installed, None)
    found = [Converter("ODA File Converter", (str(Path(oda).absolute()),), is_oda=True)] if oda else []
    if find_spec("acadsharp") and find_spec("acadsharp_native"):
        found.append(Converter("ACadSharp", (sys.executable, "-P", str(_WORKER))))
    return found


def convert(name: str, content: bytes, scratch: Path) -> tuple[Path, list[Message]]:
    """The path of the DXF converted from a DWG's content, under `scratch`, with messages about the conversion.

    The converter works on a copy, so the user's path never reaches it.
    """
    available = converters()
    if not available:
        text = _(
            '{file} is a DWG file, and no reader for it is installed. Run pip install "acadsharp[native]<0.2", '
            "or install the ODA File Converter, or save the drawing as DXF.",
            file=name,
        )
        raise refusal("dwg", text)
    failures = []
    for number, converter in enumerate(available):
        folder = scratch / str(number)
        (folder / "out").mkdir(parents=True)
        (folder / "plan.dwg").write_bytes(content)
        outcome = _run(converter, folder)
        if isinstance(outcome, Path):
            text = _("{file} is a DWG file, and was read through {converter}.", file=name, converter=converter.name)
            return outcome, [Message("info", "dwg-read", text), *_lost_object_messages(folder / "lost.json")]
        text = _(
            "{converter} could not read {file}: {cause}. Save the drawing as DXF from the CAD program.",
            converter=converter.name,
            file=name,
            cause=outcome,
        )
        failures.append(Message("error", "dwg-failed", text))
    raise InputError(*failures)


def _run(converter: Converter, folder: Path) -> Path | Text | str:
    """The path of the DXF that a converter wrote, or the reason why it wrote none."""
    target = folder / "out" if converter.is_oda else folder
    arguments = (str(folder), str(target), "ACAD2018", "DXF", "0", "0", "plan.dwg") if converter.is_oda else ()
    try:
        status = _run_process((*converter.command, *arguments), folder)
    except subprocess.TimeoutExpired:
        return _("it did not finish in {seconds:g} s", seconds=limits.CONVERTER_SECONDS)
    except OSError as error:
        return str(error.strerror)
    dxf, reports = target / "plan.dxf", list(target.glob("*.err"))
    # On Linux the ODA File Converter may crash on its way out, with its work done.
    if not reports and (status == 0 or converter.is_oda) and dxf.is_file() and b"EOF" in dxf.read_bytes()[-64:]:
        return dxf
    log = next(iter(reports), folder / "log.txt").read_text(encoding="utf-8", errors="replace").strip()
    return log.splitlines()[-1][:200].rstrip(".") if log else _("it stopped with status {status}", status=status)


def _run_process(command: Sequence[str], folder: Path) -> int:
    hidden = None
    if sys.platform == "win32":
        hidden = subprocess.STARTUPINFO(dwFlags=subprocess.STARTF_USESHOWWINDOW, wShowWindow=subprocess.SW_HIDE)
    # A file, since a pipe would stay open for as long as any child of a hung converter.
    with (folder / "log.txt").open("wb") as log:
        return subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            timeout=limits.CONVERTER_SECONDS,
            startupinfo=hidden,
        ).returncode


def _lost_object_messages(report: Path) -> list[Message]:
    counts: dict[str, int] = json.loads(report.read_text(encoding="ascii")) if report.is_file() else {}
    messages = []
    for layer, count in sorted(counts.items()):
        meaning = parse_layer(layer)
        text = _(
            "Objects on layer {layer} with no plain geometry, which were not read: {count}. "
            "If they are walls, explode them, or export with AECTOACAD.",
            layer=layer,
            count=count,
        )
        is_markup = meaning is not None and meaning.kind is not Kind.NOTE
        messages.append(Message("error" if is_markup else "info", "proxy", text))
    return messages
