"""The raw cells of each column of a block, as the sheet shows them: merged, filled down, struck out or hidden."""

import datetime
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from desktop.files.finding.block import Block
from desktop.files.finding.headings import unit_in
from desktop.files.finding.marks import BLANK, MIXED, VALUE
from desktop.files.finding.names import name_columns, names_the_factors
from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.choices import AmbiguousFile, Choice, ReadOptions
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.table import Column, column_letter
from nonparam_core.cells.values import listed, taken


def used_columns(block: Block) -> list[int]:
    """Those with a heading or a cell, from the strip's left."""
    strip = block.strip
    rows = np.arange(block.first_row, block.end)
    rows = rows[~strip.comments[rows] | (rows < block.start)]
    used: list[int] = np.flatnonzero((strip.marks[rows] != BLANK).any(axis=0)).tolist()
    return used[1:] if names_the_factors(block, used[0]) else used


def raw_columns(block: Block, kept: Flags, options: ReadOptions) -> list[Column]:
    """`kept` are the rows of the grid that hold data."""
    grid, used = block.strip.grid, used_columns(block)
    columns, positions = [], np.flatnonzero(kept)
    leading = True  # only labels that open their groups stand to the left
    for at, (name, headings) in zip(used, name_columns(block, used), strict=True):
        index = block.strip.left + at
        column = Column(name, column_letter(index), grid.columns[index].copy(), "", (), headings, not grid.shifted)
        if grid.details.from_1904 and any(isinstance(cell, datetime.date) for cell in column.cells):
            column = replace(column, as_in_source=False)  # a formula would compare them with the usual count of days
        column = _with_merged_labels(column, block, at, is_first=at == used[0])
        if leading and at != used[-1] and not column.notes:
            column = _with_labels_filled_down(column, block, at, positions, is_first=at == used[0])
        leading = leading and bool(column.notes or column.warnings)
        summed = [row for row, other in grid.details.summaries if other == index and row < len(kept) and kept[row]]
        if summed and not options.keep_totals:
            note = f"Left out of {name}, as the formula sums up the cells above it: {_addresses(column, summed)}."
            column = _changed(column, dict.fromkeys(summed, ""), note)
        struck = {row: rest for (row, other), rest in grid.details.struck.items() if other == index}
        column = _with_struck_out(column, {r: rest for r, rest in struck.items() if r < len(kept) and kept[r]}, options)
        if index in grid.details.hidden_columns:
            warning = f"{name} (column {column.letter}) is hidden in the sheet. Check that it is meant to be used."
            column = replace(column, warnings=(*column.warnings, warning))
        if index in grid.details.column_warnings:
            column = replace(column, warnings=(*column.warnings, grid.details.column_warnings[index]))
        units = [unit_in(block.strip.text(row, at)) for row in (block.heading.units if block.heading else ())]
        columns.append(replace(column, cells=taken(column.cells, positions), unit=next(filter(None, units), "")))
    return columns


def _addresses(column: Column, rows: list[int]) -> str:
    return listed([f"{column.letter}{row + 1}" for row in sorted(rows)])


def _changed(column: Column, changes: dict[int, Any], told: str, *, is_guess: bool = False) -> Column:
    cells = [changes.get(row, cell) for row, cell in enumerate(column.cells)]
    if is_guess:
        return replace(column, cells=cells, warnings=(*column.warnings, told), as_in_source=False)
    return replace(column, cells=cells, notes=(*column.notes, told), as_in_source=False)


def _with_merged_labels(column: Column, block: Block, at: int, *, is_first: bool) -> Column:
    strip, changes = block.strip, dict[int, Any]()
    for area in strip.grid.details.merged:
        is_inside = area.left == area.right == strip.left + at and block.start <= area.top < block.end
        if is_inside and (is_first or strip.marks[area.top, at] != VALUE):
            changes |= dict.fromkeys(range(area.top, min(area.bottom + 1, block.end)), column.cells[area.top])
    note = f"A merged cell of {column.name} counts for each of its rows."
    return _changed(column, changes, note) if changes else column


def _with_labels_filled_down(column: Column, block: Block, at: int, rows: Ints, *, is_first: bool) -> Column:
    """As merged cells and pivot tables leave them: each label once, with empty cells under it."""
    marks = block.strip.marks[rows, at]
    starts = np.flatnonzero(marks != BLANK)
    lengths = np.diff([*starts, len(rows)]) if 2 <= len(starts) <= len(rows) / 2 else None
    if lengths is None or starts[0] or 3 * (lengths == 1).sum() > len(lengths):
        return column
    labels = [column.cells[row] for row in rows[starts].tolist()]
    if is_first and len(set(labels)) < len(labels):
        return column
    is_guess = bool(lengths.min() == 1)
    if (marks[starts] < MIXED).any():
        readings = [read_cell(label) for label in labels]
        numbers = np.array([reading.value for reading in readings])
        are_dates = all(one.is_date or isinstance(c, datetime.date) for one, c in zip(readings, labels, strict=True))
        are_whole, steps = bool((numbers % 1 == 0).all()), np.diff(numbers)
        # Else they may be measurements that were taken less often than the others.
        is_sure = are_dates or (are_whole and bool(np.isin(steps, [1] if is_first else [1, -np.ptp(numbers)]).all()))
        is_regular = lengths.min() == lengths.max()
        is_series = bool((steps > 0).all()) and (are_whole or (is_regular and numbers[0] == 0))
        if not (is_sure or (is_first and (is_series or (are_whole and is_regular and lengths[0] > 2)))):
            return column
        is_guess = is_guess or not is_sure
    changes: dict[int, Any] = {}
    for label, (start, stop) in zip(labels, pairwise([*starts.tolist(), len(rows)]), strict=True):
        changes |= dict.fromkeys(rows[start:stop].tolist(), label)
    told = f"{column.name} has a label only where a group starts; each counts for the rows under it."
    return _changed(column, changes, told, is_guess=is_guess)


def _with_struck_out(column: Column, struck: dict[int, str], options: ReadOptions) -> Column:
    """`struck` gives, by row, what is left of each such cell."""
    rows = [row for row in struck if str(column.cells[row]).strip()]
    if not rows:
        return column
    which = f"In {column.name}, {_addresses(column, rows)} {'is' if len(rows) == 1 else 'are'} struck out"
    if options.struck_out == "exclude":
        return _changed(column, struck, f"{which}; that was left out.")
    if options.struck_out == "include":
        return replace(column, notes=(*column.notes, f"{which}; that was used all the same."))
    choices = (Choice("exclude", "Leave out what is struck out"), Choice("include", "Use it"))
    return replace(column, doubt=AmbiguousFile("struck_out", f"{which}. Does that belong to the data?", choices))
