"""Terpstra's U squared, a quadratic form in the Wilcoxon statistics of all pairs of groups, given the ties."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.null import PValue, Tails, simulate
from nonparam_core.distributions.groups.group_walk import GroupStatistic, group_pairs


class TerpstraSquare(GroupStatistic):
    """The sums are 2 U - m n for each pair of groups. It needs at least three levels, or only two groups."""

    @cached_property
    def _pairs(self) -> tuple[Ints, Ints]:
        return group_pairs(len(self.groups))

    @property
    def degrees(self) -> int:
        return len(self._pairs[0])

    @property
    def reaches(self) -> Ints:
        return np.asarray(self.groups[self._pairs[0]] * self.groups[self._pairs[1]])

    def gains(self, before: Ints, filling: Ints, level: int) -> Ints:
        first, second = self._pairs
        return np.asarray(filling[first] * before[:, second] - filling[second] * before[:, first])

    def sums_of(self, tables: Ints) -> Ints:
        counts = tables.astype(np.float64)  # for the speed of the matrix product; the counts stay exact
        above = counts @ np.cumsum(counts, axis=2).transpose(0, 2, 1)
        first, second = self._pairs
        return np.asarray(above[:, first, second] - above[:, second, first], dtype=np.int64)

    @cached_property
    def _tied_shares(self) -> tuple[float, float]:
        """The shares of all pairs and of all triples that are tied."""
        sizes = self.levels[self.levels > 1].tolist()
        two, three = (sum(math.comb(t, k) for t in sizes) / max(math.comb(self.total, k), 1) for k in (2, 3))
        return two, three

    def statistic(self, sums: Ints, *, corrected: bool = True) -> Floats:
        """Split into the part that rank sums explain, which is Kruskal and Wallis's, and the part that they miss."""
        (first, second), k = self._pairs, len(self.groups)
        two, three = self._tied_shares if corrected else (0.0, 0.0)
        own, shared = (1 - 3 * two + 2 * three) / 3, (1 - three) / 3
        rank_sums = sums @ (np.eye(k)[first] - np.eye(k)[second])
        explained = rank_sums**2 @ (1 / self.groups) / (self.total * (own + shared * self.total))
        if k == 2:
            return np.asarray(explained)
        means = rank_sums / (self.groups * self.total)
        missed = sums - self.reaches * (means[:, first] - means[:, second])
        return np.asarray(explained + missed**2 @ (1 / self.reaches) / own)

    def distinct_sums(self, seen: int) -> float:
        pairs = self.reaches * (seen / self.total) ** 2
        step = 1 if len(self.levels) == self.total else 2
        # Each pair beyond a chain of groups is partly fixed by the others, but among many small groups hardly so.
        return float(np.prod(1 + step * pairs)) * 0.5 ** min(self.degrees - len(self.groups) + 1, 10 - len(self.groups))

    def approximate(self, tails: Tails) -> PValue:
        # From here on the curve's error is below the noise of the draws that there is time for.
        is_large = self.groups.min() * (1 - self.levels.max() / self.total) >= 150 or self.draw_work > 15_000
        return self.asymptotic(tails, corrected=False) if is_large else simulate(self, tails)
