"""The slopes between all pairs of points, for Theil's line.

A pair's slope is below b exactly when y - b x falls from its left point to its right one. So the slopes below b
are the inversions in the order of those residuals, and a cut is that order.
"""

import math

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import common_grid, to_float, typed
from nonparam_core.distributions.correlations.pair_score import tied_pairs
from nonparam_core.distributions.engines.inversions import count_inversions, inverted_pairs
from nonparam_core.exact_floats import product_with_error, sum_with_error
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.selection import Cut, Pair, Pairs

_STEEPEST = 1e290


def _working_values(values: Floats) -> Floats:
    """Below 1 in size; for short decimals on a binary grid, so that equal slopes as typed stay equal."""
    whole = common_grid(values)
    values = values if whole is None else whole
    return np.ldexp(values, -math.frexp(float(np.abs(values).max()))[1])


class PairSlopes(Pairs):
    """Pairs with equal x have no slope. With `seasons`, only points of one season are paired."""

    blur = 2.0**-50  # two subtractions and a division put a computed slope this near the true one

    def __init__(self, y: Floats, x: Floats, seasons: Ints | None = None) -> None:
        self.items = len(x)
        places = levels(x).codes
        places = levels(places + seasons * self.items).codes if seasons is not None else places
        order = np.argsort(places * self.items + levels(y).codes)
        self.originals, self.places = (y[order], x[order]), places[order]
        self.seasons = None if seasons is None else seasons[order]
        self.y, self.x = map(_working_values, self.originals)
        season_sizes = np.array([self.items]) if seasons is None else np.bincount(seasons)
        self.count = tied_pairs(season_sizes) - tied_pairs(np.bincount(places))

    def _by_season(self, order: Ints) -> Ints:
        return order if self.seasons is None else order[np.argsort(self.seasons[order], kind="stable")]

    def ends(self) -> tuple[Cut, Cut]:
        falling = self._by_season(np.argsort(-self.places, kind="stable"))
        return Cut(0, np.arange(self.items)), Cut(self.count, falling)

    def cut(self, value: float, *, inclusive: bool) -> Cut:
        if abs(value) >= _STEEPEST and (value > 0) == inclusive:
            return self.ends()[inclusive]
        slope = np.array([value + (abs(value) * self.blur + 1 / _STEEPEST) * (1 if inclusive else -1)])
        # The residuals need twice the digits of a float to tell slopes apart that differ in their last one.
        product, product_error = product_with_error(slope, self.x)
        residuals, error = sum_with_error(self.y, -product)
        residuals, error = sum_with_error(residuals, error - product_error)
        order = np.argsort(residuals)
        if (np.diff(residuals[order]) == 0).any():
            order = np.argsort(residuals + 1j * error, kind="stable")
        order = self._by_season(order)
        return Cut(int(count_inversions(order[None])[0]), order)

    def between(self, low: Cut, high: Cut, share: float, generator: np.random.Generator) -> tuple[Ints, Ints, Floats]:
        places = np.empty(self.items, np.int64)
        places[high.state] = np.arange(self.items)
        first, second = (high.state[members] for members in inverted_pairs(places[low.state], share, generator))
        with np.errstate(over="ignore"):
            slopes = (self.y[second] - self.y[first]) / (self.x[second] - self.x[first])
        return first, second, np.clip(slopes, -_STEEPEST, _STEEPEST)

    def as_typed(self, pair: Pair) -> float:
        return typed_slope(*self.originals, pair)


def typed_slope(y: Floats, x: Floats, pair: Pair) -> float:
    rise, run = (typed(values[pair[1]]) - typed(values[pair[0]]) for values in (y, x))
    return to_float(rise / run)
