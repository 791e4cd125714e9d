"""The problem panel: form and text over one document, with the verdict and the typeset preview below."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabBar, QWidget

from dsffa_gui import preferences, theme
from dsffa_gui.editor import analysis
from dsffa_gui.editor.background import LatestJob
from dsffa_gui.editor.completion import Completer
from dsffa_gui.editor.data.importer import TableImport
from dsffa_gui.editor.document import Document
from dsffa_gui.editor.form.view import FormView
from dsffa_gui.editor.looks import column_of, row_of, small_button
from dsffa_gui.editor.model.pasting import classify
from dsffa_gui.editor.preview import Preview
from dsffa_gui.editor.status import Status
from dsffa_gui.editor.text_view import TextView
from dsffa_gui.editor.textual import editable
from dsffa_gui.threads import window_first
from solver.problem.errors import ProblemError
from solver.problem.model import Problem

FORM, TEXT = 0, 1

_PAUSE_MS = 250  # of typing, before the text is read
_GRACE_MS = 800  # before a half-typed formula is called an error
_SLOW_MS = 400  # before the status admits that it is still reading
_START_HINT = "Type what to minimize or maximize, or paste a whole problem from a book."


class ProblemPanel(QWidget):
    edited = Signal()
    new_requested = Signal()
    analysed = Signal(object)  # the Problem, or None while there is an error

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = Document(self)
        self._completer = Completer(self)
        self._verdict: analysis.Verdict | None = None
        self._details: analysis.Details | None = None
        self._remark = ""
        self._job = LatestJob(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._grace = QTimer(self, singleShot=True, interval=_GRACE_MS)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self.tables = TableImport(self, self._document)
        self.undo_action = self._history_action("Undo", QKeySequence.StandardKey.Undo)
        self.redo_action = self._history_action("Redo", QKeySequence.StandardKey.Redo)
        self._build()
        self._connect()
        self.tabs.setCurrentIndex(TEXT if preferences.recall("text view", False) else FORM)
        self._pause.start()

    @property
    def problem(self) -> Problem | None:
        """None while the text has an error or is still being read."""
        return self._verdict.problem if self._verdict else None

    @property
    def error(self) -> ProblemError | None:
        return self._verdict.error if self._verdict else None

    @property
    def is_pending(self) -> bool:
        """Whether `analysed` is still to come for the present text."""
        return self._verdict is None

    @property
    def is_settled(self) -> bool:
        """Whether the form's offers and errors are up to date as well."""
        return self._details is not None and not self._holds_error_back()

    def text(self) -> str:
        return self._document.text()

    def set_text(self, text: str) -> None:
        """A new document, with nothing to undo. Does not emit `edited`."""
        self._document.reset(text)
        self.text_view.show_error(None)
        self.form_view.note_new_document()
        self.preview.show_latex([])
        self._forget(delay=0)

    def start_typing(self) -> None:
        """Put the cursor in the objective, or in the text."""
        if self.tabs.currentIndex() == FORM:
            self.form_view.focus_objective()
        else:
            self.text_view.setFocus()

    def reveal_error(self) -> None:
        """Put the cursor on the error."""
        if self.error is None:
            return
        self._grace.stop()
        self._show_findings()
        in_form = self.form_view.is_current and (self.form_view.fault or self._lacks_objective())
        if self.tabs.currentIndex() == FORM and in_form:
            self.form_view.reveal_fault()
        else:
            self.tabs.setCurrentIndex(TEXT)
            self.text_view.go_to(self.error.line, self.error.column)

    def import_table(self, path: Path | str | None = None) -> None:
        """With no path, asks for one."""
        self.tables.from_file(Path(path) if path else None)

    def paste_table(self) -> None:
        self.tables.from_text(QGuiApplication.clipboard().text())

    def shutdown(self) -> None:
        self._pause.stop()
        self._grace.stop()
        self._slow.stop()
        self._job.shutdown()
        self.preview.shutdown()
        self.tables.shutdown()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh_form()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste()
        else:
            super().keyPressEvent(event)

    def _build(self) -> None:
        self.tabs = QTabBar(self, expanding=False)
        self.tabs.setAccessibleName("Form or text")
        self.tabs.addTab("Form")
        self.tabs.addTab("Text")
        new = small_button("Start a new problem", self.new_requested.emit, "mdi6.file-plus-outline", "New")
        paste = small_button("Paste a whole problem", self._paste, "mdi6.content-paste", "Paste problem")
        undo, redo = (small_button(action.text(), action.trigger, "mdi6.undo") for action in self.actions())
        undo.setDefaultAction(self.undo_action)
        redo.setDefaultAction(self.redo_action)
        self.form_view = FormView(self._document, self._completer)
        self.text_view = TextView(self._document, self._completer)
        self._views = QStackedWidget()
        self._views.addWidget(self.form_view)
        self._views.addWidget(self.text_view)
        self.setLayout(
            column_of(row_of(self.tabs, None, new, paste, undo, redo, spacing=0), self._split(), spacing=2)
        )
        self.setMinimumWidth(360)

    def _split(self) -> QSplitter:
        self.status, self.preview = Status(), Preview()
        below = QWidget()
        below.setProperty("role", "preview")
        layout = column_of(self.status)
        layout.addWidget(self.preview, 1)
        layout.setContentsMargins(8, 7, 2, 2)
        below.setLayout(layout)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part, share in ((self._views, 5), (below, 2)):
            splitter.addWidget(part)
            splitter.setStretchFactor(splitter.count() - 1, share)
        splitter.setSizes([420, 168])
        return splitter

    def _connect(self) -> None:
        content = self._document.content
        self.undo_action.triggered.connect(lambda: self._travel(back=True))
        self.redo_action.triggered.connect(lambda: self._travel(back=False))
        content.undoAvailable.connect(self.undo_action.setEnabled)
        content.redoAvailable.connect(self.redo_action.setEnabled)
        self._document.changed.connect(self._note_edit)
        self._pause.timeout.connect(self._analyse)
        self._grace.timeout.connect(self._show_findings)
        self._slow.timeout.connect(self._admit_slowness)
        self._job.done.connect(self._take)
        self.tabs.currentChanged.connect(self._switch_view)
        self.status.reveal_requested.connect(self.reveal_error)
        self.form_view.problem_pasted.connect(self._take_problem)
        self.form_view.cells_pasted.connect(self.tables.from_text)
        self.text_view.cells_pasted.connect(self.tables.from_text)
        self.form_view.sheet.paste_requested.connect(self.paste_table)
        self.form_view.sheet.import_requested.connect(self.import_table)
        theme.notifier().changed.connect(self._show_findings)

    def _history_action(self, text: str, keys: QKeySequence.StandardKey) -> QAction:
        action = QAction(theme.icon(f"mdi6.{text.lower()}"), text, self, enabled=False)
        action.setShortcuts(keys)
        self.addAction(action)
        return action

    def _travel(self, back: bool) -> None:
        # Through the text view, so that its cursor goes to the change.
        (self.text_view.undo if back else self.text_view.redo)()

    def _switch_view(self, view: int) -> None:
        self._views.setCurrentIndex(view)
        preferences.remember("text view", view == TEXT)
        self._grace.stop()
        self._show_findings()

    def _paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if not text.strip():
            self.status.say(
                "muted", "Copy a problem from a book or a web page first; the clipboard is empty."
            )
        elif classify(text) == "cells":
            self.tables.from_text(text)
        else:
            self._take_problem(text)

    def _take_problem(self, text: str) -> None:
        """A problem with an objective gives way to the pasted one; data and declarations stay."""
        old, replaces = self.text().strip(), not self._lacks_objective() and classify(text) == "problem"
        self._document.replace(f"{'' if replaces else old}\n{editable(text).strip()}\n".lstrip("\n"))
        self._remark = "The pasted problem replaced the one that was here. Undo brings that back." * replaces

    def _lacks_objective(self) -> bool:
        form = self.form_view.form if self.form_view.is_current else self._details and self._details.form
        return bool(form and not form.filled("objective")) or not self.text().strip()

    def _note_edit(self) -> None:
        self._forget(_PAUSE_MS)
        self._grace.start()
        self.edited.emit()

    def _forget(self, delay: int) -> None:
        self._verdict = self._details = None
        self._remark = ""
        self._job.cancel()
        self._grace.stop()
        self._pause.start(delay)

    def _analyse(self) -> None:
        self._slow.start()
        self._job.submit(partial(analysis.judge, self.text()))

    def _admit_slowness(self) -> None:
        if self.is_pending and not self._pause.isActive():
            self.status.say("muted", "Reading the problem…")

    def _take(self, outcome: object) -> None:
        if isinstance(outcome, Exception):
            self._take(analysis.failure(outcome) if self.is_pending else analysis.Details())
            raise outcome
        with window_first():
            if isinstance(outcome, analysis.Details):
                self._details = outcome
                self._completer.names = [
                    *outcome.names,
                    *(found.name for found in outcome.new if not found.meant),
                ]
            elif isinstance(outcome, analysis.Verdict):
                self._verdict = outcome
                self._job.submit(partial(analysis.look_closer, self.text(), outcome.problem))
            self._show_findings()
        if isinstance(outcome, analysis.Verdict):
            self.analysed.emit(outcome.problem)

    def _holds_error_back(self) -> bool:
        return self.error is not None and self._grace.isActive()

    def _show_findings(self) -> None:
        if self._holds_error_back():
            return
        self._refresh_form()
        if self._verdict is None:
            return
        is_start = self.error is not None and self._lacks_objective()
        self.text_view.show_error(None if is_start and not self.text().strip() else self.error)
        if self.problem:
            notices = [*filter(None, [self._remark]), *self.problem.notices]
            self.status.say("good", self._verdict.description, notices)
            if self._details:
                self.preview.show_latex(self._details.latex)
        elif self.error:
            self._show_error(self.error, is_start)

    def _show_error(self, error: ProblemError, is_start: bool) -> None:
        in_form = self.tabs.currentIndex() == FORM
        if is_start and (in_form or not self.text().strip()):
            self.status.say("muted", _START_HINT)
            self.preview.show_latex([])
            return
        fault = self.form_view.fault if in_form else None
        cause = fault.cause if fault else error.cause
        self.status.say(
            "error", cause if fault else f"Line {error.line}: {cause}", [self._remark] * bool(self._remark)
        )
        self.preview.fade()

    def _refresh_form(self) -> None:
        view, details = self.form_view, self._details
        if not view.isVisible():
            return
        if not view.is_current and details and details.form:
            view.adopt(details.form)
        view.catch_up()
        if view.is_current and details and self._verdict:
            view.show_findings(self._verdict, details.new)
        elif details:
            self.tabs.setCurrentIndex(TEXT)
