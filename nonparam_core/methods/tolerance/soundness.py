"""Whether a record can stand for the future: it must not drift, nor hold a value that does not belong."""

from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.errors import NonparamError
from nonparam_core.methods.trends.mann_kendall import mann_kendall
from nonparam_core.tables.samples import Sample

_TAIL_LENGTH = 12
_STRAY_LEVEL = 0.025
_GROSS = np.log(10)


def as_written(value: float, mark: int) -> float | str:
    """A value as a cell holds it: a number, or text such as "<5"."""
    return {BELOW: f"<{value:.15g}", ABOVE: f">{value:.15g}"}.get(mark, value)


def drift(sample: Sample, time: Floats | None = None, sites: Ints | None = None) -> tuple[float, float]:
    """Mann and Kendall's S and its two-sided p-value, in row order if there is no time. Sites are not compared."""
    cells = list(map(as_written, sample.values.tolist(), sample.all_marks.tolist()))
    try:
        result = mann_kendall(cells, time, seasons=sites, method="asymptotic")
    except NonparamError:  # too few values, or none that differ
        return 0, 1
    return result.statistic, result.pvalue


def strays(sample: Sample, sign: int) -> Ints:
    """The places of the one or two largest values (smallest, for sign -1) if they stand apart from the rest.

    Between the logarithms in a Pareto tail, the i-th gap times i is exponential, with one mean for all i (Rényi, 1953).
    So a gap is judged against those further in. The normal and the lognormal have lighter tails, and alarm less often.
    """
    marks = sign * sample.all_marks
    heights = sign * (np.log(sample.values) if sample.values.min() > 0 else sample.values)
    places = np.flatnonzero(marks != BELOW)
    length = min(max(len(sample) // 2 + 1, 6), _TAIL_LENGTH)  # the other half is no part of this tail
    places = places[np.argsort(-heights[places], kind="stable")[:length]]
    tail = heights[places]
    floors = heights[(marks == BELOW) & (heights <= tail.min(initial=np.inf))]
    gaps = -np.diff(np.append(tail, floors.max()) if floors.size and len(tail) < length else tail)
    weighted = gaps * np.arange(1, len(gaps) + 1)
    for count in (2, 1):
        if len(gaps) < count or len(sample) < 4 * count:
            continue
        rest = weighted[count:]
        if len(rest) >= 3 and rest.any():
            # A gap of one or two steps between rounded values proves nothing.
            is_wide = gaps[count - 1] > 2 * gaps[count:].max()
            is_apart = is_wide and np.log1p(weighted[count - 1] / rest.sum()) * len(rest) > -np.log(_STRAY_LEVEL)
        else:
            is_apart = sample.values.min() > 0 and gaps[count - 1] >= _GROSS
        if is_apart:
            return places[:count]
    return places[:0]


def strays_at_both_ends(sample: Sample) -> Ints:
    """The logarithms would stretch the lower end of values that come near 0, so that end is judged as it is too."""
    mirrored = replace(sample, values=-sample.values, marks=None if sample.marks is None else -sample.marks)
    return np.append(np.intersect1d(strays(sample, -1), strays(mirrored, 1)), strays(sample, 1))
