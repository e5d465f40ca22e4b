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
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.common.compared import Compared
from nonparam_core.methods.common.order_statistics import Reading, Unmeasured, least, most, ranked, sample_quantile
from nonparam_core.methods.common.pooling import Pool, PooledResult
from nonparam_core.methods.common.results import Interval, TestOptions
from nonparam_core.methods.common.shifts import has_ties, too_few_in_two
from nonparam_core.methods.common.solving import meets
from nonparam_core.methods.two_samples.rank_sum import read_two
from nonparam_core.tables.samples import Sample


def _less(x: Reading, y: Reading) -> float:
    if isinstance(x, Unmeasured) or isinstance(y, Unmeasured) or math.isinf(x) or math.isinf(y):
        raise ImpossibleError(
            "The difference of the medians, or its interval, needs the sizes of values beyond the detection limits. "
            "The P(X > Y) of Wilcoxon's test does not.",
            code=Code.DETECTION_LIMIT,
        )
    return to_float(typed(x) - typed(y))


def mood_risk(m: int, n: int, x_depth: int, y_depth: int) -> float:
    """Twice the chance that the x at this depth from the top lies below the y at that depth from the bottom."""
    counts, chances = hypergeometric(m, n, x_depth + n - y_depth)
    return 2 * float(chances[counts < x_depth].sum())


def mood_interval(x: Sample, y: Sample, confidence: float) -> Interval:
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
    a, b = depths(stops[first])
    estimate = _less(sample_quantile(x, 0.5), sample_quantile(y, 0.5))
    low = _less(least(ranked(x, a)), most(ranked(y, n + 1 - b)))
    high = _less(most(ranked(x, m + 1 - a)), least(ranked(y, b)))
    is_bound = x.marks is not None or y.marks is not None or has_ties(np.concatenate((x.values, y.values)))
    return Interval(estimate, low, high, 1 - mood_risk(m, n, a, b), "at least" if is_bound else "exact")


def median_diff_ci(x: Any, y: Any, *, confidence: float = 0.95) -> Interval:
    """The median of x less that of y, with Mood's interval."""
    confidence = options.fraction("confidence", confidence)
    first, second = read_two(x, y).samples
    return mood_interval(first, second, confidence)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MedianResult(PooledResult):
    statistic_name = "First sample's values in the upper group"
    above: tuple[int, int]
    """How many values of x and of y are in the upper group."""
    threshold: Reading | None
    """The lowest value in the upper group; None where detection limits leave only scores to go by."""

    @property
    def shares(self) -> tuple[float, float]:
        """Of x and of y, in the upper group."""
        m, n = map(len, self.data.samples)
        return self.above[0] / m, self.above[1] / n

    @property
    def is_cut_at_median(self) -> bool:
        """Ties can push the cut away from the middle, and the test is then no longer about medians."""
        return self.pool.is_ranking and abs(2 * sum(self.above) - len(self.pooled.codes)) <= 1

    @cached_property
    def difference(self) -> float:
        return _less(*(sample_quantile(sample, 0.5) for sample in self.data.samples))

    @cached_property
    def interval(self) -> Interval:
        x, y = self.data.samples
        return mood_interval(x, y, self.confidence)

    @property
    def compared(self) -> Compared:
        return self.one_pair(self.shares[0] - self.shares[1])

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        m, n = map(len, self.data.samples)
        return (outcomes + m * sum(self.above)) / (m + n)


def median(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> MedianResult:
    """The median test. Hemelrijk's rule cuts the pooled values as near their middle as the ties allow."""
    question, data = TestOptions(alternative, method, confidence), read_two(x, y)
    pool = Pool.for_test(data.samples, question.method)
    (m, n), pooled = map(len, data.samples), pool.levels
    upper_sizes = m + n - np.cumsum(pooled.sizes)[:-1]
    last_below = int(np.abs(2 * upper_sizes - m - n).argmin())  # of two equally near, the larger upper group
    above, is_above = int(upper_sizes[last_below]), pooled.codes > last_below
    count = int(is_above[:m].sum())
    counts, chances = hypergeometric(m, n, above)
    null, score = Tabulated(counts * (m + n) - m * above, chances), count * (m + n) - m * above
    by_chance = question.alternative == "two-sided" and question.method not in ("asymptotic", "uncorrected")
    tails = null.no_likelier_than(score) if by_chance else Tails.beyond(score, question.alternative)
    return MedianResult(
        statistic=count,
        above=(count, above - count),
        threshold=pool.value_at(last_below + 1),
        pool=pool,
        **question.answer(data, null, tails),
    )
