"""`aparejo diff`, which compares the JSON files of two runs."""

from pathlib import Path

from aparejo.commands.base import command, path_argument
from aparejo.commands.terminal import Terminal
from engine.text import _


@command(_("Shows what changed between two runs. Give it the JSON file of each."))
@path_argument("old", _("OLD.json"))
@path_argument("new", _("NEW.json"))
def diff(old: Path, new: Path, terminal: Terminal) -> None:
    """Prints the differences by topic, or says that there are none."""
    from aparejo.output.json_diff import differences, read_result

    before, after = read_result(old), read_result(new)
    topics = differences(before, after)
    for topic, lines in topics.items():
        terminal.section(topic, lines)
    if not topics and before.get("input_hash") == after.get("input_hash"):
        terminal.say(_("Nothing changed."))
    elif not topics:
        terminal.say(_("The markup differs, but no wall, reinforcement or check status changed."))
