"""What is done once to the whole table for a request, however many series it then gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nonparam_core import catalog, options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.labels import EXACT, IGNORE_CASE, Labels, look_alikes, read_labels
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.units import split_heading
from nonparam_core.cells.values import filled, numbers_of
from nonparam_core.errors import Code, InputError
from nonparam_core.meaning.roles import Role, serving, traits, with_role
from nonparam_core.requests.request import GROUPS, LABEL_KINDS, NONE, TIME, Request, column_names
from nonparam_core.tables.filters import case_warnings, kept_rows
from nonparam_core.tables.qualifiers import qualifier_for, with_qualifier
from nonparam_core.tables.recoding import as_dates, as_labels, with_meanings, with_scale
from nonparam_core.tables.splitting import Split, split
from nonparam_core.tables.units import unit_texts, units_off_cells


class Measured(NamedTuple):
    column: Column
    units: list[str] | None = None
    """The unit of each row, where the cells or another column give one."""


class Source:
    def __init__(self, table: Table, request: Request) -> None:
        self.analysis, self.request = catalog.find(request.analysis), request
        self.kinds = {argument.name: argument.kind for argument in self.analysis.arguments}
        self._categorical = {argument.name for argument in self.analysis.arguments if argument.categories}
        self.exact = bool(request.labels) and options.choice("labels", request.labels, (IGNORE_CASE, EXACT)) == EXACT
        dated = {table.settled(name).name for name in request.dates}
        self.table = replace(table, columns=tuple(as_dates(c) if c.name in dated else c for c in table.columns))
        self.is_kept: Flags = kept_rows(self.table, request.filters, exact=self.exact)
        self.kept: Ints = np.flatnonzero(self.is_kept)
        self._measured: dict[tuple[str, str], Measured] = {}
        self._labels: dict[str, Labels] = {}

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
        column = with_meanings(plain, self.request.meanings)
        for name, grades in self.request.scales.items():
            if self.table.column(name).name == plain.name:
                return Measured(with_scale(column, grades))
        if (
            argument == TIME
            or traits(plain).role is Role.TIME
            or argument not in self.kinds
            or argument in self._categorical
        ):
            return Measured(column)
        cells, own = units_off_cells(column.cells)
        column = replace(column, cells=cells, as_in_source=False) if own else column
        if qualifier := self._serving(self.request.qualifier, plain, qualifier_for(self.table, plain)):
            column = with_qualifier(self.table, column, qualifier)
        found = serving(self.table, plain, with_role(self.table, Role.UNIT))
        beside = self._serving(self.request.unit, plain, found)
        units = unit_texts(beside) if beside else None
        if own and units:
            units = [first or second for first, second in zip(own, units, strict=True)]
        unit = "" if self.request.unit == NONE else column.unit or split_heading(column.name)[1]
        return Measured(column if unit == column.unit else replace(column, unit=unit), units or own)

    def _serving(self, named: str, values: Column, found: Column | None) -> Column | None:
        """The column of units or qualifiers that was named, or else the one found, unless it has another use."""
        if named == NONE:
            return None
        if named:
            return self.table.settled(named) if traits(values).role is not Role.IDENTIFIER else None
        grouping = (self.table.column(name).name for names in self.request.columns.values() for name in names)
        return None if found is None or found.name in grouping else found

    def labels(self, name: str) -> Labels:
        """Of the rows that pass the filters."""
        if name not in self._labels:
            column = as_labels(self.table.settled(name))
            if not filled(column.cells)[self.kept].any():
                raise InputError(f"{column.name} holds no labels.")
            self._labels[name] = read_labels(Cells((column.cells,), labels=self.request.labels), self.is_kept)
        return self._labels[name]

    def splits(self, holds_value: Flags) -> list[Split]:
        """The rows of each combination of the labels that `by` names."""
        if not self.request.by:
            return [Split((), self.kept)]
        return split([self.labels(name) for name in self.request.by], self.kept, holds_value)

    @cached_property
    def unused(self) -> list[Column]:
        """The columns that the request does not name, but for those that only narrow the rows down."""
        named = {self.table.column(name).name for name in column_names(replace(self.request, filters=(), dates=()))}
        return [column for column in self.table.columns if column.name not in named and not column.doubt]

    @cached_property
    def calendar(self) -> Column | None:
        """The column that says when each row was measured: one that is used, or else the table's finest."""
        if names := self.request.columns.get(TIME):
            return self.measured(TIME, names[0]).column
        used = [self.table.column(name) for names in self.request.columns.values() for name in names]
        others = sorted(self.unused, key=lambda column: traits(column).holds_years)
        return next((column for column in (*used, *others) if traits(column).is_calendar), None)

    @cached_property
    def times(self) -> Floats:
        """Of the calendar, with NaN where it has none."""
        return numbers_of(self.calendar.cells) if self.calendar else np.full(len(self.is_kept), np.nan)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        if not self.request.filters:
            return self.table.notes
        where = " and ".join(map(str, self.request.filters))
        return *self.table.notes, f"Only the rows where {where} were used: {len(self.kept):,} of {len(self.is_kept):,}."

    @cached_property
    def _look_alikes(self) -> list[dict[str, str]]:
        return [{} if self.exact else look_alikes(self.labels(name).names) for name in self.request.by]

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
