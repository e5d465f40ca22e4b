"""Whether two distributions differ anywhere (Smirnov)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.gaps.smirnov import Smirnov, level_gaps
from nonparam_core.methods.common.compared import Compared
from nonparam_core.methods.common.order_statistics import Reading
from nonparam_core.methods.common.pooling import Pool, PooledResult
from nonparam_core.methods.common.ranks import Levels
from nonparam_core.methods.common.results import Interval, TestOptions
from nonparam_core.methods.two_samples.rank_sum import read_two


def gap_interval(gap: float, confidence: float, *sizes: int) -> Interval:
    """Limits for the gap between the true distributions, from Massart's (1990) bound on each sample's error."""
    margin = sum(math.sqrt(math.log(2 * len(sizes) / (1 - confidence)) / (2 * size)) for size in sizes)
    return Interval(gap, max(gap - margin, 0.0), min(gap + margin, 1.0), confidence, "at least")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SmirnovResult(PooledResult):
    statistic_name = "D"
    level: int
    """The pooled level at which the gap is largest."""

    @property
    def at(self) -> Reading | None:
        """The value at which the gap is largest; None where detection limits leave only scores to go by."""
        return self.pool.value_at(self.level)

    @property
    def shares(self) -> tuple[float, float]:
        """Of each sample, up to there."""
        first, second = np.split(self.pooled.codes <= self.level, [len(self.data.samples[0])])
        return float(first.mean()), float(second.mean())

    @property
    def compared(self) -> Compared:
        return self.one_pair(self.shares[1] - self.shares[0])

    @property
    def interval(self) -> Interval:
        return gap_interval(self.statistic, self.confidence, *map(len, self.data.samples))

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return outcomes / math.prod(map(len, self.data.samples))


def _sample_gaps(pooled: Levels, m: int, alternative: str) -> Ints:
    return level_gaps(pooled.counts(slice(m)), pooled.sizes, alternative)


def smirnov_d(x: Any, y: Any) -> float:
    """The largest gap between two empirical distributions."""
    first, second = samples = read_two(x, y).samples
    pool = Pool(samples)
    pool = pool if pool.is_ranking else Pool.for_test(samples, "auto")
    return int(_sample_gaps(pool.levels, len(first), "two-sided").max()) / (len(first) * len(second))


def smirnov(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> SmirnovResult:
    """Smirnov's two-sample test, exact with ties and unequal sizes. "greater" means that x tends to be larger."""
    question, data = TestOptions(alternative, method, confidence), read_two(x, y)
    (m, n), pool = map(len, data.samples), Pool.for_test(data.samples, question.method)
    found = _sample_gaps(pool.levels, m, question.alternative)
    widest, level = int(found.max()), int(found.argmax())
    answered = question.answer(data, Smirnov(pool.levels.sizes, m, question.alternative), Tails(high=widest))
    return SmirnovResult(statistic=widest / (m * n), level=level, pool=pool, **answered)
