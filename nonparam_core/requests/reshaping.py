"""Giving the rows of one series the layout that the analysis takes: counts unfolded, groups split, pairs matched."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.catalog.model import Check, Kind, Layout
from nonparam_core.cells.labels import IGNORE_CASE, Labels, position_of, read_labels
from nonparam_core.cells.records import Record
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text, counted, filled, listed, packed
from nonparam_core.errors import Code, InputError
from nonparam_core.requests.accounts import Account
from nonparam_core.requests.parts import Part
from nonparam_core.requests.request import COUNTS, GROUPS, ORDER, can_match_subjects, value_arguments
from nonparam_core.requests.source import Source
from nonparam_core.tables.counts import repeats
from nonparam_core.tables.filters import Filter

SUBJECT = "subject"


@dataclass
class Draft:
    """A series on its way to the analysis. Each step below changes it in place."""

    source: Source
    account: Account
    parts: dict[str, Part]
    options: dict[str, Any]
    notes: list[str] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    measured: str = ""
    """The heading of a column of values that was split into groups."""

    step: str = ""
    record: Record | None = None
    are_periods_whole: bool = False
    """Whether it is settled that no period has too few values, however many each has."""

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
    draft.account.leave_out("with a count of 0", np.setdiff1d(counts.rows, counts.rows[positions]))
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
            + (" Pick two, by giving their order." if len(labels.names) > 2 else ""),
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
    draft.account.leave_out("in other groups", parts["x"].rows[(labels.codes >= 0) & ~np.isin(labels.codes, chosen)])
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
    is_matched = np.isin(groups.codes, chosen) & (subjects.codes >= 0)
    draft.account.leave_out("in other groups", rows[(groups.codes >= 0) & ~np.isin(groups.codes, chosen)])
    draft.account.leave_out("without a subject", rows[subjects.codes < 0])
    draft.account.renumber(rows[is_matched], first_rows[subjects.codes[is_matched]])
    shares = [tuple(columns)] if in_blocks else [(column,) for column in columns]
    draft.parts = {name: Part(share, first_rows) for name, share in zip(wanted, shares, strict=True)}
    draft.measured = values.name
