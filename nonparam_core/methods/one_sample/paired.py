"""Whether paired values differ, or one sample differs from a given number."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import differences
from nonparam_core.cells.ranges import is_single
from nonparam_core.distributions.engines.binomial import binomial
from nonparam_core.distributions.rank_sums.signed_rank import SignedRank
from nonparam_core.distributions.rank_sums.tabulated import Tabulated
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.methods.common.shifts import PairEstimate, pseudo_median
from nonparam_core.methods.one_sample.quantiles import fraction_ci, order_interval, quantile
from nonparam_core.tables.layouts import read_paired, read_samples
from nonparam_core.tables.samples import Data


def _read_differences(x: Any, y: Any) -> tuple[Data, Floats, float | None]:
    """The data, x - y, and y if that is one number."""
    if y is None or is_single(y):
        data, reference = read_samples(x=x), 0.0 if y is None else float(read_samples(y=y).values[0][0])
        found = differences(data.values[0], np.full(len(data.values[0]), reference))
    else:
        data, reference = read_paired(x=x, y=y), None
        found = differences(*data.values)
    if not found.any():
        raise ImpossibleError("Every difference is zero, so there is nothing to test.")
    return data, found, reference


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PairedResult(RankTestResult):
    differences: Floats
    reference: float | None
    """The number tested against, or None for pairs."""

    @property
    def positive(self) -> int:
        return int((self.differences > 0).sum())

    @property
    def negative(self) -> int:
        return int((self.differences < 0).sum())

    @property
    def zeros(self) -> int:
        return len(self.differences) - self.n

    @property
    def n(self) -> int:
        """The differences that the p-value rests on."""
        return int(np.count_nonzero(self.differences))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SignResult(PairedResult):
    statistic_name = "Positive differences"

    @cached_property
    def estimate(self) -> float:
        return quantile(self.differences, 0.5)

    @cached_property
    def interval(self) -> Interval:
        return order_interval(self.differences, 0.5, self.confidence, "pairs" if self.reference is None else "values")

    @cached_property
    def positive_share(self) -> Interval:
        return fraction_ci(self.positive, self.n, confidence=self.confidence)

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return (outcomes + self.n) / 2


def sign(
    x: Any, y: Any = None, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> SignResult:
    """The sign test. `y` is a paired sample, or one number to test against; 0 if it is left out."""
    question = TestOptions(alternative, method, confidence)
    data, found, reference = _read_differences(x, y)
    n, positive = int(np.count_nonzero(found)), int((found > 0).sum())
    answered = question.answer_score(data, Tabulated(np.arange(-n, n + 1, 2), binomial(n, 0.5)), 2 * positive - n)
    return SignResult(statistic=positive, differences=found, reference=reference, **answered)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SignedRankResult(PairedResult):
    statistic_name = "Sum of positive ranks"

    @cached_property
    def _centre(self) -> PairEstimate:
        return pseudo_median(self.differences, self.confidence)

    @property
    def estimate(self) -> float:
        return self._centre.estimate

    @property
    def interval(self) -> Interval:
        return self._centre.interval

    @property
    def rank_biserial(self) -> float:
        """The positive less the negative share of the ranks."""
        return 4 * self.statistic / (self.n * (self.n + 1)) - 1

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return (outcomes + self.n * (self.n + 1)) / 4


def signed_rank(
    x: Any, y: Any = None, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> SignedRankResult:
    """Wilcoxon's signed-rank test, exact with ties. `y` is a paired sample, or one number; 0 if it is left out."""
    question = TestOptions(alternative, method, confidence)
    data, found, reference = _read_differences(x, y)
    signed = found[found != 0]
    sizes = levels(np.abs(signed))
    null = SignedRank(sizes.sizes)
    doubled = null.scores[sizes.codes]
    positive = int(doubled[signed > 0].sum())
    answered = question.answer_score(data, null, 2 * positive - int(doubled.sum()))
    return SignedRankResult(statistic=positive / 2, differences=found, reference=reference, **answered)
