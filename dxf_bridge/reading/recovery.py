"""Reads a damaged DXF, and reports what the repair changed."""

import re
from pathlib import Path

from ezdxf import recover
from ezdxf.audit import AuditError, ErrorEntry
from ezdxf.document import Drawing

from dxf_bridge.conventions import parse_layer
from engine.messages import Message, refusal
from engine.text import _

_GUESSES = (AuditError.INVALID_FLOATING_POINT_VALUE, AuditError.INVALID_INTEGER_VALUE)


def recover_drawing(path: Path, name: str, content: bytes) -> tuple[Drawing, list[Message]]:
    """A damaged drawing, repaired by ezdxf, with a message for each repair. Damage to markup is an error."""
    try:
        document, auditor = recover.readfile(path)
    except Exception as error:
        text = _("{file} is damaged and cannot be read: {cause}", file=name, cause=str(error)[:200])
        raise refusal("damaged", text) from error
    findings = (*auditor.fixes, *auditor.errors)
    messages = [
        Message("warning", "recovered", _("The drawing is damaged, and was read after repair. Audit it in CAD.")),
        *(Message("info", "recovery-step", _("Repair of the file: {step}", step=found.message)) for found in findings),
    ]
    lines = [line.strip() for line in content.decode("latin-1").split("\n")]
    if any(_may_alter_markup(finding, lines) for finding in findings) or _lost_markup(document, lines):
        text = _("The repair dropped some of the markup, or guessed at its numbers. Recover the file in CAD.")
        messages.append(Message("error", "recovered-markup", text))
    return document, messages


def _may_alter_markup(finding: ErrorEntry, lines: list[str]) -> bool:
    """Whether the repair guessed a number on a markup layer, or on layer 0, which a block may put on one."""
    place = re.search(r"near line (\d+)", finding.message)
    if finding.code not in _GUESSES or place is None:
        return False
    for index in range(min(int(place[1]), len(lines)) // 2 * 2 - 2, -1, -2):
        if lines[index] in ("0", "8"):
            return lines[index] == "8" and (lines[index + 1] == "0" or parse_layer(lines[index + 1]) is not None)
    return False


def _lost_markup(document: Drawing, lines: list[str]) -> bool:
    written, record = 0, ""
    for code, value in zip(lines[::2], lines[1::2], strict=False):
        record = value if code == "0" else record
        written += code == "8" and record not in ("SECTION", "SEQEND") and parse_layer(value) is not None
    kept = (entity for entity in document.entitydb.values() if entity.dxftype() != "SEQEND")
    return written > sum(parse_layer(e.dxf.layer) is not None for e in kept if e.dxf.is_supported("layer"))
