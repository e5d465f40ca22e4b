"""A result's table of groups, pairs or suspects."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from desktop.ui.data.clipboard import copy_cells
from desktop.ui.data.model import LEFT, RIGHT, TOP, Index
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style
from nonparam_core.requests.outcome import Listed

_ROWS_IN_VIEW = 12


class _Model(QAbstractTableModel):
    def __init__(self, listed: Listed, parent: QTableView) -> None:
        super().__init__(parent)
        self.listed = listed

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.listed.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.listed.columns)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if self.listed.columns[column][1] is Style.TEXT else RIGHT

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return words.shown(self.listed.rows[index.row()][index.column()], self.listed.columns[index.column()][1])
        return self._alignment(index.column()) if role == Qt.ItemDataRole.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            heading = self.listed.columns[section][0]
            middle = min(
                (at for at, sign in enumerate(heading) if sign == " "),
                default=0,
                key=lambda at: abs(2 * at - len(heading)),
            )
            return f"{heading[:middle]}\n{heading[middle + 1 :]}" if middle and len(heading) > 10 else heading
        return self._alignment(section) if role == Qt.ItemDataRole.TextAlignmentRole else None


class ListingView(QTableView):
    def __init__(self, listed: Listed) -> None:
        super().__init__()
        self._listed = listed
        self.setProperty("role", "listing")
        self.setAccessibleName(listed.title)
        self.setModel(_Model(listed, self))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.ensurePolished()
        self.resizeColumnsToContents()
        self._widths = [min(self.columnWidth(at) + 6, 260) for at in range(len(listed.columns))]

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Share out spare width, and be as tall as the rows need."""
        spare = self.viewport().width() - sum(self._widths)
        for at, width in enumerate(self._widths):
            self.setColumnWidth(at, width + max(spare, 0) // len(self._widths))
        body = min(len(self._listed.rows), _ROWS_IN_VIEW) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + body + bar + 2)
        super().resizeEvent(event)

    def copy(self) -> None:
        lines = [[heading for heading, _ in self._listed.columns], *self._listed.rows]
        copy_cells(lines)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
