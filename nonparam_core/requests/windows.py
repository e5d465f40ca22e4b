"""The moving mean of a daily record, as for a 7-day low flow. A mean never spans a missing day."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.scan import Scanned, scan
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.requests.merging import calendar_for
from nonparam_core.requests.parts import Part
from nonparam_core.requests.request import TIME
from nonparam_core.requests.reshaping import SUBJECT, Draft
from nonparam_core.tables import periods

_SHORTEST = {"month": 28, "quarter": 89, "year": 365}
_FEWEST_TRUE_NEGATIVES = 10
"""Temperatures take many values below 0. A few are slips, or codes such as -999."""
_NEAR_THE_TURN = 15


def take_moving_mean(draft: Draft) -> None:
    """Each day that ends a whole window gets that window's mean, and the other rows go."""
    request, time = draft.source.request, _dates(draft)
    width = options.whole("number of days in the window", request.window)
    calendar = calendar_for(draft, time.columns[0]) if request.per in periods.MONTHS_IN else None
    if calendar and width > _SHORTEST[calendar.per]:
        raise InputError(f"A window lies within one {calendar.per}, so it has at most {_SHORTEST[calendar.per]} days.")
    values = {
        name: [scan(part.cells(), at, name, len(time.rows)) for at in range(len(part.columns))]
        for name, part in draft.parts.items()
        if part.columns[0].name != time.columns[0].name
    }
    positions, days = _in_order_of_days(draft, time, [one for own in values.values() for one in own])
    if calendar:
        numbers = calendar.numbers(days)
        is_whole = _in_whole_periods(draft, calendar, numbers)
        draft.account.leave_out(f"in incomplete {calendar.per}s", time.rows[positions[~is_whole]])
        positions, days, is_start = positions[is_whole], days[is_whole], np.diff(numbers[is_whole], prepend=np.nan) != 0
    else:
        is_start = np.diff(days, prepend=np.nan) != 1
    stretches = np.cumsum(is_start) - 1
    starts, lengths = np.flatnonzero(is_start)[stretches], np.bincount(stretches)[stretches]
    ends = np.flatnonzero(np.arange(len(days)) - starts >= width - 1)
    if not len(ends):
        raise ImpossibleError(f"The record never has {width:,} days in a row.", code=Code.TOO_FEW)

    rows, is_used = time.rows[positions], lengths >= width
    draft.account.leave_out("too near a gap for a whole window", rows[~is_used])
    draft.account.change("merged with others", rows[is_used] if width > 1 else rows[:0])
    # The first days of a stretch end no window, but they count in its first one.
    draft.account.renumber(rows[is_used], rows[np.maximum(np.arange(len(rows)), starts + width - 1)[is_used]])
    for name, part in draft.parts.items():
        part = part.rearranged(positions[ends])
        if name in values:
            means = (_means(one.values[positions], width)[ends - width + 1] for one in values[name])
            part = replace(part, columns=tuple(c.holding(own) for c, own in zip(part.columns, means, strict=True)))
        draft.parts[name] = part
    draft.are_periods_whole = True
    draft.notes.append(f"Each day stands for the mean of the {counted(width, 'day')} that end with it.")
    if calendar is None:
        draft.checks += _checks_without_periods(days, is_start, width)
    elif calendar.per == "year" and request.take == "min":
        first = next(iter(values.values()))[0].values[positions]
        draft.checks += _split_droughts(days, first, np.flatnonzero(is_start), calendar)


def _dates(draft: Draft) -> Part:
    if TIME not in draft.parts:
        raise InputError("A moving mean needs a column of dates. Name it as the time.")
    if (column := draft.parts[TIME].columns[0]).kind != "date":
        raise InputError(f"A moving mean needs dates, but {column.name} holds none.", code=Code.NEEDS_DATES)
    if any(draft.source.holds_labels(name) or name == SUBJECT for name in draft.parts):
        raise InputError("A moving mean is of one record at a time, so it cannot be taken with groups or subjects.")
    if all(part.columns[0].name == column.name for part in draft.parts.values()):
        raise InputError(f"A moving mean needs a column of values beside {column.name}.")
    return draft.parts[TIME]


