"""What a drawing's title says: which storeys it shows, or that it is no floor plan."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from dxf_bridge.conventions import Storeys
from engine.text import fold


class Title(NamedTuple):
    """A view's title, and what it says of the view."""

    text: str
    storeys: Storeys | None
    """The storeys as the architect counts them, with 0 for a ground floor. None if the view is no floor plan."""
    relative: bool = False
    """Whether it says "upper floor", which is storey 2 however the others are counted."""
    is_section: bool = False
    """Whether it names a section, an elevation or a detail."""


_ORDINALS = (
    "primer[ao]?|primeir[ao]|first|uno|one",
    "segund[ao]|second|dos|two",
    "tercer[ao]?|terceir[ao]|third|tres|three",
    "cuart[ao]|quart[ao]|fourth|cuatro|four",
    "quint[ao]|fifth|cinco|five",
    "sext[ao]|sixth|seis|six",
    "sep?tim[ao]|seventh",
    "octav[ao]|oitav[ao]|eighth",
    "noven[ao]|non[ao]|ninth",
    "decim[ao]|tenth",
)
_NUMBER_WORDS = [re.compile(rf"\b(?:{words})\b") for words in _ORDINALS]
_SCALE_OR_LEVEL = re.compile(
    r"\b(?:escala|esc|scale)\b[\s.:]*(?:[\d/:\"'=\s.-]+|s/e|indicada)?|\b1\s*[:/]\s*\d{2,4}\b|[+±-]?\s*\d+[.,]\d+\s*m?\b"
)
_ORDINAL_SUFFIX = re.compile(r"(?<=\d)\s?\.?(?:er[ao]?|[rdtvnm][ao]|st|nd|rd|th|o|°)(?![a-z])\.?|(?<=\d)a\b")
_FLOOR = r"(?:pisos?|nivel(?:es)?|niveis|plantas?|pavimentos?|pavto|pav|andar(?:es)?|floors?|levels?|store?ys?)"
_SPAN = r"(\d{1,2})((?: (?:(?:a|al|ao|to|y|e|and|thru) )?\d{1,2})*)"
_NUMBERED = (re.compile(rf"\b{_SPAN} {_FLOOR}\b"), re.compile(rf"\b{_FLOOR} (?:(?:tipo|tipica|n|no|del) )*{_SPAN}\b"))
_GROUND = re.compile(r"\b(?:(?:planta|piso|p) baj[ao]|pb|terreo|res do chao|(?:ground|main) (?:floor|level))\b")
_UPPER = re.compile(r"\b(?:(?:planta|piso|p) alt[ao]|(?:pavimento|pav|piso|planta) superior|upper (?:floor|level))\b")
_SECTION = re.compile(
    r"^(?!planta|plan )(?:\w{1,2} )?(?:\w+ )?"
    r"(?:cortes?|seccion|secao|section|elevacion|elevacao|elevation|fachada|alzado|vista|"
    r"detalle|detalhe|detail)\b"
)
_OTHER_PLAN = re.compile(
    r"\b(?:planta|plano|plan)\b.*\b(?:cubiertas?|techos?|azoteas?|cobertura|telhado|cimentacion|cimientos|fundacao|"
    r"fundaciones|conjunto|localizacion|ubicacion|situacao|sotano|sub ?solo|subsuelo)\b"
    r"|\b(?:roof|foundation|site|basement|ceiling|framing)\b.*\bplan\b|"
    r"^(?:cubiertas?|cobert(?:ur)?a|sotano|sub ?solo|basement)$"
)
# Notes that speak of another storey, or of a floor's finish, are not titles.
_NOTE = re.compile(
    r"\b(?:sube|sobe|baja a|viene|hacia|ver|see|up|down|to the|from|above|below|proyeccion|projecao|vacio|acceso|"
    r"escalera|escada|stairs?|area|linea|line|npt|terminado|acabado|finish(?:ed)?|losa|viga|limite|proj|proy)\b"
    r"|^(?:a|al|ao|to|no|en|at|on) "
)
_OPEN_AIR = re.compile(
    r"\b(?:patio|jardin|jardim|quintal|garden|(?:court|back)?yard|vacio|vazio|open to|descubiert[ao])\b"
)
_PLAIN_PLAN = re.compile(
    r"^(?:planta(?: (?:baixa|arquitectonica|general|de arquitectura|(?:de )?distribucion))?|(?:floor |house )?plan)$"
)
_MAX_TITLE_WORDS = 9


def _words(text: str) -> str:
    words = re.sub(r"[\W_]+", " ", _ORDINAL_SUFFIX.sub(" ", _SCALE_OR_LEVEL.sub(" ", fold(text[:200]))))
    for number, pattern in enumerate(_NUMBER_WORDS, 1):
        words = pattern.sub(str(number), words)
    return " ".join(re.sub(r"(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])", " ", words).split())


def read_title(text: str) -> Title | None:
    """A text as the title of a view, in Spanish, Portuguese or English. None if it is not a title."""
    words, shown = _words(text), " ".join(text.split())[:60]
    if not words or len(words.split()) > _MAX_TITLE_WORDS or _NOTE.search(words):
        return None
    if (is_section := _SECTION.search(words)) or _OTHER_PLAN.search(words):
        return Title(shown, None, is_section=bool(is_section))
    if _GROUND.search(words):
        return Title(shown, (0, 0))
    for pattern in _NUMBERED:
        if match := pattern.search(words):
            numbers = [int(match[1]), *map(int, re.findall(r"\d+", match[2]))]
            is_list = len(numbers) > 2 or re.search(r"\b(?:y|e|and)\b", match[2])
            if numbers != (list(range(numbers[0], numbers[-1] + 1)) if is_list else sorted(numbers)):
                return None
            return Title(shown, (numbers[0], numbers[-1]))
    return Title(shown, (2, 2), relative=True) if _UPPER.search(words) else None


def names_a_plan(text: str) -> bool:
    """Whether a title says that this is the architect's floor plan, and no more."""
    return "plan" in text.lower() and bool(_PLAIN_PLAN.search(_words(text)))


def is_open_air(text: str) -> bool:
    """Whether a room's name says that it has no roof."""
    return len(text) < 40 and bool(_OPEN_AIR.search(fold(text)))


def storeys_named(layer: str) -> Storeys | None:
    """The storey in a layer's name, such as MUROS-P2 or WALLS FIRST FLOOR."""
    if short := re.search(r"\b[pnl] (\d{1,2})\b", _words(layer)):
        return (int(short[1]), int(short[1]))
    title = read_title(layer)
    return title.storeys if title else None


def renumber_from_one(titles: Sequence[Title]) -> list[Storeys]:
    """The titles' storeys counted from 1. Where there is a ground floor and a first floor, the first is storey 2."""
    spans = [(title.storeys, title.relative) for title in titles if title.storeys]
    firsts = {first for (first, _last), _relative in spans}
    shift = int(0 in firsts and 1 in firsts)
    return [
        (first, last) if relative else (max(1, first + shift), max(1, last + shift))
        for (first, last), relative in spans
    ]
