"""Reads a study file into its cases."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path

from aparejo.settings.text_files import read_toml
from engine.messages import InputError, refusal
from engine.model.fields import closest
from engine.text import Text, _

MAX_CASES = 10_000
PLAN = "plan"
WORKBOOK = "workbook"
"""The override that names an edited workbook."""
_KEYS = ("name", "plans", "settings", "set", "grid", "variants", "exclude")

_Axis = dict[str, dict[str, object]]
"""One parameter of a study: the settings that each of its options stands for, by the option's label."""


@dataclass(frozen=True)
class Case:
    """One run of a study: a drawing, its settings file if one is named, and the settings that override it."""

    plan: Path
    settings: Path | None
    overrides: Mapping[str, object]
    labels: Mapping[str, str]
    """The label of its option for each parameter of the study, the plan included."""


@dataclass(frozen=True)
class Study:
    """A parametric study: its file, its title and its cases, as `load_study` reads them."""

    path: Path
    title: str
    cases: tuple[Case, ...]


def _dotted(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in table.items():
        yield from _dotted(value, f"{prefix}{name}.") if isinstance(value, Mapping) else [(prefix + name, value)]


def _label(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


class _StudyFile:
    def __init__(self, path: Path) -> None:
        self.path, self.content = path, read_toml(path)

    def refused(self, problem: Text) -> InputError:
        """The error for a mistake in the study file."""
        return refusal("study-invalid", _("{file}: {problem}", file=self.path.name, problem=problem))

    def table(self, value: object, key: str) -> Mapping[str, object]:
        """The value of this key, which must be a TOML table."""
        if not isinstance(value, Mapping):
            raise self.refused(_("{key} must be a table.", key=key))
        return value

    def file(self, name: object) -> Path:
        """The absolute path of an existing file that is named relative to the study file."""
        path = (self.path.parent / str(name).replace("\\", "/")).absolute()
        if not isinstance(name, str) or not path.is_file():
            raise self.refused(_("{file} does not exist.", file=str(name)))
        return path

    def plans(self) -> dict[str, Path]:
        """The drawings by label: the file's stem, or its whole name where two share a stem."""
        listed = self.content.get("plans")
        names = [listed] if isinstance(listed, str) else listed
        if not isinstance(names, list) or not names:
            raise self.refused(_('plans must list the drawings, as in plans = ["house.dxf"].'))
        paths = [self.file(name) for name in names]
        stems = [path.stem for path in paths]
        return {
            path.stem if stems.count(path.stem) == 1 else str(name): path
            for name, path in zip(names, paths, strict=True)
        }

    def axes(self) -> dict[str, _Axis]:
        """The parameters in `variants` and `grid`, by name. No two may vary the same setting."""
        axes: dict[str, _Axis] = {}
        for name, options in self.table(self.content.get("variants", {}), "variants").items():
            axes[name] = {
                label: dict(_dotted(self.table(settings, f"variants.{name}.{label}")))
                for label, settings in self.table(options, f"variants.{name}").items()
            }
        for key, values in _dotted(self.table(self.content.get("grid", {}), "grid")):
            axes[key] = {_label(value): {key: value} for value in values} if isinstance(values, list) else {}
        owner: dict[str, str] = {}
        for name, axis in axes.items():
            if not axis or name == PLAN:
                raise self.refused(_("{key} must list one option or more, and may not be called plan.", key=name))
            for key in (key for settings in axis.values() for key in settings):
                if owner.setdefault(key, name) != name:
                    text = _("{key} is varied by both {first} and {second}.", key=key, first=owner[key], second=name)
                    raise self.refused(text)
        return axes

    def exclusions(self, axes: Mapping[str, Mapping[str, object]]) -> list[dict[str, list[str]]]:
        """The `exclude` rules, each as the labels that it matches for each parameter that it names."""
        listed = self.content.get("exclude", [])
        found = []
        for rule in listed if isinstance(listed, list) else [listed]:
            chosen = {
                name: [_label(value) for value in (values if isinstance(values, list) else [values])]
                for name, values in _dotted(self.table(rule, "exclude"))
            }
            for name, label in ((name, label) for name, labels in chosen.items() for label in labels):
                if label not in axes.get(name, {}):
                    text = _("exclude names {key} = {value}, which is not in the study.", key=name, value=label)
                    raise self.refused(text)
            found += [chosen] if chosen else []
        return found


def load_study(path: str | PathLike[str]) -> Study:
    """The study in a TOML file: every plan with every combination of options, less those excluded.

    Raises InputError if the file is not a valid study.
    """
    reader = _StudyFile(Path(path))
    content = reader.content
    for key in (key for key in content if key not in _KEYS):
        problem, meant = _("{key} is not one of {options}.", key=key, options=_KEYS), closest(key, _KEYS)
        raise reader.refused(_("{problem} Did you mean {meant}?", problem=problem, meant=meant) if meant else problem)
    plans, axes = reader.plans(), reader.axes()
    settings = reader.file(content["settings"]) if "settings" in content else None
    common = dict(_dotted(reader.table(content.get("set", {}), "set")))
    exclusions = reader.exclusions({PLAN: plans, **axes})
    if len(plans) * math.prod(map(len, axes.values())) > MAX_CASES:
        raise reader.refused(_("it has more cases than the limit of {limit}.", limit=MAX_CASES))
    cases = []
    for chosen in product(plans, *axes.values()):
        labels = dict(zip((PLAN, *axes), chosen, strict=True))
        if not any(all(labels[name] in options for name, options in rule.items()) for rule in exclusions):
            varied = {key: value for name, axis in axes.items() for key, value in axis[labels[name]].items()}
            cases.append(Case(plans[labels[PLAN]], settings, common | varied, labels))
    if not cases:
        raise reader.refused(_("every case is excluded."))
    return Study(reader.path, str(content.get("name", reader.path.stem)), tuple(cases))
