"""Runs a plan again each time that it or its settings are saved."""

import time
from collections.abc import Callable, Iterable
from pathlib import Path

import click

from aparejo.commands.common import Exit, print_messages
from aparejo.commands.summary import print_summary
from aparejo.language import translator
from aparejo.output.files import Written, write_files
from aparejo.project import Project
from aparejo.result import design
from dxf_bridge.annotate.panel import Page
from dxf_bridge.annotate.shapes import TITLE_HEIGHT, Box, Colour
from dxf_bridge.overlay import overlay_bytes
from engine.messages import InputError, Message
from engine.text import _

_HALF_WRITTEN = {"truncated", "not-dxf", "file-missing", "file-unreadable", "dwg-failed"}
_MOST_CAUSES = 8
Stamp = tuple[tuple[Path, int, int], ...]


class Watcher:
    """`sources` lists the files to look at, which need not exist yet."""

    def __init__(
        self, load: Callable[[], Project], sources: Callable[[], Iterable[Path]], out: Path, lang: str
    ) -> None:
        self.load, self.sources, self.out, self.lang = load, sources, out, lang
        self.status = Exit.REFUSED
        self._seen: Stamp | None = None
        self._ran: Stamp | None = None
        self._said: object = None
        self._last: tuple[Project, Box] | None = None

    def look(self) -> bool:
        """Runs if the files have changed, and have then stood still since the last look. Returns whether it ran."""
        previous, self._seen = self._seen, _stamp(self.sources())
        if self._seen != previous or self._seen == self._ran:
            return False
        self._ran = self._seen
        try:
            self._run()
        except InputError as error:
            self._refused(error.messages, Exit.REFUSED)
        except Exception as error:  # the next save may well not meet the same fault
            text = _("Aparejo failed, through a fault of its own: {cause}.", cause=repr(error))
            self._refused((Message("error", "fault", text),), Exit.FAULT)
        return True

    def _run(self) -> None:
        project = self.load()
        result = design(project)
        assert project.drawing is not None
        picture = result.picture(self.lang)
        overlay = overlay_bytes(project.drawing.document, picture, project.markup.units)
        files = result.files(self.lang) | {_overlay_name(project): overlay}
        written = write_files(self.out, files, project.inputs, result.origin)
        self._last, self._said = (project, picture.box), None
        self.status = Exit.PASSED if result.verdict == "pass" else Exit.NOT_PASSED
        click.echo(time.strftime("\n[%H:%M:%S]"))
        print_summary(result, written, self.lang)

    def _refused(self, messages: tuple[Message, ...], status: Exit) -> None:
        self.status, translate = status, translator(self.lang)
        attempt = (self._ran, messages)
        if messages[0].code == "file-unreadable":
            # A lock is lifted with no change to the file's size or time.
            self._ran = None
        if attempt == self._said:
            return
        self._said = attempt
        click.echo(time.strftime("\n[%H:%M:%S]"))
        print_messages(messages, translate, err=True)
        if messages[0].code not in _HALF_WRITTEN:
            print_messages(self._withdraw(messages).messages, translate, err=True)
        click.echo(translate(_("This save was not checked. Waiting for the next.")))

    def _withdraw(self, messages: tuple[Message, ...]) -> Written:
        """The drafter is looking at CAD, where the last results would go on showing as if they still held."""
        if self._last is None:
            return Written((), ())
        project, (left, _bottom, _right, top) = self._last
        assert project.drawing is not None
        page = Page(translator(self.lang))
        page.write(_("The last save could not be checked"), colour=Colour.FAILURE, height=TITLE_HEIGHT)
        for message in messages[:_MOST_CAUSES]:
            page.write(message.describe(page.translate), colour=Colour.FAILURE)
        overlay = overlay_bytes(project.drawing.document, page.picture.at(left, top), project.markup.units)
        try:
            return write_files(self.out, {_overlay_name(project): overlay}, project.inputs)
        except InputError as error:
            return Written((), error.messages)


def _overlay_name(project: Project) -> str:
    return f"{project.name}-overlay.dxf"


def _stamp(paths: Iterable[Path]) -> Stamp:
    found = []
    for path in sorted(set(paths)):
        try:
            status = path.stat()
        except OSError:
            continue
        found.append((path, status.st_mtime_ns, status.st_size))
    return tuple(found)
