"""What Kendall's and Spearman's distributions share: two tied variables, paired at random."""

import math
from abc import abstractmethod
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.engines.compositions import log_factorials
from nonparam_core.distributions.engines.curves import Cumulants, pearson_p
from nonparam_core.distributions.engines.null import (
    AUTO_BUDGET,
    SMALL,
    SMALL_BUDGET,
    Centred,
    Cost,
    Draws,
    PValue,
    Tails,
    simulate_before_curve,
)
from nonparam_core.distributions.rank_sums.rank_sum import RankSum


class CrossTable(Centred):
    def __init__(self, rows: Ints, columns: Ints) -> None:
        self.rows, self.columns, self.total = rows, columns, int(rows.sum())

    @property
    @abstractmethod
    def cumulants(self) -> Cumulants: ...

    @abstractmethod
    def score_tables(self, tables: Ints) -> Ints:
        """The statistic of each contingency table."""

    @abstractmethod
    def score_pairings(self, x: Ints, y: Ints) -> Ints:
        """The statistic for the level codes x, against each row of codes in y."""

    @abstractmethod
    def continuous_tails(self, tails: Tails) -> Tails:
        """The tails widened to where a smooth curve should be read."""

    @property
    def auto_budget(self) -> Cost:
        return SMALL_BUDGET if self.total <= SMALL else AUTO_BUDGET

    @cached_property
    def _rank_sum(self) -> RankSum | None:
        """With two levels in one variable, the statistic is a multiple of Wilcoxon's."""
        finer, coarser = sorted((self.rows, self.columns), key=len, reverse=True)
        return RankSum(finer, int(coarser[1])) if len(coarser) == 2 else None

    @property
    def _codes(self) -> tuple[Ints, Ints]:
        x, y = (np.repeat(np.arange(len(sizes)), sizes) for sizes in (self.rows, self.columns))
        return x, y

    @cached_property
    def extremes(self) -> tuple[int, int]:
        x, y = self._codes
        lowest, highest = self.score_pairings(x, np.stack((y[::-1], y))).tolist()
        return int(lowest), int(highest)

    @property
    def _draws_tables(self) -> bool:
        return len(self.rows) * len(self.columns) < self.total

    @property
    def draw_work(self) -> int:
        return 3 * min(self.total, len(self.rows) * len(self.columns))

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        if self._draws_tables:
            return self.score_tables(random_tables(generator, self.rows, self.columns, count))
        x, y = self._codes
        return self.score_pairings(x, generator.permuted(np.tile(y, (count, 1)), axis=1))

    @property
    def rarest(self) -> float:
        """A lower bound on any tail: the chance of the most ordered table, in either direction."""
        margins = log_factorials(self.rows).sum() + log_factorials(self.columns).sum() - math.lgamma(self.total + 1)
        corners = (
            np.sort(np.concatenate((np.cumsum(self.rows), np.cumsum(sizes))))
            for sizes in (self.columns, self.columns[::-1])
        )
        return math.exp(margins - max(log_factorials(np.diff(ends, prepend=0)).sum() for ends in corners))

    def approximate(self, tails: Tails) -> PValue:
        def curve() -> PValue:
            return pearson_p(self.cumulants, self.continuous_tails(tails), floor=self.rarest)

        return simulate_before_curve(self, tails, curve) if self.is_lumpy else curve()

    @property
    def is_lumpy(self) -> bool:
        """Whether so few rows escape both variables' commonest values that no curve fits."""
        unusual = [self.total - int(sizes.max()) for sizes in (self.rows, self.columns)]
        return unusual[0] * unusual[1] < 8 * self.total and self.draw_work < 15_000


def random_tables(generator: np.random.Generator, rows: Ints, columns: Ints, count: int) -> Ints:
    """Contingency tables with these margins, as random pairing makes them."""
    tables = np.empty((count, len(rows), len(columns)), np.int64)
    room = np.tile(columns[:, None], count)
    for i, size in enumerate(rows[:-1].tolist()):
        left, after = np.full(count, size), room.sum(axis=0)
        for j in range(len(columns) - 1):
            after -= room[j]
            tables[:, i, j] = generator.hypergeometric(room[j], after, left)
            left -= tables[:, i, j]
        tables[:, i, -1] = left
        room -= tables[:, i].T
    tables[:, -1] = room.T
    return tables
