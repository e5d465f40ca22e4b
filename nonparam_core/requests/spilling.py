"""NONPARAM_BY: a worksheet function for each series, with just the answers that the plain formula gives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core import catalog
from nonparam_core.catalog.derive import NOTES
from nonparam_core.catalog.model import Function
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Table, free_name, from_columns
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import cell_text, is_blank
from nonparam_core.errors import InputError, MismatchError, NonparamError
from nonparam_core.meaning.roles import Role
from nonparam_core.requests.preparing import Prepared, Preparer
from nonparam_core.requests.request import ACROSS, Request
from nonparam_core.requests.series import ADJUSTED, adjusted_across, each_series

_INTERVAL = ("Estimate", "Low", "High", "Confidence")


def _cell(column: Sequence[Any], at: int) -> Any:
    return None if at >= len(column) or is_blank(column[at]) or column[at] == "" else column[at]


def _is_word(cell: Any) -> bool:
    return isinstance(cell, str) and read_text(cell).meaning is Meaning.WORDS


def _heading_rows(labels: Sequence[Sequence[Any]], firsts: Sequence[Sequence[Any]], others: Sequence[Any]) -> int:
    """How many rows stand above the data. A row whose label comes back, or that holds a number, is data."""
    count, has_headings = 0, False
    repeated = [{cell for cell, times in Counter(column).items() if times > 1} for column in (*labels, *firsts)]
    for at in range(max(map(len, firsts), default=0)):
        own, cells = ([_cell(column, at) for column in columns] for columns in (labels, firsts))
        if all(cell is None for cell in cells):
            continue
        is_labelled = any(label is not None for label in own)
        comes_back = [cell in known for cell, known in zip((*own, *cells), repeated, strict=True) if cell is not None]
        has_number = any(isinstance(_cell(column, at), float | int) for column in others)
        is_heading = all(_is_word(cell) for cell in cells if cell is not None) and not any(comes_back)
        if not is_heading or (is_labelled and (has_headings or has_number)):
            break
        count, has_headings = at + 1, has_headings or (is_labelled and None not in own)
    return count


def _as_table(by: Cells, ranges: Mapping[str, Cells]) -> tuple[Table, dict[str, tuple[str, ...]]]:
    """Ranges that lie side by side as one table, and the headings that each has there."""
    every = {"Label": by, **ranges}
    if len({cells.shape[0] for cells in every.values()}) > 1:
        sizes = " and ".join(f"{name} has {cells.shape[0]:,} rows" for name, cells in {"by": by, **ranges}.items())
        raise MismatchError(f"The ranges are matched row by row, but {sizes}. Give ranges of one height.")
    height = max(cells.height for cells in every.values())
    firsts, *others = ([list(column) for column in cells.columns] for cells in ranges.values())
    top = _heading_rows([list(column) for column in by.columns], firsts, [one for own in others for one in own])
    named: dict[str, Any] = {}
    names = {}
    for argument, cells in every.items():
        own = []
        for column in cells.columns:
            heading = cell_text(column[top - 1]).strip() if 0 < top <= len(column) else ""
            own.append(free_name(heading or argument, named))
            named[own[-1]] = [*column[top:], *[None] * (height - max(len(column), top))]
        names[argument] = tuple(own)
    table = from_columns(named)
    first = next((int(cells.rows[0]) for cells in every.values() if cells.rows is not None), 1)
    # Each range is what its argument says, so no label is taken for the unit or the mark of a value.
    columns = (replace(c, role=Role.LABEL if c.name in names["Label"] else Role.MEASUREMENT) for c in table.columns)
    return Table(tuple(columns), np.arange(top, height) + first), names


def _spread(function: Function, answer: Any) -> tuple[Sequence[str], list[list[Any]]]:
    """An answer as headings, and one or more rows under them."""
    if function.expected_at is None:
        return ["p-value" if function.gives_p else function.name], [[answer]]
    if function.headings or function.name.endswith("_CI"):
        values = [value for row in answer for value in row]
        return (function.headings or _INTERVAL)[: len(values)], [values]
    if all(isinstance(value, str) for value in answer[0]):
        return answer[0], [list(row) for row in answer[1:]]
    return [label for label, _ in answer], [[value for _, value in answer]]


def spilled_by(function: Function, by: Cells, given: Mapping[str, Any]) -> list[list[Any]]:
    """A worksheet function for each series: headings, then a row each. An error stands in the place of its values."""
    data = {argument.name for argument in function.arguments if argument.kind.is_data}
    ranges = {name: value for name, value in given.items() if name in data and isinstance(value, Cells)}
    if not ranges:
        raise InputError(f"{function.name} takes no range of data, so it has no series.")
    table, names = _as_table(by, ranges)
    analysis = next(one for one in catalog.ANALYSES.values() if function in one.functions)
    options = {name: value for name, value in given.items() if name not in ranges}
    labels = names.pop("Label")
    preparer = Preparer(table, Request(analysis.name, names, by=labels))

    def answer(prepared: Prepared) -> tuple[Sequence[str], list[list[Any]]]:
        own = {
            name: replace(prepared.given[name], is_from_table=False, records=0, day_shift=cells.day_shift)
            for name, cells in ranges.items()
        }
        return _spread(function, function.answer(**options, **own))

    answers = each_series(preparer, answer)
    headings = next((one[0] for one in answers if not isinstance(one, NonparamError)), None)
    if headings is None:
        raise next(one for one in answers if isinstance(one, NonparamError))
    pvalues = [one[1][0][0] if function.gives_p and not isinstance(one, NonparamError) else None for one in answers]
    # Of several p-values, the first is adjusted, and the heading says which that is.
    adjusted = f"Adjusted {headings[0]}" if str(headings[0]).startswith("p-value") else ADJUSTED
    rows: list[list[Any]] = [[*labels, *headings, *[adjusted] * function.gives_p]]
    for split, one, pvalue in zip(preparer.splits, answers, adjusted_across(pvalues, ACROSS[0]), strict=True):
        if isinstance(one, NonparamError):
            rows.append([*split.labels, *(str(one) if name == NOTES else one for name in rows[0][len(labels) :])])
        else:
            rows += [[*split.labels, *values, *[pvalue] * function.gives_p] for values in one[1]]
    return rows
