"""The edits made to a workbook, in the form in which a project takes them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from aparejo.settings import fixed_steel
from aparejo.settings.edits.file_format import open_workbook
from aparejo.settings.edits.input_cells import EditedWorkbook, abridged
from aparejo.settings.edits.overwritten_cells import report_overwritten
from aparejo.settings.edits.record import EditedSettings
from aparejo.settings.edits.setting_edits import SettingEdits
from aparejo.settings.edits.steel_edits import SteelEdits
from aparejo.settings.fixed_steel import FixedSteel
from aparejo.settings.setting import Setting
from aparejo.settings.sources import Key, RawValue, from_mapping
from aparejo.settings.wall_names import WallPosition
from engine.design.results import Design
from engine.messages import InputError, Message
from engine.model.building import Building
from engine.text import _


class WorkbookEdits:
    """The edits in a workbook that Aparejo wrote.

    Call `settings` first, since the rest depends on what the other sources of settings say.
    """

    def __init__(self, path: Path) -> None:
        source = EditedWorkbook(path, *open_workbook(path))
        report_overwritten(source)
        self.path, self.messages = path, source.messages
        self._source, self._settings = source, SettingEdits(source)
        self._earlier: Mapping[Key, RawValue] = {}

    @property
    def places(self) -> list[WallPosition]:
        """The position of each wall when the workbook was written."""
        return [WallPosition(*wall) for wall in self._source.record.walls]

    def settings(self, earlier: Mapping[Key, RawValue]) -> EditedSettings:
        """The edited settings, as a settings file would give them. An emptied cell reverts to `earlier`."""
        self._earlier = earlier
        return self._settings.read(earlier)

    def typed(self, folder: Path) -> dict[Key, RawValue]:
        """The edited settings, each with its cell as its source. A file's name is resolved against `folder`."""
        found: dict[Key, RawValue] = {}
        for key, value in self._settings.edited.items():
            cell = self._settings.cells.get(key)
            found |= from_mapping({key: value}, self._source.at(cell) if cell else self.path.name, folder)
        return found

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Adds the list of edited cells to any refusal that does not already name the workbook."""
        try:
            yield
        except InputError as error:
            if self.path.name in str(error):
                raise
            raise InputError(*error.messages, *self._changed_cells()) from error

    def _changed_cells(self) -> list[Message]:
        cells = abridged(self._source.changed)
        text = _("These cells were edited in {file}: {cells}.", file=self.path.name, cells=cells)
        return [Message("info", "edit-cells", text)] if cells else []

    def compare(self, used: Iterable[Setting], edited: Iterable[str]) -> None:
        """Warns of settings that differ from the workbook's, other than those `edited` in it or after it."""
        self._settings.compare(used, edited)

    def steel(self, building: Building, design: Callable[[Building], Design]) -> list[FixedSteel]:
        """The fixed reinforcement, under the walls' present ids. An edit for a wall that has moved gets a warning."""
        with self.explaining():
            fixed = SteelEdits(self._source).read(building, design, fixed_steel.from_settings(self._earlier))
        self.messages += self._changed_cells()
        return fixed
