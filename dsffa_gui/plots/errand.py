"""Work on a large problem, done away from the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import QObject, QTimer, Signal

_POLL_MILLISECONDS = 30


class Errand(QObject):
    """One job at a time. Polling keeps the other thread away from every Qt object."""

    done = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool: ThreadPoolExecutor | None = None
        self._job: Future[object] | None = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    def start(self, work: Callable[[], object]) -> None:
        """Does nothing while busy; ask again after `done`."""
        if self._job is None:
            self._pool = self._pool or ThreadPoolExecutor(1, "plots")
            self._job = self._pool.submit(work)
            self._timer.start()

    def shutdown(self) -> None:
        self._timer.stop()
        if self._pool:
            self._pool.shutdown()
        self._pool = self._job = None

    def _poll(self) -> None:
        if self._job and self._job.done():
            job, self._job = self._job, None
            self._timer.stop()
            self.done.emit(job.result())
