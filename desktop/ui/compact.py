"""The compact window that a spreadsheet's Analyse, Edit, Refresh and Nomograms open."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QWidget

from desktop.charts.nomograms import NomogramQuestion
from desktop.document.document import Document
from desktop.document.editing import EMPTY
from desktop.document.examples import example_data
from desktop.document.results import explain
from desktop.document.state import Item, Origin
from desktop.in_workbook.connection import HostConnection
from desktop.in_workbook.plan import Step
from desktop.in_workbook.snapshot import Snapshot
from desktop.in_workbook.task import InTheWay, Task
from desktop.ui import prompts, theme
from desktop.ui.computing import BackgroundRunner
from desktop.ui.data.import_dialog import ImportDialog, read
from desktop.ui.icons import app_icon
from desktop.ui.jobs import DRAWING, Job, Jobs
from desktop.ui.pages.wizard import Wizard
from desktop.ui.pages.workspace import Workspace
from desktop.ui.toast import Toast
from desktop.ui.widgets import Tile, button, check_box, frame, label, order_tabs, row, stack, tip
from excel_addin.calc.worker import take_over
from nonparam_core import catalog
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError
from nonparam_core.requests.request import Request

if TYPE_CHECKING:
    from desktop.ui.nomograms import NomogramPage

PUT = "Put in my workbook"
TAKE_ROWS, LEAVE_ROWS, NEW_SHEET = "Take them in", "Leave them out", "Write a new sheet"
_SIZE, _SIZE_OF_A_NOTE = (1000, 660), (460, 150)
_CHANGED = "The cells have changed meanwhile, so nothing was written. This is the result for them as they are now."


class CompactWindow(QMainWindow):
    def __init__(self, line: HostConnection, folder: Path) -> None:
        super().__init__()
        theme.apply(prompts.theme_choice())
        self.setWindowIcon(app_icon())
        self.setWindowTitle("Nonparam")
        self._line, self._folder = line, folder
        self.task: Task
        self.key: int | None = None
        self._is_refreshing = False
        """Whether the result goes to the workbook as soon as it is there."""
        self._is_outdated = False
        """Whether the cells have changed since they were last read with success."""
        self.jobs = Jobs(self)
        self.document = Document(BackgroundRunner(self.jobs))
        self.wizard = Wizard(self.document, self._sources)
        self.workspace = Workspace(self.document, self.jobs, self._ask, self._reread, self._fetch)
        self._note = label("Reading your cells…", "lead", selectable=True)
        self._close = button("Cancel", self.close)
        self._noting = frame(stack(self._note, None, row(None, self._close), margin=18))
        self.pages = QStackedWidget()
        self._place = label(role="muted")
        self.live = check_box("Live formulas", True)
        self.live.setToolTip(tip("They follow your cells, but need the add-in. Untick this for a workbook to hand on."))
        self._data = button("Your data", partial(self._show_analysis, None), "link")
        self._other = button("Another analysis", self._ask, "link")
        self._result = button("Back to the result", lambda: self._show_analysis(self.key), "link")
        self.put = button(PUT, self._put, "primary")
        foot = row(self._place, self._data, self._other, self._result, self.live, self.put, spacing=14, margin=10)
        foot.setStretch(0, 1)
        self._foot = frame(foot, "panel")
        self.setCentralWidget(frame(stack(self._noting, self.pages, self._foot, spacing=0)))
        self.toast = Toast(self, self.jobs)
        self._connect()
        self._say(self._note.text(), "Cancel")
        self._start("Reading your cells", line.listen, self._begin)

    def _connect(self) -> None:
        self.wizard.finished.connect(lambda request: self._show_analysis(self.document.add(request)))
        self.wizard.chart_wanted.connect(lambda name: self._show_reading(NomogramQuestion(name, {})))
        self.wizard.example_wanted.connect(self._tell_of_example)
        self.workspace.added.connect(self._show_analysis)
        self.workspace.said.connect(self.toast.say)
        self.workspace.result.chart_wanted.connect(self._explore)
        self.workspace.understood.put_back_wanted.connect(lambda: self._read(keep_totals=True, hidden_rows="include"))
        self.document.changed.connect(self._follow_document)
        self.document.result_changed.connect(self._follow_document)

    @cached_property
    def nomograms(self) -> NomogramPage:
        with DRAWING:
            from desktop.ui.nomograms import NomogramPage

        page = NomogramPage(PUT)
        page.set_dark(theme.is_dark())
        page.add_to_report.connect(self._put_reading)
        return page

    def _start(self, title: str, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        def deliver(result: Any) -> None:
            try:
                done(result)
            except InputError as refusal:
                self.fail(refusal)

        shown = "" if self.pages.isHidden() else title  # the small window says it itself
        self.jobs.start(self, Job(shown, lambda _: work(), deliver, self.fail, self._follow_document))
        self._follow_document()

    # What is in view

    def _say(self, text: str, leave: str = "Close") -> None:
        """The window as a small note."""
        self._note.setText(text)
        self._close.setText(leave)
        self.pages.hide()
        self._foot.hide()
        self._take_size(*_SIZE_OF_A_NOTE)

    def _take_size(self, width: int, height: int) -> None:
        room = self.screen().availableGeometry()
        self.resize(min(width, room.width()), min(height, room.height() - 32))
        self.move(room.center() - self.rect().center())

    def _go(self, page: QWidget) -> None:
        self._is_refreshing = False
        if self.pages.isHidden():
            self._noting.hide()
            self.pages.show()
            self._foot.show()
            self._take_size(*_SIZE)
        if self.pages.indexOf(page) < 0:
            self.pages.addWidget(page)
        self.pages.setCurrentWidget(page)
        page.setFocus()
        self._follow_document()
        order_tabs(self)

    def _ask(self) -> None:
        self.workspace.form.flush()
        self._go(self.wizard)
        self.wizard.begin(self.task.selected_names(self.document.table))

    def _show_analysis(self, key: int | None) -> None:
        """None shows the data, with what was understood of them."""
        self.key = self.key if key is None else key
        self.workspace.show_analysis(key)
        self._go(self.workspace)

    def _show_reading(self, reading: NomogramQuestion | None) -> None:
        self._go(self.nomograms)
        self.nomograms.set_table(self.document.table if self.document.table.columns else None)
        if reading:
            self.nomograms.show_reading(reading)

    def _explore(self) -> None:
        from desktop.charts.nomograms.from_outcome import reading_for

        shown = self.workspace.result.shown
        if reading := shown and reading_for(shown):
            self._show_reading(reading)
        else:
            self.toast.say("This result lies outside the nomograms.")

    def _sources(self) -> list[Tile]:
        text = "Close this window, click a cell of your table, and choose Analyse again."
        return [Tile("No cells were selected", text, self.close)]

    def _tell_of_example(self, name: str) -> None:
        dataset = example_data(catalog.find(name))
        self.toast.say(f'The Nonparam app has the example "{dataset.title}".' if dataset else "It needs no data.")

    def _follow_document(self) -> None:
        if self.document.state.is_edited:  # the result must be that of the workbook's cells
            self.document.undo()
            self.toast.say("Change the cells in your workbook. This window only reads them.")
            return
        result = None if self.key is None else self.document.results.get(self.key)
        is_free, page = self not in self.jobs.wanted, self.pages.currentWidget()
        is_on_result = page is self.workspace and self.workspace.key is not None
        self.put.setVisible(is_on_result)
        self.put.setEnabled(is_free and result is not None and not isinstance(result, Exception))
        self.live.setVisible(is_on_result or page not in (self.wizard, self.workspace))
        self._data.setVisible(bool(self.document.table.columns) and (is_on_result or page is self.wizard))
        self._other.setVisible(page is not self.wizard)
        self._result.setVisible(self.key is not None and not is_on_result)
        if self._is_refreshing and is_free and isinstance(result, Exception):
            self._show_analysis(self.key)
        elif self._is_refreshing and is_free and result is not None:
            self._put()

    # Reading the cells

    def _begin(self, snapshot: Snapshot) -> None:
        self.task = task = Task(snapshot, self._folder)
        self.live.setChecked(task.record.is_live if task.record else True)
        if snapshot.command == "refresh" and task.problem:
            self._say(task.problem)
            return
        if task.new_rows:
            answer = prompts.ask(self, task.new_rows, "Do they belong to the data?", TAKE_ROWS, LEAVE_ROWS)
            if answer is None:
                self.close()
                return
            task.takes_new_rows = answer == TAKE_ROWS
        self._read()

    def _read(self, **changes: Any) -> None:
        before = self.document.source
        options = replace(before.options, **changes) if isinstance(before, Origin) else None

        def work() -> tuple[Table | AmbiguousFile, Origin | None]:
            if self.task.data is None:
                return EMPTY, None
            origin = self.task.origin(options)
            try:
                return read(*origin, lambda _: None), origin
            except AmbiguousFile as question:
                return question, origin
            except InputError:
                if self.task.snapshot.command != "nomograms":  # a nomogram needs no data
                    raise
                return EMPTY, None

        def done(found: tuple[Table | AmbiguousFile, Origin | None]) -> None:
            table, origin = found
            if isinstance(table, Table):
                self._take(table, origin)
            elif origin:
                # Without an answer there is no table that belongs to the cells as they are now.
                self._ask_how(origin).rejected.connect(self.close)

        self._start("Reading your cells", work, done)

    def _ask_how(self, origin: Origin) -> ImportDialog:
        def take(table: Table, options: ReadOptions) -> None:
            self._take(table, origin._replace(options=options))

        self._is_refreshing = False
        dialog = ImportDialog(self, self.jobs, *origin, name=self.task.place)
        dialog.settled.connect(take)
        dialog.open()
        return dialog

    def _reread(self) -> None:
        if isinstance(self.document.source, Origin):
            self._ask_how(self.document.source)

    def _take(self, table: Table, origin: Origin | None) -> None:
        task, self._is_outdated = self.task, False
        target = f'. It rewrites the sheet "{task.snapshot.result.sheet}".' if task.snapshot.result else ""
        self._place.setText(task.problem or f"{f'Data: {task.place}' if task.place else 'No data'}{target}")
        if self.document.generation:
            self._is_refreshing = self.pages.isHidden()
            self.document.set_data("reading again", replace(table, source=task.place), origin)
            if self.pages.currentWidget() is self.wizard:
                self.wizard.refresh()
            return
        table, items = task.taken_up(table)
        self.document.start(table, origin, items)
        self._open(next(iter(self.document.state.items.items()), None))

    def _open(self, saved: tuple[int, Item] | None) -> None:
        command, (key, item) = self.task.snapshot.command, saved or (None, None)
        if command == "refresh":
            self._say("Refreshing the result…", "Cancel")
        if isinstance(item, Request) and command == "refresh":
            self.key, self._is_refreshing = key, True
            self._follow_document()
        elif isinstance(item, Request):
            self._show_analysis(key)
        elif item and command == "refresh":
            self._put_reading(item)
        elif item or command == "nomograms":
            self._show_reading(item)
        else:
            self._ask()

    def _fetch(self) -> None:
        self._start("Reading your cells", lambda: self._line.offer([]), partial(self._hear, None))

    # Writing

    def _put(self) -> None:
        self.workspace.form.flush()
        assert self.key is not None
        outcome, state = self.document.results.get(self.key), self.document.state
        if self._is_outdated:
            self._read()
        elif outcome is not None and not isinstance(outcome, Exception):
            request = state.requests[self.key]
            self._write(partial(self.task.plan_for, state.table, request, outcome, is_live=self.live.isChecked()))

    def _put_reading(self, reading: NomogramQuestion) -> None:
        if self not in self.jobs.wanted:
            self._write(partial(self.task.plan_for_reading, reading, is_live=self.live.isChecked()))

    def _write(self, plan: Callable[[], list[Step]]) -> None:
        def work() -> list[Step] | InTheWay:
            with DRAWING:
                try:
                    return plan()
                except InTheWay as obstacle:
                    return obstacle

        def offer(steps: list[Step] | InTheWay) -> None:
            if not isinstance(steps, InTheWay):
                # Without a title it cannot be cancelled: the spreadsheet's answer must be heard.
                self._start("", lambda: self._line.offer(steps), partial(self._hear, plan))
            elif prompts.ask(self, str(steps), "That sheet is left as it is.", NEW_SHEET):
                self.task.rewrites = False
                self._write(plan)
            elif self.pages.isHidden():
                self.close()
            else:
                self._follow_document()

        self._is_refreshing = False
        self._start("Preparing the sheet", work, offer)

    def _hear(self, plan: Callable[[], list[Step]] | None, snapshot: Snapshot | None) -> None:
        """A snapshot in place of a written plan says that the workbook is no longer as it was."""
        if snapshot is None:
            self.close()
            return
        if self.task.take(snapshot) or self._is_outdated:
            self._is_outdated = True
            if plan and not self.pages.isHidden():
                self.toast.say(_CHANGED)
            self._read()
        elif plan:
            self._write(plan)
        else:
            self.toast.say("The cells are as they were.")

    def fail(self, error: BaseException) -> None:
        self._is_refreshing = False
        if self.pages.isHidden():
            self._say(explain(error))
        else:
            prompts.show_error(self, error)
        self._follow_document()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.toast.keep_in_place()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._is_refreshing = False
        self.jobs.drop_all()
        self._line.close()


def main() -> int:
    line = HostConnection(take_over(0), take_over(1))
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Nonparam")
    sys.setswitchinterval(0.0002)
    with tempfile.TemporaryDirectory(prefix="Nonparam ", ignore_cleanup_errors=True) as folder:
        window = CompactWindow(line, Path(folder))
        sys.excepthook = lambda _kind, error, _trace: window.fail(error)
        window.show()
        window.activateWindow()
        return application.exec()


if __name__ == "__main__":
    sys.exit(main())
