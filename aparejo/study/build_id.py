"""Identifies the build that ran a case.

Two builds of one version may give different results, so the source is hashed.
"""

import hashlib
from functools import cache
from pathlib import Path

from aparejo.version import __version__

_ROOT = Path(__file__).resolve().parents[2]
_PACKAGES = ("aparejo", "dxf_bridge", "engine")
_SUFFIXES = (".py", ".pyc", ".csv", ".json", ".toml", ".po")


def source_digest(root: Path) -> str:
    """SHA-256 of the code and data of the packages under `root`, whatever their line endings."""
    digest = hashlib.sha256()
    files = {file.relative_to(root).as_posix(): file for name in _PACKAGES for file in (root / name).rglob("*.*")}
    for name, file in sorted(files.items()):
        if file.suffix in _SUFFIXES and "__pycache__" not in name:
            digest.update(name.encode() + b"\0" + file.read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()


@cache
def program_id() -> str:
    """The version and the build, such as 0.1.0+3f9a1c2e7b40."""
    return f"{__version__}+{source_digest(_ROOT)[:12]}"
