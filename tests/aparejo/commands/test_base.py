"""Help and usage errors, wholly in the chosen language."""

import re

import pytest
from click.testing import CliRunner

from aparejo.cli import cli
from aparejo.language import translator
from engine.text import Text

ENGLISH = re.compile(r"\b(?:usage|options?|commands?|show|exit|required|default|the|and|file|path|text|is|not)\b", re.I)


def visible_commands(command=cli, path=()):
    yield path, command
    for name, each in getattr(command, "commands", {}).items():
        if not each.hidden:
            yield from visible_commands(each, (*path, name))


COMMANDS = dict(visible_commands())


def invoke(*arguments, system="C"):
    environment = {"LANGUAGE": None, "LC_ALL": system}
    return CliRunner().invoke(cli, arguments, prog_name="aparejo", env=environment, catch_exceptions=False)


@pytest.mark.parametrize("path", COMMANDS, ids=" ".join)
def test_help_is_wholly_in_the_chosen_language(path):
    command = COMMANDS[path]
    spanish, english = (invoke(*path, "--help", "--lang", lang) for lang in ("es", "en"))
    assert (spanish.exit_code, english.exit_code) == (0, 0)
    assert spanish.stdout.startswith(f"Uso: {' '.join(('aparejo', *path))} [OPCIONES]")
    assert english.stdout.startswith("Usage: ") and english.stdout.isascii()
    assert not ENGLISH.search(spanish.stdout)
    assert max(map(len, (spanish.stdout + english.stdout).splitlines())) <= 80
    for text in (command.help, *(each.help for each in command.params if each.param_type_name == "option")):
        translation = translator("es")(Text(text))
        assert translation != text and "".join(translation.split()) in "".join(spanish.stdout.split())


@pytest.mark.parametrize(
    ("arguments", "system", "start"),
    [
        ("run --lang en --help", "es_CO", "Usage:"),
        ("run -h --lang=EN", "es_CO", "Usage:"),
        ("--lang en plugin install --help", "es_CO", "Usage:"),
        ("--lang en run --help --lang es", "en_US", "Uso:"),
        ("--help", "en_US", "Usage:"),
        ("--help", "pt_BR", "Uso:"),
    ],
)
def test_the_language_is_the_last_one_asked_for_or_the_systems(arguments, system, start):
    assert invoke(*arguments.split(), system=system).stdout.startswith(start)


@pytest.mark.parametrize("path", [(), ("plugin",)])
def test_a_group_without_a_command_shows_its_help_and_exits_2(path):
    outcome = invoke(*path, "--lang", "es")
    assert (outcome.exit_code, outcome.stdout) == (2, "") and "Comandos:" in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "spanish", "english"),
    [
        ("run", "Falta PLANO. Vea aparejo run --help.", "PLAN is missing. See aparejo run --help."),
        ("diff a.json", "Falta NUEVO.json", "NEW.json is missing"),
        ("run a.dxf --outt b", "¿Quiso decir --out", "Did you mean --out"),
        ("run mi casa.dxf", "Sobra «casa.dxf»", "“casa.dxf” was not expected"),
        ("run a.dxf --out", "Falta el valor de --out", "--out needs a value"),
        ("run a.dxf --help=1", "--help no lleva valor", "--help takes no value"),
        ("rum", "No existe el comando rum. ¿Quiso decir run?", "There is no command rum. Did you mean run?"),
        ("plugin instal", "¿Quiso decir install?", "Did you mean install?"),
        ("--versoin", "No existe la opción --versoin", "There is no option --versoin"),
        ("new a.dxf --units km", "uno de estos: m, cm", "one of m, cm"),
        ("study a.toml --jobs 1.5", "un número entero, de 1", "a whole number, 1 or more"),
        ("suggest a.dxf --seconds -1", "un número, de 0", "a number, 0 or more"),
    ],
)
def test_a_usage_error_is_wholly_in_the_chosen_language(arguments, spanish, english):
    in_spanish, in_english = (invoke("--lang", lang, *arguments.split()) for lang in ("es", "en"))
    assert (in_spanish.exit_code, in_english.exit_code) == (2, 2)
    assert spanish in in_spanish.stderr and english in in_english.stderr
    assert not ENGLISH.search(in_spanish.stderr)


def test_an_interruption_is_told_in_the_chosen_language(monkeypatch):
    def interrupt(_path):
        raise KeyboardInterrupt

    monkeypatch.setattr("aparejo.output.json_diff.read_result", interrupt)
    outcome = invoke("diff", "a.json", "b.json", "--lang", "es")
    assert (outcome.exit_code, outcome.output) == (1, "Interrumpido.\n")
