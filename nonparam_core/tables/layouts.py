"""From ranges to samples, for each way of laying out data: apart, paired, in groups, in blocks.

A detection limit is an error unless the method allows it with `limits`: True, or the names of the ranges that may
hold one. That method must then heed each sample's marks.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.arrays import Flags
from nonparam_core.cells.labels import EXACT, Labels, read_labels
from nonparam_core.cells.ranges import Cells, as_cells
from nonparam_core.cells.scan import Scanned, scan
from nonparam_core.cells.units import split_heading
from nonparam_core.cells.values import is_blank
from nonparam_core.errors import Code, ImpossibleError, InputError, MismatchError, TooLargeError
from nonparam_core.tables.limits import with_limits_stated
from nonparam_core.tables.samples import Data, Sample
from nonparam_core.tables.splitting import members
from nonparam_core.tables.units import in_one_unit

MOST_VALUES = 2_500_000
"""In one sample. Beyond this, sums of products of ranks would leave a 64-bit integer."""


def _sample(column: Scanned, own_units: bool) -> Sample:
    return Sample(
        column.name,
        column.values,
        column.rows,
        column.has_heading,
        column.is_date,
        column.unit or ("" if own_units else split_heading(column.name)[1]),
        column.marks,
        column.step,
        column.called,
        may_be_date=column.may_be_date,
        grades=column.grades,
        day_shift=column.day_shift,
    )


class _Account:
    """Collects what is left out while ranges are read."""

    def __init__(self, *ranges: Cells) -> None:
        self.left_out: Counter[str] = Counter()
        self.notes = [note for cells in ranges for note in cells.notes]
        self.cautions = [warning for cells in ranges for warning in cells.warnings]
        self._own_units = any(cells.units for cells in ranges)
        self._measured = next((cells.measured for cells in ranges if cells.measured), "")

    def labelled(self, labels: Labels) -> Labels:
        self.notes += labels.notes
        self.cautions += labels.warnings
        return labels

    def keep(
        self, columns: Sequence[Scanned], wanted: Flags | None = None, *, whole: Flags | bool = False
    ) -> list[Sample]:
        """The rows in which every column has a number. A blank at an end counts only in a row of the `whole`."""
        self.notes += [note for column in columns for note in column.notes]
        if wanted is None and not any(c.texts or c.skipped or np.isnan(c.values).any() for c in columns):
            return [_sample(column, self._own_units) for column in columns]
        filled = np.array([~np.isnan(column.values) for column in columns])
        complete = np.asarray(filled.all(axis=0))
        used = np.flatnonzero(filled.any(axis=0) | whole)
        for column, has_number in zip(columns, filled, strict=True):
            self._count_gaps(column, has_number, range(used[0], used[-1] + 1) if used.size else range(0))
        self.left_out["in an incomplete row"] += int(filled[:, ~complete].sum())
        if wanted is not None:
            self.left_out["without a group"] += int(filled[:, complete & ~wanted].sum())
            complete &= wanted
        return [_sample(column, self._own_units).taken(complete) for column in columns]

    def _count_gaps(self, column: Scanned, has_number: Flags, span: range) -> None:
        self.left_out.update(column.skipped.values())
        explained = sum(at in span for at in (*column.skipped, *column.texts))
        self.left_out["blank"] += len(span) - int(has_number.sum()) - explained
        others = [text for at, text in column.texts.items() if text != column.name or at in span]
        if others:
            shown = ", ".join(f'"{text[:30]}"' for text in others[:3]) + (", ..." if others[3:] else "")
            self.notes.append(f"Text above or below the numbers of {column.name} was not used: {shown}.")

    def data(self, samples: Sequence[Sample], *, aligned: bool = False, pooled: bool = True) -> Data:
        """`pooled` says that the samples measure one thing, and so share their unit and their detection limits."""
        for sample in (sample for sample in samples if len(sample) > MOST_VALUES):
            raise TooLargeError(f"{sample.name} has {len(sample):,} values; a sample can hold {MOST_VALUES:,}.")
        for sample in (one for one in samples if pooled and not one.shares_scale_with(samples[0])):
            self.cautions.append(
                f"{samples[0].name} and {sample.name} are not numbered on the same scale, so their values cannot be "
                "compared. Give both one scale that lists all their answers."
            )
        stated: list[Sample] = []
        for pool in [samples] if pooled else [[sample] for sample in samples]:
            alike, conversions = in_one_unit(pool)
            done, warnings = with_limits_stated(alike)
            self.notes += conversions
            stated += done
            self.cautions += warnings
        notes, cautions = (tuple(dict.fromkeys(texts)) for texts in (self.notes, self.cautions))
        return Data(tuple(stated), dict(+self.left_out), notes, aligned, self._measured, cautions)


def _are_records(cells: Cells) -> Flags | bool:
    """The rows in which a blank counts as a cell, even at the end."""
    return np.arange(cells.height) < cells.records if cells.records else False


def _scan_all(cells: Cells, name: str, height: int, width: int, limits: Collection[str]) -> list[Scanned]:
    return [scan(cells, index, name, height, limits=name in limits) for index in range(max(width, 1))]


def _joined(parts: Sequence[Sample], name: str) -> Sample:
    """The columns of a block as one sample."""
    parts = [part for part in parts if len(part)] or parts[:1]
    if len(parts) == 1:
        return parts[0]
    values, rows = np.concatenate([p.values for p in parts]), np.concatenate([p.rows for p in parts])
    marks = np.concatenate([p.all_marks for p in parts])
    return Sample(name, values, rows, unit=parts[0].unit, marks=marks if marks.any() else None)


def _require_numbers(columns: Sequence[Scanned]) -> None:
    if all(np.isnan(column.values).all() for column in columns):
        raise InputError(f"There are no numbers in {columns[0].name}.", code=Code.NO_NUMBERS)


def _require_same_shape(ranges: dict[str, Cells]) -> None:
    if len({cells.shape for cells in ranges.values()}) > 1:
        sizes = " and ".join(
            f"{name} has {cells.shape[0]:,}" + (f" by {cells.shape[1]}" if cells.shape[1] > 1 else "") + " cells"
            for name, cells in ranges.items()
        )
        raise MismatchError(f"The ranges are matched row by row, but {sizes}. Give ranges of one size.")


def _with_record(sample: Sample, cells: Cells) -> Sample:
    if cells.record is None or cells.rows is None:
        return sample
    order = np.argsort(cells.rows, kind="stable")
    return replace(sample, record=cells.record.taken(order[np.searchsorted(cells.rows, sample.rows, sorter=order)]))


def read_samples(*, limits: Collection[str] = (), **sources: Any) -> Data:
    """Independent samples, one per keyword. Each may be a column, a row or a block."""
    ranges = {name: as_cells(source).upright() for name, source in sources.items()}
    account = _Account(*ranges.values())
    samples = []
    for name, cells in ranges.items():
        columns = _scan_all(cells, name, cells.height, len(cells.columns), limits)
        _require_numbers(columns)
        parts = [account.keep([column], whole=_are_records(cells))[0] for column in columns]
        samples.append(_with_record(_joined(parts, name), cells))
    return account.data(samples)


def read_gapped(cells: Cells) -> list[Sample]:
    """Each column with NaN in its gaps, and with its detection limits."""
    columns = [scan(cells, index, "", cells.height, limits=True) for index in range(len(cells.columns))]
    return [with_limits_stated([_sample(column, own_units=True)])[0][0] for column in columns]


def read_paired(*, limits: Collection[str] = (), pooled: bool = False, **sources: Any) -> Data:
    """Variables that belong together row by row. A row with a gap goes as a whole.

    `pooled` says that they measure one thing, as before and after do.
    """
    ranges = {name: as_cells(source).upright() for name, source in sources.items()}
    _require_same_shape(ranges)
    account = _Account(*ranges.values())
    height = max(cells.height for cells in ranges.values())
    width = max(len(cells.columns) for cells in ranges.values())
    variables = [_scan_all(cells, name, height, width, limits) for name, cells in ranges.items()]
    for columns in variables:
        _require_numbers(columns)
    whole = _are_records(next(iter(ranges.values())))
    kept = [account.keep(columns, whole=whole) for columns in zip(*variables, strict=True)]
    samples = [_joined(parts, name) for name, parts in zip(ranges, zip(*kept, strict=True), strict=True)]
    if not len(samples[0]):
        raise InputError(
            f"No row has a number in both {' and '.join(sample.name for sample in samples)}.", code=Code.NO_NUMBERS
        )
    return account.data(samples, aligned=True, pooled=pooled)


def read_labelled(labels: Any, name: str, *, limits: Collection[str] = (), **sources: Any) -> tuple[Data, Labels]:
    """Paired columns with a label beside each row, and the label of each row that is kept."""
    data, (found,) = read_with_labels({name: labels}, limits=limits, **sources)
    return data, found


def read_with_labels(
    labels: dict[str, Any], *, limits: Collection[str] = (), **sources: Any
) -> tuple[Data, list[Labels]]:
    """As `read_labelled`, for several columns of labels. A row that lacks any of them is left out."""
    ranges, names = ({key: as_cells(one).upright() for key, one in given.items()} for given in (sources, labels))
    _require_same_shape(ranges | names)
    every = [*ranges.values(), *names.values()]
    if every[0].shape[1] != 1:
        raise InputError(f"With {' and '.join(names)}, each range must be one column or one row.")
    account, height = _Account(*every), max(cells.height for cells in every)
    columns = [scan(cells, 0, key, height, limits=key in limits) for key, cells in ranges.items()]
    for column in columns:
        _require_numbers([column])
    has_values = ~np.isnan(np.max([column.values for column in columns], axis=0))
    found = [account.labelled(read_labels(cells, has_values)) for cells in names.values()]
    complete = np.asarray(np.all([one.codes >= 0 for one in found], axis=0))
    if not complete.any():
        raise InputError(f"No row has a value with a label in each of {', '.join(names)}.", code=Code.NO_NUMBERS)
    whole = np.asarray(np.any([_is_labelled(cells, height) for cells in names.values()], axis=0))
    data = account.data(account.keep(columns, complete, whole=whole), aligned=True, pooled=False)
    headings = [_heading_beside(cells, columns[0]) for cells in names.values()]
    return data, [replace(one.taken(complete), heading=text) for one, text in zip(found, headings, strict=True)]


def _heading_beside(labels: Cells, values: Scanned) -> str:
    """In a formula, the heading of the labels stands in the same row as that of the values."""
    if labels.names or not (values.has_heading and values.texts):
        return labels.names[0] if labels.names else ""
    cells = labels.columns[0][min(values.texts) :]
    return " ".join(cells[0].split()) if len(cells) and isinstance(cells[0], str) else ""


def _is_labelled(labels: Cells, height: int) -> Flags:
    """The rows that have a label, but for a first one, which may be a heading."""
    found, column = np.zeros(height, bool), labels.columns[0]
    found[: len(column)] = [not is_blank(cell) and cell != "" for cell in column]
    found[0] &= bool(labels.names)
    return found


def _columns_with_numbers(
    cells: Cells, word: str, account: _Account, *, allow_empty: bool, limits: bool
) -> list[Scanned]:
    """Each column of a block, but for blank ones and a first column of row labels."""
    columns: list[Scanned] = []
    for index in range(len(cells.columns)):
        column = scan(cells, index, f"{word} {index + 1}", cells.height, limits=limits)
        if not np.isnan(column.values).all():
            columns.append(column)
        elif index == 0 and len(column.texts) > 1:
            account.notes.append("The first column holds only text, and was taken as row labels.")
        elif len(column.texts) > 1 or (not allow_empty and (column.has_heading or column.skipped)):
            raise InputError(f"There are no numbers in {column.name}.")
        elif column.has_heading:
            account.notes.append(f"{column.name} has no numbers, and was left out.")
    if not columns:
        raise InputError("There are no numbers in the range.")
    return columns


def read_table(table: Any, *, limits: bool = False, pooled: bool = True) -> Data:
    """One row per block, one sample per column. A block with a gap goes as a whole. `pooled` is as for pairs."""
    cells = as_cells(table)
    account = _Account(cells)
    columns = _columns_with_numbers(cells, "Column", account, allow_empty=False, limits=limits)
    samples = account.keep(columns, whole=_are_records(cells))
    if not len(samples[0]):
        raise InputError("No row of the table is complete.")
    return account.data([_with_record(sample, cells) for sample in samples], aligned=True, pooled=pooled)


def read_groups(
    values: Any,
    groups: Any = None,
    order: Any = None,
    *,
    ordered: bool = False,
    limits: bool = False,
    compared: bool = True,
    word: str = "Group",
) -> Data:
    """A column per group, or values with a label each. `ordered` says that the answer depends on the order.

    Unless they are `compared`, one group is enough, and each column keeps its own unit. `word` names a column
    that has no heading.
    """
    if groups is not None:
        data = _split_by_label(values, groups, order, ordered=ordered, limits=limits)
    else:
        cells = as_cells(values, nested_are_columns=True)
        account = _Account(cells)
        columns = _columns_with_numbers(cells, word, account, allow_empty=True, limits=limits)
        samples = [account.keep([column], whole=_are_records(cells))[0] for column in columns]
        if order is not None:
            headings = Cells(([sample.name for sample in samples],), labels=EXACT)
            places = read_labels(headings, np.ones(len(samples), bool), order, ordered=True).codes
            samples = [samples[index] for index in np.argsort(places, kind="stable")]
        data = account.data(samples, pooled=compared)
    if compared and len(data.samples) < 2:
        advice = " ".join(data.warnings) or "Give a column per group, or a range of group labels."
        raise ImpossibleError(f"There is only one group. {advice}")
    return data


def _split_by_label(values: Any, groups: Any, order: Any, *, ordered: bool, limits: bool) -> Data:
    numbers, names = as_cells(values).upright(), as_cells(groups).upright()
    _require_same_shape({"values": numbers, "groups": names})
    if numbers.shape[1] != 1:
        raise InputError("With group labels, the values and the labels must each be one column or one row.")
    account = _Account(numbers, names)
    column = scan(numbers, 0, "values", max(numbers.height, names.height), limits=limits)
    _require_numbers([column])
    labels = account.labelled(read_labels(names, ~np.isnan(column.values), order, ordered=ordered))
    (kept,) = account.keep([column], labels.codes >= 0, whole=_is_labelled(names, len(column.values)))
    codes = labels.codes[labels.codes >= 0]
    pairs = zip(labels.names, members(codes), strict=True)
    samples = [replace(kept.taken(at), name=name, called="", has_heading=True) for name, at in pairs]
    return replace(account.data(samples), measured=(kept.called or kept.name) if kept.has_heading else "")
