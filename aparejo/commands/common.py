"""What the commands share: their options, their way of printing, and their exit status."""

import functools
import os
import sys
from collections.abc import Callable, Iterable
from enum import IntEnum
from pathlib import Path
from typing import Any

import click

from aparejo.language import LANGUAGES, system_language, translator
from engine.messages import InputError, Message, refusal
from engine.text import Translate, _, printable

_LEVELS = {"error": (_("Error"), "red"), "warning": (_("Warning"), "yellow"), "info": (_("Note"), None)}
_MOST_MESSAGES = 20


class Exit(IntEnum):
    PASSED = 0
    NOT_PASSED = 1
    REFUSED = 2
    FAULT = 3


def speaks(command: Callable[..., Exit | None]) -> Callable[..., None]:
    """Adds --lang, passed on as `lang`. Refused input exits 2, and a fault of Aparejo's own exits 3."""

    @click.option("--lang", type=click.Choice(LANGUAGES, case_sensitive=False), help="es | en")
    @functools.wraps(command)
    def guarded(lang: str | None, **options: Any) -> None:
        lang = lang or system_language()
        try:
            status = command(lang=lang, **options) or Exit.PASSED
        except InputError as error:
            print_messages(error.messages, translator(lang), err=True)
            status = Exit.REFUSED
        except (click.ClickException, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            if os.environ.get("APAREJO_DEBUG"):
                import traceback

                traceback.print_exc()
            text = _(
                "Aparejo failed, through a fault of its own: {cause}. APAREJO_DEBUG=1 shows the details.",
                cause=repr(error),
            )
            print_messages([Message("error", "fault", text)], translator(lang), err=True)
            status = Exit.FAULT
        sys.exit(int(status))

    return guarded


def plan_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the argument `plan`, and the options `settings`, `out` and `assignments`, which holds --workbook."""

    @click.argument("plan", type=click.Path(path_type=Path))
    @click.option("--settings", type=click.Path(path_type=Path), help="Settings file. / Archivo de datos. [PLAN.toml]")
    @click.option(
        "--workbook", type=click.Path(path_type=Path), help="An edited workbook. / Un libro de Excel editado."
    )
    @click.option(
        "--set", "assignments", multiple=True, metavar="KEY=VALUE", help="Overrides one setting. / Cambia un dato."
    )
    @click.option(
        "--out", type=click.Path(path_type=Path), help="Folder for the results. / Carpeta de resultados. [PLAN-results]"
    )
    @functools.wraps(command)
    def with_plan(workbook: Path | None, assignments: tuple[str, ...], **options: Any) -> Any:
        named = (f"workbook={workbook}",) if workbook else ()
        return command(assignments=(*assignments, *named), **options)

    return with_plan


def parse_overrides(assignments: Iterable[str]) -> dict[str, object]:
    from aparejo.settings.text_files import parse_value

    overrides = {}
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        if not equals or not key.strip():
            raise refusal(
                "set-syntax",
                _("--set takes KEY=VALUE, as in storeys.count=3, and was given “{text}”.", text=assignment),
            )
        overrides[key.strip()] = value if key == "workbook" else parse_value(value)
    return overrides


def print_messages(
    messages: Iterable[Message], translate: Translate, err: bool = False, most: int = _MOST_MESSAGES
) -> None:
    listed = list(messages)
    for message in listed[:most]:
        label, colour = _LEVELS[message.level]
        click.echo(f"{click.style(translate(label), fg=colour)}: {printable(message.describe(translate))}", err=err)
    if len(listed) > most:
        click.echo(translate(_("… and {count} more.", count=len(listed) - most)), err=err)
