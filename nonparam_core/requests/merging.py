"""Making one value of several rows: of each period, or of each subject."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.codes import combined
from nonparam_core.cells.scan import scan
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import BELOW
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import Code, InputError
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.parts import Part
from nonparam_core.requests.request import TIME
from nonparam_core.requests.reshaping import SUBJECT, Draft
from nonparam_core.tables import periods
from nonparam_core.tables.layouts import read_gapped


class _Merger:
    """The rows of a draft, sorted into groups that each become one row. Labels always keep rows apart."""

    def __init__(self, draft: Draft, *, time: Column | None = None) -> None:
        self.draft, self.rows = draft, next(iter(draft.parts.values())).rows
        self.labelled = [name for name in draft.parts if draft.source.holds_labels(name) or name == SUBJECT]
        self.samples = {
            name: read_gapped(part.cells())
            for name, part in draft.parts.items()
            if name not in self.labelled and (time is None or part.columns[0].name != time.name)
        }
        self.has_value: Flags = np.any([~np.isnan(one.values) for own in self.samples.values() for one in own], axis=0)

    def groups(self, used: Flags, keys: Floats | None = None) -> Ints:
        """The group of each row, counted from 0 in the order of the keys, or -1."""
        codes = [] if keys is None else [np.unique(keys[used], return_inverse=True)[1]]
        codes += [self.draft.labels(name).codes[used] for name in self.labelled]
        found = np.full(len(used), -1)
        found[used] = np.unique(combined(codes), return_inverse=True)[1]
        return found

    def leave_out_high_limits(self, groups: Ints) -> None:
        """A limit above every measured value of its group says nothing, and would hide that something was detected."""
        is_single = sum(map(len, self.samples.values())) == 1
        for samples in self.samples.values():
            for at, sample in ((at, one) for at, one in enumerate(samples) if one.marks is not None):
                highest = np.full(groups.max() + 2, np.nan)
                np.fmax.at(highest, groups, np.where(sample.all_marks == BELOW, np.nan, sample.values))
                says_nothing = (groups >= 0) & (sample.all_marks == BELOW) & (sample.values > highest[groups])
                samples[at] = replace(sample, values=np.where(says_nothing, np.nan, sample.values))
                reason = "with a limit above all that was measured in their period"
                self.draft.account.leave_out(reason, self.rows[says_nothing], "" if is_single else sample.name)

    def merge(self, groups: Ints, take: str) -> Ints:
        """Gives the position of the first row of each group, which stands for it from now on."""
        draft, used = self.draft, np.flatnonzero(groups >= 0)
        _, firsts, places, sizes = np.unique(groups[used], return_index=True, return_inverse=True, return_counts=True)
        firsts, groups = used[firsts], np.full(len(groups), -1)
        groups[used] = places
        for name, part in draft.parts.items():
            if name not in self.samples:
                draft.parts[name] = part.rearranged(firsts)
                continue
            merged = [periods.taken_from(sample, groups, len(firsts), take) for sample in self.samples[name]]
            columns = (
                replace(column, cells=new if new.marks.any() else new.values, as_in_source=False, grades=())
                for column, new in zip(part.columns, merged, strict=True)
            )
            draft.parts[name] = Part(tuple(columns), self.rows[firsts])
        draft.account.change("merged with others", self.rows[used[sizes[places] > 1]])
        draft.account.renumber(self.rows[used], self.rows[firsts][places])
        return firsts


def take_per_subject(draft: Draft) -> None:
    """One row for each subject, and within it for each combination of labels."""
    merger, heading = _Merger(draft), draft.parts[SUBJECT].columns[0].name
    has_subject = draft.labels(SUBJECT).codes >= 0
    draft.account.leave_out("without a subject", merger.rows[~has_subject])
    if not (used := merger.has_value & has_subject).any():
        raise InputError(f"No row has both a value and a label in {heading}.", code=Code.NO_NUMBERS)
    count = len(merger.merge(merger.groups(used), "median"))
    del draft.parts[SUBJECT]
    draft.notes.append(
        f"Each {heading} gives its median: {counted(count, 'value')} from {counted(int(used.sum()), 'row')}."
    )


def calendar_for(draft: Draft, time: Column) -> periods.Calendar:
    request = draft.source.request
    per, start = options.choice("period", request.per, periods.PERIODS), options.whole("month", request.year_start)
    if start > 12:
        raise InputError(f"A year starts in one of the months 1 to 12, not {start}.")
    has_dates, has_years = time.kind == "date", traits(draft.source.calendar or time).holds_years
    if not has_dates and per != periods.EACH_TIME and (per != "year" or start != 1 or not has_years):
        raise InputError(
            f"One value per {per} needs dates, but {time.name} holds plain numbers.", code=Code.NEEDS_DATES
        )
    return periods.Calendar(per, start, has_dates)


def take_per_period(draft: Draft) -> None:
    """One row for each period, and within it for each combination of labels."""
    if TIME not in draft.parts:
        raise InputError("One value per period needs a column of dates. Name it as the time.")
    (time,), request = draft.parts[TIME].columns, draft.source.request
    calendar, take = calendar_for(draft, time), options.choice("value to take", request.take, periods.TAKES)
    merger = _Merger(draft, time=time)
    times = scan(draft.parts[TIME].cells(), 0, TIME, len(merger.rows)).values
    if undated := int((merger.has_value & np.isnan(times)).sum()):
        draft.notes.append(f"Left out for want of a time: {counted(undated, 'row')}.")
        draft.account.leave_out("without a time", merger.rows[np.isnan(times)])
    if not (used := merger.has_value & ~np.isnan(times)).any():
        raise InputError(f"No row has both a value and a time in {time.name}.", code=Code.NO_NUMBERS)
    numbers = np.full(len(times), np.nan)
    numbers[used] = calendar.numbers(times[used])
    groups = _without_incomplete(draft, calendar, take, merger.groups(used, numbers), times)
    draft.account.leave_out(f"in incomplete {calendar.per}s", merger.rows[used & (groups < 0)])
    merger.leave_out_high_limits(groups)
    firsts = merger.merge(groups, take)
    when = Part((replace(calendar.column(time, numbers[firsts]), as_in_source=False),), merger.rows[firsts])
    draft.parts |= {name: when for name in draft.parts if name not in (*merger.samples, *merger.labelled)}
    draft.step = "" if calendar.per == periods.EACH_TIME else calendar.per
    draft.notes.append(
        f"Each {calendar.title} gives its {periods.TAKE_WORDS[take]}: {counted(len(firsts), 'value')} "
        f"from {counted(int(used.sum()), 'moving mean' if request.window > 1 else 'row')}."
    )


def _without_incomplete(draft: Draft, calendar: periods.Calendar, take: str, groups: Ints, times: Floats) -> Ints:
    """Periods with too few values are named, and lose their group if the request leaves them out."""
    if calendar.per == periods.EACH_TIME or draft.are_periods_whole:
        return groups
    # A duplicate makes no period more complete, so the days count, and not the rows.
    days = np.floor(times[groups >= 0]) if calendar.has_dates else times[groups >= 0]
    pairs = np.unique(groups[groups >= 0] + 1j * days)
    _, firsts, sizes = np.unique(pairs.real, return_index=True, return_counts=True)
    sizes = sizes if calendar.has_dates else np.bincount(groups[groups >= 0])
    thin = np.flatnonzero(periods.too_thin(sizes, take))
    if not len(thin):
        return groups
    numbers, counting = (
        calendar.numbers(pairs.imag[firsts]),
        " days with a value" if len(pairs) < len(days) and calendar.has_dates else "",
    )
    names = listed([f"{calendar.name(numbers[at])} ({sizes[at]:,})" for at in thin], 12)
    text = f"Too few values, where a full {calendar.per} has about {periods.full_count(sizes):,}{counting}: {names}."
    if draft.source.request.complete_only:
        draft.notes.append(f"{text} These were left out.")
        return np.where(np.isin(groups, thin), -1, groups)
    fix = Fix(f"Leave out incomplete {calendar.per}s", request={"complete_only": True})
    text += (
        f" They were used, though their {periods.TAKE_WORDS[take]} may be far from that of the whole {calendar.per}."
    )
    line = f"Some {calendar.per}s have too few values, but were used."
    draft.checks.append(Check(f"Incomplete {calendar.per}s", Status.WARNING, text, fix, line=line))
    return groups
