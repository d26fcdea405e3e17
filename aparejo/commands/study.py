"""aparejo study"""

import contextlib
from pathlib import Path

import click

from aparejo.commands.common import Exit, print_messages, speaks
from aparejo.language import translator
from engine.text import _, printable


@click.command()
@click.argument("file", metavar="STUDY", type=click.Path(path_type=Path))
@click.option(
    "--out", type=click.Path(path_type=Path), help="Folder for the results. / Carpeta de resultados. [STUDY-results]"
)
@click.option(
    "--jobs", type=click.IntRange(min=1), help="Processes; else one to a core. / Procesos; si no, uno por núcleo."
)
@click.option(
    "--scheduler", metavar="ADDRESS", help="A Dask scheduler, or 'local'. / Un planificador de Dask, o 'local'."
)
@speaks
def study(file: Path, out: Path | None, jobs: int | None, scheduler: str | None, lang: str) -> Exit:
    """Runs plans over a grid of settings. / Revisa planos con varias combinaciones de datos."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    from aparejo.study import load_study, run_study
    from aparejo.study.cluster import dask_executor
    from aparejo.study.summary import not_run_messages, summary

    loaded, translate = load_study(file), translator(lang)
    columns = (TextColumn(translate(_("Cases"))), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    try:
        with (
            contextlib.nullcontext() if scheduler is None else dask_executor(scheduler, jobs) as executor,
            Progress(*columns, console=Console(stderr=True), refresh_per_second=2) as bar,
        ):
            task = bar.add_task("", total=len(loaded.cases))
            result = run_study(loaded, out, executor, jobs, lambda done, _total: bar.update(task, completed=done))
    except KeyboardInterrupt:
        click.echo(translate(_("Stopped. The same command goes on from the cases that were finished.")), err=True)
        return Exit.NOT_PASSED
    written = result.write(lang)
    click.echo(printable(f"{loaded.title}. {translate(summary(result))}"))
    print_messages([*not_run_messages(result, lang), *written.messages], translate)
    for path in written.paths:
        click.echo(printable(f"  {path}"))
    return Exit.PASSED if result.passes else Exit.NOT_PASSED
