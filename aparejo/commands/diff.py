"""aparejo diff"""

from pathlib import Path

import click

from aparejo.commands.common import speaks
from aparejo.language import translator
from engine.text import _, printable


@click.command()
@click.argument("old", type=click.Path(path_type=Path))
@click.argument("new", type=click.Path(path_type=Path))
@speaks
def diff(old: Path, new: Path, lang: str) -> None:
    """What changed between two runs. / Qué cambió entre dos corridas."""
    from aparejo.output.json_diff import differences, read_result

    translate, before, after = translator(lang), read_result(old), read_result(new)
    topics = differences(before, after)
    for topic, lines in topics.items():
        click.secho(translate(topic), bold=True)
        for line in lines:
            click.echo(f"  {printable(translate(line))}")
    if not topics:
        same = before.get("input_hash") == after.get("input_hash")
        click.echo(
            translate(_("Nothing changed.") if same else _("The markup differs, and no wall, steel or status changed."))
        )
