"""What the headings and titles of a spectrum file say about its columns."""

import re
from collections.abc import Iterable

from engine.text import fold, printable
from engine.units import G, size_of_named

_PERIOD = re.compile(r"(?:t[ne]?|per|period[oe]?s?|tiempo|time)\b(?!.*\b(?:retorno|return)\b)")
_ACCELERATION = re.compile(r"\b(?:p?sa[edx]?|se|ae?|ac+el\w*|espectr\w*|spectr\w*|ordenada\w*|elastic\w*)\b")
_OTHER_QUANTITY = re.compile(
    r"\b(?:p?sv|p?sd|vel\w*|despl\w*|displ\w*|fre[cq]\w*|hz|omega|amort\w*|damp\w*)\b|^(?:n|no|i|id|item|q|r)?$"
)
_OTHER_SPECTRUM = re.compile(r"\b(?:umbral|dano|vertical|servicio|service|limitada|frecuente|epu|uhs)\b")
_ELASTIC = re.compile(r"\belastic\w*|\b(?:sin|no|not|non) (?:reduc|inelast)\w*|\bunreduced\b|\b(?:sae|se|ae)\b")
_NEGATED = re.compile(r"\b(?:sin|no|not|non)[ _-](?:reduc|inelast)\w*")
_REDUCED = re.compile(
    r"(?<![a-z])(?:reducid[oa]s?|reduced|inelastic[oa]?s?)(?![a-z])|(?<![a-z])(?:sa|a)\W{0,4}/ ?\(?[rq]"
)
_DESIGN = re.compile(r"\b(?:diseno|design|sad|ad)\b")
_FACTOR = re.compile(r"(?<![\w/])(?:q|r|r0|ro)['’]?[\s)\"=:;,|]+(\d+(?:[.,]\d+)?)")
_PLATEAU = re.compile(r"(?<![\w/])c[\s)\"=:;,|]+(\d+(?:[.,]\d+)?)")
_UNIT = re.compile(
    r"(?<![a-z])((?:[cm]?m|in|ft) ?[/_] ?s(?:e[gc])?(?:\^?2|/s)|[cm]?m[ ·*.]?s\^?[-−]2|[cm]?ms2|gal(?:es|s)?|% ?g|g)"
    r"(?![a-z])"
)
_OTHER_UNIT = re.compile(r"[(\[_ ](?:[cm]?m(?:[/_]s(?:e[gc])?)?|hz|rad/s)[)\]]?$")


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", fold(heading)))


def names_period(heading: str) -> bool:
    """Whether a heading names the period, as do T, T_s and Periodo (s)."""
    words = _words(heading)
    return bool(_PERIOD.match(words)) and len(words.split()) <= 5 and not re.search(r"[=:]|\d", heading)


def names_acceleration(heading: str) -> bool:
    """Whether a heading names a spectral acceleration, as do Sa, Aceleración and any unit of acceleration."""
    return bool(_ACCELERATION.search(_words(heading)) or units_in(heading))


def names_other_quantity(heading: str) -> bool:
    """Whether a heading names a velocity, a displacement, a frequency, a counter or a factor."""
    if not heading or units_in(heading):
        return False
    return bool(_OTHER_QUANTITY.search(_words(heading)) or _OTHER_UNIT.search(fold(heading)))


def names_another_spectrum(heading: str) -> bool:
    """Whether a heading names a vertical spectrum, or that of another limit state."""
    return bool(_OTHER_SPECTRUM.search(_words(heading)))


def says_elastic(text: str) -> bool:
    """Whether a text calls a spectrum elastic, or not reduced."""
    return bool(_ELASTIC.search(_words(text))) and not says_reduced(text)


def says_reduced(text: str) -> bool:
    """Whether a text calls a spectrum reduced or inelastic, or divides Sa by R or Q."""
    return bool(_REDUCED.search(_NEGATED.sub("", fold(text))))


def says_design(text: str) -> bool:
    """Whether a text says "design spectrum", which is the elastic one in some codes and the reduced one in others."""
    return bool(_DESIGN.search(_words(text)))


def units_in(text: str) -> set[float]:
    """The size in g of each unit of acceleration in a text, other than those that belong to a number."""
    text, found = fold(text), set()
    for match in _UNIT.finditer(text):
        before, after = text[: match.start()], text[match.end() :]
        if not re.search(r"(?<![a-z])\d[\s\",;]*$", before) and not re.match(r"[)\]]?[\s\"=:,;]+[\d.]", after):
            name = re.sub(r"ms2$", "m/s2", match[1].replace("_", "/").replace(" ", ""))
            found.add(size_of_named(name, G))
    return {size for size in found if size}


def excerpt(line: str) -> str:
    """A line of the file, cleaned and shortened for a message."""
    return " ".join(printable(line).replace('"', "").strip("#$/%!*;, ").split())[:80]


def reduction_factor_in(lines: Iterable[str]) -> str:
    """The first line that gives Q or R a value over 1, or nothing."""
    for line in lines:
        if any(float(number.replace(",", ".")) > 1 for number in _FACTOR.findall(fold(line))):
            return excerpt(line)
    return ""


def plateau_in(lines: Iterable[str]) -> tuple[float, str] | None:
    """The elastic plateau c that the site data give, in g, with its line."""
    for line in lines:
        if (match := _PLATEAU.search(fold(line))) and re.search(r"[.,]", match[1]):
            plateau = float(match[1].replace(",", "."))
            if 0.1 <= plateau <= 2 and not re.search(r"suelo|soil|perfil|zona", fold(line[: match.start()][-12:])):
                return plateau, excerpt(line)
    return None
