"""Keeps the recovery copy up to date without holding up the typing."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from dsffa_gui.documents.recovery import Draft, DraftFile

_MILLISECONDS = 1_000


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, parent: QObject, unsaved: Callable[[], Draft | None]) -> None:
        super().__init__(parent)
        self.file = DraftFile()
        self._unsaved = unsaved
        self._writer: threading.Thread | None = None
        self._timer = QTimer(self, singleShot=True, interval=_MILLISECONDS)
        self._timer.timeout.connect(self._update)

    def note_change(self) -> None:
        # Not restarted, so that steady typing is copied too.
        if not self._timer.isActive():
            self._timer.start()

    def take_over(self, file: DraftFile) -> None:
        """Carry on in a recovered copy, so that the work is never without one."""
        self.discard()
        self.file = file

    def discard(self) -> None:
        self._timer.stop()
        if self._writer:
            self._writer.join()
        self.file.discard()

    def _update(self) -> None:
        if self._writer and self._writer.is_alive():
            self._timer.start()
        elif draft := self._unsaved():
            self._writer = threading.Thread(target=self._write, args=(draft,), name="autosave")
            self._writer.start()
        else:
            self.discard()

    def _write(self, draft: Draft) -> None:
        try:
            self.file.write(draft)
        except OSError as error:
            self.failed.emit(f"No recovery copy is being kept. {error}")
