"""Some rows of the data, shown in the place of the whole grid."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from desktop.document.excerpt import Excerpt
from desktop.ui.data.grid import CellView
from desktop.ui.data.model import Index
from desktop.ui.widgets import button, frame, label, row, stack


class ExcerptView(QWidget):
    closed = Signal()
    cell_wanted = Signal(int, str)
    """A position in the whole table, and the name of a column."""

    def __init__(self) -> None:
        super().__init__()
        self._excerpt: Excerpt | None = None
        self._title, self._caption, self.grid = label(role="strong"), label(role="hint"), CellView("Some rows")
        self.grid.activated.connect(self._go_to)
        heading = row(self._title, button("Show all rows", self.closed.emit, "link"))
        heading.setStretch(0, 1)
        self.setLayout(
            stack(frame(stack(heading, self._caption, spacing=0, margin=10), "answer"), self.grid, spacing=6)
        )
        self.hide()

    def show_excerpt(self, title: str, excerpt: Excerpt, marked: Sequence[str]) -> None:
        self._excerpt = excerpt
        self._title.setText(title)
        self._caption.setText(excerpt.caption)
        self.grid.show_table(excerpt.table)
        self.grid.mark(marked)
        self.grid.scrollTo(self.grid.cells.index(0, 0))
        self.show()
        self.grid.setFocus()

    def _go_to(self, cell: Index) -> None:
        if self._excerpt is not None:
            self.cell_wanted.emit(int(self._excerpt.positions[cell.row()]), self.grid.table.columns[cell.column()].name)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.closed.emit()
