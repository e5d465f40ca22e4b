"""The user's work: a table and what was asked of it, with its history and its results kept up to date."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Protocol

from desktop.document import editing
from desktop.document.answers import answer_given, has_answer
from desktop.document.corrections import Correction, with_correction
from desktop.document.state import Cancelled, Computed, DataOrigin, Item, Origin, State, compute, inputs_of
from nonparam_core.cells.table import Table
from nonparam_core.meaning.roles import Role
from nonparam_core.requests.newer import carried_over, with_roles_of, with_round
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request, with_fix, with_names
from nonparam_core.tables.appending import Appended

MOST_UNDONE = 50


class Step(NamedTuple):
    what: str
    """As the Edit menu says it after "Undo"."""
    state: State


class Runner(Protocol):
    """Computes results, at once or in the background. Work that is started under a key replaces the earlier."""

    def start(self, key: int, work: Callable[[], AnyOutcome], finish: Callable[[Computed], None]) -> None: ...

    def drop(self, key: int) -> None: ...


class Event:
    """Tells its listeners that something has happened."""

    def __init__(self) -> None:
        self._listeners: list[Callable[[], object]] = []

    def connect(self, listener: Callable[[], object]) -> None:
        self._listeners.append(listener)

    def emit(self) -> None:
        for listener in self._listeners:
            listener()


class Document:
    def __init__(self, runner: Runner) -> None:
        self.changed, self.result_changed = Event(), Event()
        self._runner = runner
        self._keys = itertools.count(1)
        self._inputs: dict[int, object] = {}
        self.results: dict[int, Computed] = {}
        """Only those that belong to the present state. An analysis that is absent is being computed."""
        self.state = self.saved = State()
        self.past: list[Step] = []
        self.future: list[Step] = []
        self.report: Path | None = None
        self.generation = 0
        """Counts the times that everything was replaced."""
        self._unanswered: set[int] = set()
        """The new analyses, which may still take over an answer from the others."""

    @property
    def table(self) -> Table:
        return self.state.table

    @property
    def source(self) -> DataOrigin:
        return self.state.source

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

    @property
    def failures(self) -> list[Exception]:
        return [one for one in self.results.values() if isinstance(one, Exception) and not isinstance(one, Cancelled)]

    # Replacing everything

    def start(
        self,
        table: Table,
        source: DataOrigin,
        items: Sequence[Item] = (),
        report: Path | None = None,
        about: Mapping[str, str] | None = None,
    ) -> None:
        self.generation += 1
        self.report, self.past, self.future = report, [], []
        self.saved = State(table, {next(self._keys): item for item in items}, about or {}, source=source)
        self._enter(self.saved)

    def mark_saved(self, state: State, report: Path) -> None:
        self.saved, self.report = state, report
        self.changed.emit()

    def mark_recovered(self) -> None:
        """Work that was restored after a crash is in no file."""
        self.saved, self.state = State(), replace(self.state, is_edited=True)
        self.changed.emit()

    # Steps that can be undone

    def set_table(self, what: str, table: Table) -> None:
        """An edit of the cells, the rows or the columns."""
        self._step(what, replace(self.state, table=editing.apart_from_source(table), is_edited=True))

    def set_data(self, what: str, table: Table, source: DataOrigin) -> None:
        """Put a table that was just read under the present analyses. What the user said of its columns still holds."""
        table = with_roles_of(self.table, table)
        self._step(what, replace(self.state, table=table, source=source, is_edited=False))

    def correct(self, correction: Correction) -> None:
        self._step("correction", replace(self.state, table=with_correction(self.table, correction)))

    def set_role(self, place: int, role: Role, *, as_dates: bool = False) -> None:
        table = editing.with_role(self.table, place, role, as_dates=as_dates)
        self._step("change of role", replace(self.state, table=table))

    def set_about(self, about: Mapping[str, str]) -> None:
        if about != self.state.about:
            self._step("title and notes", replace(self.state, about=about))

    def use_newer(self, table: Table, source: DataOrigin) -> None:
        """Every analysis goes on with the columns of the same headings."""
        table = with_roles_of(self.table, table)
        items = self._with_each_request(lambda request: carried_over(request, self.table, table))
        self._step("newer data", State(table, items, self.state.about, earlier=self.table, source=source))

    def add_round(self, table: Table) -> Appended:
        """Its rows go under the present ones. Those stand in no file then, but in the report."""
        added = with_round(self.table, table, self.state.requests.values())
        state = State(added.table, self.state.items, self.state.about, earlier=self.table, added=added, is_edited=True)
        self._step("new round", state)
        return added

    def rename_column(self, place: int, name: str) -> None:
        table = editing.apart_from_source(editing.renamed(self.table, place, name))
        new = {old.name: table.columns[place].name for old in self.table.columns[place : place + 1]}
        items = self._with_each_request(lambda request: with_names(request, new))
        self._step("renaming", replace(self.state, table=table, items=items, is_edited=True))

    def add(self, item: Item) -> int:
        key = next(self._keys)
        self._unanswered.add(key)
        self._step("new analysis", replace(self.state, items={**self.state.items, key: item}))
        return key

    def update(self, key: int, request: Request) -> None:
        if self.state.items.get(key, request) != request:
            self._step("change of options", replace(self.state, items={**self.state.items, key: request}))

    def remove(self, key: int) -> None:
        items = {other: item for other, item in self.state.items.items() if other != key}
        self._step("removal", replace(self.state, items=items))

    def _with_each_request(self, change: Callable[[Request], Request]) -> dict[int, Item]:
        return {**self.state.items, **{key: change(request) for key, request in self.state.requests.items()}}

    # The history

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def _travel(self, towards: list[Step], behind: list[Step]) -> None:
        if towards:
            what, state = towards.pop()
            behind.append(Step(what, self.state))
            self._enter(state)

    def _step(self, what: str, state: State) -> None:
        self.past, self.future = [*self.past, Step(what, self.state)][-MOST_UNDONE:], []
        self._enter(state)

    # Results

    def _enter(self, state: State) -> None:
        self.state = state
        inputs = {key: inputs_of(state, request) for key, request in state.requests.items()}
        before, self._inputs = self._inputs, inputs
        for key in before.keys() - inputs.keys():
            self._runner.drop(key)
            self.results.pop(key, None)
        for key in inputs:
            if inputs[key] != before.get(key):
                self._start(key)
        self.changed.emit()

    def run_again(self, key: int) -> None:
        self._start(key)
        self.result_changed.emit()

    def _start(self, key: int) -> None:
        state = self.state

        def finish(result: Computed) -> None:
            if not self._takes_over_an_answer(key, result):
                self.results[key] = result
                self.result_changed.emit()

        self.results.pop(key, None)
        self._runner.start(key, lambda: compute(state, state.requests[key]), finish)

    def _takes_over_an_answer(self, key: int, result: Computed) -> bool:
        """A question that was answered for another analysis is not put again. Once taken back, an answer stays so."""
        requests = self.state.requests
        if has_answer(requests[key]):
            self._unanswered.discard(key)
        if key not in self._unanswered or isinstance(result, Exception):
            return False
        if (fix := answer_given(result.warnings, list(requests.values()))) is None:
            return False
        self._unanswered.discard(key)
        self._enter(replace(self.state, items={**self.state.items, key: with_fix(requests[key], fix)}))
        return True
