"""`aparejo watch`, which checks a plan each time that it is saved."""

import contextlib
import time

from aparejo.commands.base import Exit, command
from aparejo.commands.plan_input import PlanInput, plan_options
from aparejo.commands.terminal import Terminal
from engine.messages import refusal
from engine.text import _

_POLL_SECONDS = 0.3


@command(_("Checks a plan again each time that it is saved. Attach PLAN-overlay.dxf in CAD to see the results."))
@plan_options
def watch(plan: PlanInput, terminal: Terminal) -> Exit:
    """Polls the files until Ctrl+C, and exits with the status of the last run."""
    from aparejo.commands.watcher import Watcher

    if not plan.path.is_file():
        raise refusal("file-missing", _("{file} does not exist.", file=str(plan.path)))
    watcher = Watcher(plan, terminal)
    terminal.say(_("Watching {file}. Ctrl+C stops.", file=str(plan.path)))
    with contextlib.suppress(KeyboardInterrupt):
        while True:
            watcher.poll()
            time.sleep(_POLL_SECONDS)
    return watcher.status
