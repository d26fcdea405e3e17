"""What every command has: --lang, help and usage errors in that language, and an exit status for each outcome.

click speaks English alone, so its help and its errors are composed here.
"""

import os
from collections.abc import Callable
from enum import IntEnum
from itertools import pairwise
from pathlib import Path
from typing import Any, NoReturn

import click

from aparejo.commands.terminal import Terminal, echo
from aparejo.language import LANGUAGES, read_catalogue, system_language
from engine.messages import InputError, Message
from engine.text import Text, _

PATH = click.Path(path_type=Path, readable=False)
"""A file that cannot be read is refused by whatever opens it, with its cause."""
FILE, FOLDER, PLAN = _("FILE"), _("FOLDER"), _("PLAN")
Decorator = Callable[[Callable[..., Any]], Any]


class Exit(IntEnum):
    """The exit statuses of the program."""

    PASSED = 0
    NOT_PASSED = 1
    REFUSED = 2
    FAULT = 3

    @classmethod
    def of(cls, verdict: str) -> "Exit":
        """The status for a design's verdict."""
        return cls.PASSED if verdict == "pass" else cls.NOT_PASSED


def option(names: str, metavar: Text | str, description: Text, **settings: Any) -> Decorator:
    """A click option whose help is translated when it is shown. `names` are click's, separated by spaces."""
    return click.option(*names.split(), metavar=str(metavar), help=str(description), **settings)


def path_argument(name: str, metavar: Text) -> Decorator:
    """A required file on the command line, whose placeholder is translated when it is shown."""
    return click.argument(name, metavar=str(metavar), type=PATH)


def command(description: Text, **settings: Any) -> Decorator:
    """Makes a command of a function that takes a `terminal`, and returns an `Exit` or, for success, nothing."""
    return click.command(cls=Command, help=str(description), **settings)


def group(description: Text, *commands: click.Command) -> Decorator:
    """Makes a group of commands, which shows its help when it is given none."""
    return click.group(cls=Group, help=str(description), commands=commands, invoke_without_command=True)


def print_and_exit(text: Callable[[click.Context], str]) -> dict[str, Any]:
    """The settings of a flag, such as --help, that prints a text in place of running the command."""

    def show(ctx: click.Context, _parameter: click.Parameter, given: bool) -> None:
        if given and not ctx.resilient_parsing:
            echo(text(ctx))
            ctx.exit()

    return {"is_flag": True, "is_eager": True, "expose_value": False, "callback": show}


class _Translated(click.Command):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, add_help_option=False)
        languages, about = click.Choice(LANGUAGES, case_sensitive=False), _("Language of the messages and the results.")
        option("--lang", "|".join(LANGUAGES), about, type=languages, expose_value=False)(self)
        option("-h --help", "", _("Show this help and exit."), **print_and_exit(click.Context.get_help))(self)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Notes the language first, since help or an error may come before click reaches --lang."""
        words = pairwise(word for argument in args for word in argument.lower().split("=", 1))
        asked = [value for flag, value in words if flag == "--lang" and value in LANGUAGES]
        ctx.meta["lang"] = asked[-1] if asked else ctx.meta.get("lang") or system_language()
        try:
            return super().parse_args(ctx, args)
        except click.UsageError as error:
            _refuse_usage(ctx, _usage_problem(error))

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Writes the usage line, the description, the options and the subcommands in the chosen language."""
        # This folder's catalogue holds all the help, and is much quicker to read than all of them.
        catalogue = Path(__file__).with_name(f"{ctx.meta['lang']}.po")
        known = read_catalogue(catalogue) if catalogue.exists() else {}

        def translated(text: Text | str | None) -> str:
            return known.get(str(text), str(text or ""))

        options = [each for each in self.params if isinstance(each, click.Option)]
        commands = {name: each for name, each in getattr(self, "commands", {}).items() if not each.hidden}
        arguments = [_("COMMAND")] if commands else [each.metavar for each in self.params if each not in options]
        usage = " ".join(map(translated, (_("[OPTIONS]"), *arguments)))
        formatter.write_usage(ctx.command_path, usage, translated(_("Usage:")) + " ")
        formatter.write_paragraph()
        formatter.write_text(translated(self.help))
        lists = {
            _("Commands"): [
                (name, translated(each.help).split(". ")[0].rstrip(".")) for name, each in commands.items()
            ],
            _("Options"): [
                (f"{', '.join(each.opts)} {translated(each.metavar)}", translated(each.help)) for each in options
            ],
        }
        for heading, rows in lists.items():
            if rows:
                with formatter.section(translated(heading)):
                    formatter.write_dl(rows)


