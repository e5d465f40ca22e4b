"""Spearman's statistic, the sum of products of centred doubled ranks, given the ties in both variables."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.cross_table import CrossTable
from nonparam_core.distributions.engines.curves import Cumulants, series_chance
from nonparam_core.distributions.engines.null import Cost, PValue, Table, Tails
from nonparam_core.distributions.engines.partitions import distinct_sum, set_partitions
from nonparam_core.distributions.engines.table_walk import TableWalk
from nonparam_core.distributions.rank_sums.rank_sum import centred_ranks

_SERIES_ENDS = 2e-5
"""Further out, the series falls too fast."""


def moment_factors(power_sums: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    """From sums of squares, cubes and fourth powers: vectors whose dot products are the moments of a random pairing.

    Each entry belongs to one pattern of repeated items, and is scaled by the root of that pattern's weight.
    """

    def weight(terms: int, items: int) -> float:
        return math.sqrt(terms / math.perm(count, items)) if items <= count else 0.0

    squares, cubes, fourths = power_sums
    second = [squares * weight(1, 1), squares * weight(1, 2)]
    third = [cubes * weight(1, 1), cubes * weight(3, 2), 2 * cubes * weight(1, 3)]
    fourth = [
        fourths * weight(1, 1),
        fourths * weight(4, 2),
        (squares**2 - fourths) * weight(3, 2),
        (2 * fourths - squares**2) * weight(6, 3),
        (3 * squares**2 - 6 * fourths) * weight(1, 4),
    ]
    return np.array(second), np.array(third), np.array(fourth)


class RankProduct(CrossTable):
    correction = 0.0

    def __init__(self, rows: Ints, columns: Ints, scores: tuple[Ints, Ints] | None = None) -> None:
        """`scores` take the place of the ranks: rising whole numbers with mean zero, one for each level."""
        super().__init__(rows, columns)
        ranks = centred_ranks(rows), centred_ranks(columns)
        self._ranks = scores or ranks
        if not all(map(np.array_equal, ranks, self._ranks)):
            self._rank_sum = None

    @cached_property
    def _units(self) -> tuple[int, int]:
        x, y = (int(np.gcd.reduce(np.diff(ranks))) for ranks in self._ranks)
        return x, y

    @property
    def span(self) -> int:
        """Outcomes lie a multiple of this apart."""
        return math.prod(self._units)

    @cached_property
    def _walk(self) -> TableWalk:
        x, y = ((ranks - ranks[0]) // unit for ranks, unit in zip(self._ranks, self._units, strict=True))
        walks = TableWalk(self.rows, self.columns, (x, y)), TableWalk(self.columns, self.rows, (y, x))
        return min(walks, key=lambda walk: walk.cost.burden)

    @property
    def _frame(self) -> tuple[int, int]:
        """The statistic is origin + unit * the engine's own score."""
        if self._rank_sum:
            return 0, self.total
        return -self.total * int(self._ranks[0][0]) * int(self._ranks[1][0]), self.span

    def _framed(self, tails: Tails) -> Tails:
        origin, unit = self._frame
        return Tails((tails.low - origin) / unit, (tails.high - origin) / unit)

    @cached_property
    def cumulants(self) -> Cumulants:
        x, y = (
            moment_factors(sizes @ np.vander(ranks.astype(np.float64), 5, increasing=True)[:, 2:], self.total)
            for sizes, ranks in zip((self.rows, self.columns), self._ranks, strict=True)
        )
        return Cumulants.from_central_moments(*(float(a @ b) for a, b in zip(x, y, strict=True)))

    @property
    def variance(self) -> float:
        return self.cumulants.second

    def score_tables(self, tables: Ints) -> Ints:
        return np.asarray(tables @ self._ranks[1] @ self._ranks[0])

    def score_pairings(self, x: Ints, y: Ints) -> Ints:
        return np.asarray(self._ranks[1][y] @ self._ranks[0][x])

    def continuous_tails(self, tails: Tails) -> Tails:
        return Tails(tails.low + self.span / 2, tails.high - self.span / 2)

    def cost(self) -> Cost:
        return self._rank_sum.cost() if self._rank_sum else self._walk.cost

    def exact(self, tails: Tails) -> float:
        tails = self._framed(tails)
        return self._rank_sum.exact(tails) if self._rank_sum else self._walk.chance(tails)

    def approximate(self, tails: Tails) -> PValue:
        if self._rank_sum:
            return self._rank_sum.approximate(self._framed(tails))
        curve = super().approximate(tails)
        # With few rows and light ties the distribution is too flat for four moments.
        if self.total > 100 or 4 * max(self.rows.max(), self.columns.max()) > self.total:
            return curve
        spread, edges = math.sqrt(self.variance), self.continuous_tails(tails)
        lowest, highest = (end / spread for end in self.extremes)
        moments = [self._standard_moment(order) for order in range(9)]
        value = series_chance(moments, lowest, highest, Tails(edges.low / spread, edges.high / spread))
        if value < _SERIES_ENDS or curve.value < _SERIES_ENDS / 10:
            return PValue(min(curve.value, _SERIES_ENDS), curve.method)
        return PValue(value, "approximate (curve through eight exact moments)")

    def _standard_moment(self, order: int) -> float:
        x, y = (
            tuple(sizes @ np.vander(ranks / math.sqrt(sizes @ ranks**2), order + 1, increasing=True))
            for sizes, ranks in zip((self.rows, self.columns), self._ranks, strict=True)
        )
        terms = (
            ways * distinct_sum(shape, x) * distinct_sum(shape, y) / math.perm(self.total, len(shape))
            for shape, ways in set_partitions(order).items()
            if len(shape) <= self.total
        )
        return float(sum(terms) * (self.total - 1) ** (order / 2))

    def table_cost(self) -> Cost:
        return self._rank_sum.table_cost() if self._rank_sum else self._walk.table_cost

    def table(self) -> Table:
        (origin, unit), (scores, chances) = self._frame, (self._rank_sum or self._walk).table()
        return origin + unit * scores, chances
