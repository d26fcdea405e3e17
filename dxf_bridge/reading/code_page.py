"""Finds the encoding of a text DXF whose header misstates it, or names one that ezdxf does not know."""

import codecs
import re

_HEADER = 65536
_VERSION = re.compile(rb"\$ACADVER\s+1\s+(AC\d{4})")
_DOS_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+dos(437|85[0257]|86[0-69])\s", re.IGNORECASE)
_OTHER_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+ansi_(?!1252)", re.IGNORECASE)
_FIRST_IN_UTF8 = b"AC1021"


def actual_encoding(content: bytes) -> str | None:
    """The encoding that a text DXF is really written in, or None if its header can be trusted."""
    if content.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    if content.isascii():
        return None
    header = content[:_HEADER]
    version = _VERSION.search(header)
    # Accented text in a code page is all but never valid UTF-8, so the bytes tell which of the two it is.
    valid = content.decode("utf-8", "ignore")
    if version and version[1] >= _FIRST_IN_UTF8:
        return "cp1252" if valid.isascii() else None
    if len(valid.encode("utf-8")) == len(content) and not _OTHER_PAGE.search(header):
        return "utf-8"
    return f"cp{page[1].decode()}" if (page := _DOS_PAGE.search(header)) else None
