"""One value for each day's sample, where a laboratory has reported it more than once."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.catalog.checks import REPEATED_TIMES
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.amounts import Amounts, amounts_of
from nonparam_core.cells.codes import combined
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.scan import scan
from nonparam_core.cells.table import Table
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.cells.values import counted
from nonparam_core.errors import InputError
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.parts import Part
from nonparam_core.requests.request import TIME, Request
from nonparam_core.requests.reshaping import SUBJECT, Draft
from nonparam_core.requests.source import Source
from nonparam_core.tables.duplicates import FIRST, KEPT, MAX, MEAN, RULES, as_duplicates, best_of_each, highest_first
from nonparam_core.tables.gaps import gaps_in

_MOST_ROWS_A_DAY = 6
"""A day with more rows than this was logged, and not sampled."""


def _sample_numbers(days: Floats, labels: list[Ints]) -> Ints:
    """Rows share a number where they share their day and their labels. A row without a day stands alone.

    The numbers run from 0, and none is skipped.
    """
    known = np.where(np.isnan(days), -np.inf, days)
    codes: Ints = np.where(np.isnan(days), np.arange(len(days)) + len(days), np.unique(known, return_inverse=True)[1])
    return np.asarray(np.unique(combined([codes, *labels]), return_inverse=True)[1])


def take_per_day(draft: Draft, positions: Ints) -> None:
    """`positions` are those of the draft's rows in the table."""
    source, parts = draft.source, draft.parts
    rule = options.choice("rule for duplicates", source.request.duplicates, RULES)
    if TIME not in parts:
        raise InputError("Duplicates are known by their day, so they need a column of dates. Name it as the time.")
    (time,), rows = parts[TIME].columns, parts[TIME].rows
    times = time.cells if isinstance(time.cells, np.ndarray) else scan(parts[TIME].cells(), 0, TIME, len(rows)).values
    days = np.floor(times) if time.kind == "date" else times
    labelled = [name for name in parts if source.holds_labels(name) or name == SUBJECT]
    valued = [name for name, part in parts.items() if name not in labelled and part.columns[0].name != time.name]
    if (days != times).any():
        dated = Part((replace(time, cells=days, as_in_source=False),), rows)
        parts |= {name: dated for name in parts if name not in (*labelled, *valued)}
    if len(set(days.tolist())) == len(days):
        return
    # An analysis that takes no time may pool several sites, which were sampled on one day without being duplicates.
    pooled = () if TIME in source.kinds else source.understanding.series
    labels = [
        *(draft.labels(name).codes for name in labelled),
        *(source.understanding.codes(n).codes[positions] for n in pooled),
    ]
    samples = _sample_numbers(days, labels)
    _keep_one_each(draft, valued, samples, rule, source.understanding.duplicates[positions])


def _keep_one_each(draft: Draft, valued: list[str], samples: Ints, rule: str, is_marked: Flags) -> None:
    parts, rows = draft.parts, draft.parts[TIME].rows
    order = np.argsort(np.unique(samples, return_index=True)[1])  # as the samples first appear
    standing: Ints | None = None
    is_single = sum(len(parts[name].columns) for name in valued) == 1
    for name in valued:
        columns = []
        for column in parts[name].columns:
            amounts = amounts_of(column.cells)
            chosen = _chosen(amounts, samples, rule, is_marked)
            cells, is_used = (
                _averaged(amounts, samples, chosen) if rule == MEAN else (amounts[chosen], _at(chosen, len(rows)))
            )
            whose = "" if is_single else column.name
            draft.account.leave_out(as_duplicates(KEPT[rule]), rows[~is_used], whose)
            is_averaged = is_used & (np.bincount(samples, is_used)[samples] > 1)
            draft.account.change("averaged with a duplicate", rows[is_averaged], whose)
            is_plain = not cells.marks.any() and not cells.has_text.any()
            columns.append(replace(column, cells=cells.values[order] if is_plain else cells[order], as_in_source=False))
            standing = chosen if standing is None else standing
        parts[name] = replace(parts[name], columns=tuple(columns))
    assert standing is not None
    for name, part in parts.items():
        parts[name] = replace(part, rows=rows[standing[order]]) if name in valued else part.rearranged(standing[order])
    draft.account.renumber(rows, rows[standing][samples])
    if len(standing) < len(rows):
        draft.notes.append(f"The rows of one day are one sample: {KEPT[rule]}.")


