"""`aparejo new`, which starts a project."""

from pathlib import Path

from aparejo.commands.base import FILE, PATH, command, option, path_argument
from aparejo.commands.terminal import Terminal
from aparejo.commands.trace import units_option
from engine.messages import Message, refusal
from engine.text import _


@command(_("Starts a drawing with Aparejo's layers and blocks, and its settings file."))
@path_argument("plan", _("PLAN.dxf"))
@option("--from architect", FILE, _("The architect's DXF or DWG, to draw over."), type=PATH)
@units_option
def new(plan: Path, architect: Path | None, units: str | None, terminal: Terminal) -> None:
    """Writes PLAN.dxf, and PLAN.toml unless it exists. No file is overwritten."""
    from aparejo.commands.new_project import project_labels, settings_template
    from aparejo.output.files import write_files
    from dxf_bridge import new_drawing, template
    from dxf_bridge.reading.document import open_drawing
    from dxf_bridge.saving import dxf_bytes

    translate = terminal.translate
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
    new_drawing.add_project_data(document, unit, stated, project_labels(terminal.lang, translate), corner)

    files = {plan.name: dxf_bytes(document)}
    settings = plan.with_suffix(".toml")
    if settings.exists():
        messages.append(Message("info", "settings-kept", _("{file} already exists, and is kept.", file=settings.name)))
    else:
        files[settings.name] = settings_template(translate).encode("utf-8")
    written = write_files(plan.parent, files)
    terminal.messages([*messages, *written.messages])
    done = _(
        "Wrote {files}. Draw the walls on AP-MURO and the slab on AP-LOSA, fill in the settings, then use aparejo run.",
        files=tuple(map(str, written.paths)),
    )
    terminal.say(done)
