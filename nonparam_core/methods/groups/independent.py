"""Whether several independent groups differ, or rise in a given order."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.pair_score import PairScore
from nonparam_core.distributions.engines.curves import noncentrality_limits
from nonparam_core.distributions.engines.null import Null, Tails
from nonparam_core.distributions.groups.certain_pairs import CertainTrend
from nonparam_core.distributions.groups.kruskal import KruskalWallis
from nonparam_core.distributions.groups.terpstra import TerpstraSquare
from nonparam_core.errors import Code, ImpossibleError, TooLargeError
from nonparam_core.methods.association.concordance import Concordances
from nonparam_core.methods.common.pooling import Pool, PooledResult
from nonparam_core.methods.common.results import Interval, TestOptions
from nonparam_core.methods.groups.follow_up import FollowedUp, FollowUp
from nonparam_core.methods.groups.group_pairs import GROUP_PROCEDURES, GroupPairs
from nonparam_core.tables.layouts import read_groups

MOST_GROUPS = 5_000
MOST_TERPSTRA_CELLS = 30_000_000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GroupsResult(FollowedUp, PooledResult):
    @property
    def n(self) -> int:
        return len(self.pooled.codes)

    @cached_property
    def mean_ranks(self) -> Floats:
        return (self.pool.mean_scores + self.n + 1) / 2

    @cached_property
    def epsilon_squared(self) -> float:
        """The share of the variation in rank that lies between the groups."""
        between = self.pool.groups.sizes @ self.pool.mean_scores**2
        return float(between / np.square(self.pool.scores, dtype=np.float64).sum())

    @cached_property
    def epsilon_interval(self) -> Interval:
        """From the noncentral chi-squared distribution of H, which is n - 1 times epsilon squared."""
        share, scale = self.epsilon_squared, self.n - 1
        low, high = noncentrality_limits(share * scale, len(self.data.samples) - 1, self.confidence)
        high = max(min(high / scale, self._largest_epsilon_squared), share)
        return Interval(share, min(low / scale, share), high, self.confidence, "nominal")

    @property
    def _largest_epsilon_squared(self) -> float:
        """Even groups that do not overlap have ranks that vary within them: at least as much as neighbours do."""
        scores = np.sort(self.pool.scores).astype(np.float64)
        sums, squares = (np.append(0, powers.cumsum()) for powers in (scores, scores**2))
        within = 0.0
        for size, groups in Counter(self.pool.groups.sizes.tolist()).items():
            runs = squares[size:] - squares[:-size] - (sums[size:] - sums[:-size]) ** 2 / size
            within += groups * max(float(runs.min()), 0)
        return float(1 - within / squares[-1])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class JonckheereResult(GroupsResult):
    statistic_name = "J"
    pairs: Concordances
    """Between the order of the groups and that of the values, or of their scores."""

    @property
    def t(self) -> float:
        """Terpstra's count of the pairs that fall."""
        return self.pairs.untied[0] - self.statistic

    @property
    def rising_share(self) -> float:
        """With ties counted half."""
        return self.statistic / self.pairs.untied[0]

    @property
    def shares(self) -> tuple[float, float]:
        """Of all pairs from different groups: those that certainly rise, and those that certainly fall."""
        undecided = (self.pairs.untied[0] - self.pool.ordered_pairs) / 2
        return (self.statistic - undecided) / self.pairs.untied[0], (self.t - undecided) / self.pairs.untied[0]

    @cached_property
    def interval(self) -> Interval:
        """For tau-b between the order of the groups and the values. The pairs within a group keep it short of 1."""
        found, largest = self.pairs.interval(self.confidence), self.pairs.untied[0] / self.pairs.largest_s
        return found._replace(low=max(found.low, -largest), high=min(found.high, largest))

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return (outcomes + self.pairs.untied[0]) / 2


def _trend(pool: Pool, pairs: Concordances) -> tuple[Null, int]:
    """The pairs that rise less those that fall: its distribution and its value."""
    if pool.is_ranking:
        return PairScore(pool.groups.sizes, pool.levels.sizes), pairs.s
    steps, marks = pool.steps
    null = CertainTrend(pool.groups.sizes, steps.sizes, marks)
    return null, null.score(pool.table(steps))


