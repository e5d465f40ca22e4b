"""A rank correlation summed over independent blocks: Page's L, and the seasonal Mann-Kendall S."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.correlations.cross_table import CrossTable
from nonparam_core.distributions.correlations.pair_score import PairScore
from nonparam_core.distributions.correlations.rank_product import RankProduct
from nonparam_core.distributions.engines.curves import Cumulants, pearson_p
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Centred, Cost, Draws, PValue, Table, Tails


class BlockSum(Centred):
    """`blocks` holds each kind of block with the number of times that it occurs."""

    def __init__(self, blocks: Sequence[tuple[CrossTable, int]], correction: float) -> None:
        self.blocks, self.correction = blocks, correction

    @cached_property
    def _product(self) -> FactorProduct | None:
        parts = []
        for block, repeats in self.blocks:
            if not isinstance(block, PairScore) or not block.product:
                return None
            parts += [block.product] * repeats
        return FactorProduct.of_sum(parts)

    @cached_property
    def _span(self) -> int:
        return math.gcd(*(block.span if isinstance(block, RankProduct) else 1 for block, _ in self.blocks))

    @cached_property
    def variance(self) -> float:
        return sum(block.variance * repeats for block, repeats in self.blocks)

    @cached_property
    def extremes(self) -> tuple[int, int]:
        lowest, highest = (sum(block.extremes[end] * repeats for block, repeats in self.blocks) for end in (0, 1))
        return lowest, highest

    @property
    def draw_work(self) -> int:
        return sum(block.draw_work * repeats for block, repeats in self.blocks)

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        sums = [block.draw(generator, count * repeats).reshape(count, -1).sum(axis=1) for block, repeats in self.blocks]
        return np.asarray(np.sum(sums, axis=0))

    def cost(self) -> Cost:
        return self._product.cost if self._product else self.table_cost()

    def exact(self, tails: Tails) -> float:
        return self._product.chance(tails) if self._product else super().exact(tails)

    def table_cost(self) -> Cost:
        if len(self.blocks) > 3_000:
            return OUT_OF_REACH
        costs = [block.table_cost() for block, _ in self.blocks]
        width = (self.extremes[1] - self.extremes[0]) / self._span
        seconds = 5e-6 * sum(repeats for _, repeats in self.blocks) + 4e-10 * width**2
        return Cost(seconds + sum(cost.seconds for cost in costs), 24e-6 * width + max(c.megabytes for c in costs))

    def table(self) -> Table:
        lowest, chances = 0.0, np.ones(1)
        for block, repeats in self.blocks:
            outcomes, block_chances = block.table()
            kernel = np.bincount(np.rint((outcomes - outcomes[0]) / self._span).astype(np.int64), block_chances)
            lowest += outcomes[0] * repeats
            for _ in stoppable(range(repeats)):
                chances = np.convolve(chances, kernel)
        return lowest + self._span * np.arange(float(len(chances))), chances

    def approximate(self, tails: Tails) -> PValue:
        if self._product:
            return self._product.approximate(tails)
        cumulants = Cumulants(*np.sum([np.array(block.cumulants) * repeats for block, repeats in self.blocks], axis=0))
        floor = math.prod(block.rarest**repeats for block, repeats in self.blocks)
        return pearson_p(cumulants, Tails(tails.low + self._span / 2, tails.high - self._span / 2), floor=floor)
