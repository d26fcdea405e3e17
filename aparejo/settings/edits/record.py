"""What a workbook remembers, in a hidden sheet, of how it was written, so that an edit can be told from the rest."""

import base64
import zlib
from collections.abc import Iterable

from pydantic import BaseModel, ConfigDict

from engine.model.geometry import Point

RECORD_NAME = "aparejo.record"
_MAX_CELL_LENGTH = 30_000
_MAX_RECORD_BYTES = 100_000_000

Plain = float | str


class _Model(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class SettingCells(_Model):
    values: list[Plain]
    """As shown: one, or one for each storey."""
    unit: str
    size: float
    typed: bool
    """False for a default."""


class SteelColumn(_Model):
    key: str
    group: int
    """Columns of one group describe one set of bars."""
    unit: str
    size: float
    length: bool
    values: list[float]


class SteelTable(_Model):
    rows: list[tuple[str, int | None]]
    of_walls: bool
    columns: list[SteelColumn]
    sections: dict[str, dict[str, float]]
    """The width and depth of each type."""
    serves: dict[str, list[tuple[str, int]]]
    """The walls that each type was in."""


class Fingerprint(_Model):
    """Of the plain numbers in a grey or black column. No sort changes it."""

    numbers: int
    total: float
    squares: float


class Layout(_Model):
    """Where a table was written, and under which headings. Rows and columns count from zero."""

    name: str
    """The defined name of its values."""
    sheet: str
    corners: tuple[int, int, int, int]
    across: bool
    heading_rows: int
    count: int
    labels: list[str]
    parts: dict[str, int]
    """Which of `labels` heads each range that is read back."""
    table: int | None
    """Its number among the tables of steel."""
    fingerprints: dict[int, Fingerprint]
    words: dict[int, dict[str, int]] = {}
    """How often each word stands in each column of words."""
    idle: list[str]
    """Words that stand in place of a formula or a number where there is none."""


class EditedSettings(dict[str, Plain | list[Plain]]):
    """Settings that came from a workbook, which the next workbook carries on."""

    def __init__(self) -> None:
        super().__init__()
        self.replaced: dict[str, list[Plain]] = {}
        """What each had been when it was edited, by storey, in kN and m."""


class Record(_Model):
    """A field that the first release did not write must have a default."""

    settings: dict[str, SettingCells]
    tables: list[SteelTable]
    walls: list[tuple[str, int, Point, Point]]
    kept_settings: dict[str, Plain | list[Plain]]
    """This and `kept_steel` came from an earlier workbook, and hold for as long as this one is used."""
    kept_steel: list[tuple[str, int | None, str, float, bool]]
    replaced_settings: dict[str, list[Plain]] = {}
    layouts: list[Layout] = []

    def to_cells(self) -> list[str]:
        """Packed, since a spreadsheet program may tidy the spaces and escapes of plain text."""
        text = base64.b64encode(zlib.compress(self.model_dump_json().encode())).decode()
        return [f"#{text[start : start + _MAX_CELL_LENGTH]}" for start in range(0, len(text), _MAX_CELL_LENGTH)]

    @classmethod
    def from_cells(cls, cells: Iterable[object]) -> "Record":
        """Raises ValueError or zlib.error if they hold no record."""
        packed = base64.b64decode("".join(str(cell)[1:] for cell in cells), validate=True)
        return cls.model_validate_json(zlib.decompressobj().decompress(packed, _MAX_RECORD_BYTES))


def range_name(table: int | None, part: str) -> str:
    """A defined name follows its cells when rows or columns are inserted, or a sheet is renamed."""
    return f"aparejo.{'settings' if table is None else f'steel{table}'}.{part}"
