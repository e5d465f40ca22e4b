"""Putting saved requests to newer data."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from nonparam_core.catalog.model import Check, Status
from nonparam_core.cells.labels import EXACT, cell_key
from nonparam_core.cells.table import Column, Table, plain_heading
from nonparam_core.cells.units import split_heading
from nonparam_core.cells.values import listed
from nonparam_core.errors import InputError, NonparamError
from nonparam_core.requests.preparing import Preparer
from nonparam_core.requests.request import Request, column_names, with_names
from nonparam_core.tables.recoding import as_dates


def _twin(name: str, new: Table) -> Column | None:
    """By heading alone: a letter would silently name another column. The unit in a heading may have changed."""
    for key in (str, plain_heading, lambda heading: plain_heading(split_heading(heading)[0])):
        if len(found := [column for column in new.columns if key(column.name) == key(name)]) == 1:
            return found[0]
    return None


def carried_over(request: Request, old: Table | None, new: Table) -> Request:
    """The request in the headings of the newer table."""
    names = {name: old.column(name).name if old else name for name in (*column_names(request), *request.scales)}
    twins = {name: _twin(heading, new) for name, heading in names.items()}
    if absent := [names[name] for name, twin in twins.items() if twin is None]:
        present = listed([column.name for column in new.columns], 20)
        raise InputError(f'{new.source or "The newer data"} has no column "{absent[0]}". Its columns are: {present}.')
    return with_names(request, {name: twin.name for name, twin in twins.items() if twin})


def with_roles_of(old: Table | None, new: Table) -> Table:
    """What the user said of the old columns holds for their twins."""
    changed = {}
    for column in old.columns if old else ():
        if column.role and (twin := _twin(column.name, new)):
            are_dates = column.kind == "date" and twin.kind == "number"
            changed[twin.name] = replace(as_dates(twin) if are_dates else twin, role=column.role)
    return replace(new, columns=tuple(changed.get(column.name, column) for column in new.columns))


def _series(request: Request, own: Table, table: Table) -> dict[tuple[float | str, ...], str]:
    with suppress(NonparamError):
        keys = [labels for labels, _ in Preparer(table, carried_over(request, own, table)).splits]
        return {tuple(cell_key(label, exact=request.labels == EXACT) for label in key): " / ".join(key) for key in keys}
    return {}


def series_changes(request: Request, old: Table | None, new: Table) -> tuple[Check, ...]:
    """Which series are new, and which are missing, for a request to the newer table."""
    if not request.by or old is None:
        return ()
    before, after = _series(request, new, old), _series(request, new, new)
    changes = (
        ("New series", Status.NOTE, "Not in the earlier data", [after[key] for key in after if key not in before]),
        (
            "Missing series",
            Status.WARNING,
            "Only in the earlier data",
            [before[key] for key in before if key not in after],
        ),
    )
    return tuple(
        Check(title, status, f"{text}: {listed(names, 30)}.") for title, status, text, names in changes if names
    )
