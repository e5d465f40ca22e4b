"""One row's part in Page's L: its scores in random order, weighted by the order of the columns."""

from functools import cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.correlations.rank_product import RankProduct
from nonparam_core.distributions.rank_sums.rank_sum import RankSum, centred_ranks


class RowTrend(RankProduct):
    def __init__(self, row: Ints) -> None:
        """`row` holds centred ranks, or any whole scores that sum to zero."""
        self._scores, sizes = np.unique(row, return_counts=True)
        super().__init__(np.ones(len(row), np.int64), sizes)

    @cached_property
    def _ranks(self) -> tuple[Ints, Ints]:
        return centred_ranks(self.rows), self._scores

    @cached_property
    def _rank_sum(self) -> RankSum | None:
        return super()._rank_sum if (self._scores == centred_ranks(self.columns)).all() else None
