"""Row filters: "only where Constituent is benzene"."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core.arrays import Flags
from nonparam_core.cells.labels import Key, case_warning, cell_key, keys_meant
from nonparam_core.cells.table import Column, Table, plain_heading, unreadable
from nonparam_core.cells.values import cell_text, is_blank, listed, text_counts
from nonparam_core.errors import InputError

OPERATORS = {
    "=": "is",
    "!=": "is not",
    "<": "is below",
    "<=": "is at most",
    ">": "is above",
    ">=": "is at least",
    "~": "contains",
}
COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Filter:
    column: str
    operator: str
    """A key of OPERATORS."""
    values: tuple[str, ...]
    """As typed. "=" and "~" keep the rows that match any of them, "!=" those that match none."""

    def __str__(self) -> str:
        values = " or ".join(value or "blank" for value in self.values)
        return f"{self.column} {OPERATORS.get(self.operator, self.operator)} {values}"


def distinct_texts(column: Column, *, exact: bool = False) -> list[str]:
    """The different values of a column as shown, in order of appearance: what a filter or an order can list."""
    found: dict[Key, str] = {}
    for cell in dict.fromkeys(cell for cell in column.cells if not is_blank(cell)):
        found.setdefault(cell_key(cell, exact=exact), cell_text(cell, column.kind).strip())
    return [text for text in found.values() if text]


def _passing(rule: Filter, column: Column, cells: Sequence[Any], *, exact: bool) -> list[Any]:
    """Those of a column's different cells that pass."""
    if rule.operator not in OPERATORS or not rule.values:
        raise InputError(f'The filter "{rule}" needs a comparison and a value.')
    if rule.operator == "~":
        plain: Callable[[str], str] = str if exact else plain_heading
        return [c for c in cells if any(plain(part) in plain(cell_text(c, column.kind)) for part in rule.values)]
    keys = {cell: cell_key(cell, exact=exact) for cell in cells}
    if rule.operator not in COMPARISONS:
        meant = {key for value in rule.values for key in keys_meant(value, set(keys.values()), exact=exact)}
        return [cell for cell, key in keys.items() if (key in meant) == (rule.operator == "=")]
    bound = cell_key(rule.values[0])
    if len(rule.values) > 1 or isinstance(bound, str):
        raise InputError(f'The filter "{rule}" needs one number, or a date written as 2024-03-31.')
    return [cell for cell, key in keys.items() if isinstance(key, float) and COMPARISONS[rule.operator](key, bound)]


def kept_rows(table: Table, filters: Sequence[Filter], *, exact: bool = False) -> Flags:
    """Which rows pass every filter."""
    kept = np.ones(len(table.rows), bool)
    for rule in filters:
        column = table.settled(rule.column)
        if rule.operator in COMPARISONS and (texts := unreadable(column)):
            row, text = table.rows[texts[0].position], texts[0].text
            raise InputError(f'Row {row} of {column.name} holds "{text[:60]}", so it is not known whether {rule}.')
        cells = [None if is_blank(cell) else cell for cell in column.cells]
        passing = set(_passing(rule, column, list(dict.fromkeys(cells)), exact=exact))
        if not passing:
            present = listed(distinct_texts(column, exact=exact), 10)
            raise InputError(f"There is no row where {rule}. That column holds: {present}.")
        kept &= np.array([cell in passing for cell in cells])
    if filters and not kept.any():
        raise InputError(f"There is no row where {' and '.join(map(str, filters))}.")
    return kept


def case_warnings(table: Table, filters: Sequence[Filter]) -> list[str]:
    """Where asking for one label took in another that differs in its capitals only."""
    found = []
    for rule in (rule for rule in filters if rule.operator in ("=", "!=")):
        texts = text_counts(table.column(rule.column).cells)
        found += [case_warning(text for text in texts if cell_key(text) == cell_key(value)) for value in rule.values]
    return [warning for warning in found if warning]
