"""The chart itself, with markers that follow the mouse and the arrow keys."""

import math

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QWidget

from desktop.charts import style
from desktop.charts.nomograms import marking, stepping
from desktop.charts.nomograms.chart import Chart
from desktop.charts.nomograms.readings import Scene
from desktop.charts.nomograms.shapes import Box
from desktop.charts.nomograms.sketch import Handle, Point, on_chart
from desktop.ui.nomograms.painting import PIXELS_PER_POINT, paint

_SET_OUT = 3
"""After so many points, a drag has a direction."""
_REACH = 10
"""From how many points away a handle can be picked up."""
_ARROWS = {
    Qt.Key.Key_Left: (-1, False),
    Qt.Key.Key_Right: (1, False),
    Qt.Key.Key_Down: (-1, True),
    Qt.Key.Key_Up: (1, True),
}


class Canvas(QWidget):
    dragged = Signal(object)
    """The values that the marker now stands for."""
    nudged = Signal(object, int, bool)
    """A handle, the steps, and whether they are upward ones."""

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.is_current = True
        """Whether the scene belongs to the values in the fields. If not, it is greyed out."""
        self.theme = style.LIGHT
        self._chart: Chart | None = None
        self._printed = QPixmap()
        self._active = 0
        """The handle that the mouse holds or held last, which the keys move."""
        self._offset: Point | None = None
        """From the pointer to the handle that it holds."""
        self._start: Point | None = None
        self._upright: bool | None = None
        self.setMinimumSize(440, 340)
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # so that the card behind is not painted too
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Nomogram. The arrow keys move its marker.")

    def show_scene(self, scene: Scene) -> None:
        if self.scene is None or self.scene.reading.name != scene.reading.name:
            self._active, self._offset = 0, None
        self.scene, self.is_current = scene, True
        self.update()

    def grey_out(self) -> None:
        self.is_current = False
        self.update()

    @property
    def chart(self) -> Chart:
        assert self.scene is not None
        wide, high = self.width() / PIXELS_PER_POINT, self.height() / PIXELS_PER_POINT
        wanted = self.scene.backdrop, Box(wide / 2, high / 2, wide, high), self.theme
        if self._chart is None or (self._chart.backdrop, self._chart.page, self._chart.theme) != wanted:
            self._chart, self._printed = Chart(*wanted), QPixmap()
        return self._chart

    def pixel(self, point: Point) -> QPointF:
        """Where a marker for a place of the chart is drawn."""
        x, y = self.chart.spot(on_chart(point))
        return QPointF(x * PIXELS_PER_POINT, self.height() - y * PIXELS_PER_POINT)

    def _spot(self, event: QMouseEvent) -> Point:
        return event.position().x() / PIXELS_PER_POINT, (self.height() - event.position().y()) / PIXELS_PER_POINT

    def _backdrop(self) -> QPixmap:
        """Painted once, for as long as only the marks move."""
        chart, density = self.chart, self.devicePixelRatio()
        if self._printed.isNull() or self._printed.devicePixelRatio() != density:
            self._printed = QPixmap(self.size() * density)
            self._printed.setDevicePixelRatio(density)
            self._printed.fill(QColor(self.theme.paper))
            with QPainter(self._printed) as painter:
                paint(painter, chart.shapes(), self.height())
        return self._printed

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.theme.paper))
            if self.scene is None:
                return
            painter.setOpacity(1 if self.is_current else 0.4)
            painter.drawPixmap(0, 0, self._backdrop())
            if not self.is_current:
                return
            paint(painter, marking.shapes(self.chart, self.scene), self.height())
            if self.hasFocus():
                painter.setPen(QPen(QColor(self.theme.accent), 1.5))
                painter.drawEllipse(self.pixel(self.scene.marks.handles[self._active].at), 11, 11)

    def _distance(self, handle: Handle, spot: Point) -> float:
        if handle.along is None:
            return math.dist(self.chart.spot(on_chart(handle.at)), spot)
        start, end = (np.array(self.chart.spot(point)) for point in handle.along)
        share = np.clip((spot - start) @ (end - start) / ((end - start) @ (end - start)), 0, 1)
        return math.dist(start + share * (end - start), spot)

    def _handle_at(self, spot: Point) -> int | None:
        """Pins come before the edge that runs through them."""
        handles = self.scene.marks.handles if self.scene else ()
        return next((index for index, handle in enumerate(handles) if self._distance(handle, spot) <= _REACH), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.scene is None or event.button() != Qt.MouseButton.LeftButton:
            return
        spot, handles = self._spot(event), self.scene.marks.handles
        if (held := self._handle_at(spot)) is not None:
            x, y = self.chart.spot(on_chart(handles[held].at))
            self._active, self._offset, self._start = held, (x - spot[0], y - spot[1]), spot
            self.update()
        elif Box(*spot, 2 * _REACH, 2 * _REACH).touches(self.chart.area):  # a click fetches the nearest marker
            pins = [index for index, handle in enumerate(handles) if handle.along is None]
            self._active, self._offset = min(pins, key=lambda at: self._distance(handles[at], spot)), (0, 0)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, y = self._spot(event)
        if self.scene is None or self._offset is None:
            is_over = self._handle_at((x, y)) is not None
            self.setCursor(Qt.CursorShape.OpenHandCursor if is_over else Qt.CursorShape.ArrowCursor)
            return
        self.setCursor(Qt.CursorShape.ClosedHandCursor)
        if self._start is not None and math.dist(self._start, (x, y)) > _SET_OUT:
            self._upright, self._start = abs(y - self._start[1]) > abs(x - self._start[0]), None
        to, handle = (
            self.chart.point((x + self._offset[0], y + self._offset[1])),
            self.scene.marks.handles[self._active],
        )
        self.dragged.emit(stepping.dragged(self.scene.reading, handle, to, upright=self._upright))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._offset = self._start = self._upright = None
        self.mouseMoveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.scene is not None and key in _ARROWS:
            way, upright = _ARROWS[key]
            stride = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.nudged.emit(self.scene.marks.handles[self._active], way * stride, upright)
        elif self.scene is not None and key == Qt.Key.Key_Space:
            self._active = (self._active + 1) % len(self.scene.marks.handles)
            self.update()
        else:
            super().keyPressEvent(event)
