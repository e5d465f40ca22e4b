"""The one way in: a request put to a table."""

from __future__ import annotations

from nonparam_core import catalog
from nonparam_core.cells.table import Table
from nonparam_core.requests.answering import answered
from nonparam_core.requests.outcome import Listed, Outcome, run
from nonparam_core.requests.preparing import Preparer
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import Outcomes, for_every_series, summed_up

AnyOutcome = Outcome | Outcomes


def perform_one(table: Table | None, request: Request) -> Outcome:
    if not any(request.columns.values()):
        return run(catalog.find(request.analysis), request.options)
    preparer = Preparer(table, request)
    return answered(preparer, preparer.prepare(preparer.splits[0])).complete()


def perform(table: Table | None, request: Request) -> AnyOutcome:
    return for_every_series(table, request) if request.is_for_each else perform_one(table, request)


def table_of(outcome: AnyOutcome) -> Listed:
    """A row for each series, also where there is only one."""
    return (Outcomes(outcome.analysis, (), [summed_up(outcome)]) if isinstance(outcome, Outcome) else outcome).table
