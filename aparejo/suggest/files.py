"""Writes PLAN-suggested.dxf and PLAN-suggested.toml."""

import json
from pathlib import Path
from typing import Any

from aparejo.output.files import Written, write_files
from aparejo.settings.plausibility import names_curve
from aparejo.settings.schema import CONFIRMED
from aparejo.settings.spectrum.curve import curve_text
from aparejo.suggest.alternatives import Suggestions
from aparejo.suggest.wording import describe_suggestions
from dxf_bridge.edit_marks import drawing_with_changes
from engine.model.fields import Curve
from engine.text import Translate


def write_suggestions(found: Suggestions, folder: Path, translate: Translate) -> Written:
    """Writes the drawing and settings with the best alternative applied, and the spectrum if there is one."""
    project, best = found.project, found.nearest.edits
    assert project.drawing is not None, "suggestions are written into a drawing"
    stem, settings, files = f"{project.name}-suggested", dict(best.settings), {}
    for key, curve in best.settings.items():
        if isinstance(curve, Curve):
            settings[key] = f"{stem}.csv"
            files[f"{stem}.csv"] = curve_text(curve).encode()
            if names_curve(settings.get(f"{CONFIRMED}.{key}"), curve):
                settings[f"{CONFIRMED}.{key}"] = settings[key]
    options = [alternative.edits.marks for alternative in found.alternatives]
    drawing = drawing_with_changes(
        project.drawing.document, project.markup, best.marks, options, describe_suggestions(found), translate
    )
    return write_files(
        folder, {f"{stem}.dxf": drawing, f"{stem}.toml": _toml(settings).encode(), **files}, project.inputs
    )


def _toml(settings: dict[str, Any]) -> str:
    tables: dict[str, list[str]] = {"": []}
    for key, value in settings.items():
        table, _dot, name = (key, "", "") if value == {} else key.rpartition(".")
        tables.setdefault(table, [])
        tables[table] += [f"{name} = {json.dumps(value, ensure_ascii=False)}"] if name else []

    def heading(table: str) -> list[str]:
        parts = (
            part if part.isascii() and part.replace("_", "").isalnum() else json.dumps(part, ensure_ascii=False)
            for part in table.split(".")
        )
        return [f"[{'.'.join(parts)}]"] if table else []

    return "\n\n".join("\n".join(heading(table) + lines) for table, lines in tables.items()) + "\n"
