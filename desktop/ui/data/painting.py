"""How the grid looks. Qt's own painting asks the model seven questions a cell, which is too slow from Python."""

from PySide6.QtCore import QItemSelectionRange, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen
from PySide6.QtWidgets import QHeaderView, QTableView

from desktop.document.captions import kind_line
from desktop.document.profile import profile
from desktop.ui import theme
from desktop.ui.data.model import LEFT, RIGHT, GridModel
from desktop.ui.theme import Colours
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text

PADDING = 7


def _write(painter: QPainter, box: QRect, side: Qt.AlignmentFlag, text: str, colour: str) -> None:
    painter.setPen(colour)
    painter.drawText(box, side, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, box.width()))


class Headings(QHeaderView):
    """Each column's name above its kind."""

    def __init__(self, model: GridModel) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._model = model
        self.setSectionsClickable(True)

    def sizeHint(self) -> QSize:
        return QSize(100, 2 * self.fontMetrics().height() + 14)

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        colours, columns = theme.colours(), self._model.table.columns
        painter.fillRect(rect, QColor(colours.line))
        marked = logicalIndex in self._model.marked
        painter.fillRect(rect.adjusted(0, 0, -1, -1), QColor(colours.tint if marked else colours.window))
        if logicalIndex >= len(columns):
            return
        column, font, half = columns[logicalIndex], self.font(), rect.height() // 2
        side, box = LEFT if column.kind == "text" else RIGHT, rect.adjusted(PADDING, 5, -PADDING - 1, -5)
        painter.setFont(font)
        kind_colour = colours.warning if profile(column).unreadable else colours.muted
        _write(painter, box.adjusted(0, half - 5, 0, 0), side, kind_line(self._model.table, column), kind_colour)
        font.setWeight(QFont.Weight.DemiBold)
        painter.setFont(font)
        _write(painter, box.adjusted(0, 0, 0, 5 - half), side, column.name, colours.text)


def _between(header: QHeaderView, start: int, end: int) -> range:
    """The rows or columns that lie between two pixels."""
    first, last = header.logicalIndexAt(start), header.logicalIndexAt(end)
    return range(header.count() if first < 0 else first, header.count() if last < 0 else last + 1)


def paint_cells(view: QTableView, model: GridModel, area: QRect) -> None:
    colours, table = theme.colours(), model.table
    rows = _between(view.verticalHeader(), area.top(), area.bottom())
    places = _between(view.horizontalHeader(), area.left(), area.right())
    if not rows or not places:
        return
    height, top = view.rowHeight(0), view.rowViewportPosition(rows[0])
    filled = range(rows.start, min(rows.stop, len(table.rows)))

    def box(place: int, span: range) -> QRect:
        down = top + (span.start - rows.start) * height
        return QRect(view.columnViewportPosition(place), down, view.columnWidth(place), len(span) * height)

    with QPainter(view.viewport()) as painter:
        for place in places:
            if place in model.marked:
                painter.fillRect(box(place, filled), colours.tint)
            for block in selected_blocks(view):
                if block.left() <= place <= block.right():
                    span = range(max(block.top(), rows.start), min(block.bottom() + 1, rows.stop))
                    painter.fillRect(box(place, span), colours.selection)
            if place < len(table.columns):
                _paint_column(painter, table.columns[place], filled, box(place, rows[:1]), colours)
            painter.fillRect(box(place, rows).adjusted(view.columnWidth(place) - 1, 0, 0, 0), colours.line)
        for number in range(1, len(rows) + 1):
            painter.fillRect(0, top + number * height - 1, box(places[-1], rows).right(), 1, colours.line)
        if view.hasFocus() and view.currentIndex().isValid():
            painter.setPen(QPen(QColor(colours.accent), 2))
            painter.drawRect(view.visualRect(view.currentIndex()).adjusted(1, 1, -1, -1))


def _paint_column(painter: QPainter, column: Column, rows: range, first: QRect, colours: Colours) -> None:
    unreadable, side = profile(column).unreadable, LEFT if column.kind == "text" else RIGHT
    box, step = first.adjusted(PADDING, 0, -PADDING - 1, -1), first.height()
    for at, cell in zip(rows, column.cells[rows.start : rows.stop], strict=True):
        colour = colours.muted if column.kind != "text" and isinstance(cell, str) else colours.text
        if at in unreadable:
            colour = colours.warning
            painter.fillRect(box.adjusted(2 - PADDING, 2, PADDING - 2, -2), colours.warning_tint)
        if text := cell_text(cell, column.kind):
            _write(painter, box, side, " ".join(text.split()), colour)
        box.translate(0, step)


def selected_blocks(view: QTableView) -> list[QItemSelectionRange]:
    selection = view.selectionModel().selection()
    return [selection.at(index) for index in range(selection.count())]
