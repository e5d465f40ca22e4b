"""Whether two distributions differ anywhere (Smirnov)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.gaps.smirnov import Smirnov, level_gaps
from nonparam_core.methods.common.ranks import Levels, levels, pooled_levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.tables.layouts import read_samples


def gap_interval(gap: float, confidence: float, *sizes: int) -> Interval:
    """Limits for the gap between the true distributions, from Massart's (1990) bound on each sample's error."""
    margin = sum(math.sqrt(math.log(2 * len(sizes) / (1 - confidence)) / (2 * size)) for size in sizes)
    return Interval(gap, max(gap - margin, 0.0), min(gap + margin, 1.0), confidence, "at least")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SmirnovResult(RankTestResult):
    statistic_name = "D"
    at: float
    """The value at which the gap is largest."""

    @property
    def interval(self) -> Interval:
        return gap_interval(self.statistic, self.confidence, *map(len, self.data.samples))

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return outcomes / math.prod(map(len, self.data.samples))


def _sample_gaps(pooled: Levels, m: int, alternative: str) -> Ints:
    return level_gaps(pooled.counts(slice(m)), pooled.sizes, alternative)


def smirnov_d(x: Any, y: Any) -> float:
    """The largest gap between two empirical distributions."""
    first, second = read_samples(x=x, y=y).values
    found = _sample_gaps(levels(np.concatenate((first, second))), len(first), "two-sided")
    return int(found.max()) / (len(first) * len(second))


def smirnov(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> SmirnovResult:
    """Smirnov's two-sample test, exact with ties and unequal sizes. "greater" means that x tends to be larger."""
    question, data = TestOptions(alternative, method, confidence), read_samples(x=x, y=y)
    (m, n), pooled = map(len, data.samples), pooled_levels(*data.values)
    found = _sample_gaps(pooled, m, question.alternative)
    at = float(np.concatenate(data.values)[(pooled.codes == found.argmax()).argmax()])
    answered = question.answer(data, Smirnov(pooled.sizes, m, question.alternative), Tails(high=int(found.max())))
    return SmirnovResult(statistic=int(found.max()) / (m * n), at=at, **answered)
