"""Keeps a contour picture behind a moving view without holding up the window."""

from dataclasses import replace
from time import perf_counter

from PySide6.QtCore import QObject, QPointF, QRectF, QSizeF, QTimer, Signal
from PySide6.QtGui import QImage, QPainter

from dsffa_gui.plots.errand import Errand
from dsffa_gui.plots.ink import Ink
from dsffa_gui.plots.landscape import Landscape, Request, survey
from dsffa_gui.plots.still import Still, sharpness
from dsffa_gui.plots.terrain import paint_terrain
from dsffa_gui.threads import window_first

_REST = 6.0  # times as long as the last picture took, so that moving pictures keep their frame rate
_LONGEST_REST = 2.0  # seconds
_MOST_STRETCH = 40.0


class Backdrop(QObject):
    """Until the wanted picture is ready, the last one is shown stretched to the view."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.landscape: Landscape | None = None
        self._wanted: Request | None = None
        self._in_background = False
        self._still = Still()
        self._cost = self._made_at = 0.0
        self._errand = Errand(self)
        self._errand.done.connect(self._receive)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)

    @property
    def is_current(self) -> bool:
        return self._wanted == (self.landscape and self.landscape.request)

    def want(self, request: Request | None, in_background: bool = False) -> None:
        self._wanted, self._in_background = request, in_background
        shown = self.landscape and self.landscape.request.cut
        if not (shown and request and (shown.problem, shown.axes) == (request.cut.problem, request.cut.axes)):
            self.landscape = None
            self._cost = 0.0
        if not self.is_current and not self._timer.isActive():
            rest = self._made_at + min(_REST * self._cost, _LONGEST_REST) - perf_counter()
            self._timer.start(max(0, round(1000 * rest)))

    def settle(self) -> None:
        if self._wanted and not self.is_current:
            started = perf_counter()
            self._show(survey(self._wanted), perf_counter() - started)

    def shutdown(self) -> None:
        self._timer.stop()
        self._errand.shutdown()

    def paint(self, ink: Ink) -> None:
        if (land := self.landscape) is None:
            return
        painter = ink.painter
        if Still.is_bypassed:
            paint_terrain(ink, land, 2.0)
            return
        view = land.request.view
        corners = ink.pixels([(view.left, view.top), (view.right, view.bottom)]).tolist()
        target = QRectF(QPointF(*corners[0]), QPointF(*corners[1]))
        shown = target.intersected(QRectF(0, 0, ink.width, ink.height))
        # Qt crashes on a picture that is stretched without measure.
        if shown.isEmpty() or max(target.width() / ink.width, target.height() / ink.height) > _MOST_STRETCH:
            return
        picture = self._painted(land, sharpness(painter))
        across, up = picture.width() / target.width(), picture.height() / target.height()
        part = shown.translated(-target.topLeft())
        source = QRectF(part.x() * across, part.y() * up, part.width() * across, part.height() * up)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.drawImage(shown, picture, source)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _painted(self, land: Landscape, scale: float) -> QImage:
        request = land.request

        def draw(painter: QPainter) -> None:
            started = perf_counter()
            paint_terrain(Ink(painter, request.width, request.height, request.view), land, scale)
            self._cost += perf_counter() - started

        return self._still.image(land, QSizeF(request.width, request.height), scale, draw)

    def _work(self) -> None:
        if not self._in_background:
            with window_first():
                self.settle()
        elif (request := self._wanted) and not self.is_current:
            self._errand.start(lambda: survey(replace(request, cut=request.cut.prepared())))

    def _receive(self, land: Landscape) -> None:
        self._show(land, _LONGEST_REST / _REST / 2)
        self.want(self._wanted, self._in_background)

    def _show(self, land: Landscape, cost: float) -> None:
        self.landscape, self._cost, self._made_at = land, cost, perf_counter()
        self.changed.emit()
