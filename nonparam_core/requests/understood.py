"""How a table was understood, in a few lines for the user to check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.amounts import Amounts
from nonparam_core.cells.codes import combined
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.text import BELOW
from nonparam_core.cells.units import measure_of
from nonparam_core.cells.values import cell_text, counted, listed, numbers_of
from nonparam_core.errors import InputError
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.measuring import Measured, measured
from nonparam_core.tables.ledger import Ledger

VALUES, TIME, SERIES, NON_DETECTS, UNITS, SET_ASIDE = "Values", "Time", "Series", "Non-detects", "Units", "Set aside"
_MOST_READ = 60
"""Of a very wide table, only so many columns are looked at for their limits and units."""


class Finding(NamedTuple):
    topic: str
    text: str
    role: Role | None = None
    """A column that is given this role joins the finding. One that is given `Role.OTHER` leaves it."""
    columns: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    """Their numbers in the source. Totals and hidden rows are not in the table any more."""


def _measured(table: Table, column: Column) -> Measured:
    try:
        return measured(table, column, understand(table).companions(column), None, has_units=True)
    except InputError:  # a column that serves it has a question open
        return Measured(column)


def _units_in(values: Measured) -> list[str]:
    """The commonest first, each in one spelling."""
    names = [name or values.column.unit for name in (values.units.names if values.units else ("",))]
    times = Counter(values.units.codes.tolist() if values.units else [0])
    spellings = {measure_of(names[code]): names[code] for code, _ in reversed(times.most_common()) if names[code]}
    return list(dict.fromkeys(spellings[measure_of(names[code])] for code, _ in times.most_common() if names[code]))


def unit_of(table: Table, column: Column) -> str:
    """The unit of all its values, if they have just one."""
    is_values = understand(table).role(column) is Role.MEASUREMENT
    units = _units_in(_measured(table, column)) if is_values else [traits(column).unit]
    return units[0] if len(units) == 1 else ""


def findings(table: Table) -> list[Finding]:
    """One for each topic, always in the same order. Where there is nothing to say, it has no columns and no rows."""
    values = [_measured(table, column) for column in understand(table).values[:_MOST_READ]]
    return [
        _values(table),
        _time(table),
        _series(table),
        _non_detects(table, values),
        _units(table, values),
        _set_aside(table),
    ]


def _values(table: Table) -> Finding:
    understanding = understand(table)
    names = tuple(column.name for column in understanding.values or understanding.grades)
    known = f" (an export of {understanding.export.name})" if understanding.export else ""
    return Finding(VALUES, f"{listed(names, 4)}{known}" if names else "none found", Role.MEASUREMENT, names)


def _time(table: Table) -> Finding:
    if (time := understand(table).time) is None:
        return Finding(TIME, "none found", Role.TIME)
    times, kind = numbers_of(time.cells), "date" if traits(time).holds_serial_dates else time.kind
    if np.isnan(times).all():
        return Finding(TIME, time.name, Role.TIME, (time.name,))
    first, last = (
        cell_text(float(np.floor(end) if kind == "date" else end), kind) for end in (np.nanmin(times), np.nanmax(times))
    )
    return Finding(TIME, f"{time.name}, from {first} to {last}", Role.TIME, (time.name,))


def _series(table: Table) -> Finding:
    understanding = understand(table)
    if not (names := understanding.series):
        return Finding(SERIES, "one", Role.LABEL)
    count = len(np.unique(combined([understanding.codes(name).codes for name in names])))
    return Finding(SERIES, f"{count:,}, by {listed(names)}", Role.LABEL, names)


def _non_detects(table: Table, values: list[Measured]) -> Finding:
    marks = {one.column.name: one.column.cells.marks for one in values if isinstance(one.column.cells, Amounts)}
    below = {name: own == BELOW for name, own in marks.items() if (own == BELOW).any()}
    if not below:
        return Finding(NON_DETECTS, "none", Role.QUALIFIER)
    companions = [understand(table).companions(table.column(name)) for name in below]
    marking = tuple(dict.fromkeys(name for one in companions for name in one.qualifiers))
    text = f"{sum(int(own.sum()) for own in below.values()):,}, marked in {listed(marking or list(below), 3)}"
    return Finding(
        NON_DETECTS,
        text,
        Role.QUALIFIER,
        marking or tuple(below),
        _numbers(table, np.any(list(below.values()), axis=0)),
    )


def _units(table: Table, values: list[Measured]) -> Finding:
    units = list(dict.fromkeys(unit for one in values for unit in _units_in(one)))
    if not units:
        return Finding(UNITS, "none given", Role.UNIT)
    holding = tuple(dict.fromkeys(filter(None, (understand(table).companions(one.column).units for one in values))))
    text = f"{listed(units, 4)}, from {listed(holding, 2)}" if holding else listed(units, 4)
    return Finding(UNITS, text, Role.UNIT, holding or tuple(one.column.name for one in values if _units_in(one)))


def _rows_set_aside(table: Table) -> Iterator[tuple[str, Ints]]:
    yield from ((reason, np.array(rows, np.int64)) for reason, rows in table.set_aside.items())
    is_new = np.ones(len(table.rows), bool)
    for one in understand(table).controls:
        yield one.reason, table.rows[one.rows & is_new]
        is_new &= ~one.rows


def _set_aside(table: Table) -> Finding:
    found: dict[str, Ints] = {}
    for reason, rows in (pair for pair in _rows_set_aside(table) if len(pair[1])):
        found[reason] = np.append(found.get(reason, rows[:0]), rows)
    texts, rows_found = (
        [item.text for item in Ledger(0, found).left_out_items],
        {row for own in found.values() for row in own.tolist()},
    )
    if others := set(table.rows_left_out) - rows_found:
        texts.append(f"{counted(len(others), 'row')} of remarks or headings")
    columns = tuple(dict.fromkeys(one.column for one in understand(table).controls))
    return Finding(SET_ASIDE, ", ".join(texts) or "nothing", None, columns, tuple(sorted(rows_found | others)))


def _numbers(table: Table, rows: Flags) -> tuple[int, ...]:
    return tuple(table.rows[rows].tolist())
