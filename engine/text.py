"""Text for the user, kept untranslated until a writer knows the language."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True)
class Text:
    """A gettext message and its values. A value may be another Text, or a tuple to be listed."""

    template: str
    values: tuple[tuple[str, object], ...] = ()

    def render(self, gettext: Callable[[str], str]) -> str:
        """The sentence in the language of `gettext`, with its values filled in."""
        values = {name: _rendered(value, gettext) for name, value in self.values} if self.values else {}
        return gettext(self.template).format_map(values)

    def __str__(self) -> str:
        return self.render(str)


Translate = Callable[[Text | str], str]
"""Renders a Text in one language. A plain string is the user's own, and passes unchanged."""


def _(template: str, /, **values: object) -> Text:
    return Text(template, tuple(values.items()))


def _rendered(value: object, gettext: Callable[[str], str]) -> object:
    if isinstance(value, Text):
        return value.render(gettext)
    if isinstance(value, tuple):
        return ", ".join(str(_rendered(item, gettext)) for item in value)
    return value


def printable(text: str) -> str:
    """The text with control characters replaced, so that it cannot steer a terminal or break a line of a file."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The form in which names are compared: lower case, without accents or outer spaces."""
    if text.isascii():
        return text.lower().strip()
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold().strip()


def fold_words(text: str) -> str:
    """The folded text, with any run of spaces or punctuation as one hyphen."""
    return re.sub(r"[\W_]+", "-", fold(text)).strip("-")
