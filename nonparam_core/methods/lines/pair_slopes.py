"""The slopes between all pairs of points, for Theil's line.

A pair's slope is below b exactly when y - b x falls from its left point to its right one. So the slopes below b
are the inversions in the order of those residuals, and a cut is that order.
"""

import decimal
import math
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import DECIMALS, common_grid
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.distributions.correlations.pair_score import tied_pairs
from nonparam_core.distributions.correlations.spans import FEW_ROWS
from nonparam_core.distributions.engines.inversions import Among, count_inversions_among, inverted_pairs
from nonparam_core.errors import InputError
from nonparam_core.exact_floats import product_with_error, sum_with_error
from nonparam_core.methods.common.ranks import levels, sorted_with_order
from nonparam_core.methods.common.selection import Cut, Pair, Pairs

_STEEPEST = 1e290


def _working_values(values: Floats) -> Floats:
    """Below 1 in size; for short decimals on a binary grid, so that equal slopes as typed stay equal."""
    whole = common_grid(values)
    values = values if whole is None else whole
    return np.ldexp(values, -math.frexp(float(np.abs(values).max()))[1])


def _kinds_of_pair(marks: Ints | None) -> Among:
    """Which left and right points can make a certain rise, and which a certain fall."""
    return () if marks is None else ((marks != ABOVE, marks != BELOW), (marks != BELOW, marks != ABOVE))


def pair_slopes(y: Floats, x: Floats, seasons: Ints | None = None, marks: Ints | None = None) -> "Slopes":
    """With `marks`, a pair counts once if it can certainly rise, and once more if it can certainly fall."""
    if len(x) <= FEW_ROWS and subtracts_well(y) and subtracts_well(x):
        return FewSlopes(y, x, seasons, marks)
    return PairSlopes(y, x, seasons, marks)


def subtracts_well(values: Floats) -> Any:
    """Whether differences in floating point keep enough digits to put slopes in order; for a table, by row."""
    rising = np.sort(values) / 2
    largest, gaps = np.maximum(-rising[..., :1], rising[..., -1:]), rising[..., 1:] - rising[..., :-1]
    return ~((gaps > 0) & (gaps < 1e-7 * largest) | (largest < 1e-100) | (largest > 1e100)).any(axis=-1)


@lru_cache(maxsize=FEW_ROWS)
def _all_pairs(count: int) -> tuple[Ints, ...]:
    return tuple(np.triu_indices(count, 1))


class FewSlopes:
    """So few that listing them is quickest."""

    def __init__(self, y: Floats, x: Floats, seasons: Ints | None, marks: Ints | None) -> None:
        self.originals = y, x
        left, right = _all_pairs(len(x))
        if seasons is not None or not (x[1:] > x[:-1]).all():
            counts = (x[left] != x[right]) & (seasons is None or seasons[left] == seasons[right])
            left, right = np.where(x[left] < x[right], (left, right), (right, left))[:, counts]
        self.rising = self.count = len(left)
        if marks is not None:
            kinds = [np.flatnonzero(first[left] & second[right]) for first, second in _kinds_of_pair(marks)]
            left, right = left[np.concatenate(kinds)], right[np.concatenate(kinds)]
            self.rising, self.count = len(kinds[0]), len(left)
        self._left, self._right = left, right
        self._order = np.argsort((y[right] - y[left]) / (x[right] - x[left]))

    def ranked(self, ranks: Iterable[int]) -> dict[int, float]:
        pairs = {rank: self._order[rank] for rank in ranks}
        return {rank: typed_slope(*self.originals, (self._left[at], self._right[at])) for rank, at in pairs.items()}


