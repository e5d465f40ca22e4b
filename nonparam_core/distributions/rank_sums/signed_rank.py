"""The sum of doubled midranks under random signs: twice the positive less twice the negative rank sum."""

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import Centred, Cost, Draws, PValue, Table, Tails


class SignedRank(Centred):
    """`sizes` says how often each absolute difference occurs. One level makes it the sign test."""

    correction = 2.0

    def __init__(self, sizes: Ints) -> None:
        self.sizes, self.scores = sizes, 2 * np.cumsum(sizes) - sizes + 1
        self.unit = int(np.gcd.reduce(self.scores))
        self.product = FactorProduct.of_signs(np.repeat(self.scores // self.unit, sizes))

    @property
    def variance(self) -> float:
        return self.product.variance * self.unit**2

    @property
    def extremes(self) -> tuple[int, int]:
        return -self.product.degree * self.unit, self.product.degree * self.unit

    @property
    def draw_work(self) -> int:
        return len(self.sizes)

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return np.asarray(
            (2 * generator.binomial(self.sizes, 0.5, (count, len(self.sizes))) - self.sizes) @ self.scores
        )

    def cost(self) -> Cost:
        return self.product.cost

    def exact(self, tails: Tails) -> float:
        return self.product.chance(self._in_units(tails))

    def approximate(self, tails: Tails) -> PValue:
        return self.product.approximate(self._in_units(tails))

    def table_cost(self) -> Cost:
        return self.product.table_cost

    def table(self) -> Table:
        outcomes, chances = self.product.table()
        return outcomes * self.unit, chances

    def _in_units(self, tails: Tails) -> Tails:
        return Tails(tails.low / self.unit, tails.high / self.unit)
