"""Whether two medians differ, and by how much."""

import bisect
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import to_float, typed
from nonparam_core.distributions.engines.binomial import hypergeometric
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.rank_sums.tabulated import Tabulated
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.ranks import pooled_levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.methods.common.shifts import has_ties, too_few_in_two
from nonparam_core.methods.common.solving import meets
from nonparam_core.methods.one_sample.quantiles import quantile
from nonparam_core.tables.layouts import read_samples


def _less(x: float, y: float) -> float:
    return to_float(typed(x) - typed(y))


def mood_risk(m: int, n: int, x_depth: int, y_depth: int) -> float:
    """Twice the chance that the x at this depth from the top lies below the y at that depth from the bottom."""
    counts, chances = hypergeometric(m, n, x_depth + n - y_depth)
    return 2 * float(chances[counts < x_depth].sum())


def mood_interval(x: Floats, y: Floats, confidence: float) -> Interval:
    """Limits from one order statistic of each sample, moved outwards in Mood's proportions until they suffice."""
    sizes = m, n = len(x), len(y)
    # The step to each depth is taken at its distance from the middle, in units of the root of the size.
    distances = [(size / 2 - np.arange(1, (size + 1) // 2)) / math.sqrt(size) for size in sizes]
    stops = np.unique(np.concatenate([[0.0], *distances]))

    def depths(stop: float) -> tuple[int, int]:
        x_depth, y_depth = (1 + int(np.count_nonzero(distance > stop)) for distance in distances)
        return x_depth, y_depth

    first = bisect.bisect_left(stops, True, key=lambda stop: meets(1 - mood_risk(m, n, *depths(stop)), confidence))
    if first == len(stops):
        raise ImpossibleError(too_few_in_two(confidence, "difference of medians", m, n))
    (a, b), x, y = depths(stops[first]), np.sort(x), np.sort(y)
    estimate = _less(quantile(x, 0.5), quantile(y, 0.5))
    basis = "at least" if has_ties(np.concatenate((x, y))) else "exact"
    return Interval(estimate, _less(x[a - 1], y[-b]), _less(x[-a], y[b - 1]), 1 - mood_risk(m, n, a, b), basis)


def median_diff_ci(x: Any, y: Any, *, confidence: float = 0.95) -> Interval:
    """The median of x less that of y, with Mood's interval."""
    confidence = options.fraction("confidence", confidence)
    first, second = read_samples(x=x, y=y).values
    return mood_interval(first, second, confidence)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MedianResult(RankTestResult):
    statistic_name = "First sample's values in the upper group"
    above: tuple[int, int]
    """How many values of x and of y are in the upper group."""
    threshold: float
    """The lowest value in the upper group."""

    @cached_property
    def difference(self) -> float:
        return _less(*(quantile(values, 0.5) for values in self.data.values))

    @cached_property
    def interval(self) -> Interval:
        x, y = self.data.values
        return mood_interval(x, y, self.confidence)

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        m, n = map(len, self.data.samples)
        return (outcomes + m * sum(self.above)) / (m + n)


def median(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> MedianResult:
    """The median test. Hemelrijk's rule cuts the pooled values as near their middle as the ties allow."""
    question, data = TestOptions(alternative, method, confidence), read_samples(x=x, y=y)
    (m, n), pooled = map(len, data.samples), pooled_levels(*data.values)
    upper_sizes = m + n - np.cumsum(pooled.sizes)[:-1]
    last_below = int(np.abs(2 * upper_sizes - m - n).argmin())  # of two equally near, the larger upper group
    above, is_above = int(upper_sizes[last_below]), pooled.codes > last_below
    count = int(is_above[:m].sum())
    counts, chances = hypergeometric(m, n, above)
    null, score = Tabulated(counts * (m + n) - m * above, chances), count * (m + n) - m * above
    by_chance = question.alternative == "two-sided" and question.method not in ("asymptotic", "uncorrected")
    tails = null.no_likelier_than(score) if by_chance else Tails.beyond(score, question.alternative)
    threshold = float(np.concatenate(data.values)[is_above].min())
    return MedianResult(
        statistic=count, above=(count, above - count), threshold=threshold, **question.answer(data, null, tails)
    )
