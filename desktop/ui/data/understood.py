"""What was understood of the table, above the grid. Each line opens a menu that corrects it."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QMenu, QPushButton, QSizePolicy

from desktop.document.corrections import UnderstoodLine, lines_understood
from desktop.document.document import Document
from desktop.document.state import Origin
from desktop.ui import theme
from desktop.ui.jobs import Job, Jobs
from desktop.ui.widgets import clear, order_tabs, tip
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import counted

_DOWN = 3
_PADDING, _ARROW, _LONGEST = 10, 24, 600


class _LineButton(QPushButton):
    """The topic in a pale colour, and then as much of the text as fits."""

    def __init__(self, line: UnderstoodLine, topic_width: int, fill: Callable[[QMenu], object]) -> None:
        super().__init__()
        self._line, self._topic_width = line, topic_width
        self.setProperty("role", "finding")
        self.setAccessibleName(line.finding.topic)
        self.setAccessibleDescription(line.finding.text)
        self.setToolTip(tip(f"{line.finding.topic}: {line.finding.text}\n{line.evidence}".strip()))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAutoDefault(True)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        menu = QMenu(self)
        menu.setStyleSheet("QMenu { menu-scrollable: 1 }")
        menu.aboutToShow.connect(lambda: menu.isEmpty() and fill(menu))
        self.setMenu(menu)

    def sizeHint(self) -> QSize:
        text = min(self.fontMetrics().horizontalAdvance(self._line.finding.text), _LONGEST)
        return QSize(_PADDING + self._topic_width + text + _ARROW + 2, self.fontMetrics().height() + 10)

    def minimumSizeHint(self) -> QSize:
        return QSize(self._topic_width + 2 * _ARROW, self.sizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colours, finding, box = theme.colours(), self._line.finding, self.rect().adjusted(_PADDING, 0, -_ARROW, 0)
        with QPainter(self) as painter:
            painter.setPen(colours.muted)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, finding.topic)
            box.adjust(self._topic_width, 0, 0, 0)
            painter.setPen(colours.muted if self._line.is_empty else colours.accent)
            text = self.fontMetrics().elidedText(finding.text, Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)


class UnderstoodPanel(QFrame):
    rows_wanted = Signal(str, object, object)
    """A title, the rows' numbers in the source, and the columns to show first."""
    put_back_wanted = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__()
        self._document, self._jobs = document, jobs
        self._table: Table | None = None
        self._generation = 0
        self.setProperty("role", "card")
        self.setAccessibleName("How the table was understood")
        self._lines = QGridLayout(self)
        self._lines.setContentsMargins(4, 4, 4, 4)
        self._lines.setHorizontalSpacing(8)
        self._lines.setVerticalSpacing(0)
        for down in range(_DOWN):  # so that the grid does not jump when the lines arrive
            self._lines.setRowMinimumHeight(down, self.fontMetrics().height() + 10)

    def refresh(self) -> None:
        """The lines are worked out in the background, since a large table takes a while."""
        table = self._document.table
        self.setVisible(bool(table.columns and len(table.rows)))
        if table is self._table:
            return
        if self._generation != self._document.generation:
            clear(self._lines)
        self._table, self._generation = table, self._document.generation
        if self.isHidden():
            self._jobs.drop(self)
        else:
            self._jobs.start(self, Job("", lambda _: lines_understood(table), self._show, self._fail))

    def _fail(self, error: Exception) -> None:
        clear(self._lines)
        raise error

    def _show(self, lines: list[UnderstoodLine]) -> None:
        focused = [one.accessibleName() for one in self.findChildren(_LineButton) if one.hasFocus()]
        clear(self._lines)
        for at, line in enumerate(lines):
            across, down = divmod(at, _DOWN)
            topics = [one.finding.topic for one in lines[at - down : at - down + _DOWN]]
            width = max(map(self.fontMetrics().horizontalAdvance, topics)) + _PADDING
            made = _LineButton(line, width, partial(self._fill, line))
            self._lines.addWidget(made, down, across)
            if line.finding.topic in focused:
                made.setFocus()
        order_tabs(self)

    def _fill(self, line: UnderstoodLine, menu: QMenu) -> None:
        finding = line.finding
        if finding.rows:
            title, rows = f"{finding.topic}: {finding.text}", np.array(finding.rows)
            menu.addAction(
                f"Show {counted(len(rows), 'row')}", lambda: self.rows_wanted.emit(title, rows, finding.columns)
            )
            if line.can_put_back and isinstance(self._document.source, Origin):
                menu.addAction("Put the totals and hidden rows back in the table", self.put_back_wanted.emit)
            menu.addSeparator()
        menu.addAction(line.prompt).setEnabled(False)
        for correction in line.corrections:
            action = menu.addAction(correction.column.replace("&", "&&"), partial(self._document.correct, correction))
            action.setCheckable(True)
            action.setChecked(correction.is_ticked)
