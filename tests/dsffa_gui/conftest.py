"""Every window test gets its own settings, a scripted user, and a check that it leaves nothing behind."""

import gc
import threading
from dataclasses import dataclass, field

import pytest
from PySide6.QtCore import QEvent, QThread
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from dsffa_gui import theme
from dsffa_gui.threads import Collector


@dataclass
class User:
    """Answers message boxes and file choosers, which would otherwise block."""

    answers: list = field(default_factory=list)  # texts of the buttons to click next
    paths: list = field(default_factory=list)  # files to choose next; with none left, the user cancels
    file_type: str = ""  # a word of the file type to choose
    messages: list = field(default_factory=list)
    details: list = field(default_factory=list)

    def read(self, box):
        self.messages.append(box.text())
        self.details.append(box.detailedText())
        buttons = {button.text(): button for button in box.buttons()}
        if self.answers and self.answers[0] in buttons:
            buttons[self.answers.pop(0)].click()
        elif "Discard" in buttons:
            buttons["Discard"].click()

    def choose(self, parent=None, title="", folder="", filters="", usual="", **options):
        wanted = [kind for kind in filters.split(";;") if self.file_type and self.file_type in kind]
        return (str(self.paths.pop(0)) if self.paths else "", wanted[0] if wanted else usual)


@pytest.fixture(autouse=True)
def user(monkeypatch):
    scripted = User()
    monkeypatch.setattr(QMessageBox, "exec", lambda box: scripted.read(box))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", scripted.choose)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", scripted.choose)
    return scripted


@pytest.fixture(autouse=True)
def tidy(qapp, user, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("DSFFA_HOME", str(tmp_path_factory.mktemp("home")))
    if theme.current() != theme.LIGHT or not qapp.styleSheet():
        theme.apply(dark=False)
    threads = set(threading.enumerate())
    # As in the program, no other thread may collect a widget.
    gc.disable()
    yield
    qapp.processEvents()
    windows = QApplication.topLevelWidgets()
    open_windows = [window for window in windows if window.isVisible()]
    running = [thread for window in windows for thread in window.findChildren(QThread) if thread.isRunning()]
    running += [thread for thread in set(threading.enumerate()) - threads if _outlives(thread)]
    for window in open_windows:
        window.close()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()
    gc.collect(1)
    assert not open_windows, "the test left a window open"
    assert not running and not Collector.busy_workers, "the test left a thread running"


def _outlives(thread):
    # A QThread that ran Python code stays listed as a dummy, which cannot be joined.
    if isinstance(thread, threading._DummyThread):
        return False
    thread.join(2)
    return thread.is_alive()
