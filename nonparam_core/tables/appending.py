"""Adding a new round's rows to the earlier ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.amounts import amounts_of
from nonparam_core.cells.codes import combined, label_codes
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.table import Column, Table, column_index, column_letter
from nonparam_core.cells.units import converted, measure_of
from nonparam_core.cells.values import cell_text, kind_of, listed, numbers_of, packed, taken
from nonparam_core.errors import InputError
from nonparam_core.meaning import words
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand


class Appended(NamedTuple):
    table: Table
    added: int
    known: int
    """How many of the new rows were there already."""
    reissued: tuple[str, ...]
    """Each result that replaced an earlier one, in words."""
    doubled: tuple[str, ...]
    """Each result that may be a correction of an earlier one, but was kept beside it."""


def appended(old: Table, new: Table, twins: Mapping[str, str], labels: Sequence[str] = ()) -> Appended:
    """`twins` gives the new heading for each old one. `labels` are columns that the user's analyses keep apart."""
    whole, size = _joined(old, new, twins), len(old.rows)
    is_known, was_sent_again = _already_there(whole, size, list(twins))
    is_fresh = (np.arange(len(whole.rows)) >= size) & ~is_known
    earlier, later, are_identified = _same_samples(
        whole, (np.arange(len(is_known)) < size) & ~was_sent_again, is_fresh, labels
    )
    is_kept = ~is_known
    is_kept[earlier[are_identified]] = False
    told = [_told(whole, labels, *pair) for pair in zip(earlier.tolist(), later.tolist(), strict=True)]
    reissued, doubled = (
        tuple(text for text, own in zip(told, are_identified, strict=True) if own == sure) for sure in (True, False)
    )
    kept = np.flatnonzero(is_kept)
    columns = tuple(column.holding(packed(list(taken(column.cells, kept)))) for column in whole.columns)
    table = replace(whole, columns=columns, rows=whole.rows[kept])
    return Appended(table, int(is_fresh.sum()), int(is_known.sum()), reissued, doubled)


def _joined(old: Table, new: Table, twins: Mapping[str, str]) -> Table:
    """All the rows of both. The new ones are numbered on from the old."""
    lacking = [column.name for column in old.columns if column.name not in twins and column.kind != "empty"]
    if lacking:
        raise InputError(
            f'{new.source or "The new round"} has no column "{lacking[0]}", so its rows cannot be added. '
            f"Its columns are: {listed([column.name for column in new.columns], 20)}."
        )
    columns = [
        _under(column, new.column(twins[column.name]) if column.name in twins else None, len(new.rows))
        for column in old.columns
    ]
    for extra in (column for column in new.columns if column.name not in twins.values() and column.kind != "empty"):
        letter = column_letter(column_index(columns[-1].letter) + 1)
        columns.append(
            _under(Column(extra.name, letter, [None] * len(old.rows), "empty", unit=extra.unit), extra, len(new.rows))
        )
    shift = int(max(old.rows.max(initial=0), *old.rows_left_out, 0)) + 1 - int(new.rows.min())
    set_aside = {
        reason: (*old.set_aside.get(reason, ()), *(row + shift for row in new.set_aside.get(reason, ())))
        for reason in {**old.set_aside, **new.set_aside}
    }
    note = f"The rows from {new.rows.min() + shift:,} on were added from {new.source or 'a new round'}."
    return replace(
        old,
        columns=tuple(columns),
        rows=np.concatenate([old.rows, new.rows + shift]),
        notes=(*old.notes, note),
        warnings=tuple(dict.fromkeys((*old.warnings, *new.warnings))),
        rows_left_out=(*old.rows_left_out, *(row + shift for row in new.rows_left_out)),
        set_aside=set_aside,
    )


def _under(old: Column, new: Column | None, height: int) -> Column:
    if new is None:
        return replace(old, cells=[*old.cells, *[None] * height], as_in_source=False)
    if new.doubt and not old.doubt:
        raise new.doubt
    cells = [None if cell != cell else cell for cell in (*_plain(old.cells), *_plain(_in_the_old_unit(old, new).cells))]
    kind = old.kind if old.kind in (new.kind, "text") else kind_of(cells, new.kind if old.kind == "empty" else old.kind)
    notes, warnings = (tuple(dict.fromkeys(texts)) for texts in (old.notes + new.notes, old.warnings + new.warnings))
    return replace(old, cells=packed(cells), kind=kind, notes=notes, warnings=warnings, as_in_source=False)


def _plain(cells: CellList) -> Sequence[object]:
    return cells.tolist() if isinstance(cells, np.ndarray) else cells


