"""Every control of the whole window has a name for screen readers and can be reached by keyboard."""

import re
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QGraphicsView,
    QHeaderView,
    QLineEdit,
    QMenu,
    QMenuBar,
    QPlainTextEdit,
    QScrollBar,
    QTabBar,
    QTextEdit,
    QWidget,
)

CONTROLS = (QAbstractButton, QAbstractItemView, QAbstractSlider, QAbstractSpinBox, QComboBox, QGraphicsView)
CONTROLS += (QLineEdit, QPlainTextEdit, QTabBar, QTextEdit)
# Qt's own parts of these are worked through their owner.
COMPOSITES = (QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QMenuBar, QTabBar)


def controls(window):
    return [
        widget
        for widget in window.findChildren(QWidget)
        if isinstance(widget, CONTROLS)
        and not isinstance(widget, QScrollBar | QHeaderView)
        and not isinstance(widget.parentWidget(), COMPOSITES)
        and widget.isVisible()
    ]


def name_of(widget):
    if isinstance(widget, QAbstractButton | QLineEdit):
        return QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)
    return widget.accessibleName()


def has_keyboard_route(widget):
    while widget.focusProxy():
        widget = widget.focusProxy()
    if isinstance(widget, QAbstractButton) and (widget.group() or widget.autoExclusive()):
        return True  # the arrow keys move within a group
    return widget.focusPolicy() & Qt.FocusPolicy.TabFocus or any(a.shortcuts() for a in widget.actions())


def described(widget):
    return f"{type(widget).__name__} {name_of(widget)!r} in {type(widget.parentWidget()).__name__}"


def every_view(driver):
    """Goes through each tab of each tab bar."""
    window = driver.window
    for page in range(window.header.pages.count()):
        window.header.pages.setCurrentIndex(page)
        for bar in filter(QTabBar.isVisible, window.pages.findChildren(QTabBar)):
            for index in range(bar.count()):
                bar.setCurrentIndex(index)
                driver.qtbot.wait(1)
                yield


@pytest.fixture
def solved(open_window):
    driver = open_window("FM3")
    driver.set_up(max_evals=100)
    for section in driver.window.method_panel.page.sections:
        section.heading.setChecked(True)
    driver.solve()
    return driver


def test_every_control_has_a_name_and_a_keyboard_route(solved):
    seen = {widget for _ in every_view(solved) for widget in controls(solved.window)}
    assert len(seen) > 60
    assert not [described(widget) for widget in seen if not name_of(widget).strip()]
    assert not [described(widget) for widget in seen if not has_keyboard_route(widget)]


def test_no_shortcuts_or_menu_letters_clash(driver):
    window = driver.window
    window.header.pages.setCurrentIndex(1)
    wide = (Qt.ShortcutContext.WindowShortcut, Qt.ShortcutContext.ApplicationShortcut)
    keys = [key for a in window.findChildren(QAction) if a.shortcutContext() in wide for key in a.shortcuts()]
    keys += [key for s in window.findChildren(QShortcut) if s.context() in wide for key in QShortcut.keys(s)]
    keys += [button.shortcut() for button in window.findChildren(QAbstractButton)]
    keys += [QKeySequence.mnemonic(action.text()) for action in window.header.menu_bar.actions()]
    counts = Counter(key.toString() for key in keys if not key.isEmpty())
    assert len(counts) > 25 and not [key for key, count in counts.items() if count > 1]
    for menu in window.findChildren(QMenu):
        menu.aboutToShow.emit()
        letters = re.findall(r"&(\w)", " ".join(a.text().replace("&&", "") for a in menu.actions()).lower())
        assert len(letters) == len(set(letters)), menu.title()
