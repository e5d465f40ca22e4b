"""A result's table of groups, pairs or suspects."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from desktop.ui.data.clipboard import as_shown, copy_table
from desktop.ui.data.model import LEFT, RIGHT, TOP, Index
from desktop.ui.widgets import tip
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style
from nonparam_core.requests.choosing import natural
from nonparam_core.requests.outcome import Listed

_ROWS_IN_VIEW, _LEAST_TEXT = 12, 125


class _Model(QAbstractTableModel):
    def __init__(self, listed: Listed, parent: QTableView) -> None:
        super().__init__(parent)
        self.listed, self.order = listed, list(range(len(listed.rows)))
        self._kept: Sequence[int] = range(len(listed.rows))
        self._sorting = -1, Qt.SortOrder.AscendingOrder

    def keep(self, positions: Sequence[int]) -> None:
        self._kept = positions
        self.sort(*self._sorting)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Numbers before texts, and empty cells last, in either direction."""
        rows, is_down = self.listed.rows, order == Qt.SortOrder.DescendingOrder
        self._sorting = column, order
        kinds: tuple[list[Any], ...] = ([], [], [])
        for at in self._kept if column >= 0 else ():
            value = rows[at][column]
            kinds[2 if value in (None, "") else isinstance(value, str)].append(
                (natural(value) if isinstance(value, str) else value, at)
            )
        self.beginResetModel()
        ordered = [sorted(kind, key=lambda pair: pair[0], reverse=is_down) for kind in kinds[:2]]
        self.order = [at for kind in (*ordered, kinds[2]) for _, at in kind] or list(self._kept)
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self.listed.columns)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return LEFT if self.listed.columns[column][1] is Style.TEXT else RIGHT

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        value, style = self.listed.rows[self.order[index.row()]][index.column()], self.listed.columns[index.column()][1]
        if role == Qt.ItemDataRole.DisplayRole:
            return "" if value is None else words.shown(value, style, 4)
        if role == Qt.ItemDataRole.ToolTipRole and isinstance(value, str) and len(value) > 12:
            return tip(value)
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
    chosen = Signal(int)
    """The position of a row in the listing, however it is sorted."""
    narrowed = Signal(bool)
    """Whether only some of the rows are shown."""

    def __init__(self, listed: Listed, *, choosing: bool = False, usual: Sequence[int] | None = None) -> None:
        """`usual` are the positions of the rows that are shown, in their order, if not simply all."""
        super().__init__()
        self._listed, self._model = listed, _Model(listed, self)
        self._usual = range(len(listed.rows)) if usual is None else usual
        self._model.keep(self._usual)
        self.setProperty("role", "listing")
        self.setAccessibleName(listed.title)
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(
            QTableView.SelectionMode.SingleSelection if choosing else QTableView.SelectionMode.NoSelection
        )
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.horizontalHeader().setSortIndicatorShown(False)  # its room would widen every column
        self.horizontalHeader().sortIndicatorChanged.connect(
            lambda: self.horizontalHeader().setSortIndicatorShown(True)
        )
        self.selectionModel().selectionChanged.connect(self._choose)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.ensurePolished()
        self.resizeColumnsToContents()
        self._widths = [min(self.columnWidth(at), 260) for at in range(len(listed.columns))]

    def _choose(self) -> None:
        for index in self.selectionModel().selectedRows():
            self.chosen.emit(self._model.order[index.row()])

    def show_only(self, positions: Sequence[int] | None) -> None:
        """None shows the usual rows again."""
        ranks = {position: rank for rank, position in enumerate(self._usual)}
        self._model.keep(
            self._usual if positions is None else sorted(positions, key=lambda at: ranks.get(at, len(ranks)))
        )
        self._fit()
        self.narrowed.emit(positions is not None)

    def choose(self, position: int) -> None:
        if position not in self._model.order:
            self.show_only(None)
        self.selectRow(self._model.order.index(position))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def _fit(self) -> None:
        """Share out spare width, or take what is lacking from long texts; and be as tall as the rows need."""
        spare = self.viewport().width() - sum(self._widths)
        gives = [
            max(w - _LEAST_TEXT, 0) * (style is Style.TEXT)
            for w, (_, style) in zip(self._widths, self._listed.columns, strict=True)
        ]
        can_fit = 0 < -spare <= sum(gives)
        for at, width in enumerate(self._widths):
            less = math.ceil(-spare * gives[at] / sum(gives)) if can_fit else 0
            self.setColumnWidth(at, width - less + max(spare, 0) // len(self._widths))
        body = min(len(self._model.order), _ROWS_IN_VIEW) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height() if spare < 0 and not can_fit else 0
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + body + bar + 2)

    def copy(self) -> None:
        headings, styles = zip(*self._listed.columns, strict=True)
        copy_table(headings, [list(map(as_shown, self._listed.rows[at], styles)) for at in self._model.order])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
