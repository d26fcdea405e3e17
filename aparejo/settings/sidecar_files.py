"""Finds the files that go with a drawing."""

from pathlib import Path

_CHECKED = "-checked"


def settings_beside(drawing: Path) -> Path | None:
    """The drawing's PLAN.toml, if it has one. A checked drawing falls back on that of its original."""
    candidates = [drawing.with_suffix(".toml"), drawing.with_suffix(".TOML")] if drawing.name else []
    if drawing.stem.endswith(_CHECKED):
        original = drawing.stem.removesuffix(_CHECKED)
        folder = drawing.absolute().parent
        candidates.append((folder.parent if folder.name == f"{original}-results" else folder) / f"{original}.toml")
    return next((candidate for candidate in candidates if candidate.is_file()), None)


def results_folder(drawing: Path) -> Path:
    """The default folder for a drawing's results, PLAN-results."""
    return drawing.parent / f"{drawing.stem}-results"


def results_beside(drawing: Path) -> list[Path]:
    """The paths where an earlier run of the drawing may have left its JSON."""
    files = [results_folder(drawing) / f"{drawing.stem}.json"]
    if drawing.stem.endswith(_CHECKED):
        files.append(drawing.with_name(f"{drawing.stem.removesuffix(_CHECKED)}.json"))
    return files
