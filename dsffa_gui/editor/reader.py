"""Reads the document in the background whenever typing pauses."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from dsffa_gui.editor import analysis
from dsffa_gui.editor.background import LatestJob
from dsffa_gui.editor.document import Document

_PAUSE_MS = 250  # of typing, before the text is read
_GRACE_MS = 800  # before a half-typed formula is called an error
_SLOW_MS = 400  # of reading, before that is worth a word


class Reader(QObject):
    """`verdict` and `details` are None until they are known for the present text."""

    judged = Signal(object)  # the Problem or None, once for each text
    updated = Signal()  # there is something new to show
    is_slow = Signal()

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self.verdict: analysis.Verdict | None = None
        self.details: analysis.Details | None = None
        self._document = document
        self._job = LatestJob(self)
        self._pause, self._grace, self._slow = (QTimer(self, singleShot=True) for _ in range(3))
        self._job.done.connect(self._take)
        self._pause.timeout.connect(self._start)
        self._grace.timeout.connect(self.updated)
        self._slow.timeout.connect(self.is_slow)
        self._pause.start(_PAUSE_MS)

    @property
    def holds_error_back(self) -> bool:
        return bool(self.verdict and self.verdict.error) and self._grace.isActive()

    def read_now(self) -> None:
        self._forget()
        self._pause.start(0)

    def read_after_pause(self) -> None:
        self._forget()
        self._pause.start(_PAUSE_MS)
        self._grace.start(_GRACE_MS)

    def hold_nothing_back(self) -> None:
        self._grace.stop()
        self.updated.emit()

    def shutdown(self) -> None:
        self._stop_timers()
        self._job.shutdown()

    def _forget(self) -> None:
        self.verdict = self.details = None
        self._job.cancel()
        self._stop_timers()

    def _stop_timers(self) -> None:
        for timer in (self._pause, self._grace, self._slow):
            timer.stop()

    def _start(self) -> None:
        self._slow.start(_SLOW_MS)
        self._job.submit(partial(analysis.judge, self._document.text()))

    def _take(self, outcome: object) -> None:
        self._slow.stop()
        if isinstance(outcome, analysis.Verdict):
            self.verdict = outcome
            self._job.submit(partial(analysis.look_closer, self._document.text(), outcome.problem))
            self.updated.emit()
            self.judged.emit(outcome.problem)
        elif isinstance(outcome, analysis.Details):
            self.details = outcome
            self.updated.emit()
        elif isinstance(outcome, Exception):
            self._take(analysis.Details() if self.verdict else analysis.failure(outcome))
            raise outcome
