"""aparejo plugin"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from aparejo.commands.common import speaks
from aparejo.language import LANGUAGES, translator
from aparejo.version import __version__
from engine.messages import refusal
from engine.text import Text, _, printable

_folder_option = click.option(
    "--to",
    "folder",
    type=click.Path(path_type=Path),
    help="Only this folder. / Solo esta carpeta.",
)


@click.group()
def plugin() -> None:
    """The plug-in for AutoCAD and BricsCAD. / El complemento para AutoCAD y BricsCAD."""


@plugin.command()
@_folder_option
@speaks
def install(folder: Path | None, lang: str) -> None:
    """Installs the plug-in. / Instala el complemento."""
    from dxf_bridge.plugin import install as places

    with _writing():
        translators = {language: translator(language) for language in LANGUAGES}
        script = places.install_bundle(folder or places.autocad_folder(), translators, __version__)
        _say(_("The plug-in is {file}.", file=str(script)), lang)
        for startup in [] if folder else places.bricscad_startup_files():
            if places.set_startup(startup, script):
                _say(_("BricsCAD loads it through {file}.", file=str(startup)), lang)
            else:
                _say(_("{file} is in UTF-16, and was left as it is.", file=str(startup)), lang)
    _say(_("Restart the CAD program and type APAREJO. If it does not know that, load the file with APPLOAD."), lang)


@plugin.command()
@_folder_option
@speaks
def uninstall(folder: Path | None, lang: str) -> None:
    """Removes the plug-in. / Quita el complemento."""
    from dxf_bridge.plugin import install as places

    with _writing():
        places.remove_bundle(folder or places.autocad_folder())
        for startup in [] if folder else places.bricscad_startup_files():
            places.set_startup(startup, None)
    _say(_("The plug-in is removed."), lang)


@plugin.command(hidden=True)
@click.argument("request", type=click.Path(path_type=Path))
@speaks
def serve(request: Path, lang: str) -> None:
    """Answers one request of the plug-in, in the language that the request names."""
    from aparejo.commands import plugin_jobs

    plugin_jobs.serve(request)


def _say(text: Text, lang: str) -> None:
    click.echo(printable(translator(lang)(text)))


@contextmanager
def _writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        text = _("{file} cannot be written: {cause}", file=str(error.filename), cause=error.strerror)
        raise refusal("cannot-write", text) from error
