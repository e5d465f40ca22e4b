"""Putting saved requests to newer data."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from nonparam_core import catalog
from nonparam_core.catalog.model import Check, Kind, Status
from nonparam_core.cells.labels import EXACT, cell_key
from nonparam_core.cells.table import Column, Table, plain_heading
from nonparam_core.cells.units import measure_of, split_heading
from nonparam_core.cells.values import cell_text, counted, listed, numbers_of
from nonparam_core.errors import InputError, NonparamError
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.preparing import Preparer
from nonparam_core.requests.request import GROUPS, Request, column_names, value_arguments, with_names
from nonparam_core.tables.appending import Appended, appended
from nonparam_core.tables.filters import COMPARISONS
from nonparam_core.tables.recoding import as_dates

_AMOUNTS = (Kind.NUMBER, Kind.NUMBERS, Kind.COLUMN_OR_NUMBER)


def twin_of(name: str, new: Table) -> Column | None:
    """By heading alone: a letter would silently name another column. The unit in a heading may have changed."""
    for key in (str, plain_heading, lambda heading: plain_heading(split_heading(heading)[0])):
        if len(found := [column for column in new.columns if key(column.name) == key(name)]) == 1:
            return found[0]
    return None


def carried_over(request: Request, old: Table | None, new: Table) -> Request:
    """The request in the headings of the newer table, and with its own numbers still meaning the same."""
    renamed = in_headings_of(request, old, new)
    return _in_the_old_units(request, old, renamed, new) if old and _has_own_numbers(request) else renamed


def in_headings_of(request: Request, old: Table | None, new: Table) -> Request:
    names = {name: old.column(name).name if old else name for name in (*column_names(request), *request.scales)}
    twins = {name: twin_of(heading, new) for name, heading in names.items()}
    if absent := [names[name] for name, twin in twins.items() if twin is None]:
        present = listed([column.name for column in new.columns], 20)
        raise InputError(f'{new.source or "The newer data"} has no column "{absent[0]}". Its columns are: {present}.')
    return with_names(request, {name: twin.name for name, twin in twins.items() if twin})


def _has_own_numbers(request: Request) -> bool:
    """Whether the user gave a number that may be in the unit of the values, such as a standard."""
    kinds = {
        argument.name: argument.kind for argument in catalog.find(request.analysis).arguments if not argument.is_date
    }
    has_options = any(kinds.get(name) in _AMOUNTS and value is not None for name, value in request.options.items())
    has_options |= any(not standard.unit for standard in request.standards)
    return bool(request.each or any(request.columns.values())) and (has_options or bool(_numbers_for_cells(request)))


def _numbers_for_cells(request: Request) -> list[str]:
    """Those that meet the cells before any unit is converted."""
    values = {
        name for one in value_arguments(catalog.find(request.analysis)) for name in request.columns.get(one.name, ())
    }
    tests = [str(rule) for rule in request.filters if rule.column in values and rule.operator in COMPARISONS]
    return tests + [f'"{text}" stands for {number:g}' for text, number in request.meanings.items() if number]


def _units(table: Table, request: Request) -> dict[tuple[object, ...], str]:
    """Of each column of values in each series that can be read."""
    found: dict[tuple[object, ...], str] = {}
    with suppress(NonparamError):
        preparer = Preparer(
            table, replace(request, filters=tuple(one for one in request.filters if one.operator not in COMPARISONS))
        )
        for series in preparer.splits:
            with suppress(NonparamError):
                key = [cell_key(split_heading(label)[0]) for label in series.labels]
                found |= {
                    (at, *key): unit for at, unit in enumerate(one.unit for one in preparer.values(series)) if unit
                }
    return found


def _in_the_old_units(request: Request, old: Table, renamed: Request, new: Table) -> Request:
    """A standard of 6 mg/L must not become one of 6 µg/L, so the newer values are converted back."""
    before, after = _units(old, request), _units(new, renamed)
    changed = {
        key: unit for key, unit in after.items() if key in before and measure_of(unit) != measure_of(before[key])
    }
    if not changed:
        return renamed
    wanted: dict[str, str] = {}
    for unit in before.values():
        wanted.setdefault(measure_of(unit).quantity, unit)
    for key, unit in changed.items():
        opening = f"The unit has changed from {before[key]} to {unit}"
        if numbers := _numbers_for_cells(request):
            raise InputError(
                f"{opening}, but it was said in the old unit that {numbers[0]}. Change or remove that first."
            )
        if measure_of(wanted.get(measure_of(unit).quantity, "")) != measure_of(before[key]):
            raise InputError(f"{opening}, so the numbers that you gave no longer fit. Start a new analysis.")
    return replace(renamed, in_unit=tuple(wanted.values()))


def with_roles_of(old: Table | None, new: Table) -> Table:
    """What the user said of the old columns holds for their twins. So does what served the values there."""
    if old is None:
        return new
    served = [{name for one in own.values for name in own.companions(one).names} for own in map(understand, (old, new))]
    changed = {}
    for column in old.columns:
        if (twin := twin_of(column.name, new)) is None:
            continue
        has_lapsed = column.name in served[0] and twin.name not in served[1] and twin.kind != "empty"
        if role := column.role or (understand(old).role(column) if has_lapsed else ""):
            are_dates = column.kind == "date" and twin.kind == "number"
            changed[twin.name] = replace(as_dates(twin) if are_dates else twin, role=str(role))
    return replace(new, columns=tuple(changed.get(column.name, column) for column in new.columns)) if changed else new


def _series(request: Request, own: Table, table: Table) -> dict[tuple[float | str, ...], str]:
    with suppress(NonparamError):
        keys = [labels for labels, _ in Preparer(table, in_headings_of(request, own, table)).splits]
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


def with_round(old: Table, new: Table, requests: Iterable[Request]) -> Appended:
    """The old table with the rows of a new round under it."""
    twins = {column.name: twin.name for column in old.columns if (twin := twin_of(column.name, new))}
    kinds = (Kind.LABELS, Kind.LABELS_OR_NUMBER)
    labels = [
        old.column(name).name
        for request in requests
        for key, names in {**request.columns, "": request.by}.items()
        for name in names
        if key in ("", GROUPS)
        or any(one.name == key and one.kind in kinds for one in catalog.find(request.analysis).arguments)
    ]
    return appended(old, new, twins, labels)


def lost_history(old: Table, new: Table) -> str:
    """A sentence if replacing the old table by the new would drop earlier dates, and else nothing."""
    time = understand(old).time
    if time is None or not traits(time).is_calendar or (twin := twin_of(time.name, new)) is None:
        return ""
    before, after = (np.unique(np.floor(numbers_of(column.cells))) for column in (time, twin))
    before = before[~np.isnan(before)]
    if not len(lost := np.setdiff1d(before, after)):
        return ""
    kind = "number" if traits(time).holds_years else "date"
    span = " to ".join(dict.fromkeys(cell_text(float(end), kind) for end in (lost[0], lost[-1])))
    return (
        f"{new.source or 'The newer table'} lacks {len(lost):,} of the {counted(len(before), 'earlier date')} ({span})."
    )
