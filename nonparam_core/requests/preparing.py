"""From a request and a table to the arguments of the analysis."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import catalog
from nonparam_core.arrays import Flags, Ints
from nonparam_core.catalog.model import Check, Fix, Layout, Limits, Status
from nonparam_core.cells.labels import IGNORE_CASE
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.scan import scan
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import counted, filled, taken
from nonparam_core.errors import InputError
from nonparam_core.meaning.standards import Standard
from nonparam_core.meaning.traits import traits
from nonparam_core.requests import merging, reshaping
from nonparam_core.requests.accounts import Account
from nonparam_core.requests.doubts import Doubt, Doubts
from nonparam_core.requests.duplicates import take_per_day
from nonparam_core.requests.naming import subject_of
from nonparam_core.requests.parts import Part
from nonparam_core.requests.records import Dating
from nonparam_core.requests.request import (
    COUNTS,
    GROUPS,
    TIME,
    Request,
    adds_to_groups,
    can_tie_limits,
    depends_on_row_order,
    value_arguments,
    with_fix,
    with_own_subjects,
)
from nonparam_core.requests.reshaping import SUBJECT, Draft
from nonparam_core.requests.shape import Shape
from nonparam_core.requests.source import Source
from nonparam_core.requests.standards import UNIT_OF_THE_STANDARD, Standards, unit_check
from nonparam_core.requests.windows import take_moving_mean
from nonparam_core.tables.recoding import as_labels, with_limits_tied
from nonparam_core.tables.splitting import Split, require_few_enough
from nonparam_core.tables.units import with_one_unit


@dataclass(frozen=True)
class Prepared:
    """One series as the analysis gets it: chosen, recoded and laid out."""

    parts: Mapping[str, Part]
    options: Mapping[str, Any]
    given: Mapping[str, Any]
    """The analysis's arguments by name."""

    checks: tuple[Check, ...] = ()
    subject: str = ""
    """What sets this series apart from the rest of the table, if anything does."""

    labels: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    account: Account | None = None
    standard: Standard | None = None


def prepare(table: Table | None, request: Request, *, repeat_rows: bool = False) -> Prepared:
    """With `repeat_rows`, a frequency table is unfolded even for an analysis that can take its counts."""
    if not any(request.columns.values()):
        options = {name: value for name, value in request.options.items() if value is not None}
        return Prepared({}, options, options)
    preparer = Preparer(table, request, repeat_rows=repeat_rows)
    return preparer.prepare(preparer.splits[0])


