"""Several groups drawn from one pool of tied levels: the joint distribution of a few sums, level by level."""

import itertools
import math
from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.correlations.cross_table import random_tables
from nonparam_core.distributions.engines.compositions import (
    composition_counts,
    compositions,
    merge,
    multinomial_weights,
)
from nonparam_core.distributions.engines.curves import chi_squared_p
from nonparam_core.distributions.engines.null import (
    FAR_WORK,
    OUT_OF_REACH,
    ROUNDING,
    Cost,
    Draws,
    Null,
    PValue,
    Table,
    Tails,
)


class GroupStatistic(Null):
    """A chi-squared-like statistic of sums that each level adds to."""

    def __init__(self, groups: Ints, levels: Ints) -> None:
        self.groups, self.levels, self.total = groups, levels, int(groups.sum())

    @property
    @abstractmethod
    def degrees(self) -> int: ...

    @property
    @abstractmethod
    def reaches(self) -> Ints:
        """No sum ever lies further from zero than its entry here."""

    @abstractmethod
    def gains(self, before: Ints, filling: Ints, level: int) -> Ints:
        """What a level adds to the sums, from the group counts below it (a row each) and within it."""

    @abstractmethod
    def sums_of(self, tables: Ints) -> Ints:
        """The sums for tables that have a row per group and a column per level."""

    @abstractmethod
    def statistic(self, sums: Ints) -> Floats:
        """One value for each row of sums."""

    @abstractmethod
    def distinct_sums(self, seen: int) -> float:
        """About how many values the sums can take at typical group counts, after so many items."""

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        return chi_squared_p(tails.high, self.degrees)

    @property
    def draw_work(self) -> int:
        cells = len(self.groups) * len(self.levels)
        return 3 * cells if 3 * cells < self.total else self.total + cells * self.degrees // 30

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        k, width = len(self.groups), len(self.levels)
        if 3 * k * width < self.total:
            return self.statistic(self.sums_of(random_tables(generator, self.groups, self.levels, count)))
        labels = generator.permuted(np.tile(np.repeat(np.arange(k), self.groups), (count, 1)), axis=1)
        cells = (np.arange(count)[:, None] * k + labels) * width + np.repeat(np.arange(width), self.levels)
        return self.statistic(
            self.sums_of(np.bincount(cells.ravel(), minlength=count * k * width).reshape(-1, k, width))
        )

    @property
    def can_walk(self) -> bool:
        return bool(self.total <= 2_000 and len(self.groups) <= 12 and np.log2(self._shape).sum() <= 62)

    @cached_property
    def walk_cost(self) -> Cost:
        if not self.can_walk:
            return OUT_OF_REACH
        ways = composition_counts(self.groups, self.total)
        states, work, most = 1.0, 0.0, 0.0
        for size, seen in zip(self.levels.tolist(), np.cumsum(self.levels).tolist(), strict=True):
            # Late in the walk, most fillings no longer fit.
            moves = states * min(ways[size], ways[self.total - seen] ** 0.75 * 1.5, ways[seen])
            work += 1e-7 * moves + states * (2e-8 * ways[size] + 1e-7) * len(self.groups) / 3 + 5e-5 * ways[size]
            states, most = min(moves, ways[seen] * self.distinct_sums(seen)), max(most, moves)
        return Cost(work, 70e-6 * most)

    @property
    def _shape(self) -> Ints:
        return np.concatenate((self.groups + 1, 2 * self.reaches + 1))

    @cached_property
    def _places(self) -> Ints:
        """A state is its counts and sums, packed in one number."""
        return np.cumprod(np.concatenate(([1], self._shape[:0:-1])))[::-1]

    def _start(self) -> tuple[Ints, Floats]:
        return np.array([self.reaches @ self._places[len(self.groups) :]]), np.ones(1)

    def _unpacked(self, keys: Ints) -> tuple[Ints, Ints]:
        states, k = np.column_stack(np.unravel_index(keys, tuple(self._shape))), len(self.groups)
        return states[:, :k], states[:, k:] - self.reaches

    def _after(self, level: int, keys: Ints, weights: Floats) -> tuple[Ints, Floats]:
        k, places = len(self.groups), self._places
        count_keys, owners = np.unique(keys // places[k - 1], return_inverse=True)
        before = np.column_stack(np.unravel_index(count_keys, tuple(self._shape[:k])))
        fillings, parts = compositions(int(self.levels[level]), self.groups), []
        for filling, weight in zip(fillings, multinomial_weights(fillings, self.groups), strict=True):
            steps = self.gains(before, filling, level) @ places[k:] + filling @ places[:k]
            fits = np.flatnonzero((before + filling <= self.groups).all(axis=1)[owners])
            parts.append((keys[fits] + steps[owners[fits]], weights[fits] * weight))
        return merge(*map(np.concatenate, zip(*parts, strict=True)))

    def walk(self) -> tuple[Floats, Floats]:
        """The statistic and weight of every final state."""
        keys, weights = self._start()
        for level in stoppable(range(len(self.levels))):
            keys, weights = self._after(level, keys, weights)
        return self.statistic(self._unpacked(keys)[1]), weights

    def chance_to_stay(self, can_stay: Callable[[Ints, Ints], Flags], work_per_state: int) -> float | None:
        """Walk on only from the counts and sums that `can_stay`. None if too many can."""
        (keys, weights), allowance = self._start(), float(FAR_WORK)
        fillings = composition_counts(self.groups, self.total)[self.levels]
        for level in stoppable(range(len(self.levels))):
            allowance -= fillings[level] * (1_500 + 5 * len(keys))
            if allowance < 0:
                return None
            keys, weights = self._after(level, keys, weights)
            allowance -= len(keys) * work_per_state
            if allowance < 0:
                return None
            stays = np.concatenate(
                [can_stay(*self._unpacked(part)) for part in np.array_split(keys, 1 + len(keys) // 2_000)]
            )
            keys, weights = keys[stays], weights[stays]
            if not len(keys):
                return 0.0
        return float(weights.sum() / multinomial_weights(self.groups[None], self.groups)[0])

    def outcomes(self) -> tuple[Floats, Floats]:
        """Values of the statistic with weights, in any order and with repeats."""
        return self.walk()

    def cost(self) -> Cost:
        return self.table_cost()

    def table_cost(self) -> Cost:
        return self.walk_cost

    def exact(self, tails: Tails) -> float:
        values, weights = self.outcomes()
        return float(weights[tails.hold(values)].sum() / weights.sum())

    def table(self) -> Table:
        values, weights = self.outcomes()
        order = np.argsort(values)
        values = values[order]
        starts = np.flatnonzero(np.diff(values, prepend=-1) > ROUNDING * (1 + values))
        return values[starts], np.add.reduceat(weights[order], starts) / weights.sum()

    def smallest_p(self, alternative: str, enough: float) -> float | None:
        # Groups that do not overlap give a large statistic, and Markov's inequality bounds its tail.
        cuts = np.union1d(np.cumsum(self.groups), np.cumsum(self.levels))
        if len(self.groups) * len(self.levels) <= 10**7:
            table = np.zeros((1, len(self.groups), len(self.levels)), np.int64)
            rows, columns = (np.searchsorted(np.cumsum(sizes), cuts) for sizes in (self.groups, self.levels))
            table[0, rows, columns] = np.diff(cuts, prepend=0)
            if (markov := self.degrees / max(float(self.statistic(self.sums_of(table))[0]), 1e-9)) <= enough:
                return markov
        return super().smallest_p(alternative, enough) if self.table_cost().seconds < 0.3 else None


def group_pairs(count: int) -> tuple[Ints, Ints]:
    """The first and the second group of every pair."""
    first, second = np.array(list(itertools.combinations(range(count), 2))).T
    return first, second


def rarest_arrangement(groups: Ints) -> float:
    """The chance of one particular way to fill the groups."""
    return math.exp(sum(math.lgamma(size + 1) for size in groups.tolist()) - math.lgamma(int(groups.sum()) + 1))
