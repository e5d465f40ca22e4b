"""From a block of a grid to a table, with an account of all that was left out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from desktop.files.finding.alignment import require_aligned, shift_heading_over_row_names
from desktop.files.finding.blocks import Block
from desktop.files.finding.gathering import raw_columns
from desktop.files.finding.headings import may_be_heading
from desktop.files.finding.names import heading_rows
from desktop.files.formats.grid import UNSAVED_FORMULA
from desktop.files.progress import Progress
from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.choices import AmbiguousFile, Choice, ReadOptions
from nonparam_core.cells.dates import DATE_ORDERS
from nonparam_core.cells.numerals import COMMA, POINT
from nonparam_core.cells.table import Column, Table, column_letter
from nonparam_core.cells.values import counted, kind_of, listed, packed, taken
from nonparam_core.errors import InputError
from nonparam_core.meaning.totals import find_totals
from nonparam_core.meaning.values.conventions import Survey, shown_by, survey
from nonparam_core.meaning.values.converting import convert
from nonparam_core.meaning.values.durations import with_durations_alike
from nonparam_core.tables.recoding import with_meanings


def build_table(block: Block, options: ReadOptions, progress: Progress) -> Table:
    """A column whose numbers or dates have two readings keeps its text, and carries the question."""
    grid = block.strip.grid
    notes = shift_heading_over_row_names(block)
    if options.separator is None:
        require_aligned(block)
    notes += _heading_notes(block, options)
    kept = _data_rows(block, options, notes)
    raw = raw_columns(block, kept, options)
    surveys: list[Survey] = []
    for column in raw:
        surveys.append(survey(column.name, list(column.cells)))
        progress(0.5 * len(surveys) / len(raw))
    around, columns = shown_by(surveys), []
    for column, texts in zip(raw, surveys, strict=True):
        columns.append(convert(column, texts, around, replace(options, separator=grid.separator)))
        progress(0.5 + 0.5 * len(columns) / len(raw))
    columns = with_durations_alike(columns, raw)
    columns = [_without_codes(column, options.missing) for column in columns]
    rows = np.flatnonzero(kept) + 1
    if not options.keep_totals:
        columns, rows = _without_totals(columns, rows, notes)
    filled = block.start + 1 + np.flatnonzero(block.strip.filled[block.start : block.end])
    left_out = np.setdiff1d(filled, rows, assume_unique=True)
    read_as = replace(
        options,
        heading_row=block.heading.row + 1 if block.heading else 0,
        separator=grid.separator,
        decimal=options.decimal or next((mark for mark in (POINT, COMMA) if mark in around), None),
        date_order=options.date_order or next((order for order in DATE_ORDERS if order in around), None),
    )
    notes += _unsaved_formula_notes(block)
    if strays := [f"{column_letter(column)}{row + 1}" for row, column in grid.details.strays]:
        notes.append(f"Left out, far from all other cells: {listed(strays)}.")
    return Table(tuple(columns), rows, "", grid.sheet, tuple(notes), tuple(left_out.tolist()), read_as=read_as)


def _quoted_rows(block: Block, rows: Sequence[int]) -> str:
    """Such as: row 7 ("Checked by J"), row 9 ("see above")."""
    firsts = [next(filter(None, block.strip.texts(row)), "") for row in rows[:3]]
    quoted = [
        f'row {row + 1} ("{text[:40]}{"..." * (len(text) > 40)}")' for row, text in zip(rows, firsts, strict=False)
    ]
    return listed([*quoted, *rows[3:]], 3)


def _heading_notes(block: Block, options: ReadOptions) -> list[str]:
    strip, heading = block.strip, block.heading
    if heading is None and options.heading_row is None and may_be_heading(strip, block.start, block.end):
        raise AmbiguousFile(
            "heading_row",
            f"Does row {block.start + 1} ({listed([text for text in strip.texts(block.start) if text])}) "
            "hold headings, or data?",
            (Choice(block.start + 1, "Headings"), Choice(0, "Data: the table has no headings")),
        )
    rows = heading_rows(block)
    above = block.top + np.flatnonzero(strip.filled[block.top : rows[0] if rows else block.start])
    notes = []
    if heading is None and options.heading_row is None:
        notes.append(f"No headings were found: row {block.start + 1} was read as data.")
    elif heading and (len(rows) > 1 or above.size or strip.valued[heading.row]):
        where = f"rows {rows[0] + 1} to {rows[-1] + 1}" if len(rows) > 1 else f"row {heading.row + 1}"
        notes.append(f"The headings were read from {where}.")
    unused = block.values_above if heading else sorted({*block.values_above, *above.tolist()})
    if unused := [row for row in unused if row not in rows]:
        notes.append(f"Left out above the table: {_quoted_rows(block, unused)}.")
    if heading and heading.units:
        notes.append(f"Left out as units or formats: {_quoted_rows(block, heading.units)}.")
    return notes


def _data_rows(block: Block, options: ReadOptions, notes: list[str]) -> Flags:
    strip = block.strip
    kept = np.zeros(len(strip.marks), bool)
    # In a single column an empty row is a missing value, and a series must keep its place.
    kept[block.start : block.end] = strip.filled[block.start : block.end] > (-1 if _is_series(block) else 0)
    for rows, what in ((block.remarks().tolist(), "remarks"), (block.repeated_headings, "repeated headings")):
        if rows:
            kept[rows] = False
            notes.append(f"Left out as {what}: {_quoted_rows(block, rows)}.")
    if block.notes_below:
        notes.append(f"Left out below the table: {_quoted_rows(block, block.notes_below)}.")
    hidden = sorted(row for row in strip.grid.details.hidden_rows if row < len(kept) and kept[row])
    if hidden:
        notes.append(_hidden_rows_note(hidden, int(kept.sum()), options))
        kept[hidden] = options.hidden_rows != "exclude"
    if not kept.any():
        raise InputError("No rows of data are left under the headings.")
    return kept


def _is_series(block: Block) -> bool:
    filled = block.strip.filled[block.start : block.end]
    return block.strip.right - block.strip.left == 1 and bool(filled[0]) and filled.mean() > 0.6


def _hidden_rows_note(hidden: list[int], height: int, options: ReadOptions) -> str:
    which = f"{len(hidden):,} of the {height:,} rows {'is' if len(hidden) == 1 else 'are'} hidden or filtered out"
    which += f" ({listed([row + 1 for row in hidden])})"
    if options.hidden_rows is None:
        choices = (Choice("include", "Use all rows"), Choice("exclude", "Use only the visible rows"))
        raise AmbiguousFile("hidden_rows", f"{which}. Do they belong to the data?", choices)
    return f"{which}; hidden rows were {'left out' if options.hidden_rows == 'exclude' else 'included'}."


def _without_codes(column: Column, codes: Sequence[str]) -> Column:
    """A second pass, for codes that only the column's conventions turned into the declared number."""
    recoded = with_meanings(column, dict.fromkeys(codes))
    return column if recoded is column else replace(recoded, kind=kind_of(recoded.cells, column.kind))


