"""Closed pipes, wrapping and progress."""

import errno
import io
import os
import re
import subprocess
import sys

import ezdxf
import pytest

from aparejo.cli import cli
from tests.support import ROOT, SAMPLES, corners, draw_box, read_json, run, save

ESCAPES = re.compile(r"\x1b\[[0-9;?]*[a-zA-Z]")


class Screen(io.StringIO):
    def isatty(self):
        return True


class ClosedWindowsPipe(io.StringIO):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")

    def flush(self):
        self.write("")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with a plan that passes, a study of it and an architect's drawing."""
    save(draw_box(), tmp_path)
    (tmp_path / "study.toml").write_text('plans = ["plan.dxf"]\n[grid]\n"walls.fm" = [9, 10]\n')
    architect = ezdxf.new("R2010")
    for outline in (corners(8, 6), corners(7.7, 5.7, 0.15, 0.15)):
        architect.modelspace().add_lwpolyline(outline, close=True, dxfattribs={"layer": "MUROS"})
    architect.saveas(tmp_path / "architect.dxf")
    monkeypatch.chdir(tmp_path)
    for name, value in {"COLUMNS": "80", "TERM": "xterm", "TTY_COMPATIBLE": "", "TTY_INTERACTIVE": ""}.items():
        monkeypatch.setenv(name, value)
    return tmp_path


def exit_status(monkeypatch, arguments, stdout, stderr):
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
        patch.setattr(sys, "stdout", stdout)
        patch.setattr(sys, "stderr", stderr)
        cli(list(map(str, arguments)), prog_name="aparejo")
    return stop.value.code


@pytest.mark.parametrize(
    ("arguments", "status", "result"),
    [
        ("--help", 0, None),
        ("run plan.dxf", 0, "plan-results/plan.xlsx"),
        ("run plan.dxf --set scope=building", 1, "plan-results/plan.xlsx"),
        ("study study.toml --jobs 1", 0, "study-results/study.xlsx"),
    ],
)
def test_a_closed_pipe_changes_neither_the_results_nor_the_exit_status(folder, arguments, status, result):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        command, environment = [sys.executable, "-m", "aparejo"], os.environ | {"PYTHONPATH": str(ROOT)}
        done = subprocess.run(command + arguments.split(), stdout=pipe, stderr=subprocess.PIPE, env=environment)
    assert (done.returncode, done.stderr) == (status, b"")
    assert result is None or (folder / result).exists()


def test_windows_reports_a_closed_pipe_as_an_invalid_argument(folder, monkeypatch):
    def status(arguments):
        return exit_status(monkeypatch, arguments.split(), ClosedWindowsPipe(), ClosedWindowsPipe())

    assert status("run plan.dxf") == 0 and read_json(folder / "plan-results" / "plan.json")["verdict"] == "pass"
    assert status("diff plan-results/plan.json plan-results/plan.json") == status("--version") == 0
    assert status("run absent.dxf") == status("run") == status("plugin") == 2


@pytest.mark.parametrize("lang", ["es", "en"])
def test_text_is_wrapped_on_a_terminal_and_whole_in_a_pipe(folder, monkeypatch, lang):
    screen = Screen()
    assert exit_status(monkeypatch, ["run", SAMPLES / "failing.dxf", "--out", "out", "--lang", lang], screen, None) == 1
    lines = ESCAPES.sub("", screen.getvalue()).splitlines()
    piped = run(SAMPLES / "failing.dxf", "--out", "out", lang=lang).stdout
    assert max(map(len, lines)) < 80 < max(map(len, piped.splitlines()))
    assert " ".join(lines).split() == piped.split()


@pytest.mark.parametrize(
    ("arguments", "stage"),
    [
        ("run plan.dxf", "Escribiendo los resultados"),
        ("report plan.dxf", "Leyendo el plano"),
        ("trace architect.dxf --units m", "Leyendo el plano"),
        ("suggest plan.dxf --trials 10", "Probando diseños"),
        ("study study.toml --jobs 1", "2/2"),
    ],
)
def test_progress_shows_on_a_terminal_and_stays_out_of_a_pipe(folder, monkeypatch, arguments, stage):
    piped, screen = io.StringIO(), Screen()
    assert exit_status(monkeypatch, [*arguments.split(), "--lang", "es"], piped, screen) == 0
    assert stage in ESCAPES.sub("", screen.getvalue())
    assert piped.getvalue() and stage not in piped.getvalue() and "\x1b" not in piped.getvalue()


@pytest.mark.parametrize("arguments", ["run plan.dxf", "study study.toml --jobs 1"])
def test_redirected_error_output_stays_empty(folder, monkeypatch, arguments):
    errors = io.StringIO()
    assert (exit_status(monkeypatch, arguments.split(), Screen(), errors), errors.getvalue()) == (0, "")
