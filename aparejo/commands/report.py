"""aparejo report"""

from pathlib import Path

import click

from aparejo.commands.common import Exit, parse_overrides, plan_options, speaks


@click.command()
@plan_options
@click.option(
    "--section",
    "sections",
    multiple=True,
    type=click.Path(path_type=Path),
    help="A text file to add. / Un archivo de texto para añadir.",
)
@click.option(
    "--logo", type=click.Path(path_type=Path), help="A PNG or JPEG for the cover. / Un PNG o JPEG para la portada."
)
@speaks
def report(
    plan: Path,
    settings: Path | None,
    assignments: tuple[str, ...],
    out: Path | None,
    sections: tuple[Path, ...],
    logo: Path | None,
    lang: str,
) -> Exit:
    """Also writes the report and the sheets. / Escribe además la memoria y los planos."""
    from aparejo.commands.summary import print_summary
    from aparejo.project import load
    from aparejo.result import design

    result = design(load(plan, settings, parse_overrides(assignments), results=out))
    written = result.write_report(out or plan.with_name(f"{plan.stem}-results"), lang, sections, logo)
    print_summary(result, written, lang)
    return Exit.PASSED if result.verdict == "pass" else Exit.NOT_PASSED
