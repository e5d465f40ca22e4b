"""What the grid and the forms need to know of a column, worked out once."""

from functools import cached_property
from weakref import WeakKeyDictionary, proxy

import numpy as np

from nonparam_core.cells.labels import label_key
from nonparam_core.cells.text import ERROR_NAMES
from nonparam_core.cells.values import is_blank
from nonparam_core.tables.filters import distinct_texts
from nonparam_core.tables.table import Column, Unreadable, unreadable

MOST_LEVELS = 200
_GLANCE = 5_000


class Profile:
    def __init__(self, column: Column) -> None:
        self._column: Column = proxy(column)

    @cached_property
    def unreadable(self) -> dict[int, Unreadable]:
        """By position. Text in a column of text is no fault."""
        return {} if self._column.kind == "text" else {cell.position: cell for cell in unreadable(self._column)}

    @cached_property
    def glance(self) -> list[object]:
        """Filled cells from all along the column: enough to tell what it is for."""
        cells = self._column.cells[:: len(self._column.cells) // _GLANCE + 1]
        return [cell for cell in (cells.tolist() if isinstance(cells, np.ndarray) else cells) if not is_blank(cell)]

    @cached_property
    def is_clock(self) -> bool:
        """Whether it holds times of day without their dates."""
        return self._column.kind == "date" and all(0 <= cell < 1 for cell in self.glance if isinstance(cell, float))

    @cached_property
    def levels(self) -> list[str]:
        """The groups or grades that it names, in order of appearance; none if there are too many to list."""
        if len(set(self.glance)) > 2 * MOST_LEVELS:
            return []
        texts = distinct_texts(self._column)
        signs = {"-"} if "+" in texts else set()
        named = [t for t in texts if t in signs or (t.upper() not in ERROR_NAMES and label_key(t) is not None)]
        return named if len(named) <= MOST_LEVELS else []


_PROFILES: WeakKeyDictionary[Column, Profile] = WeakKeyDictionary()


def profile(column: Column) -> Profile:
    if column not in _PROFILES:
        _PROFILES[column] = Profile(column)
    return _PROFILES[column]
