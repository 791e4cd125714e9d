import ctypes
import sys

import pytest

from dsffa_gui.launcher import system

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems bring all that Qt needs")


@pytest.fixture
def debian_without_a_library(monkeypatch):
    """Gives the list of the commands that were run; running one mends the lack."""
    commands = []

    def load(path):
        if not commands:
            raise OSError("libxcb-icccm.so.4: cannot open shared object file: No such file or directory")

    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setattr(system.shutil, "which", lambda name: name in ("apt-get", "sudo"))
    monkeypatch.setattr(system.os, "geteuid", lambda: 1000)
    monkeypatch.setattr(system.subprocess, "run", lambda line, **_: commands.append(line))
    return commands


def test_no_display_is_said_plainly(monkeypatch, capsys):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert not system.window_can_open()
    assert "no display" in capsys.readouterr().err


def test_the_missing_library_is_named_and_nothing_runs_unasked(debian_without_a_library, capsys):
    assert not system.libraries_present(window=True)
    printed = capsys.readouterr().err
    assert "libxcb-icccm.so.4" in printed
    assert "sudo apt-get install -y libegl1" in printed and "libxcb-icccm4" in printed
    assert not debian_without_a_library


@pytest.mark.parametrize(("reply", "installed"), [("y", True), ("n", False)])
def test_the_install_line_is_offered(debian_without_a_library, monkeypatch, reply, installed):
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda question: reply)
    assert system.libraries_present(window=True) == installed
    assert debian_without_a_library == [system.install_line(window=True)] * installed
