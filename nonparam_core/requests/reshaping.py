"""Giving the rows of one series the layout that the analysis takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Ints
from nonparam_core.catalog.model import Check, Fix, Kind, Layout, Status
from nonparam_core.cells.labels import IGNORE_CASE, Labels, position_of, read_labels
from nonparam_core.cells.scan import scan
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text, counted, filled, listed, packed
from nonparam_core.errors import Code, InputError
from nonparam_core.meaning.roles import traits
from nonparam_core.requests.parts import Part
from nonparam_core.requests.request import COUNTS, GROUPS, ORDER, TIME, can_match_subjects, value_arguments
from nonparam_core.requests.source import Source
from nonparam_core.tables import periods
from nonparam_core.tables.counts import repeats
from nonparam_core.tables.filters import Filter
from nonparam_core.tables.layouts import read_gapped
from nonparam_core.tables.splitting import combined, members

SUBJECT = "subject"


@dataclass
class Draft:
    """A series on its way to the analysis. Each step below changes it in place."""

    source: Source
    parts: dict[str, Part]
    options: dict[str, Any]
    notes: list[str] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    measured: str = ""
    """The heading of a column of values that was split into groups."""

    step: str = ""

    def labels(self, argument: str, order: Any = None, *, ordered: bool = False) -> Labels:
        part = self.parts[argument]
        cells = part.cells(self.source.request.labels or IGNORE_CASE)
        return read_labels(cells, np.ones(len(part.rows), bool), order, ordered=ordered)


def unfold_counts(draft: Draft) -> None:
    """A frequency table as a row per observation. Several columns of counts are so many groups."""
    analysis, counts, others = draft.source.analysis, draft.parts.pop(COUNTS), draft.parts
    names = [column.name for column in counts.columns]
    apart = analysis.layout in (Layout.TWO_SAMPLES, Layout.GROUPS) and GROUPS not in others
    if not others or (apart and sum(len(part.columns) for part in others.values()) > 1) or (len(names) > 1) != apart:
        raise InputError(
            "A frequency table has one column of counts. To compare groups, it has one column of values, "
            "and either a column of group labels or a column of counts for each group."
        )
    each = [repeats(counts.cells(), index) for index in range(len(names))]
    positions = np.concatenate(each)
    draft.notes.append(f"Each row counts as often as {listed(names)} says: {len(positions):,} observations.")
    draft.parts = {name: part.rearranged(positions) for name, part in others.items()}
    if apart:
        labels = [name for name, own in zip(names, each, strict=True) for _ in own]
        draft.parts[GROUPS] = Part((Column("Group", "", labels, "text", as_in_source=False),), counts.rows[positions])
        if analysis.layout is Layout.TWO_SAMPLES or any(a.kind is Kind.ORDER for a in analysis.arguments):
            draft.options.setdefault(ORDER, names)


def _two_of(labels: Labels, heading: str, order: Sequence[Any] | None, notes: list[str]) -> list[int]:
    if order is None and len(labels.names) != 2:
        raise InputError(
            f"This test compares two groups, but {heading} has {len(labels.names):,}: {listed(labels.names, 10)}."
            + " Pick two, by giving their order." * (len(labels.names) > 2),
            code=Code.NEEDS_ORDER if len(labels.names) > 2 else Code.TOO_FEW,
        )
    chosen = [0, 1] if order is None else []
    for label in order or ():
        if (at := position_of(label, labels.names)) is None:
            groups = listed(labels.names, 10)
            raise InputError(f'{heading} has no group "{cell_text(label)}". Its groups are: {groups}.')
        chosen.append(at)
    if len(set(chosen)) != 2 or len(chosen) != 2:
        raise InputError(f"This test compares two groups, so the order must list two different ones of {heading}.")
    if others := [name for code, name in enumerate(labels.names) if code not in chosen]:
        notes.append(f"The other groups of {heading} were not used: {listed(others)}.")
    return chosen


def _note_unlabelled(draft: Draft, values: Column, codes: Ints, lacking: str) -> None:
    if count := int((filled(values.cells) & (codes < 0)).sum()):
        draft.notes.append(f"Left out for want of {lacking}: {counted(count, 'cell')} of {values.name}.")


def split_in_two(draft: Draft) -> None:
    """Values with a label each, as the samples x and y."""
    parts = draft.parts
    if set(parts) != {"x", GROUPS} or len(parts["x"].columns) > 1:
        raise InputError("Give either two columns of values, or one column of values and one of group labels.")
    (values,), heading, labels = parts["x"].columns, parts[GROUPS].columns[0].name, draft.labels(GROUPS)
    draft.notes += labels.notes
    chosen = _two_of(labels, heading, draft.options.pop(ORDER, None), draft.notes)
    _note_unlabelled(draft, values, labels.codes, "a group label")
    draft.parts, draft.measured = {}, values.name
    for argument, code in zip("xy", chosen, strict=True):
        name = labels.names[code]
        named = replace(parts["x"], columns=(replace(values, name=name),))
        draft.parts[argument] = named.taken(np.flatnonzero(labels.codes == code), [Filter(heading, "=", (name,))])


def match_subjects(draft: Draft) -> None:
    """Values with a group and a subject each, as a row per subject and a column per group."""
    analysis, parts = draft.source.analysis, draft.parts
    if not can_match_subjects(analysis):
        raise InputError(f"{analysis.title} takes no pairs or blocks, so it has no use for subjects.")
    wanted = [argument.name for argument in value_arguments(analysis)]
    given = [parts.pop(name) for name in wanted if name in parts]
    if GROUPS not in parts or sum(len(part.columns) for part in given) != 1:
        raise InputError("To match rows by subject, give one column of values and one of group labels.")
    (values,), rows = given[0].columns, given[0].rows
    heading, who = parts[GROUPS].columns[0].name, parts[SUBJECT].columns[0].name
    order, in_blocks = draft.options.pop(ORDER, None), analysis.layout is Layout.BLOCKS
    groups = draft.labels(GROUPS, order if in_blocks else None, ordered=in_blocks and analysis.is_ordered)
    subjects = draft.labels(SUBJECT)
    chosen = range(len(groups.names)) if in_blocks else _two_of(groups, heading, order, draft.notes)
    _note_unlabelled(draft, values, np.minimum(groups.codes, subjects.codes), "a group or a subject")
    columns, first_rows = [], np.zeros(len(subjects.names), np.int64)
    for code in chosen:
        at = np.flatnonzero((groups.codes == code) & (subjects.codes >= 0) & filled(values.cells))
        if (times := np.bincount(subjects.codes[at], minlength=1)).max() > 1:
            twice = rows[at[subjects.codes[at] == times.argmax()]].tolist()
            raise InputError(
                f"{who} {subjects.names[times.argmax()]} has {len(twice)} values where {heading} is "
                f"{groups.names[code]}, in rows {listed(twice)}. Each subject can have one in each group."
            )
        own = dict(zip(subjects.codes[at].tolist(), at.tolist(), strict=True))
        cells = [values.cells[own[one]] if one in own else None for one in range(len(subjects.names))]
        columns.append(replace(values, name=groups.names[code], cells=packed(cells), as_in_source=False))
        first_rows[subjects.codes[at]] = np.where(
            first_rows[subjects.codes[at]], first_rows[subjects.codes[at]], rows[at]
        )
    draft.notes += [*groups.notes, *subjects.notes, f"The rows were matched by {who}."]
    shares = [tuple(columns)] if in_blocks else [(column,) for column in columns]
    draft.parts = {name: Part(share, first_rows) for name, share in zip(wanted, shares, strict=True)}
    draft.measured = values.name


def _calendar_for(draft: Draft, time: Column) -> periods.Calendar:
    request = draft.source.request
    per, start = options.choice("period", request.per, periods.PERIODS), options.whole("month", request.year_start)
    if start > 12:
        raise InputError(f"A year starts in one of the months 1 to 12, not {start}.")
    whole = draft.source.calendar or time
    has_dates = time.kind == "date" or traits(whole).holds_serial_dates
    if not has_dates and per != periods.EACH_TIME and (per != "year" or start != 1 or not traits(whole).holds_years):
        raise InputError(
            f"One value per {per} needs dates, but {time.name} holds plain numbers.", code=Code.NEEDS_DATES
        )
    return periods.Calendar(per, start, has_dates)


def take_per_period(draft: Draft) -> None:
    """One row for each period, and within it for each combination of labels."""
    source, parts = draft.source, draft.parts
    if TIME not in parts:
        raise InputError("One value per period needs a column of dates. Name it as the time.")
    (time,), rows = parts[TIME].columns, parts[TIME].rows
    calendar, take = _calendar_for(draft, time), options.choice("value to take", source.request.take, [*periods.TAKES])
    times = scan(parts[TIME].cells(), 0, TIME, len(rows)).values
    labelled = [name for name in parts if source.holds_labels(name) or name == SUBJECT]
    measured = {
        name: part for name, part in parts.items() if name not in labelled and part.columns[0].name != time.name
    }
    read = {name: read_gapped(part.cells()) for name, part in measured.items()}
    has_value = np.any([~np.isnan(sample.values) for samples in read.values() for sample in samples], axis=0)
    if undated := int((has_value & np.isnan(times)).sum()):
        draft.notes.append(f"Left out for want of a time: {counted(undated, 'row')}.")
    if not len(used := np.flatnonzero(has_value & ~np.isnan(times))):
        raise InputError(f"No row has both a value and a time in {time.name}.", code=Code.NO_NUMBERS)
    numbers = calendar.numbers(times[used])
    codes = [np.unique(numbers, return_inverse=True)[1], *(draft.labels(name).codes[used] for name in labelled)]
    groups = members(combined(codes))
    groups = _judged(draft, calendar, take, groups, numbers)
    firsts, own = used[[at[0] for at in groups]], numbers[[at[0] for at in groups]]
    when = replace(calendar.column(time, own), as_in_source=False)
    draft.parts = {
        name: part.rearranged(firsts) if name in labelled else Part((when,), rows[firsts])
        for name, part in parts.items()
    }
    for name, samples in read.items():
        cells = [packed(periods.taken_from(sample, [used[at] for at in groups], take)) for sample in samples]
        columns = (replace(c, cells=new, as_in_source=False) for c, new in zip(parts[name].columns, cells, strict=True))
        draft.parts[name] = Part(tuple(columns), rows[firsts])
    draft.step = "" if calendar.per == periods.EACH_TIME else calendar.per
    draft.notes.append(
        f"Each {calendar.title} gives its {periods.TAKE_WORDS[take]}: {counted(len(groups), 'value')} "
        f"from {counted(len(used), 'row')}."
    )


def _judged(draft: Draft, calendar: periods.Calendar, take: str, groups: list[Ints], numbers: Any) -> list[Ints]:
    """The periods to use. Those with too few values are named."""
    if calendar.per == periods.EACH_TIME:
        return groups
    sizes = np.array([len(at) for at in groups])
    thin = periods.too_thin(sizes, take)
    if not thin.any():
        return groups
    names = listed([f"{calendar.name(numbers[groups[at][0]])} ({sizes[at]:,})" for at in np.flatnonzero(thin)], 12)
    text = f"Too few values, where a full {calendar.per} has about {periods.full_count(sizes):,}: {names}."
    if draft.source.request.complete_only:
        draft.notes.append(f"{text} These were left out.")
        return [at for at, is_thin in zip(groups, thin, strict=True) if not is_thin]
    fix = Fix(f"Leave out incomplete {calendar.per}s", request={"complete_only": True})
    text += (
        f" They were used, though their {periods.TAKE_WORDS[take]} may be far from that of the whole {calendar.per}."
    )
    draft.checks.append(Check(f"Incomplete {calendar.per}s", Status.WARNING, text, fix))
    return groups
