"""What is done once to the whole table for a request, however many series it then gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from nonparam_core import catalog, options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.catalog.model import Check, Fix, Layout, Purpose, Status
from nonparam_core.cells.amounts import Amounts
from nonparam_core.cells.labels import EXACT, IGNORE_CASE, Labels, cell_key, look_alikes, read_labels
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.text import BELOW
from nonparam_core.cells.values import filled, numbers_of
from nonparam_core.errors import Code, InputError
from nonparam_core.meaning.companions import Companions
from nonparam_core.meaning.controls import named_as_duplicates
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.measuring import Measured, measured
from nonparam_core.requests.request import (
    COUNTS,
    GROUPS,
    LABEL_KINDS,
    NONE,
    TIME,
    Request,
    column_names,
    having_purpose,
    value_arguments,
)
from nonparam_core.tables.filters import case_warnings, kept_rows
from nonparam_core.tables.gaps import filled_height, gaps_in
from nonparam_core.tables.recoding import as_dates, as_labels, with_meanings, with_scale
from nonparam_core.tables.scales import scales_of
from nonparam_core.tables.splitting import Split, split


class Source:
    def __init__(self, table: Table, request: Request) -> None:
        self.analysis, self.request = catalog.find(request.analysis), request
        self.kinds = {argument.name: argument.kind for argument in self.analysis.arguments}
        self._categorical = {argument.name for argument in self.analysis.arguments if argument.categories}
        self.exact = bool(request.labels) and options.choice("labels", request.labels, (IGNORE_CASE, EXACT)) == EXACT
        if dated := {table.settled(name).name for name in request.dates}:
            table = replace(table, columns=tuple(as_dates(c) if c.name in dated else c for c in table.columns))
        self.table, self.understanding = table, understand(table)
        self.passes_filters: Flags = kept_rows(table, request.filters, exact=self.exact)
        self.set_aside = self._controls()
        """Blanks and spikes, by what the ledger calls them."""
        self.is_kept: Flags = self.passes_filters & ~np.any([rows for _, rows in self.set_aside], axis=0)
        self.kept: Ints = np.flatnonzero(self.is_kept)
        if self.set_aside and not len(self.kept):
            raise InputError(
                f"All these rows are {self.set_aside[0][0]}, which are set aside. To use them, choose them "
                f"by {self.understanding.controls[0].column}."
            )
        self._measured: dict[tuple[str, str], Measured] = {}
        self._labels: dict[str, Labels] = {}
        # For very many series, each of these is asked again and again.
        self.values, self.gaps = cache(self._values_named), cache(self._gaps)
        self.is_cell, self.replaced = cache(self._is_cell), cache(self._replaced)

    def _controls(self) -> list[tuple[str, Flags]]:
        """Unless the request filters, groups or splits by a column that marks them."""
        named = {self.table.column(name).name for name in column_names(self.request)}
        every = self.understanding.controls
        are_asked = np.any([one.rows for one in every if one.column in named], axis=0)
        found = [(one.reason, one.rows & ~are_asked & self.passes_filters) for one in every]
        return [(reason, rows) for reason, rows in found if rows.any()]

    def holds_labels(self, argument: str) -> bool:
        return argument == GROUPS or self.kinds.get(argument) in LABEL_KINDS

    def measured(self, argument: str, name: str) -> Measured:
        """A whole column, read as that argument needs it."""
        if (argument, name) not in self._measured:
            column = self.table.settled(name)
            is_label = self.holds_labels(argument)
            self._measured[argument, name] = Measured(as_labels(column)) if is_label else self._values(argument, column)
        return self._measured[argument, name]

    def _values(self, argument: str, plain: Column) -> Measured:
        request = self.request
        column = with_meanings(plain, request.meanings)
        if grades := self.scales.get(plain.name):
            return Measured(with_scale(column, grades))
        if argument == TIME or self.understanding.role(plain) is Role.TIME:
            return Measured(as_dates(column) if traits(plain).holds_serial_dates else column)
        if argument not in self.kinds or argument in self._categorical:
            return Measured(column)
        said = [kept_rows(self.table, [rule], exact=self.exact) for rule in request.nondetects]
        marks = BELOW * np.any(said, axis=0) if said else None
        return measured(self.table, column, self.companions(plain), marks, has_units=request.unit != NONE)

    @cached_property
    def scales(self) -> dict[str, tuple[str, ...]]:
        """Those that the request gives, and the usual one of each other column of worded answers among the values."""
        table, request = self.table, self.request
        given = {table.column(name).name: grades for name, grades in request.scales.items()}
        names = [name for name, argument in self.value_names.items() if argument not in self._categorical]
        names += request.each if self.first_argument not in self._categorical else ()
        chosen = [with_meanings(table.column(name), request.meanings) for name in names]
        return scales_of(chosen, table.columns, given) | given

    def companions(self, values: Column) -> Companions:
        """Those that the request names, or else those that were found, unless they have another use."""
        found, request = self.understanding.companions(values), self.request
        used = {self.table.column(name).name for names in request.columns.values() for name in names}

        def chosen(named: str, otherwise: Sequence[str]) -> tuple[str, ...]:
            if named == NONE or (named and self.understanding.role(values) is Role.IDENTIFIER):
                return ()
            return (self.table.column(named).name,) if named else tuple(name for name in otherwise if name not in used)

        units, qualifiers = chosen(request.unit, [found.units]), chosen(request.qualifier, found.qualifiers)
        return found._replace(units="".join(units), qualifiers=qualifiers)

    @cached_property
    def first_argument(self) -> str:
        """The one that `each` fills."""
        return next((argument.name for argument in self.analysis.arguments if argument.kind.is_data), "")

    @cached_property
    def value_names(self) -> dict[str, str]:
        """The chosen columns of values, but for those of `each`, with the argument that each fills."""
        chosen = {
            self.table.column(name).name: argument
            for argument in value_arguments(self.analysis)
            for name in self.request.columns.get(argument.name, ())
        }
        times = [column.name for column in self.understanding.having(Role.TIME)]
        axes = {name for name, argument in chosen.items() if argument.may_be_time and name in times}
        is_all = len(axes) == len(chosen) and not self.request.each
        return {name: argument.name for name, argument in chosen.items() if is_all or name not in axes}

    def _values_named(self, name: str) -> Measured:
        return self.measured(self.value_names.get(name, self.first_argument), name)

    def marks(self, name: str) -> Ints | None:
        cells = self.values(name).column.cells
        return cells.marks if isinstance(cells, Amounts) else None

    def _gaps(self, name: str) -> list[tuple[str, Flags]]:
        """The rows in which a column of values has none, by reason."""
        is_answers = self.value_names.get(name, self.first_argument) in self._categorical
        return gaps_in(self.values(name).column.cells, is_answers=is_answers)

    def _replaced(self, name: str) -> Flags | None:
        keys = {cell_key(text) for text, number in self.request.meanings.items() if number is not None}
        return np.array([cell_key(cell) in keys for cell in self.table.column(name).cells]) if keys else None

    @cached_property
    def _last_record(self) -> int:
        """How many rows it takes to reach the last that has a name, a group or a time."""
        named = self.understanding.having(Role.LABEL, Role.IDENTIFIER, Role.TIME)
        chosen = {*self.value_names, *(self.table.column(name).name for name in self.request.each)}
        is_side_by_side = self.analysis.layout in (Layout.PAIRED, Layout.BLOCKS)
        columns = [c for c in self.table.columns if (is_side_by_side if c.name in chosen else c in named)]
        columns += [self.table.column(name) for argument, name in self._keys]
        return max((filled_height(column.cells) for column in columns), default=0)

    @cached_property
    def last_record_row(self) -> int:
        return int(self.table.rows[self._last_record - 1]) if self._last_record else 0

    def _is_cell(self, name: str) -> Flags:
        """The blanks under a column that is merely shorter than its neighbours are no cells."""
        height = max(self._last_record, filled_height(self.values(name).column.cells))
        return np.arange(len(self.table.rows)) < height

    @cached_property
    def _keys(self) -> list[tuple[str, str]]:
        """The columns of times, groups and subjects that a value needs beside it, each with its argument."""
        found = [
            (argument if self.holds_labels(argument) else TIME, name)
            for argument, names in self.request.columns.items()
            for name in names
            if argument != COUNTS and self.table.column(name).name not in self.value_names
        ]
        return [*found, (GROUPS, self.request.subject)] if self.request.subject else found

    @cached_property
    def lacking_keys(self) -> list[tuple[str, Flags]]:
        return [
            (argument, rows)
            for argument, name in self._keys
            for _, rows in gaps_in(self.table.column(name).cells, is_answers=argument != TIME)
        ]

    def labels(self, name: str) -> Labels:
        """Of the rows that pass the filters."""
        if name not in self._labels:
            column = as_labels(self.table.settled(name))
            if not filled(column.cells)[self.passes_filters].any():
                raise InputError(f"{column.name} holds no labels.")
            self._labels[name] = read_labels(Cells((column.cells,), labels=self.request.labels), self.passes_filters)
        return self._labels[name]

    def splits(self, holds_value: Flags) -> list[Split]:
        """The rows of each combination of the labels that `by` names, with those that are set aside."""
        passing = np.flatnonzero(self.passes_filters)
        if not self.request.by:
            return [Split((), passing)]
        found = split([self.labels(name) for name in self.request.by], passing, holds_value)
        return [one for one in found if self.is_kept[one.positions].any()] if self.set_aside else found

    @cached_property
    def unused(self) -> list[Column]:
        """The columns that the request does not name, but for those that only narrow the rows down."""
        named = {self.table.column(name).name for name in column_names(replace(self.request, filters=(), dates=()))}
        return [column for column in self.table.columns if column.name not in named and not column.doubt]

    @cached_property
    def calendar(self) -> Column | None:
        """The column that says when each row was measured: one that is used, or else the table's finest."""
        if having_purpose(self.analysis, Purpose.DURATION):
            return None
        if names := self.request.columns.get(TIME):
            return self.measured(TIME, names[0]).column
        used = [self.table.column(name) for names in self.request.columns.values() for name in names]
        others = [column for column in self.understanding.times if column in self.unused]
        return next((column for column in (*used, *others) if traits(column).is_calendar), None)

    @cached_property
    def follows_time(self) -> bool:
        """Whether the analysis looks at how the values change with the calendar."""
        if self.calendar is None:
            return False
        used = {self.table.column(name).name for names in self.request.columns.values() for name in names}
        if self.request.window or (self.request.per and self.analysis.heeds_dates):
            return True
        return TIME in self.kinds or (self.analysis.layout is Layout.PAIRED and self.calendar.name in used)

    @cached_property
    def grouping(self) -> list[Ints]:
        """The codes of the labels that the analysis itself keeps apart, such as groups or seasons."""
        return [self.labels(name).codes for argument, name in self._keys if argument != TIME]

    @cached_property
    def times(self) -> Floats:
        """Of the calendar, with NaN where it has none."""
        return numbers_of(self.calendar.cells) if self.calendar else np.full(len(self.is_kept), np.nan)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        if not self.request.filters:
            return self.table.notes
        where = " and ".join(map(str, self.request.filters))
        passing = np.count_nonzero(self.passes_filters)
        return *self.table.notes, f"Only the rows where {where} were used: {passing:,} of {len(self.is_kept):,}."

    @cached_property
    def _look_alikes(self) -> list[dict[str, str]]:
        every = [() if self.exact else self.labels(name).names for name in self.request.by]
        return [look_alikes(names) | named_as_duplicates(names) for names in every]

    def name_checks(self, labels: Sequence[str]) -> list[Check]:
        """Whether a series may be only a part of one, by a slip in its labels."""
        found = (alike.get(label) for alike, label in zip(self._look_alikes, labels, strict=False))
        fix = Fix("They are different", request={"labels": EXACT})
        return [Check("Names", Status.WARNING, text, fix) for text in found if text]

    @cached_property
    def label_checks(self) -> tuple[Check, ...]:
        """Where labels that were taken as one, or as missing, may be meant as they are written."""
        request = self.request
        if request.labels:
            return ()
        for groups in map(self.labels, request.columns.get(GROUPS, ())):
            if len(groups.names) == 1 and groups.warnings:
                raise InputError(f"There is only one group. {groups.warnings[0]}", code=Code.LABELS)
        names = [name for argument, names in request.columns.items() if self.holds_labels(argument) for name in names]
        names += [*request.by, *filter(None, [request.subject])]
        texts = [
            *case_warnings(self.table, request.filters),
            *(t for name in names for t in self.labels(name).warnings),
        ]
        fix = Fix("Read the labels exactly as written", request={"labels": EXACT})
        return tuple(Check("Labels", Status.WARNING, text, fix) for text in dict.fromkeys(texts))
