"""Wilcoxon's statistic as 2 U - m n, given the ties."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.engines.binomial import hypergeometric
from nonparam_core.distributions.engines.cache import CACHE
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import TRIFLE, Centred, Cost, Draws, PValue, Table, Tails, cheapest
from nonparam_core.distributions.rank_sums.counting import Urn, by_listing, by_recursion, listing_cost, recursion_cost
from nonparam_core.distributions.rank_sums.inversion import inversion_cost, lower_tail, rounded_lower_tail


def centred_ranks(sizes: Ints) -> Ints:
    """Twice the midrank of each level, less n + 1: whole numbers with mean zero."""
    return np.asarray(2 * np.cumsum(sizes) - sizes - sizes.sum())


def random_counts(generator: np.random.Generator, sizes: Ints, drawn: int, count: int) -> Ints:
    """How many items of each level fall in each of `count` random samples."""
    if 5 * len(sizes) < sizes.sum():
        return generator.multivariate_hypergeometric(sizes, drawn, count, method="marginals")
    return generator.multivariate_hypergeometric(sizes, drawn, count, method="count")


@lru_cache(maxsize=256)
def _small_product(m: int, n: int) -> FactorProduct:
    """A sheet asks for the same few sizes again and again."""
    return FactorProduct.of_groups((m, n))


class RankSum(Centred):
    """The sum of the centred ranks of `drawn` items, from levels of the given sizes.

    `scores` take the place of the ranks: rising whole numbers, one per level, that sum to zero over the items.
    """

    def __init__(self, sizes: Ints, drawn: int, scores: Ints | None = None) -> None:
        self.scores = centred_ranks(sizes) if scores is None else scores
        self.sizes, self.drawn, self.total = sizes, drawn, int(sizes.sum())
        self.product: FactorProduct | None = None
        if len(sizes) == self.total and scores is None:
            groups = drawn, self.total - drawn
            self.product = _small_product(*groups) if self.total <= 200 else FactorProduct.of_groups(groups)

    @cached_property
    def _frame(self) -> tuple[Urn, int, int]:
        """An urn for the smaller sample, with statistic = origin + unit * its sum."""
        ranks, drawn = self.scores, min(self.drawn, self.total - self.drawn)
        # The larger sample has what the smaller leaves: the same sum over the levels in reverse.
        ranks, sizes = (ranks, self.sizes) if drawn == self.drawn else (-ranks[::-1], self.sizes[::-1])
        unit = int(np.gcd.reduce(ranks - ranks[0]))
        return Urn((ranks - ranks[0]) // unit, sizes, drawn), drawn * int(ranks[0]), unit

    @cached_property
    def variance(self) -> float:
        squares = float(self.sizes @ np.square(self.scores, dtype=np.float64))
        return squares * self.drawn * (self.total - self.drawn) / (self.total * (self.total - 1))

    @property
    def extremes(self) -> tuple[int, int]:
        urn, origin, unit = self._frame
        return origin + unit * urn.least, origin + unit * urn.most

    @property
    def draw_work(self) -> int:
        return min(self.total, 5 * len(self.sizes))

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return random_counts(generator, self.sizes, self.drawn, count) @ self.scores

    def table_cost(self) -> Cost:
        if self.product:
            return self.product.table_cost
        urn = self._frame[0]
        return Cost(0) if urn.drawn == 1 or len(urn.sizes) == 2 else recursion_cost(urn)

    def table(self) -> Table:
        if self.product:
            return self.product.table()
        urn, origin, unit = self._frame
        if urn.drawn == 1:
            sums, ways = urn.scores, urn.sizes.astype(np.float64)
        elif len(urn.sizes) == 2:
            sums, ways = hypergeometric(int(urn.sizes[1]), int(urn.sizes[0]), urn.drawn)
        else:
            key = "rank sum", urn.scores.tobytes(), urn.sizes.tobytes(), urn.drawn
            ways = CACHE.get(key, lambda: by_recursion(urn))
            sums = np.arange(len(ways))
        return (origin + unit * sums).astype(np.float64), ways / ways.sum()

    @cached_property
    def _plan(self) -> tuple[Cost, Callable[[Tails], float]]:
        if self.product:
            return self.product.cost, self.product.chance
        plans: dict[Cost, Callable[[Tails], float]] = {self.table_cost(): super().exact}
        if not next(iter(plans)).fits(TRIFLE):
            urn = self._frame[0]
            plans[listing_cost(urn)] = lambda tails: by_listing(urn, *self._limits(tails))
            plans[inversion_cost(urn)] = lambda tails: self._by_tails(tails, lower_tail)
        cost = cheapest(*plans)
        return cost, plans[cost]

    def cost(self) -> Cost:
        return self._plan[0]

    def exact(self, tails: Tails) -> float:
        return self._plan[1](tails)

    def approximate(self, tails: Tails) -> PValue:
        if self.product:
            return self.product.approximate(tails)
        return PValue(self._by_tails(tails, rounded_lower_tail), "approximate (ranks rounded to a grid)")

    def _limits(self, tails: Tails) -> tuple[int, int]:
        urn, origin, unit = self._frame
        low, high = max((tails.low - origin) / unit, -1), min((tails.high - origin) / unit, urn.most + 1)
        return math.floor(low), math.ceil(high)

    def _by_tails(self, tails: Tails, lower: Callable[[Urn, int], float]) -> float:
        def at_most(urn: Urn, limit: int) -> float:
            if not urn.least <= limit < urn.most:
                return float(limit >= urn.least)
            if (limit + 0.5) * urn.total <= urn.drawn * int(urn.sizes @ urn.scores):
                return lower(urn, limit)
            return 1 - lower(urn.mirrored, top - limit - 1)

        urn, (low, high) = self._frame[0], self._limits(tails)
        top = urn.drawn * int(urn.scores[-1])
        return at_most(urn, low) + at_most(urn.mirrored, top - high)
