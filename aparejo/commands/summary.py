"""The summary that a run prints."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from aparejo.commands.common import print_messages
from aparejo.output.files import Written
from aparejo.result import Result
from engine.calc.wording import STATUSES, check_sentence, ratio_text, subject_text, verdict_text, worst_of_each_rule
from engine.messages import Message
from engine.text import Text, _, printable

_COLOURS = {"pass": "green", "fail": "red", "incomplete": "magenta", "not-checked": "magenta"}
_WORST_SHOWN = 6
_WARNINGS_SHOWN = 8


def _one_of_each(messages: Iterable[Message]) -> list[Message]:
    """Errors first. Many warnings of one kind may not hide another."""
    alike: dict[tuple[str, str], list[Message]] = defaultdict(list)
    for message in sorted(messages, key=lambda message: message.level):
        if message.level != "info":
            alike[message.level, message.code].append(message)
    return [
        replace(first, text=_("{text} ({count} more like it)", text=first.text, count=len(others))) if others else first
        for first, *others in alike.values()
    ]


def print_summary(result: Result, written: Written, lang: str) -> None:
    translate, project = result.translator(lang), result.project
    console = Console(markup=False, highlight=False, emoji=False)

    def say(text: Text | str, style: str = "") -> None:
        console.print(printable(translate(text)), style=style, soft_wrap=True)

    counts = Counter(check.status for check in result.checks)
    verdict = verdict_text(result.verdict, result.design.scope)
    say(f"{project.title}: {translate(verdict)}", f"bold {_COLOURS[result.verdict]}")
    say(project.stamp, "dim")
    say(
        _(
            "Checks: {passed} pass, {failed} fail, {pending} not made.",
            passed=counts["pass"],
            failed=counts["fail"],
            pending=counts["not-checked"],
        )
    )
    worst = worst_of_each_rule(result.checks)[:_WORST_SHOWN]
    table = Table(
        *map(translate, (_("Worst checks"), _("Where"), _("Clause"), _("Ratio"), _("Verdict"))),
        box=None,
        pad_edge=False,
    )
    for check in worst:
        cells = (translate(check.label), translate(subject_text(check)), check.clause, ratio_text(check))
        table.add_row(
            *(Styled(printable(cell)) for cell in cells),
            Styled(translate(STATUSES[check.status]), _COLOURS[check.status]),
        )
    console.print()
    console.print(table)
    console.print()
    # A check that an error stands for is told once, by that error, which gives its place too.
    errors = [message.text for message in result.messages if message.level == "error"]
    for check in worst[:3]:
        if check.status != "pass" and check.advice not in errors:
            say(check_sentence(check))
    print_messages(_one_of_each(result.messages), translate, most=_WARNINGS_SHOWN)
    print_messages(
        [message for message in result.messages if message.code == "units-inferred" and message.level == "info"],
        translate,
    )
    if defaults := tuple(setting.key for setting in project.settings_in_use if setting.source is None):
        say(_("Defaults used: {keys}.", keys=defaults), "dim")
    say(_("Aparejo does not check slabs, foundations or non-structural parts."), "dim")
    print_messages(written.messages, translate)
    for path in written.paths:
        say(f"  {path}")
