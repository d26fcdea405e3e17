"""`aparejo trace`, which marks up the walls of an architect's plan."""

import math
import re
from pathlib import Path

import click

from aparejo.commands.base import FILE, PATH, command, option, path_argument
from aparejo.commands.terminal import Terminal
from engine.messages import refusal
from engine.text import _
from engine.units import LENGTH_UNITS

_MAX_MESSAGES = 60
units_option = option(
    "--units", "|".join(LENGTH_UNITS), _("The drawing's unit."), type=click.Choice(list(LENGTH_UNITS), False)
)


@command(_("Finds the walls in an architect's plan, and marks them up in a copy. DRAWING is a DXF or DWG file."))
@path_argument("architect", _("DRAWING"))
@option("--out", FILE, _("The marked-up DXF. Default: DRAWING-marked.dxf."), type=PATH)
@option("--layer layers", _("NAME"), _("A layer that holds walls. May be repeated."), multiple=True)
@units_option
@option("--window windows", "X1,Y1,X2,Y2", _("Opposite corners of one floor plan. May be repeated."), multiple=True)
@option("--storey storeys", "N[-M]", _("The storeys of each plan, by --window or from left to right."), multiple=True)
def trace(
    architect: Path,
    out: Path | None,
    layers: tuple[str, ...],
    units: str | None,
    windows: tuple[str, ...],
    storeys: tuple[str, ...],
    terminal: Terminal,
) -> None:
    """Writes a copy of the drawing with the markup added, and prints what the drafter should review."""
    from aparejo.output.files import write_files
    from dxf_bridge.reading.document import open_drawing
    from dxf_bridge.saving import dxf_bytes
    from dxf_bridge.tracing.tracer import TraceOptions, gc_paused, trace_drawing
    from dxf_bridge.tracing.writing import draw_trace

    out = out or architect.parent / f"{architect.stem}-marked.dxf"
    if out.suffix.lower() != ".dxf":
        raise refusal("out-not-dxf", _("--out must name a .dxf file, and was given “{text}”.", text=str(out)))
    options = TraceOptions(layers, units, tuple(map(_window, windows)), tuple(map(storey_range, storeys)))
    with terminal.progress(_("Reading the drawing")) as show, gc_paused():
        drawing = open_drawing(architect)
        show(_("Finding the walls"))
        found = trace_drawing(drawing.document, options)
        show(_("Writing the results"))
        notes = draw_trace(drawing.document, found, terminal.translate)
        written = write_files(out.parent, {out.name: dxf_bytes(drawing.document)}, inputs=[architect])
    terminal.messages(drawing.messages)
    terminal.messages([*found.messages, *notes], limit=_MAX_MESSAGES)
    terminal.messages(written.messages)
    terminal.say(_("Wrote {file}. Review it in CAD, then check it with aparejo run.", file=str(written.paths[0])))


def _window(text: str) -> tuple[float, float, float, float]:
    try:
        x0, y0, x1, y1 = (float(number) for number in re.split(r"[,;\s]+", text.strip()))
    except ValueError:
        x0 = y0 = x1 = y1 = math.nan
    if not 0 < abs((x1 - x0) * (y1 - y0)) < math.inf:
        problem = _("--window takes two opposite corners, as in 0,0,12.5,8, and was given “{text}”.", text=text)
        raise refusal("window-syntax", problem)
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def storey_range(text: str) -> tuple[int, int]:
    """The first and the last storey of a text such as 2 or 2-5."""
    from dxf_bridge.conventions import parse_storeys

    span = parse_storeys(text)
    if span is None or not 1 <= span[0] <= span[1]:
        raise refusal("storey-syntax", _("“{text}” is not a storey or a range, as in 2 or 2-5.", text=text))
    return span
