"""Takes a table from a file or the clipboard, past a preview, into the document."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from dsffa_gui.editor.document import Document


class TableImport(QObject):
    def __init__(self, panel: QWidget, document: Document) -> None:
        super().__init__(panel)

    def from_file(self, path: Path | None) -> None: ...
    def from_text(self, text: str) -> None: ...
