"""One value per month, quarter or year."""

import calendar
from dataclasses import dataclass, replace

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.amounts import Amounts, amounts_of
from nonparam_core.cells.dates import DAY_ZERO
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.tables.samples import Sample

MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}
EACH_TIME = "time"
"""In the place of a period: every distinct time by itself, which makes one value of its replicates."""

PERIODS = (*MONTHS_IN, EACH_TIME)
TAKE_WORDS = {"median": "median", "mean": "mean", "max": "highest value", "min": "lowest value", "sum": "sum"}
TAKES = tuple(TAKE_WORDS)
_DAYS_A_MONTH = 365.25 / 12
_ZERO = np.datetime64(DAY_ZERO, "D")
_YEAR_STARTS = (10, 1, 4, 7, 9, 11, 2, 3, 5, 6, 8, 12)
_STEPS = {"day": (1, 1), "month": (25, 36), "quarter": (75, 110), "year": (240, 550)}


def month_numbers(days: Floats) -> Ints:
    """The month of each serial day, counted from January 1970."""
    if not ((days > -693_000) & (days < 2_958_000)).all():
        raise InputError("Some of the times lie outside the calendar, so they fall in no month.")
    return (_ZERO + np.floor(days).astype("timedelta64[D]")).astype("datetime64[M]").astype(np.int64)


@dataclass(frozen=True)
class Calendar:
    """Periods are numbered in a row. A year that starts in another month goes by the year in which it ends."""

    per: str
    year_start: int = 1
    has_dates: bool = True

    def numbers(self, times: Floats) -> Floats:
        if self.per == EACH_TIME:
            return times
        if not self.has_dates:
            return np.floor(times)
        months = month_numbers(times)
        return np.asarray((months - self.year_start + 1) // MONTHS_IN[self.per], float)

    def column(self, time: Column, numbers: Floats) -> Column:
        """The time of each period: its year, or its middle. They are evenly spaced, whatever a month's length."""
        if self.per == EACH_TIME:
            return time.holding(numbers)
        if self.per == "year":
            years = numbers + (1970 + (self.year_start > 1)) * self.has_dates
            return replace(time, name="Year", cells=years, kind="number", unit="year")
        first = float((np.datetime64("1970-01-01") - _ZERO).astype(int))
        middles = first + _DAYS_A_MONTH * ((numbers + 0.5) * MONTHS_IN[self.per] + self.year_start - 1)
        return replace(time, cells=middles, kind="date")

    def tally(self, numbers: Floats) -> tuple[Floats, Ints]:
        """Every period from the first of these to the last, and how often each is among them."""
        counts = np.bincount((numbers - numbers.min()).astype(np.int64))
        return numbers.min() + np.arange(len(counts)), counts

    def lengths(self, numbers: Floats) -> Ints:
        """The days of each month, quarter or year."""
        first = (numbers.astype(np.int64) * MONTHS_IN[self.per] + self.year_start - 1).astype("datetime64[M]")
        return ((first + MONTHS_IN[self.per]).astype("datetime64[D]") - first.astype("datetime64[D]")).astype(np.int64)

    @property
    def title(self) -> str:
        return (
            f"year from {calendar.month_name[self.year_start]}"
            if self.per == "year" and self.year_start > 1
            else self.per
        )

    def name(self, number: float) -> str:
        if not self.has_dates:
            return f"{number:.0f}"
        length = MONTHS_IN[self.per]
        year, last = divmod(int(number + 1) * length + self.year_start - 2, 12)
        months = dict.fromkeys(calendar.month_abbr[month % 12 + 1] for month in (last - length + 1, last))
        return str(1970 + year) if self.per == "year" else f"{'-'.join(months)} {1970 + year}"


def full_count(counts: Ints) -> int:
    return int(np.quantile(counts, 0.75, method="higher"))


def too_thin(counts: Ints, take: str) -> Flags:
    """Which periods have too few values, beside a full one. An extreme or a sum needs nearly all; a centre most."""
    full = full_count(counts)
    is_thin = counts < (2 / 3 if take in ("median", "mean") else 0.9) * full
    return np.asarray(is_thin & (full > 2 or take == "sum"))  # a resample makes no round without one incomplete


def _reduced(values: Floats, starts: Ints, take: str) -> Floats:
    """One number for each run of values. Within a run they are sorted."""
    ends = np.append(starts[1:], len(values))
    with np.errstate(invalid="ignore", over="ignore"):
        if take == "median":
            return np.asarray((values[(starts + ends - 1) // 2] + values[(starts + ends) // 2]) / 2)
        if take in ("min", "max"):
            return values[starts if take == "min" else ends - 1]
        return np.asarray(np.add.reduceat(values, starts) / (ends - starts if take == "mean" else 1))


def taken_from(sample: Sample, groups: Ints, count: int, take: str) -> Amounts:
    """A value for each of `count` groups, given that of each row or -1. With limits, it says only what is certain."""
    found = amounts_of(np.full(count, np.nan))
    if not len(at := np.flatnonzero((groups >= 0) & ~np.isnan(sample.values))):
        return found
    values, marks, groups = sample.values[at], sample.all_marks[at], groups[at]
    present, starts = np.unique(np.sort(groups), return_index=True)
    spans = np.where(marks == BELOW, -np.inf, values), np.where(marks == ABOVE, np.inf, values)
    low, high = (_reduced(ends[np.lexsort((ends, groups))], starts, take) for ends in spans)
    if not (np.isfinite(low) | np.isfinite(high)).all():
        raise ImpossibleError(f"A period of {sample.name} has values both below and above limits, and no {take}.")
    found.values[present] = np.where(np.isfinite(high), high, low)
    found.marks[present] = np.where(low == high, 0, np.where(np.isfinite(high), BELOW, ABOVE))
    # Where a measured value sets the limit, the result may equal it.
    found.inclusive[groups[(marks == 0) & (values == found.values[groups]) & (found.marks[groups] != 0)]] = True
    return found


def sharing_a_year(days: Floats) -> dict[int, int]:
    """For each month in which years may start, the usual ones first: how many dates follow another in their year."""
    months = month_numbers(days)
    return {start: len(days) - len(np.unique((months - start + 1) // 12)) for start in _YEAR_STARTS}


def pace_of(times: Floats, *, are_years: bool = False) -> tuple[str, float]:
    """The step, and how many values a year has. Yearly peaks fall on any day, but only one falls in each year."""
    times = times[~np.isnan(times)]
    step, years = step_of(times, are_years=are_years), np.ptp(times) / (1 if are_years else 365.25) if len(times) else 0
    if not years:
        return step, 0
    per_year = float(len(times) / (years + 1) if are_years else (len(times) - 1) / years)
    if step in ("", "year") and per_year < 2:
        sharing = len(times) - len(np.unique(times)) if are_years else min(sharing_a_year(times).values())
        # A peak at the turn of the year may be dated in the next, and a record may lack some years.
        is_yearly = (sharing <= len(times) // 20 and per_year > 0.7) or (
            step == "year" and (per_year < 1.1 or not sharing)
        )
        return "year" if is_yearly else "", per_year
    return "" if step == "year" else step, per_year


def step_of(times: Floats, *, are_years: bool = False) -> str:
    """The usual time from one value to the next, if it has a name."""
    gaps = np.diff(np.sort(times[~np.isnan(times)])) * (365.25 if are_years else 1)
    usual = float(np.median(gaps)) if len(gaps) else 0
    return next((name for name, (least, most) in _STEPS.items() if least <= usual <= most), "")
