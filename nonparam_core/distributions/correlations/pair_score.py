"""Kendall's S, concordant less discordant pairs, given the ties in both variables."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.correlations.cross_table import CrossTable
from nonparam_core.distributions.correlations.pair_moments import pair_score_cumulants
from nonparam_core.distributions.correlations.spans import FEW_ROWS, Spans, pair_score
from nonparam_core.distributions.engines.curves import Cumulants
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.inversions import count_inversions
from nonparam_core.distributions.engines.null import QUICK, Cost, PValue, Table, Tails
from nonparam_core.distributions.engines.remainder_walk import RemainderWalk
from nonparam_core.distributions.engines.table_walk import TableWalk


def tied_pairs(sizes: Ints) -> int:
    return int(sizes @ sizes - sizes.sum()) // 2


def cell_order(x: Ints, y: Ints, width: int) -> tuple[Ints, Ints]:
    """Per row of y: the cell numbers in rising order, and a permutation whose inversions are the discordant pairs."""
    cells = np.sort(x * width + y, axis=-1)
    count = len(x)
    if width == count:
        return cells, cells % width
    # Equal y values keep their order, so they add no inversion.
    return cells, np.sort(cells % width * count + np.arange(count), axis=-1) % count


class PairScore(CrossTable):
    @cached_property
    def product(self) -> FactorProduct | None:
        """The distribution as a product, if at most one variable is tied."""
        finer, coarser = sorted((self.rows, self.columns), key=len, reverse=True)
        return FactorProduct.of_groups(coarser) if len(finer) == self.total else None

    @cached_property
    def _walk(self) -> TableWalk | RemainderWalk:
        margins = (self.rows, self.columns), (self.columns, self.rows)
        walks: list[TableWalk | RemainderWalk] = [RemainderWalk(*both) for both in margins]
        if not any(walk.cost.fits(QUICK) for walk in walks):
            # Turning both variables round leaves S as it is, and makes the other end row the free one.
            walks += [RemainderWalk(rows[::-1], columns[::-1]) for rows, columns in margins]
            walks += [TableWalk(*both) for both in margins]
        return min(walks, key=lambda walk: walk.cost.burden)

    @cached_property
    def extremes(self) -> tuple[int, int]:
        return (-self.product.degree, self.product.degree) if self.product else super().extremes

    @cached_property
    def variance(self) -> float:
        if self.product:
            return self.product.variance

        def untied(items: int) -> float:
            """Subsets of this size that are tied throughout in neither variable, on average."""
            subsets = math.comb(self.total, items)
            tied = [sum(math.comb(t, items) for t in sizes[sizes >= items].tolist()) for sizes in margins]
            return (subsets - tied[0]) * (subsets - tied[1]) / subsets if subsets else 0

        margins = self.rows, self.columns
        return untied(2) + 2 * untied(3) / 3

    @cached_property
    def cumulants(self) -> Cumulants:
        return pair_score_cumulants(self.rows, self.columns)

    def score(self, x: Ints, y: Ints) -> int:
        """For the level codes of the data."""
        if self.total <= FEW_ROWS:
            return pair_score(Spans(x, x), Spans(y, y))
        if len(self.rows) == len(self.columns) == self.total:
            in_order = np.empty(self.total, np.int64)
            in_order[x] = y
            return math.comb(self.total, 2) - 2 * int(count_inversions(in_order[None])[0])
        cells = len(self.rows) * len(self.columns)
        if cells > 2 * self.total:
            return int(self.score_pairings(x, y[None])[0])
        table = np.bincount(x * len(self.columns) + y, minlength=cells)
        return int(self.score_tables(table.reshape(1, len(self.rows), -1))[0])

    def score_tables(self, tables: Ints) -> Ints:
        earlier = np.cumsum(tables, axis=1) - tables
        left_less_right = 2 * np.cumsum(earlier, axis=2) - earlier - earlier.sum(axis=2, keepdims=True)
        return np.asarray((tables * left_less_right).sum(axis=(1, 2)))

    def score_pairings(self, x: Ints, y: Ints) -> Ints:
        cells, permutations = cell_order(x, y, len(self.columns))
        scores = self._pairs_if_no_cell_is_shared - 2 * count_inversions(permutations)
        if self.product:
            return scores
        places = np.arange(self.total)
        cell_starts = np.maximum.accumulate(np.where(np.diff(cells, prepend=-1) != 0, places, 0), axis=1)
        return np.asarray(scores + (places - cell_starts).sum(axis=1))

    @property
    def _pairs_if_no_cell_is_shared(self) -> int:
        return math.comb(self.total, 2) - tied_pairs(self.rows) - tied_pairs(self.columns)

    def continuous_tails(self, tails: Tails) -> Tails:
        # S changes parity only with the number of pairs tied in both variables, which is nearly Poisson.
        bias = math.exp(-2 * tied_pairs(self.rows) * tied_pairs(self.columns) / math.comb(self.total, 2))

        def step(edge: float) -> float:
            usual = math.isfinite(edge) and (edge - self._pairs_if_no_cell_is_shared) % 2 == 0
            return (1 + bias if usual else 1 - bias) / 2

        return Tails(tails.low + step(tails.low), tails.high - step(tails.high))

    def cost(self) -> Cost:
        if self.product:
            return self.product.cost
        return self._rank_sum.cost() if self._rank_sum else self._walk.cost

    def exact(self, tails: Tails) -> float:
        if self.product:
            return self.product.chance(tails)
        return self._rank_sum.exact(tails) if self._rank_sum else self._walk.chance(tails)

    def approximate(self, tails: Tails) -> PValue:
        simpler = self.product or self._rank_sum
        return simpler.approximate(tails) if simpler else super().approximate(tails)

    def table_cost(self) -> Cost:
        if self.product:
            return self.product.table_cost
        return self._rank_sum.table_cost() if self._rank_sum else self._walk.table_cost

    def table(self) -> Table:
        return (self.product or self._rank_sum or self._walk).table()
