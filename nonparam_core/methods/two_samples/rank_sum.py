"""Whether the values of one sample tend to exceed those of another."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.curves import student_p, student_point
from nonparam_core.distributions.engines.null import PValue, Tails, p_value
from nonparam_core.distributions.rank_sums.rank_sum import RankSum
from nonparam_core.distributions.rank_sums.studentized import Studentized, loose_tails, placements
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.common.compared import Compared
from nonparam_core.methods.common.gehan import gehan_scores
from nonparam_core.methods.common.pooling import Pool, PooledResult
from nonparam_core.methods.common.results import Interval, TestOptions
from nonparam_core.methods.common.shifts import PairEstimate, shift_estimate
from nonparam_core.tables.layouts import read_samples
from nonparam_core.tables.samples import Data


def read_two(x: Any, y: Any) -> Data:
    return read_samples(x=x, y=y, limits=("x", "y"))


def wilson_interval(chance: float, slack: float, confidence: float) -> Interval:
    """Every true chance t with (chance - t)^2 <= slack t (1 - t)."""
    margin = math.sqrt(slack * chance * (1 - chance) + slack**2 / 4)
    low, high = ((chance + slack / 2 + sign * margin) / (1 + slack) for sign in (-1, 1))
    return Interval(chance, min(max(low, 0.0), chance), max(min(high, 1.0), chance), confidence, "nominal")


def chance_interval(chance: float, variance: float, small: int, degrees: float, confidence: float) -> Interval:
    """For P(X > Y): Wilson's interval, for the number of coin tosses that would be as precise.

    `small` is the size of the smaller sample.
    """
    # Samples that barely overlap understate their own variance, so a few tosses' worth is assumed.
    tosses = (chance * (1 - chance) + 0.25 / small) / (variance + 0.25 / small**2 / 1.5)
    return wilson_interval(chance, student_point(confidence, degrees) ** 2 / tosses, confidence)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TwoSampleResult(PooledResult):
    @property
    def m(self) -> int:
        return len(self.data.samples[0])

    @property
    def n(self) -> int:
        return len(self.data.samples[1])

    @cached_property
    def placements(self) -> tuple[float, float, float]:
        """P(X > Y) with ties counted half, and each sample's share in its variance."""
        if self.pool.is_ranking:
            chance, x_share, y_share = placements(self.pooled.counts(slice(self.m)), self.pooled.sizes)
            return float(chance), float(x_share), float(y_share)
        # A value's score among both samples, less that among its own, is its score against the other.
        x, y = (
            (scores - gehan_scores(sample)) / (2 * (self.m + self.n - len(sample)))
            for scores, sample in zip(np.split(self.pool.scores, [self.m]), self.pool.samples, strict=True)
        )
        return 0.5 + float(x.mean()), float(x.var()) / max(self.m - 1, 1), float(y.var()) / max(self.n - 1, 1)

    @property
    def shares(self) -> tuple[float, float]:
        """Of all pairs of an x and a y: those in which x is certainly higher, and certainly lower."""
        lead, ordered = int(self.pool.scores[: self.m].sum()), self.pool.ordered_pairs
        return (ordered + lead) / (2 * self.m * self.n), (ordered - lead) / (2 * self.m * self.n)

    @property
    def compared(self) -> Compared:
        return self.one_pair(self.superiority - 0.5)

    def _measured(self, needer: str) -> tuple[Floats, ...]:
        if self.data.has_limits:
            raise ImpossibleError(
                f"{needer} needs the sizes of values beyond the detection limits; P(X > Y) does not.",
                code=Code.DETECTION_LIMIT,
            )
        return self.data.values

    @property
    def superiority(self) -> float:
        return self.placements[0]

    @cached_property
    def superiority_interval(self) -> Interval:
        if min(self.m, self.n) < 2:
            raise ImpossibleError("An interval for P(X > Y) needs at least 2 values in each sample.")
        chance, x_share, y_share = self.placements
        return chance_interval(chance, x_share + y_share, min(self.m, self.n), self.m + self.n - 2, self.confidence)

    @cached_property
    def shift(self) -> PairEstimate:
        x, y = self._measured("The shift")
        return shift_estimate(x, y, self.confidence)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WilcoxonResult(TwoSampleResult):
    statistic_name = "U"

    @property
    def estimate(self) -> float:
        return self.shift.estimate

    @property
    def interval(self) -> Interval:
        return self.shift.interval

    @property
    def z(self) -> float:
        """The standardised U, corrected for ties but not for continuity. It is positive if x is the higher."""
        if self.by_risk_sets:
            return self.pool.trend_by_risk_sets(self.alternative, -1)[0]
        assert isinstance(self.null, RankSum)
        return (2 * self.statistic - self.m * self.n) / math.sqrt(self.null.variance)

    @property
    def r(self) -> float:
        """The effect size z / sqrt(m + n)."""
        return self.z / math.sqrt(self.m + self.n)

    @cached_property
    def pvalue_range(self) -> tuple[float, float]:
        """The lowest and the highest p-value over all ways to break the ties, as finer measurements would."""
        if not self.pool.is_ranking:
            raise ImpossibleError("The range of p for broken ties needs all values in a known order.")
        if not self.pooled.has_ties:
            return self.pvalue, self.pvalue
        first = self.pooled.counts(slice(self.m))
        score, play = round(2 * self.statistic) - self.m * self.n, int(first @ (self.pooled.sizes - first))
        nearest = max(abs(score) - play, 0)
        scores = (nearest, abs(score) + play) if self.alternative == "two-sided" else (score - play, score + play)
        untied = RankSum(np.ones(self.m + self.n, np.int64), self.m)
        low, high = sorted(p_value(untied, Tails.beyond(s, self.alternative), "auto").value for s in scores)
        return low, high

    @cached_property
    def student(self) -> tuple[float, float]:
        """Student's t with pooled variance, and its p-value, for comparison."""
        unit = max(float(np.abs(values).max()) for values in self._measured("Student's t"))
        x, y = (values / unit for values in self.data.values)
        if not np.ptp(x) + np.ptp(y):
            raise ImpossibleError("Student's t needs values that vary within a sample.")
        degrees = self.m + self.n - 2
        variance = (self.m * float(x.var()) + self.n * float(y.var())) / degrees * (1 / self.m + 1 / self.n)
        t = float(x.mean() - y.mean()) / max(math.sqrt(variance), 1e-300)
        return t, PValue(student_p(t, degrees, self.alternative), "Student").value

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return (outcomes + self.m * self.n) / 2


