"""Detection limits whose mark, or whose size, stands in a column of its own."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.amounts import Amounts
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.words import ABOVE_EITHER_LIMIT

_MOST_UPPER_LIMITS = 7
"""One for each dilution that a laboratory may use."""


def marks_in(qualifiers: Sequence[Column], height: int) -> Ints:
    """For each row, the mark of the first column that has one there."""
    found = np.zeros(height, np.int64)
    for column in qualifiers:
        marks = traits(column).marks
        found = np.where(found, found, [marks.get(cell, 0) for cell in column.cells])
    return found


def beside_measurements(qualifiers: Sequence[Column], amounts: Amounts) -> Flags:
    """The rows that are said to lie above a limit, but whose numbers differ too much to be that limit."""
    rows = np.zeros(len(amounts), bool)
    for column in qualifiers:
        if said := {
            cell for cell in traits(column).marks if ABOVE_EITHER_LIMIT.fullmatch(str(cell).strip().casefold())
        }:
            rows |= [cell in said for cell in column.cells]
    rows &= ~np.isnan(amounts.values) & (amounts.marks == 0)
    return rows & (len(np.unique(amounts.values[rows])) >= max(_MOST_UPPER_LIMITS + 1, rows.sum() / 5))


def _says_nothing_else(text: object) -> bool:
    """Whether a text beside a mark is "n/a", or repeats the mark as "*Non-detect" does."""
    return isinstance(text, str) and read_text(text.lstrip("*")).meaning in (Meaning.MISSING, Meaning.DETECTION_LIMIT)


def with_marks(amounts: Amounts, marks: Ints) -> Amounts:
    """A number beside a mark is the limit. A blank or a zero there leaves the limit unstated."""
    is_marked = (marks != 0) & ((amounts.marks == 0) | np.isnan(amounts.values))
    for at in np.flatnonzero(is_marked & amounts.has_text).tolist():
        is_marked[at] = _says_nothing_else(amounts.texts[at])
    return amounts.changed(is_marked, np.where(amounts.values == 0, np.nan, amounts.values), marks)


def lacking_limits(amounts: Amounts, limits: Floats) -> Flags:
    """The rows whose mark has no limit, where another column gives one."""
    return np.asarray((amounts.marks != 0) & np.isnan(amounts.values) & (limits > 0))
