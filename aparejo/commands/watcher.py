"""Runs a plan again each time that it or its settings are saved."""

import contextlib
import time
from dataclasses import dataclass
from pathlib import Path

from aparejo.commands.base import Exit, internal_error
from aparejo.commands.plan_input import PlanInput
from aparejo.commands.summary import print_summary
from aparejo.commands.terminal import Terminal, echo
from aparejo.output.files import write_files
from aparejo.project import WORKBOOK, Project
from aparejo.result import design
from aparejo.settings.sidecar_files import settings_beside
from dxf_bridge.annotate.panel import Page
from dxf_bridge.annotate.shapes import TITLE_HEIGHT, Box, Colour, Picture
from dxf_bridge.overlay import overlay_bytes
from engine.messages import InputError, Message
from engine.text import _

_HALF_WRITTEN = {"truncated", "not-dxf", "file-missing", "file-unreadable", "dwg-failed"}
_MAX_CAUSES = 8
_FileStates = dict[Path, tuple[int, int]]
"""The modification time and the size of each input file that exists."""


@dataclass
class Watcher:
    """Polls the input files of a plan, and holds the exit status of its last run."""

    plan: PlanInput
    terminal: Terminal
    status: Exit = Exit.REFUSED
    _last_seen: _FileStates | None = None
    _last_run: _FileStates | None = None
    _last_refusal: object = None
    _last_overlay: tuple[Project, Box] | None = None

    def poll(self) -> None:
        """Runs the plan if its files have changed, and have then stayed the same since the previous poll."""
        previous, self._last_seen = self._last_seen, self._file_states()
        if self._last_seen != previous or self._last_seen == self._last_run:
            return
        self._last_run = self._last_seen
        try:
            self._run()
        except InputError as error:
            self._refused(error.messages, Exit.REFUSED)
        except Exception as error:  # the next save may well not meet the same error
            self._refused((internal_error(error),), Exit.FAULT)

    def _file_states(self) -> _FileStates:
        plan = self.plan
        paths = [plan.path, plan.settings or settings_beside(plan.path)]
        paths += (plan.settings or plan.path).parent.glob("*.csv")
        workbook = Path(str(plan.overrides[WORKBOOK])) if WORKBOOK in plan.overrides else None
        # A workbook among the results is written by each run, and would set off the next.
        paths += [workbook] if workbook and workbook.resolve().parent != plan.out.resolve() else []
        states = {}
        for path in filter(None, paths):
            with contextlib.suppress(OSError):
                status = path.stat()
                states[path] = status.st_mtime_ns, status.st_size
        return states

    def _run(self) -> None:
        with self.terminal.progress(_("Analysing and designing")):
            project, lang = self.plan.load(), self.terminal.lang
            result = design(project)
            picture = result.picture(lang)
            overlay = _overlay_file(project, picture)
            written = write_files(self.plan.out, result.files(lang) | overlay, project.inputs, result.origin)
        self._last_overlay, self._last_refusal, self.status = (project, picture.box), None, Exit.of(result.verdict)
        echo(time.strftime("\n[%H:%M:%S]"))
        print_summary(result, written, lang)

    def _refused(self, messages: tuple[Message, ...], status: Exit) -> None:
        self.status, attempt = status, (self._last_run, messages)
        if messages[0].code == "file-unreadable":
            # A lock is lifted with no change to the file's size or time.
            self._last_run = None
        if attempt == self._last_refusal:
            return
        self._last_refusal = attempt
        echo(time.strftime("\n[%H:%M:%S]"))
        self.terminal.messages(messages, err=True)
        if self._last_overlay and messages[0].code not in _HALF_WRITTEN:
            self.terminal.messages(self._replace_overlay(*self._last_overlay, messages), err=True)
        self.terminal.say(_("This save was not checked. Waiting for the next."))

    def _replace_overlay(self, project: Project, box: Box, causes: tuple[Message, ...]) -> tuple[Message, ...]:
        """Puts the causes in place of the last results, which would go on showing in CAD as if they still held."""
        page, (left, _bottom, _right, top) = Page(self.terminal.translate), box
        page.write(_("The last save could not be checked"), colour=Colour.FAILURE, height=TITLE_HEIGHT)
        for message in causes[:_MAX_CAUSES]:
            page.write(message.describe(page.translate), colour=Colour.FAILURE)
        overlay = _overlay_file(project, page.picture.at(left, top))
        try:
            return write_files(self.plan.out, overlay, project.inputs).messages
        except InputError as error:
            return error.messages


def _overlay_file(project: Project, picture: Picture) -> dict[str, bytes]:
    assert project.drawing is not None
    return {f"{project.name}-overlay.dxf": overlay_bytes(project.drawing.document, picture, project.markup.units)}