def wilcoxon_u(x: Any, y: Any) -> float:
    """The number of pairs with x > y, plus half the tied pairs."""
    pool = Pool(read_two(x, y).samples)
    m, n = pool.groups.sizes.tolist()
    return float(int(pool.scores[:m].sum()) + m * n) / 2


def rank_sum_test(data: Data, question: TestOptions) -> WilcoxonResult:
    pool = Pool.for_test(data.samples, question.method, has_risk_sets=True)
    m, n = map(len, data.samples)
    score = int(pool.scores[:m].sum())
    p = pool.trend_by_risk_sets(question.alternative, -1)[1] if pool.needs_risk_sets(question.method) else None
    null, tails = RankSum(pool.levels.sizes, m, pool.level_scores), Tails.beyond(score, question.alternative)
    return WilcoxonResult(statistic=(score + m * n) / 2, pool=pool, **question.answer(data, null, tails, p))


def wilcoxon(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> WilcoxonResult:
    """Wilcoxon's rank-sum test (Mann-Whitney) for two independent samples, exact with ties.

    With detection limits it is Gehan's test.
    """
    question = TestOptions(alternative, method, confidence)
    return rank_sum_test(read_two(x, y), question)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BrunnerMunzelResult(TwoSampleResult):
    statistic_name = "Studentized statistic"
    degrees: float

    @property
    def interval(self) -> Interval:
        return self.superiority_interval


def brunner_munzel(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> BrunnerMunzelResult:
    """Whether P(X > Y) is one half, for samples whose spreads may differ."""
    question, data = TestOptions(alternative, method, confidence), read_two(x, y)
    if min(map(len, data.samples)) < 2:
        raise ImpossibleError("The Brunner-Munzel test needs at least 2 values in each sample.", code=Code.TOO_FEW)
    pool = Pool.for_test(data.samples, question.method)
    null = Studentized(pool.levels.sizes, pool.levels.counts(slice(len(data.samples[0]))))
    statistic = float(null.statistic(null.first))
    tails = loose_tails(statistic, question.alternative)
    p = p_value(null, tails, question.method)
    # Shuffling is exact for equal distributions only, and this test allows them to differ.
    label = p.method.replace("exact", "permutation (all arrangements)").replace("monte-carlo", "permutation")
    answered = question.answer(data, null, tails, replace(p, method=label))
    return BrunnerMunzelResult(statistic=statistic, pool=pool, degrees=null.degrees, **answered)