class PairSlopes(Pairs):
    """Pairs with equal x have no slope. With `seasons`, only points of one season are paired."""

    blur = 2.0**-50  # two subtractions and a division put a computed slope this near the true one

    def __init__(self, y: Floats, x: Floats, seasons: Ints | None = None, marks: Ints | None = None) -> None:
        self.items = len(x)
        places = levels(x).codes
        places = levels(places + seasons * self.items).codes if seasons is not None else places
        order = np.argsort(places * self.items + levels(y).codes)
        self.originals, self.places = (y[order], x[order]), places[order]
        self.seasons = None if seasons is None else seasons[order]
        self.y, self.x = map(_working_values, self.originals)
        if np.count_nonzero(self.x) < np.count_nonzero(x):
            raise InputError("The values differ too much in size to compute slopes with. Look for a code or a slip.")
        self._among = _kinds_of_pair(None if marks is None else marks[order])
        self._takes_any_two = seasons is None and marks is None
        season_sizes = np.array([self.items]) if seasons is None else np.bincount(seasons)
        self.rising = self.count = tied_pairs(season_sizes) - tied_pairs(np.bincount(places))
        if self._among:
            self.rising, falling = (count_inversions_among(self._falling, [kind]) for kind in self._among)
            self.count = self.rising + falling

    def _by_season(self, order: Ints) -> Ints:
        return order if self.seasons is None else order[np.argsort(self.seasons[order], kind="stable")]

    @cached_property
    def _falling(self) -> Ints:
        return self._by_season(np.argsort(-self.places, kind="stable"))

    def ends(self) -> tuple[Cut, Cut]:
        return Cut(0, np.arange(self.items)), Cut(self.count, self._falling)

    def cut(self, value: float, *, inclusive: bool) -> Cut:
        if abs(value) >= _STEEPEST and (value > 0) == inclusive:
            return self.ends()[inclusive]
        slope = np.array([value + (abs(value) * self.blur + 1 / _STEEPEST) * (1 if inclusive else -1)])
        # The residuals need twice the digits of a float to tell slopes apart that differ in their last one.
        product, product_error = product_with_error(slope, self.x)
        residuals, error = sum_with_error(self.y, -product)
        residuals, error = sum_with_error(residuals, error - product_error)
        rising, order = sorted_with_order(residuals)
        if (rising[1:] == rising[:-1]).any():
            order = np.argsort(residuals + 1j * error, kind="stable")
        order = self._by_season(order)
        return Cut(count_inversions_among(order, self._among), order)

    def _members(self, low: Cut, high: Cut, share: float, generator: np.random.Generator) -> tuple[Ints, Ints]:
        if share < 1 and high.below - low.below == self.count > self.items**2 / 4 and self._takes_any_two:
            first, second = generator.integers(self.items, size=(2, int(share * self.items**2)))
            differ = self.places[first] != self.places[second]
            return np.minimum(first, second)[differ], np.maximum(first, second)[differ]
        places = np.empty(self.items, np.int64)
        places[high.state] = np.arange(self.items)
        # Past a slope, the right point comes first.
        among = [(right[high.state], left[high.state]) for left, right in self._among]
        first, second = inverted_pairs(places[low.state], share, generator, among)
        return high.state[first], high.state[second]

    def between(self, low: Cut, high: Cut, share: float, generator: np.random.Generator) -> tuple[Ints, Ints, Floats]:
        first, second = self._members(low, high, share, generator)
        with np.errstate(over="ignore"):
            slopes = (self.y[second] - self.y[first]) / (self.x[second] - self.x[first])
        return first, second, np.clip(slopes, -_STEEPEST, _STEEPEST)

    def as_typed(self, pair: Pair) -> float:
        return typed_slope(*self.originals, pair)


Slopes = FewSlopes | PairSlopes


def typed_slope(y: Floats | list[float], x: Floats | list[float], pair: Pair) -> float:
    rise, run = (DECIMALS.subtract(*(decimal.Decimal(f"{values[at]:.15g}") for at in pair)) for values in (y, x))
    if math.isinf(slope := float(DECIMALS.divide(rise, run)) + 0.0):
        raise InputError("The values are too large to compute with. Express them in a larger unit.")
    return slope
