"""Symmetric counts whose generating function is a product of (1 - q^top) / (1 - q^bottom).

That covers U, Kendall's S and Jonckheere's J when at most one variable is tied, and every signed-rank sum.
"""

import bisect
import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from statistics import NormalDist

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.cache import CACHE
from nonparam_core.distributions.engines.compositions import spread_out
from nonparam_core.distributions.engines.null import (
    OUT_OF_REACH,
    ROUNDING,
    TRIFLE,
    Cost,
    PValue,
    Table,
    Tails,
    cheapest,
)
from nonparam_core.distributions.engines.product_inversion import SMOOTH_ENTROPY, ProductInversion

_STABLE_STEPS = 60
"""Dividing by more factors than this in floating point starts to cost digits near the centre."""


class FactorProduct:
    """A count T from 0 to `degree`. The tests use it centred, as 2 T - degree."""

    def __init__(self, tops: Ints, bottoms: Ints, *, smooth: bool) -> None:
        self.tops, self.bottoms, self.smooth = tops, bottoms, smooth
        self.degree = int(tops.sum() - bottoms.sum())
        self._criticals: dict[float, tuple[int, float]] = {}

    @classmethod
    def of_groups(cls, sizes: Ints | Sequence[int]) -> "FactorProduct":
        """The number of inversions when groups of these sizes are shuffled: a q-multinomial."""
        rising = np.sort(sizes)
        return _of_few_groups(rising.astype(np.int64).tobytes()) if rising.sum() <= 200 else cls._of_rising(rising)

    @classmethod
    def _of_rising(cls, rising: Ints) -> "FactorProduct":
        bottoms = spread_out(rising[:-1])[1] + 1
        return cls(np.arange(1, len(bottoms) + 1) + rising[-1], bottoms, smooth=True)

    @classmethod
    def of_signs(cls, scores: Ints) -> "FactorProduct":
        """The sum of a random subset of the scores. Tied scores give its spectrum side lobes."""
        rising = np.sort(scores)
        return cls(2 * rising, rising, smooth=bool((np.diff(rising, prepend=0) == 1).all()))

    @classmethod
    def of_sum(cls, parts: Sequence["FactorProduct"]) -> "FactorProduct":
        """The sum of independent counts."""
        tops, bottoms = np.concatenate([p.tops for p in parts]), np.concatenate([p.bottoms for p in parts])
        return cls(tops, bottoms, smooth=all(part.smooth for part in parts))

    @cached_property
    def variance(self) -> float:
        """Of 2 T - degree."""
        return float((self.tops - self.bottoms).astype(np.float64) @ (self.tops + self.bottoms)) / 3

    @cached_property
    def _inversion(self) -> ProductInversion:
        exponents = np.bincount(self.tops) - np.bincount(self.bottoms, minlength=int(self.tops.max()) + 1)
        powers = np.flatnonzero(exponents)
        return ProductInversion(powers, exponents[powers])

    @cached_property
    def table_cost(self) -> Cost:
        steps = len(self.tops)
        if steps > _STABLE_STEPS:
            is_stable = ((self.bottoms == 1) | (self.tops == 2 * self.bottoms)).all()
            if not is_stable or self._inversion.log_total > 690:
                return OUT_OF_REACH
        return Cost(steps * (6e-6 + 2e-9 * self.degree), 16e-6 * self.degree)

    @cached_property
    def _inversion_cost(self) -> Cost:
        inversion = self._inversion
        if self.smooth and inversion.log_total >= SMOOTH_ENTROPY + 50:
            return Cost(1e-3 + 5e-7 * len(inversion.powers), 50 + 1e-4 * len(inversion.powers))
        points = 22 * inversion.spread
        return Cost(1e-3 + 1.2e-7 * points, 40e-6 * points)

    @cached_property
    def cost(self) -> Cost:
        return self.table_cost if self.table_cost.fits(TRIFLE) else cheapest(self.table_cost, self._inversion_cost)

    def _count(self) -> Floats:
        """The number of arrangements with T <= u, up to the middle. Exact while the total is below 2^53."""
        counts = np.zeros(self.degree // 2 + 1 + int(self.bottoms.max()))
        counts[0], reach = 1, 1
        for top, bottom in zip(self.tops.tolist(), self.bottoms.tolist(), strict=True):
            reach = min(reach + top - bottom, self.degree // 2 + 1)
            if top == 2 * bottom:
                counts[bottom:reach] += counts[: max(reach - bottom, 0)]
                continue
            counts[top:reach] -= counts[: max(reach - top, 0)]
            strided = counts[: -(-reach // bottom) * bottom].reshape(-1, bottom)
            np.add.accumulate(strided, out=strided)
            counts[reach : reach + bottom] = 0
        return np.cumsum(counts[: self.degree // 2 + 1])

    @property
    def _running_counts(self) -> tuple[Floats, float]:
        running = CACHE.get(("product", self.tops.tobytes(), self.bottoms.tobytes()), self._count)
        return running, float(running[-1] + running[-1 if self.degree % 2 else -2])

    def table(self) -> Table:
        """Of 2 T - degree."""
        running, total = self._running_counts
        half = np.diff(running, prepend=0) / total
        chances = np.concatenate((half, half[::-1] if self.degree % 2 else half[-2::-1]))
        return np.arange(-self.degree, self.degree + 1.0, 2), chances

    def at_most(self, u: float, *, lobe_only: bool = False) -> float:
        """P(T <= u). With `lobe_only`, side lobes are ignored, which is quick at any size."""
        if not 0 <= u < self.degree:
            return float(u >= 0)
        u = math.floor(u)
        if 2 * u >= self.degree:
            return 1 - self.at_most(self.degree - u - 1, lobe_only=lobe_only)
        if 2 * u + 1 == self.degree:
            return 0.5
        if self.cost is self.table_cost and not lobe_only:
            running, total = self._running_counts
            return float(running[u]) / total
        found = self._inversion.circle(u, smooth=self.smooth, lobe_only=lobe_only)
        return found[0].tail() if found else 0.0

    def chance(self, tails: Tails, *, lobe_only: bool = False) -> float:
        """The chance of tails of 2 T - degree."""
        below = self.at_most((self.degree + tails.low) / 2, lobe_only=lobe_only)
        if tails.high == -tails.low:
            return 2 * below
        return below + self.at_most((self.degree - tails.high) / 2, lobe_only=lobe_only)

    def approximate(self, tails: Tails) -> PValue:
        return PValue(self.chance(tails, lobe_only=True), "approximate (smoothed inversion)")

    def critical(self, alpha: float) -> tuple[int, float]:
        """The largest u with P(T <= u) <= alpha, and that chance; (-1, 0) if there is none."""
        if alpha not in self._criticals:
            self._criticals[alpha] = self._critical(alpha)
        return self._criticals[alpha]

    def _critical(self, alpha: float) -> tuple[int, float]:
        limit = alpha * (1 + ROUNDING)
        if limit < 0.5 and self.degree and self.cost is self.table_cost:
            running, total = self._running_counts
            u = bisect.bisect_right(running, limit, key=lambda count: count / total) - 1
            return u, self.at_most(u)
        if limit >= 0.5 or not self.degree:
            u = bisect.bisect_right(range(self.degree + 1), limit, key=self.at_most) - 1
            return u, self.at_most(u)
        # One circle serves a whole window of outcomes; move it until the window holds the answer.
        low, high, low_chance = -1, (self.degree + 1) // 2, 0.0
        guess = int(self.degree / 2 + NormalDist().inv_cdf(alpha) * self._inversion.spread)
        while high - low > 1:
            guess = guess if low < guess < high else (low + high) // 2
            found = self._inversion.circle(guess, smooth=self.smooth)
            if found is None:
                low = guess
                continue
            circle, reach = found[0], int(found[1] / 2)
            window = range(max(low + 1, guess - reach), min(high, guess + reach + 1))
            inside = bisect.bisect_right(range(window.start - guess, window.stop - guess), limit, key=circle.tail)
            if inside:
                low, low_chance = window[inside - 1], circle.tail(window[inside - 1] - guess)
            if inside < len(window):
                high = window[inside]
            guess = high - 1 - reach if not inside else low + 1 + reach
        return low, low_chance


@lru_cache(maxsize=1024)
def _of_few_groups(rising: bytes) -> FactorProduct:
    """A sheet, or a table of many series, asks for the same few sizes again and again."""
    return FactorProduct._of_rising(np.frombuffer(rising, np.int64))
