"""Tells a misspelt markup layer from an architect's layer."""

import difflib
import re
from collections.abc import Iterable

from dxf_bridge.conventions import Kind, Reserved, is_result, local_name, parse_layer
from engine.text import fold_words

_WORDS = [name.lower() for kind in (*Kind, *Reserved) for name in kind.value]
_MIN_SIMILARITY = 0.8
"""The difflib ratio at which MURRO matches MURO, and BAÑO does not match VANO."""
_MISTYPED_PREFIXES = ("pa", "app", "aap", "ao", "sp", "qp")
"""AP with its letters swapped, doubled or struck one key off. Any of them may also be an office's own prefix."""
_CYRILLIC = str.maketrans("\u0430\u0440", "ap")
_PREFIX = re.compile(r"(?:^|-)a-?p(-?)")
_KIND = re.compile(r"([a-z0]+?)(?:([pn]?[1-9]\d*)(?=-|$)|(?=-|$))(.*)")
_STOREY_WORD = "p|n|pisos?|plantas?|nivel(?:es)?|niv|storeys?|story|floors?|levels?"
_LIKE_A_STOREY = re.compile(rf"(^|-)(({_STOREY_WORD})-?\d|(pb|pa|planta-baja|planta-alta|\d+-?({_STOREY_WORD}))(-|$))")
_BARE_STOREYS = re.compile(rf"0?\d(-\d\d?)?|{_STOREY_WORD}")


def _words(name: str) -> str:
    return fold_words(local_name(name).translate(_CYRILLIC)).replace("tie-column", "tiecolumn")


def _corrected(words: str, same_initial: bool) -> str | None:
    """The markup layer whose kind best matches the first of these words, which follow the prefix."""
    if not (match := _KIND.fullmatch(words)):
        return None
    word, storeys, rest = match[1].replace("0", "o"), match[2], match[3]
    known = [each for each in _WORDS if each[0] == word[0] or not same_initial]
    swapped = [each for each in known if sorted(each) == sorted(word) and each[0] == word[0]]
    found = swapped or difflib.get_close_matches(word, known, 1, _MIN_SIMILARITY)
    suffix = "" if storeys is None else f"-{storeys}" if storeys[0].isalpha() else f"-p{storeys}"
    return f"ap-{found[0]}{suffix}{rest}".upper() if found else None


def closest_layer(name: str) -> str | None:
    """The markup layer that a name with AP in it is nearest to, such as AP-VANO for APVANO or OLD_AP_VANNO."""
    words = _words(name)
    for prefix in _PREFIX.finditer(words):
        # With nothing after AP, only the initial keeps A-PLANTA and APUROS from being taken for markup.
        if intended := _corrected(words[prefix.end() :], same_initial=not prefix[1]):
            return intended
    return None


def intended_layer(name: str, others: Iterable[str] = ()) -> str | None:
    """The markup layer that a layer outside AP- was meant to be. None for an architect's layer.

    `others` are the drawing's layers. They are consulted only for a name such as PA-MURO, which beside PA-MUEBLES or
    PB-MURO is the architect's upper floor (planta alta).
    """
    if parse_layer(name) is not None or is_result(name):
        return None
    prefix, _hyphen, rest = _words(name).partition("-")
    intended = closest_layer(name)
    if intended is None and prefix in _MISTYPED_PREFIXES and (intended := _corrected(rest, same_initial=True)):
        for other, _hyphen, words in (_words(each).partition("-") for each in others):
            if (prefix, other) == ("pa", "pb") or (other == prefix and not _corrected(words, same_initial=True)):
                return None
    layer = parse_layer(intended) if intended else None
    return intended if layer and layer.kind is not Kind.NOTE else None


def names_a_storey(type_name: str, has_storeys: bool) -> bool:
    """Whether a layer's type, such as PISO2, PB or a lone 2, was meant to be its storeys."""
    words = fold_words(type_name)
    return bool(_LIKE_A_STOREY.search(words) or (not has_storeys and _BARE_STOREYS.fullmatch(words)))