def _in_the_old_unit(old: Column, new: Column) -> Column:
    before, after = traits(old).unit, traits(new).unit
    if not (before and after) or measure_of(before) == measure_of(after):
        return new
    if measure_of(before).quantity != measure_of(after).quantity:
        raise InputError(
            f'The new column "{new.name}" is in {after}, which cannot be converted to the earlier {before}.'
        )
    amounts = amounts_of(new.cells)
    has_number, values = ~np.isnan(amounts.values), amounts.values.copy()
    values[has_number] = as_typed(converted(values[has_number], after, before))
    return new.holding(list(amounts.changed(has_number, values)))


def _keys(table: Table, names: Sequence[str]) -> Ints:
    return combined([np.zeros(len(table.rows), np.int64), *(label_codes(table.column(name)).codes for name in names)])


def _already_there(whole: Table, size: int, shared: Sequence[str]) -> tuple[Flags, Flags]:
    """Which new rows equal an old one in every cell, and which old rows those are. Each old row answers for one."""
    keys = _keys(whole, shared).tolist()
    is_known, was_sent_again = np.zeros(len(keys), bool), np.zeros(len(keys), bool)
    understanding = understand(whole)
    if understanding.time is None and not understanding.having(Role.IDENTIFIER):
        # Bare values may repeat by chance, so only the whole earlier table can be recognised.
        is_known[size : 2 * size] = was_sent_again[:size] = keys[size : 2 * size] == keys[:size]
        return is_known, was_sent_again
    waiting: dict[int, list[int]] = {}
    for at, key in enumerate(keys):
        if at < size:
            waiting.setdefault(key, []).append(at)
        elif waiting.get(key):
            is_known[at] = was_sent_again[waiting[key].pop()] = True
    return is_known, was_sent_again


def _identifying(table: Table) -> list[str]:
    return [
        c.name
        for c in table.columns
        if c.kind not in ("empty", "date") and words.IDENTIFYING.fullmatch(traits(c).words)
    ]


def _series_labels(table: Table, labels: Sequence[str]) -> list[str]:
    """What a result is of. What tells a duplicate from its original is no part of that."""
    understanding = understand(table)
    measured = [c.name for c in table.columns if traits(c).names_substances or traits(c).names_forms]
    found = [name for name in (*understanding.series, *measured) if name not in _identifying(table)]
    plain = [] if understanding.export else [c.name for c in understanding.labels if traits(c).mentions(words.PLACE)]
    return [column.name for column in table.columns if column.name in (*found, *plain, *labels)]


def _same_samples(whole: Table, is_old: Flags, is_fresh: Flags, labels: Sequence[str]) -> tuple[Ints, Ints, Flags]:
    """Pairs of an old and a new row of one series and time, and whether they are surely one sample's result."""
    time, identifying = understand(whole).time, _identifying(whole)
    if time is None:
        return whole.rows[:0], whole.rows[:0], is_old[:0]
    keys = _keys(whole, [*_series_labels(whole, labels), time.name, *identifying])
    is_dated = ~np.isnan(numbers_of(time.cells))
    old, fresh = (Counter(keys[rows & is_dated].tolist()) for rows in (is_old, is_fresh))
    places = dict(zip(keys[is_old].tolist(), np.flatnonzero(is_old).tolist(), strict=True))
    later = np.array([at for at in np.flatnonzero(is_fresh & is_dated).tolist() if old[keys[at]]], np.int64)
    is_named = np.array([any(cell_text(whole.column(name).cells[at]) for name in identifying) for at in later], bool)
    is_sole = np.array([old[key] == fresh[key] == 1 for key in keys[later].tolist()], bool)
    return np.array([places[key] for key in keys[later].tolist()], np.int64), later, is_named & is_sole


def _told(whole: Table, labels: Sequence[str], earlier: int, later: int) -> str:
    """Such as "MW-1, Lead, 2024-03-01: 12 and now 1.2"."""
    understanding = understand(whole)
    names = [*_series_labels(whole, labels), *([understanding.time.name] if understanding.time else [])]
    which = ", ".join(filter(None, (cell_text(c.cells[later], c.kind) for c in map(whole.column, names))))
    changes = (
        f"{column.name} was {before or 'blank'} and is now {after or 'blank'}"
        for column in (*understanding.values, *whole.columns)
        if (before := cell_text(column.cells[earlier], column.kind))
        != (after := cell_text(column.cells[later], column.kind))
    )
    return f"{which} ({next(changes, 'unchanged')})"
