"""Kendall's S when detection limits leave the order of some pairs unknown."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.correlations.pair_moments import chain_cumulants
from nonparam_core.distributions.correlations.pair_score import PairScore
from nonparam_core.distributions.correlations.spans import FEW_ROWS, Chain, Spans, pair_score
from nonparam_core.distributions.engines.compositions import spread_out
from nonparam_core.distributions.engines.curves import Cumulants
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import OUT_OF_REACH, QUICK, TRIFLE, Cost, PValue, Tails, simulate
from nonparam_core.distributions.engines.remainder_walk import RemainderWalk
from nonparam_core.distributions.engines.table_walk import MOST_COLUMNS, TableWalk


def chain_product(chain: Chain) -> FactorProduct:
    """Against an untied variable, a group of t above r others adds an independent Gaussian binomial [t + r, t]."""
    sizes, before = chain.sizes[~chain.silent], (chain.sizes.cumsum() - chain.sizes)[~chain.silent]
    owners, steps = spread_out(np.minimum(sizes, before))
    return FactorProduct(np.maximum(sizes, before)[owners] + steps + 1, steps + 1, smooth=True)


def product_against(one: Spans, other: Spans) -> FactorProduct | None:
    """The distribution of S, if the one variable is untied and the other forms a chain."""
    return chain_product(other.chain) if one.ordered_pairs == math.comb(len(one), 2) and other.chain else None


def shuffled_variance(n: int, first: tuple[float, float], second: tuple[float, float]) -> float:
    """Daniels' (1944) variance of S; of each variable it takes the sums of squares of the pairs and of their rows."""
    (x_pairs, x_rows), (y_pairs, y_rows) = first, second
    triples = (x_rows - 2 * x_pairs) * (y_rows - 2 * y_pairs) / math.perm(n, 3) if n > 2 else 0.0
    return x_pairs * y_pairs / math.comb(n, 2) + triples


class PartialPairScore(PairScore):
    """Its rows and columns are the kinds of values in x and in y."""

    _rank_sum = None
    _draws_tables = False

    def __init__(self, x: Spans, y: Spans) -> None:
        self.x, self.y = x, y
        super().__init__(x.kinds[1], y.kinds[1])

    @cached_property
    def product(self) -> FactorProduct | None:
        return product_against(self.x, self.y) or product_against(self.y, self.x)

    @cached_property
    def _walks(self) -> list[TableWalk | RemainderWalk]:
        """The cheapest first."""
        sides = [(one.chain, other) for one, other in ((self.x, self.y), (self.y, self.x)) if one.chain]
        # From the top of the chain down, a pair agrees if the item that is still left is the lower one.
        walks: list[TableWalk | RemainderWalk] = [
            RemainderWalk(chain.sizes[::-1], other.kinds[1][:: -chain.direction], chain.silent[::-1])
            for chain, other in sides
            if other.is_ranking
        ]
        if not any(walk.cost.fits(QUICK) for walk in walks):
            walks += [
                TableWalk(
                    chain.sizes, other.kinds[1], signs=chain.direction * other.kinds[0].signs, silent=chain.silent
                )
                for chain, other in sides
                if len(other.kinds[1]) <= MOST_COLUMNS
            ]
        return sorted(walks, key=lambda walk: walk.cost.burden)

    @cached_property
    def _walk(self) -> TableWalk | RemainderWalk:
        return self._walks[0]

    @cached_property
    def variance(self) -> float:
        x, y = ((one.ordered_pairs, float(np.square(one.scores, dtype=np.float64).sum())) for one in (self.x, self.y))
        return shuffled_variance(self.total, x, y)

    @cached_property
    def cumulants(self) -> Cumulants:
        if self.x.chain and self.y.chain:
            return chain_cumulants(self.x.chain, self.y.chain)
        return Cumulants(self.variance, 0, 0)

    @cached_property
    def extremes(self) -> tuple[int, int]:
        if not self.product and self.table_cost().fits(TRIFLE):
            outcomes = self.table()[0]
            return int(outcomes[0]), int(outcomes[-1])
        return super().extremes

    @property
    def draw_work(self) -> int:
        return self.total**2 // 4 + self.total if self.total <= FEW_ROWS else 100 * self.total

    def score_pairings(self, x: Ints, y: Ints) -> Ints:
        across, up = self.x.kinds[0].taken(x), self.y.kinds[0]
        if self.total > FEW_ROWS:
            return np.array([pair_score(across, up.taken(row)) for row in y])
        first, second = np.nonzero(across.signs > 0)
        low, high = (ends.astype(np.int32)[y.T] for ends in (up.low, up.high))
        return np.asarray((high[first] < low[second]).sum(axis=0) - (high[second] < low[first]).sum(axis=0))

    def continuous_tails(self, tails: Tails) -> Tails:
        # A single tie keeps S from changing parity in most arrangements; the more there are, the less so.
        unordered = [math.comb(self.total, 2) - one.ordered_pairs for one in (self.x, self.y)]
        step = (1 + math.exp(-2 * math.prod(unordered) / math.comb(self.total, 2))) / 2
        return Tails(tails.low + step, tails.high - step)

    def cost(self) -> Cost:
        return super().cost() if self.product or self._walks else OUT_OF_REACH

    def table_cost(self) -> Cost:
        return super().table_cost() if self.product or self._walks else OUT_OF_REACH

    def approximate(self, tails: Tails) -> PValue:
        if self.x.chain and self.y.chain:
            return super().approximate(tails)
        curve = self.asymptotic(tails, corrected=True)
        return simulate(self, tails) if self.total <= FEW_ROWS and curve.value > 1e-4 else curve
