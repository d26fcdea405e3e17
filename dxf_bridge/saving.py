"""Serialises a drawing as a DXF file."""

import codecs
import io

from ezdxf.document import Drawing

from dxf_bridge.template import raise_version

_ENTITIES, _END = "  0\nSECTION\n  2\nENTITIES\n", "\n  0\nENDSEC\n"
_ESCAPING = "aparejo-dxf-escape"


def _escaped(error: UnicodeError) -> tuple[bytes, int]:
    """CAD's escape, such as \\U+00F1, for a character that the code page lacks. ezdxf's \\xf1 shows as typed."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    if 0xDC80 <= ord(letter) <= 0xDCFF:  # a byte that could not be decoded goes back as it came
        return bytes([ord(letter) - 0xDC00]), error.start + 1
    units = letter.encode("utf-16-be", "surrogatepass").hex(" ", 2).upper().split()
    return "".join(f"\\U+{unit}" for unit in units).encode("ascii"), error.start + 1


codecs.register_error(_ESCAPING, _escaped)


def dxf_bytes(document: Drawing, added: str = "") -> bytes:
    """The DXF file of a document. `added` holds ready-made DXF records to append to its entities."""
    raise_version(document)
    stream = io.StringIO()
    document.write(stream)
    saved = stream.getvalue()
    end = saved.index(_END, saved.index(_ENTITIES)) + 1
    return (saved[:end] + added + saved[end:]).encode(document.output_encoding, _ESCAPING)
