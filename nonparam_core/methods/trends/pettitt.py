"""Whether the level of a series changed at one point in time."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core.distributions.correlations.largest_step import LargestStep
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.methods.association.concordance import concordances
from nonparam_core.methods.common.gehan import gehan_scores
from nonparam_core.methods.common.order_statistics import Reading, sample_quantile
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import RankTestResult, TestOptions
from nonparam_core.methods.trends import dependence
from nonparam_core.methods.trends.series import read_series
from nonparam_core.tables.samples import Sample


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PettittResult(RankTestResult):
    statistic_name = "K"
    change_after: float
    """The last time before the step."""

    lead: int
    """Of all pairs of a value before the step and one after it: those that rise, less those that fall."""

    @cached_property
    def halves(self) -> tuple[Sample, Sample]:
        y, time = self.data.samples
        return y.taken(time.values <= self.change_after), y.taken(time.values > self.change_after)

    @property
    def median_before(self) -> Reading:
        return sample_quantile(self.halves[0], 0.5)

    @property
    def median_after(self) -> Reading:
        return sample_quantile(self.halves[1], 0.5)

    @cached_property
    def persistence(self) -> dependence.Persistence | None:
        y, time = self.data.samples
        return dependence.persistence(gehan_scores(y), levels(time.values).codes, self.lead)

    def pvalue_if_inflated(self, factor: float) -> float:
        """Roughly, if the variance of the running sums were so many times as large."""
        squares = float(np.square(gehan_scores(self.data.samples[0]), dtype=np.float64).sum())
        return (2 if self.alternative == "two-sided" else 1) * math.exp(-2 * self.statistic**2 / (factor * squares))

    @property
    def share_higher(self) -> float:
        """How often a value after the step is higher than one before it; ties count half."""
        return 0.5 + self.lead / (2 * len(self.halves[0]) * len(self.halves[1]))


def pettitt(
    y: Any, time: Any = None, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> PettittResult:
    """Pettitt's (1979) test for one step in a series. With "greater" it looks for a step up."""
    question, data = TestOptions(alternative, method, confidence), read_series(y, time).data
    concordances(data.samples[1], data.samples[0])  # which says why, if either has no order
    order = np.argsort(data.values[1], kind="stable")
    times, scores = data.values[1][order], gehan_scores(data.samples[0])[order]
    null = LargestStep(scores, np.append(times[1:] > times[:-1], False), question.alternative)
    sums = scores.cumsum()[null.can_cut]
    at, k = int(null.strayed(sums).argmax()), int(null.score(scores))
    answered = question.answer(data, null, Tails(high=k))
    return PettittResult(statistic=k, change_after=float(times[null.can_cut][at]), lead=-int(sums[at]), **answered)
