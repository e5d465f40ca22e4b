"""Frequency tables: rows that each stand for several observations."""

from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.ranges import Cells, as_cells
from nonparam_core.cells.scan import scan
from nonparam_core.cells.values import cell_text
from nonparam_core.errors import InputError, TooLargeError
from nonparam_core.tables.layouts import read_paired, read_samples
from nonparam_core.tables.samples import Data

LARGEST_TOTAL = 5_000_000
_NONE = ("-", "–", "—")


def read_counts(cells: Cells, index: int = 0, name: str = "counts") -> Ints:
    """One column of counts. An empty cell or a dash counts nothing; a count that is unknown is an error."""
    column, scanned = cells.columns[index], scan(cells, index, name, cells.height)
    times = np.nan_to_num(scanned.values)
    unknown = [at for at in scanned.skipped if str(column[at]).strip() not in _NONE]
    for at in sorted((*unknown, *np.flatnonzero((times < 0) | (times % 1 != 0))[:1].tolist())):
        raise InputError(
            f'Row {scanned.rows[at]} of {scanned.name}: "{cell_text(column[at])}" is not a count. '
            "Give how many times it occurred, as a whole number."
        )
    if times.max(initial=0) > LARGEST_TOTAL or times.sum() > LARGEST_TOTAL:
        raise TooLargeError(f"The counts in {scanned.name} can add up to at most {LARGEST_TOTAL:,}.")
    return times.astype(np.int64)


def repeats(counts: Cells, index: int = 0) -> Ints:
    """The position of each row, as many times as the row counts."""
    times = read_counts(counts, index)
    if not times.any():
        raise InputError(f"Every count in {counts.names[index] if counts.names else 'counts'} is 0.")
    return np.repeat(np.arange(len(times)), times)


def read_counted(x: Any, counts: Any = None, *, limits: bool = False) -> Data:
    """The values of x, each repeated as often as its count says. Every copy keeps the row of its class."""
    allowed = ("x",) * limits
    if counts is None:
        return read_samples(x=x, limits=allowed)
    table, cells = read_paired(x=x, counts=counts, limits=allowed), as_cells(counts).upright()
    for index in range(len(cells.columns)):
        read_counts(cells, index)
    classes, tally = table.samples
    sample = replace(classes.taken(repeats(Cells((tally.values,), (tally.name,)))), has_heading=True)
    note = f"{classes.name} was read as a frequency table: {len(sample):,} values in {len(classes):,} rows."
    return replace(table, samples=(sample,), aligned=False, notes=(*table.notes, note))
