"""What the grid and the forms need to know of a column, worked out once."""

from collections import Counter
from functools import cached_property
from weakref import WeakKeyDictionary, proxy

from nonparam_core.cells.labels import label_key
from nonparam_core.cells.table import Column, Table, Unreadable, unreadable
from nonparam_core.cells.text import ERROR_NAMES, Meaning
from nonparam_core.meaning.traits import traits
from nonparam_core.tables.filters import distinct_texts
from nonparam_core.tables.units import units_off_cells

MOST_LEVELS = 200


class Profile:
    def __init__(self, column: Column) -> None:
        self._column: Column = proxy(column)
        self._glance = traits(column).glance

    @cached_property
    def _texts(self) -> dict[int, Unreadable]:
        """By position. Text in a column of text is no fault, nor is a unit that can be converted."""
        if self._column.kind == "text":
            return {}
        return {
            cell.position: cell for cell in unreadable(self._column.holding(units_off_cells(self._column.cells)[0]))
        }

    @cached_property
    def unreadable(self) -> dict[int, Unreadable]:
        return {at: cell for at, cell in self._texts.items() if at not in self.limits}

    @cached_property
    def limits(self) -> dict[int, Unreadable]:
        """The values beyond a detection limit, by position."""
        return {at: cell for at, cell in self._texts.items() if cell.meaning is Meaning.DETECTION_LIMIT}

    @cached_property
    def unreadable_counts(self) -> Counter[str]:
        return Counter(cell.text for cell in self.unreadable.values())

    @cached_property
    def limit_counts(self) -> Counter[str]:
        return Counter(cell.text for cell in self.limits.values())

    @cached_property
    def levels(self) -> list[str]:
        """The groups or grades that it names, in order of appearance; none if there are too many to list."""
        if len(set(self._glance)) > 2 * MOST_LEVELS:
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


def profiled(table: Table) -> Table:
    """The same table, with the slow parts worked out now, so that the window need not wait for them."""
    for column in table.columns:
        _ = profile(column).unreadable, profile(column).levels
    return table
