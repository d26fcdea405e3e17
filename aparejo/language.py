"""Translation of what users read.

Each folder keeps its messages in `es.po`, and a country's own terms in `es_MX.po` and the like.
"""

import os
import re
import sys
from functools import cache
from pathlib import Path

import dxf_bridge
import engine
from engine.text import Text, Translate

LANGUAGES = ("es", "en")
_ROOTS = tuple(Path(file).parent for file in (__file__, dxf_bridge.__file__, engine.__file__))
_ENTRY = re.compile(r'^msgid ((?:".*"\n)+)msgstr ((?:".*"\n)+)', re.MULTILINE)


def system_language() -> str:
    """The system's language if it is one of `LANGUAGES`, else Spanish."""
    name = next(filter(None, map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if not name and sys.platform == "win32":
        import ctypes
        import locale

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "en" if name.lower().startswith("en") else "es"


def read_catalogue(path: Path) -> dict[str, str]:
    """The translated messages of a PO file. A full parser would add a twentieth to the run of a house."""
    import json  # English needs no catalogue

    found = _ENTRY.findall(path.read_text(encoding="utf-8") + "\n")
    strings = json.loads("[" + ",".join(part.replace('"\n"', "") for entry in found for part in entry) + "]")
    return {message: text for message, text in zip(strings[::2], strings[1::2], strict=True) if message and text}


@cache
def translator(language: str, country: str = "") -> Translate:
    """The function that renders a text in one language, with the terms of `country`, an ISO code such as MX."""
    paths = [path for root in _ROOTS for path in sorted(root.rglob(f"{language}*.po"))] if language != "en" else []
    # The country's own words come last, and so win.
    chosen = [path for stem in (language, f"{language}_{country}") for path in paths if path.stem == stem]
    known = {message: text for path in chosen for message, text in read_catalogue(path).items()}

    def lookup(message: str) -> str:
        return known.get(message, message)

    def translate(text: Text | str) -> str:
        return text.render(lookup) if isinstance(text, Text) else text

    return translate
