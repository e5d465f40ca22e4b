"""The one way in: a request put to a table."""

from nonparam_core import catalog
from nonparam_core.requests.outcome import Outcome, run
from nonparam_core.requests.preparing import prepare
from nonparam_core.requests.request import Request
from nonparam_core.tables.table import Table


def perform(table: Table | None, request: Request) -> Outcome:
    return run(catalog.find(request.analysis), prepare(table, request).given)
