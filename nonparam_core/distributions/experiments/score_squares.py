"""The sum over groups of (score total)^2 / size, for real scores with mean zero that are shuffled among the groups."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.correlations.cross_table import random_tables
from nonparam_core.distributions.engines.compositions import compositions, log_factorials
from nonparam_core.distributions.engines.curves import chi_squared_p, pearson_p
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost, Draws, Null, PValue, Tails, simulate
from nonparam_core.distributions.groups.kruskal import KruskalWallis
from nonparam_core.distributions.rank_sums.counting import Urn, by_listing, listing_cost

SLACK = 1e-10
"""Statistics that differ by less than this share are equal: the scores are sums of many rounded fractions."""
_MOST_LISTED = 2_000_000
_BLOCK = 2**18
_MOST_SHUFFLED = 1_500
_Half = dict[tuple[int, ...], tuple[Floats, Floats]]


class ScoreSquares(Null):
    """The statistic is divided by the variance of the scores, so that it is near chi-squared."""

    def __init__(self, groups: Ints, scores: Floats, tests: int = 1) -> None:
        """`tests` is the number of such tests that share the time of one."""
        self.groups, self.total, self._tests = groups, len(scores), tests
        self._spread = float(scores.std(ddof=1))
        self._scores, self._sizes = np.unique(scores / self._spread, return_counts=True)

    def tails(self, totals: Floats) -> Tails:
        """What is at least as extreme as these score totals of the groups."""
        statistic = float((totals / self._spread) ** 2 @ (1 / self.groups))
        return Tails(high=statistic * (1 - SLACK) - SLACK**2)

    @cached_property
    def _urn(self) -> tuple[Urn, float]:
        """For two groups: the scores on a grid that is far finer than the slack, and the points per unit."""
        drawn, span = int(self.groups.min()), float(np.ptp(self._scores))
        fineness = 2.0**61 / ((drawn + 1) ** 2 * span)
        return Urn(np.round((self._scores - self._scores[0]) * fineness).astype(np.int64), self._sizes, drawn), fineness

    @cached_property
    def _half_levels(self) -> tuple[Ints, Ints]:
        by_size = np.argsort(self._sizes, kind="stable")
        return by_size[::2], by_size[1::2]

    def _half(self, levels: Ints) -> _Half:
        """Every way to share these levels out, by the counts of the groups: the scaled totals, and the weights."""
        counts, totals = np.zeros((1, len(self.groups)), np.int64), np.zeros((1, len(self.groups)))
        logs = np.zeros(1)
        for size, score in stoppable(zip(self._sizes[levels].tolist(), self._scores[levels].tolist(), strict=True)):
            shares = compositions(size, self.groups)
            before, share = np.nonzero((counts[:, None] + shares <= self.groups).all(axis=2))
            counts, totals = counts[before] + shares[share], totals[before] + score * shares[share]
            own = shares @ np.log(self.groups) - log_factorials(shares).sum(axis=1)
            logs = logs[before] + own[share]
        keys = counts @ np.cumprod(np.append(1, self.groups[:-1] + 1))
        order = np.argsort(keys)
        parts = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
        totals, weights = totals / np.sqrt(self.groups), np.exp(logs - logs.max())
        return {tuple(counts[at[0]].tolist()): (totals[at], weights[at]) for at in parts}

    @cached_property
    def _matches(self) -> list[tuple[tuple[Floats, Floats], tuple[Floats, Floats]]]:
        """The parts of the two halves that fill the groups together."""
        first, second = map(self._half, self._half_levels)
        return [(own, second[tuple((self.groups - counts).tolist())]) for counts, own in first.items()]

    def cost(self) -> Cost:
        k = len(self.groups)
        if k == 2:
            alone = listing_cost(self._urn[0])
            return Cost(self._tests * alone.seconds, alone.megabytes)
        if k > 8 or len(self._sizes) > 40:
            return OUT_OF_REACH
        sizes = [self._sizes[levels].tolist() for levels in self._half_levels]
        listed = [math.prod(math.comb(size + k - 1, k - 1) for size in own) for own in sizes]
        if max(listed) > _MOST_LISTED:
            return OUT_OF_REACH
        pairs = sum(len(first[1]) * len(second[1]) for first, second in self._matches)
        return Cost(3e-7 * sum(listed) + 3e-9 * pairs + 3e-5 * len(self._matches), 40e-6 * k * max(listed))

    def exact(self, tails: Tails) -> float:
        if tails.high <= 0:
            return 1.0
        if len(self.groups) == 2:
            urn, fineness = self._urn
            centre, distance = -urn.drawn * self._scores[0], math.sqrt(tails.high / float((1 / self.groups).sum()))
            low, high = (round(float(centre + side * distance) * fineness) for side in (-1, 1))
            return by_listing(urn, low, high)
        extreme = everything = 0.0
        for (totals, weights), (others, other_weights) in stoppable(self._matches):
            # |u + v|^2 for all pairs is one product of matrices, once each has its own square beside it.
            left = np.column_stack((2 * totals, (totals**2).sum(axis=1), np.ones(len(totals))))
            right = np.vstack((others.T, np.ones(len(others)), (others**2).sum(axis=1)))
            step = max(_BLOCK // len(others), 1)
            for start in stoppable(range(0, len(totals), step)):
                reached = left[start : start + step] @ right >= tails.high
                extreme += float(weights[start : start + step] @ reached @ other_weights)
            everything += float(weights.sum() * other_weights.sum())
        return extreme / everything

    @property
    def draw_work(self) -> int:
        return self._tests * self._work

    @property
    def _work(self) -> int:
        return min(self.total, 5 * len(self._sizes) * (len(self.groups) - 1))

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        if self._work == self.total:
            shuffled = generator.permuted(np.tile(np.repeat(self._scores, self._sizes), (count, 1)), axis=1)
            totals = np.add.reduceat(shuffled, np.cumsum(self.groups) - self.groups, axis=1)
        else:
            totals = random_tables(generator, self.groups, self._sizes, count) @ self._scores
        return np.asarray(totals**2 @ (1 / self.groups))

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        return chi_squared_p(tails.high, len(self.groups) - 1)

    def approximate(self, tails: Tails) -> PValue:
        if self.draw_work <= _MOST_SHUFFLED:
            return simulate(self, tails)
        whole = np.round(self._scores * 2**30).astype(np.int64)
        cumulants = KruskalWallis(np.sort(self.groups), self._sizes, whole).cumulants
        return pearson_p(cumulants, tails, mean=len(self.groups) - 1)
