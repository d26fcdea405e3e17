"""aparejo new"""

from pathlib import Path

import click

from aparejo.commands.common import print_messages, speaks
from aparejo.language import translator
from engine.messages import Message, refusal
from engine.text import _, printable
from engine.units import LENGTH_UNITS


@click.command()
@click.argument("plan", type=click.Path(path_type=Path))
@click.option(
    "--from",
    "architect",
    type=click.Path(path_type=Path),
    help="The architect's DXF or DWG. / El DXF o DWG del arquitecto.",
)
@click.option(
    "--units",
    type=click.Choice(list(LENGTH_UNITS), case_sensitive=False),
    help="The drawing's unit. / La unidad del dibujo.",
)
@speaks
def new(plan: Path, architect: Path | None, units: str | None, lang: str) -> None:
    """Starts a drawing and its settings. / Empieza un plano y sus datos."""
    from aparejo.commands.new_project import project_labels, settings_template
    from aparejo.output.files import write_files
    from dxf_bridge import new_drawing, template
    from dxf_bridge.reading.document import open_drawing
    from dxf_bridge.saving import dxf_bytes

    translate = translator(lang)
    if plan.suffix.lower() != ".dxf":
        raise refusal("out-not-dxf", _("The new drawing must be a .dxf file, and “{text}” is not.", text=str(plan)))
    if plan.exists():
        raise refusal("file-exists", _("{file} already exists. Choose another name.", file=str(plan)))
    if architect:
        drawing = open_drawing(architect)
        document = drawing.document
        unit, stated, messages = new_drawing.choose_unit(document, units)
        messages = [*drawing.messages, *messages]
    else:
        unit, stated, messages = units or "m", units is not None, []
        document = new_drawing.blank_drawing(unit)
    template.raise_version(document)
    corner = new_drawing.add_legend(document, unit, new_drawing.free_corner(document, unit), translate)
    new_drawing.add_project_data(document, unit, stated, project_labels(lang, translate), corner)

    files = {plan.name: dxf_bytes(document)}
    settings = plan.with_suffix(".toml")
    if settings.exists():
        messages.append(Message("info", "settings-kept", _("{file} already exists, and is kept.", file=settings.name)))
    else:
        files[settings.name] = settings_template(translate).encode("utf-8")
    written = write_files(plan.parent, files)
    print_messages([*messages, *written.messages], translate)
    done = _(
        "Wrote {files}. Draw the walls on AP-MURO and the slab on AP-LOSA, fill in the settings, then use aparejo run.",
        files=tuple(map(str, written.paths)),
    )
    click.echo(printable(translate(done)))
