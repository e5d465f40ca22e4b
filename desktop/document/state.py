"""The user's work at one moment, and how an analysis of it is computed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from desktop.charts.nomograms import NomogramQuestion
from desktop.document.arrangement import still_needed
from desktop.document.editing import EMPTY
from desktop.reports.record import NomogramReading
from nonparam_core.catalog.model import Dataset
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError, NonparamError
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.news import with_news
from nonparam_core.requests.performing import AnyOutcome, perform
from nonparam_core.requests.request import Request, column_names
from nonparam_core.requests.series import Outcomes
from nonparam_core.tables.appending import Appended

Item = Request | NomogramQuestion
Computed = AnyOutcome | Exception


class Origin(NamedTuple):
    content: Path | str
    """A file, or pasted text."""
    options: ReadOptions


DataOrigin = Origin | Dataset | None


class Cancelled(NonparamError):
    """Stands in the place of a result that the user did not wait for."""


@dataclass(frozen=True, eq=False)
class State:
    table: Table = EMPTY
    items: Mapping[int, Item] = field(default_factory=dict)
    """By a key that stays the same while an analysis is changed."""

    about: Mapping[str, str] = field(default_factory=dict)
    """The report's title, author and notes."""

    earlier: Table | None = None
    """The table that newer data replaced, or were added to."""

    added: Appended | None = None
    """What became of the rows of a new round."""

    source: DataOrigin = None
    is_edited: bool = False
    """Whether the table holds something that reading its source again would lose."""

    @property
    def requests(self) -> dict[int, Request]:
        return {key: item for key, item in self.items.items() if isinstance(item, Request)}


def compute(state: State, request: Request) -> AnyOutcome:
    """Names must match in full here: a deleted column named "B" must not turn into the column with that letter."""
    table = state.table
    present = {column.name for column in table.columns}
    if gone := [name for name in column_names(request) if name not in present]:
        raise InputError(f'The column "{gone[0]}" is no longer in the data. Choose another in the options.')
    if needed := still_needed(request):
        raise InputError(needed)
    outcome = perform(table if table.columns else None, request)
    if state.earlier and column_names(request):
        outcome = with_news(outcome, request, table, state.earlier, state.added)
    if isinstance(outcome, Outcomes):
        # Here, and not while the window waits.
        _ = outcome.shown_table, outcome.counts, outcome.sentence, outcome.checks
    return outcome


def inputs_of(state: State, request: Request) -> object:
    """All that a result depends on, so that an edit elsewhere does not compute it again."""
    names = set(column_names(request))
    # Whole numbers in another column may be the codes of subjects, or flags.
    heeded = [
        c
        for c in state.table.columns
        if c.name in names or traits(c).role is not Role.MEASUREMENT or traits(c).are_whole
    ]
    return replace(request, figure={}), heeded if names else [], state.table.notes, state.table.warnings, state.earlier


class ReportParts(NamedTuple):
    table: Table | None
    analyses: list[tuple[Request, AnyOutcome]]
    readings: list[NomogramReading]


def report_parts(state: State, known: Mapping[int, Computed]) -> ReportParts:
    """What is not yet computed is computed now. What failed is left out."""
    analyses, readings = [], []
    for key, item in state.items.items():
        if not isinstance(item, Request):
            readings.append(NomogramReading(item.name, item.values))
        elif (result := known.get(key)) is None or isinstance(result, Cancelled):
            analyses.append((item, compute(state, item)))
        elif not isinstance(result, Exception):
            analyses.append((item, result))
    return ReportParts(state.table if state.table.columns else None, analyses, readings)