def _at(positions: Ints, size: int) -> Flags:
    return np.asarray(np.bincount(positions, minlength=size) > 0)


def _chosen(amounts: Amounts, samples: Ints, rule: str, is_marked: Flags) -> Ints:
    """A text that cannot be read always stands, so that the analysis stops at it."""
    is_gap = ~amounts.has_amount
    if amounts.has_text.any():
        is_gap = np.any([np.zeros(len(amounts), bool), *(rows for _, rows in gaps_in(amounts))], axis=0)
    preferred = (is_marked,) if rule == FIRST else highest_first(amounts.values, amounts.marks)
    return best_of_each(samples, is_gap, amounts.has_amount, *preferred)


def _averaged(amounts: Amounts, samples: Ints, chosen: Ints) -> tuple[Amounts, Flags]:
    """The mean of each sample's measured values, and which rows went into it. One above a limit puts the mean above."""
    counts = (amounts.marks != BELOW) & ~np.isnan(amounts.values) & amounts.has_amount[chosen][samples]
    sizes, sums = (np.bincount(samples, weights) for weights in (counts, np.where(counts, amounts.values, 0)))
    marks = np.where(np.bincount(samples, counts & (amounts.marks == ABOVE)) > 0, ABOVE, 0)
    means = as_typed(sums / np.maximum(sizes, 1))
    return amounts[chosen].changed(sizes > 1, means, marks), _at(chosen, len(samples)) | counts


def _rows_a_day(source: Source, positions: Ints, labels: list[Ints]) -> Ints:
    """How many rows each sample has. There are none where the rows have no dates."""
    if source.calendar is None or not (source.calendar.kind == "date" or traits(source.calendar).holds_serial_dates):
        return positions[:0]
    days = np.floor(source.times[positions])
    if len(set(days.tolist())) == len(days):
        return np.ones(len(days), np.int64)
    return np.bincount(_sample_numbers(days, [own[positions] for own in labels]))


def _are_duplicates(sizes: Ints) -> bool:
    if len(sizes) < 2 or sizes.max() == 1:
        return False
    rising = np.sort(sizes)
    return bool(rising[len(sizes) // 2] < 3 and rising[int(0.95 * (len(sizes) - 1))] <= _MOST_ROWS_A_DAY)


def _leaves_them_to_the_user(source: Source) -> bool:
    return TIME in source.kinds and not (source.request.duplicates or source.request.per or source.analysis.merges_days)


def duplicates_check(source: Source, positions: Ints) -> Check | None:
    """Offers the rule. A few duplicates hardly matter, and get a note."""
    if not _leaves_them_to_the_user(source) or TIME not in source.request.columns:
        return None
    if not _are_duplicates(sizes := _rows_a_day(source, positions, source.grouping)):
        return None
    extra = len(positions) - len(sizes)
    text = (
        f"{counted(extra, 'value')} {'has' if extra == 1 else 'have'} the same day as another. "
        "Duplicates of one sample are not independent, and make the result look surer than it is."
    )
    status = Status.WARNING if extra >= max(len(positions) / 5, 2) else Status.NOTE
    return Check(REPEATED_TIMES, status, text, Fix("Keep the highest of each day", request={"duplicates": MAX}))


def likely_duplicates(table: Table, request: Request) -> str:
    """The rule to preselect: one for a laboratory's export that has duplicates, and none for a logger's rows."""
    if request.duplicates or request.per or request.subject:
        return request.duplicates
    try:
        source = Source(table, request)
    except InputError:
        return ""
    analysis, understanding = source.analysis, source.understanding
    if (
        analysis.merges_days
        or any(one.categories for one in analysis.arguments)
        or not understanding.is_from_a_laboratory
    ):
        return ""
    labels = [*source.grouping, *(understanding.codes(name).codes for name in {*request.by, *understanding.series})]
    return MAX if _are_duplicates(_rows_a_day(source, source.kept, labels)) else ""
