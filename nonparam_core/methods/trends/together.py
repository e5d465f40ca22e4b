"""Many short, plain series at once. Anything in the least unusual is left to `mann_kendall`, one by one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats
from nonparam_core.cells.decimals import as_typed, between
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.methods.common.results import TestOptions
from nonparam_core.methods.lines.pair_slopes import subtracts_well, typed_slope
from nonparam_core.methods.trends.dependence import serial_limit
from nonparam_core.methods.trends.mann_kendall import class_from

FEWEST, MOST = 10, 60


class QuickTrend(NamedTuple):
    latest: float
    s: int
    pvalue: float
    slope: float
    low: float
    high: float
    trend_class: str


def _may_follow_each_other(y: Floats, time: Floats, slopes: Floats) -> Flags:
    """With a margin, as these ranks break the ties among the residuals."""
    n = y.shape[1]
    left = y - slopes[:, None] * (time - time[:, :1])
    ranks = left.argsort(axis=1).argsort(axis=1) - (n - 1) / 2
    correlations = (ranks[:, 1:] * ranks[:, :-1]).sum(axis=1) / np.square(ranks).sum(axis=1)
    gaps = np.diff(np.sort(left, axis=1), axis=1)
    has_many_ties = (gaps <= 1e-9 * np.abs(y).max(axis=1, keepdims=True)).sum(axis=1) > 1
    return np.asarray(has_many_ties | (correlations > serial_limit(n) - 1 / n))


def quick_trends(y: Floats, time: Floats, question: TestOptions) -> Iterator[QuickTrend | None]:
    """For a row of values and a row of times each, without gaps."""
    (count, n), level = y.shape, 1 - question.confidence
    y, time = (as_typed(values.ravel()).reshape(count, n) for values in (y, time))
    is_plain = (np.diff(time, axis=1) > 0).all(axis=1) & subtracts_well(y) & subtracts_well(time)
    y, time = np.where(is_plain[:, None], y, 0), np.where(is_plain[:, None], time, np.arange(n))
    left, right = np.triu_indices(n, 1)
    slopes = (y[:, right] - y[:, left]) / (time[:, right] - time[:, left])
    scores = np.sign(slopes).sum(axis=1).astype(np.int64).tolist()
    outside = FactorProduct.of_groups([1] * n).critical(level / 2)[0]
    ranks = [outside, (len(left) - 1) // 2, len(left) // 2, len(left) - 1 - outside]
    picked = slopes.argsort(axis=1)[:, ranks]
    middles = np.take_along_axis(slopes, picked[:, 1:3], axis=1).mean(axis=1)
    is_doubtful = _may_follow_each_other(y, time, middles)
    steps = np.diff(np.sort(y, axis=1), axis=1, prepend=-np.inf, append=np.inf) > 0
    is_plain &= (middles != 0) & (2 * steps.sum(axis=1) > n + 2) & (outside >= 0) & (level > 1e-4)
    for at, s in enumerate(scores):
        null = FactorProduct.of_groups(np.diff(np.flatnonzero(steps[at]))) if is_plain[at] and s else None
        pvalue = min(null.chance(Tails.beyond(s, question.alternative)), 1.0) if null else 1.0
        if null is None or (is_doubtful[at] and pvalue <= level * (1 + 1e-9)):
            yield None
            continue
        values, times = y[at].tolist(), time[at].tolist()
        low, first, second, high = (typed_slope(values, times, (left[one], right[one])) for one in picked[at].tolist())
        one_sided = null.chance(Tails(high=abs(s)))
        slope = first if first == second else between(first, second, 0.5)
        yield QuickTrend(values[-1], s, pvalue, slope, low, high, class_from(s, one_sided, y[at]))
