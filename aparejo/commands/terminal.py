"""All that a command prints: translated text, messages, tables and progress."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

import click

from aparejo.language import translator
from engine.messages import Message
from engine.text import Text, _, printable

if TYPE_CHECKING:
    from aparejo.output.files import Written

_LEVELS = {"error": (_("Error"), "red"), "warning": (_("Warning"), "yellow"), "info": (_("Note"), None)}
MAX_MESSAGES = 20


def echo(line: str = "", err: bool = False) -> None:
    """Prints a line. Once the reader has closed the pipe, the output is discarded and the command goes on."""
    try:
        click.echo(line, err=err)
    except OSError as error:
        # Windows reports a closed pipe as EINVAL.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        # Python flushes the stream again on its way out, which would print an error and change the exit status.
        with suppress(OSError), Path(os.devnull).open("wb") as null:
            os.dup2(null.fileno(), (sys.stderr if err else sys.stdout).fileno())


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _width() -> int:
    """One column short of the terminal's, since a Windows console adds a blank line after a full one."""
    import shutil

    return max(shutil.get_terminal_size().columns - 1, 20)


class Terminal(NamedTuple):
    """The user's terminal, in one language and in the words of one country."""

    lang: str
    country: str = ""

    def translate(self, text: Text | str) -> str:
        """A text in the terminal's language."""
        return translator(self.lang, self.country)(text)

    def say(self, text: Text | str, indent: str = "", err: bool = False, label: str = "", **style: Any) -> None:
        """Prints a paragraph. On a terminal it is wrapped between words, and in a pipe it stays on one line."""
        line = indent + label + printable(self.translate(text)).rstrip()
        if _is_terminal(sys.stderr if err else sys.stdout):
            from textwrap import fill

            hanging = " " * len(indent)
            line = fill(line, _width(), subsequent_indent=hanging, break_long_words=False, break_on_hyphens=False)
        echo(line.replace(label, click.style(label, **style), 1) if label else click.style(line, **style), err)

    def section(self, heading: Text, lines: Iterable[Text | str], indent: str = "  ") -> None:
        """Prints a bold heading, and indented lines under it."""
        self.say(heading, bold=True)
        for line in lines:
            self.say(line, indent)

    def messages(self, messages: Sequence[Message], err: bool = False, limit: int = MAX_MESSAGES) -> None:
        """Prints the first `limit` messages, each with its level and its place, and counts the rest."""
        for message in messages[:limit]:
            level, colour = _LEVELS[message.level]
            self.say(message.describe(self.translate), err=err, label=f"{self.translate(level)}: ", fg=colour)
        if len(messages) > limit:
            self.say(_("… and {count} more.", count=len(messages) - limit), err=err)

    def files(self, written: "Written") -> None:
        """Lists the files that were written, each path whole on its line, after any message about them."""
        self.messages(written.messages)
        self.say(_("Files written"), bold=True)
        for path in written.paths:
            echo(f"  {printable(str(path))}")

    def table(self, headings: Sequence[Text], rows: Iterable[tuple[Sequence[Text | str], str]]) -> None:
        """Prints a table that fits the terminal's width. Each row comes with the colour of its text."""
        from rich.console import Console
        from rich.table import Column, Table

        columns = (Column(self.translate(heading), overflow="fold") for heading in headings)
        table, text = Table(*columns, box=None, pad_edge=False), io.StringIO()
        for cells, colour in rows:
            table.add_row(*(printable(self.translate(cell)) for cell in cells), style=colour)
        plain: dict[str, Any] = {"markup": False, "highlight": False, "emoji": False, "legacy_windows": False}
        Console(file=text, width=_width(), force_terminal=_is_terminal(sys.stdout), **plain).print(table)
        echo("".join(f"{line.rstrip()}\n" for line in text.getvalue().splitlines()))

    @contextmanager
    def progress(self, first: Text, total: int | None = None) -> Iterator[Callable[..., None]]:
        """Shows the current stage of long work on a terminal, and nothing in a pipe.

        It yields a function that takes the next stage's name, or `completed` or `advance` towards `total`.
        """
        if not _is_terminal(sys.stderr):
            yield lambda *_stage, **_count: None
            return
        from rich import progress
        from rich.console import Console

        counted = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
        columns = (progress.SpinnerColumn("line"), "{task.description}", progress.TimeElapsedColumn())
        with progress.Progress(
            *columns, *(counted if total else ()), console=Console(stderr=True), transient=True, redirect_stdout=False
        ) as display:
            task = display.add_task(self.translate(first), total=total)
            yield lambda stage=first, **count: display.update(task, description=self.translate(stage), **count)
