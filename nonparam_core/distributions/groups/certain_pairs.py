"""Counts of pairs between groups when detection limits leave the order of some pairs unknown.

Levels stand in the order of their numbers, and each has a mark. A pair counts unless its earlier item is only known
to be above a limit, or its later item to be below one.
"""

from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.compositions import merge
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Centred, Cost, PValue, Table, Tails, simulate
from nonparam_core.distributions.groups.group_walk import GroupStatistic


def group_ranks(counts: Ints) -> Ints:
    """For each group, along the last axis: the items in earlier groups less those in later ones."""
    return np.asarray(2 * np.cumsum(counts, axis=-1) - counts - counts.sum(axis=-1, keepdims=True))


class CertainTrend(GroupStatistic, Centred):
    """Jonckheere's statistic: the pairs that certainly rise from group to group, less those that certainly fall."""

    def __init__(self, groups: Ints, levels: Ints, marks: Ints) -> None:
        # Mirrored in both, limits above become limits below, and the statistic is the same.
        self._way = -1 if (marks >= 0).all() else 1
        groups, levels, marks = groups[:: self._way], levels[:: self._way], self._way * marks[:: self._way]
        super().__init__(groups, levels)
        self.is_upper, self.is_lower = marks >= 0, marks <= 0

    @property
    def degrees(self) -> int:
        return 1

    @property
    def reaches(self) -> Ints:
        return np.array([(self.total**2 - int(self.groups @ self.groups)) // 2])

    def gains(self, before: Ints, filling: Ints, level: int) -> Ints:
        return np.asarray(group_ranks(before) @ filling * self.is_upper[level])[:, None]

    def sums_of(self, tables: Ints) -> Ints:
        lower = tables * self.is_lower
        ranks = group_ranks((np.cumsum(lower, axis=2) - lower).transpose(0, 2, 1)).transpose(0, 2, 1)
        return np.asarray((tables * self.is_upper * ranks).sum(axis=(1, 2)))[:, None]

    def score(self, table: Ints) -> int:
        """For the data's counts by group and level."""
        return int(self.sums_of(table[None, :: self._way, :: self._way])[0, 0])

    def statistic(self, sums: Ints) -> Floats:
        return sums[:, 0].astype(np.float64)

    def distinct_sums(self, seen: int) -> float:
        return 1 + float(self.reaches[0]) * (seen / self.total) ** 2

    @property
    def draw_work(self) -> int:
        return self.total + len(self.groups) * len(self.levels)

    @cached_property
    def variance(self) -> float:
        """Daniels's (1944), from each side's count of ordered pairs and its sum of squared scores."""
        lower, upper = self.levels * self.is_lower, self.levels * self.is_upper
        below, above = (np.cumsum(lower) - lower) * self.is_upper, (upper.sum() - np.cumsum(upper)) * self.is_lower
        pairs = 2.0 * float(self.levels @ below), 2.0 * float(self.reaches[0])
        squares = self.levels @ (below - above + 0.0) ** 2, self.groups @ (group_ranks(self.groups) + 0.0) ** 2
        ordered = self.total * (self.total - 1)
        triples = (squares[0] - pairs[0]) * (squares[1] - pairs[1]) / (ordered * max(self.total - 2, 1))
        return float(triples + pairs[0] * pairs[1] / (2 * ordered))

    @property
    def extremes(self) -> tuple[int, int]:
        outcomes = self.table()[0]
        return int(outcomes[0]), int(outcomes[-1])

    def table_cost(self) -> Cost:
        # The walk knows how many items lie before a level, but not how many of those are certainly lower.
        return self.walk_cost if self.is_lower.all() else OUT_OF_REACH

    def table(self) -> Table:
        values, weights = self.walk()
        outcomes, weights = merge(values.astype(np.int64), weights)
        return outcomes.astype(np.float64), weights / weights.sum()

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        return Centred.asymptotic(self, tails, corrected=corrected)

    def approximate(self, tails: Tails) -> PValue:
        return simulate(self, tails) if self.draw_work < 15_000 else self.asymptotic(tails, corrected=False)

    def smallest_p(self, alternative: str, enough: float) -> float | None:  # type: ignore[override]
        return Centred.smallest_p(self, alternative, enough) if self.table_cost().seconds < 0.3 else None
