"""The grid of cells: read-only for a preview, and with typing, pasting and a menu for the user's data."""

from collections.abc import Callable, Collection
from functools import partial
from itertools import chain
from typing import Any

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QInputDialog, QMenu, QTableView, QWidget

from desktop.document import editing
from desktop.document.captions import ROLES, kind_line
from desktop.document.document import Document
from desktop.document.profile import profile
from desktop.ui import prompts
from desktop.ui.data.clipboard import Copied, joined_cells, put_cells, split_cells, system_decimal
from desktop.ui.data.model import RIGHT, GridModel
from desktop.ui.data.painting import PADDING, Headings, paint_cells, selected_blocks
from desktop.ui.jobs import Job, Jobs
from nonparam_core import catalog
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import cell_text, listed
from nonparam_core.errors import InputError, NonparamError
from nonparam_core.meaning.roles import Role
from nonparam_core.requests.request import depends_on_row_order

_QUICK_CELLS = 20_000


class CellView(QTableView):
    def __init__(self, name: str, *, editable: bool = False) -> None:
        super().__init__()
        self.cells = GridModel(self, editable=editable)
        self.setAccessibleName(name)
        self.setHorizontalHeader(Headings(self.cells))
        self.setModel(self.cells)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.ensurePolished()
        numbers = self.verticalHeader()
        numbers.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        numbers.setDefaultSectionSize(self.fontMetrics().height() + 10)
        numbers.setDefaultAlignment(RIGHT)
        numbers.setHighlightSections(False)

    @property
    def table(self) -> Table:
        return self.cells.table

    def show_table(self, table: Table) -> None:
        before = self.table
        self.cells.show_table(table)
        known = [(column.name, kind_line(before, column)) for column in before.columns]
        for place, column in enumerate(table.columns):
            if known[place : place + 1] != [(column.name, kind_line(table, column))]:
                self.setColumnWidth(place, self._width_for(column))
        digits = len(str(table.rows[-1] + 40)) if len(table.rows) else 2
        self.verticalHeader().setFixedWidth(self.fontMetrics().horizontalAdvance("0" * digits) + 22)
        for view in (self, self.horizontalHeader(), self.verticalHeader()):
            view.viewport().update()

    def mark(self, names: Collection[str]) -> None:
        """Tint the columns that are in use."""
        self.cells.marked = {place for place, column in enumerate(self.table.columns) if column.name in names}
        self.horizontalHeader().viewport().update()
        self.viewport().update()

    def scroll_to_marked(self) -> None:
        self.horizontalScrollBar().setValue(self.horizontalHeader().sectionPosition(min(self.cells.marked, default=0)))

    def paintEvent(self, event: QPaintEvent) -> None:
        paint_cells(self, self.cells, event.rect())

    def _width_for(self, column: Column) -> int:
        measure = self.fontMetrics().horizontalAdvance
        texts = [kind_line(self.table, column), *(cell_text(cell, column.kind) for cell in column.cells[:30])]
        return min(max(round(measure(column.name) * 1.18), *map(measure, texts), 60) + 2 * PADDING + 8, 280)


