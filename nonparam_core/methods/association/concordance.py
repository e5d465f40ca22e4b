"""Kendall's count of concordant and discordant pairs, and the correlations and intervals made from it."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.correlations.pair_score import PairScore, tied_pairs
from nonparam_core.distributions.engines.inversions import inversions_by_position
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.ranks import Levels, levels
from nonparam_core.methods.common.results import Interval

TAU_KINDS = ("b", "a", "c")
INTERVAL_METHODS = ("jackknife", "bound")


def fisher_interval(estimate: float, centre: float, variance: float, confidence: float) -> Interval:
    """Limits for a correlation from a normal curve around `centre`, on the scale of atanh."""
    margin = two_sided_point(confidence) * math.sqrt(variance)
    low, high = math.tanh(centre - margin), math.tanh(centre + margin)
    return Interval(estimate, min(low, estimate), max(high, estimate), confidence, "nominal")


class Concordances:
    def __init__(self, x: Levels, y: Levels) -> None:
        self.x, self.y, self.n = x, y, len(x.codes)
        self.s = PairScore(x.sizes, y.sizes).score(x.codes, y.codes)
        self.pairs = math.comb(self.n, 2)
        self.untied = self.pairs - tied_pairs(x.sizes), self.pairs - tied_pairs(y.sizes)
        self.largest_s = math.sqrt(math.prod(self.untied))

    def tau(self, kind: str = "b") -> float:
        classes = min(len(self.x.sizes), len(self.y.sizes))
        divisor = {"a": self.pairs, "b": self.largest_s, "c": self.n**2 * (classes - 1) / (2 * classes)}[kind]
        return max(-1.0, min(self.s / divisor, 1.0))

    @property
    def _inner_tau(self) -> float:
        """Tau-b, but half a pair short of perfect order, where formulas for its error give zero."""
        return math.copysign(min(abs(self.tau()), 1 - 1 / self.pairs), self.s)

    @property
    def variance_bound(self) -> float:
        return 2 * (1 - self._inner_tau**2) / self.n

    def _own_scores(self) -> Ints:
        """For each row, its concordant less its discordant pairs."""
        cells = self.x.codes * len(self.y.sizes) + self.y.codes
        order = np.argsort(cells)
        places = np.empty(self.n, np.int64)
        places[np.argsort(self.y.codes[order], kind="stable")] = np.arange(self.n)
        discordant = np.empty(self.n, np.int64)
        discordant[order] = inversions_by_position(places)
        shared = levels(cells)
        untied = self.n - self.x.sizes[self.x.codes] - self.y.sizes[self.y.codes] + shared.sizes[shared.codes]
        return np.asarray(untied - 2 * discordant)

    @cached_property
    def fisher(self) -> tuple[float, float]:
        """atanh(tau) and its variance: the jackknife's, but at least that of Fieller, Hartley and Pearson (1957)."""
        if self.n < 5:
            raise ImpossibleError("An interval for tau needs at least 5 complete rows.")
        x_left, y_left = (
            (untied - self.n + one.sizes[one.codes]).astype(np.float64)
            for untied, one in zip(self.untied, (self.x, self.y), strict=True)
        )
        without = (self.s - self._own_scores()) / np.sqrt(np.maximum(x_left * y_left, 1))
        jackknife = (self.n - 1) * float(without.var()) / (1 - self._inner_tau**2) ** 2
        return math.atanh(self._inner_tau), max(jackknife, 0.437 / (self.n - 4))

    def interval(self, confidence: float, method: str = "jackknife") -> Interval:
        tau = self.tau()
        if method == "jackknife":
            return fisher_interval(tau, *self.fisher, confidence)
        # Every true value t with (tau - t)^2 <= z^2 2 (1 - t^2) / n.
        slack = 2 * two_sided_point(confidence) ** 2 / self.n
        margin = math.sqrt(slack * (1 + slack - tau**2))
        low, high = (tau - margin) / (1 + slack), (tau + margin) / (1 + slack)
        return Interval(tau, max(low, -1.0), min(high, 1.0), confidence, "nominal")
