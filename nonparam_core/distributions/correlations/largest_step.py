"""Pettitt's K: how far the running sum of shuffled scores strays from zero."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.null import (
    AUTO_BUDGET,
    MOST_FOR_FLOATS,
    OUT_OF_REACH,
    SMALL,
    SMALL_BUDGET,
    Cost,
    Draws,
    Null,
    PValue,
    Tails,
    p_value,
    simulate,
)


class LargestStep(Null):
    """`can_cut` says after which values a new time begins. A step up makes the running sum negative."""

    def __init__(self, scores: Ints, can_cut: Flags, alternative: str) -> None:
        self.scores, self.can_cut, self.alternative = scores, can_cut, alternative
        self._levels, self._sizes = np.unique(scores, return_counts=True)

    def strayed(self, sums: Ints) -> Ints:
        return np.abs(sums) if self.alternative == "two-sided" else sums if self.alternative == "less" else -sums

    def score(self, rows: Ints) -> Ints:
        return np.asarray(self.strayed(rows.cumsum(axis=-1)[..., self.can_cut]).max(axis=-1, initial=0))

    @property
    def draw_work(self) -> int:
        return len(self.scores)

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return self.score(generator.permuted(np.tile(self.scores, (count, 1)), axis=1))

    def cost(self) -> Cost:
        if np.log1p(self._sizes).sum() > 30:
            return OUT_OF_REACH
        states, kinds = float(np.prod(self._sizes + 1.0)), len(self._sizes)
        return Cost(states * kinds * 2.5e-8 + len(self.scores) * kinds * 2e-5, states * 40e-6)

    @property
    def auto_budget(self) -> Cost:
        """A little more time than for other small data, which keeps 21 different values exact."""
        return replace(SMALL_BUDGET, seconds=1.2) if len(self.scores) <= SMALL else AUTO_BUDGET

    def exact(self, tails: Tails) -> float:
        """A state is how many of each score have been drawn, which fixes the sum. Paths end where they stray."""
        n, places = len(self.scores), np.cumprod(np.append(1, self._sizes + 1))
        drawn, sums = np.zeros(1, np.int32), np.zeros(1, np.int64)
        for level, size in zip(self._levels.tolist(), self._sizes.tolist(), strict=True):
            times = np.arange(size + 1, dtype=np.int32)[:, None]
            drawn, sums = (times + drawn).ravel(), (times.astype(np.int64) * level + sums).ravel()
        chances, total = np.zeros(len(sums)), 0.0
        chances[0] = 1
        layers = np.split(np.argsort(drawn, kind="stable"), np.cumsum(np.bincount(drawn)))
        for count, states in enumerate(stoppable(layers[:n])):
            if count and self.can_cut[count - 1]:
                is_out = self.strayed(sums[states]) >= tails.high
                total, states = total + float(chances[states[is_out]].sum()), states[~is_out]
            here = chances[states] / (n - count)
            for place, size in zip(places.tolist(), self._sizes.tolist(), strict=False):
                left = size - states // place % (size + 1)
                chances[states[left > 0] + place] += (here * left)[left > 0]
        return total if tails.high > 0 else 1.0

    def can_underflow(self, tails: Tails) -> bool:
        return len(self.scores) > MOST_FOR_FLOATS

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        n, sides = len(self.scores), 2 if self.alternative == "two-sided" else 1
        return PValue(sides * math.exp(-6 * tails.high**2 / (n**3 + n**2)), "asymptotic (Pettitt's formula)")

    def approximate(self, tails: Tails) -> PValue:
        """The limit of a Brownian bridge, with the scores' own spread, where simulation cannot reach."""
        n, spread = len(self.scores), math.sqrt(np.square(self.scores, dtype=np.float64).sum())
        far = tails.high / spread + 0.5826 / math.sqrt(n)  # Siegmund's (1985) allowance for steps
        terms = [(-1) ** (k + 1) * 2 * math.exp(-2 * (k * far) ** 2) for k in range(1, 200)]
        limit = (sum(terms) if far > 0.05 else 1.0) if self.alternative == "two-sided" else terms[0] / 2
        return simulate(self, tails) if limit > 1e-4 and n <= 3_000 else PValue(limit, "approximate (Brownian bridge)")

    def smallest_p(self, alternative: str, enough: float) -> float | None:
        rising = np.sort(self.scores)
        utmost = int(self.score(np.stack((rising, rising[::-1]))).max())
        bound = self.asymptotic(Tails(high=utmost), corrected=False).value
        return bound if bound <= enough else p_value(self, Tails(high=utmost), "auto").value
