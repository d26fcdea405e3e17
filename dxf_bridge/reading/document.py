"""Opens a DXF or DWG file, or refuses it with the cause."""

import io
import logging
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing

from dxf_bridge import limits
from dxf_bridge.reading.code_page import actual_encoding
from dxf_bridge.reading.viewports import restore_viewports
from engine.messages import InputError, Message, refusal
from engine.text import _

_BINARY_DXF = b"AutoCAD Binary DXF"
_DWG = re.compile(rb"AC10\d\d")

# ezdxf logs what it skips to stderr when nobody listens.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class OpenDrawing:
    """A CAD file as an ezdxf document, with the messages from opening it."""

    path: Path
    document: Drawing
    messages: tuple[Message, ...] = ()
    is_dwg: bool = False
    """Whether `document` is a converter's copy of a DWG, which must not be saved in the drawing's place."""


def open_drawing(path: Path) -> OpenDrawing:
    """The drawing in a DXF or DWG file, recovered if damaged. Raises InputError if it cannot be read."""
    content = _read_bytes(path)
    if not _DWG.match(content):
        document, messages = _parse(path, path.name, content)
        return OpenDrawing(path, document, tuple(messages))
    from dxf_bridge.reading.dwg import convert

    with tempfile.TemporaryDirectory(prefix="aparejo-", ignore_cleanup_errors=True) as scratch:
        dxf, notes = convert(path.name, content, Path(scratch))
        document, messages = _parse(dxf, path.name, dxf.read_bytes())
    return OpenDrawing(path, document, (*notes, *messages), is_dwg=True)


def _parse(path: Path, name: str, content: bytes) -> tuple[Drawing, list[Message]]:
    _check_content(name, content)
    encoding = None if content.startswith(_BINARY_DXF) else actual_encoding(content)
    try:
        if encoding:
            document = ezdxf.read(io.StringIO(content.decode(encoding, "surrogateescape"), newline=None))
            text = _("The drawing's text was read as {encoding}, which is how it is written.", encoding=encoding)
            messages = [Message("info", "code-page", text)]
        else:
            document, messages = ezdxf.readfile(path), []
    except Exception:  # a damaged file can raise nearly anything inside the parser
        from dxf_bridge.reading.recovery import recover_drawing

        document, messages = recover_drawing(path, name, content)
    if (document.loaded_dxfversion or document.dxfversion) < "AC1015":
        text = _("The drawing is older than DXF R2000, which the results need, so they are saved as R2000.")
        messages.append(Message("info", "dxf-upgraded", text))
        document.dxfversion = "AC1015"
        messages += restore_viewports(document, content, content.startswith(_BINARY_DXF), encoding or document.encoding)
    return document, messages


def _read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            text = _("{file} is larger than the limit of {limit} MB.", file=path.name, limit=limits.FILE_BYTES // 10**6)
            raise refusal("file-too-large", text)
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def _check_content(name: str, content: bytes) -> None:
    """Refuses, before the slow parse, a file that is not a DXF, is truncated, or has too many entities."""
    if b"SECTION" not in content[:65536]:
        raise refusal("not-dxf", _("{file} is not a DXF drawing.", file=name))
    if b"EOF" not in content.rstrip(b"\0\x1a \r\n")[-1024:]:
        raise refusal("truncated", _("{file} is cut short: its end is missing. Save it again.", file=name))
    starts = (b"\0\0LINE\0", b"\0\0INSERT\0") if content.startswith(_BINARY_DXF) else (b"\n  0\n", b"\n  0\r\n")
    if sum(map(content.count, starts)) > limits.RECORDS:
        raise too_many_entities(limits.RECORDS)


def unreadable(path: Path, error: OSError) -> InputError:
    """The error for a file that is missing or cannot be opened."""
    if isinstance(error, FileNotFoundError):
        return refusal("file-missing", _("{file} does not exist.", file=str(path)))
    return refusal("file-unreadable", _("{file} cannot be opened: {cause}", file=str(path), cause=error.strerror))


def too_many_entities(limit: int) -> InputError:
    """The error for a drawing with more entities than this limit."""
    text = _(
        "The drawing has more entities than the limit of {limit}. Copy the plans to a file of their own.", limit=limit
    )
    return refusal("too-many-entities", text)
