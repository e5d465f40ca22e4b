"""Exponential tilting of a sample from tied levels.

Let each item join the sample by itself, with log odds `level - slope * score`. Given the sample's size
that is the null distribution tilted by `slope`, and the two parameters can centre it on any size and sum.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.binomial import log_choose
from nonparam_core.distributions.engines.circle import UNDERFLOW
from nonparam_core.distributions.rank_sums.counting import Urn


@dataclass(frozen=True, eq=False)
class Tilt:
    urn: Urn
    limit: float
    """The tail in question is sum <= limit."""
    slope: float
    level: float

    @cached_property
    def pivot(self) -> int:
        """The highest score in the lowest sample. Measuring from it keeps all terms small."""
        return int(self.urn.scores[np.flatnonzero(self.urn.lowest_draw)[-1]])

    @cached_property
    def offsets(self) -> Ints:
        return self.urn.scores - self.pivot

    @cached_property
    def log_odds(self) -> Floats:
        return self.level - self.slope * self.offsets

    @cached_property
    def log_misses(self) -> Floats:
        """-ln of each item's chance to stay out."""
        return np.asarray(np.maximum(self.log_odds, 0) + np.log1p(np.exp(-np.abs(self.log_odds))))

    @cached_property
    def chances(self) -> Floats:
        return np.exp(self.log_odds - self.log_misses)

    @cached_property
    def variances(self) -> Floats:
        """Of the count from each level."""
        return np.asarray(self.urn.sizes * self.chances * np.exp(-self.log_misses))

    @cached_property
    def count_variance(self) -> float:
        return max(float(self.variances.sum()), 1e-100)

    @cached_property
    def centre(self) -> float:
        return float(self.variances @ self.offsets) / self.count_variance

    @cached_property
    def spread(self) -> float:
        """Of the sum, given the count."""
        return math.sqrt(max(float(self.variances @ (self.offsets - self.centre) ** 2), 1e-12))

    @cached_property
    def log_bound(self) -> float:
        """ln of Chernoff's bound on the tail."""
        urn, inside = self.urn, self.urn.lowest_draw
        log_ways = (urn.sizes - inside) @ self.log_misses + inside @ (self.log_misses - self.log_odds)
        return float(log_ways) + self.slope * (self.limit - urn.least) - log_choose(urn.total, urn.drawn)

    @property
    def _surplus(self) -> float:
        return float(self.urn.sizes @ self.chances) - self.urn.drawn

    @property
    def excess(self) -> float:
        """How far the tilted mean of the sum lies above the limit, at the right count."""
        mean = float((self.urn.sizes * self.chances) @ self.offsets) - self._surplus * self.centre
        return mean - (self.limit - self.urn.drawn * self.pivot)

    def at(self, slope: float) -> "Tilt":
        """Another slope, with the level that gives the sample its size."""
        # Between these levels the expected count passes through the right one.
        low, high = -math.log(self.urn.total) - 1 - slope * self.pivot, math.log(self.urn.total) + 1
        high += slope * (int(self.urn.scores[-1]) - self.pivot)
        level = self.level + (slope - self.slope) * self.centre
        for _ in range(200):
            tilt = Tilt(self.urn, self.limit, slope, level if low < level < high else (low + high) / 2)
            if abs(tilt._surplus) < 1e-3 * min(1, math.sqrt(tilt.count_variance)) or high - low < 1e-9:
                break
            low, high = (low, tilt.level) if tilt._surplus > 0 else (tilt.level, high)
            level = tilt.level - tilt._surplus / tilt.count_variance
        return tilt


def untilted(urn: Urn, limit: float) -> Tilt:
    return Tilt(urn, limit, 0.0, math.log(urn.drawn / (urn.total - urn.drawn)))


def saddlepoint(urn: Urn, limit: float) -> Tilt | None:
    """The tilt that centres the sum on a limit above the least sum. None if the tail underflows."""
    tilt, low, high = untilted(urn, limit), 0.0, math.inf
    while tilt.log_bound > UNDERFLOW:
        if abs(tilt.excess) < 0.05 * tilt.spread or (tilt.slope == 0 and tilt.excess < 0) or high - low < 1e-9 * low:
            return tilt
        low, high = (tilt.slope, high) if tilt.excess > 0 else (low, tilt.slope)
        # A rare level can make the first steps far too long, so the slope at most triples.
        slope = min(tilt.slope + tilt.excess / tilt.spread**2, 3 * tilt.slope + 4 / int(urn.scores[-1]))
        tilt = tilt.at(slope if low < slope < high else (low + high) / 2)
    return None
