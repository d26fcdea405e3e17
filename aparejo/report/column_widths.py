"""Divides the page's width among a table's columns, so that no number is broken and no word overflows."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

PAGE_WIDTH = 498.0
"""The width between the margins, in points."""
_PADDING = 8.0
_LETTER_WIDTHS = dict.fromkeys(" .,:;iljtfrí()|'I·", 2.3) | dict.fromkeys("MWm%—", 7.2)
_MIN_PROSE_WIDTH = 52.0
MIN_FONT_SCALE = 0.9
"""A long table may shrink to this fraction of the usual font size before it is split in two."""


@lru_cache(maxsize=8192)
def text_width(text: str) -> float:
    """An estimate of a text's width in a table's font, in points, which is never much too small."""
    return sum(_LETTER_WIDTHS.get(letter, 5.6 if letter.isupper() or letter > "ÿ" else 4.1) for letter in text)


def _longest_word(texts: Iterable[str]) -> float:
    return max((text_width(word) for text in texts for word in text.split()), default=0.0)


def width_range(head: str, cells: Iterable[str], wraps: bool) -> tuple[float, float]:
    """The minimum width of a column and the maximum that it can use, in points."""
    distinct = set(cells)
    # However long a list of walls is, it leaves room for the other columns.
    unwrapped = min(max(map(text_width, distinct), default=0.0), PAGE_WIDTH)
    heading = max(map(text_width, head.split("\n")))
    minimum = max(_longest_word(distinct), min(unwrapped, _MIN_PROSE_WIDTH), unwrapped / 4) if wraps else unwrapped
    # A heading may take three lines or so.
    minimum = max(minimum, _longest_word([head]), heading / 3)
    return minimum + _PADDING, max(minimum, unwrapped, heading) + _PADDING


def distribute(columns: Sequence[tuple[float, float]], stretching: Sequence[bool]) -> list[float]:
    """The width of each column. Together they fill the page, or exceed it if even their minimum widths do."""
    minimum, maximum = (sum(column[side] for column in columns) for side in (0, 1))
    if maximum <= PAGE_WIDTH:
        stretching = stretching if any(stretching) else [True] * len(columns)
        spare = (PAGE_WIDTH - maximum) / sum(stretching)
        return [high + spare if grows else high for (_low, high), grows in zip(columns, stretching, strict=True)]
    share = max(PAGE_WIDTH - minimum, 0.0) / max(maximum - minimum, 1.0)
    return [low + (high - low) * share for low, high in columns]


def even_parts(widths: Sequence[float], room: float) -> list[slice]:
    """The fewest groups of consecutive columns that each fit in `room`, as nearly equal in width as possible."""

    def runs(limit: float) -> list[slice]:
        firsts, used = [0], 0.0
        for place, width in enumerate(widths):
            if used and used + width > limit:
                firsts.append(place)
                used = 0.0
            used += width
        return [slice(first, after) for first, after in zip(firsts, [*firsts[1:], len(widths)], strict=True)]

    fewest = len(runs(room))
    return next(parts for share in range(10, 21) if len(parts := runs(room * (share / 20))) == fewest)
