"""Appendix A-4: Aa and Av of each municipality."""

import csv
import difflib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from engine.messages import refusal
from engine.text import _, fold_words

# Everyday spellings of names that the appendix prints otherwise.
_ALIASES = {
    "bogota": "11001",
    "santafedebogota": "11001",
    "santiagodecali": "76001",
    "cartagenadeindias": "13001",
    "sanjosedecucuta": "54001",
    "sanjuandepasto": "52001",
    "istmina": "27361",
    "curillo": "18205",
    "mompox": "13468",
}


@dataclass(frozen=True)
class Municipality:
    """A row of appendix A-4. `dane` is the municipality's official code."""

    dane: str
    department: str
    name: str
    aa: float
    av: float

    def __str__(self) -> str:
        return f"{self.name} ({self.department}, {self.dane})"


def _key(text: str) -> str:
    return fold_words(text).replace("-", "")


@cache
def all_municipalities() -> tuple[Municipality, ...]:
    """Every row of appendix A-4."""
    lines = files(__package__).joinpath("municipalities.csv").read_text(encoding="utf-8").splitlines()
    return tuple(
        Municipality(row["dane"], row["department"], row["municipality"], float(row["Aa"]), float(row["Av"]))
        for row in csv.DictReader(lines)
    )


@cache
def _by_key() -> dict[str, list[Municipality]]:
    found: dict[str, list[Municipality]] = {}
    for place in all_municipalities():
        name, department = _key(place.name), _key(place.department)
        for key in (place.dane, name, name + department, name + department + place.dane):
            found.setdefault(key, []).append(place)
    for alias, dane in _ALIASES.items():
        found.setdefault(alias, found[dane])
    return found


def find_municipality(name: str, department: str | None = None) -> Municipality:
    """The municipality with this DANE code, name, or name and department, ignoring accents, case and punctuation."""
    key = _key(name)
    found = _by_key().get(key.zfill(5) if key.isdigit() else key, [])
    if not found:
        names = {_key(place.name): place.name for place in all_municipalities()}
        near = tuple(names[match] for match in difflib.get_close_matches(key, names, 3))
        text = _("site.municipality: “{name}” is not in NSR-10's appendix A-4.", name=name)
        raise refusal("municipality", _("{problem} Did you mean {meant}?", problem=text, meant=near) if near else text)
    wanted = _key(department or "").removeprefix("la")
    exact = [place for place in found if _key(place.department) == wanted]
    within = exact or [place for place in found if wanted in _key(place.department)]
    if len(within) != 1:
        text = _(
            "site.municipality: “{name}” needs its right department or its DANE code. It may be: {candidates}.",
            name=name,
            candidates="; ".join(map(str, found)),
        )
        raise refusal("municipality", text)
    return within[0]
