"""What is built under and over a door or a window."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from engine.design.bar_layout.bond_beams import BeamCage, Span
from engine.design.members import MemberType
from engine.model.elements import Opening

_SLIVER = 0.005


@dataclass(frozen=True)
class Band:
    """A strip as wide as the opening, between two heights over the floor."""

    low: float
    high: float
    kind: Literal["wall", "beam", "cast"]
    """Of the wall's own material; a beam that frames the opening; or concrete too shallow for such a beam's steel."""


@dataclass(frozen=True)
class OpeningSection:
    """A vertical section through an opening, from the floor to the soffit of the bond beam or the slab."""

    sill: float
    head: float
    soffit: float
    beam: MemberType | None
    """The bond beam that runs over it, whose type any framing beam takes."""
    bands: tuple[Band, ...]


@dataclass(frozen=True)
class PlacedOpening:
    """A door or a window as it is built."""

    opening: Opening
    section: OpeningSection
    clear: tuple[Span, ...]
    """The stretches of it in which no tie-column stands, from its start."""
    framing: BeamCage | None
    """The beam at its sill and at its head, where it has either."""

    @property
    def clear_length(self) -> float:
        """The width of its sill and of its head."""
        return sum(last - first for first, last in self.clear)


@lru_cache(maxsize=256)
def opening_section(sill: float, head: float, soffit: float, beam: MemberType | None, framed: bool) -> OpeningSection:
    """The section through an opening.

    Where it is `framed`, the bond beam is itself the lintel unless a second beam fits under it.
    """
    depth = beam.depth if beam and framed else 0.0
    top = min(sill, soffit)
    under, over = max(top - depth, 0.0), min(head + depth, soffit)
    bands = (
        Band(0.0, under, "wall"),
        Band(under, top, "beam" if top - under > depth - _SLIVER else "cast"),
        Band(head, over, "beam" if over - head > depth - _SLIVER else "cast"),
        Band(over, soffit, "wall"),
    )
    return OpeningSection(sill, head, soffit, beam, tuple(band for band in bands if band.high - band.low > _SLIVER))
