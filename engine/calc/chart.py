"""A chart of the calculation, for any writer to draw."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.arrays import Floats
from engine.calc.expression import Quantity
from engine.text import Text


@dataclass(frozen=True, eq=False)
class Series:
    """One curve of a chart, or with `markers` a set of points."""

    label: Text | str
    x: Floats
    y: Floats
    markers: bool = False


@dataclass(frozen=True, eq=False)
class Chart:
    """An x-y chart of two quantities, and the sheet that it belongs on."""

    key: str
    title: Text
    sheet: Text
    x: Quantity
    y: Quantity
    series: tuple[Series, ...]


@dataclass(frozen=True, eq=False)
class Diagrams:
    """Shear and moment diagrams for each of many walls. A writer shows them all, or lets the reader pick one."""

    title: Text
    label: Text
    names: tuple[str, ...]
    y: Quantity
    levels: Floats
    values: Mapping[Quantity, Floats]
    """The ordinates of each quantity, as [wall, level]."""
