"""aparejo run"""

from pathlib import Path

import click

from aparejo.commands.common import Exit, parse_overrides, plan_options, speaks


@click.command()
@plan_options
@speaks
def run(plan: Path, settings: Path | None, assignments: tuple[str, ...], out: Path | None, lang: str) -> Exit:
    """Checks and designs a marked-up plan. / Revisa y diseña un plano marcado."""
    from aparejo.commands.summary import print_summary
    from aparejo.project import load
    from aparejo.result import design

    result = design(load(plan, settings, parse_overrides(assignments), results=out))
    written = result.write(out or plan.with_name(f"{plan.stem}-results"), lang)
    print_summary(result, written, lang)
    return Exit.PASSED if result.verdict == "pass" else Exit.NOT_PASSED
