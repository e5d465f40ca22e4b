"""Opening data and reports, and saving the work."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.charts.nomograms import NomogramQuestion
from desktop.document.document import Document
from desktop.document.editing import EMPTY
from desktop.document.profile import profiled
from desktop.document.state import DataOrigin, Item, Origin, State, report_parts
from desktop.files.saving import Old, clear_drafts
from desktop.files.seals import fingerprint
from desktop.reports.record import SavedWork
from desktop.ui import prompts
from desktop.ui.data.import_dialog import ImportDialog, read, tables_in
from desktop.ui.handing_in import may_leave_out_failed
from desktop.ui.jobs import Job, Jobs
from desktop.ui.recovery import Copy, Recovery
from desktop.ui.saving import ask_about_old, saving_job
from desktop.ui.widgets import Dialog, check_box, label
from nonparam_core.catalog.model import AnyAnalysis, Dataset
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import counted
from nonparam_core.errors import InputError
from nonparam_core.requests.newer import lost_history
from nonparam_core.requests.request import Request, column_names, example_request, from_dataset, with_names

_QUICK_BYTES = 2_000_000
"""Up to this size a file is searched for further tables at once; a larger one only in the reading dialog."""
_FEWEST_ROWS = 3
"""A smaller table is a caption or a legend, and no reason to ask which table is meant."""


class UnsavedWork(StrEnum):
    SAVE = "Save"
    DISCARD = "Don't save"


class NewerData(StrEnum):
    ADD = "Add it as a round"
    REPLACE = "Replace the data"


class _Opened(NamedTuple):
    table: Table
    items: tuple[Item, ...] = ()
    is_report: bool = False
    has_others: bool = False
    about: Mapping[str, str] | None = None
    fingerprint: str | None = None


def _by_heading(table: Table, request: Request) -> Request:
    """The command line may have saved columns by their letters."""
    return with_names(request, {name: table.column(name).name for name in (*column_names(request), *request.scales)})


def _saved(work: SavedWork) -> _Opened:
    table = work.table or EMPTY
    items: list[Item] = [_by_heading(table, request) for request in work.requests]
    items += [NomogramQuestion(name, dict(values)) for name, values in work.nomograms]
    return _Opened(table, tuple(items), is_report=True, about=work.about)


def _load(source: Path | str, options: ReadOptions, job: Job) -> _Opened:
    from desktop.reports.workbook import is_report, open_report

    if isinstance(source, Path) and is_report(source):
        clear_drafts(source.parent)
        seen = fingerprint(source)
        return _saved(open_report(source, job.progress))._replace(fingerprint=seen)
    table = read(source, options, job.progress)
    is_quick = options.table is None and isinstance(source, Path) and source.stat().st_size < _QUICK_BYTES
    found = tables_in(source, options, job.progress) if is_quick else []
    return _Opened(table, has_others=sum(one.height >= _FEWEST_ROWS for one in found) > 1)


def _load_newer(path: Path, old: Table, said: ReadOptions, job: Job) -> Table:
    """A question that a column leaves open is raised now, while it can be answered."""
    from desktop.files.newer import read_newer
    from desktop.reports.workbook import is_report, open_report

    if is_report(path):
        return open_report(path, job.progress).table or EMPTY
    table = read_newer(path, old, said, job.progress)
    for column in table.columns:
        if isinstance(column.doubt, AmbiguousFile) and getattr(said, column.doubt.field) is None:
            raise column.doubt
    return profiled(table)


def _write(path: Path, state: State, known: dict[int, Any], live: bool, old: Old, job: Job) -> Path | None:
    from desktop.reports.workbook import write_report

    table, analyses, readings = report_parts(state, known)
    return write_report(
        path, table, analyses, live_formulas=live, nomograms=readings, about=state.about, progress=job.progress, old=old
    )


class Files(QObject):
    opened = Signal()
    said = Signal(str)

    def __init__(self, window: QWidget, document: Document, jobs: Jobs) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs = window, document, jobs
        self._live_formulas = False
        self._written: Path | None = None
        """Only a report that was saved from here is saved again without asking where."""
        self._seen: dict[Path, str | None] = {}
        """The fingerprint that each report had when this window last opened or saved it."""
        self.recovery = Recovery(document, jobs)
        self.recovery.said.connect(self.said)

    def when_safe(self, go_on: Callable[[], object]) -> None:
        """Go on to something that drops the present work, unless the user wants it saved first or kept."""
        text = "A report holds the data and the analyses, and opens again as you left it."
        answer: UnsavedWork | None = UnsavedWork.DISCARD
        if self._document.is_unsaved:
            answer = prompts.ask(self._window, "Save your work first?", text, *UnsavedWork)
        if answer == UnsavedWork.SAVE:
            self.save(then=go_on)
        elif answer is not None:
            go_on()

    def when_edits_may_go(self, go_on: Callable[[], object]) -> None:
        """Go on to something that replaces the table but keeps the analyses, unless the user wants the edits kept."""
        text = "The cells that you edited here are not in the file. Undo brings them back."
        title = "Discard your edits to the data?"
        if not self._document.state.is_edited or prompts.ask(self._window, title, text, "Discard edits"):
            go_on()

    def _start(self, opened: _Opened, source: DataOrigin, report: Path | None = None) -> None:
        self._jobs.drop("open")
        self._written = None
        self._seen = {report.resolve(): opened.fingerprint} if report else {}
        self._document.start(opened.table, source, opened.items, report, opened.about)
        self.opened.emit()

    def _replace(self, opened: _Opened, source: DataOrigin, report: Path | None = None) -> None:
        """Asks only now, so that edits made while a large file loads are not lost."""
        if not opened.items and not self._document.table.columns and self._document.state.items:
            # A plan that was made before there were data stays beside them.
            self._document.set_data("opening", opened.table, source)
            self.opened.emit()
        else:
            self.when_safe(partial(self._start, opened, source, report))

    def restore(self, copy: Copy) -> None:
        """Take up the work of a window that did not close. It is unsaved, as it was then."""

        def start(work: SavedWork) -> None:
            readings = [NomogramQuestion(name, dict(values)) for name, values in work.nomograms]
            self._start(_Opened(work.table or EMPTY, (*work.requests, *readings), about=work.about), None)
            self._document.mark_recovered()

        self.recovery.restore(copy, start, partial(prompts.show_error, self._window))

    def new(self) -> None:
        self.when_safe(partial(self._start, _Opened(EMPTY), None))

    def open_example(self, dataset: Dataset | None, analysis: AnyAnalysis | None = None) -> None:
        items = (example_request(analysis),) if analysis else ()
        self._replace(_Opened(from_dataset(dataset) if dataset else EMPTY, items), dataset)

    def choose(self) -> None:
        if path := prompts.file_to_open(self._window):
            self.open(path)

    def choose_table(self, take: Callable[[Table, DataOrigin], object]) -> None:
        """Let the user pick and read another file. The open work stays as it is."""
        if path := prompts.file_to_open(self._window):
            self._read(path, ReadOptions(), lambda opened, source: take(opened.table, source))

    def use_newer(self, *, as_round: bool = False) -> None:
        """Repeat all the analyses on another file, which is read as the first was, or with its rows added."""
        if path := prompts.file_to_open(self._window):
            self._read_newer(path, ReadOptions(), as_round=as_round and bool(self._document.table.columns))

    def _read_newer(self, path: Path, said: ReadOptions, *, as_round: bool) -> None:
        def take(table: Table, *, as_round: bool) -> None:
            try:
                if as_round:
                    news = f"{counted(self._document.add_round(table).added, 'row')} from {table.source} were added."
                else:
                    self._document.use_newer(table, Origin(path, table.chosen))
                    news = f"The analyses now use {table.source}."
            except InputError as error:
                prompts.show_error(self._window, error)
                return
            self._written = None
            prompts.remember(path)
            self.said.emit(" ".join((news, *table.warnings, "Undo brings the earlier data back.")))

        def done(table: Table) -> None:
            answer: NewerData | None = NewerData.ADD if as_round else NewerData.REPLACE
            if not as_round and (lost := lost_history(self._document.table, table)):
                answer = prompts.ask(self._window, "Keep the earlier rounds?", lost, *NewerData)
            if answer == NewerData.ADD:
                take(table, as_round=True)
            elif answer is not None:
                self.when_edits_may_go(partial(take, table, as_round=False))

        def fail(error: Exception) -> None:
            if not isinstance(error, AmbiguousFile):
                prompts.show_error(self._window, error)
                return
            values = {choice.label: choice.value for choice in error.choices}
            if answer := prompts.ask(self._window, error.question, "", *values):
                self._read_newer(path, replace(said, **{error.field: values[answer]}), as_round=as_round)

        work = partial(_load_newer, path, self._document.table, said)
        self._jobs.start("open", Job(f"Opening {path.name}", work, done, fail))

    def open(self, source: Path | str, *, is_selection: bool = False) -> None:
        """A file, or text from the clipboard. A spreadsheet's selection is one table, in a file that will not last."""

        def take(opened: _Opened, origin: DataOrigin) -> None:
            self._replace(opened, origin, source if opened.is_report and isinstance(source, Path) else None)

        self._read(source, ReadOptions(table=0 if is_selection else None), take, lasts=not is_selection)

    def _read(
        self,
        source: Path | str,
        options: ReadOptions,
        take: Callable[[_Opened, DataOrigin], object],
        *,
        lasts: bool = True,
    ) -> None:
        def remember(*, keep: bool = True) -> None:
            if isinstance(source, Path) and lasts:
                prompts.remember(source, keep=keep)

        def take_table(table: Table, read_with: ReadOptions) -> None:
            remember()
            take(_Opened(table), Origin(source, read_with))

        def done(opened: _Opened) -> None:
            if opened.has_others:
                self._ask_how(source, options, take_table)
            else:
                remember()
                take(opened, None if opened.is_report else Origin(source, options))

        def fail(error: Exception) -> None:
            if isinstance(error, AmbiguousFile):
                self._ask_how(source, options, take_table)
            else:
                remember(keep=False)
                prompts.show_error(self._window, error)

        title = f"Opening {source.name}" if isinstance(source, Path) else "Reading the cells"
        self._jobs.start("open", Job(title, partial(_load, source, options), done, fail))

    def _ask_how(self, source: Path | str, options: ReadOptions, take: Callable[[Table, ReadOptions], None]) -> None:
        dialog = ImportDialog(self._window, self._jobs, source, options)
        dialog.settled.connect(take)
        dialog.open()

    def reread(self) -> None:
        """Read the same source another way. The analyses stay, and undo brings the old table back."""
        origin = self._document.source
        if not isinstance(origin, Origin):
            return

        def take(table: Table, options: ReadOptions) -> None:
            self.when_edits_may_go(
                partial(self._document.set_data, "reading again", table, Origin(origin.content, options))
            )

        self._ask_how(*origin, take)

    def put_back_rows(self) -> None:
        """Read the same source again, with its totals and its hidden rows."""
        origin = self._document.source
        if not isinstance(origin, Origin):
            return
        whole = Origin(origin.content, replace(origin.options, keep_totals=True, hidden_rows="include"))

        def take(table: Table) -> None:
            self.when_edits_may_go(partial(self._document.set_data, "putting rows back", table, whole))

        fail = partial(prompts.show_error, self._window)
        self._jobs.start("open", Job("Reading again", lambda job: read(*whole, job.progress), take, fail))

    def save(self, *, anew: bool = False, then: Callable[[], object] = lambda: None) -> None:
        document = self._document
        if not may_leave_out_failed(self._window, document):
            return
        if document.report is not None and document.report == self._written and not anew:
            self._save_to(document.report, then)
            return
        text = (
            "One Excel workbook with your data, results and plots. "
            "Anyone can open and print it, and Nonparam reopens it as your saved work."
        )
        dialog = Dialog(self._window, "Save a report", text, "Choose where to save…")
        live = check_box("Add live formulas beside the stored numbers", self._live_formulas)
        dialog.body.addWidget(live)
        dialog.body.addWidget(label("They recalculate where the Nonparam add-in is installed.", "hint"))
        dialog.accepted.connect(lambda: self._save_as(live.isChecked(), then))
        dialog.open()

    def _save_as(self, live_formulas: bool, then: Callable[[], object]) -> None:
        self._live_formulas, origin, report = live_formulas, self._document.source, self._document.report
        source = origin.content if isinstance(origin, Origin) else origin
        stem = source.stem if isinstance(source, Path) else source.title if isinstance(source, Dataset) else "Nonparam"
        path = prompts.file_to_save(
            self._window, "Save report", report.name if report else f"{stem} report.xlsx", (".xlsx",)
        )
        if path and isinstance(source, Path) and path.exists() and source.exists() and path.samefile(source):
            error = InputError(
                f"{path.name} holds your original data, which Nonparam never changes. Choose another name."
            )
            prompts.show_error(self._window, error)
        elif path:
            self._save_to(path, then)

    def _save_to(self, path: Path, then: Callable[[], object]) -> None:
        seen, place = self._seen, path.resolve()
        has_changed = place in seen and fingerprint(path) not in (seen[place], None)
        if (old := ask_about_old(self._window, path, has_changed=has_changed)) is None:
            return
        state, generation, known = self._document.state, self._document.generation, dict(self._document.results)

        def write(job: Job) -> Path | None:
            kept = _write(path, state, known, self._live_formulas, old, job)
            seen[place] = fingerprint(path)
            return kept

        def done() -> None:
            self._written = path
            prompts.remember(path)
            if self._document.generation == generation:
                self._document.mark_saved(state, path)
                if not self._document.is_unsaved:
                    then()

        self._jobs.start(path, saving_job(self._window, path, write, self.said.emit, done))
