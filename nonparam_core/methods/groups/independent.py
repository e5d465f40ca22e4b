"""Whether several independent groups differ, or rise in a given order."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.pair_score import PairScore
from nonparam_core.distributions.engines.curves import noncentrality_limits
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.groups.kruskal import KruskalWallis
from nonparam_core.distributions.groups.terpstra import TerpstraSquare
from nonparam_core.errors import ImpossibleError, TooLargeError
from nonparam_core.methods.association.concordance import Concordances
from nonparam_core.methods.common.ranks import Levels, pooled_levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.methods.groups.follow_up import GROUP_PROCEDURES, Comparison, FollowUp, compare_groups
from nonparam_core.tables.layouts import read_groups
from nonparam_core.tables.samples import Data

MOST_GROUPS = 5_000
MOST_TERPSTRA_CELLS = 30_000_000


def _group_levels(data: Data) -> Levels:
    sizes = np.array([len(sample) for sample in data.samples])
    return Levels(np.repeat(np.arange(len(sizes)), sizes), sizes)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GroupsResult(RankTestResult):
    pooled: Levels
    follow_up: FollowUp

    @property
    def n(self) -> int:
        return len(self.pooled.codes)

    @cached_property
    def mean_ranks(self) -> Floats:
        groups = _group_levels(self.data)
        return np.asarray((np.bincount(groups.codes, self.pooled.centred_ranks) / groups.sizes + self.n + 1) / 2)

    @cached_property
    def epsilon_squared(self) -> float:
        """The share of the variation in rank that lies between the groups."""
        between = _group_levels(self.data).sizes @ (2 * self.mean_ranks - self.n - 1) ** 2
        return float(between / np.square(self.pooled.centred_ranks, dtype=np.float64).sum())

    @cached_property
    def epsilon_interval(self) -> Interval:
        """From the noncentral chi-squared distribution of H, which is n - 1 times epsilon squared."""
        share, scale = self.epsilon_squared, self.n - 1
        low, high = noncentrality_limits(share * scale, len(self.data.samples) - 1, self.confidence)
        return Interval(share, min(low / scale, share), min(max(high / scale, share), 1.0), self.confidence, "nominal")

    @cached_property
    def comparisons(self) -> tuple[Comparison, ...]:
        return compare_groups(self.data, self.follow_up)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class JonckheereResult(GroupsResult):
    statistic_name = "J"
    pairs: Concordances

    @property
    def t(self) -> float:
        """Terpstra's count of the pairs that fall."""
        return self.pairs.untied[0] - self.statistic

    @property
    def rising_share(self) -> float:
        return self.statistic / self.pairs.untied[0]

    @cached_property
    def interval(self) -> Interval:
        """For tau-b between the order of the groups and the values."""
        return self.pairs.interval(self.confidence)

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return (outcomes + self.pairs.untied[0]) / 2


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
    question, data = TestOptions(alternative, method, confidence), read_groups(values, groups, order, ordered=True)
    pairs = Concordances(_group_levels(data), pooled_levels(*data.values))
    answered = question.answer_score(data, PairScore(pairs.x.sizes, pairs.y.sizes), pairs.s)
    j, follow_up = (pairs.untied[0] + pairs.s) / 2, FollowUp.checked("wilcoxon", "holm", GROUP_PROCEDURES)
    return JonckheereResult(statistic=j, pairs=pairs, pooled=pairs.y, follow_up=follow_up, **answered)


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
) -> KruskalResult:
    """The test of Kruskal and Wallis, exact with ties. `procedure` and `adjust` are for its `comparisons`."""
    question, follow_up = (
        TestOptions("two-sided", method, confidence),
        FollowUp.checked(procedure, adjust, GROUP_PROCEDURES),
    )
    data = read_groups(values, groups)
    members, pooled = _group_levels(data), pooled_levels(*data.values)
    if len(members.sizes) > MOST_GROUPS:
        raise TooLargeError(f"There are {len(members.sizes):,} groups; at most {MOST_GROUPS:,} can be compared.")
    if not members.has_ties:
        raise ImpossibleError("Every group has only one value, so groups cannot be told from chance.")
    by_size = np.argsort(members.sizes, kind="stable")
    null = KruskalWallis(members.sizes[by_size], pooled.sizes)
    sums = np.add.reduceat(pooled.centred_ranks, np.cumsum(members.sizes) - members.sizes)
    h = float(null.statistic(sums[None, by_size[:-1]])[0])
    answered = question.answer(data, null, Tails.at_least(h))
    return KruskalResult(statistic=h, pooled=pooled, follow_up=follow_up, **answered)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TerpstraResult(GroupsResult):
    statistic_name = "U²"
    uncorrected: float
    """As Terpstra gave it, without the correction for ties."""

    @property
    def degrees(self) -> int:
        return math.comb(len(self.data.samples), 2)


def _pair_sums(data: Data) -> tuple[TerpstraSquare, Ints, Levels]:
    members, pooled = _group_levels(data), pooled_levels(*data.values)
    k, width = len(members.sizes), len(pooled.sizes)
    if k > 100 or k * width > MOST_TERPSTRA_CELLS:
        raise TooLargeError("There are too many groups for Terpstra's test of all pairs. Use Kruskal-Wallis.")
    if k > 2 and width < 3:
        raise ImpossibleError("Terpstra's test needs at least 3 different values. Use Kruskal-Wallis for these data.")
    by_size = np.argsort(members.sizes, kind="stable")  # so that a simulation is the same for any order of groups
    null = TerpstraSquare(members.sizes[by_size], pooled.sizes)
    table = np.bincount(members.codes * width + pooled.codes, minlength=k * width).reshape(1, k, width)
    return null, null.sums_of(table[:, by_size]), pooled


def terpstra_u2(values: Any, groups: Any = None) -> float:
    """Terpstra's statistic, corrected for ties, without a test."""
    null, sums, _ = _pair_sums(read_groups(values, groups))
    return float(null.statistic(sums)[0])


def terpstra(values: Any, groups: Any = None, *, method: str = "auto", confidence: float = 0.95) -> TerpstraResult:
    """Terpstra's k-sample test, from the Wilcoxon statistics of all pairs of groups."""
    question, data = TestOptions("two-sided", method, confidence), read_groups(values, groups)
    null, sums, pooled = _pair_sums(data)
    square = float(null.statistic(sums)[0])
    # With two groups U squared is H, whose engines reach much further.
    engine = KruskalWallis(null.groups, null.levels) if len(null.groups) == 2 else null
    return TerpstraResult(
        statistic=square,
        uncorrected=float(null.statistic(sums, corrected=False)[0]),
        pooled=pooled,
        follow_up=FollowUp.checked("wilcoxon", "holm", GROUP_PROCEDURES),
        **question.answer(data, engine, Tails.at_least(square)),
    )
