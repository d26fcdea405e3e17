"""Reads settings and other text as Notepad and Excel save them."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from dxf_bridge.reading.document import unreadable
from engine.messages import InputError, refusal
from engine.text import _

_MAX_FILE_BYTES = 2_000_000
_BARE_VALUE = re.compile(r"^([ \t]*[\w.\-]+[ \t]*=[ \t]*)([^\s\"'\[{#][^\"#\n]*?)([ \t]*(?:#.*)?)$")
_TYPOGRAPHIC = re.compile(r"^([^\"'#\n]*=[ \t]*)[“”]([^\"\n]*)[“”]", re.MULTILINE)
_WINDOWS_PATH = re.compile(r'"[^"\n]*[^"\n\\]\\[^"\n\\][^"\n]*\.(?:csv|txt|tsv|dat|prn|xlsx)"', re.IGNORECASE)
_CODE_FENCE = re.compile(r"\A\s*```\w*[ \t]*$|^```(?=\s*\Z)", re.MULTILINE)
_LIST_LINE = re.compile(r"^[^\"'#\n]*=[ \t]*\[[^\"'\]\n]*\d,\d[^\]\n]*\]", re.MULTILINE)


def file_too_large(path: Path, limit: int) -> InputError:
    """The refusal of a file that is over a limit in bytes."""
    text = _("{file} is larger than the limit of {limit} MB.", file=path.name, limit=limit // 10**6)
    return refusal("file-too-large", text)


def read_content(path: Path, limit: int = _MAX_FILE_BYTES) -> bytes:
    """The bytes of an input file. One that is over `limit` bytes, or cannot be read, is refused."""
    try:
        if path.stat().st_size > limit:
            raise file_too_large(path, limit)
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows' Western code page, with plain line ends."""
    content = read_content(path)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace")
    elif b"\0" in content[:2]:
        text = content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").rstrip("\x1a")


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of a TOML file.

    Unambiguous slips are accepted: curly quotes, a code fence, a Windows path, and 0,15 or 15 cm without quotes.
    """
    text = _CODE_FENCE.sub(lambda match: "\n" * match[0].count("\n"), read_text(path))
    text = _TYPOGRAPHIC.sub(r'\1"\2"', text)
    text = _WINDOWS_PATH.sub(lambda match: match[0].replace("\\", "/"), text)
    for listed in _LIST_LINE.finditer(text):
        if re.search(r",\s", listed[0]):
            words = {"file": path.name, "line": listed[0].strip()}
            problem = _("{file}: the list in “{line}” has decimal commas. Write its decimals with points.", **words)
            raise refusal("settings-syntax", problem)
    try:
        return _parse(text.split("\n"))
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        problem = _("{file} is not valid TOML: {cause}", file=path.name, cause=str(error))
        raise refusal("settings-syntax", problem) from error


def _parse(lines: list[str]) -> dict[str, Any]:
    for _attempt in range(200):
        try:
            return tomllib.loads("\n".join(lines) + "\n")
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"at line (\d+)", str(error))
            number = int(place[1]) - 1 if place else len(lines)
            bare = _BARE_VALUE.match(lines[number]) if number < len(lines) else None
            if bare is None or "=" in bare[2] or "\\" in bare[2] or "overwrite" in str(error):
                raise
            lines[number] = f'{bare[1]}"{bare[2]}"{bare[3]}'
    return tomllib.loads("\n".join(lines))


def parse_value(text: str) -> object:
    """The value of a --set flag or a block's attribute: TOML if it is that, else text."""
    try:
        parsed = tomllib.loads(f"value = {text}")
    except (tomllib.TOMLDecodeError, RecursionError, ValueError):
        return text.strip()
    return parsed["value"] if len(parsed) == 1 else text.strip()
