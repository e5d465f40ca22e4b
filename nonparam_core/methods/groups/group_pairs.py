"""The pairs of independent groups."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import PValue
from nonparam_core.distributions.rank_sums.rank_sum import RankSum
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.common.pair_sums import PairSums
from nonparam_core.methods.common.pooling import Pool
from nonparam_core.methods.common.shifts import median_of
from nonparam_core.methods.common.shown import Rows
from nonparam_core.methods.groups.follow_up import CERTAIN, TWO_SIDED, Comparison, FollowUp, Pairwise, residual_variance
from nonparam_core.methods.two_samples.rank_sum import rank_sum_test
from nonparam_core.tables.layouts import read_groups
from nonparam_core.tables.samples import Data

GROUP_PROCEDURES = ("wilcoxon", "dunn", "conover", "steel-dwass")


class GroupPairs(Pairwise):
    @cached_property
    def _pool(self) -> Pool:
        return Pool.for_test(self.data.samples, "auto" if self._uses_all_ranks else "exact")

    @property
    def _uses_all_ranks(self) -> bool:
        return self.follow_up.procedure in ("dunn", "conover")

    @property
    def heights(self) -> Floats:
        return self._pool.mean_scores

    @cached_property
    def _variance(self) -> tuple[float, int]:
        """Of one score, with its degrees of freedom."""
        pool = self._pool
        degrees = len(pool.scores) - len(pool.samples)
        if self.follow_up.procedure == "dunn":
            return float(pool.scores.var(ddof=1)), degrees
        within = pool.scores - pool.mean_scores[pool.groups.codes]
        return residual_variance(float(within @ within), degrees), degrees

    def test(self, i: int, j: int) -> tuple[float, PValue]:
        x, y = pair = self.data.samples[i], self.data.samples[j]
        heights, is_wilcoxon = self.heights, self.follow_up.procedure == "wilcoxon"
        if self._uses_all_ranks:
            variance, degrees = self._variance
            return self.judge(float(heights[i] - heights[j]) / math.sqrt(variance * (1 / len(x) + 1 / len(y))), degrees)
        try:
            if is_wilcoxon:
                result = rank_sum_test(Data(pair), TWO_SIDED)
                return result.statistic, result.p
            both = Pool.for_test(pair, "auto", has_risk_sets=True)
        except ImpossibleError as error:
            if error.code not in (Code.ALL_EQUAL, Code.NOTHING_DETECTED):
                raise
            return len(x) * len(y) / 2 if is_wilcoxon else 0.0, CERTAIN
        if both.needs_risk_sets("auto"):
            return self.judge(both.trend_by_risk_sets("two-sided", -1)[0])
        variance = RankSum(both.levels.sizes, len(x), both.level_scores).variance
        return self.judge(int(both.scores[: len(x)].sum()) / math.sqrt(variance))

    def difference(self, x: Floats, y: Floats) -> float:
        return median_of(PairSums.differences(x, y))

    def best_p(self, i: int, j: int) -> float:
        m, n = len(self.data.samples[i]), len(self.data.samples[j])
        if self.follow_up.procedure == "wilcoxon":
            return 2 * math.exp(math.lgamma(m + 1) + math.lgamma(n + 1) - math.lgamma(m + n + 1))
        total = sum(map(len, self.data.samples)) if self._uses_all_ranks else m + n
        z = (total - (m + n) / 2) / float(np.sqrt(total * (total + 1) / 12 * (1 / m + 1 / n)))
        return self.judge(z)[1].value


def group_pairs(values: Any, groups: Any, procedure: str, adjust: str, control: Any = None) -> GroupPairs:
    data = read_groups(values, groups, limits=True)
    return GroupPairs(data, FollowUp.checked(procedure, adjust, GROUP_PROCEDURES, control, data.names))


def posthoc(
    values: Any, groups: Any = None, *, procedure: str = "wilcoxon", adjust: str = "holm", control: Any = None
) -> tuple[Comparison, ...]:
    """Compare every pair of independent groups, or each group with the control.

    Steel-Dwass holds for all pairs at once, and is never adjusted.
    """
    return group_pairs(values, groups, procedure, adjust, control).comparisons


class Lettered(NamedTuple):
    group: str
    letters: str


def group_letters(
    values: Any, groups: Any = None, *, procedure: str = "wilcoxon", adjust: str = "holm", alpha: float = 0.05
) -> tuple[Lettered, ...]:
    """Letters for each group: two groups share one just when they are not shown to differ."""
    return letters_of(group_pairs(values, groups, procedure, adjust), options.fraction("alpha", alpha))


def letters_of(pairwise: Pairwise, alpha: float) -> tuple[Lettered, ...]:
    return Rows(map(Lettered, pairwise.data.names, pairwise.compared(alpha).letters))
