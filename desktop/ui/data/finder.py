"""Finding a text among the cells."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from desktop.ui.data.grid import CellView
from desktop.ui.widgets import button, label, row, search_box
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import cell_text, is_blank


def places_of(table: Table, text: str) -> list[tuple[int, int]]:
    """The row and column of each cell that shows the text, whatever its capitals; row by row."""
    wanted, found = text.casefold(), []
    for place, column in enumerate(table.columns):
        hits = {
            cell
            for cell in set(column.cells)
            if not is_blank(cell) and wanted in cell_text(cell, column.kind).casefold()
        }
        found += [(at, place) for at, cell in enumerate(column.cells) if cell in hits] if hits else []
    return sorted(found)


class Finder(QWidget):
    def __init__(self, grid: CellView) -> None:
        super().__init__()
        self._grid, self._box, self._count = grid, search_box("Find in the data"), label(role="muted", wrap=False)
        self._known: tuple[Table | None, str, list[tuple[int, int]]] = (None, "", [])
        self._box.returnPressed.connect(self.find_next)
        self.setLayout(
            row(self._box, self._count, button("Find next", self.find_next), button("Close", self._end, "link"))
        )
        self.hide()

    def begin(self) -> None:
        self.show()
        self._box.setFocus()
        self._box.selectAll()

    def _end(self) -> None:
        self.hide()
        self._grid.setFocus()

    def find_next(self) -> None:
        table, text = self._grid.table, self._box.text().strip()
        if self._known[:2] != (table, text):
            self._known = table, text, places_of(table, text) if text else []
        places, here = self._known[2], (self._grid.currentIndex().row(), self._grid.currentIndex().column())
        at = next((number for number, place in enumerate(places) if place > here), 0)
        self._count.setText(f"{at + 1:,} of {len(places):,}" if places else "Not found")
        if places:
            self._grid.setCurrentIndex(self._grid.cells.index(*places[at]))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._end()
