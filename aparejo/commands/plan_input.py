"""The argument and the options of every command that reads a marked-up plan."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from aparejo.commands.base import FILE, FOLDER, PATH, PLAN, option, path_argument
from aparejo.settings.sidecar_files import results_folder
from engine.messages import refusal
from engine.text import _

if TYPE_CHECKING:
    from aparejo.project import Project


class PlanInput(NamedTuple):
    """A drawing, the sources of its settings, and the folder for its results."""

    path: Path
    settings: Path | None
    overrides: dict[str, object]
    """The values of --set by key, and that of --workbook under "workbook"."""
    out: Path

    def load(self) -> "Project":
        """The project, read afresh from its files."""
        from aparejo.project import load

        return load(self.path, self.settings, self.overrides, results=self.out)


def plan_options(function: Callable[..., Any]) -> Any:
    """Adds PLAN, --settings, --workbook, --set and --out to a command, which receives them as one `PlanInput`."""

    @path_argument("path", PLAN)
    @option("--settings", FILE, _("The settings file. Default: PLAN.toml."), type=PATH)
    @option("--workbook", FILE, _("A workbook of an earlier run, whose edits are applied."), type=PATH)
    @option("--set assignments", _("KEY=VALUE"), _("Overrides one setting. May be repeated."), multiple=True)
    @option("--out", FOLDER, _("Where the results go. Default: PLAN-results."), type=PATH)
    @functools.wraps(function)
    def with_plan(
        path: Path, settings: Path | None, workbook: Path | None, assignments: list[str], out: Path | None, **rest: Any
    ) -> Any:
        overrides = dict(map(_override, [*assignments, *([f"workbook={workbook}"] if workbook else [])]))
        return function(PlanInput(path, settings, overrides, out or results_folder(path)), **rest)

    return with_plan


def _override(assignment: str) -> tuple[str, object]:
    from aparejo.settings.text_files import parse_value

    key, equals, value = assignment.partition("=")
    if not equals or not key.strip():
        text = _("--set takes KEY=VALUE, as in storeys.count=3, and was given “{text}”.", text=assignment)
        raise refusal("set-syntax", text)
    return key.strip(), value if key == "workbook" else parse_value(value)
