"""Brings each folder's es.po in step with its source: `python tools/messages.py [FOLDER...]`.

New messages are added untranslated and listed, and those no longer used are dropped.
"""

import sys
from pathlib import Path

import polib
from babel.messages.extract import extract_from_file

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("aparejo", "dxf_bridge", "engine")


def source_folders() -> list[Path]:
    """Every folder that holds Python source, and so may have a catalogue."""
    return sorted({file.parent for package in PACKAGES for file in (ROOT / package).rglob("*.py")})


def messages_in(folder: Path) -> list[str]:
    """The translatable messages of one folder, in source order and without repeats."""
    found = (
        message
        for file in sorted(folder.glob("*.py"))
        for _line, message, _comments, _context in extract_from_file("python", file, keywords={"_": None})
    )
    return list(dict.fromkeys(message for message in found if isinstance(message, str)))


def translations_in(folder: Path) -> dict[str, str]:
    """The Spanish of each message in a folder's catalogue."""
    path = folder / "es.po"
    return {entry.msgid: entry.msgstr for entry in polib.pofile(str(path))} if path.exists() else {}


def update(folder: Path, known: dict[str, str]) -> None:
    """Rewrites a folder's catalogue with the known translations, and prints the messages that have none."""
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.metadata = {"Language": "es", "Content-Type": "text/plain; charset=UTF-8"}
    for message in messages_in(folder):
        catalogue.append(polib.POEntry(msgid=message, msgstr=known.get(message, "")))
        if message not in known:
            print(f"{folder.relative_to(ROOT).as_posix()}: {message}")
    if catalogue:
        catalogue.save(str(folder / "es.po"), newline="\n")
    else:
        (folder / "es.po").unlink(missing_ok=True)


if __name__ == "__main__":
    translated = {key: text for folder in source_folders() for key, text in translations_in(folder).items() if text}
    for chosen in [Path(name).resolve() for name in sys.argv[1:]] or source_folders():
        update(chosen, translated)
