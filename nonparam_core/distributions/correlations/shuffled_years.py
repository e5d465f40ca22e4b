"""Kendall's S summed over seasons or sites, when whole years are shuffled: what happened in one year stays together."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Centred, Cost, Draws, PValue, Table, Tails, simulate
from nonparam_core.distributions.engines.table_walk import TableWalk

_MOST_WALKED = 19


class ShuffledYears(Centred):
    """`signs[a, b]` is what years a and b add to S when a comes first."""

    def __init__(self, signs: Ints) -> None:
        self.signs, self.years = signs, len(signs)

    @cached_property
    def variance(self) -> float:
        """That of Hirsch and Slack (1984)."""
        signs = self.signs.astype(np.float64)
        return float(np.square(signs).sum() / 2 + np.square(signs.sum(axis=1)).sum()) / 3

    def score(self, orders: Ints) -> Ints:
        """For each row of years in some order."""
        flat, columns = self.signs.ravel(), np.ascontiguousarray(orders.T)
        return np.asarray(
            sum(flat[columns[at] * self.years + columns[at + 1 :]].sum(axis=0) for at in range(self.years))
        )

    @cached_property
    def extremes(self) -> tuple[int, int]:
        """Exact for few years, the only ones for which they limit the p-value."""
        by_level = np.argsort(self.signs.sum(axis=0))[None]
        highest = int(self.table()[0][-1]) if self.years <= 7 else int(self.score(by_level)[0])
        return -max(highest, 1), max(highest, 1)

    @property
    def draw_work(self) -> int:
        return self.years**2

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return self.score(generator.permuted(np.tile(np.arange(self.years), (count, 1)), axis=1))

    @cached_property
    def _walk(self) -> TableWalk:
        each = np.ones(self.years, np.int64)
        return TableWalk(each, each, signs=self.signs)

    def cost(self) -> Cost:
        return self._walk.cost if self.years <= _MOST_WALKED else OUT_OF_REACH

    def exact(self, tails: Tails) -> float:
        return self._walk.chance(tails)

    def table_cost(self) -> Cost:
        return self._walk.table_cost if self.years <= _MOST_WALKED else OUT_OF_REACH

    def table(self) -> Table:
        return self._walk.table()

    def approximate(self, tails: Tails) -> PValue:
        """Far out, the normal curve lies above the truth."""
        curve = self.asymptotic(tails, corrected=True)
        return simulate(self, tails) if curve.value > 1e-4 and self.years <= 100 else curve

    @property
    def least_p(self) -> float:
        return 2 / math.factorial(min(self.years, 100))
