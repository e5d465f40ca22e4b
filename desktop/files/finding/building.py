"""From a block of a grid to a table, with an account of all that was left out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from desktop.files.finding.alignment import require_aligned, shift_heading_over_row_names
from desktop.files.finding.block import Block
from desktop.files.finding.gathering import raw_columns
from desktop.files.finding.headings import may_be_heading
from desktop.files.finding.names import heading_rows
from desktop.files.formats.grid import UNSAVED_FORMULA
from desktop.files.progress import Progress
from nonparam_core.arrays import Flags
from nonparam_core.cells.choices import AmbiguousFile, Choice, ReadOptions
from nonparam_core.cells.table import Table, column_letter
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import InputError
from nonparam_core.tables.reading import typed_table


def build_table(block: Block, options: ReadOptions, progress: Progress) -> Table:
    grid = block.strip.grid
    notes = shift_heading_over_row_names(block)
    if options.separator is None:
        require_aligned(block)
    notes += _heading_notes(block, options)
    kept = _data_rows(block, options, notes)
    with_separator = replace(options, separator=grid.separator)
    table = typed_table(raw_columns(block, kept, options), np.flatnonzero(kept) + 1, with_separator, progress)
    filled = block.start + 1 + np.flatnonzero(block.strip.filled[block.start : block.end])
    left_out = np.setdiff1d(filled, table.rows, assume_unique=True).tolist()
    hidden = tuple(row for row in left_out if options.hidden_rows == "exclude" and row - 1 in grid.details.hidden_rows)
    notes += table.notes
    notes += _unsaved_formula_notes(block)
    if strays := [f"{column_letter(column)}{row + 1}" for row, column in grid.details.strays]:
        notes.append(f"Left out, far from all other cells: {listed(strays)}.")
    return replace(
        table,
        sheet=grid.sheet,
        notes=tuple(notes),
        rows_left_out=tuple(left_out),
        read_as=replace(table.read_as, heading_row=block.heading.row + 1 if block.heading else 0),
        chosen=options,
        set_aside={**table.set_aside, "in hidden rows": hidden} if hidden else table.set_aside,
    )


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
