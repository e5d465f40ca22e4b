"""A rectangle of cells as it arrives, before any rule is applied."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.records import Record
from nonparam_core.errors import InputError

MAX_ROWS = 1_048_576
CellList = Sequence[Any] | np.ndarray[Any, Any]


@dataclass(frozen=True)
class Cells:
    """Columns of cells. A blank is None or NaN; an error cell is its name, such as "#N/A"."""

    columns: tuple[CellList, ...]
    names: tuple[str, ...] = ()
    """Headings that were already taken off. With them, no further text counts as a heading or a note."""
    rows: Ints | None = None
    """The number that the user knows each row by; counted from 1 when not given."""
    full_shape: tuple[int, int] | None = None
    """Rows and columns of the range before a host trimmed its empty end."""
    notes: tuple[str, ...] = ()
    """What was done to the cells on the way here, for the result to repeat."""
    dates: tuple[bool, ...] = ()
    """For each column, whether its numbers are dates."""

    warnings: tuple[str, ...] = ()
    """Like the notes, but these could change the verdict."""

    units: tuple[str, ...] = ()
    """For each column, its unit as written, or nothing. Without these, a unit in a heading counts."""

    grades: tuple[tuple[str, ...], ...] = ()
    """For each column, the words that its numbers 1, 2, 3 and so on stand for, if they do."""

    labels: str = ""
    """Whether letter case tells labels apart: EXACT, IGNORE_CASE, or nothing if nobody said."""

    measured: str = ""
    """What the values are, where the names are those of groups."""

    about: str = ""
    """What to call its one column in a sentence, where that says more than the heading."""

    step: str = ""
    """The time from row to row, where that is known: "year", "quarter", "month" or "day"."""

    record: Record | None = None
    """When each of its `rows` was measured, for an analysis that heeds that."""

    is_from_table: bool = False
    """Whether a table has settled which columns are dates. In a formula, dates arrive as bare numbers."""

    day_shift: int = 0
    """What its dates lack of Excel's usual count of days: 1,462 in a workbook that counts from 1904."""

    records: int = 0
    """How many of its rows count as cells even if they are blank, since they have a name or a time beside them."""

    @property
    def height(self) -> int:
        return max(map(len, self.columns), default=0)

    @property
    def shape(self) -> tuple[int, int]:
        return self.full_shape or (self.height, len(self.columns))

    def upright(self) -> "Cells":
        """A range of one row as a column; any other range as it is."""
        height, width = self.shape
        if height != 1 or width == 1 or self.names:
            return self
        line = [column[0] if len(column) else None for column in self.columns]
        return Cells((line,), full_shape=(width, 1), notes=self.notes, warnings=self.warnings, day_shift=self.day_shift)


def is_range(value: object) -> bool:
    """Whether a value holds cells, as opposed to being one."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Cells | Iterable) and not isinstance(value, str | bytes)


def is_single(value: object) -> bool:
    """Whether a value is one cell, be it bare or as a range."""
    if isinstance(value, Cells):
        return value.shape == (1, 1)
    return not is_range(value) or (isinstance(value, Sized) and len(value) == 1 and as_cells(value).shape == (1, 1))


def from_rows(rows: Sequence[Sequence[Any]], full_shape: tuple[int, int] | None = None) -> Cells:
    """Cells from a list of rows, which is how spreadsheets hand over a range."""
    widths = set(map(len, rows))
    if len(widths) > 1:
        raise InputError("The rows differ in length. Give a missing value as None, so that nothing shifts.")
    columns = tuple([row[index] for row in rows] for index in range(widths.pop() if widths else 0))
    return Cells(columns, full_shape=full_shape)


def as_cells(source: Any, *, nested_are_columns: bool = False) -> Cells:
    """Cells from a list, a list of lists, a dict of columns, a numpy array, a pandas object or one value."""
    if isinstance(source, Cells):
        return source
    if isinstance(source, Mapping) or hasattr(source, "columns"):
        named = list(source.items())
        return Cells(tuple(_flat(column) for _, column in named), tuple(str(name) for name, _ in named))
    if hasattr(source, "to_numpy"):
        name = getattr(source, "name", None)
        return Cells((_flat(source),), () if name is None else (str(name),))
    if not is_range(source):
        return Cells(([source],))
    if isinstance(source, np.ndarray):
        if source.ndim > 2:
            raise InputError("The data have more than two dimensions; give a column or a table.")
        return Cells((_flat(source),) if source.ndim == 1 else tuple(map(_flat, source.T)))
    items = list(source)
    if not items or not is_range(items[0]):
        return Cells((items,))
    if not all(map(is_range, items)):
        raise InputError("The data mix single values with lists of values.")
    lines = [_flat(item) for item in items]
    return Cells(tuple(lines)) if nested_are_columns else from_rows([list(line) for line in lines])


def _flat(column: Any) -> CellList:
    if isinstance(column, np.ma.MaskedArray):
        return list(column.tolist())  # masked entries become None
    if hasattr(column, "to_numpy"):
        values: np.ndarray[Any, Any] = column.to_numpy()
        return values if values.dtype != object else list(column.to_numpy(dtype=object, na_value=None))
    return column if isinstance(column, np.ndarray) else list(column)
