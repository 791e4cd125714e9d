"""The one text, and the one undo history, behind the form and the text view."""

import time

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout

from dsffa_gui.editor.textual import changed_span, editable, utf16_length

_PAUSE_SECONDS = 1.5  # typing in one field is one undo step until a pause this long


class Document(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.content = QTextDocument(self)
        self.content.setDocumentLayout(QPlainTextDocumentLayout(self.content))
        self._text: str | None = ""
        self._typing_in: object = None
        self._typed_at = 0.0
        self._writing = False
        self.content.contentsChange.connect(self._note_change)

    def text(self) -> str:
        if self._text is None:
            # toPlainText would turn no-break spaces into plain ones.
            self._text = self.content.toRawText().replace("\u2029", "\n")
        return self._text

    def reset(self, text: str) -> None:
        """Start a new document, with nothing to undo. Does not emit `changed`."""
        self._writing = True
        self.content.setPlainText(editable(text))
        self._writing = False
        self._text = self._typing_in = None

    def replace(self, text: str, typing_in: object = None) -> None:
        """Make this the text, as one undo step or as more typing in the same field."""
        old = self.text()
        if text == old:
            return
        start, end, inserted = changed_span(old, text)
        cursor = QTextCursor(self.content)
        cursor.setPosition(utf16_length(old[:start]))
        cursor.setPosition(utf16_length(old[:end]), QTextCursor.MoveMode.KeepAnchor)
        paused = time.monotonic() - self._typed_at > _PAUSE_SECONDS
        self._writing = True
        if typing_in is None or typing_in != self._typing_in or paused:
            cursor.beginEditBlock()
        else:
            cursor.joinPreviousEditBlock()
        cursor.insertText(inserted)
        cursor.endEditBlock()
        self._writing = False
        self._text, self._typing_in, self._typed_at = text, typing_in, time.monotonic()
        self.changed.emit()

    def _note_change(self, position: int, removed: int, added: int) -> None:
        if not self._writing and (removed or added):
            self._text, self._typing_in = self._patched(position, removed, added), None
            self.changed.emit()

    def _patched(self, position: int, removed: int, added: int) -> str | None:
        """Fetching megabytes from Qt at every key would be slow. None where positions are in doubt."""
        old, size = self._text, self.content.characterCount() - 1
        if old is None or position + added > size or len(old) - removed + added != size:
            return None
        cursor = QTextCursor(self.content)
        cursor.setPosition(position)
        cursor.setPosition(position + added, QTextCursor.MoveMode.KeepAnchor)
        inserted = cursor.selectedText().replace("\u2029", "\n")
        return old[:position] + inserted + old[position + removed :]
