"""A table, understood once: what each column is for, and which hold the values, the time and the series.

The user corrects it by giving a column its role, with `corrected`. That stays with the column, is saved with the
work, and serves for newer data.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.codes import LabelCodes, label_codes, repeats_among
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.text import read_text
from nonparam_core.cells.values import numbers_of, text_counts
from nonparam_core.meaning import words
from nonparam_core.meaning.companions import Companions, companions_of
from nonparam_core.meaning.controls import Controls, controls_in, marked_as_duplicates
from nonparam_core.meaning.exports import Export, exports_in
from nonparam_core.meaning.ordering import are_bands, likely_order
from nonparam_core.meaning.roles import Role, RoleGuess
from nonparam_core.meaning.series import parting_labels, run_side_by_side, stand_in_blocks
from nonparam_core.meaning.surveys import tool_with
from nonparam_core.meaning.traits import traits

_ROWS_LOOKED_AT = 50_000


class Understanding:
    """Each part is worked out on first use."""

    def __init__(self, table: Table) -> None:
        self._columns = {column.name: column for column in table.columns}
        self._height = len(table.rows)
        self._exports = exports_in([column.name for column in table.columns])
        self._companions: dict[str, Companions] = {}
        self._codes: dict[str, LabelCodes] = {}

    @property
    def export(self) -> Export | None:
        """The known export that the table is, in the table's own headings."""
        return next(iter(self._exports), None)

    @cached_property
    def _known(self) -> dict[str, RoleGuess]:
        known: dict[str, RoleGuess] = {}
        for export in self._exports:
            for role, names in (
                (Role.MEASUREMENT, [export.values]),
                (Role.TIME, [export.time]),
                (Role.LABEL, (*export.series, *export.finer)),
                (Role.UNIT, [export.units, export.limit_units]),
                (Role.QUALIFIER, export.qualifiers),
                (Role.LIMIT, [export.limits]),
            ):
                known |= dict.fromkeys(names, RoleGuess(role, f"that is what it holds in an export of {export.name}"))
        return known

    def guess(self, column: Column) -> RoleGuess:
        """A column's role, with the evidence. The user's word comes first, and then that of a known export."""
        is_open = not column.role and column.kind != "empty"
        return self._known[column.name] if is_open and column.name in self._known else traits(column).guess

    def role(self, column: Column) -> Role:
        return self.guess(column).role

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self._columns.values() if self.role(column) in roles]

    def codes(self, name: str) -> LabelCodes:
        if name not in self._codes:
            self._codes[name] = label_codes(self._columns[name])
        return self._codes[name]

    def companions(self, values: Column) -> Companions:
        """The columns with the units, the marks and the limits of a column of values."""
        if values.name not in self._companions:
            export = next((one for one in self._exports if one.values == values.name), None)
            if export:
                self._companions[values.name] = self._companions_in(export)
            else:  # what serves an export's results serves none of its other numbers
                taken = {name for one in self._exports for name in self._companions_in(one).names}
                free = [column for column in self._columns.values() if column.name not in taken]
                self._companions[values.name] = companions_of(values, free, self.role)
        return self._companions[values.name]

    def _companions_in(self, export: Export) -> Companions:
        def holding(role: Role, *known: str) -> list[str]:
            """Those that the user named, and then those of the export that the user left as they are."""
            said = [column.name for column in self._columns.values() if column.role == role]
            return said + [column.name for column in self.having(role) if column.name in known and not column.role]

        limit_units = [name for name in holding(Role.UNIT, export.limit_units) if name == export.limit_units]
        units = [name for name in holding(Role.UNIT, export.units) if name not in limit_units]
        marking = [n for n in holding(Role.QUALIFIER, *export.qualifiers) if traits(self._columns[n]).marks]
        limits = holding(Role.LIMIT, export.limits)
        return Companions("".join(units[:1]), tuple(marking), "".join(limits[:1]), "".join(limit_units))

    @cached_property
    def values(self) -> list[Column]:
        """The measurements. In a long table, the one that is headed "Result" is the only one."""
        measured = self.having(Role.MEASUREMENT)
        if self.export:
            results = [column for column in measured if column.name == self.export.values]
        else:
            columns = self._columns.values()
            is_long = any(traits(one).names_substances or self._holds_several_units(one) for one in columns)
            results = [column for column in measured if is_long and traits(column).is_any_result]
        return (
            [*(column for column in measured if column.role and column not in results), *results]
            if results
            else measured
        )

    def _holds_several_units(self, column: Column) -> bool:
        return self.role(column) is Role.UNIT and len(traits(column).distinct) > 1

    @cached_property
    def grades(self) -> list[Column]:
        """The columns of words that have an order, such as a survey's answers. They can serve as values too."""
        texts = [column for column in self._columns.values() if column.kind == "text" and column.role != Role.OTHER]
        ordered = [column for column in texts if likely_order(traits(column).few_labels)]
        # Bands of age or income have an order too, but more often name the groups.
        return [column for column in ordered if not are_bands(traits(column).few_labels)]

    @cached_property
    def times(self) -> list[Column]:
        """The columns that can be the time of a series, the likeliest first."""
        times = [column for column in self.having(Role.TIME) if not traits(column).is_clock]
        known = self.export.time if self.export else ""
        return sorted(
            times, key=lambda c: (not c.role, c.name != known, not traits(c).is_calendar, traits(c).holds_years)
        )

    @property
    def time(self) -> Column | None:
        return next(iter(self.times), None)

    @cached_property
    def labels(self) -> list[Column]:
        """The columns that could part the rows into series."""
        sample_type = self.export.sample_type if self.export else ""
        return [
            column
            for column in self.having(Role.LABEL, Role.IDENTIFIER)
            if not column.doubt and (column.role or not (traits(column).numbers_replicates or self._is_type(column)))
            if column.name != sample_type
        ]

    def _is_type(self, column: Column) -> bool:
        """Whether it says no more than which rows are duplicates or blanks. Those are no series of their own."""
        if traits(column).mentions(words.SAMPLE_TYPE):
            return True
        marked = [found.rows for found in controls_in(column, {})]
        if (duplicates := marked_as_duplicates(column)) is not None:
            marked.append(duplicates)
        return bool(marked) and len(np.unique(self.codes(column.name).codes[~np.any(marked, axis=0)])) <= 1

    @cached_property
    def series(self) -> tuple[str, ...]:
        """The labels that together name one series: a site, a substance, a fraction."""
        if self.export:
            found = [column.name for column in self.labels if column.name in self.export.series]
            for name in (column.name for column in self.labels if column.name in self.export.finer):
                found += [name] if self._parts_a_series(name, found) else []
        else:
            found = [*self._told_by_times, *self.sites]
        said = [column.name for column in self.labels if column.role == Role.LABEL]
        names = [column.name for column in self.labels if column.name in (*found, *said)]
        return tuple(name for name in names if len(self.codes(name).names) > 1)

    def _parts_a_series(self, name: str, series: Sequence[str]) -> bool:
        """Whether two of its codes occur in one series. A blank beside a code is no second one."""
        own = self.codes(name)
        is_filled = np.array(list(map(bool, own.names)))[own.codes]
        return _parts_further(own.codes[is_filled], [self.codes(one).codes[is_filled] for one in series])

    @cached_property
    def _told_by_times(self) -> list[str]:
        """The labels under which the same times come back. Failing those, a column of substances."""
        return self._parting_labels() or [column.name for column in self.labels if traits(column).names_substances][:1]

    @cached_property
    def sites(self) -> list[str]:
        """Labels that name series though their times differ. Their heading says so, or they are listed one by one."""
        if self.export or self.time is None or self.time.doubt or not traits(self.time).is_calendar:
            return []
        times = numbers_of(self.time.cells)
        dated = np.flatnonzero(~np.isnan(times))[:_ROWS_LOOKED_AT]
        known, found = [self.codes(name).codes[dated] for name in self._told_by_times], []
        for column in self.labels if len(dated) else ():
            codes = self.codes(column.name).codes[dated]
            is_site = words.SITE.fullmatch(traits(column).words) or (
                all(self.codes(column.name).names) and stand_in_blocks(codes, known)
            )
            if is_site and _parts_further(codes, known) and run_side_by_side(codes, times[dated]):
                known.append(codes)
                found.append(column.name)
        return found

    def _parting_labels(self) -> list[str]:
        if self.time is None or self.time.doubt:
            return []
        times = numbers_of(self.time.cells)[:_ROWS_LOOKED_AT]
        dated = np.flatnonzero(~np.isnan(times))
        distinct, codes = np.unique(times[dated], return_inverse=True)
        if len(distinct) == len(dated):
            return []
        # People who start a survey in the same second differ in their answers, which name no series for that.
        labels = [c for c in self.labels if not tool_with(self._columns) or self.role(c) is Role.IDENTIFIER]
        return parting_labels([codes], {column.name: self.codes(column.name).codes[dated] for column in labels})

    @cached_property
    def duplicates(self) -> Flags:
        """The rows that are marked as duplicates."""
        marks = [found for column in self._columns.values() if (found := marked_as_duplicates(column)) is not None]
        return np.any([np.zeros(self._height, bool), *marks], axis=0)

    @cached_property
    def is_from_a_laboratory(self) -> bool:
        """Whether its rows are results of samples, and not the readings of a logger or a gauge."""
        if self.export:
            return bool(self.export.qualifiers)
        has_marks = any(self.companions(column).qualifiers for column in self.values[:50])
        is_named = any(
            traits(c).names_substances or traits(c).mentions(words.SAMPLE_TYPE) for c in self._columns.values()
        )
        has_limits = any(read_text(text).mark for column in self.values[:50] for text in text_counts(column.cells))
        return has_marks or is_named or has_limits or bool(self.duplicates.any())

    @cached_property
    def controls(self) -> list[Controls]:
        """The blanks and spikes, by the column that marks them."""
        codes = self.export.controls if self.export else {}
        return [found for column in self._columns.values() for found in controls_in(column, codes.get(column.name, {}))]


def _parts_further(codes: Ints, known: Sequence[Ints]) -> bool:
    return not known or repeats_among([*known, codes]) < repeats_among(known)


_UNDERSTOOD: WeakKeyDictionary[Table, Understanding] = WeakKeyDictionary()


def understand(table: Table) -> Understanding:
    if table not in _UNDERSTOOD:
        _UNDERSTOOD[table] = Understanding(table)
    return _UNDERSTOOD[table]


def with_role(table: Table, *roles: Role) -> list[Column]:
    return understand(table).having(*roles)


def corrected(table: Table, name: str, role: str) -> Table:
    """The table, with the user's word on what one column is for. An empty role takes that back."""
    column = table.column(name)
    new = replace(column, role=options.choice("role", role, tuple(Role)) if role else "")
    return replace(table, columns=tuple(new if one is column else one for one in table.columns))
