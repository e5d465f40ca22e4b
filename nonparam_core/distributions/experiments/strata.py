"""Sums over independent strata: van Elteren's weighted ranks, and Mantel and Haenszel's counts."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import checkpoint, stoppable
from nonparam_core.distributions.engines.binomial import log_binomial
from nonparam_core.distributions.engines.compositions import merge
from nonparam_core.distributions.engines.null import (
    OUT_OF_REACH,
    Centred,
    Cost,
    Draws,
    PValue,
    Table,
    Tails,
    simulate,
)
from nonparam_core.distributions.rank_sums.rank_sum import RankSum

_LARGEST_SUM = 2**52
"""Whole numbers up to here are exact in floating point too."""
_QUICK = Cost(seconds=0.3, megabytes=200)
_MOST_DRAW_WORK = 3_000
_EQUAL = 1e-10


class _Listed(NamedTuple):
    """The outcomes of a sum that can occur, rising, with their chances."""

    outcomes: Ints
    chances: Floats

    @property
    def extent(self) -> "_Extent":
        step = int(np.gcd.reduce(self.outcomes - self.outcomes[0]))
        return _Extent(len(self.outcomes), int(self.outcomes[-1] - self.outcomes[0]), step)


class _Extent(NamedTuple):
    """Enough of a list of outcomes to predict the work of adding another."""

    outcomes: float
    span: int
    step: int

    def plus(self, other: "_Extent") -> tuple["_Extent", Cost, bool]:
        """The sum's extent, the price, and whether a grid is cheaper than listing all pairs."""
        span, step = self.span + other.span, math.gcd(self.step, other.step) or 1
        pairs, grid = self.outcomes * other.outcomes, span // step + 1
        on_grid = Cost(other.outcomes * (2e-6 + 1.2e-9 * (self.span // step)) + 1e-8 * grid, 40e-6 * grid)
        by_pairs = Cost(3e-5 + 6e-8 * pairs, 64e-6 * pairs)
        uses_grid = on_grid.burden < by_pairs.burden
        return _Extent(min(pairs, grid), span, step), on_grid if uses_grid else by_pairs, uses_grid


def _sum_of(first: _Listed, second: _Listed) -> _Listed:
    checkpoint()
    (_, span, step), _, uses_grid = first.extent.plus(second.extent)
    if not uses_grid:
        sums, chances = np.add.outer(second.outcomes, first.outcomes), np.outer(second.chances, first.chances)
        return _Listed(*merge(sums.ravel(), chances.ravel()))
    spread = np.bincount((first.outcomes - first.outcomes[0]) // step, first.chances)
    grid = np.zeros(span // step + 1)
    starts = (second.outcomes - second.outcomes[0]) // step
    for start, chance in stoppable(zip(starts.tolist(), second.chances.tolist(), strict=True)):
        grid[start : start + len(spread)] += chance * spread
    places = np.flatnonzero(grid)
    return _Listed(first.outcomes[0] + second.outcomes[0] + step * places, grid[places])


class StratifiedRanks(Centred):
    """The sum of each stratum's RankSum over its size + 1, times a number that makes all of those whole."""

    correction = 0.0

    def __init__(self, strata: Sequence[RankSum]) -> None:
        # A large stratum without ties has a table only by the way that is meant for ties.
        self.strata = [
            RankSum(one.sizes, one.drawn, one.scores)
            if len(strata) > 1 and math.isinf(one.table_cost().seconds)
            else one
            for one in strata
        ]
        multiple = math.lcm(*{one.total + 1 for one in strata})
        most = _LARGEST_SUM // (2 * sum(one.total for one in strata))
        self._is_whole, self.scale = multiple <= most, min(multiple, most)
        # Past that size the weights are rounded. That is good enough to simulate, but never called exact.
        self.weights = [self.scale // (one.total + 1) for one in strata]

    @cached_property
    def variance(self) -> float:
        return sum(one.variance * weight**2 for one, weight in zip(self.strata, self.weights, strict=True))

    @cached_property
    def extremes(self) -> tuple[int, int]:
        lowest, highest = np.array(self.weights) @ np.array([one.extremes for one in self.strata])
        return int(lowest), int(highest)

    @cached_property
    def _tables_cost(self) -> Cost:
        costs = [one.table_cost() for one in self.strata]
        return Cost(sum(cost.seconds + 1e-4 for cost in costs), max(cost.megabytes for cost in costs))

    @cached_property
    def _tables(self) -> list[_Listed]:
        tables = (one.table() for one in stoppable(self.strata))
        return [
            _Listed(outcomes[chances > 0].astype(np.int64) * weight, chances[chances > 0])
            for (outcomes, chances), weight in zip(tables, self.weights, strict=True)
        ]

    @cached_property
    def _extents(self) -> list[_Extent]:
        found = []
        for one, weight in zip(self.strata, self.weights, strict=True):
            (lowest, highest), unit = one.extremes, int(np.gcd.reduce(np.diff(one.scores)))
            found.append(_Extent((highest - lowest) // unit + 1, (highest - lowest) * weight, unit * weight))
        return found

    def _price(self, chosen: Sequence[int]) -> Cost:
        extent, seconds, megabytes = _Extent(1, 0, 0), 0.0, 0.0
        for at in chosen:
            extent, cost, _ = extent.plus(self._extents[at])
            seconds, megabytes = seconds + cost.seconds + 1e-8 * extent.outcomes, max(megabytes, cost.megabytes)
        return Cost(seconds + 5e-8 * extent.outcomes, megabytes)

    def _listed(self, chosen: Sequence[int]) -> _Listed:
        return reduce(_sum_of, (self._tables[at] for at in chosen), _Listed(np.zeros(1, np.int64), np.ones(1)))

    @cached_property
    def _by_size(self) -> list[int]:
        """Strata of one size share a coarse grid, so they are added one after the other."""
        return sorted(range(len(self.strata)), key=lambda at: self.strata[at].total)

    def _price_of_halves(self, halves: Sequence[Sequence[int]]) -> Cost:
        costs = [self._tables_cost, *map(self._price, halves)]
        return Cost(sum(cost.seconds for cost in costs), sum(cost.megabytes for cost in costs))

    @cached_property
    def _halves(self) -> tuple[list[int], list[int]]:
        order, count = self._by_size, len(self.strata)
        cuts = {count * tenths // 10 for tenths in range(3, 9)}
        splits = [(order[:cut], order[cut:]) for cut in sorted(cuts)] + [(order[::2], order[1::2])]
        return min(splits, key=lambda halves: self._price_of_halves(halves).burden)

    def cost(self) -> Cost:
        if len(self.strata) == 1:
            return self.strata[0].cost()
        is_hopeless = not self._is_whole or math.isinf(self._tables_cost.seconds)
        return OUT_OF_REACH if is_hopeless else self._price_of_halves(self._halves)

    def exact(self, tails: Tails) -> float:
        """Each half's sums are listed, and for each sum of one, those of the other that reach a tail are looked up."""
        if len(self.strata) == 1:
            return self.strata[0].exact(tails)
        (sums, chances), (others, other_chances) = map(self._listed, self._halves)
        below = np.append(0, np.cumsum(other_chances))
        above = np.append(np.cumsum(other_chances[::-1])[::-1], 0)
        lower = below[np.searchsorted(others, tails.low - sums, side="right")]
        return float(chances @ (lower + above[np.searchsorted(others, tails.high - sums)]))

    def table_cost(self) -> Cost:
        return self._price_of_halves([self._by_size]) if math.isfinite(self.cost().seconds) else OUT_OF_REACH

    def table(self) -> Table:
        outcomes, chances = self._listed(self._by_size)
        return outcomes.astype(np.float64), chances

    @property
    def draw_work(self) -> int:
        if self._tables_cost.fits(_QUICK):
            return 2 * len(self.strata)
        return 2 * sum(one.draw_work for one in self.strata)

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        if self._tables_cost.fits(_QUICK):
            parts = (np.repeat(one.outcomes, generator.multinomial(count, one.chances)) for one in self._tables)
            return np.asarray(sum(map(generator.permutation, parts)))
        pairs = zip(self.strata, self.weights, strict=True)
        return np.asarray(sum(one.draw(generator, count) * weight for one, weight in pairs))

    def approximate(self, tails: Tails) -> PValue:
        if len(self.strata) == 1:
            return self.strata[0].approximate(tails)
        if self.draw_work <= _MOST_DRAW_WORK:
            return simulate(self, tails)
        return PValue(self.asymptotic(tails, corrected=False).value, "approximate (normal curve)")


def _convolved(first: tuple[int, Floats], second: tuple[int, Floats]) -> tuple[int, Floats]:
    """Each is a lowest count and the chances from there on. Ends that are too unlikely for a number are cut off."""
    checkpoint()
    chances = np.convolve(first[1], second[1])
    kept = np.flatnonzero(chances)
    return first[0] + second[0] + int(kept[0]), chances[kept[0] : kept[-1] + 1]


class StratifiedCounts:
    """The sum of the first cells of 2 x 2 tables, given their margins. No margin is 0."""

    def __init__(self, tables: Ints) -> None:
        self.tables, self.observed = tables, int(tables[:, 0, 0].sum())
        (first, second), (events, others) = tables.sum(axis=2).T, tables.sum(axis=1).T
        self._margins = Counter(zip(first.tolist(), second.tolist(), events.tolist(), strict=True))
        total = (first + second).astype(np.float64)
        self.excesses: Floats = tables[:, 0, 0] - first * events / total
        self.variances: Floats = first * events / total * second * others / total / (total - 1)

    def distribution(self, log_odds: float = 0.0) -> tuple[Ints, Floats]:
        """Each total with its chance, if the odds ratio has this logarithm."""
        parts = []
        for (first, second, events), times in stoppable(self._margins.items()):
            counts, share = np.arange(max(0, events - second), min(first, events) + 1), events / (first + second)
            logs = log_binomial(counts, first, share) + log_binomial(events - counts, second, share) + log_odds * counts
            chances = np.exp(logs - logs.max())
            parts += [_convolved((int(counts[0]), chances / chances.sum()), (0, np.ones(1)))] * times
        while len(parts) > 1:  # in pairs, so that few convolutions are long
            parts = [*map(_convolved, parts[::2], parts[1::2]), *parts[len(parts) // 2 * 2 :]]
        return parts[0][0] + np.arange(len(parts[0][1])), parts[0][1]

    @cached_property
    def null(self) -> tuple[Ints, Floats]:
        return self.distribution()

    def extreme(self, total: int, alternative: str) -> Tails:
        """Two-sided, the totals that are no more likely than this one. They form two tails, as there is one peak."""
        if alternative != "two-sided":
            return Tails.beyond(total, alternative)
        totals, chances = self.null
        likelier = totals[chances > chances[totals == total].sum() * (1 + _EQUAL)]
        return Tails(likelier[0] - 1, likelier[-1] + 1) if len(likelier) else Tails(total, total)

    def chance(self, tails: Tails) -> float:
        totals, chances = self.null
        return 1.0 if tails.low >= tails.high else float(chances[tails.hold(totals)].sum())

    def z(self, *, corrected: bool) -> float:
        excess = float(self.excesses.sum())
        step = math.copysign(0.5, excess) if corrected and abs(excess) >= 0.5 else 0
        return (excess - step) / math.sqrt(self.variances.sum())
