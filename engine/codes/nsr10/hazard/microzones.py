"""Adopted microzonations, which replace A.2.4 and A.2.6 (A.2.9.1). The figures come from transcriptions."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ZoneCurve:
    """The parameters of one spectrum of a microzone. `a0` is its ground acceleration in g, where it is tabulated."""

    fa: float
    fv: float
    tc: float
    tl: float
    a0: float | None = None


@dataclass(frozen=True)
class Microzonation:
    """A city's microzones, each with its design spectra, and the decree that adopts them."""

    decree: str
    zones: dict[str, tuple[ZoneCurve, ...]]


BOGOTA = Microzonation(
    "Decreto 523/2010, Decreto 670/2025",
    {
        "Cerros": (ZoneCurve(1.35, 1.30, 0.62, 3.0, 0.18),),
        "Piedemonte A": (ZoneCurve(1.65, 2.00, 0.78, 3.0, 0.22),),
        "Piedemonte B": (ZoneCurve(1.95, 1.70, 0.56, 3.0, 0.26),),
        "Piedemonte C": (ZoneCurve(1.80, 1.70, 0.60, 3.0, 0.24),),
        "Lacustre-50": (ZoneCurve(1.40, 2.90, 1.33, 4.0, 0.21),),
        "Lacustre-100": (ZoneCurve(1.30, 3.20, 1.58, 4.0, 0.20),),
        "Lacustre-200": (ZoneCurve(1.20, 3.50, 1.87, 4.0, 0.18),),
        "Lacustre-300": (ZoneCurve(1.05, 2.90, 1.77, 5.0, 0.16),),
        "Lacustre-500": (ZoneCurve(0.95, 2.70, 1.82, 5.0, 0.14),),
        "Lacustre Aluvial-200": (ZoneCurve(1.10, 2.80, 1.63, 4.0, 0.17),),
        "Lacustre Aluvial-300": (ZoneCurve(1.00, 2.50, 1.60, 5.0, 0.15),),
        "Aluvial-50": (ZoneCurve(1.35, 1.80, 0.85, 3.5, 0.20),),
        "Aluvial-100": (ZoneCurve(1.20, 2.10, 1.12, 3.5, 0.18),),
        "Aluvial-200": (ZoneCurve(1.05, 2.10, 1.28, 3.5, 0.16),),
        "Aluvial-300": (ZoneCurve(0.95, 2.10, 1.41, 3.5, 0.14),),
        "Depósito Ladera": (ZoneCurve(1.65, 1.70, 0.66, 3.0, 0.22),),
    },
)

CALI = Microzonation(
    "Decreto 411.0.20.0158/2014",
    {
        "1": (ZoneCurve(0.86, 0.99, 0.55, 3.0),),
        "2": (ZoneCurve(1.20, 1.13, 0.45, 3.0),),
        "3": (ZoneCurve(1.36, 2.98, 1.05, 2.0),),
        "4A": (ZoneCurve(1.20, 1.88, 0.75, 2.0),),
        "4B": (ZoneCurve(1.04, 1.52, 0.70, 2.5), ZoneCurve(0.80, 2.67, 1.60, 2.5)),
        "4C": (ZoneCurve(1.60, 1.50, 0.45, 2.0), ZoneCurve(1.04, 3.25, 1.50, 2.1)),
        "4D": (ZoneCurve(0.99, 2.48, 1.20, 2.0),),
        "4E": (ZoneCurve(0.91, 1.81, 0.95, 3.0),),
        "5": (ZoneCurve(1.12, 1.40, 0.60, 2.5), ZoneCurve(0.83, 2.34, 1.35, 2.5)),
        "6": (ZoneCurve(1.09, 2.61, 1.15, 2.5),),
    },
)

BY_DANE_CODE = {"11001": BOGOTA, "76001": CALI}

STUDIED_ELSEWHERE = ("05001", "17001", "63001", "66001", "66170", "66682")
"""Medellín, Manizales, Armenia, Pereira, Dosquebradas and Santa Rosa de Cabal have zoning studies of their own."""
