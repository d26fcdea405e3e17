"""`aparejo plugin`, which installs, removes and serves the CAD plug-in."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from aparejo.commands.base import FILE, FOLDER, PATH, command, group, option, path_argument
from aparejo.commands.terminal import Terminal
from aparejo.language import LANGUAGES, translator
from aparejo.version import __version__
from engine.messages import refusal
from engine.text import _

_folder_option = option("--to folder", FOLDER, _("Use only this folder, not those of AutoCAD and BricsCAD."), type=PATH)


@command(_("Installs the plug-in."))
@_folder_option
def install(folder: Path | None, terminal: Terminal) -> None:
    """Copies the plug-in to where AutoCAD finds it, and adds it to the start-up files of BricsCAD."""
    from dxf_bridge.plugin import install as installer

    with _writing():
        translators = {language: translator(language) for language in LANGUAGES}
        script = installer.install_bundle(folder or installer.autocad_folder(), translators, __version__)
        terminal.say(_("The plug-in is {file}.", file=str(script)))
        for startup in [] if folder else installer.bricscad_startup_files():
            if installer.set_startup(startup, script):
                terminal.say(_("BricsCAD loads it through {file}.", file=str(startup)))
            else:
                terminal.say(_("{file} is in UTF-16, and was left as it is.", file=str(startup)))
    terminal.say(_("Restart the CAD program and type APAREJO. If the command is unknown, load the file with APPLOAD."))


@command(_("Removes the plug-in."))
@_folder_option
def uninstall(folder: Path | None, terminal: Terminal) -> None:
    """Deletes the plug-in's bundle, and takes it out of the start-up files of BricsCAD."""
    from dxf_bridge.plugin import install as installer

    with _writing():
        installer.remove_bundle(folder or installer.autocad_folder())
        for startup in [] if folder else installer.bricscad_startup_files():
            installer.set_startup(startup, None)
    terminal.say(_("The plug-in is removed."))


@command(_("Answers one request of the plug-in."), hidden=True)
@path_argument("request", FILE)
def serve(request: Path, terminal: Terminal) -> None:
    """Writes the reply beside the request, in the language that the request names."""
    from aparejo.commands import plugin_jobs

    plugin_jobs.serve(request)


@group(_("Installs or removes the plug-in for AutoCAD and BricsCAD."), install, uninstall, serve)
def plugin() -> None:
    """The group of the plug-in's commands."""


@contextmanager
def _writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        text = _("{file} cannot be written: {cause}", file=str(error.filename), cause=error.strerror)
        raise refusal("cannot-write", text) from error
