"""Keeping the ledger: what becomes of each cell of the chosen values on its way to the result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.cells.units import measure_of
from nonparam_core.requests.request import TIME
from nonparam_core.requests.source import Source
from nonparam_core.tables.ledger import ABOVE_A_LIMIT, NON_DETECTS, Ledger, added_up
from nonparam_core.tables.samples import Data

UNANSWERED = "in a series without a result"


@dataclass(eq=False, slots=True)
class Account:
    """Of one series. The steps that lay it out say here which rows they drop, change or merge."""

    source: Source
    names: Sequence[str]
    """The columns of values."""
    positions: Ints
    """The rows of the series in the table, with those that are set aside."""

    is_whole_table: bool = False
    """Whether it is the request's only series, and so answers for the rows outside it too."""

    stand_ins: Ints | None = None
    """For each of them, the number of the row that stands for it now, where that is no longer its own."""
    dropped: list[tuple[str, Flags, str]] = field(default_factory=list)
    changed: list[tuple[str, Flags, str]] = field(default_factory=list)
    """Both give the reason, the rows, and the column if it concerns only one."""

    @property
    def _current_rows(self) -> Ints:
        return self.source.table.rows[self.positions] if self.stand_ins is None else self.stand_ins

    def leave_out(self, reason: str, rows: Ints, name: str = "") -> None:
        if len(rows):
            self.dropped.append((reason, np.isin(self._current_rows, rows), name))

    def change(self, reason: str, rows: Ints, name: str = "") -> None:
        if len(rows):
            self.changed.append((reason, np.isin(self._current_rows, rows), name))

    def renumber(self, old: Ints, new: Ints) -> None:
        """From now on, each `new` row stands for the `old` one beside it. Rows that are not listed go no further."""
        known = dict(zip(old.tolist(), new.tolist(), strict=True))
        self.stand_ins = np.array([known.get(row, -1) for row in self._current_rows.tolist()], np.int64)

    def ledger(self, data: Data | None = None, *, is_answered: bool = True) -> Ledger:
        """`data` is what the method took. Without it, the method took every value that reached it."""
        ledgers = [self._of_column(name, data, is_answered=is_answered) for name in self.names]
        ledgers += [outside_the_series(self.source, self.names, [self.positions])] if self.is_whole_table else []
        return ledgers[0] if len(ledgers) == 1 else added_up(ledgers)

    def _of_column(self, name: str, data: Data | None, *, is_answered: bool) -> Ledger:
        source, positions = self.source, self.positions
        rows, is_used = source.table.rows[positions], source.is_cell(name)[positions]
        left_out: dict[str, Ints] = {}
        for reason, applies in self._reasons(name, data, is_answered=is_answered):
            if (found := is_used & applies).any():
                left_out[reason] = np.append(left_out.get(reason, rows[:0]), rows[found])
                is_used = is_used & ~found
        changed = {reason: rows[is_used & applies] for reason, applies in self._changes(name, data)}
        return Ledger(int(np.count_nonzero(is_used)), left_out, {why: own for why, own in changed.items() if len(own)})

    def _reasons(self, name: str, data: Data | None, *, is_answered: bool) -> Iterator[tuple[str, Flags]]:
        """The first that applies to a cell is its reason."""
        source, positions = self.source, self.positions
        for reason, applies in (*source.set_aside, *source.gaps(name)):
            yield reason, applies[positions]
        yield from ((reason, applies) for reason, applies, own in self.dropped if own in ("", name))
        if not is_answered:
            yield UNANSWERED, np.ones(len(positions), bool)
        elif data is not None and data.samples:
            is_dropped = ~np.isin(self._current_rows, np.concatenate([sample.rows for sample in data.samples]))
            if is_dropped.any():
                yield from ((reason, np.isin(self._current_rows, rows)) for reason, rows in data.set_aside.items())
                for argument, lacks in source.lacking_keys:
                    yield "without a time" if argument == TIME else "without a group", is_dropped & lacks[positions]
                yield "in an incomplete row", is_dropped

    def _changes(self, name: str, data: Data | None) -> Iterator[tuple[str, Flags]]:
        source, positions = self.source, self.positions
        if (marks := source.marks(name)) is not None:
            yield NON_DETECTS, marks[positions] == BELOW
            yield ABOVE_A_LIMIT, marks[positions] == ABOVE
        if (is_replaced := source.replaced(name)) is not None:
            yield "given a number by you", is_replaced[positions]
        yield from ((reason, applies) for reason, applies, own in self.changed if own in ("", name))
        # Columns that are compared are brought to one unit by the method itself.
        unit = source.values(name).column.unit
        if data is not None and len(self.names) > 1 and unit:
            units = {measure_of(sample.unit) for sample in data.samples if sample.unit}
            if units and measure_of(unit) not in units:
                yield f"converted from {unit}", np.ones(len(positions), bool)


def outside_the_series(source: Source, names: Sequence[str], series: Sequence[Ints]) -> Ledger:
    """The cells that belong to none of the series, which are given by their positions."""
    table, ledgers = source.table, []
    is_outside = np.ones(len(table.rows), bool)
    is_outside[np.concatenate([table.rows[:0], *series])] = False
    for name in names:
        ledgers.append(Ledger(0, {reason: np.array(rows, np.int64) for reason, rows in table.set_aside.items()}))
        ledgers.append(Ledger(0, {"filtered out": table.rows[source.is_cell(name) & ~source.passes_filters]}))
        ledgers.append(Account(source, [name], np.flatnonzero(is_outside & source.passes_filters)).ledger())
    return added_up(ledgers)