def _without_totals(columns: list[Column], rows: Ints, notes: list[str]) -> tuple[list[Column], Ints]:
    totals = find_totals(columns, rows)
    if not totals:
        return columns, rows
    named = [f"row {rows[at]} ({totals[at]})" for at in sorted(totals)]
    notes.append(f"Left out as {'a total' if len(named) == 1 else 'totals'} or the like: {listed(named)}.")
    kept = np.delete(np.arange(len(rows)), list(totals))
    shorter = [(column, packed(list(taken(column.cells, kept)))) for column in columns]
    return [
        replace(column, cells=cells, kind=column.kind if column.kind == "text" else kind_of(cells, column.kind))
        for column, cells in shorter
    ], rows[kept]


def _unsaved_formula_notes(block: Block) -> list[str]:
    stand_ins = block.strip.grid.details.stand_ins
    addresses = [
        f"{column_letter(column)}{row + 1}"
        for (row, column), text in sorted(stand_ins.items())
        if text == UNSAVED_FORMULA and block.start <= row < block.end and block.strip.left <= column < block.strip.right
    ]
    if not addresses:
        return []
    return [
        f"No value was saved for {counted(len(addresses), 'formula')} ({listed(addresses)}). "
        "Open the file in Excel or LibreOffice and save it, to have them calculated."
    ]