def _in_order_of_days(draft: Draft, time: Part, columns: list[Scanned]) -> tuple[Ints, Floats]:
    """The positions of the rows that have a day and every value, and those days."""
    days = np.floor(scan(time.cells(), 0, TIME, len(time.rows)).values)
    for column in columns:
        _refuse_stray_negatives(column)
    has_values = ~np.isnan([column.values for column in columns]).any(axis=0)
    draft.account.leave_out("without a time", time.rows[has_values & np.isnan(days)])
    positions = np.flatnonzero(has_values & ~np.isnan(days))
    if not len(positions):
        raise InputError(f"No row has both a value and a date in {time.columns[0].name}.", code=Code.NO_NUMBERS)
    positions = positions[np.argsort(days[positions], kind="stable")]
    for at in np.flatnonzero(np.diff(days[positions]) == 0)[:1]:
        first, second = time.rows[positions[at : at + 2]]
        apart = [name for check in draft.checks if check.fix for name in check.fix.request.get("by", ())]
        raise InputError(
            f"A moving mean needs one value a day, but rows {first} and {second} are both of "
            f"{words.date(days[positions[at]])}. "
            + (f"Ask for each {' and '.join(apart)}." if apart else "Say what to take of the duplicates of one day.")
        )
    return positions, days[positions]


def _refuse_stray_negatives(column: Scanned) -> None:
    below = np.flatnonzero(column.values < 0)
    if 0 < len(np.unique(column.values[below])) < _FEWEST_TRUE_NEGATIVES:
        raise InputError(
            f"Row {column.rows[below[0]]} of {column.name} is {column.values[below[0]]:.15g}. A flow cannot be "
            "negative, and a mean would hide it. Correct it, or say that it stands for a missing value."
        )


def _means(values: Floats, width: int) -> Floats:
    """Each window is added up by itself and rounded as typed, so that equal sums tie and a dry week is just 0."""
    return as_typed(np.convolve(values, np.ones(width), "valid")) / width


def _in_whole_periods(draft: Draft, calendar: periods.Calendar, numbers: Floats) -> Flags:
    """The others are named. That the record begins and ends within a period is no cause for a warning."""
    every, counts = calendar.tally(numbers)
    lacking = calendar.lengths(every) - counts
    if not (short := np.flatnonzero(lacking)).size:
        return np.ones(len(numbers), bool)
    names = listed([f"{calendar.name(every[at])} lacks {counted(int(lacking[at]), 'day')}" for at in short], 100)
    if len(short) == len(every):
        raise ImpossibleError(f"No {calendar.title} has a value for every day: {names}.", code=Code.TOO_FEW)
    text = f"A {calendar.title} counts only if it has every day, so {counted(len(short), calendar.per)} "
    text += f"{'was' if len(short) == 1 else 'were'} left out: {names}."
    if calendar.per == "year" and calendar.year_start > 1:
        text += " Each is named by the year in which it ends."
    is_inside = bool(lacking[1:-1].any())
    draft.checks.append(Check(f"Incomplete {calendar.per}s", Status.WARNING if is_inside else Status.NOTE, text))
    return np.repeat(lacking == 0, counts)


def _checks_without_periods(days: Floats, is_start: Flags, width: int) -> list[Check]:
    found = []
    if len(after := np.flatnonzero(is_start)[1:]):
        gaps = listed([f"{words.date(days[at - 1])} and {words.date(days[at])}" for at in after[:12]], 3)
        text = f"The record has {counted(len(after), 'gap')}, which no mean spans. Days are missing between {gaps}."
        found.append(Check("Gaps", Status.WARNING, text))
    if width > 1:
        text = (
            "Neighbouring means share most of their days, so they are not independent. That makes a p-value too "
            "small and an interval too narrow. Take one value for each year."
        )
        found.append(Check("Moving mean", Status.WARNING, text))
    return found


def _split_droughts(days: Floats, values: Floats, starts: Ints, calendar: periods.Calendar) -> list[Check]:
    """A year that turns in the dry season counts one drought twice. Years should turn when the flow is high."""
    years = np.split(values, starts[1:])
    near = sum(min(year[:_NEAR_THE_TURN].min(), year[-_NEAR_THE_TURN:].min()) == year.min() for year in years)
    months = periods.month_numbers(days) % 12 + 1
    wettest = max(range(1, 13), key=lambda month: float(np.median(values[months == month])))
    if near < max(len(years) / 3, 3) or wettest == calendar.year_start:
        return []
    text = (
        f"In {near:,} of the {len(years):,} years, the lowest value falls within {_NEAR_THE_TURN} days of the turn of "
        "the year, so one dry spell can count twice. Start the years in the wet season."
    )
    return [
        Check("Years", Status.WARNING, text, Fix("Start them in the wettest month", request={"year_start": wettest}))
    ]
