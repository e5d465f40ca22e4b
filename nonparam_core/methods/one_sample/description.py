"""The numbers that describe each group."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.cells.labels import cell_key, label_key
from nonparam_core.cells.ranges import Cells, as_cells
from nonparam_core.cells.values import cell_text, filled, listed
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.order_statistics import Reading, sample_quantile
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.one_sample.quantiles import sample_interval
from nonparam_core.tables.layouts import read_groups
from nonparam_core.tables.samples import Sample


class Summary(NamedTuple):
    """None stands for what the values are too few for, or what their detection limits leave open."""

    name: str
    n: int
    missing: int
    median: Reading
    median_low: Reading | None
    median_high: Reading | None
    confidence: float | None
    lower_quartile: Reading
    upper_quartile: Reading
    lowest: Reading
    highest: Reading
    mean: float | None
    sd: float | None


def _summary(sample: Sample, missing: int, confidence: float) -> Summary:
    median, lower, upper, lowest, highest = (sample_quantile(sample, q) for q in (0.5, 0.25, 0.75, 0, 1))
    interval: tuple[Any, Any, float | None] = (None, None, None)
    mean = sd = None
    with suppress(ImpossibleError):
        interval = sample_interval(sample, 0.5, confidence)[1:4]
    if sample.marks is None:
        unit = 2.0 ** (np.frexp(np.abs(sample.values).max())[1] - 1)  # so that no square overflows
        steps = sample.values / unit - sample.values[0] / unit  # equal values then have an sd of exactly 0
        mean = float(f"{(sample.values / unit).mean() * unit:.15g}")
        sd = float(steps.std(ddof=1)) * float(unit) if len(sample) > 1 else None
    return Summary(sample.name, len(sample), missing, median, *interval, lower, upper, lowest, highest, mean, sd)


@dataclass(frozen=True, kw_only=True, eq=False)
class Description(Result):
    confidence: float
    missing: tuple[int, ...]

    @cached_property
    def groups(self) -> tuple[Summary, ...]:
        return tuple(_summary(*pair, self.confidence) for pair in zip(self.data.samples, self.missing, strict=True))


def _missing_in_columns(cells: Cells, samples: tuple[Sample, ...]) -> list[int]:
    """The rows without a value. A range's headings, and what follows its last value, are no rows of data."""
    if cells.names:
        lengths = dict(zip(cells.names, map(len, cells.columns), strict=True))
        return [lengths.get(sample.name, cells.height) - len(sample) for sample in samples]
    if len(set(map(len, cells.columns))) > 1 and len(samples) == len(cells.columns):
        return [len(own) - len(one) - one.has_heading for own, one in zip(cells.columns, samples, strict=True)]
    marked = [at for column in cells.columns for at in np.flatnonzero(filled(column))[-1:] if not label_key(column[at])]
    last = max(*(int(sample.rows.max()) for sample in samples), *(int(at) + 1 for at in marked), 0)
    first = min(int(sample.rows.min()) if sample.has_heading else 1 for sample in samples)
    return [last - first + 1 - len(sample) for sample in samples]


def _missing_by_label(labels: Cells, samples: tuple[Sample, ...]) -> tuple[list[int], list[str]]:
    """Also the labels that have no value at all, but for a heading."""
    column = list(labels.columns[0])
    exact = len({cell_key(sample.name) for sample in samples}) < len(samples)
    sizes, names = Counter[Any](), dict[Any, str]()
    for cell, count in Counter(cell for cell in column if cell == cell).items():
        if (key := label_key(cell, exact=exact)) is not None:
            sizes[key] += count
            names.setdefault(key, cell_text(cell))
    missing = [max(sizes.pop(cell_key(one.name, exact=exact), 0) - len(one), 0) for one in samples]
    heading = None if labels.names else label_key(column[0], exact=exact)
    return missing, [names[key] for key in sizes if key != heading]


def describe(values: Any, groups: Any = None, *, confidence: float = 0.95) -> Description:
    """For each column, or each group: n, missing, the median with its interval, quartiles, extremes, mean and sd."""
    confidence, cells = options.fraction("confidence", confidence), as_cells(values, nested_are_columns=True).upright()
    data = read_groups(cells, groups, limits=True, compared=False)
    if groups is None:
        missing = _missing_in_columns(cells, data.samples)
    else:
        missing, empty = _missing_by_label(as_cells(groups).upright(), data.samples)
        data = replace(data, notes=data.notes + ((f"There are no values for {listed(empty)}.",) if empty else ()))
    return Description(data=data, confidence=confidence, missing=tuple(missing))
