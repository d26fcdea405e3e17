"""`aparejo study`, which runs a parametric study."""

from contextlib import nullcontext
from pathlib import Path

import click

from aparejo.commands.base import FOLDER, PATH, Exit, command, option, path_argument
from aparejo.commands.terminal import Terminal
from engine.text import _


@command(_("Runs plans over a grid of settings. STUDY is the TOML file that lists the plans and the settings to vary."))
@path_argument("file", _("STUDY"))
@option("--out", FOLDER, _("Where the results go. Default: STUDY-results."), type=PATH)
@option("--jobs", "N", _("Number of processes. Default: one for each core."), type=click.IntRange(min=1))
@option("--scheduler", _("ADDRESS"), _("The address of a Dask scheduler, or the word local."))
def study(file: Path, out: Path | None, jobs: int | None, scheduler: str | None, terminal: Terminal) -> Exit:
    """Runs every case that is not stored yet, and writes the comparison of all of them."""
    from aparejo.study import load_study, run_study
    from aparejo.study.cluster import dask_executor
    from aparejo.study.summary import not_run_messages, summary

    loaded = load_study(file)
    try:
        with (
            nullcontext() if scheduler is None else dask_executor(scheduler, jobs) as executor,
            terminal.progress(_("Cases"), len(loaded.cases)) as show,
        ):
            result = run_study(loaded, out, executor, jobs, lambda done, _total: show(completed=done))
    except KeyboardInterrupt:
        terminal.say(_("Stopped. The same command goes on from the cases that were finished."), err=True)
        return Exit.NOT_PASSED
    written = result.write(terminal.lang)
    terminal.say(f"{loaded.title}. {terminal.translate(summary(result))}")
    terminal.messages(not_run_messages(result, terminal.lang))
    terminal.files(written)
    return Exit.PASSED if result.passes else Exit.NOT_PASSED