class Preparer:
    def __init__(self, table: Table | None, request: Request, *, repeat_rows: bool = False) -> None:
        request = with_own_subjects(request)
        self.request, self.analysis, self._repeat_rows = request, catalog.find(request.analysis), repeat_rows
        if table is None:
            raise InputError(f"{self.analysis.title} needs data. Open a file first.")
        self.source = Source(table, request)
        self._shape, self._doubts = Shape(self.source), Doubts(self.source)
        self.standards = Standards(self.source)
        self._picked = {argument: names for argument, names in request.columns.items() if names}
        self._first = self.source.first_argument
        if not self._first:
            raise InputError(f"{self.analysis.title} takes no data, so it has no series.")
        if request.each and self._first in self._picked and not adds_to_groups(self.analysis):
            raise InputError(f'Each of the columns fills "{self._first}" in turn, so leave that one out.')
        if request.one_per and request.subject:
            raise InputError("Rows that are matched by subject have one value for each already.")
        if request.duplicates and COUNTS in self._picked:
            raise InputError("A frequency table has no duplicates: each of its rows stands for several values.")
        if (request.per or request.duplicates or request.window) and TIME not in self._picked and self.source.calendar:
            self._picked[TIME] = (self.source.calendar.name,)
        if request.tie_limits and not can_tie_limits(self.analysis):
            raise InputError(
                f"{self.analysis.title} uses the sizes of the values, not only their order, "
                "so values under a detection limit cannot be tied for it. Choose a rank test."
            )
        self._dating = Dating(self.source) if self.analysis.heeds_dates else None
        self._counts_rows = depends_on_row_order(request)
        self._holds_value: dict[tuple[str, ...], Flags] = {}
        self._others: list[tuple[Fix, Preparer]] = []

    def under(self, fix: Fix) -> Preparer:
        """For the same table, read another way."""
        if all(known != fix for known, _ in self._others):
            self._others.append((fix, Preparer(self.source.table, with_fix(self.request, fix))))
        return next(other for known, other in self._others if known == fix)

    def holds_value(self, names: tuple[str, ...]) -> Flags:
        """Which rows are filled in any of the columns of the first argument."""
        if names not in self._holds_value:
            columns = [filled(self.source.measured(self._first, name).column.cells) for name in names]
            self._holds_value[names] = np.any(columns, axis=0) if columns else self.source.is_kept
        return self._holds_value[names]

    @cached_property
    def splits(self) -> list[Split]:
        """Every series. With `each`, its last label is the heading of its column."""
        request = self.request
        for argument, names in self._picked.items():  # what is wrong with a whole column is no fault of one series
            for name in names:
                self.source.measured(argument, name)
        found = self.source.splits(self.holds_value(request.each or self._picked.get(self._first, ())))
        require_few_enough(len(found) * max(len(request.each), 1))
        each = [self.source.table.column(name).name for name in request.each]
        return [Split((*labels, name), own) for labels, own in found for name in each] if each else found

    @cached_property
    def options(self) -> dict[str, Any]:
        counting = {
            a.name: len(self.splits) for a in self.analysis.arguments if a.counts_series and self.request.is_for_each
        }
        return counting | {name: value for name, value in self.request.options.items() if value is not None}

    def _columns_of(self, series: Split) -> Mapping[str, tuple[str, ...]]:
        if not self.request.each:
            return self._picked
        own = (*self._picked.get(self._first, ()), series.labels[-1])
        return {self._first: own, **{name: names for name, names in self._picked.items() if name != self._first}}

    @cached_property
    def value_names(self) -> list[str]:
        """Every column whose cells the ledger counts."""
        return [*self.source.value_names, *(self.source.table.column(name).name for name in self.request.each)]

    def account(self, series: Split) -> Account:
        names = [*self.source.value_names, *(series.labels[-1:] if self.request.each else ())]
        return Account(self.source, names, series.positions, not self.request.is_for_each)

    def values(self, series: Split) -> list[Column]:
        """Its columns of values, each in one unit, and without the rows that are set aside."""
        account, arguments = self.account(series), self.source.value_names
        positions = series.positions[self.source.is_kept[series.positions]]
        return [self._column(arguments.get(name, self._first), name, positions, account) for name in account.names]

    def _standard_for(self, series: Split, draft: Draft) -> Standard | None:
        """It fills the arguments that take one, unless the user has given their numbers."""
        unit = next((part.columns[0].unit for name, part in draft.parts.items() if name == self._first), "")
        taking = [one for one in self.analysis.arguments if one.from_standards and one.name not in draft.options]
        try:
            standard = self.standards.of(series.labels, unit)
        except InputError as error:
            if taking:
                raise
            standard = None  # it would only have been drawn, so the answer stands without it
            draft.checks.append(Check(UNIT_OF_THE_STANDARD, Status.WARNING, f"{error} It is not drawn."))
        if standard and taking:
            ends = {one.name: getattr(standard, one.from_standards) for one in taking}
            draft.options |= {name: end for name, end in ends.items() if end is not None}
            is_in_doubt = bool(draft.account.changed) or (bool(unit) and self.standards.has_rival(unit))
            draft.checks += filter(None, [unit_check(standard, unit, is_in_doubt=is_in_doubt)])
        if not self.request.is_for_each:
            draft.checks += self.standards.checks()
        return standard

    def prepare(self, series: Split, *, with_checks: bool = True) -> Prepared:
        source, request, account = self.source, self.request, self.account(series)
        positions = series.positions[source.is_kept[series.positions]] if source.set_aside else series.positions
        picked, rows = self._columns_of(series), source.table.rows[positions]
        parts = {
            argument: Part(
                tuple(self._column(argument, name, positions, account) for name in names), rows, request.filters
            )
            for argument, names in picked.items()
        }
        if name := request.subject or request.one_per:
            named = source.table.settled(name)
            subjects = (traits(named).subjects if request.one_per else None) or named
            parts[SUBJECT] = Part((as_labels(subjects),), source.table.rows).taken(positions)
        valued = positions[self.holds_value(picked.get(self._first, ()))[positions]]
        checks = [*source.label_checks, *source.name_checks(series.labels)]
        checks += self._shape.checks(valued) if with_checks else ()
        doubts = self._doubts_about(account.names, picked, parts, positions) if with_checks else []
        draft = Draft(source, account, parts, dict(self.options), list(source.notes), checks)
        if self._dating:
            self._dating.before_merging(draft, valued)
        standard = self._standard_for(series, draft) if request.standards else None
        if request.duplicates:
            take_per_day(draft, positions)
        self._reshape(draft)
        if self._dating:
            self._dating.after_merging(draft)
        subject, of_one = self.subject(series)
        given = draft.options | self._ranges(draft, subject if of_one else "", positions)
        # What is already offered as a fix needs no second warning.
        offered = {name for check in draft.checks if check.fix for name in check.fix.request.get("by", ())}
        doubts = [one for one in doubts if not offered or not offered >= set(one.fix.request.get("by", [""]))]
        return Prepared(
            draft.parts,
            draft.options,
            given,
            tuple(draft.checks),
            subject,
            series.labels,
            tuple(doubts),
            account,
            standard,
        )

    def _doubts_about(
        self, names: Sequence[str], picked: Mapping[str, tuple[str, ...]], parts: Mapping[str, Part], positions: Ints
    ) -> list[Doubt]:
        """A label beside several columns of values cannot be told to belong to one."""
        if len(names) != 1:
            return []
        argument = self.source.value_names.get(names[0], self._first)
        if len(picked[argument]) != 1:
            return []
        return list(self._doubts.of(names[0], positions, parts[argument].columns[0]))

    def _column(self, argument: str, name: str, positions: Ints, account: Account) -> Column:
        column, units = self.source.measured(argument, name)
        if len(positions) < len(column.cells):
            column = column.holding(taken(column.cells, positions))
        wanted = self.request.in_unit if column.name in account.names else ()
        if units is None and not (wanted and column.unit):
            return column
        own = units._replace(codes=units.codes[positions]) if units else None
        in_one, conversions = with_one_unit(column, own, wanted, self._substances)
        for unit, is_converted in conversions.items():
            account.change(f"converted from {unit}", self.source.table.rows[positions[is_converted]], column.name)
        return in_one

    @cached_property
    def _substances(self) -> str:
        return next((column.name for column in self.source.unused if traits(column).names_substances), "")

    def _reshape(self, draft: Draft) -> None:
        analysis, request, declared = self.analysis, self.request, self.source.kinds
        if COUNTS in draft.parts and (
            self._repeat_rows or request.per or request.window or request.one_per or COUNTS not in declared
        ):
            reshaping.unfold_counts(draft)
        if request.window:
            take_moving_mean(draft)
        if request.per:
            merging.take_per_period(draft)
        if TIME not in declared:
            draft.parts.pop(TIME, None)
        if request.one_per:
            merging.take_per_subject(draft)
        if request.subject:
            reshaping.match_subjects(draft)
        elif GROUPS in draft.parts and analysis.layout is Layout.TWO_SAMPLES:
            reshaping.split_in_two(draft)
        elif GROUPS in draft.parts and GROUPS not in declared:
            raise InputError(f"{analysis.title} needs to know which rows belong together. Name the column of subjects.")
        if request.tie_limits:
            values = {name: part for name, part in draft.parts.items() if not self.source.holds_labels(name)}
            for names in [[name] for name in values] if analysis.limits is Limits.APART else [list(values)]:
                tied = iter(with_limits_tied([column for name in names for column in values[name].columns]))
                for name in names:
                    draft.parts[name] = replace(values[name], columns=tuple(next(tied) for _ in values[name].columns))

    @cached_property
    def _fixed_labels(self) -> list[tuple[Column, str]]:
        """What the filters make the same in every row, and the substance of a table that holds only one."""
        rules = [
            rule for rule in self.request.filters if rule.operator == "=" and len(rule.values) == 1 and rule.values[0]
        ]
        names = [rule.column for rule in rules if rule.column not in self.request.by]
        if names or self.request.by:
            named = (*names, *self.request.by)
            names += [c.name for c in self.source.table.columns if c.name not in named and traits(c).names_substances]
        labels = [(self.source.table.column(name), self.source.labels(name).names) for name in names]
        return [(column, own[0]) for column, own in labels if len(own) == 1]

    @cached_property
    def _by_columns(self) -> list[Column]:
        return list(map(self.source.table.column, self.request.by))

    def subject(self, series: Split) -> tuple[str, bool]:
        """What a series is about, and whether that is the name of one column of values."""
        labels = [*zip(self._by_columns, series.labels, strict=False), *self._fixed_labels]
        if not labels and not self.request.each:
            return "", False
        columns = [self.source.table.column(name) for name in series.labels[-1:] if self.request.each] + self._measured
        is_one = len(columns) == 1
        return subject_of(columns[0] if is_one or self.request.each else None, labels), is_one

    @cached_property
    def _measured(self) -> list[Column]:
        names = [name for one in value_arguments(self.analysis) for name in self._picked.get(one.name, ())]
        return [column for column in map(self.source.table.column, names) if not traits(column).is_calendar]

    def _ranges(self, draft: Draft, subject: str, positions: Ints) -> dict[str, Cells]:
        source, ranges = self.source, {}
        places = self._places(draft, positions)
        for argument, part in draft.parts.items():
            columns = part.columns
            is_subject = not draft.measured and not source.holds_labels(argument) and argument not in (TIME, COUNTS)
            ranges[argument] = Cells(
                tuple(column.cells for column in columns),
                tuple(column.name for column in columns),
                part.rows,
                notes=(*draft.notes, *(note for column in columns for note in column.notes)),
                dates=tuple(column.kind == "date" for column in columns),
                warnings=(*source.table.warnings, *(warning for column in columns for warning in column.warnings)),
                units=tuple(column.unit for column in columns),
                grades=tuple(column.grades for column in columns),
                labels=self.request.labels or IGNORE_CASE,
                measured=draft.measured and (subject or draft.measured),
                step=draft.step,
                record=draft.record,
                is_from_table=True,
                records=self._records(draft, part),
                about=subject
                if is_subject and not (source.calendar and source.calendar.name == columns[0].name)
                else "",
            )
            if places is not None:
                if not source.holds_labels(argument):
                    scan(ranges[argument], 0, argument, len(part.rows), limits=True)  # an error names the source's row
                ranges[argument] = replace(ranges[argument], rows=places)
        if places is not None:
            draft.account.renumber(next(iter(draft.parts.values())).rows, places)
        return ranges

    def _records(self, draft: Draft, part: Part) -> int:
        """How many of its rows are cells, even if they are blank."""
        return len(part.rows) if draft.measured else int(np.count_nonzero(part.rows <= self.source.last_record_row))

    def _places(self, draft: Draft, positions: Ints) -> Ints | None:
        """Where time is told by counting rows. As in a formula, an empty row counts; one left out does not."""
        table = self.source.table
        if not self._counts_rows or not draft.parts:
            return None
        rows = next(iter(draft.parts.values())).rows
        if TIME in draft.parts or len(positions) < len(table.rows) or not np.array_equal(rows, table.rows):
            return np.arange(1, len(rows) + 1)
        places = rows - rows[0] + 1 - np.searchsorted(sorted(r for r in table.rows_left_out if r > rows[0]), rows)
        if empty := int(places[-1]) - len(rows):
            text = f"No time was given, so each row is one step, and {counted(empty, 'empty row')} counted as such too."
            draft.checks.append(Check("Empty rows", Status.WARNING, f"{text} If no time passed there, delete them."))
        return np.asarray(places)
