"""Starts the window, and catches what would otherwise end it."""

import locale
import signal
import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from dsffa_gui import dialogs, icons, preferences, theme
from dsffa_gui.threads import Collector
from dsffa_gui.window import MainWindow
from solver.bundled import RESOURCES


def run(path: str | None) -> int:
    application = make_application()
    with theme.unstyled():
        window = MainWindow(path)
    window.show()
    sys.excepthook = FaultReporter(window).hook
    # Ctrl-C in the terminal closes the window, with its usual question about unsaved work.
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    return application.exec()


def make_application() -> QApplication:
    application = QApplication(sys.argv[:1], applicationName="DSFFA")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    # Qt has just adopted the user's locale, in which C libraries would misread "1.5".
    locale.setlocale(locale.LC_NUMERIC, "C")
    Collector(application)
    icons.hold_back()
    theme.apply(preferences.recall("dark", theme.system_is_dark()))
    return application


class FaultReporter(QObject):
    """Shows an uncaught exception, from any thread, and lets the window carry on."""

    _caught = Signal(str, str)

    def __init__(self, window: MainWindow | None) -> None:
        super().__init__(window)
        self._window = window
        self._shown: set[str] = set()
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def hook(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        # A fault in painting comes back with every frame; it is told once.
        place = "".join(traceback.format_tb(trace))
        if place not in self._shown:
            self._shown.add(place)
            sys.__excepthook__(kind, error, trace)
            self._caught.emit(str(error)[:300] or kind.__name__, details)

    def _show(self, cause: str, details: str) -> None:
        text = f"There was an error in the program: {cause}\n\nYour problem is still there and can be saved."
        dialogs.show_failure(self._window, text, details)
