"""A field for one number, typed with a decimal point or a decimal comma."""

import dataclasses

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from dsffa_gui.widgets import plain_tooltip
from solver.parameters import Parameter, SettingError, Value


class NumberField(QLineEdit):
    """Text that the parameter refuses stays in the field, marked, with the cause as its tooltip."""

    changed = Signal()  # the text changed; see `error` before calling `value`

    def __init__(self, parameter: Parameter, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.parameter = dataclasses.replace(parameter, name=parameter.label)
        self.setAccessibleName(parameter.label)
        self.setPlaceholderText(parameter.automatic)
        self.set_value(parameter.default)
        self._mark()
        self.textChanged.connect(self._mark)
        self.textChanged.connect(self.changed)

    def value(self) -> Value:
        """Raises SettingError, with a message for the user, where the text is refused."""
        return self.parameter.read(self.text())

    def set_value(self, value: Value) -> None:
        self.setText("" if value is None else repr(value).removesuffix(".0"))
        self.setCursorPosition(0)

    @property
    def error(self) -> str:
        """Why the text is refused; empty where it is fine."""
        try:
            self.value()
        except SettingError as error:
            return str(error)
        return ""

    def _mark(self) -> None:
        error = self.error
        self.setProperty("invalid", bool(error))
        self.style().unpolish(self)
        self.style().polish(self)
        self.setToolTip(plain_tooltip(error or self.parameter.help))
        self.setAccessibleDescription(error or self.parameter.help)