class DataGrid(CellView):
    """Every change goes through the document, and so can be undone."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__("Data", editable=True)
        self._document, self._jobs = document, jobs
        self._run_from: int | None = None
        """The column in which a run of Tabs began."""
        self._has_named = False
        """Whether this row's typing went into the headings, which leaves the row itself to be filled."""
        self.setTabKeyNavigation(True)
        self.pressed.connect(self._end_run)
        self.cells.typed.connect(self._take_typed)
        self.horizontalHeader().sectionDoubleClicked.connect(self.rename)
        for part in (self, self.horizontalHeader(), self.verticalHeader()):
            part.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            part.customContextMenuRequested.connect(lambda point, part=part: self._pop_up(part, point))
        self.menu = QMenu("&Data", self)
        self.menu.addAction("Re&name column…", lambda: self.rename(max(self.currentIndex().column(), 0)))
        roles = self.menu.addMenu("This column &holds")
        for role, text in ROLES.items():
            roles.addAction(text, partial(self.set_role, role))
        roles.insertAction(
            roles.actions()[2],
            roles.addAction("Dates, as serial numbers", partial(self.set_role, Role.TIME, as_dates=True)),
        )
        self.menu.addAction("Sort from &low to high", partial(self.sort_rows, falling=False))
        self.menu.addAction("Sort from high t&o low", partial(self.sort_rows, falling=True))
        self.menu.addSeparator()
        self.menu.addAction("&Insert rows", self.insert_rows)
        self.menu.addAction("Insert colu&mns", self.insert_columns)
        self.menu.addAction("Delete &rows", self.delete_rows)
        self.menu.addAction("Delete &columns", self.delete_columns)
        self.menu.addAction("&Swap rows and columns", self.turn)
        self.menu.addSeparator()
        self.menu.addAction("Next &unreadable cell", self.next_unreadable).setShortcut("F8")

    def _run(self, title: str, cells: int, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        """Work on few cells is done at once, so that the next key already finds it done."""
        if cells > _QUICK_CELLS:
            self._jobs.start(title, Job(title, lambda _: work(), done, partial(prompts.show_error, self)))
            return
        try:
            done(work())
        except NonparamError as error:
            prompts.show_error(self, error)

    def _change(self, what: str, change: Callable[[], Table]) -> None:
        self._run(what, 0, change, partial(self._document.set_table, what))

    def _pop_up(self, part: QWidget, point: QPoint) -> None:
        if part is self.horizontalHeader() and (place := self.columnAt(point.x())) not in self.selected_spans():
            self.selectColumn(place)
        at = self.rowAt(point.y())
        if part is self.verticalHeader() and not any(one.top() <= at <= one.bottom() for one in selected_blocks(self)):
            self.selectRow(at)
        self.menu.popup(part.mapToGlobal(point) if part is not self else self.viewport().mapToGlobal(point))

    def selected_spans(self) -> dict[int, list[range]]:
        """The selected rows of each column, as far as the data go."""
        spans: dict[int, list[range]] = {}
        for block in selected_blocks(self):
            for place in range(block.left(), min(block.right() + 1, len(self.table.columns))):
                spans.setdefault(place, []).append(range(block.top(), min(block.bottom() + 1, len(self.table.rows))))
        return spans

    def whole_columns(self) -> list[str]:
        """The names of the columns that are selected from top to bottom."""
        everything = range(len(self.table.rows))
        return [self.table.columns[place].name for place, spans in self.selected_spans().items() if everything in spans]

    def copy(self) -> None:
        """Whole columns go with their headings."""
        spans = self.selected_spans()
        columns = [self.table.columns[place] for place in sorted(spans)]
        rows = sorted(set().union(*{span for ranges in spans.values() for span in ranges}))
        headings = [[column.name for column in columns]] if self.whole_columns() and rows[1:] else []

        def join() -> Copied:
            return joined_cells(chain(headings, zip(*(editing.portable(one, rows) for one in columns), strict=True)))

        if rows:
            self._run("Copying", len(rows) * len(columns), join, put_cells)

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self, text: str, corner: tuple[int, int] | None = None) -> None:
        top, left = corner or min(((block.top(), block.left()) for block in selected_blocks(self)), default=(0, 0))
        table = self.table

        def take(new: Table) -> None:
            if self.table is not table:
                raise InputError("The table changed while the cells were being read. Please paste them again.")
            self._document.set_table("paste", new)

        size = text.count("\t") + text.count("\n")
        self._run("Pasting", size, lambda: editing.pasted(table, top, left, split_cells(text), system_decimal()), take)

    def clear_cells(self) -> None:
        if any(span for spans in self.selected_spans().values() for span in spans):
            self._change("clearing", lambda: editing.cleared(self.table, self.selected_spans()))

    def _take_typed(self, at: int, place: int, text: str) -> None:
        if editing.is_heading(self.table, at, place, text):
            self._has_named = True
            self._run("renaming", 0, partial(self._document.rename_column, place, text), lambda _: None)
        else:
            self._change("typing", lambda: editing.typed(self.table, at, place, text))

    def insert_rows(self) -> None:
        """As many as are selected, above them."""
        for span in [span for spans in self.selected_spans().values() for span in spans if span][:1]:
            count = 1 if self.whole_columns() else len(span)
            self._change("new rows", partial(editing.with_rows_inserted, self.table, span.start, count))

    def insert_columns(self) -> None:
        if places := self.selected_spans():
            count = len(places) if self.whole_columns() else 1
            self._change("new columns", lambda: editing.with_columns_inserted(self.table, min(places), count))

    def _current_place(self) -> int | None:
        place = self.currentIndex().column()
        return place if 0 <= place < len(self.table.columns) and len(self.table.rows) else None

    def set_role(self, role: Role, *, as_dates: bool = False) -> None:
        if (place := self._current_place()) is not None and not (as_dates and self.table.columns[place].kind == "text"):
            self._document.set_role(place, role, as_dates=as_dates)

    def sort_rows(self, *, falling: bool) -> None:
        if (place := self._current_place()) is None:
            return
        requests = self._document.state.requests.values()
        if titles := [catalog.find(one.analysis).title for one in requests if depends_on_row_order(one)]:
            text = f"The order of the rows stands for time in: {listed(titles)}. Give it a column of times first."
            if not prompts.ask(self, "Sorting will change a result.", text, "Sort anyway"):
                return
        self._change("sorting", lambda: editing.sorted_by(self.table, place, falling=falling))

    def delete_rows(self) -> None:
        if spans := [span for ranges in self.selected_spans().values() for span in ranges if span]:
            self._change("deleting rows", lambda: editing.without_rows(self.table, spans))

    def delete_columns(self) -> None:
        if places := self.selected_spans():
            self._change("deleting columns", lambda: editing.without_columns(self.table, places))

    def turn(self) -> None:
        if self.table.columns and len(self.table.rows):
            self._change("swap", lambda: editing.turned(self.table))

    def rename(self, place: int) -> None:
        old = self.table.columns[place].name if place < len(self.table.columns) else ""
        name, accepted = QInputDialog.getText(self, "Rename column", "Name of the column:", text=old)
        if accepted and name != old:
            try:
                self._document.rename_column(place, name)
            except NonparamError as error:
                prompts.show_error(self, error)

    def next_unreadable(self) -> None:
        here = (self.currentIndex().column(), self.currentIndex().row())
        faults = [(place, at) for place, column in enumerate(self.table.columns) for at in profile(column).unreadable]
        if faults:
            place, at = next((fault for fault in faults if fault > here), faults[0])
            self.setCurrentIndex(self.cells.index(at, place))
            self.setFocus()

    def go_to_start(self) -> None:
        self.setCurrentIndex(self.cells.index(0, 0))
        self.scrollTo(self.currentIndex())

    def finish_typing(self) -> None:
        if self.state() == self.State.EditingState and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def _end_run(self) -> None:
        self._run_from, self._has_named = None, False

    def _step_down(self) -> None:
        """Back to where a run of Tabs began, as in Excel."""
        here = self.currentIndex()
        below = here.sibling(
            here.row() + (not self._has_named), here.column() if self._run_from is None else self._run_from
        )
        self._end_run()
        if below.isValid():
            self.setCurrentIndex(below)

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        if action not in (self.CursorAction.MoveNext, self.CursorAction.MovePrevious):
            self._end_run()
        elif self._run_from is None and action == self.CursorAction.MoveNext and self.currentIndex().isValid():
            self._run_from = self.currentIndex().column()
        return super().moveCursor(action, modifiers)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Enter
            self._step_down()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_cells()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.state() != self.State.EditingState:
            self._step_down()
        elif event.key() == Qt.Key.Key_F6:  # Tab stays within the cells
            QWidget.focusNextPrevChild(self.window(), True)
        else:
            super().keyPressEvent(event)
