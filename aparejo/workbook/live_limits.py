"""The values that a strength may be overtyped with while the live verdict still stands."""

from collections.abc import Callable

from aparejo.project import Project
from aparejo.settings.plausibility import plausible_range
from aparejo.settings.setting import Setting
from engine.model.fields import Measure

Limits = Callable[[Setting, int | None], tuple[float, float]]
_ROUNDING = 1e-8


def live_limits(project: Project) -> Limits:
    """For a setting and a storey, the least and the greatest value, as shown, that a run takes without a doubt."""

    def limits(setting: Setting, storey: int | None) -> tuple[float, float]:
        reader = setting.reader
        assert isinstance(reader, Measure)
        if setting.key.startswith("prices."):
            return reader.low, reader.high
        low, high = plausible_range(project.settings, project.building, setting.key, storey)
        return low / reader.unit.size * (1 - _ROUNDING), high / reader.unit.size * (1 + _ROUNDING)

    return limits
