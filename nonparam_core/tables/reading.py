"""From raw cells to a table, in the same way for a file, a range of a sheet and data from Python."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.dates import DATE_ORDERS
from nonparam_core.cells.numerals import COMMA, POINT
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.table import Column, Table, column_letter
from nonparam_core.cells.text import Meaning
from nonparam_core.cells.values import is_blank, kind_of, listed, packed, taken
from nonparam_core.errors import InputError
from nonparam_core.meaning.totals import doubts_about_totals, find_totals
from nonparam_core.meaning.values.conventions import Survey, shown_by, survey
from nonparam_core.meaning.values.converting import convert
from nonparam_core.meaning.values.durations import with_durations_alike
from nonparam_core.tables.recoding import with_meanings

TOTALS = "in rows of totals"


def typed_table(
    raw: Sequence[Column], rows: Ints, options: ReadOptions, progress: Callable[[float], None] = lambda _: None
) -> Table:
    """The cells of `raw` are as they were found, with an empty text for a blank. Each row has its number in `rows`.

    A column whose numbers or dates have two readings keeps its text, and carries the question.
    """
    raw = [with_meanings(column, dict.fromkeys(options.missing)) for column in raw]
    surveys: list[Survey] = []
    for column in raw:
        surveys.append(survey(column.name, list(column.cells)))
        progress(0.5 * len(surveys) / len(raw))
    around, columns = shown_by(surveys), []
    for column, texts in zip(raw, surveys, strict=True):
        columns.append(convert(column, texts, around, options))
        progress(0.5 + 0.5 * len(columns) / len(raw))
    columns = [_without_codes(column, options.missing) for column in with_durations_alike(columns, raw)]
    read_as = replace(
        options,
        decimal=options.decimal or next((mark for mark in (POINT, COMMA) if mark in around), None),
        date_order=options.date_order or next((order for order in DATE_ORDERS if order in around), None),
    )
    table = Table(tuple(columns), rows, read_as=read_as, chosen=options)
    return table if options.keep_totals else _without_totals(table)


def table_of_cells(named: Mapping[str, CellList], rows: Ints, options: ReadOptions) -> Table:
    """Columns from a sheet or from Python, by heading. Empty rows are left out, as in a file."""
    columns = [_raw_cells(cells) for cells in named.values()]
    is_filled = np.any([[cell != "" for cell in cells] for cells in columns], axis=0)
    if not is_filled.any():
        raise InputError("There are no rows of data under the headings.")
    kept = np.flatnonzero(is_filled)
    raw = [
        Column(name, column_letter(at), list(taken(cells, kept)), "")
        for at, (name, cells) in enumerate(zip(named, columns, strict=True))
    ]
    return typed_table(raw, rows[kept], options)


def _raw_cells(cells: CellList) -> list[Any]:
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "mM":
        cells = cells.astype(f"{cells.dtype.kind}8[us]").tolist()
    elif isinstance(cells, np.ndarray) and cells.dtype != np.float32:
        cells = cells.tolist()
    return [cell if type(cell) is str or (type(cell) is float and cell == cell) else _raw_cell(cell) for cell in cells]


def _raw_cell(cell: Any) -> Any:
    if is_blank(cell):
        return ""
    if isinstance(cell, bool | np.bool_):
        return bool(cell)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return cell
    if isinstance(cell, np.datetime64):
        return cell.astype("M8[us]").item()
    reading = read_cell(cell)
    return reading.value if reading.meaning is Meaning.NUMBER and not isinstance(cell, str) else str(cell)


def _without_codes(column: Column, codes: Sequence[str]) -> Column:
    """A second pass, for codes that only the column's conventions turned into the declared number."""
    recoded = with_meanings(column, dict.fromkeys(codes))
    return column if recoded is column else replace(recoded, kind=kind_of(recoded.cells, column.kind))


def _without_totals(table: Table) -> Table:
    table = replace(table, warnings=(*table.warnings, *doubts_about_totals(table.columns)))
    totals = find_totals(table.columns, table.rows)
    if not totals:
        return table
    rows = tuple(table.rows[sorted(totals)].tolist())
    named = [f"row {row} ({totals[at]})" for row, at in zip(rows, sorted(totals), strict=True)]
    note = f"Left out as {'a total' if len(named) == 1 else 'totals'} or the like: {listed(named)}."
    kept = np.delete(np.arange(len(table.rows)), list(totals))
    shorter = [(column, packed(list(taken(column.cells, kept)))) for column in table.columns]
    columns = tuple(
        replace(column, cells=cells, kind=column.kind if column.kind == "text" else kind_of(cells, column.kind))
        for column, cells in shorter
    )
    return replace(
        table, columns=columns, rows=table.rows[kept], notes=(note,), rows_left_out=rows, set_aside={TOTALS: rows}
    )
