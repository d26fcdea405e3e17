import ast
import re
import string

import polib
import pytest

from aparejo.language import read_catalogue, system_language
from tools.messages import ROOT, messages_in, source_folders, translations_in


@pytest.mark.parametrize("folder", source_folders(), ids=lambda folder: folder.relative_to(ROOT).as_posix())
def test_every_message_has_its_spanish(folder):
    spanish = translations_in(folder)
    assert sorted(spanish) == sorted(messages_in(folder)), "run python tools/messages.py"
    for message, translation in spanish.items():
        assert translation, message
        assert set(re.findall(r"{.*?}", translation)) == set(re.findall(r"{.*?}", message))


@pytest.mark.parametrize(
    ("variable", "expected"), [("en_US.UTF-8", "en"), ("es_CO.UTF-8", "es"), ("pt_BR", "es"), ("C", "es")]
)
def test_the_default_is_the_systems_language_or_spanish(monkeypatch, variable, expected):
    monkeypatch.delenv("LANGUAGE", raising=False)
    monkeypatch.setenv("LC_ALL", variable)
    assert system_language() == expected


def test_catalogues_read_as_polib_reads_them(tmp_path):
    wrapped = polib.POFile(wrapwidth=20)
    wrapped.append(polib.POEntry(msgid='A long "quoted" line\nand a \\ after it', msgstr="Línea larga, " * 5))
    wrapped.append(polib.POEntry(msgid="Not translated", msgstr=""))
    wrapped.save(tmp_path / "es.po", newline="\r\n")
    for path in (tmp_path / "es.po", *(path for folder in source_folders() for path in folder.glob("es*.po"))):
        assert read_catalogue(path) == {entry.msgid: entry.msgstr for entry in polib.pofile(path) if entry.msgstr}


def test_a_countrys_own_words_are_for_messages_that_exist():
    known = {message for folder in source_folders() for message in translations_in(folder)}
    own = {
        entry.msgid for folder in source_folders() for path in folder.glob("es_*.po") for entry in polib.pofile(path)
    }
    assert own and own <= known


def test_a_message_has_one_spanish_wherever_it_is_used():
    """The catalogues are merged, so a country's own word in es.po would reach the other country."""
    known = {}
    for folder in source_folders():
        for message, translation in translations_in(folder).items():
            assert known.setdefault(message, translation) == translation, folder


def placeholders(message):
    return {name for _text, name, _format, _conversion in string.Formatter().parse(message) if name}


def test_every_placeholder_is_given_a_value():
    """A missing one would raise only when the message is shown, which for some is rare."""
    for path in (path for folder in source_folders() for path in folder.glob("*.py")):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "_":
                given = {keyword.arg for keyword in call.keywords}
                assert None in given or placeholders(call.args[0].value) <= given, f"{path}:{call.lineno}"


def test_a_countrys_own_words_keep_the_placeholders():
    for path in (path for folder in source_folders() for path in folder.glob("es_*.po")):
        for entry in polib.pofile(path):
            assert placeholders(entry.msgstr) == placeholders(entry.msgid), entry.msgid
