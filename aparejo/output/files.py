"""Writes result files atomically, and never over a file that somebody has edited."""

import contextlib
import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from engine.messages import Message, refusal
from engine.text import _

_MANIFEST = ".aparejo"
"""The file that holds the hash of each result as it was written, to detect edits, and the stamp of its input."""


@dataclass(frozen=True)
class Written:
    """The paths of the files that were written, and the warnings about any that were locked or set aside."""

    paths: tuple[Path, ...]
    messages: tuple[Message, ...]


@dataclass(frozen=True)
class Origin:
    """The plan that result files describe, and the stamp of its input when they were written."""

    plan: str
    stamp: str


def write_files(
    folder: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = (), origin: Origin | None = None
) -> Written:
    """Writes files into a folder, each whole or not at all.

    `inputs` are files that must not be replaced. Files left from another design of the same `origin` get a warning.
    """
    for source in inputs:
        if source.exists() and any((folder / name).exists() and source.samefile(folder / name) for name in files):
            raise refusal(
                "output-is-input", _("{file} is an input file, and may not be overwritten.", file=str(source))
            )
    staged = {name: folder / f".{os.getpid()}-{number}.part" for number, name in enumerate(files)}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            staged[name].write_bytes(content)
        return _publish(folder, files, staged, origin)
    except OSError as error:
        text = _("The results cannot be written in {folder}: {cause}", folder=str(folder), cause=error.strerror)
        raise refusal("cannot-write", text) from error
    finally:
        for path in staged.values():
            with contextlib.suppress(OSError):
                path.unlink()


def _publish(folder: Path, files: Mapping[str, bytes], staged: Mapping[str, Path], origin: Origin | None) -> Written:
    manifest = _read_manifest(folder)
    paths, messages = [], []
    for name, content in files.items():
        target = folder / name
        try:
            if target.exists() and _digest(target.read_bytes()) not in (manifest.get(name), _digest(content)):
                kept = next(path for path in _alternative_names(target, "edited") if not path.exists())
                target.rename(kept)
                text = _("{file} had been edited, and is kept as {kept}.", file=name, kept=kept.name)
                messages.append(Message("warning", "set-aside", text))
            staged[name].replace(target)
        except (PermissionError, IsADirectoryError):
            # On Windows, a file that is open in CAD or Excel is locked.
            target = _publish_beside(target, staged[name], manifest)
            text = _("{file} is open in another program, so the new one is {other}.", file=name, other=target.name)
            messages.append(Message("warning", "locked", text))
        manifest[target.name] = _digest(content)
        paths.append(target)
    if origin:
        prefix = f"{origin.plan}/"
        manifest |= {prefix + name: origin.stamp for name in files}
        older = [
            key.removeprefix(prefix) for key in manifest if key.startswith(prefix) and manifest[key] != origin.stamp
        ]
        if outdated := tuple(name for name in older if (folder / name).exists()):
            text = _("From an earlier design, and out of date: {files}. Run aparejo report again.", files=outdated)
            messages.append(Message("warning", "outdated", text))
    with contextlib.suppress(OSError):
        (folder / _MANIFEST).write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    return Written(tuple(paths), tuple(messages))


def _publish_beside(target: Path, staged: Path, manifest: Mapping[str, str]) -> Path:
    """Writes a locked file under another name, and returns it.

    An earlier stand-in that nobody has edited or opened is reused, or each save under `watch` would add one.
    """
    for path in _alternative_names(target, "new"):
        if not path.exists():
            break
        with contextlib.suppress(PermissionError, IsADirectoryError):
            if _digest(path.read_bytes()) == manifest.get(path.name):
                return staged.replace(path)
    return staged.replace(path)


def _alternative_names(path: Path, word: str) -> Iterator[Path]:
    for number in count(1):
        yield path.with_stem(f"{path.stem}-{word}-{number}" if number > 1 else f"{path.stem}-{word}")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_manifest(folder: Path) -> dict[str, str]:
    try:
        manifest = json.loads((folder / _MANIFEST).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return manifest if isinstance(manifest, dict) else {}
