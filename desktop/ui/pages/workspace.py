"""The data by themselves, or beside the options and the result of one analysis."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget

from desktop.document.captions import table_line, unreadable_count
from desktop.document.document import Document
from desktop.document.examples import examples
from desktop.document.excerpt import excerpt_of, telling_columns
from desktop.document.state import Origin
from desktop.document.suggest import carried_over
from desktop.reports.formulas import formula_to_copy
from desktop.ui import prompts
from desktop.ui.data.excerpt_view import ExcerptView
from desktop.ui.data.finder import Finder
from desktop.ui.data.grid import DataGrid
from desktop.ui.data.understood import UnderstoodPanel
from desktop.ui.forms.form import RequestForm
from desktop.ui.formula_text import copy_formula
from desktop.ui.jobs import Job, Jobs
from desktop.ui.result.page import ResultPage
from desktop.ui.widgets import Sheet, button, card, frame, label, named, row, stack, tip
from nonparam_core import catalog
from nonparam_core.arrays import Ints
from nonparam_core.catalog.model import Dataset, Layout
from nonparam_core.requests.request import Request, column_names, example_request, with_fix


class Workspace(QSplitter):
    said = Signal(str)
    added = Signal(int)
    view_changed = Signal()
    """The grid has come into view, or gone out of it."""

    def __init__(
        self,
        document: Document,
        jobs: Jobs,
        ask: Callable[[], object],
        reread: Callable[[], object],
        use_newer: Callable[[], object],
    ) -> None:
        super().__init__()
        self._document, self._jobs = document, jobs
        self.key: int | None = None
        """The analysis in view."""
        self.grid, self.form, self.result = DataGrid(document, jobs), RequestForm(), ResultPage(jobs)
        self._name, self._size, self._notes = (
            label(role="title"),
            label(role="muted"),
            label(role="muted", selectable=True),
        )
        self._story, self._credit = label(selectable=True), label(role="hint")
        self._worked = button("Show it worked out", self._work_out)
        story = row(stack(self._story, self._credit), self._worked, spacing=16)
        story.setStretch(0, 1)
        self._story_card = card("", story, role="answer")
        self._faults = button("Next unreadable cell", self.grid.next_unreadable, "link")
        self._newer, self.finder = button("Use newer data…", use_newer), Finder(self.grid)
        self._reread = button("How it was read…", reread)
        heading = row(stack(self._name, self._size, spacing=0), self._faults, self._newer, self._reread)
        heading.addWidget(button("Ask a question", ask, "primary"))
        heading.setStretch(0, 1)
        self.understood, self._warnings = UnderstoodPanel(document, jobs), label(role="problem", selectable=True)
        self._heading = frame(stack(heading, self._story_card, self._notes, self._warnings, self.understood, spacing=8))
        self.excerpt, self._sizes_before = ExcerptView(), list[int]()
        self._data = stack(self._heading, self.finder, self.grid, self.excerpt, spacing=12)
        self._data.setStretch(2, 1)
        self._data.setStretch(3, 1)
        options = Sheet(margin=14)
        options.show_parts(self.form, None)
        self.tabs = QTabWidget(documentMode=True)
        named(self.tabs.tabBar(), "Options and data")
        # Or Tab would get stuck at the tab bar while that is hidden.
        self.tabs.setFocusProxy(None)  # type: ignore[arg-type]
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.addTab(options, "Options")
        self.tabs.addTab(frame(self._data), "Data")
        self._panel = frame(stack(self.tabs), "panel")
        self._panel.setMinimumWidth(320)
        self.result.setMinimumWidth(480)
        self.addWidget(self._panel)
        self.addWidget(self.result)
        self.setChildrenCollapsible(False)
        self.setHandleWidth(1)
        self.setStretchFactor(1, 1)
        self.setSizes([350, 700])
        self.form.edited.connect(self._update)
        self.tabs.currentChanged.connect(self.show_all_rows)
        self.tabs.currentChanged.connect(self._load_form)
        self.tabs.currentChanged.connect(self.view_changed)
        self.tabs.tabBarClicked.connect(lambda: QTimer.singleShot(0, self, self.grid.scroll_to_marked))
        self.result.said.connect(self.said)
        self.result.formula_wanted.connect(self.copy_formula)
        self.result.fix_wanted.connect(lambda fix: self._change(lambda request: with_fix(request, fix)))
        self.result.plot.figure_changed.connect(lambda saved: self._change(lambda old: replace(old, figure=saved)))
        self.result.rows_wanted.connect(self._show_rows)
        self.understood.rows_wanted.connect(self._show_rows)
        self.excerpt.closed.connect(self.show_all_rows)
        self.excerpt.cell_wanted.connect(self._go_to_cell)
        self.result.other_wanted.connect(self._try_other)
        self.result.again_wanted.connect(lambda: self.key is not None and document.run_again(self.key))
        document.changed.connect(self._refresh)
        document.result_changed.connect(self._show_result)
        self.show_analysis(None)

    @property
    def request(self) -> Request | None:
        item = None if self.key is None else self._document.state.items.get(self.key)
        return item if isinstance(item, Request) else None

    def show_analysis(self, key: int | None) -> None:
        """None shows the data alone."""
        self.form.flush()
        self.key = key
        self.show_all_rows()
        request = self.request
        self._heading.setVisible(request is None)
        self.result.setVisible(request is not None)
        self.tabs.tabBar().setVisible(request is not None)
        self._data.setContentsMargins(*((24, 18, 24, 18) if request is None else (0, 0, 0, 0)))
        if request is not None:
            analysis = catalog.find(request.analysis)
            self.result.begin(analysis)
            self.tabs.setTabVisible(1, analysis.layout is not Layout.NONE)
            self.form.load(self._document.table, request)
        else:
            self.tabs.setTabVisible(1, True)
        self.tabs.setCurrentIndex(int(request is None))
        self._refresh()
        if self.isVisible():
            (self.grid if request is None else self.result).setFocus()

    def _show_rows(self, title: str, rows: Ints, names: Sequence[str] = ()) -> None:
        """With the columns of the analysis in view first, or else with these."""
        self.tabs.setCurrentIndex(1)
        if self.request is not None:
            names = telling_columns(self._document.table, self.request)
            if self.excerpt.isHidden():  # the options' narrow panel would show a single column
                self._sizes_before = self.sizes()
                self.setSizes([max(self._sizes_before[0], self.width() // 2), self.width() // 2])
        self.grid.hide()
        self.excerpt.show_excerpt(title, excerpt_of(self._document.table, rows, names), names)
        self.view_changed.emit()

    def show_all_rows(self) -> None:
        if not self.excerpt.isHidden():
            self.grid.show()
            self.excerpt.hide()
            if self._sizes_before:
                self.setSizes(self._sizes_before)
            self._sizes_before = []
            self.grid.setFocus()
            self.view_changed.emit()

    def _go_to_cell(self, position: int, name: str) -> None:
        self.show_all_rows()
        cell = self.grid.cells.index(position, [column.name for column in self.grid.table.columns].index(name))
        self.grid.setCurrentIndex(cell)
        self.grid.scrollTo(cell, self.grid.ScrollHint.PositionAtCenter)

    def _update(self, request: Request) -> None:
        if self.key is not None:
            self._document.update(self.key, request)

    def _change(self, changed: Callable[[Request], Request]) -> None:
        self.form.flush()
        if self.request is not None:
            self._update(changed(self.request))

    def _refresh(self) -> None:
        if self.grid.table is not self._document.table:
            self.grid.show_table(self._document.table)
            self.show_all_rows()
        self.grid.mark(column_names(self.request) if self.request else ())
        self._describe()
        if self.request is None:
            self.understood.refresh()
        self._load_form()
        self._show_result()

    def _load_form(self) -> None:
        """Only if it changed from outside the form, which would otherwise lose the field that is being typed in."""
        request, table = self.request, self._document.table
        if request and replace(self.form.request, figure=request.figure) == request:
            self.form.form = self.form.form.with_request(request)
        if request and self.tabs.currentIndex() == 0 and (self.form.request != request or self.form.table is not table):
            self.form.load(table, request)

    def _show_result(self) -> None:
        if self.key is not None and self.request is not None:
            self.result.plot.show_settings(self.request.figure)
            self.result.show_result(self._document.results.get(self.key), self.request)

    def _describe(self) -> None:
        table, source = self._document.table, self._document.source
        self._name.setText(self._document.title)
        self._size.setText(table_line(table))
        self._faults.setVisible(bool(unreadable_count(table)))
        self._newer.setVisible(bool(table.columns and self._document.state.items) and not isinstance(source, Dataset))
        self._reread.setVisible(isinstance(source, Origin))
        notes = " ".join(table.notes)
        self._notes.setText(notes if len(notes) < 520 else f"{notes[:500]}…")
        self._notes.setToolTip(tip(notes) if len(notes) >= 520 else "")
        if isinstance(source, Dataset):
            self._story.setText(source.story)
            self._credit.setText(f"Source: {source.credit}")
        self._story_card.setVisible(isinstance(source, Dataset))
        self._notes.setVisible(bool(notes))
        self._warnings.setText(" ".join(table.warnings))
        self._warnings.setVisible(bool(table.warnings))

    def _work_out(self) -> None:
        _, analysis = examples()[self._document.title]
        self.added.emit(self._document.add(example_request(analysis)))

    def _try_other(self, name: str) -> None:
        if (request := self.request) is not None:
            self.added.emit(self._document.add(carried_over(request, catalog.find(name), self._document.table)))

    def copy_formula(self) -> None:
        table, request, outcome = self._document.table, self.request, self.result.outcome
        if request is None or outcome is None:
            return

        def copy(in_us_form: str) -> None:
            text, caution = copy_formula(in_us_form)
            has_no_place = request.columns and self._document.source is not None and not self._document.is_from_file
            self.said.emit(
                f"{caution} Copied {text}{', for data that begin in cell A1' if has_no_place else ''}".strip()
            )

        failed = partial(prompts.show_error, self)
        self._jobs.start(
            "formula", Job("Writing the formula", lambda _: formula_to_copy(table, request, outcome), copy, failed)
        )
