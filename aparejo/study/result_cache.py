"""Keeps each finished case on disk under a hash of its inputs, which is how a study resumes."""

import contextlib
import hashlib
import json
import os
from functools import cache
from pathlib import Path

from aparejo.settings.sidecar_files import settings_beside
from aparejo.study.build_id import program_id
from aparejo.study.case_results import Figures, file_digest
from aparejo.study.cases import WORKBOOK, Case


class ResultCache:
    """A folder that holds the results of each finished case, in a file with a checksum."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._digest = cache(file_digest)

    def key(self, case: Case) -> str:
        """A hash of the case's drawing, settings and overrides, and of the program's build."""
        files = [case.plan, *filter(None, [case.settings or settings_beside(case.plan)])]
        files += [Path(value)] if isinstance(value := case.overrides.get(WORKBOOK), str | os.PathLike) else []
        # The paths count too: the same settings in another folder may name another spectrum.
        named = [(file.resolve(), self._digest(file.resolve())) for file in map(Path, files)]
        inputs = [program_id(), named, sorted(case.overrides.items())]
        return hashlib.sha256(json.dumps(inputs, default=str).encode()).hexdigest()[:32]

    def get(self, key: str) -> Figures | None:
        """The stored results under this key. None if they are missing, damaged or out of date."""
        try:
            check, _newline, content = (self.folder / f"{key}.txt").read_bytes().partition(b"\n")
            found: Figures = json.loads(content)
        except (OSError, ValueError):
            return None
        if check.decode("ascii", "replace") != hashlib.sha256(content).hexdigest():
            return None
        return found if self.is_current(found) else None

    def is_current(self, figures: Figures) -> bool:
        """Whether this build gave these results, from the input files as the study found them."""
        inputs = figures["inputs"].items()
        return figures.get("program") == program_id() and all(self._digest(Path(file)) == then for file, then in inputs)

    def put(self, key: str, figures: Figures) -> None:
        """Stores a case's results atomically. A failure to write is ignored."""
        content, part = json.dumps(figures).encode(), self.folder / f".{key}-{os.getpid()}.part"
        # A case that cannot be kept is only run again.
        with contextlib.suppress(OSError):
            part.write_bytes(hashlib.sha256(content).hexdigest().encode() + b"\n" + content)
            part.replace(self.folder / f"{key}.txt")
