"""Whether a record can stand for the future: it must not drift, nor hold a value that does not belong."""

import math
from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.distributions.engines.curves import student_point
from nonparam_core.errors import NonparamError
from nonparam_core.methods.groups.independent import kruskal
from nonparam_core.methods.trends.mann_kendall import mann_kendall
from nonparam_core.tables.samples import Sample

_TAIL_LENGTH = 12
_STRAY_LEVEL = 0.025
_GROSS = np.log(10)
_MASKED_LEVEL, _MOST_SUSPECTS, _LEAST_GAP = 0.01, 10, np.log(1.5)


def as_written(value: float, mark: int) -> float | str:
    """A value as a cell holds it: a number, or text such as "<5"."""
    return {BELOW: f"<{value:.15g}", ABOVE: f">{value:.15g}"}.get(mark, value)


def _cells(sample: Sample) -> list[float | str]:
    return list(map(as_written, sample.values.tolist(), sample.all_marks.tolist()))


def drift(sample: Sample, time: Floats | None = None, sites: Ints | None = None) -> tuple[float, float]:
    """Mann and Kendall's S and its two-sided p-value, in row order if there is no time. Sites are not compared."""
    try:
        result = mann_kendall(_cells(sample), time, seasons=sites, method="asymptotic")
    except NonparamError:  # too few values, or none that differ
        return 0, 1
    return result.statistic, result.pvalue


def site_difference(sample: Sample, sites: Ints) -> float:
    """Kruskal and Wallis's p-value for whether the sites differ."""
    try:
        return kruskal(_cells(sample), sites, method="asymptotic").pvalue
    except NonparamError:  # one site, or no values that differ
        return 1


def strays(sample: Sample, sign: int) -> Ints:
    """The places of the largest values (smallest, for sign -1) that stand apart from the rest."""
    return max(_past_a_gap(sample, sign), _hiding_each_other(sample, sign), key=len)


def _hiding_each_other(sample: Sample, sign: int) -> Ints:
    """Rosner's (1983) test, on the logarithms where there are any. The last suspect must also lie past a gap."""
    heights, marks = sign * sample.values, sign * sample.all_marks
    positive = sample.values > 0
    has_logarithms = positive.all() or (sign > 0 and sample.values.min() == 0 and positive.any())
    if has_logarithms:  # a zero counts as lying below all else
        heights = sign * np.log(np.maximum(sample.values, sample.values[positive].min()))
        marks = np.where(positive, marks, BELOW)
    order = np.lexsort((heights, marks != BELOW))
    heights, hidden = (
        heights[order] / (1 if has_logarithms else np.abs(heights).max() or 1),
        int((marks == BELOW).sum()),
    )
    for count in range(min(len(sample) // 4, _MOST_SUSPECTS, len(sample) - hidden - 4), 0, -1):
        n = len(sample) - count + 1
        if has_logarithms and heights[n - 1] - heights[n - 2] < _LEAST_GAP:
            continue
        mean, sd = _mean_and_sd(heights[:n], hidden)
        # Among few different values, as on a coarse scale, a step up is nothing unusual.
        if heights[n - 1] - heights[n - 2] < sd or len(np.unique(heights[hidden : n - 1])) < 4:
            continue
        t = student_point(1 - 2 * _MASKED_LEVEL / n, n - 2)
        if heights[n - 1] - mean > sd * (n - 1) * t / math.sqrt((n - 2 + t**2) * n):
            return order[n - 1 :][::-1]
    return order[:0]


def _mean_and_sd(rising: Floats, hidden: int) -> tuple[float, float]:
    """If so many at the start were not measured, from the line of the others on normal paper."""
    if not hidden:
        return float(rising.mean()), float(rising.std(ddof=1))
    from scipy.special import ndtri

    sd, mean = np.polyfit(ndtri((np.arange(hidden, len(rising)) + 0.625) / (len(rising) + 0.25)), rising[hidden:], 1)
    return float(mean), float(sd)


def _past_a_gap(sample: Sample, sign: int) -> Ints:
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
    return np.append(low_strays(sample), strays(sample, 1))


def low_strays(sample: Sample) -> Ints:
    """The logarithms would stretch the lower end of values that come near 0, so that end is judged as it is too."""
    mirrored = replace(sample, values=-sample.values, marks=None if sample.marks is None else -sample.marks)
    return np.intersect1d(strays(sample, -1), strays(mirrored, 1))
