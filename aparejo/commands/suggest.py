"""`aparejo suggest`, which searches for changes that make a plan pass."""

import click

from aparejo.commands.base import Exit, command, option
from aparejo.commands.plan_input import PlanInput, plan_options
from aparejo.commands.terminal import Terminal
from engine.text import _


@command(_("Finds economical changes that make a plan pass. They are applied to copies of the plan and its settings."))
@plan_options
@option("--trials", "N", _("Number of designs to try. Default: 70."), type=click.IntRange(10))
@option("--seconds", "N", _("Time limit of the search. Default: 300."), type=click.FloatRange(0))
def suggest(plan: PlanInput, trials: int | None, seconds: float | None, terminal: Terminal) -> Exit:
    """Prints the alternatives, writes the best, and exits with the verdict of a run of those files."""
    from aparejo.project import load
    from aparejo.result import design
    from aparejo.suggest import alternatives
    from aparejo.suggest.files import write_suggestions
    from aparejo.suggest.wording import describe_suggestions
    from engine.calc.wording import check_sentence, verdict_text

    trials = trials or alternatives.DEFAULT_TRIALS
    seconds = alternatives.DEFAULT_SECONDS if seconds is None else seconds
    with terminal.progress(_("Trying designs"), trials) as show:
        project = plan.load()
        terminal = Terminal(terminal.lang, project.settings.code.country)
        found = alternatives.suggest(project, trials, seconds, lambda: show(advance=1))
    for heading, lines in describe_suggestions(found):
        terminal.section(heading, lines)
    terminal.say(_("Designs tried: {count}.", count=found.trials))
    if found.timed_out:
        terminal.say(_("The time ran out, so another search may find more."))
    if project.steel:
        terminal.say(_("Reinforcement that was fixed is designed again in the suggestions."))
    with terminal.progress(_("Writing the results")):
        written = write_suggestions(found, plan.out, terminal.translate)
        # The verdict on the suggested files comes from reading them back, as a run will.
        rerun = design(load(written.paths[0], written.paths[1])).design
    pending = map(check_sentence, {check.name: check for check in rerun.pending}.values())
    verdict = verdict_text(rerun.verdict, rerun.scope)
    terminal.section(_("A run of the suggested files gives: {verdict}.", verdict=verdict), pending)
    terminal.files(written)
    return Exit.of(rerun.verdict)
