"""Reading a series: its values, their times, and the season and year of each."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Ints
from nonparam_core.cells.ranges import is_single
from nonparam_core.errors import Code, InputError
from nonparam_core.meaning.times import are_days_in_a_formula, are_years
from nonparam_core.methods.common.gehan import gehan_scores
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.trends.seasons import follow_seasons, is_monthly
from nonparam_core.tables.layouts import read_labelled, read_paired, read_samples
from nonparam_core.tables.periods import month_numbers
from nonparam_core.tables.samples import Data, Sample
from nonparam_core.tables.splitting import members

SEASONS_OF_DATES = ("month", "quarter")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


class Blocks(NamedTuple):
    """Seasons or sites. Only values of one block are compared."""

    codes: Ints
    names: tuple[str, ...]
    cycles: Ints | None = None
    """For a cycle that is counted in rows: which round each value is in."""


class Series(NamedTuple):
    data: Data
    """The values and their times."""

    blocks: Blocks | None = None
    has_dates: bool = False

    def with_own_seasons(self) -> tuple[str, Series] | None:
        """If the values follow the calendar: "month" or "quarter", and the series with those seasons."""
        y, time = self.data.samples
        if self.blocks or not (time.is_date or are_days_in_a_formula(time.days)):
            return None
        with suppress(InputError):  # dates outside the calendar
            if follow_seasons(gehan_scores(y)[None], time.days[None])[0]:
                word = SEASONS_OF_DATES[not is_monthly(month_numbers(time.days))]
                return word, _with_seasons_of_dates(self.data, word, has_time=True)
        return None

    def years(self) -> Ints:
        """From 0 up. Without a calendar, a new one begins where a season or site comes round again."""
        time = self.data.values[1]
        if self.blocks and self.blocks.cycles is not None:
            return levels(self.blocks.cycles).codes
        if time.min() >= 1 and (self.has_dates or self.data.samples[1].can_be_read_as_dates):
            return levels(month_numbers(self.data.samples[1].days) // 12).codes
        if self.blocks is None or are_years(time):
            return levels(np.floor(time)).codes
        years, seen, year = np.zeros(len(time), np.int64), set[int](), 0
        for at in members(levels(time).codes):
            here = set(self.blocks.codes[at].tolist())
            year, seen = (year + 1, here) if seen & here else (year, seen | here)
            years[at] = year
        return years


def read_series(y: Any, time: Any, seasons: Any = None, word: str = "seasons") -> Series:
    sources = {"y": y} if time is None else {"y": y, "time": time}
    has_labels = seasons is not None and not is_single(seasons)
    if has_labels:
        data, labels = read_labelled(seasons, word, limits=("y",), **sources)
    else:
        data = read_paired(limits=("y",), pooled=False, **sources)
    rows = data.samples[0].rows
    is_word = isinstance(seasons, str) and not seasons.strip().isdigit()
    is_cycle = seasons is not None and not has_labels and not is_word
    if (time is None or is_cycle) and (rows[1:] <= rows[:-1]).any():
        raise InputError("The series must be one column or one row, because its order tells the time.")
    times = Sample("row", rows.astype(np.float64), rows) if time is None else data.samples[1]
    data = replace(data, samples=(data.samples[0], times := replace(times, is_axis=True)))
    if is_word:
        return _with_seasons_of_dates(
            data, options.choice("seasons", seasons, SEASONS_OF_DATES), has_time=time is not None
        )
    if not is_cycle:
        return Series(data, Blocks(labels.codes, labels.names) if has_labels else None, times.is_date)
    length = min(options.whole("cycle length", read_samples(seasons=seasons).values[0][0]), int(rows.max()) + 1)
    _require_even_steps(times)
    cycles, places = np.divmod(rows - rows[0], length)
    return Series(
        data, Blocks(levels(places).codes, tuple(str(one + 1) for one in np.unique(places)), cycles), times.is_date
    )


def _with_seasons_of_dates(data: Data, word: str, *, has_time: bool) -> Series:
    time = data.samples[1]
    has_years = not time.is_date and are_years(time.values)
    if has_years and (time.values % 1).any():
        months = np.floor(time.values % 1 * 12 + 0.02).astype(np.int64) % 12  # 2020.083 is February, though cut short
    elif has_time and time.can_be_read_as_dates:
        months = month_numbers(time.days) % 12
    else:
        raise InputError(f"Seasons by {word} need a date for each value as the time.", code=Code.NEEDS_DATES)
    seasons = months if word == "month" else months // 3
    names = [
        _MONTHS[one] if word == "month" else f"{_MONTHS[3 * one]}-{_MONTHS[3 * one + 2]}" for one in np.unique(seasons)
    ]
    return Series(data, Blocks(levels(seasons).codes, tuple(names)), has_dates=not has_years)


def _require_even_steps(time: Sample) -> None:
    """A cycle is counted in rows, so one missing row would put every later value in the wrong season."""
    steps = np.diff(time.values) / np.diff(time.rows)
    usual = float(np.median(steps)) if len(steps) else 1.0
    uneven = np.flatnonzero(np.abs(steps - usual) >= 0.4 * abs(usual))
    if uneven.size:
        raise InputError(
            f"A cycle length needs one row per step in time, but {time.name} jumps at row {time.rows[uneven[0] + 1]}. "
            'Give "month" or "quarter" as the seasons, or a column of season labels.'
        )
