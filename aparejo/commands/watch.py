"""aparejo watch"""

import contextlib
import time
from pathlib import Path

import click

from aparejo.commands.common import Exit, parse_overrides, plan_options, speaks
from aparejo.language import translator
from engine.messages import refusal
from engine.text import _, printable

_PAUSE = 0.3


@click.command()
@plan_options
@speaks
def watch(plan: Path, settings: Path | None, assignments: tuple[str, ...], out: Path | None, lang: str) -> Exit:
    """Runs again on each save. / Revisa de nuevo cada vez que se guarda."""
    from aparejo.commands.watcher import Watcher
    from aparejo.project import load
    from aparejo.settings.sidecar_files import settings_beside

    if not plan.is_file():
        raise refusal("file-missing", _("{file} does not exist.", file=str(plan)))
    overrides = parse_overrides(assignments)
    folder = out or plan.with_name(f"{plan.stem}-results")
    workbook = Path(str(overrides["workbook"])) if "workbook" in overrides else None
    # A workbook among the results is written by each run, and would set off the next.
    edited = workbook if workbook and workbook.resolve().parent != folder.resolve() else None

    def sources() -> list[Path]:
        spectra = (settings or plan).parent.glob("*.csv")
        return [plan, *filter(None, [settings or settings_beside(plan), edited]), *spectra]

    watcher = Watcher(lambda: load(plan, settings, overrides, results=out), sources, folder, lang)
    click.echo(printable(translator(lang)(_("Watching {file}. Ctrl+C stops.", file=str(plan)))))
    with contextlib.suppress(KeyboardInterrupt):
        while True:
            watcher.look()
            time.sleep(_PAUSE)
    return watcher.status
