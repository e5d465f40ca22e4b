"""A table as Qt's grid sees it. Only the cells in view are ever asked for."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from desktop.document.captions import kind_line
from desktop.document.editing import EMPTY
from desktop.document.profile import profile
from desktop.ui.widgets import tip
from nonparam_core.cells.table import Table
from nonparam_core.cells.text import Meaning
from nonparam_core.cells.values import cell_text

Index = QModelIndex | QPersistentModelIndex
TOP = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

_DISPLAY, _EDIT = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole
_TOOLTIP, _DESCRIPTION = Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.AccessibleDescriptionRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_FAULTS = {
    Meaning.AMBIGUOUS: "This has two readings. Type numbers without thousands separators, and dates as 2024-03-31.",
    Meaning.ERROR: "An error value. Correct or clear it.",
}
_TEXT_FAULT = "This is not a number. Correct it, or say what it means in the options of an analysis."


class GridModel(QAbstractTableModel):
    typed = Signal(int, int, str)

    def __init__(self, parent: QObject, *, editable: bool) -> None:
        super().__init__(parent)
        self.table, self._editable = EMPTY, editable
        self.marked: set[int] = set()
        self._height, self._width = self._size(EMPTY)

    def _size(self, table: Table) -> tuple[int, int]:
        """With room to type beyond the data."""
        height, width = len(table.rows), len(table.columns)
        return (height + 40, max(width + 3, 12)) if self._editable else (height, width)

    def show_table(self, table: Table) -> None:
        """Grows and shrinks in place, as a reset would lose the user's position."""
        self.table = table
        height, width = self._size(table)
        if height != self._height:
            first, last = min(height, self._height), max(height, self._height) - 1
            grows = height > self._height
            (self.beginInsertRows if grows else self.beginRemoveRows)(TOP, first, last)
            self._height = height
            (self.endInsertRows if grows else self.endRemoveRows)()
        if width != self._width:
            first, last = min(width, self._width), max(width, self._width) - 1
            grows = width > self._width
            (self.beginInsertColumns if grows else self.beginRemoveColumns)(TOP, first, last)
            self._width = width
            (self.endInsertColumns if grows else self.endRemoveColumns)()

    def rowCount(self, parent: Index = TOP) -> int:
        return self._height

    def columnCount(self, parent: Index = TOP) -> int:
        return self._width

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if self._editable else _READ_ONLY

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        at, place = index.row(), index.column()
        if place >= len(self.table.columns) or at >= len(self.table.rows):
            return None
        column = self.table.columns[place]
        if role in (_DISPLAY, _EDIT):
            return cell_text(column.cells[at], column.kind)
        if role in (_TOOLTIP, _DESCRIPTION) and (fault := profile(column).unreadable.get(at)):
            return _FAULTS.get(fault.meaning, _TEXT_FAULT)
        return None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if value != (self.data(index) or ""):
            self.typed.emit(index.row(), index.column(), value)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TOOLTIP):
            return None
        if orientation == Qt.Orientation.Vertical:
            rows = self.table.rows
            beyond = (int(rows[-1]) if len(rows) else 1) + section - len(rows) + 1
            return str(rows[section] if section < len(rows) else beyond) if role == _DISPLAY else None
        if section >= len(self.table.columns):
            return "" if role == _DISPLAY else "Double-click to name a new column."
        column = self.table.columns[section]
        if role == _DISPLAY:
            return f"{column.name}\n{kind_line(self.table, column)}"
        return tip("\n".join((f"{column.name} (column {column.letter})", *column.notes)))
