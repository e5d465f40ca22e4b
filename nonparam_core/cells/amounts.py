"""A column of measurements once it is read: a number for each row, which may be only a detection limit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.text import BELOW, Meaning, read_text


def limit_cell(limit: float, mark: int = BELOW, *, inclusive: bool = False) -> str:
    """The text of a value beyond a limit, which may be NaN for one that is not stated."""
    sign = "<" if mark == BELOW else ">"
    return f"{sign}LOQ" if limit != limit else f"{sign}{'=' * inclusive}{limit:.15g}"


@dataclass(frozen=True, eq=False)
class Amounts(Sequence[Any]):
    """Going through it gives the cells as a sheet would hold them, such as 1.5, "<0.5" or None."""

    values: Floats
    """NaN where there is no number, and where a limit is not stated."""
    marks: Ints
    """BELOW or ABOVE where the value is a limit, and 0 elsewhere."""
    inclusive: Flags
    """Where a value may also equal its limit, as with "<=5"."""
    texts: NDArray[np.object_]
    """Each cell that is no plain number, as it was written. None for the others, and for those that were changed."""

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, at: Any) -> Any:
        if not isinstance(at, int | np.integer):
            return Amounts(self.values[at], self.marks[at], self.inclusive[at], self.texts[at])
        return _cell(float(self.values[at]), int(self.marks[at]), bool(self.inclusive[at]), self.texts[at])

    def __iter__(self) -> Iterator[Any]:
        return map(_cell, self.values.tolist(), self.marks.tolist(), self.inclusive.tolist(), self.texts.tolist())

    @property
    def has_amount(self) -> Flags:
        """The rows that hold a number or a mark."""
        return np.asarray((self.values == self.values) | (self.marks != 0))

    @property
    def has_text(self) -> Flags:
        """The rows that hold something else, such as "n/a"."""
        return np.array([text is not None for text in self.texts.tolist()], bool) & ~self.has_amount

    def changed(self, rows: Flags, values: Floats | float, marks: Ints | int | None = None) -> Amounts:
        """With other values in some rows. `values` and `marks` are for the whole column, or one for all."""
        new_marks = self.marks if marks is None else np.where(rows, marks, self.marks)
        texts = self.texts.copy()
        texts[rows] = None
        return Amounts(np.where(rows, values, self.values), new_marks, self.inclusive, texts)


def _cell(value: float, mark: int, inclusive: bool, text: Any) -> Any:
    if text is not None:
        return text
    if mark:
        return limit_cell(value, mark, inclusive=inclusive)
    return value if value == value else None


def amounts_of(cells: Sequence[Any] | NDArray[Any]) -> Amounts:
    """From the cells of a table: floats, texts, logical values, and None or NaN for a blank."""
    if isinstance(cells, Amounts):
        return cells
    size = len(cells)
    marks, inclusive, texts = np.zeros(size, np.int64), np.zeros(size, bool), np.full(size, None, object)
    if isinstance(cells, np.ndarray):
        return Amounts(cells, marks, inclusive, texts)
    values = np.array([None if isinstance(cell, str | bool) else cell for cell in cells], float)
    for at in np.flatnonzero(np.isnan(values)).tolist():
        if not isinstance(cell := cells[at], str | bool):
            continue
        texts[at] = cell
        if isinstance(cell, str) and (reading := read_text(cell)).meaning in (Meaning.NUMBER, Meaning.DETECTION_LIMIT):
            values[at], marks[at], inclusive[at] = reading.value, reading.mark, reading.inclusive
    return Amounts(values, marks, inclusive, texts)
