"""The cells that fill one argument."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nonparam_core.arrays import Ints
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import taken
from nonparam_core.tables.filters import Filter


@dataclass(frozen=True)
class Part:
    columns: tuple[Column, ...]
    rows: Ints
    filters: tuple[Filter, ...] = ()
    """What chose these rows from the table."""

    def taken(self, positions: Ints, filters: Sequence[Filter] = ()) -> Part:
        columns = tuple(column.holding(taken(column.cells, positions)) for column in self.columns)
        return Part(columns, self.rows[positions], (*self.filters, *filters))

    def rearranged(self, positions: Ints) -> Part:
        """As `taken`, where no formula over the source could pick these cells."""
        part = self.taken(positions)
        return replace(part, columns=tuple(replace(column, as_in_source=False) for column in part.columns))

    def cells(self, labels: str = "") -> Cells:
        columns, names = tuple(c.cells for c in self.columns), tuple(c.name for c in self.columns)
        return Cells(columns, names, self.rows, labels=labels)
