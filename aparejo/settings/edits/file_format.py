"""Opens an edited workbook, or says what kind of file it is instead."""

import contextlib
import io
import zipfile
import zlib
from pathlib import Path

from aparejo.settings.edits.record import RECORD_NAME, Record
from aparejo.settings.edits.spreadsheet import Spreadsheet
from aparejo.settings.text_files import file_too_large, read_content
from engine.messages import InputError, refusal
from engine.text import Text, _

_MAX_FILE_BYTES, _MAX_UNPACKED_BYTES = 100_000_000, 1_500_000_000
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_OPEN_DOCUMENT = _("an OpenDocument spreadsheet (.ods)")


def open_workbook(path: Path) -> tuple[Spreadsheet, Record]:
    """The cells of an edited workbook, and the record of how Aparejo wrote it."""
    content = read_content(path, _MAX_FILE_BYTES)
    try:
        _refuse_other_formats(path, content)
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise file_too_large(path, _MAX_FILE_BYTES)
        book = Spreadsheet(archive)
        for sheet in book.sheets:
            book.rows(sheet)
    except InputError:
        raise
    except Exception as error:  # a damaged file can raise nearly anything inside the reader
        text = _("{file} is not an .xlsx workbook, or is damaged. Open it, and save it as .xlsx.", file=path.name)
        raise refusal("workbook-unreadable", text) from error
    return book, _record(path, book)


def _record(path: Path, book: Spreadsheet) -> Record:
    """The workbook's record. Some programs drop the defined names, so the top of every sheet is searched too."""
    named = book.area(RECORD_NAME)
    for sheet, row, column in [*([named[:3]] if named else []), *((sheet, 0, 0) for sheet in book.sheets)]:
        texts: list[str] = []
        while (text := book.cell(sheet, row + len(texts), column).text).startswith("#"):
            texts.append(text)
        with contextlib.suppress(ValueError, zlib.error):
            return Record.from_cells(texts)
    problem = _(
        "{file} is not a workbook that Aparejo wrote, or its hidden sheet “Aparejo” was deleted or changed. Make the "
        "edits in the workbook of a run, and save it with all its sheets.",
        file=path.name,
    )
    raise refusal("workbook-unreadable", problem)


def _refuse_other_formats(path: Path, content: bytes) -> None:
    """Refuses a file that is not .xlsx, judged by its content because its extension may have been changed."""
    if not content:
        text = _("{file} is empty. If it is still being saved or downloaded, wait and run again.", file=path.name)
    elif content.startswith(_COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") in content:
        text = _("{file} is encrypted with a password. Save a copy without one.", file=path.name)
    elif path.name.startswith(("~$", ".~lock")):
        text = _("{file} is the lock file of an open workbook. Give the workbook itself.", file=path.name)
    elif kind := _other_format(content):
        text = _(
            "{file} is {kind}, which Aparejo does not read. Save the workbook as .xlsx.", file=path.name, kind=kind
        )
    else:
        return
    raise refusal("workbook-unreadable", text)


def _other_format(content: bytes) -> Text | None:
    start = content[:4000]
    if start.startswith(_COMPOUND_FILE):
        return _("an Excel 97-2003 workbook (.xls)")
    if start.startswith(b"PK"):
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        if "xl/workbook.bin" in names:
            return _("an Excel binary workbook (.xlsb)")
        if any(name.endswith(".iwa") for name in names):
            return _("a Numbers document")
        return _OPEN_DOCUMENT if "content.xml" in names else None
    if b"opendocument" in start:
        return _OPEN_DOCUMENT
    if start.startswith(b"%PDF"):
        return _("a PDF")
    is_text = start and (b"\0" not in start or start.startswith((b"\xff\xfe", b"\xfe\xff")))
    return _("text, such as CSV, XML or a web page") if is_text else None
