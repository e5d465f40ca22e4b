"""The times of a series, for an analysis that takes no time but must know the order and the pace of its values."""

from __future__ import annotations

import calendar
from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.records import Record
from nonparam_core.cells.scan import scan
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import counted, listed, numbers_of
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.merging import calendar_for
from nonparam_core.requests.request import TIME
from nonparam_core.requests.reshaping import Draft
from nonparam_core.requests.source import Source
from nonparam_core.tables import periods

_MOST_EVENTS = 15
"""In a year. More values than that are measurements at intervals, and no list of floods."""


def _time_column(source: Source) -> Column | None:
    """The calendar, or else a time such as a count of hours. The values themselves cannot be their own time."""
    found = source.calendar or next((one for one in source.understanding.times if one in source.unused), None)
    return found if found and found.name not in source.value_names else None


class Dating:
    """For one request. A series is dated before its rows are merged, and gets its record afterwards."""

    def __init__(self, source: Source) -> None:
        self._source, self._column = source, _time_column(source)
        self._times = numbers_of(self._column.cells) if self._column else source.times
        self._are_dates = bool(
            self._column and (self._column.kind == "date" or traits(self._column).holds_serial_dates)
        )
        self._are_years = bool(self._column and traits(self._column).holds_years)

    def _pace(self, times: Floats) -> tuple[str, float]:
        if not (self._are_dates or self._are_years):
            return "", 0
        return periods.pace_of(times, are_years=self._are_years)

    def before_merging(self, draft: Draft, valued: Ints) -> None:
        """`valued` are the positions of the rows that hold a value."""
        request = self._source.request
        if self._column is None:
            return
        if TIME in draft.parts:  # what is no time is an error that names its row
            scan(draft.parts[TIME].cells(), 0, TIME, len(draft.parts[TIME].rows))
        times = self._times[valued]
        draft.step, per_year = self._pace(times)
        draft.record = Record(self._column.name, times, self._are_dates, per_year, source_step=draft.step)
        if request.per or request.window:
            part = draft.parts[self._source.first_argument]
            values = numbers_of(part.columns[0].cells)
            at = int(np.where(np.isnan(values), np.inf, values).argmin()) if len(values) else None
            lowest = None if at is None or np.isnan(values[at]) else (int(part.rows[at]), float(values[at]))
            draft.record = replace(draft.record, lowest=lowest, window=request.window)
        days = times[~np.isnan(times)]
        if request.per != "year" or request.window or not self._are_dates or not len(days):
            return
        years = calendar_for(draft, self._column)
        if draft.step == "year":
            draft.are_periods_whole = True
            draft.checks += _other_years(days, years.year_start)
        elif request.take in ("max", "min"):
            # A list of floods has many in a wet year and few in a dry one. To leave those years out would bias it.
            draft.are_periods_whole = not request.complete_only and 0 < per_year < _MOST_EVENTS and _are_uneven(days)
            draft.checks += _gaps(days, years, is_daily=draft.step == "day")

    def after_merging(self, draft: Draft) -> None:
        if draft.record is None:
            return
        request, rows = self._source.request, self._source.table.rows
        order = np.argsort(rows, kind="stable")
        own = draft.parts[self._source.first_argument].rows
        draft.record = replace(draft.record, times=self._times[order[np.searchsorted(rows, own, sorter=order)]])
        if request.per in periods.MONTHS_IN:
            draft.record = replace(draft.record, take=request.take, per_year=12 / periods.MONTHS_IN[request.per])
        elif request.per:
            draft.step, per_year = self._pace(draft.record.times)
            draft.record = replace(draft.record, per_year=per_year)


def _are_uneven(days: Floats) -> bool:
    low, high = np.quantile(np.diff(np.sort(days)), [0.25, 0.75])
    return bool(high > 2 * low)


def _gaps(days: Floats, years: periods.Calendar, *, is_daily: bool) -> list[Check]:
    """A year's extreme may have fallen in a gap. Years that lack much are named when they are merged."""
    every, counts = years.tally(years.numbers(np.unique(np.floor(days))))
    lacking = years.lengths(every) - counts
    found = []
    if not counts.all():
        names = listed([years.name(number) for number in every[counts == 0]], 100)
        text = f"There is no value in {names}. If those years had no extreme event, the answer is too extreme."
        found.append(Check("Missing years", Status.WARNING, text))
    if is_daily and (short := np.flatnonzero((lacking > 0) & ~periods.too_thin(counts, "max"))).size:
        names = listed([f"{years.name(every[at])} lacks {counted(int(lacking[at]), 'day')}" for at in short], 100)
        text = f"Some years were used though days are missing, on which their extreme may have fallen: {names}."
        found.append(Check("Missing days", Status.WARNING, text, Fix("Use only whole years", request={"window": 1})))
    return found


def _other_years(days: Floats, asked: int) -> list[Check]:
    """Where there is one value a year already, years from another month would merge some and leave others empty."""
    sharing = periods.sharing_a_year(days)
    best = min(sharing, key=sharing.__getitem__)
    if sharing[asked] <= sharing[best]:
        return []
    month = calendar.month_name[best]
    text = (
        f"The table has one value for each year from {month} already. In years from {calendar.month_name[asked]}, "
        f"{sharing[asked]:,} of the {len(days):,} values were merged with another, which distorts the answer."
    )
    return [Check("Years", Status.WARNING, text, Fix(f"Start the years in {month}", request={"year_start": best}))]
