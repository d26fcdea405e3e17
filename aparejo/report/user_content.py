"""What the engineer adds to the report: sections of plain text, and a logo."""

import re
from dataclasses import dataclass
from pathlib import Path

from aparejo.settings.text_files import read_text
from dxf_bridge.reading.document import unreadable
from engine.messages import refusal
from engine.text import _

_PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg"}
_MAX_LOGO_BYTES = 10_000_000


@dataclass(frozen=True)
class Section:
    """A chapter of plain text that the engineer adds to the report."""

    title: str
    paragraphs: tuple[str, ...]


def read_section(path: Path) -> Section:
    """The section in a text file, whose first line is the title and whose paragraphs are parted by blank lines."""
    title, _break, body = read_text(path).strip().partition("\n")
    if not title or "\0" in body or len(title) > 200:
        raise refusal("section", _("{file} must be plain text, with a title on its first line.", file=path.name))
    return Section(title.strip(), tuple(part.strip() for part in re.split(r"\n\s*\n", body) if part.strip()))


def read_logo(path: Path) -> tuple[str, bytes]:
    """The name that a PNG or JPEG logo takes among the report's files, and its content."""
    try:
        content = path.read_bytes() if path.stat().st_size <= _MAX_LOGO_BYTES else b""
    except OSError as error:
        raise unreadable(path, error) from error
    for start, suffix in _PICTURES.items():
        if content.startswith(start):
            return f"logo.{suffix}", content
    raise bad_logo(path)


def bad_logo(path: Path) -> Exception:
    """The error that refuses a file as a logo."""
    return refusal("logo", _("{file} must be a PNG or JPEG picture of at most 10 MB.", file=path.name))
