"""The width of text in Arial and in Helvetica, which share their metrics. A height is that of a capital, as in CAD."""

import re
import unicodedata
from functools import cache

CAPITAL = 0.716
"""The height of a capital letter, as a fraction of the font size."""
_BY_WIDTH = {
    222: "'ijl’",
    278: " !,./:;I[\\]ft·|í",
    333: "()-`r“”{}",
    400: '"º*°²³',
    500: "^Jcksvxyz",
    556: "#$0123456789?L_abdeghnopqu\N{EN DASH}«»",
    611: "+<=>~×FTZø",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQ",
    833: "Mm",
    1000: "…",
}
_WIDTHS = {letter: width for width, letters in _BY_WIDTH.items() for letter in letters}
_FALLBACK_WIDTH = 1000
_BOLD = 1.08
_BREAK = re.compile(r"(?<!N\.º)(?<!NTC) (?!(?:m|mm|cm|MPa)\b)")
"""A space, unless it joins a number to its name or its unit."""


@cache
def _letter_width(letter: str) -> int:
    return _WIDTHS.get(letter) or _WIDTHS.get(unicodedata.normalize("NFKD", letter)[0], _FALLBACK_WIDTH)


def width_of(text: str, height: float, bold: bool = False) -> float:
    """The width of a line of text, in the unit of its height."""
    return sum(map(_letter_width, text)) / 1000 * height / CAPITAL * (_BOLD if bold else 1)


def wrap(text: str, height: float, width: float, bold: bool = False) -> list[str]:
    """The lines of a text wrapped to a width. A word that is too long for a line is broken."""
    lines = [""]
    for word in _BREAK.split(" ".join(text.split())):
        joined = f"{lines[-1]} {word}".lstrip()
        if width_of(joined, height, bold) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and width_of(lines[-1] + letter, height, bold) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def shortened(lines: list[str], max_lines: int) -> list[str]:
    """At most `max_lines` of the lines, ending in an ellipsis if any were dropped."""
    return lines if len(lines) <= max_lines else [*lines[: max_lines - 1], lines[max_lines - 1][:-2] + "…"]
