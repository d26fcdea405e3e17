"""One resolved setting, and the forms in which the results show its value."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from engine.model.fields import Curve, Measure, Reader
from engine.text import Text
from engine.units import Unit


@dataclass(frozen=True)
class Setting:
    """A setting's key, its validated value in kN and m, and the source of that value."""

    key: str
    reader: Reader
    value: object
    source: Text | str | None
    """The file, block, cell or flag that gave it, or None for a default."""
    typed: object = None
    """The value as it was written, with its unit if it had one."""

    @property
    def unit_label(self) -> str:
        """The unit in which a bare number is read and shown. Empty for a setting that is not a measurement."""
        return self.reader.unit.label if isinstance(self.reader, Measure) else ""


@lru_cache(maxsize=8192)
def ten_figures(value: float) -> float:
    """A number rounded to ten significant figures, so that floating-point noise seldom shows in a diff."""
    return float(f"{round(float(value), 12):.10g}") + 0.0


def setting_value(setting: Setting) -> object:
    """The value as it would be written in a settings file, in the unit of a bare number."""
    value: Any = setting.value
    if isinstance(setting.reader, Measure):
        items = value if isinstance(value, tuple) else [value]
        numbers = [ten_figures(item / setting.reader.unit.size) for item in items]
        return numbers if len(numbers) > 1 else numbers[0]
    return value.name if isinstance(value, Curve) else list(value) if isinstance(value, tuple) else value


def shown_values(setting: Setting) -> list[float | str]:
    """The content of the setting's input cell in the workbook, or that of each storey's cell."""
    value = setting_value(setting)
    if isinstance(value, list):
        return value if isinstance(setting.reader, Measure) else [", ".join(value)]
    if isinstance(value, bool):
        return [str(value).lower()]
    return [value if isinstance(value, int | float) else str(value)]


def in_units(setting: Setting, units: Mapping[Unit, Unit]) -> Setting:
    """The same setting, with its unit and its limits converted to the display units of the design."""
    reader = setting.reader
    if not isinstance(reader, Measure) or reader.unit not in units:
        return setting
    unit = units[reader.unit]
    low, high = (limit * reader.unit.size / unit.size for limit in (reader.low, reader.high))
    return replace(setting, reader=replace(reader, unit=unit, low=low, high=high))
