"""Values written for AutoLISP's `read`, and the request that the plug-in writes."""

from collections import defaultdict
from typing import NamedTuple


class DottedPair(NamedTuple):
    """AutoLISP's (key . value), as in an entity's list of group codes."""

    key: int | str
    value: object


def dumps(value: object) -> str:
    """A value as an AutoLISP literal, on one line of ASCII."""
    if value is None:
        return "nil"
    if isinstance(value, DottedPair):
        return f"({dumps(value.key)} . {dumps(value.value)})"
    if isinstance(value, list | tuple):
        return f"({' '.join(map(dumps, value))})"
    if isinstance(value, str):
        return f'"{"".join(map(_letter, value))}"'
    if isinstance(value, int):
        return str(int(value))
    assert isinstance(value, float)
    digits = f"{value:.8f}".rstrip("0")
    return digits + "0" * digits.endswith(".")


def _letter(letter: str) -> str:
    code = ord(letter)
    if letter in '\\"':
        return "\\" + letter
    if not letter.isprintable():
        return " "
    # An octal code means the same letter in Windows-1252 and in Unicode, so in old programs and in new.
    return letter if code < 128 else f"\\{code:o}" if code < 256 else f"\\U+{code:04X}" if code < 65536 else "?"


def read_request(text: str) -> dict[str, list[str]]:
    """The values of a request, by key. Each line holds a key, which may repeat, and a value's character codes."""
    values = defaultdict(list)
    for line in filter(str.strip, text.splitlines()):
        key, *codes = line.split()
        letters = "".join(_decoded(int(code)) for code in codes)
        values[key].append(letters.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
    return dict(values)


def _decoded(code: int) -> str:
    """The character of a code. CAD programs older than Unicode give Windows-1252, which differs only in 128 to 159."""
    return bytes([code]).decode("cp1252", "replace") if 128 <= code < 160 else chr(code)