def jonckheere(
    values: Any,
    groups: Any = None,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    order: Any = None,
    confidence: float = 0.95,
) -> JonckheereResult:
    """The test of Terpstra and of Jonckheere for a trend over ordered groups, exact with ties."""
    question = TestOptions(alternative, method, confidence)
    data = read_groups(values, groups, order, ordered=True, limits=True)
    pool = Pool.for_test(data.samples, question.method, has_risk_sets=True)
    pairs = Concordances(pool.groups, pool.levels)
    null, score = _trend(pool, pairs)
    p = pool.trend_by_risk_sets(question.alternative)[1] if pool.needs_risk_sets(question.method) else None
    return JonckheereResult(
        statistic=(pairs.untied[0] + score) / 2,
        pairs=pairs,
        pool=pool,
        pairwise=GroupPairs(data, FollowUp("wilcoxon", "holm")),
        **question.answer(data, null, Tails.beyond(score, question.alternative), p),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class KruskalResult(GroupsResult):
    statistic_name = "H"

    @property
    def degrees(self) -> int:
        return len(self.data.samples) - 1


def kruskal(
    values: Any,
    groups: Any = None,
    *,
    method: str = "auto",
    confidence: float = 0.95,
    procedure: str = "wilcoxon",
    adjust: str = "holm",
    control: Any = None,
) -> KruskalResult:
    """The test of Kruskal and Wallis, exact with ties. The last three options are for its `comparisons`."""
    question = TestOptions("two-sided", method, confidence)
    data = read_groups(values, groups, limits=True)
    pairwise = GroupPairs(data, FollowUp.checked(procedure, adjust, GROUP_PROCEDURES, control, data.names))
    if len(data.samples) > MOST_GROUPS:
        raise TooLargeError(f"There are {len(data.samples):,} groups; at most {MOST_GROUPS:,} can be compared.")
    pool = Pool.for_test(data.samples, question.method, has_risk_sets=True)
    sizes = pool.groups.sizes
    if not pool.groups.has_ties:
        raise ImpossibleError(
            "Every group has only one value, so groups cannot be told from chance.", code=Code.TOO_FEW
        )
    by_size = np.argsort(sizes, kind="stable")
    null = KruskalWallis(sizes[by_size], pool.levels.sizes, pool.level_scores)
    sums = np.add.reduceat(pool.scores, np.cumsum(sizes) - sizes)
    h = float(null.statistic(sums[None, by_size[:-1]])[0])
    h, p = pool.difference_by_risk_sets() if pool.needs_risk_sets(question.method) else (h, None)
    answered = question.answer(data, null, Tails.at_least(h), p)
    return KruskalResult(statistic=h, pool=pool, pairwise=pairwise, **answered)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TerpstraResult(GroupsResult):
    statistic_name = "U²"
    uncorrected: float
    """As Terpstra gave it, without the correction for ties."""

    @property
    def degrees(self) -> int:
        return math.comb(len(self.data.samples), 2)


def _pair_sums(pool: Pool) -> tuple[TerpstraSquare, Ints]:
    members, pooled = pool.groups, pool.levels
    k, width = len(members.sizes), len(pooled.sizes)
    if k > 100 or k * width > MOST_TERPSTRA_CELLS:
        raise TooLargeError("There are too many groups for Terpstra's test of all pairs. Use Kruskal-Wallis.")
    if k > 2 and width < 3:
        raise ImpossibleError("Terpstra's test needs at least 3 different values. Use Kruskal-Wallis for these data.")
    by_size = np.argsort(members.sizes, kind="stable")  # so that a simulation is the same for any order of groups
    null = TerpstraSquare(members.sizes[by_size], pooled.sizes)
    return null, null.sums_of(pool.table(pooled)[None, by_size])


def terpstra_u2(values: Any, groups: Any = None) -> float:
    """Terpstra's statistic, corrected for ties, without a test."""
    null, sums = _pair_sums(Pool.for_test(read_groups(values, groups, limits=True).samples, "auto"))
    return float(null.statistic(sums)[0])


def terpstra(values: Any, groups: Any = None, *, method: str = "auto", confidence: float = 0.95) -> TerpstraResult:
    """Terpstra's k-sample test, from the Wilcoxon statistics of all pairs of groups."""
    question, data = TestOptions("two-sided", method, confidence), read_groups(values, groups, limits=True)
    pool = Pool.for_test(data.samples, question.method)
    null, sums = _pair_sums(pool)
    square = float(null.statistic(sums)[0])
    # With two groups U squared is H, whose engines reach much further.
    engine = KruskalWallis(null.groups, null.levels) if len(null.groups) == 2 else null
    return TerpstraResult(
        statistic=square,
        uncorrected=float(null.statistic(sums, corrected=False)[0]),
        pool=pool,
        pairwise=GroupPairs(data, FollowUp("wilcoxon", "holm")),
        **question.answer(data, engine, Tails.at_least(square)),
    )
