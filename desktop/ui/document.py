"""The user's work: a table and what was asked of it, with its history and its results kept up to date."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from desktop.charts.nomograms import Reading
from desktop.document import editing
from desktop.document.arrangement import still_needed
from desktop.ui.jobs import Job, Jobs
from nonparam_core.catalog.model import Dataset
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError, NonparamError
from nonparam_core.meaning.roles import Role, traits
from nonparam_core.requests.newer import carried_over, series_changes, with_roles_of
from nonparam_core.requests.performing import AnyOutcome, perform
from nonparam_core.requests.request import Request, column_names, with_names
from nonparam_core.requests.series import Outcomes

MOST_UNDONE = 50
Item = Request | Reading


class Origin(NamedTuple):
    content: Path | str
    """A file, or pasted text."""
    options: ReadOptions


Source = Origin | Dataset | None


class Cancelled(NonparamError):
    """Stands in the place of a result that the user did not wait for."""


@dataclass(frozen=True, eq=False)
class State:
    table: Table = editing.EMPTY
    items: Mapping[int, Item] = field(default_factory=dict)
    """By a key that stays the same while an analysis is changed."""

    about: Mapping[str, str] = field(default_factory=dict)
    """The report's title, author and notes."""

    earlier: Table | None = None
    """The table that newer data replaced."""


def compute(state: State, request: Request) -> AnyOutcome:
    """Names must match in full here: a deleted column named "B" must not turn into the column with that letter."""
    table = state.table
    present = {column.name for column in table.columns}
    if gone := [name for name in column_names(request) if name not in present]:
        raise InputError(f'The column "{gone[0]}" is no longer in the data. Choose another in the options.')
    if needed := still_needed(request):
        raise InputError(needed)
    outcome = perform(table if table.columns else None, request)
    if isinstance(outcome, Outcomes):
        outcome = replace(outcome, more_checks=series_changes(request, state.earlier, table))
        _ = outcome.table, outcome.sentence, outcome.checks  # here, and not while the window waits
    return outcome


class Document(QObject):
    changed = Signal()
    result_changed = Signal(int)

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._jobs = jobs
        self._keys = itertools.count(1)
        self._inputs: dict[int, object] = {}
        self.results: dict[int, AnyOutcome | Exception] = {}
        """Only those that belong to the present state. An analysis that is absent is being computed."""
        self.state = self.saved = State()
        self.past: list[tuple[str, State]] = []
        self.future: list[tuple[str, State]] = []
        self.source: Source = None
        self.report: Path | None = None
        self.generation = 0
        """Counts the times that everything was replaced."""

    @property
    def table(self) -> Table:
        return self.state.table

    @property
    def is_from_file(self) -> bool:
        return isinstance(self.source, Origin) and isinstance(self.source.content, Path)

    @property
    def title(self) -> str:
        is_pasted = isinstance(self.source, Origin) and not self.is_from_file
        return "Pasted data" if is_pasted else self.table.source or "Your data"

    @property
    def is_unsaved(self) -> bool:
        return self.state is not self.saved and bool(self.state.items or self.table.columns)

    def start(
        self,
        table: Table,
        source: Source,
        items: Sequence[Item] = (),
        report: Path | None = None,
        about: Mapping[str, str] | None = None,
    ) -> None:
        """Replace everything."""
        self.generation += 1
        self.source, self.report, self.past, self.future = source, report, [], []
        self.saved = State(table, {next(self._keys): item for item in items}, about or {})
        self._enter(self.saved)

    def mark_saved(self, state: State, report: Path) -> None:
        self.saved, self.report = state, report
        self.changed.emit()

    def set_table(self, what: str, table: Table) -> None:
        self._step(what, replace(self.state, table=table))

    def set_about(self, about: Mapping[str, str]) -> None:
        if about != self.state.about:
            self._step("title and notes", replace(self.state, about=about))

    def use_newer(self, table: Table) -> None:
        """Every analysis goes on with the columns of the same headings."""
        table = with_roles_of(self.table, table)
        items = {
            key: carried_over(one, self.table, table) if isinstance(one, Request) else one
            for key, one in self.state.items.items()
        }
        self._step("newer data", replace(self.state, table=table, items=items, earlier=self.table))

    def rename_column(self, place: int, name: str) -> None:
        table = editing.renamed(self.table, place, name)
        new = {old.name: table.columns[place].name for old in self.table.columns[place : place + 1]}
        items = {
            key: with_names(one, new) if isinstance(one, Request) else one for key, one in self.state.items.items()
        }
        self._step("renaming", replace(self.state, table=table, items=items))

    def add(self, item: Item) -> int:
        key = next(self._keys)
        self._step("new analysis", replace(self.state, items={**self.state.items, key: item}))
        return key

    def update(self, key: int, request: Request) -> None:
        if self.state.items.get(key, request) != request:
            self._step("change of options", replace(self.state, items={**self.state.items, key: request}))

    def remove(self, key: int) -> None:
        items = {other: item for other, item in self.state.items.items() if other != key}
        self._step("removal", replace(self.state, items=items))

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def _travel(self, towards: list[tuple[str, State]], behind: list[tuple[str, State]]) -> None:
        if towards:
            what, state = towards.pop()
            behind.append((what, self.state))
            self._enter(state)

    def _step(self, what: str, state: State) -> None:
        self.past, self.future = [*self.past, (what, self.state)][-MOST_UNDONE:], []
        self._enter(state)

    def _enter(self, state: State) -> None:
        self.state = state
        inputs = {key: self._inputs_of(one) for key, one in state.items.items() if isinstance(one, Request)}
        before, self._inputs = self._inputs, inputs
        for key in before.keys() - inputs.keys():
            self._jobs.drop(key)
            self.results.pop(key, None)
        for key in inputs:
            if inputs[key] != before.get(key):
                self._start(key)
        self.changed.emit()

    def _inputs_of(self, request: Request) -> object:
        """All that a result depends on, so that an edit elsewhere does not compute it again."""
        names = set(column_names(request))
        heeded = [c for c in self.table.columns if c.name in names or traits(c).role is not Role.MEASUREMENT]
        return replace(request, figure={}), heeded if names else [], self.table.notes, self.state.earlier

    def run_again(self, key: int) -> None:
        self._start(key)
        self.result_changed.emit(key)

    def _start(self, key: int) -> None:
        state, request = self.state, self.state.items[key]
        assert isinstance(request, Request)

        def finish(result: AnyOutcome | Exception) -> None:
            self.results[key] = result
            self.result_changed.emit(key)

        self.results.pop(key, None)
        stopped = Cancelled("You cancelled this computation.")
        job = Job("Computing", lambda _: compute(state, request), finish, finish, lambda: finish(stopped))
        self._jobs.start(key, job)
