"""A case packed with its files, so that a worker on another machine runs the study's own inputs and no others."""

import hashlib
import tempfile
import zlib
from dataclasses import dataclass
from functools import cache
from os import PathLike
from pathlib import Path

from aparejo.settings.sidecar_files import results_beside, settings_beside
from aparejo.study.build_id import program_id
from aparejo.study.case_results import Figures, not_run, run_case
from aparejo.study.cases import WORKBOOK, Case
from engine.messages import refusal
from engine.text import _

_SPECTRUM = ("site", "spectrum")


@dataclass(frozen=True)
class PackedCase:
    """A case with the content of its input files. It holds no Path, which another system could not unpickle."""

    program: str
    files: dict[str, bytes]
    """The compressed files, by their names within the worker's scratch folder."""
    plan: str
    settings: str | None
    workbook: str | None
    overrides: dict[str, object]
    inputs: dict[str, str]
    """The SHA-256 of each input, by its path on the study's machine."""

    @property
    def size(self) -> int:
        """The total size of the compressed files, in bytes."""
        return sum(map(len, self.files.values()))


class CasePacker:
    """Packs a study's cases, reading each file once."""

    def __init__(self) -> None:
        self._read = cache(_packed)
        self._spectrum_in = cache(_spectrum_in)

    def pack(self, case: Case) -> PackedCase:
        """The case with its drawing, settings, workbook and spectrum. Raises if one of them cannot be read."""
        from aparejo.settings import sources

        plan, overrides = Path(case.plan), dict(case.overrides)
        settings = Path(case.settings) if case.settings else settings_beside(plan)
        workbook = Path(str(overrides.pop(WORKBOOK))) if isinstance(overrides.get(WORKBOOK), str | PathLike) else None
        typed = sources.from_mapping(overrides, "--set", plan.parent)
        if _SPECTRUM in typed:
            spectrum = typed[_SPECTRUM].file if isinstance(typed[_SPECTRUM].value, str) else None
        else:
            spectrum = self._spectrum_in(plan, settings, workbook)
        if spectrum:
            # On the worker it lies below the plan, whatever path the settings give.
            overrides = {".".join(key): each.value for key, each in typed.items()}
            overrides[".".join(_SPECTRUM)] = f"spectrum/{spectrum.name}"
        roles = {"": plan, "settings/": settings, "workbook/": workbook, "spectrum/": spectrum}
        sent = {folder + file.name: file for folder, file in roles.items() if file}
        files = {name: self._read(file)[0] for name, file in sent.items()}
        # Walls keep the names of the plan's last run, and steel may be fixed by name.
        if earlier := next((file for file in results_beside(plan) if file.is_file()), None):
            files[f"{plan.stem}-results/{plan.stem}.json"] = self._read(earlier)[0]
        return PackedCase(
            program_id(),
            files,
            plan.name,
            f"settings/{settings.name}" if settings else None,
            f"workbook/{workbook.name}" if workbook else None,
            overrides,
            {str(file.resolve()): self._read(file)[1] for file in sent.values()},
        )


def _packed(file: Path) -> tuple[bytes, str]:
    content = file.read_bytes()
    return zlib.compress(content, 1), hashlib.sha256(content).hexdigest()


def _spectrum_in(plan: Path, settings: Path | None, workbook: Path | None) -> Path | None:
    """The spectrum file that the drawing, the settings or the workbook names, the later winning."""
    from aparejo.settings import sources

    typed = sources.from_file(settings) if settings else {}
    if _SPECTRUM not in typed or workbook:
        from dxf_bridge.reading.document import open_drawing
        from dxf_bridge.reading.entities import read_entities

        attributes = read_entities(open_drawing(plan).document).project_attributes()
        typed = sources.from_attributes(attributes, plan.parent) | typed
    if workbook:
        from aparejo.settings.edits.workbook import WorkbookEdits

        typed |= sources.from_mapping(WorkbookEdits(workbook).settings(typed), workbook.name, (settings or plan).parent)
    return typed[_SPECTRUM].file if _SPECTRUM in typed and isinstance(typed[_SPECTRUM].value, str) else None


def run_packed_case(packed: PackedCase) -> Figures:
    """The results of a case, from its packed files alone. A worker with another build does not run it."""
    if packed.program != program_id():
        text = _(
            "The worker has Aparejo {theirs}, and the study has {ours}. Install the same one on both.",
            theirs=program_id(),
            ours=packed.program,
        )
        return not_run(refusal("cluster-version", text))
    with tempfile.TemporaryDirectory(prefix="aparejo-", ignore_cleanup_errors=True) as scratch:
        # One level down, since a checked drawing looks for settings in the folder above its own.
        folder = Path(scratch) / "case"
        for name, content in packed.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(zlib.decompress(content))
        overrides = packed.overrides | ({WORKBOOK: str(folder / packed.workbook)} if packed.workbook else {})
        settings = folder / packed.settings if packed.settings else None
        figures = run_case(Case(folder / packed.plan, settings, overrides, {}))
        if "inputs" in figures:
            # Any file that it read from elsewhere stays listed, for the study to compare with its own.
            read = figures["inputs"].items()
            foreign = {file: digest for file, digest in read if not Path(file).is_relative_to(folder.resolve())}
            figures["inputs"] = packed.inputs | foreign
    return figures