class Command(_Translated):
    """A command that exits 2 for refused input and 3 for an internal error, with no traceback."""

    allow_extra_args = True

    def invoke(self, ctx: click.Context) -> NoReturn:
        """Runs the command, reports whatever stopped it, and exits with its status."""
        terminal = ctx.params["terminal"] = Terminal(ctx.meta["lang"])
        if ctx.args:
            _refuse_usage(ctx, _("“{text}” was not expected. Put quotes around a name with spaces.", text=ctx.args[0]))
        try:
            status = super().invoke(ctx) or Exit.PASSED
        except InputError as error:
            terminal.messages(error.messages, err=True)
            status = Exit.REFUSED
        except KeyboardInterrupt:
            terminal.say(_("Interrupted."), err=True)
            status = Exit.NOT_PASSED
        except Exception as error:
            terminal.messages([internal_error(error)], err=True)
            status = Exit.FAULT
        ctx.exit(int(status))


class Group(_Translated, click.Group):
    """A group of commands, listed in its help in the order in which they were added."""

    def invoke(self, ctx: click.Context) -> None:
        """Runs the subcommand. With none, shows the help and exits as for any mistake on the command line."""
        super().invoke(ctx)
        echo(ctx.get_help(), err=True)
        ctx.exit(int(Exit.REFUSED))

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        """Finds the subcommand, or refuses its name and offers the nearest."""
        if args[0] not in self.commands and not ctx.resilient_parsing:
            from difflib import get_close_matches

            problem = _("There is no command {name}.", name=args[0])
            _refuse_usage(ctx, _with_suggestion(problem, get_close_matches(args[0], self.commands, 1)))
        return super().resolve_command(ctx, args)


def internal_error(error: Exception) -> Message:
    """The message for an unexpected exception. With APAREJO_DEBUG set, its traceback is printed too."""
    if os.environ.get("APAREJO_DEBUG"):
        import traceback

        echo(traceback.format_exc(), err=True)
    text = _("Aparejo stopped on an internal error: {cause}. APAREJO_DEBUG=1 shows the details.", cause=repr(error))
    return Message("error", "fault", text)


def _refuse_usage(ctx: click.Context, problem: Text) -> NoReturn:
    text = _("{problem} See {command} --help.", problem=problem, command=ctx.command_path)
    Terminal(ctx.meta["lang"]).messages([Message("error", "usage", text)], err=True)
    ctx.exit(int(Exit.REFUSED))


def _with_suggestion(problem: Text, meant: Any) -> Text:
    return _("{problem} Did you mean {meant}?", problem=problem, meant=tuple(meant)) if meant else problem


def _usage_problem(error: click.UsageError) -> Text:
    if isinstance(error, click.NoSuchOption):
        return _with_suggestion(_("There is no option {name}.", name=error.option_name), error.possibilities)
    if isinstance(error, click.BadOptionUsage):
        is_flag, name = error.option_name in ("--help", "--version"), error.option_name
        return _("{name} takes no value.", name=name) if is_flag else _("{name} needs a value.", name=name)
    if isinstance(error, click.BadParameter) and (parameter := error.param):
        if isinstance(error, click.MissingParameter):
            return _("{name} is missing.", name=Text(str(parameter.metavar)))
        name, kind = parameter.opts[0], parameter.type
        if isinstance(kind, click.Choice):
            return _("{name} must be one of {options}.", name=name, options=tuple(kind.choices))
        if isinstance(kind, click.IntRange):
            return _("{name} must be a whole number, {minimum} or more.", name=name, minimum=kind.min)
        if isinstance(kind, click.FloatRange):
            return _("{name} must be a number, {minimum} or more.", name=name, minimum=kind.min)
    return _("The command line was not understood.")
