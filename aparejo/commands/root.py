"""The `aparejo` command itself, which gathers the others in the order of their use."""

from aparejo.commands.base import group, option, print_and_exit
from aparejo.commands.diff import diff
from aparejo.commands.new import new
from aparejo.commands.plugin import plugin
from aparejo.commands.run import report, run
from aparejo.commands.study import study
from aparejo.commands.suggest import suggest
from aparejo.commands.trace import trace
from aparejo.commands.watch import watch
from aparejo.version import __version__
from engine.text import _

_VERSION = f"aparejo, version {__version__}"
_COMMANDS = (new, trace, run, watch, suggest, report, diff, study, plugin)


@group(_("Checks and designs buildings with load-bearing walls, from a marked-up CAD plan."), *_COMMANDS)
@option("--version", "", _("Show the version and exit."), **print_and_exit(lambda _ctx: _VERSION))
def cli() -> None:
    """The root of all the commands."""
