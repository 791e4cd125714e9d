"""A row of keys above a plot, where it cannot hide an answer that lies on a bound."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt

from dsffa_gui.plots.ink import SOLID, Colour, Ink
from dsffa_gui.plots.themed import font_metrics
from solver.arrays import Array


class Key(NamedTuple):
    """With no symbol it shows a line."""

    text: str
    colour: Colour
    symbol: str = ""
    style: Qt.PenStyle = SOLID


def row_height() -> int:
    return round(font_metrics(0.88).height()) + 4


def draw_legend(ink: Ink, keys: Sequence[Key], left: float, right: float) -> None:
    """Between two edges. Keys that do not fit go on in further rows, inside the plot on the right."""
    sample, height = 19 * ink.zoom, row_height()
    rows: list[list[tuple[Key, float]]] = []
    for key in keys:
        text = ink.metrics.elidedText(key.text, Qt.TextElideMode.ElideRight, ink.width - sample - 20)
        width = sample + ink.metrics.horizontalAdvance(text) + 6
        room = ink.width - 4 if len(rows) > 1 else right - left
        if not rows or sum(taken for _, taken in rows[-1]) + width > room:
            rows.append([])
        rows[-1].append((key._replace(text=text), width))
    for place, row in enumerate(rows):
        total = sum(width for _, width in row)
        x, y = ink.width - total - 2 if place else min(0, right - total), (place - 1) * height
        ink.tag(QRectF(x, y, total, height))
        for key, width in row:
            _sample(ink, key, np.array([x + sample / 2, y + height / 2]))
            ink.write(QRectF(x + sample - 2, y, width - sample + 2, height), key.text)
            x += width


def _sample(ink: Ink, key: Key, middle: Array) -> None:
    if key.symbol:
        ink.marks(middle, key.symbol, key.colour, 14 if key.symbol == "star" else 10)
    else:
        half = np.array([7 * ink.zoom, 0])
        ink.segments(middle - half, middle + half, key.colour, 1.6, key.style)
