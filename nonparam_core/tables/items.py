"""The items of a questionnaire: columns of answers on one scale, perhaps with a group for each row."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.cells.ranges import Cells, as_cells
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import listed
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.tables.categories import with_headings
from nonparam_core.tables.factors import Factor
from nonparam_core.tables.layouts import read_groups, read_with_labels
from nonparam_core.tables.recoding import with_scale
from nonparam_core.tables.samples import Data, Sample
from nonparam_core.tables.scales import scales_of

MOST_POINTS, MOST_GROUPS = 11, 30


class Items(NamedTuple):
    data: Data
    """A sample for each item, numbered from 1 on the scale of its `grades`."""
    groups: tuple[str, ...] = ()
    by_group: tuple[tuple[Sample, ...], ...] = ()
    """For each item, the answers of each group that gave any."""

    @property
    def people(self) -> int:
        return len(np.unique(np.concatenate([sample.rows for sample in self.data.samples])))


def _numbered(cells: Cells) -> Cells:
    """Words on a usual scale as numbers, unless a request has seen to that."""
    columns = [Column(name, "", own, "text") for name, own in zip(cells.names, cells.columns, strict=True)]
    if not (scales := scales_of(columns, columns, {})):
        return cells
    columns = [with_scale(one, scales[one.name]) if one.name in scales else one for one in columns]
    notes = (*cells.notes, *(note for one in columns for note in one.notes))
    return replace(cells, columns=tuple(c.cells for c in columns), grades=tuple(c.grades for c in columns), notes=notes)


def _on_one_scale(data: Data, points: int | None) -> Data:
    first = data.samples[0]
    for sample in data.samples:
        if not sample.shares_scale_with(first):
            raise InputError(
                f"{first.name} and {sample.name} are not on the same scale. Choose items that share one, and take the "
                "others by themselves."
            )
    if first.grades:
        return data
    for sample in data.samples:
        if (odd := (sample.values % 1 != 0) | (sample.values < 0) | (sample.values > (points or MOST_POINTS))).any():
            raise InputError(
                f"Row {sample.rows[odd][0]} of {sample.name} is {sample.values[odd][0]:g}, but answers on a scale are "
                f"whole numbers up to {points or MOST_POINTS}. If it is a code for no answer, mark it as missing."
            )
    values = np.concatenate(data.values)
    lowest, highest = min(int(values.min()), 1), points or int(values.max())
    if highest <= lowest or highest > 100:
        raise ImpossibleError(f"A scale from {lowest} to {highest} cannot be shown. Give its number of points.")
    grades = tuple(map(str, range(lowest, highest + 1)))
    told = f"The scale was taken to run from {lowest} to {highest}. If it goes higher, give its number of points."
    samples = tuple(replace(one, values=one.values - lowest + 1, grades=grades) for one in data.samples)
    return replace(data, samples=samples, notes=data.notes if points else (*data.notes, told))


def read_items(items: Any, groups: Any, points: int | None) -> Items:
    cells = as_cells(items)
    cells = _numbered(cells if cells.names else with_headings(cells, [f"Item {n + 1}" for n in range(cells.shape[1])]))
    data = replace(_on_one_scale(read_groups(cells, compared=False), points), aligned=True)
    if groups is None:
        return Items(data)
    rows = np.arange(1, cells.height + 1) if cells.rows is None else cells.rows
    has_answer = np.isin(rows, np.concatenate([sample.rows for sample in data.samples]))
    marker = Cells((np.where(has_answer, 0.0, np.nan),), ("items",), rows)
    known, (labels,) = read_with_labels({"groups": groups}, items=marker)
    if not 2 <= len(labels.names) <= MOST_GROUPS:
        raise ImpossibleError(
            f"To be compared there must be 2 to {MOST_GROUPS} groups, but there are: {listed(labels.names)}."
        )
    names = tuple(map(Factor(labels.heading, labels.names).label, range(len(labels.names))))
    group_rows = [known.samples[0].rows[labels.codes == code] for code in range(len(names))]
    samples = [one.taken(np.isin(one.rows, known.samples[0].rows)) for one in data.samples]
    for sample in (sample for sample in samples if not len(sample)):
        raise ImpossibleError(f"Nobody who answered {sample.name} has a group.")
    by_group = tuple(
        tuple(
            own
            for name, at in zip(names, group_rows, strict=True)
            if len(own := one.as_group(name, np.isin(one.rows, at)))
        )
        for one in samples
    )
    lost = sum(map(len, data.samples)) - sum(map(len, samples))
    left_out = {**data.left_out, "without a group": lost} if lost else data.left_out
    notes, cautions = (*data.notes, *labels.notes), (*data.cautions, *labels.warnings)
    return Items(
        replace(data, samples=tuple(samples), left_out=left_out, notes=notes, cautions=cautions), names, by_group
    )
