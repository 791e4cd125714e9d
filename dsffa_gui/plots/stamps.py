"""Many small things in one call into Qt, copied from a picture where drawing each would be slow."""

import math
from functools import lru_cache

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPixmap

from dsffa_gui.plots.still import sharpness
from solver.arrays import Array

_PHASES = 4  # places within a pixel, along each axis


def draw_lines(painter: QPainter, rows: Array) -> None:
    """Each row holds the two ends of a line."""
    if len(rows):
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(rows))
        lines.ndarray()[:] = rows
        painter.drawLines(*lines.drawargs())


def stamp_dots(painter: QPainter, pixels: Array, colour: QColor, diameter: float) -> None:
    if not len(pixels):
        return
    scale, transform = sharpness(painter), painter.deviceTransform()
    sheet = _dot_sheet(colour.rgba(), round(diameter * scale, 1))
    side, shift = sheet.width() // _PHASES, np.array([transform.dx(), transform.dy()])
    whole, phase = np.divmod(np.rint((pixels * scale + shift) * _PHASES), _PHASES)
    fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
    fragments.resize(len(pixels))
    rows = fragments.ndarray()
    rows[:, :2], rows[:, 2:4] = (whole - shift) / scale, phase * side
    rows[:, 4:] = side, side, 1 / scale, 1 / scale, 0, 1
    first, count = fragments.drawargs()
    painter.drawPixmapFragments(first, count, sheet)


@lru_cache(maxsize=64)
def _dot_sheet(rgba: int, diameter: float) -> QPixmap:
    """The dot at every phase, each in a square with an even side."""
    half = math.ceil(diameter / 2) + 1
    image = QImage(2 * half * _PHASES, 2 * half * _PHASES, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    places = [half * (2 * phase + 1) + phase / _PHASES for phase in range(_PHASES)]
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor.fromRgba(rgba))
        for x in places:
            for y in places:
                painter.drawEllipse(QPointF(x, y), diameter / 2, diameter / 2)
    return QPixmap.fromImage(image)
