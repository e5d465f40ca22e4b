"""The grid of verdicts, such as wells against substances."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QTableView

from desktop.charts.settings import TONES
from desktop.ui.data.clipboard import Shown, copy_table
from desktop.ui.data.model import TOP, Index
from desktop.ui.widgets import tip
from nonparam_core.requests.grades import GradeGrid
from nonparam_core.requests.series import Outcomes

_ROWS_IN_VIEW = 16


class _Model(QAbstractTableModel):
    def __init__(self, outcomes: Outcomes, grid: GradeGrid, parent: QTableView) -> None:
        super().__init__(parent)
        self._outcomes, self._grid = outcomes, grid

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self._grid.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self._grid.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if (cell := self._grid.cells.get((index.row(), index.column()))) is None:
            return None
        grade, series = cell[0], self._outcomes.series[cell[1]]
        shown: dict[int, Any] = {
            Qt.ItemDataRole.DisplayRole: self._grid.shown((index.row(), index.column()))
            + (" *" if series.warnings else ""),
            Qt.ItemDataRole.BackgroundRole: QColor(TONES[grade.tone]),
            Qt.ItemDataRole.ForegroundRole: QColor("#182230"),
            Qt.ItemDataRole.ToolTipRole: tip(f"{series.subject}\n{series.remarks}".strip()),
        }
        return shown.get(role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        names = self._grid.rows if orientation == Qt.Orientation.Vertical else self._grid.columns
        if role == Qt.ItemDataRole.ToolTipRole:
            return tip(names[section])
        return names[section] if role == Qt.ItemDataRole.DisplayRole else None


class GridView(QTableView):
    chosen = Signal(int)

    def __init__(self, outcomes: Outcomes, grid: GradeGrid) -> None:
        super().__init__()
        self._grid = grid
        self.setAccessibleName("The grid")
        self.setModel(_Model(outcomes, grid, self))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.ensurePolished()
        self.resizeColumnsToContents()
        self._widths = [self.columnWidth(at) for at in range(len(grid.columns))]
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)

    def _choose(self, index: Index) -> None:
        if cell := self._grid.cells.get((index.row(), index.column())):
            self.chosen.emit(cell[1])

    def resizeEvent(self, event: QResizeEvent) -> None:
        # Long names of rows must leave room for the verdicts.
        self.verticalHeader().setMaximumWidth(self.width() // 2)
        spare = self.viewport().width() - sum(self._widths)
        for at, width in enumerate(self._widths):
            self.setColumnWidth(at, width + max(spare, 0) // len(self._widths))
        body = min(len(self._grid.rows), _ROWS_IN_VIEW) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + body + bar + 4)
        super().resizeEvent(event)

    def copy(self) -> None:
        grid = self._grid
        cells = {
            place: Shown(grid.shown(place) if grid.values else grade.name, colour=TONES[grade.tone])
            for place, (grade, _) in grid.cells.items()
        }
        rows = [
            [Shown(row), *(cells.get((down, at), Shown("")) for at in range(len(grid.columns)))]
            for down, row in enumerate(grid.rows)
        ]
        copy_table([grid.corner, *grid.columns], rows)
