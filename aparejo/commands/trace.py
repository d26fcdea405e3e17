"""aparejo trace"""

import math
import re
from pathlib import Path

import click

from aparejo.commands.common import print_messages, speaks
from aparejo.language import translator
from engine.messages import refusal
from engine.text import _, printable
from engine.units import LENGTH_UNITS

_MOST_MESSAGES = 60


@click.command()
@click.argument("architect", type=click.Path(path_type=Path))
@click.option(
    "--out", type=click.Path(path_type=Path), help="The marked-up DXF. / El DXF marcado. [ARCHITECT-marked.dxf]"
)
@click.option(
    "--layer",
    "layers",
    multiple=True,
    metavar="NAME",
    help="A layer of walls; repeatable. / Una capa de muros; se puede repetir.",
)
@click.option(
    "--units",
    type=click.Choice(list(LENGTH_UNITS), case_sensitive=False),
    help="The drawing's unit. / La unidad del dibujo.",
)
@click.option(
    "--window",
    "windows",
    multiple=True,
    metavar="X1,Y1,X2,Y2",
    help="Corners of a plan; repeatable. / Esquinas de una planta; se puede repetir.",
)
@click.option(
    "--storey",
    "storeys",
    multiple=True,
    metavar="N[-M]",
    help="Storeys, by --window or left to right. / Pisos, por --window o de izquierda a derecha.",
)
@speaks
def trace(
    architect: Path,
    out: Path | None,
    layers: tuple[str, ...],
    units: str | None,
    windows: tuple[str, ...],
    storeys: tuple[str, ...],
    lang: str,
) -> None:
    """Finds the walls in an architect's plan. / Encuentra los muros en el plano del arquitecto."""
    from aparejo.output.files import write_files
    from dxf_bridge.reading.document import open_drawing
    from dxf_bridge.saving import dxf_bytes
    from dxf_bridge.tracing.tracer import TraceOptions, gc_paused, trace_drawing
    from dxf_bridge.tracing.writing import draw_trace

    translate = translator(lang)
    out = out or architect.parent / f"{architect.stem}-marked.dxf"
    if out.suffix.lower() != ".dxf":
        raise refusal("out-not-dxf", _("--out must name a .dxf file, and was given “{text}”.", text=str(out)))
    options = TraceOptions(layers, units, tuple(map(_window, windows)), tuple(map(_storeys, storeys)))
    with gc_paused():
        drawing = open_drawing(architect)
        found = trace_drawing(drawing.document, options)
        notes = draw_trace(drawing.document, found, translate)
        written = write_files(out.parent, {out.name: dxf_bytes(drawing.document)}, inputs=[architect])
    print_messages(drawing.messages, translate)
    print_messages([*found.messages, *notes], translate, most=_MOST_MESSAGES)
    print_messages(written.messages, translate)
    done = _("Wrote {file}. Look it over in CAD, then check it with aparejo run.", file=str(written.paths[0]))
    click.echo(printable(translate(done)))


def _window(text: str) -> tuple[float, float, float, float]:
    try:
        x0, y0, x1, y1 = (float(number) for number in re.split(r"[,;\s]+", text.strip()))
    except ValueError:
        x0 = y0 = x1 = y1 = math.nan
    if not 0 < abs((x1 - x0) * (y1 - y0)) < math.inf:
        problem = _("--window takes two opposite corners, as in 0,0,12.5,8, and was given “{text}”.", text=text)
        raise refusal("window-syntax", problem)
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def _storeys(text: str) -> tuple[int, int]:
    from dxf_bridge.conventions import parse_storeys

    span = parse_storeys(text)
    if span is None or not 1 <= span[0] <= span[1]:
        problem = _("--storey takes a storey or a range, as in 2 or 2-5, and was given “{text}”.", text=text)
        raise refusal("storey-syntax", problem)
    return span
