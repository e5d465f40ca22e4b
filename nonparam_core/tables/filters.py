"""Row filters: "only where Constituent is benzene"."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core.arrays import Flags
from nonparam_core.cells.values import cell_from_text, cell_text, is_blank, listed
from nonparam_core.errors import InputError
from nonparam_core.tables.table import Column, Table, plain_heading, unreadable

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


def filter_key(cell: Any) -> float | str:
    """What a cell is compared by: its number, or its text without regard to case and spaces."""
    value = cell_from_text(cell) if isinstance(cell, str) else cell
    if is_blank(value) or isinstance(value, str | bool):
        return plain_heading(cell_text(value))
    return float(f"{value:.15g}")


def distinct_texts(column: Column) -> list[str]:
    """The different values of a column as shown, in order of appearance: what a filter or an order can list."""
    found: dict[float | str, str] = {}
    for cell in dict.fromkeys(cell for cell in column.cells if not is_blank(cell)):
        found.setdefault(filter_key(cell), cell_text(cell, column.kind).strip())
    return [text for text in found.values() if text]


def _test(rule: Filter, column: Column) -> Callable[[Any], bool]:
    keys = [filter_key(value) for value in rule.values]
    if rule.operator not in OPERATORS or not keys:
        raise InputError(f'The filter "{rule}" needs a comparison and a value.')
    if rule.operator == "~":
        parts = [plain_heading(value) for value in rule.values]
        return lambda cell: any(part in plain_heading(cell_text(cell, column.kind)) for part in parts)
    if rule.operator not in COMPARISONS:
        return lambda cell: (filter_key(cell) in keys) == (rule.operator == "=")
    bound = keys[0]
    if len(keys) > 1 or isinstance(bound, str):
        raise InputError(f'The filter "{rule}" needs one number, or a date written as 2024-03-31.')
    return lambda cell: isinstance(key := filter_key(cell), float) and COMPARISONS[rule.operator](key, bound)


def kept_rows(table: Table, filters: Sequence[Filter]) -> Flags:
    """Which rows pass every filter."""
    kept = np.ones(len(table.rows), bool)
    for rule in filters:
        column = table.settled(rule.column)
        if rule.operator in COMPARISONS and (texts := unreadable(column)):
            row, text = table.rows[texts[0].position], texts[0].text
            raise InputError(f'Row {row} of {column.name} holds "{text[:60]}", so it is not known whether {rule}.')
        cells = [None if is_blank(cell) else cell for cell in column.cells]
        test = _test(rule, column)
        verdicts = {cell: test(cell) for cell in dict.fromkeys(cells)}
        if not any(verdicts.values()):
            raise InputError(f"There is no row where {rule}. That column holds: {listed(distinct_texts(column), 10)}.")
        kept &= np.array([verdicts[cell] for cell in cells])
    if filters and not kept.any():
        raise InputError(f"There is no row where {' and '.join(map(str, filters))}.")
    return kept
