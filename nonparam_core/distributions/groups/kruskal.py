"""Kruskal and Wallis's H, given the ties."""

import itertools
import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.curves import Cumulants, pearson_p
from nonparam_core.distributions.engines.null import (
    FAR_TAIL,
    OUT_OF_REACH,
    Cost,
    PValue,
    Tails,
    cheapest,
    simulate,
    simulate_before_curve,
)
from nonparam_core.distributions.engines.partitions import Partition, distinct_sum, set_partitions
from nonparam_core.distributions.groups.group_walk import GroupStatistic, rarest_arrangement
from nonparam_core.distributions.groups.sum_boxes import ways_by_sums
from nonparam_core.distributions.rank_sums.rank_sum import RankSum, centred_ranks

_MOST_ORDERED = 5


class KruskalWallis(GroupStatistic):
    """The sums are those of the centred ranks of each group but the last. The groups' sizes must rise."""

    def __init__(self, groups: Ints, levels: Ints, scores: Ints | None = None) -> None:
        """`scores` take the place of the ranks, as in RankSum."""
        super().__init__(groups, levels)
        self._ranks = centred_ranks(levels) if scores is None else scores
        self._rank_sum = RankSum(levels, int(groups[0]), scores) if len(groups) == 2 else None

    @cached_property
    def _rank_variance(self) -> float:
        return float(self.levels @ np.square(self._ranks, dtype=np.float64)) / (self.total - 1)

    @cached_property
    def _unit(self) -> int:
        return int(np.gcd.reduce(np.diff(self._ranks)))

    @property
    def degrees(self) -> int:
        return len(self.groups) - 1

    @property
    def reaches(self) -> Ints:
        return self.groups[:-1] * self.total

    def gains(self, before: Ints, filling: Ints, level: int) -> Ints:
        return np.broadcast_to(filling[:-1] * self._ranks[level], (len(before), self.degrees))

    def sums_of(self, tables: Ints) -> Ints:
        return np.asarray(tables[:, :-1] @ self._ranks)

    def statistic(self, sums: Ints) -> Floats:
        values = sums.astype(np.float64)
        squares = values**2 @ (1 / self.groups[:-1]) + values.sum(axis=1) ** 2 / self.groups[-1]
        return np.asarray(squares / self._rank_variance)

    def distinct_sums(self, seen: int) -> float:
        counts = self.groups[:-1] * seen / self.total
        return float(np.prod(1 + 2 * counts * (seen - counts) / self._unit)) * 0.6

    def _rank_sum_tails(self, tails: Tails) -> Tails:
        distance = math.sqrt(max(tails.high, 0) / float(self.statistic(np.ones((1, 1), np.int64))[0]))
        return Tails(-distance, distance)

    @cached_property
    def _scores(self) -> Ints:
        return np.repeat((self._ranks - self._ranks[0]) // self._unit, self.levels)

    @cached_property
    def _box_cost(self) -> Cost:
        """As if no two boxes were alike. The time that their likeness saves is kept for the user."""
        if self.total > 400 or self.degrees > 8:
            return OUT_OF_REACH
        running, cells = np.concatenate(([0], np.cumsum(self._scores))), []
        for seen in stoppable(range(1, self.total + 1)):
            layer = np.ones(self.groups[-1] + 1)
            for size in np.minimum(self.groups[:-1], seen).tolist():
                counts = np.arange(size + 1)
                layer = np.convolve(layer, 1.0 + running[seen] - running[seen - counts] - running[counts])
            cells.append(layer[seen])
        boxes = float(np.prod(self.groups + 1.0))
        seconds = len(self.groups) * (8e-6 * boxes + 1.5e-9 * sum(cells)) + 3e-8 * cells[-1]
        padding = 1.9 if len(self.groups) > 4 else 1  # which turning a box of many axes takes
        return Cost(seconds, padding * (16e-6 * max(cells) + 20e-6 * cells[-1]))

    def _by_boxes(self) -> tuple[Floats, Floats]:
        sums, ways = ways_by_sums(self.groups, self._scores)
        return self.statistic(sums * self._unit + self.groups[:-1] * self._ranks[0]), ways

    def far_tail(self, tails: Tails) -> float | None:
        """H is convex in the sums, so it is highest when what is left goes to the groups in runs, in some order."""
        k = len(self.groups)
        if k > _MOST_ORDERED or not self.can_walk:
            return None
        places = np.argsort(list(itertools.permutations(range(k))))
        is_earlier = (places[:, :, None] < places[:, None, :-1]).astype(np.int64).transpose(1, 0, 2).reshape(k, -1)
        running = np.append(0, np.cumsum(np.repeat(self._ranks, self.levels)))

        def can_reach(counts: Ints, sums: Ints) -> Flags:
            room = self.groups - counts
            starts = (counts[0].sum() + room @ is_earlier).reshape(len(counts), -1, k - 1)
            utmost = sums[:, None] + running[starts + room[:, None, :-1]] - running[starts]
            return np.asarray(
                self.statistic(utmost.reshape(-1, k - 1)).reshape(len(counts), -1).max(axis=1) >= tails.high
            )

        return self.chance_to_stay(can_reach, is_earlier.shape[1])

    def table_cost(self) -> Cost:
        return cheapest(self.walk_cost, self._box_cost)

    def outcomes(self) -> tuple[Floats, Floats]:
        return self.walk() if self.table_cost() is self.walk_cost else self._by_boxes()

    def cost(self) -> Cost:
        return self._rank_sum.cost() if self._rank_sum else self.table_cost()

    def exact(self, tails: Tails) -> float:
        if self._rank_sum:
            both = self._rank_sum_tails(tails)
            return self._rank_sum.exact(both) if both.high else 1.0
        return super().exact(tails)

    def approximate(self, tails: Tails) -> PValue:
        if self._rank_sum:
            return self._rank_sum.approximate(self._rank_sum_tails(tails))

        def curve() -> PValue:
            return pearson_p(self.cumulants, tails, mean=self.degrees, floor=rarest_arrangement(self.groups))

        unusual = 1 - self.levels.max() / self.total
        if self.groups.min() * unusual >= 8 or self.draw_work >= 15_000:
            return curve()
        if unusual < 0.5:
            return simulate_before_curve(self, tails, curve)
        return found if (found := curve()).value < FAR_TAIL else simulate(self, tails)

    @cached_property
    def cumulants(self) -> Cumulants:
        """Exact, by sorting the terms of H^r by which of their 2r factors are the same item."""
        standard = self._ranks / math.sqrt(self._rank_variance)
        power_sums, powers = [float(self.total)], self.levels.astype(np.float64)
        for _ in range(8):
            powers = powers * standard
            power_sums.append(float(powers.sum()))
        power_sums[1] = 0.0
        raw = [0.0] * 5
        for shape, weight in _term_weights(self.groups.tolist()).items():
            if weight and len(shape) <= self.total:
                mean_term = distinct_sum(shape, tuple(power_sums)) / math.perm(self.total, len(shape))
                raw[sum(shape) // 2] += math.factorial(sum(shape) // 2) * weight * mean_term
        central = [sum(math.comb(r, j) * raw[j] * (-raw[1]) ** (r - j) for j in range(r + 1)) for r in (2, 3, 4)]
        return Cumulants.from_central_moments(*central)


def _term_weights(groups: list[int]) -> dict[Partition, float]:
    """The product over groups of exp(R^2 / n) up to the fourth power of H, by pattern of repeated items."""
    weights: dict[Partition, float] = {(): 1.0}
    for size in groups:
        grown: dict[Partition, float] = {}
        for shape, weight in weights.items():
            for power in range(5 - sum(shape) // 2):
                for own, count in set_partitions(2 * power).items():
                    joined = tuple(sorted(shape + own))
                    term = weight * count * math.perm(size, len(own)) / (size**power * math.factorial(power))
                    grown[joined] = grown.get(joined, 0.0) + term
        weights = grown
    return weights
