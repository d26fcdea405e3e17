"""`aparejo run` and `aparejo report`, which check and design a plan and write its results."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from aparejo.commands.base import FILE, PATH, Exit, command, option
from aparejo.commands.plan_input import PlanInput, plan_options
from aparejo.commands.terminal import Terminal
from engine.text import _

if TYPE_CHECKING:
    from aparejo.output.files import Written
    from aparejo.result import Result


@command(
    _(
        "Checks and designs a marked-up plan. PLAN is a DXF or DWG drawing. The exit status is 0 if it passes, 1 if "
        "it fails or is incomplete, 2 if the input is refused, and 3 after an internal error."
    )
)
@plan_options
def run(plan: PlanInput, terminal: Terminal) -> Exit:
    """Writes the checked drawing, the workbook, the JSON and the preview."""
    return _check_and_write(plan, terminal, lambda result: result.write(plan.out, terminal.lang))


@command(_("Checks a plan, and adds the calculation report and the construction sheets."))
@plan_options
@option("--section sections", FILE, _("A text file to add to the report. May be repeated."), multiple=True, type=PATH)
@option("--logo", FILE, _("A PNG or JPEG image for the cover."), type=PATH)
def report(plan: PlanInput, sections: tuple[Path, ...], logo: Path | None, terminal: Terminal) -> Exit:
    """Writes the files of a run, the calculation report and the construction sheets."""
    return _check_and_write(plan, terminal, lambda result: result.write_report(plan.out, terminal.lang, sections, logo))


def _check_and_write(plan: PlanInput, terminal: Terminal, write: Callable[["Result"], "Written"]) -> Exit:
    with terminal.progress(_("Reading the drawing")) as show:
        from aparejo.commands.summary import print_summary
        from aparejo.result import design

        project = plan.load()
        show(_("Analysing and designing"))
        result = design(project)
        show(_("Writing the results"))
        written = write(result)
    print_summary(result, written, terminal.lang)
    return Exit.of(result.verdict)
