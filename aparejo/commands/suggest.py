"""aparejo suggest"""

from pathlib import Path

import click

from aparejo.commands.common import Exit, parse_overrides, plan_options, print_messages, speaks
from engine.text import _, printable


@click.command()
@plan_options
@click.option("--trials", type=click.IntRange(10), help="Designs to try. / Diseños por probar. [70]")
@click.option("--seconds", type=click.FloatRange(0), help="Longest search. / Tiempo máximo de búsqueda. [300]")
@speaks
def suggest(
    plan: Path,
    settings: Path | None,
    assignments: tuple[str, ...],
    out: Path | None,
    trials: int | None,
    seconds: float | None,
    lang: str,
) -> Exit:
    """Finds cheap changes that make it pass. / Busca cambios económicos para que cumpla."""
    from rich.console import Console
    from rich.progress import Progress

    from aparejo.language import translator
    from aparejo.project import load
    from aparejo.result import design
    from aparejo.suggest import alternatives
    from aparejo.suggest.files import write_suggestions
    from aparejo.suggest.wording import describe_suggestions
    from engine.calc.wording import check_sentence, verdict_text

    project = load(plan, settings, parse_overrides(assignments), results=out)
    translate = translator(lang, project.settings.code.country)
    trials, seconds = (
        trials or alternatives.DEFAULT_TRIALS,
        alternatives.DEFAULT_SECONDS if seconds is None else seconds,
    )
    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(translate(_("Trying designs")), total=trials)
        found = alternatives.suggest(project, trials, seconds, lambda: bar.advance(task))
    for heading, lines in describe_suggestions(found):
        click.secho(translate(heading), bold=True)
        for line in lines:
            click.echo(f"  {printable(translate(line))}")
    click.echo(translate(_("Designs tried: {count}.", count=found.trials)))
    if found.timed_out:
        click.echo(translate(_("The time ran out, so another search may find more.")))
    if project.steel:
        click.echo(translate(_("Steel that was fixed is chosen afresh in the suggestions.")))
    written = write_suggestions(found, out or plan.with_name(f"{plan.stem}-results"), translate)
    # The word on the suggested files comes from reading them back, as a run will.
    fresh = design(load(written.paths[0], written.paths[1]))
    verdict = verdict_text(fresh.verdict, fresh.design.scope)
    click.echo(translate(_("A run of the suggested files gives: {verdict}.", verdict=verdict)))
    for check in {check.name: check for check in fresh.design.pending}.values():
        click.echo(f"  {printable(translate(check_sentence(check)))}")
    print_messages(written.messages, translate)
    for path in written.paths:
        click.echo(f"  {printable(str(path))}")
    return Exit.PASSED if fresh.verdict == "pass" else Exit.NOT_PASSED
